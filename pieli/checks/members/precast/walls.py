"""The handling of a wall: it is cast flat, raised by its top edge, and carried upright."""

import math
from collections.abc import Sequence
from itertools import chain

import shapely

from pieli.checks.members.precast.handled import Handled, handling_of, loop_check
from pieli.checks.members.precast.hanging import HangingWall
from pieli.checks.members.precast.loops import LOOP_DEPTH, arrangements, depth_under
from pieli.checks.members.precast.lying import TABLE_SLOPE_DEG, LyingWall
from pieli.checks.members.precast.panel import Panel
from pieli.checks.members.precast.young import YoungUnit, shares_of
from pieli.model.errors import NotCheckedError
from pieli.model.forces import Loaded
from pieli.model.geometry import area_of
from pieli.model.precast import LiftingLoop, PrecastUnit
from pieli.model.structure import Wall
from pieli.text.messages import say

_LARGEST_UNIT = (4600.0, 15_000.0)
"""The shorter and the longer side of what a lorry can carry. A larger wall is several units in one."""


def wall_unit(wall: Wall, loads: Loaded) -> PrecastUnit:
    face = shapely.make_valid(area_of(wall.face))
    whole = shapely.union_all(
        [face, *shapely.make_valid([*map(shapely.Polygon, wall.openings)])] if wall.openings else [face]
    )
    return PrecastUnit(
        prefix=_prefix(wall, loads),
        mass_kg=0.0,
        centre_of_gravity_mm=Panel(wall).centre_of_gravity,
        gross_area_m2=whole.area / 1e6,
        net_area_m2=face.area / 1e6,
        layers_behind=wall.layers_behind,
        layers_in_front=wall.layers_in_front,
    )


def _prefix(wall: Wall, loads: Loaded) -> str:
    bears = any(source.kind != "self" for source in loads.sources)
    families = [[layer.family for layer in side] for side in (wall.layers_behind, wall.layers_in_front)]
    if loads.earth:
        return "MP"
    if any({"insulation", "concrete"} <= set(side) for side in families):
        return "S" if bears else "R"
    if wall.external or any("insulation" in side for side in families):
        return "SK" if bears else "RK"
    return "V"


def handle_wall(wall: Wall, young: YoungUnit) -> Handled | str:
    """The first arrangement of loops that holds, or else the best. Or why it is not one unit to lift."""
    if len(wall.runs) > 1:
        return say("It bends in plan, so its handling is not checked.")
    if any(side > most for side, most in zip(sorted((wall.length, wall.height)), _LARGEST_UNIT, strict=True)):
        return say("It is too large to be one unit, so its handling is not checked. Divide it in the model.")
    panel = Panel(wall)
    if len(wall.face) > 1:
        return say("It is in several pieces, so its handling is not checked.")
    tried = []
    for loops in chain(arrangements(panel, 2), arrangements(panel, 4)):
        handled = _hung_from(panel, young, loops)
        if handled.usage <= 1:
            return handled
        tried.append(handled)
    if not tried:
        raise NotCheckedError(say("Its top edge has no room for lifting loops about its centre of gravity."))
    return min(tried, key=lambda handled: handled.usage)


def _hung_from(panel: Panel, young: YoungUnit, xs: Sequence[float]) -> Handled:
    hanging, lying, choices = HangingWall(panel, young, xs), LyingWall(panel, young, xs), young.choices
    flat = lying.verify(on_table=False)
    on_table = choices.tilting_table and (lying.cracks or not all(check.holds for check, _ in flat))
    centre, _, z = panel.centre_of_gravity
    carried = max(sum(hanging.reactions), 0.0 if on_table else lying.top_force)
    lean = 1 / math.cos(young.spread) if len(xs) == 2 else 1.0
    loops = [
        LiftingLoop((x, panel.chords[panel.column_at(x)][-1].top, z), share * carried * lean / 1000)
        for x, share in zip(xs, shares_of(xs, centre), strict=True)
    ]
    shallowest = min(depth_under(panel, x) for x in xs)
    notes = [
        say(
            "A loop has only {depth:.0f} mm of concrete under it: choose one that suits that.",
            depth=shallowest,
        )
    ]
    notes *= shallowest < LOOP_DEPTH
    if abs(z) > panel.wall.thickness / 4:
        notes.append(
            say("Its centre of gravity is off its core, so its loops must hold the outer layers too.")
        )
    return Handled(
        handling_of(
            young,
            loops,
            tilting_table_deg=TABLE_SLOPE_DEG if on_table else None,
            spreader=len(xs) > 2,
            struts=tuple(hanging.struts),
        ),
        [
            *(lying.verify(on_table=True) if on_table else flat),
            *hanging.verify(),
            *loop_check(young, loops, panel.wall.weight),
        ],
        notes,
    )
