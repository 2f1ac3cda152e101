"""The smallest footing that passes: the least plan that the ground allows, and then the least thickness."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Literal

from pieli.checks.codes import DesignCode
from pieli.checks.members.footing.analysis import Analysis, analyse
from pieli.checks.members.footing.carried import centred_on
from pieli.checks.members.footing.context import UNMODELLED, Context
from pieli.checks.members.footing.ground import PERMANENT, soil_assumptions
from pieli.checks.members.footing.joints import Joint, local_compression
from pieli.checks.members.footing.loading import Block
from pieli.checks.members.footing.mat import choose_mat, could_carry
from pieli.checks.members.shared import all_hold, round_up, specify
from pieli.model.actions import Action
from pieli.model.errors import NotCheckedError
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Point2, Run
from pieli.model.results import Design, Proposal
from pieli.model.settings import Settings
from pieli.model.structure import Member
from pieli.text.messages import say, sentences

Form = Literal["pad", "strip"]

USUAL_DEPTH = 500.0
"""From the ground to the underside of a footing that the model lacks, unless it is thicker than this."""
_STEP = 100.0
_LEAST_PROJECTION = 100.0
_WIDEST = 12_000.0
_THICKNESSES = (*range(200, 600, 50), *range(600, 1600, 100), *range(1600, 3001, 200))
_THINNEST = {"strip": 200.0, "pad": 300.0}


def propose_footing(
    seats: Sequence[FootingLoad],
    actions: tuple[Action, ...],
    code: DesignCode,
    settings: Settings,
    *,
    carried: Mapping[str, Design],
) -> Proposal | None:
    """For a wall or column that has none. None where no pad or strip would do."""
    if not seats or PERMANENT not in actions:
        return None
    try:
        context = Proposing(specify(UNMODELLED, code, settings, in_ground=True), actions, settings)
    except NotCheckedError:
        return None

    def smallest(form: Form) -> Proposal | None:
        return Search(context, form, seats, carried, depth=settings.soil.founding_depth_mm).smallest()

    if not seats[0].is_wall:
        return smallest("pad")
    strip = smallest("strip")
    return smallest("pad") if strip and strip.size_mm[1] > strip.size_mm[0] else strip


def proposal_assumptions(settings: Settings) -> tuple[str, ...]:
    """What a proposal for a missing footing rests on that the engineer has not stated."""
    strength = settings.concrete.strength_class or settings.concrete.default_strength_class
    depth = say(
        "Its underside is taken {usual_depth:.0f} mm below the ground or floor beside it, or "
        "its thickness if that is more.",
        usual_depth=USUAL_DEPTH,
    )
    built = say("A proposed footing is of {strength} and centred under its load.", strength=strength)
    is_depth_given = settings.soil.founding_depth_mm is not None
    return *soil_assumptions(settings), built if is_depth_given else sentences(built, depth)


class Proposing(Context):
    shows_failures = False
    most_steel = 0.005
    """The thickness is free, so a thin footing crowded with bars is no proposal."""


class Search:
    """For one set of seats. The footing is centred under their permanent load."""

    def __init__(
        self,
        context: Proposing,
        form: Form,
        seats: Sequence[FootingLoad],
        designs: Mapping[str, Design],
        *,
        depth: float | None,
        members: Mapping[str, Member] | None = None,
        run: Run | None = None,
    ) -> None:
        self.context, self.form, self.depth = context, form, depth
        self._tried: dict[tuple[float, int], Analysis] = {}
        centre = _centre(seats, context.permanent, form)
        self.standing, carried = centred_on(centre, seats, designs, members or {}, run)
        self.joints = [Joint(context, each, carried[each.key]) for each in self.standing]
        self.covered = tuple(
            max(2 * abs(each.centre[axis]) + each.size[axis] for each in self.standing) for axis in (0, 1)
        )
        """The least rectangle under all the seats."""

    def smallest(self) -> Proposal | None:
        side = max(self.covered) if self._is_square else self.covered[1]
        least = steps = round(round_up(side + 2 * _LEAST_PROJECTION, _STEP) / _STEP)
        thicknesses = [float(each) for each in _THICKNESSES if each >= _THINNEST[self.form]]
        for thickness in thicknesses:
            tried = self._analysis(thickness, steps) if thickness > thicknesses[0] else None
            if tried and not could_carry(tried):
                continue
            if (found := _least(partial(self._on_the_ground, thickness), least, steps)) is None:
                return None
            analysis = self._analysis(thickness, steps := found)
            if (analysis is tried or could_carry(analysis)) and (proposal := self._verified(analysis)):
                return proposal
        return None

    @property
    def _is_square(self) -> bool:
        return self.form == "pad" and len(self.standing) == 1 and not self.standing[0].is_wall

    def _on_the_ground(self, thickness: float, steps: int) -> float:
        return self._analysis(thickness, steps).ground_guide

    def _analysis(self, thickness: float, steps: int) -> Analysis:
        if (thickness, steps) not in self._tried:
            length = width = steps * _STEP
            if self.form == "strip":
                length = round_up(self.covered[0])
            elif not self._is_square:
                length = round_up(width + self.covered[0] - self.covered[1], _STEP)
            depth = max(USUAL_DEPTH, thickness) if self.depth is None else self.depth
            block = Block((length, width), thickness, depth)
            if earlier := next(iter(self._tried.values()), None):
                analysis = earlier.resized(block)
            else:
                analysis = analyse(self.context, block, self.standing, self.form == "strip")
            self._tried[thickness, steps] = analysis
        return self._tried[thickness, steps]

    def _verified(self, analysis: Analysis) -> Proposal | None:
        block = analysis.block
        try:
            mat = choose_mat(analysis)
            compression, _ = local_compression(self.context, block, self.joints)
            checks = [*mat.checks, *compression]
            checks += [
                check for each in self.joints for check in each.depth_checks(block.height - mat.thickness)
            ]
        except NotCheckedError:
            return None
        if not all_hold(checks):
            return None
        utilisation = max(analysis.ground_utilisation, *(c.utilisation for c in checks if not c.detailing))
        return Proposal(
            self.form, block.size, block.height, mat.summary, round_up(utilisation * 1000, 1) / 1000
        )


def _centre(seats: Sequence[FootingLoad], permanent: int, form: Form) -> Point2:
    """Along a strip it is the middle of the seats."""
    weights = [max(float(seat.axial[permanent]), 1e-3) for seat in seats]
    x = sum(weight * seat.x for weight, seat in zip(weights, seats, strict=True)) / sum(weights)
    z = sum(weight * seat.z for weight, seat in zip(weights, seats, strict=True)) / sum(weights)
    if form == "strip":
        x = (min(s.x - s.length / 2 for s in seats) + max(s.x + s.length / 2 for s in seats)) / 2
    return round(x, 1), round(z, 1)


def _least(utilisation: Callable[[int], float], least: int, start: int) -> int | None:
    """The fewest steps of width that pass. The utilisation falls roughly as a power of the width."""
    failing, passing, most, steps = least - 1, None, max(int(_WIDEST / _STEP), least), start
    while passing is None or passing - failing > 1:
        ratio = utilisation(steps)
        if ratio <= 1:
            passing = steps
        elif steps >= most:
            return None
        else:
            failing = steps
        guess = steps * min(ratio, 8.0) ** (1 / 1.8)
        guess = int(guess) + 1 if ratio > 1 else int(guess + 0.5)
        steps = min(max(guess, failing + 1), most if passing is None else passing - 1)
    return passing
