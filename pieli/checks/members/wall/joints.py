"""A wall's joints with what is under, beside and on it: their bars, and the part that answers for each."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from pieli.checks.idealisation.tolerances import MISSING_FLOOR_DEPTH
from pieli.checks.members.wall.base_joints import LoadedJoint
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.choice import WallChoice
from pieli.checks.members.wall.fixings import head_fixings
from pieli.checks.members.wall.in_plane import in_plane_of
from pieli.checks.members.wall.room import PLAY
from pieli.checks.members.wall.side_joints import design_side_joint
from pieli.checks.members.wall.starters import bent_into_floor, ending_at
from pieli.checks.members.wall.ties import verify_vertical_ties, vertical_tie_force
from pieli.checks.members.wall.trial import Trial
from pieli.model.bars import BarSet
from pieli.model.forces import SideJoint, WallPart
from pieli.model.geometry import Bounds
from pieli.model.structure import Member
from pieli.text.messages import say


def joint_bars(choice: WallChoice, bearers: Mapping[str, Member], placed: Sequence[BarSet]) -> list[BarSet]:
    """The bars that go through its base, its sides and its head."""
    basis, bars = choice.basis, []
    tie = vertical_tie_force(basis) / basis.materials.steel.strength
    for joints in _base_joints(choice, bearers).values():
        length = sum(loaded.along.depth for loaded in joints if loaded.takes_bars)
        for loaded in joints:
            bars += loaded.bars(choice.layers, placed, tie * loaded.along.depth / max(length, 1.0))
    for side in basis.loads.side_joints:
        bars += _side_trial(choice, side).bars
    for part, towards in holding_a_floor(basis):
        x0, _, x1, top = part.bounds
        if fixings := _fixings_at_head(choice, part):
            bars += fixings.bars
        else:
            bars += bent_into_floor(basis, ending_at(basis, placed, (x0, x1), top, -1), part, towards)
    return [*bars, *choice.floor_ties.bars]


def _fixings_at_head(choice: WallChoice, part: WallPart) -> Trial | None:
    """Those of a precast wall that has no concrete floor to bend bars into."""
    basis = choice.basis
    if not basis.materials.specification.precast or _has_concrete_floor(basis):
        return None
    forces = part.upright and in_plane_of(basis, part, part.upright)
    trial = head_fixings(basis, choice.layers, forces) if forces else Trial()
    return trial if trial.bars and trial.holds else Trial()


def _has_concrete_floor(basis: WallBasis) -> bool:
    return any(floor.plan for floor in (basis.loads.tying.floors if basis.loads.tying else ()))


def _base_joints(choice: WallChoice, bearers: Mapping[str, Member]) -> dict[float, list[LoadedJoint]]:
    """By the bottom of the storey that stands on them."""
    basis, found = choice.basis, defaultdict(list)
    bottoms = {part.storey_bottom for part in basis.loads.parts}
    for joint in basis.loads.base_joints:
        storey = max((bottom for bottom in bottoms if bottom <= joint.y + PLAY), default=0.0)
        found[storey].append(LoadedJoint(basis, joint, bearers))
    return found


def _side_trial(choice: WallChoice, joint: SideJoint) -> Trial:
    """Its bars follow the horizontal ones of the storey that it is in."""
    middle = (joint.y0 + joint.y1) / 2
    storeys = (storey for storey in choice.storeys if storey.parts[0].part.storey_top > middle)
    mesh = next(storeys, choice.storeys[-1]).horizontal
    return design_side_joint(choice.basis, choice.layers, joint, mesh)


def verify_joints(
    choice: WallChoice, bearers: Mapping[str, Member], bars: Sequence[BarSet]
) -> Iterator[tuple[str, Trial]]:
    """The trial of each joint and tie, with the id of its part."""
    basis, through = choice.basis, {}
    for bottom, joints in _base_joints(choice, bearers).items():
        for loaded in joints:
            base = loaded.joint
            where = say("At the base, from {start:.0f} to {end:.0f} mm.", start=base.x0, end=base.x1)
            yield (
                nearest_part(basis, (base.x0, base.y + 1, base.x1, base.y + 1)),
                loaded.verify(bars).noted(where),
            )
        if all(loaded.takes_bars for loaded in joints):
            through[bottom] = sum(loaded.area_through(bars) for loaded in joints)
    yield from verify_vertical_ties(choice, bars, through)
    for side in basis.loads.side_joints:
        trial = _side_trial(choice, side)
        yield (
            nearest_part(basis, (side.x, side.y0, side.x, side.y1)),
            trial.noted(say("At {wall}.", wall=side.other)),
        )
    for trial in choice.floor_ties.trials:
        for row in trial.bars[:1]:
            y = row.points_mm[0][1]
            yield nearest_part(basis, (0.0, y, basis.wall.length, y)), trial
    for part, _ in holding_a_floor(basis):
        if not any(row.part == part.id and row.projects and _is_at_head(row, part) for row in bars):
            reason = say("The floor on it must be tied to its head, by bars that Pieli cannot draw.")
            yield part.id, Trial(unchecked=[reason])
        elif fixings := _fixings_at_head(choice, part):
            yield part.id, fixings.noted(say("At its head."))


def passes_into_floor(bars: Sequence[BarSet]) -> bool:
    """Whether any bar is bent from the wall's head into a floor."""
    return any(map(_turns_level, bars))


def _turns_level(row: BarSet) -> bool:
    return row.role == "starter" and row.points_mm[-2][2] != row.points_mm[-1][2]


def _is_at_head(row: BarSet, part: WallPart) -> bool:
    return _turns_level(row) or max(y for _, y, _ in row.points_mm) > part.bounds[3]


def holding_a_floor(basis: WallBasis) -> Iterator[tuple[WallPart, float]]:
    """The parts at the wall's top that a floor bends or pulls open, each with the floor's side in z.

    Under another wall, it is that wall's joint that gets the bars.
    """
    carries_floor = any(source.kind in ("slab", "beam") for source in basis.loads.sources)
    for part in basis.loads.parts:
        x0, _, x1, top = part.bounds
        is_covered = basis.loads.continues_above and any(
            a < x1 and x0 < b for a, b in basis.loads.stands_above
        )
        if (
            part.upright is None
            or part.upright.bare_top
            or is_covered
            or part.storey_top < basis.wall.height - 1
        ):
            continue
        if (carries_floor or part.upright.held_top) and (in_plane := in_plane_of(basis, part, part.upright)):
            is_pulled = in_plane.head.tie.any() and in_plane.cuts[1].y >= top - MISSING_FLOOR_DEPTH
            if is_pulled or in_plane.across_head.tie.any():
                moments = basis.ultimate.factors @ part.upright.top_moment.sum(axis=0)
                yield part, 1.0 if moments[np.abs(moments).argmax()] >= 0 else -1.0


def nearest_part(basis: WallBasis, joint: Bounds) -> str:
    """The id of the part that has most of a joint along it. Piers and panels come before the others."""

    def rank(part: WallPart) -> tuple[bool, bool, float]:
        x0, y0, x1, y1 = part.bounds
        along = min(x1, joint[2]) - max(x0, joint[0]), min(y1, joint[3]) - max(y0, joint[1])
        touches = along[0] >= -basis.wall.thickness and along[1] >= 0
        return touches, part.upright is not None, sum(along)

    return max(basis.loads.parts, key=rank).id
