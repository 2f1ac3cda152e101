"""The bars that join a column to what it stands on and to its floors, and the checks of its ties."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from pieli.checks.codes import AnchoredBar, Working, bar_area
from pieli.checks.members.column.choose import ColumnChoice, lacks_head
from pieli.checks.members.column.geometry import PART
from pieli.checks.members.column.head import check_bend
from pieli.checks.members.column.joint_section import check_base, joint_holds
from pieli.checks.members.column.lifts import ColumnTask
from pieli.checks.members.column.starters import section_at_base, starter_places, takes_starters
from pieli.checks.members.shared import noted, round_up
from pieli.checks.members.shared.rows import gathered
from pieli.checks.members.shared.starters import Bearers, Lengths
from pieli.checks.members.shared.ties import UNTIED, FloorEdges, check_tie, floor_tie, tie_anchorage
from pieli.geometry.sections import limbs_of
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.forces import TiedFloor
from pieli.model.geometry import Point2, bounds_of
from pieli.text.messages import say

_LEAST_FOUNDATION = 400.0
"""The depth that starters are bent for, where the model has nothing under the column."""
_BESIDE = 1000.0
"""From the column's face. A floor that ends nearer has its edge at the column."""
_WAYS = ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0))


@dataclass
class ColumnJoints:
    bars: list[BarSet] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    ties: list[tuple[TiedFloor, Point2, Check]] = field(default_factory=list)
    """Each floor that it is tied to, the way to it, and the check."""


def joints_of(task: ColumnTask, choice: ColumnChoice) -> ColumnJoints:
    joints, materials = ColumnJoints(), choice.cage.shaft.materials
    through = _start(task, choice, joints)
    if task.loads.floor_above and lacks_head(task, choice):
        joints.checks += check_bend(choice.cage, choice.lifts[-1], task.loads.floor_above)
        joints.unchecked.append(say("The joint at its top needs its bars, and has no room to anchor them."))
    if (tying := task.loads.tying) is None:
        return joints
    work = Working()
    if force := task.code.actions.vertical_tie(tying.building, tying.storey_load, work):
        check = check_tie("vertical_tie", force, through or choice.cage.area, materials, work)
        joints.checks.append(check)
    plans = FloorEdges(tying.floors)
    for floor in tying.floors:
        _tie_to(floor, task, choice, plans, joints)
    if not all(floor.plan for floor in tying.floors):
        joints.assumptions.append(UNTIED)
    return joints


def _start(task: ColumnTask, choice: ColumnChoice, joints: ColumnJoints) -> float:
    """Adds a starter inside each bar that has concrete under it, and returns their area."""
    cage, materials = choice.cage, choice.cage.shaft.materials
    if not takes_starters(task, materials):
        return 0.0
    bearers = [bearer for bearer in task.bearers.values() if bearer.key == task.loads.bearer]
    below = Bearers(bearers, (task.member.run,), 0.0, _LEAST_FOUNDATION)
    size, bender, starters = cage.bar, materials.bender(PART), []
    lengths = Lengths(cage.lap, tie_anchorage(materials, size))
    opens, middle = choice.opens_at_base, (task.member.width / 2, 0.0)
    for place, (dx, dz) in starter_places(cage):
        ways = (-dx, -dz), (dx, dz), (dz, -dx), (-dz, dx)
        # Where the joint opens, a starter that stood further in would have less leverage than it needs.
        at = place if opens else below.seat(place, size, middle)
        if starter := below.starter(bender, size, at, cage.cover + cage.lap, lengths, ways):
            starters.append(starter)
    joints.bars += gathered(starters)
    if len(starters) < cage.count and opens:
        joints.unchecked.append(
            say("The joint at its base needs starters, and what it stands on has no room for them.")
        )
    elif starters:
        _verify_base(task, choice, [starter.points_mm[-1][::2] for starter in starters], joints)
    if starters and materials.specification.precast:
        joints.assumptions.append(say("The dowels at its base are taken to be grouted into ducts in it."))
    if starters:
        work = Working()
        needed = task.code.concrete.lap(AnchoredBar(materials.concrete, materials.steel, size), 100.0, work)
        check = work.check("starter_anchorage", needed.length, cage.lap, "mm", detailing=True)
        joints.checks.append(noted(check, say("The lap of its starters with its bars.")))
    return len(starters) * bar_area(size)


