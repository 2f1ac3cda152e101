"""The smallest footing that passes: the least plan that the ground allows, and then the least thickness."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Literal

from pieli.checks.members.footing.analysis import FootingAnalysis
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.carried import centred_on
from pieli.checks.members.footing.envelope import extreme_rows
from pieli.checks.members.footing.joints import StemJoint, local_compression
from pieli.checks.members.footing.loading import FootingBody
from pieli.checks.members.footing.mat import choose_mat, could_carry
from pieli.checks.members.shared import all_hold, round_up
from pieli.model.actions import Array
from pieli.model.errors import NotCheckedError
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Point2, Run
from pieli.model.results import Design, Proposal
from pieli.model.structure import Member

Form = Literal["pad", "strip"]

USUAL_DEPTH = 500.0
"""From the ground to the underside of a footing that the model lacks, unless it is thicker than this."""
_STEP = 100.0
_LEAST_PROJECTION = 100.0
_WIDEST = 12_000.0
_THICKNESSES = (*range(200, 600, 50), *range(600, 1600, 100), *range(1600, 3001, 200))
_THINNEST = {"strip": 200.0, "pad": 300.0}


class ProposalBasis(FootingBasis):
    """The basis of a footing whose size is still free."""

    bends_between_walls = False
    shows_failures = False
    most_steel = 0.005
    """The thickness is free, so a thin footing crowded with bars is no proposal."""


class FootingSizing:
    """The search for the smallest footing under one set of loads, centred under their lasting part.

    A few extreme combinations rule out the sizes that are too small. What is proposed passes them all.
    """

    def __init__(
        self,
        basis: ProposalBasis,
        form: Form,
        footing_loads: Sequence[FootingLoad],
        designs: Mapping[str, Design],
        *,
        depth: float | None,
        members: Mapping[str, Member] | None = None,
        run: Run | None = None,
    ) -> None:
        self.basis, self.form, self.depth = basis, form, depth
        self._tried: dict[tuple[ProposalBasis, float, int], FootingAnalysis] = {}
        centre = centre_of(footing_loads, basis.combinations("quasi_permanent").factors[0], form)
        self.stems, carried = centred_on(centre, footing_loads, designs, members or {}, run)
        self.extremes = ProposalBasis(
            basis.materials, basis.actions, basis.settings, partial(extreme_rows, self.stems)
        )
        self.joints = [StemJoint(basis, stem, carried[stem.key]) for stem in self.stems]
        self.covered = tuple(
            max(2 * abs(stem.centre[axis]) + stem.size[axis] for stem in self.stems) for axis in (0, 1)
        )
        """The least rectangle under all the loads."""

    def smallest(self) -> Proposal | None:
        side = max(self.covered) if self._is_square else self.covered[1]
        least = steps = round(round_up(side + 2 * _LEAST_PROJECTION, _STEP) / _STEP)
        thicknesses = [float(thickness) for thickness in _THICKNESSES if thickness >= _THINNEST[self.form]]
        for thickness in thicknesses:
            if thickness > thicknesses[0] and not could_carry(
                self._analysis(self.extremes, thickness, steps)
            ):
                continue
            fewest, proposal = least, None
            for basis in (self.extremes, self.basis):
                found = _least(partial(self._on_the_ground, basis, thickness), fewest, steps)
                if found is None:
                    return None
                fewest = steps = found
                if not (proposal := self._verified(self._analysis(basis, thickness, steps))):
                    break
            if proposal:
                return proposal
        return None

    @property
    def _is_square(self) -> bool:
        return self.form == "pad" and len(self.stems) == 1 and not self.stems[0].is_wall

    def _on_the_ground(self, basis: ProposalBasis, thickness: float, steps: int) -> float:
        return self._analysis(basis, thickness, steps).ground_guide

    def _analysis(self, basis: ProposalBasis, thickness: float, steps: int) -> FootingAnalysis:
        if (basis, thickness, steps) not in self._tried:
            length = width = steps * _STEP
            if self.form == "strip":
                length = round_up(self.covered[0])
            elif not self._is_square:
                length = round_up(width + self.covered[0] - self.covered[1], _STEP)
            depth = max(USUAL_DEPTH, thickness) if self.depth is None else self.depth
            body = FootingBody((length, width), thickness, depth)
            if earlier := next(iter(self._tried.values()), None):
                analysis = earlier.resized(basis, body)
            else:
                analysis = FootingAnalysis(basis, body, self.stems, self.form == "strip")
            self._tried[basis, thickness, steps] = analysis
        return self._tried[basis, thickness, steps]

    def _verified(self, analysis: FootingAnalysis) -> Proposal | None:
        body = analysis.body
        try:
            checks, _ = local_compression(self.basis, body, self.joints)
            if not all_hold(checks) or (analysis.basis is self.extremes and not could_carry(analysis)):
                return None
            mat = choose_mat(analysis)
            checks += mat.checks
            checks += [check for joint in self.joints for check in joint.depth_checks(body, mat.thickness)]
        except NotCheckedError:
            return None
        if not all_hold(checks):
            return None
        utilisation = max(
            analysis.ground_utilisation, *(check.utilisation for check in checks if not check.detailing)
        )
        return Proposal(
            self.form, body.size, body.height, mat.summary, round_up(utilisation * 1000, 1) / 1000
        )


def centre_of(footing_loads: Sequence[FootingLoad], lasting: Array, form: Form) -> Point2:
    """The centre of the load with the factors `lasting`, but along a strip the middle of its length."""
    weights = [max(float(load.axial @ lasting), 1e-3) for load in footing_loads]
    x = sum(weight * load.x for weight, load in zip(weights, footing_loads, strict=True)) / sum(weights)
    z = sum(weight * load.z for weight, load in zip(weights, footing_loads, strict=True)) / sum(weights)
    if form == "strip":
        start = min(load.x - load.length / 2 for load in footing_loads)
        end = max(load.x + load.length / 2 for load in footing_loads)
        x = (start + end) / 2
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
