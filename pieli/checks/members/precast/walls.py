"""The handling of a wall. A flat one is cast lying and raised by its top edge, a bent one cast standing."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from msgspec.structs import replace

from pieli.checks.members.precast.handled import Handled, handling_of, loop_check, together
from pieli.checks.members.precast.hanging import HangingWall
from pieli.checks.members.precast.loops import LOOP_DEPTH, arrangements, depth_under
from pieli.checks.members.precast.lying import TABLE_SLOPE_DEG, LyingWall
from pieli.checks.members.precast.panel import Panel
from pieli.checks.members.precast.pieces import pieces_of
from pieli.checks.members.precast.young import Verified, YoungUnit, shares_of
from pieli.model.errors import NotCheckedError
from pieli.model.forces import Loaded
from pieli.model.geometry import Point3, area_of
from pieli.model.precast import LiftingLoop, PrecastUnit
from pieli.model.structure import Wall
from pieli.text.messages import say

_LARGEST_UNIT = (4600.0, 15_000.0)
"""The shorter and the longer side of what a lorry can carry."""
_MOST_LEGS = 4
"""A wall with more is curved: no rig hangs each facet from its own loops."""


def wall_unit(wall: Wall, loads: Loaded) -> PrecastUnit:
    face = shapely.make_valid(area_of(wall.face))
    whole = shapely.union_all(
        [face, *shapely.make_valid([*map(shapely.Polygon, wall.openings)])] if wall.openings else [face]
    )
    return PrecastUnit(
        prefix=_prefix(wall, loads),
        mass_kg=0.0,
        centre_of_gravity_mm=_centre_of_gravity(wall),
        gross_area_m2=whole.area / 1e6,
        net_area_m2=face.area / 1e6,
        layers_behind=wall.layers_behind,
        layers_in_front=wall.layers_in_front,
    )


def _centre_of_gravity(wall: Wall) -> Point3:
    """That of a bent wall is in the axes of its first leg."""
    pieces = pieces_of(wall) or [wall]
    centres = [
        wall.runs[0].to_local(*piece.runs[0].to_world(*Panel(piece).centre_of_gravity)) for piece in pieces
    ]
    x, y, z = np.average(centres, axis=0, weights=[piece.weight for piece in pieces]).tolist()
    return x, y, z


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


def handle_wall(wall: Wall, young: YoungUnit) -> Handled:
    """Each piece hangs about its own centre of gravity, so that no force crosses a bend."""
    if len(wall.runs) > _MOST_LEGS:
        raise NotCheckedError(
            say("It is curved in plan, so it twists when it is lifted. That needs a design of its own.")
        )
    panels, standing = [Panel(piece) for piece in pieces_of(wall) or [wall]], len(wall.runs) > 1
    handled = together([_best_hung(panel, young, standing) for panel in panels])
    if not any(map(_is_oversize, panels)):
        return handled
    if handled.usage > 1:
        raise NotCheckedError(say("It is too large to be lifted as one unit. Divide it in the model."))
    note = say("It is verified as one unit, which is too large for a lorry: cast it on site, or divide it.")
    return Handled(replace(handled.handling, oversize=True), handled.verified, [*handled.notes, note])


def _is_oversize(panel: Panel) -> bool:
    return any(
        side > most for side, most in zip(sorted((panel.length, panel.height)), _LARGEST_UNIT, strict=True)
    )


def _best_hung(panel: Panel, young: YoungUnit, standing: bool) -> Handled:
    """The first arrangement of loops that holds, or else the best."""
    tried = []
    for loops in arrangements(panel):
        handled = _hung_from(panel, young, loops, standing)
        if handled.usage <= 1:
            return handled
        tried.append(handled)
    if not tried:
        raise NotCheckedError(say("Its top edge has no room for lifting loops about its centre of gravity."))
    return min(tried, key=lambda handled: handled.usage)


def _hung_from(panel: Panel, young: YoungUnit, xs: Sequence[float], standing: bool) -> Handled:
    hanging = HangingWall(panel, young, xs, standing)
    raising, on_table, top_force = ([], False, 0.0) if standing else _raised(panel, young, xs)
    centre, _, z = panel.centre_of_gravity
    carried = max(sum(hanging.reactions), top_force)
    lean = 1 / math.cos(young.spread) if len(xs) == 2 else 1.0
    loops = [
        LiftingLoop((x, panel.chords[panel.column_at(x)][-1].top, z), share * carried * lean / 1000)
        for x, share in zip(xs, shares_of(xs, centre), strict=True)
    ]
    shallowest, notes = min(depth_under(panel, x) for x in xs), []
    if shallowest < LOOP_DEPTH:
        notes.append(
            say(
                "A loop has only {depth:.0f} mm of concrete under it: choose one that suits that.",
                depth=shallowest,
            )
        )
    if abs(z) > panel.wall.thickness / 4:
        notes.append(
            say("Its centre of gravity is off its core, so its loops must hold the outer layers too.")
        )
    handling = replace(
        handling_of(young, loops, spreader=len(xs) > 2),
        tilting_table_deg=TABLE_SLOPE_DEG if on_table else None,
        cast_standing=standing,
        struts=tuple(hanging.struts),
    )
    return Handled(
        handling, [*raising, *hanging.verify(), *loop_check(young, loops, panel.wall.weight)], notes
    )


def _raised(panel: Panel, young: YoungUnit, xs: Sequence[float]) -> tuple[list[Verified], bool, float]:
    """The checks of raising it from flat, whether a table must do that, and what its loops then take."""
    lying = LyingWall(panel, young, xs)
    flat = lying.verify(on_table=False)
    if young.choices.tilting_table and (lying.cracks or not all(check.holds for check, _ in flat)):
        return lying.verify(on_table=True), True, 0.0
    return flat, False, lying.top_force