def _verify_base(
    task: ColumnTask, choice: ColumnChoice, places: Sequence[Point2], joints: ColumnJoints
) -> None:
    """Where its concrete alone does not hold. Starters in other places might, so it does not fail."""
    section, lift = section_at_base(choice.cage, places), choice.lifts[0]
    if joint_holds(task.code, section, lift, share=0.0):
        return
    if (check := check_base(task.code, section, lift)).holds:
        joints.checks.append(check)
    else:
        joints.unchecked.append(
            say("Its starters, which stand further in than its bars, are too weak for its base.")
        )


def _tie_to(
    floor: TiedFloor, task: ColumnTask, choice: ColumnChoice, plans: FloorEdges, joints: ColumnJoints
) -> None:
    """Two bars into the floor, each way that the column is at its edge (9.10.2.4)."""
    column, materials, tying = task.member, choice.cage.shaft.materials, task.loads.tying
    assert tying is not None
    x0, z0, x1, z1 = core_of(task)
    x, z, datum = (x0 + x1) / 2, (z0 + z1) / 2, column.run.origin_mm[2]
    for layer, (dx, dz) in _edge_ways(floor, task, plans, (x, z)):
        work = Working()
        force = task.code.actions.tie_to_floor(tying.building, floor, tying.served_width, True, work)
        if not force:
            return
        half = abs(dx) * (x1 - x0) / 2 + abs(dz) * (z1 - z0) / 2
        stock, needed = sorted(map(float, task.settings.bars.main_mm)), force / materials.steel.strength
        size = next((size for size in stock if 2 * bar_area(size) >= needed), stock[-1])
        level = float(round((floor.bottom + floor.top) / 2 - datum)) + layer * size
        anchorage = tie_anchorage(materials, size)
        low = level - round_up(max(level - column.height, 0.0) + anchorage, 50)
        reach = round_up(half + anchorage, 50)
        # The pairs of the two ways stand at the corners of a diamond, so that neither is in the other's way.
        aside = math.ceil((size + materials.clear_spacing(size, "vertical").value) / math.sqrt(2))
        places = [(x - sign * dz * aside, z + sign * dx * aside) for sign in (-1.0, 1.0)]
        tips = ((u + dx * (reach + materials.cover), w + dz * (reach + materials.cover)) for u, w in places)
        check = check_tie("floor_tie", force, 2 * bar_area(size), materials, work)
        if low > materials.cover and check.holds and all(plans.holds(floor, column.run, tip) for tip in tips):
            joints.bars += gathered(
                floor_tie(materials, size, at, (dx, dz), (low, level), reach) for at in places
            )
            joints.checks.append(check)
            joints.ties.append((floor, (dx, dz), check))
        else:
            joints.assumptions.append(UNTIED)


def core_of(task: ColumnTask) -> tuple[float, float, float, float]:
    """The extent in x and z of the section, or of its largest limb."""
    column = task.member
    depth = column.width if column.round else column.depth
    limbs: Sequence[tuple[float, float, float, float]] = [(0.0, -depth / 2, column.width, depth / 2)]
    if column.section:
        limbs = [bounds_of(limb) for limb in limbs_of(column.section)]
    return max(limbs, key=lambda box: (box[2] - box[0]) * (box[3] - box[1]))


def _edge_ways(
    floor: TiedFloor, task: ColumnTask, plans: FloorEdges, centre: Point2
) -> Iterator[tuple[int, Point2]]:
    """The ways towards a floor that does not go on behind the column, each with its layer of bars."""
    column, (x, z) = task.member, centre
    for dx, dz in _WAYS:
        out = (abs(dx) * column.width + abs(dz) * column.depth) / 2 + _BESIDE
        is_ahead = plans.holds(floor, column.run, (x + dx * out, z + dz * out))
        if is_ahead and not plans.goes_on(floor, column.run, (x - dx * out, z - dz * out)):
            yield int(abs(dz)), (dx, dz)
