"""A wall's joints and ties, with the model's bars that pass through them."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import Buckling, ColumnLoads, ColumnSection, Working, column_utilisations
from pieli.checks.idealisation.tolerances import BAR_END_ZONE, CORNER_TURN, MISSING_FLOOR_DEPTH
from pieli.checks.members.placed import fixings
from pieli.checks.members.placed.anchoring import Crossing, is_modelled_under, once, sections, weakest
from pieli.checks.members.placed.legs import Leg, X, Y, Z
from pieli.checks.members.placed.ties import FloorTie, tie_trial
from pieli.checks.members.placed.wall_bars import WallBars
from pieli.checks.members.shared import all_hold
from pieli.checks.members.wall import starters
from pieli.checks.members.wall.base_joints import LoadedJoint
from pieli.checks.members.wall.floor_ties import TiesToFloors
from pieli.checks.members.wall.in_plane import InPlane, in_plane_of
from pieli.checks.members.wall.joints import holding_a_floor, nearest_part
from pieli.checks.members.wall.loops import check_loops, share_in_bend
from pieli.checks.members.wall.room import PLAY
from pieli.checks.members.wall.side_joints import LoadedSide
from pieli.checks.members.wall.ties import hanging_piers, vertical_tie_force
from pieli.checks.members.wall.trial import Trial
from pieli.model.checks import Check
from pieli.model.forces import SideJoint, WallPart
from pieli.model.structure import Member
from pieli.text.messages import say

_ACROSS_ONE_SECTION = Buckling((None, 1.0), 1.0, 0.0)
_JOINT_WIDTH = 200.0
"""mm. A loop this near to a precast joint belongs to it."""


def verify_placed_joints(
    wall: WallBars, bearers: Mapping[str, Member], ties: TiesToFloors
) -> Iterator[tuple[str, Trial]]:
    """The trial of each joint and tie, with the id of its part."""
    basis, through = wall.basis, dict[float, float]()
    bottoms = sorted({part.storey_bottom for part in basis.loads.parts})
    for joint in basis.loads.base_joints:
        loaded = LoadedJoint(basis, joint, bearers)
        bars = _through_base(wall, loaded)
        checks = loaded.checks([starters.Crossing(bar.leg.at[X], bar.leg.at[Z], bar.area) for bar in bars])
        lacking = say("The joint at its base needs bars, and none pass through it.")
        where = say("At the base, from {start:.0f} to {end:.0f} mm.", start=joint.x0, end=joint.x1)
        yield (
            nearest_part(basis, (joint.x0, joint.y + 1, joint.x1, joint.y + 1)),
            _trial(checks, bars, lacking).noted(where),
        )
        if loaded.takes_bars:
            storey = max((bottom for bottom in bottoms if bottom <= joint.y + PLAY), default=0.0)
            through[storey] = through.get(storey, 0.0) + sum(bar.area for bar in bars)
    for bottom in bottoms:
        yield from _vertical_tie(
            wall, [p for p in basis.loads.parts if p.storey_bottom == bottom], through.get(bottom)
        )
    for side in basis.loads.side_joints:
        where = say("At {wall}.", wall=side.other)
        id = nearest_part(basis, (side.x, side.y0, side.x, side.y1))
        for trial in _sides(wall, side, next(part for part in basis.loads.parts if part.id == id)):
            yield id, trial.noted(where)
    for edge, designed in ties.edges:
        if designed.checks:
            level = (edge.floor.bottom + edge.floor.top) / 2 - basis.wall.runs[0].origin_mm[2]
            tie = FloorTie(edge.floor, basis.wall.runs[0], Z, edge.side * wall.half)
            area = tie.area(wall.bars, basis.materials, (0.0, basis.wall.length), basis.wall.height)
            yield (
                nearest_part(basis, (0.0, level, basis.wall.length, level)),
                tie_trial(designed.checks[0], area, basis.materials),
            )
    for part, _ in holding_a_floor(basis):
        if fixed := fixings.at_head(wall, part):
            yield part.id, fixed
        elif not _is_tied_at_head(wall, part):
            yield (
                part.id,
                Trial(unchecked=[say("The floor on it must be tied to its head, and its bars do not.")]),
            )


def _trial(checks: Sequence[Check], bars: Sequence[object], lacking: str) -> Trial:
    """A joint with no bars at all may be one that the model has not reinforced yet."""
    if bars or all_hold(checks):
        return Trial(checks=[*checks])
    return Trial(checks=[check for check in checks if check.holds], unchecked=[lacking])


def _through_base(wall: WallBars, loaded: LoadedJoint) -> list[Crossing]:
    """On a foundation that the model lacks, the bars count as far as they stand out of the wall."""
    joint = loaded.joint
    is_modelled = is_modelled_under(loaded.bearer, wall.basis.wall.runs[0].origin_mm[2] + joint.y)
    legs = wall.upright if is_modelled or joint.monolithic else wall.within(wall.bars.whole.legs(Y))
    legs = [leg for leg in legs if joint.x0 < leg.at[X] < joint.x1]
    own = (leg for leg in wall.upright if joint.x0 < leg.at[X] < joint.x1)
    beside = (leg for leg in own if leg.before and 0 < leg.low - joint.y < MISSING_FLOOR_DEPTH)
    return [*wall.bond.through(legs, joint.y), *once(_through_a_face(wall, leg) for leg in beside)]


def _through_a_face(wall: WallBars, leg: Leg) -> Crossing:
    """An upright bar whose foot runs into a slab or beam that is cast against the wall."""
    feet = (foot for foot in wall.bars.legs(Z) if foot.number == leg.number and foot.at[Y] < leg.low + 1)
    beyond = max((max(foot.high, -foot.low) - wall.half for foot in feet), default=0.0)
    if beyond <= 0:
        return Crossing(leg, 0.0)
    return Crossing(leg, starters.SIDEWAYS * wall.bond.anchored(leg.bar, min(beyond, leg.high - leg.low)))


def _vertical_tie(
    wall: WallBars, storey: Sequence[WallPart], through: float | None
) -> Iterator[tuple[str, Trial]]:
    work, piers = Working(), hanging_piers(storey)
    if piers and (force := vertical_tie_force(wall.basis, work)):
        found = (weakest(sections(wall.standing(pier), *pier.bounds[1::2], wall.bond))[1] for pier in piers)
        area = sum(bar.area for bars in found for bar in bars)
        widest = max(piers, key=lambda pier: pier.bounds[2] - pier.bounds[0])
        needed = work.check("vertical_tie", force, force, "kN", detailing=True)
        yield (
            widest.id,
            tie_trial(needed, area if through is None else min(area, through), wall.basis.materials),
        )


def _is_tied_at_head(wall: WallBars, part: WallPart) -> bool:
    """The bars that go on from its top into the floor hold that joint shut, along the wall and across it."""
    x0, _, x1, y1 = part.bounds
    legs = [leg for leg in wall.within(wall.bars.whole.legs(Y)) if x0 < leg.at[X] < x1]
    # A bar may turn into a floor that is cast against the wall's head.
    found = (
        wall.bond.through(legs, y1),
        wall.bond.through((leg for leg in legs if leg.after), y1 - BAR_END_ZONE),
    )
    tied = max(found, key=lambda bars: sum(bar.area for bar in bars))
    in_plane = part.upright and in_plane_of(wall.basis, part, part.upright)
    if not (tied and in_plane):
        return bool(tied)
    middle = (in_plane.cuts[1].x0 + in_plane.cuts[1].x1) / 2
    along, across = (
        resultant.check_ties(wall.basis, "end_tie", [(bar.leg.at[axis] - zero, bar.area) for bar in tied])
        for resultant, axis, zero in ((in_plane.head, X, middle), (in_plane.across_head, Z, 0.0))
    )
    return along.holds and (across.holds or _holds_as_a_section(wall, in_plane, tied))


def _holds_as_a_section(wall: WallBars, in_plane: InPlane, tied: Sequence[Crossing]) -> bool:
    """Across the wall by strain compatibility, which finds a longer lever than the toe's where it is thin.

    Each face counts as the weaker one, as the moment may have either sense.
    """
    basis, head = wall.basis, in_plane.across_head
    faces = [
        [(side * bar.leg.at[Z], bar.area) for bar in tied if side * bar.leg.at[Z] > 0] for side in (-1, 1)
    ]
    areas = [sum(area for _, area in face) for face in faces]
    if not all(areas):
        return False
    z = min(sum(z * area for z, area in face) / whole for face, whole in zip(faces, areas, strict=True))
    bars = (0.0, -z, min(areas)), (0.0, z, min(areas))
    section = ColumnSection(
        basis.materials.concrete, basis.materials.steel, in_plane.length, head.depth, bars
    )
    moments = np.array((0 * head.moment, head.moment))
    loads = ColumnLoads(in_plane.head.axial, moments, moments, 0 * moments)
    return bool(column_utilisations(basis.code, section, _ACROSS_ONE_SECTION, loads).max() <= 1)


def _sides(wall: WallBars, joint: SideJoint, part: WallPart) -> Iterator[Trial]:
    lacking = say("Its joint with {other} needs bars, and none pass through it.", other=joint.other)
    if not joint.cast:
        area = _loops(wall, joint)
        loops = _trial(check_loops(wall.basis, joint, area), [area] * bool(area), lacking)
        # Anchors that run on from the other end reach this one too, where loops may be what holds it.
        fixed = fixings.at_side(wall, joint, part)
        yield fixed if fixed and (fixed.holds or not loops.passes) else loops
        return
    for way in (-1.0, 1.0) if joint.bend >= CORNER_TURN else (0.0,):
        side = LoadedSide(wall.basis, wall.basis.layers(), joint, way)
        trial, found = side.without_bars(), []
        if not trial.holds:
            faces = (
                [side.face] if side.sections == 1 else [joint.x - side.other / 2, joint.x + side.other / 2]
            )
            legs = [leg for leg in wall.level if joint.y0 < leg.at[Y] < joint.y1]
            # Its own bent bars hold it, or else the mesh does with them.
            for counted in ([leg for leg in legs if leg.before or leg.after], legs):
                found = [bar for face in faces for bar in wall.poor_bond.through(counted, face)]
                if found and (trial := _tied(wall, side, found, faces[0])).holds:
                    break
        yield _trial(trial.checks, found, lacking)


def _tied(wall: WallBars, side: LoadedSide, bars: Sequence[Crossing], face: float) -> Trial:
    """The bars of the lighter face resist the moment. Two that pull together share the bend between them."""
    at_faces = ([bar for bar in bars if way * bar.leg.at[Z] > 0] for way in (-1, 1))
    lighter = min(at_faces, key=lambda own: sum(bar.area for bar in own))
    arm = min((abs(bar.leg.at[Z]) for bar in lighter), default=0.0)
    levels = np.unique(np.round([bar.leg.at[Y] for bar in bars], -1))
    gap = float(np.median(np.diff(levels))) if len(levels) > 1 else wall.half
    together = sum(
        min(bar.share, _in_bend(wall, bar.leg, face, side.inwards, gap)) * bar.leg.area for bar in bars
    )
    return Trial(checks=side.checks_with(sum(bar.area for bar in lighter), 1.0, arm, together))


def _in_bend(wall: WallBars, leg: Leg, face: float, inwards: float, gap: float) -> float:
    """The share that a U-bar's reach past the face anchors."""
    line = wall.bars.line(leg.number)
    if ((line[[0, -1], X] - face) * inwards).min() < 0:
        return 1.0
    loop = replace(wall.basis.anchored(leg.bar, False), end="loop", cover=(gap - leg.bar) / 2)
    reach = float(((face - line[:, X]) * inwards).max()) + leg.bar / 2
    return reach / wall.basis.code.concrete.anchorage(loop).projected


def _loops(wall: WallBars, joint: SideJoint) -> float:
    """The area of the wall's own loops that reach into a precast joint, as far as they are anchored."""
    basis, bars, area = wall.basis, wall.bars.whole, 0.0
    own = set(basis.wall.model_bars.own) if basis.wall.model_bars else set()
    x = min(max(joint.x, 0.0), basis.wall.length)
    axis, face, way = (
        (Z, joint.side * wall.half, joint.side)
        if joint.side
        else (X, x, 1 if 2 * x > basis.wall.length else -1)
    )
    legs = [
        leg
        for leg in bars.legs(axis)
        if bars.bars[leg.number] in own
        and leg.crosses(face + way)
        and joint.y0 < leg.at[Y] < joint.y1
        and (axis == X or abs(leg.at[X] - x) < _JOINT_WIDTH)
        and (leg.after if way > 0 else leg.before) > 0
    ]
    for bar in once(
        Crossing(leg, wall.bond.anchored(leg.bar, leg.below(face) if way > 0 else leg.above(face)))
        for leg in legs
    ):
        mandrel = bars.mandrel(bar.leg)
        area += bar.area * share_in_bend(
            basis, bar.leg.bar, max(mandrel, basis.materials.mandrel(bar.leg.bar))
        )
    return area
