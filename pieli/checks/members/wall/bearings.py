"""Concentrated loads: the concrete under them, and the bars that keep it from splitting."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import Concrete, LoadedArea, Working, check_bearing
from pieli.checks.members.shared import bar_area, in_row, noting, round_down
from pieli.checks.members.shared.verdict import noted
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.column_feet import carried_down
from pieli.checks.members.wall.layers import Layers, each_face
from pieli.checks.members.wall.room import PLAY, holding, within
from pieli.checks.members.wall.trial import Trial
from pieli.geometry.groups import linked_groups
from pieli.model.checks import Check
from pieli.model.forces import Bearing, WallPart
from pieli.model.geometry import bounds_of
from pieli.text.messages import joined, say

_WIDEST_SPREAD = 3.0
_CLOSEST = 50.0
_LEAST_SPLITTING = 1000.0
"""A smaller splitting force, in N, is left to the edge bars."""

SplittingTies = Callable[
    [WallBasis, Layers, WallPart, Bearing, LoadedArea, tuple[float, str], Working], Trial | None
]


def verify_bearings(
    basis: WallBasis,
    layers: Layers,
    part: WallPart,
    *,
    plain: bool,
    longer: float = 0.0,
    tie: SplittingTies | None = None,
) -> Trial:
    """Only a pier or panel gets bars against splitting. A spread that needs them and has none is ignored.

    They are designed, unless `tie` verifies those that there are.
    """
    trial = Trial()
    on_pier = part.upright.bearings if part.upright else ()
    bearings = [*on_pier, *part.on_sill, *(bearing for span in part.spans for bearing in span.bearings)]
    if not bearings:
        return trial
    concrete = basis.plain_concrete() if plain else basis.materials.concrete
    groups = linked_groups([_sized(bearing, part, longer) for bearing in bearings], _overlap)
    wholes = [_as_one(group) for group in groups]
    for group, whole in zip(groups, wholes, strict=True):
        with noting(trial.unchecked):
            for bearing in group if len(group) > 1 else ():
                size = _loaded(basis, part, bearing)
                check = check_bearing(
                    basis.code, LoadedArea(concrete, size, size), *_greatest(basis, bearing)
                )
                trial.checks.append(noted(check, _under(bearing)))
            force, combination = _greatest(basis, whole)
            if force <= 0:
                continue
            area, ties, work = _spread(basis, part, whole, wholes, concrete), None, Working()
            pull = basis.code.concrete.splitting_force(area, force, work)[0]
            if pull >= _LEAST_SPLITTING:
                if any(abs(bearing.x - whole.x) <= whole.length / 2 for bearing in on_pier):
                    ties = (tie or _tie)(basis, layers, part, whole, area, (pull, combination), work)
                area = area if ties else replace(area, spread=area.loaded)
            found = Trial(checks=[check_bearing(basis.code, area, force, combination)])
            if not found.holds and whole.is_cast_column and len(group) == 1 and part.upright:
                found = carried_down(basis, layers, part.id, whole, area, (force, combination)) or found
            trial.checks += found.noted(_under(whole)).checks
            trial.bars += found.bars
            if ties:
                trial.checks += ties.noted(_under(whole)).checks
                trial.bars += ties.bars
                trial.outer = max(trial.outer, ties.outer)
    return trial


def _under(bearing: Bearing) -> str:
    return say("Under {source}, at {x:.0f} mm.", source=bearing.source, x=bearing.x)


def _sized(bearing: Bearing, part: WallPart, longer: float) -> Bearing:
    """The bearing, made `longer`. One that has no size of its own is a square."""
    if bearing.length <= 0 or bearing.width <= 0:
        bearing = replace(bearing, length=part.thickness, width=part.thickness)
    return replace(bearing, length=bearing.length + longer)


def _overlap(a: Bearing, b: Bearing) -> bool:
    """Whether they share a stretch of wall at about one level, as two beams from opposite sides do."""
    reach = (a.length + b.length) / 2
    return abs(a.x - b.x) < reach - PLAY and abs(a.y - b.y) < reach


def _as_one(group: Sequence[Bearing]) -> Bearing:
    if len(group) == 1:
        return group[0]
    left = min(bearing.x - bearing.length / 2 for bearing in group)
    right = max(bearing.x + bearing.length / 2 for bearing in group)
    return replace(
        group[0],
        source=joined(" + ", dict.fromkeys(bearing.source for bearing in group)),
        x=(left + right) / 2,
        y=min(bearing.y for bearing in group),
        length=right - left,
        width=sum(bearing.length * bearing.width for bearing in group) / (right - left),
        force=np.sum([bearing.force for bearing in group], axis=0),
    )


def _greatest(basis: WallBasis, bearing: Bearing) -> tuple[float, str]:
    forces = basis.ultimate.factors @ bearing.force
    index = int(forces.argmax())
    return max(float(forces[index]), 0.0), basis.ultimate.names[index]


def _loaded(basis: WallBasis, part: WallPart, bearing: Bearing) -> tuple[float, float]:
    """The loaded length and width. A recess in the path of the load limits the width.

    Well below the bearing, the load reaches it over a length that has grown by half the depth.
    """
    length, widths = bearing.length, [bearing.width, basis.thickness]
    for recess in basis.wall.recesses:
        x0, y0, x1, y1 = bounds_of(recess.outline_mm)
        depth, aside = bearing.y - y1, max(x0 - bearing.x, bearing.x - x1) - length / 2 + PLAY
        if y0 < bearing.y and aside < max(depth / 2, length):
            # A narrow chase beside it has come off the part's length, and not its thickness.
            left = recess.remaining_mm if aside < 0 else max(recess.remaining_mm, part.thickness)
            widths.append(left if depth < _WIDEST_SPREAD * length else left * (1 + depth / (2 * length)))
    return length, min(widths)


def _spread(
    basis: WallBasis, part: WallPart, bearing: Bearing, others: Sequence[Bearing], concrete: Concrete
) -> LoadedArea:
    """The load spreads along the wall to the part's ends or halfway to the next load, and not through it."""
    (x0, y0, x1, _), loaded = part.bounds, _loaded(basis, part, bearing)
    gaps = [abs(other.x - bearing.x) / 2 for other in others if abs(other.x - bearing.x) > 1]
    half = min(bearing.x - x0, x1 - bearing.x, _WIDEST_SPREAD * loaded[0] / 2, *gaps)
    return LoadedArea(concrete, loaded, (max(2 * half, loaded[0]), loaded[1]), max(bearing.y - y0, 0.0))


def splitting_zone(
    basis: WallBasis, part: WallPart, bearing: Bearing, area: LoadedArea
) -> tuple[float, float]:
    """The heights between which the concrete is pulled apart."""
    (_, y0, _, y1), spread = part.bounds, area.spread[0]
    top = min(bearing.y, y1) - max(0.2 * spread, basis.edge_distance + 3 * basis.edge_bar)
    return max(top - max(0.8 * spread, _CLOSEST), y0 + basis.edge_distance), top


def check_splitting(
    basis: WallBasis, area: float, anchored: float, splitting: tuple[float, str], work: Working
) -> Check:
    work.note(say("Level bars under the load take the splitting force."))
    a_s = work("A_s", area, "mm²")
    f_yd = work("f_yd", basis.materials.steel.design_strength, "MPa")
    k_b = work("k_b", anchored)
    resistance = work("T_Rd", a_s * f_yd * k_b, "kN", "A_s·f_yd·k_b")
    return work.check("splitting", splitting[0], resistance, "kN", splitting[1])


def _tie(
    basis: WallBasis,
    layers: Layers,
    part: WallPart,
    bearing: Bearing,
    area: LoadedArea,
    splitting: tuple[float, str],
    work: Working,
) -> Trial | None:
    """Level bars over the depth that the load spreads in: straight if they anchor, else closed links.

    None where a hole or an edge leaves them no room.
    """
    pull, (bottom, top) = splitting[0], splitting_zone(basis, part, bearing, area)
    f_yd, faces = basis.materials.steel.design_strength, 1 if layers.central else 2
    most = max(math.floor((top - bottom) / _CLOSEST) + 1, 1)
    stock = [float(size) for size in sorted(basis.settings.bars.mesh_mm) if size <= max(layers.outer, 12)]
    sizes = stock or [layers.outer]
    counts = {size: math.ceil(pull / (faces * bar_area(size) * f_yd)) for size in sizes}
    bar = next((size for size in sizes if counts[size] <= most), sizes[-1])
    count, layers = min(counts[bar], most), layers.holding(bar)
    free = holding(
        basis.room.level((top + bottom) / 2, abs(top - bottom) / 2 + basis.cover + bar / 2, basis.cover),
        bearing.x,
    )
    depths, bender = layers.horizontal(bar), basis.materials.bender(part.id)
    if free is None or not depths or top < bottom:
        return None
    trial = Trial(outer=bar)
    step = round_down((top - bottom) / max(count - 1, 1), 25) if count > 1 else 0.0
    y = top if count > 1 else (top + bottom) / 2
    reach = basis.anchorage(bar, False) + round_down(area.loaded[0] / 2, 50)
    ((left, right),) = within([free], bearing.x - reach, bearing.x + reach)
    if (
        right - left < 2 * reach - 1
        and len(depths) == 2
        and min(2 * depths[1], right - left - bar) >= bender.narrowest_link(bar)
    ):
        link = bender.link(bar, "xz", y, (left + bar / 2, depths[0]), (right - bar / 2, depths[1]))
        trial.bars.append(in_row(link, count, (0.0, -step, 0.0)))
        anchored = 1.0
    else:
        straight = bender.straight("trimming", bar, (left, y, 0.0), (right, y, 0.0))
        trial.bars += each_face(in_row(straight, count, (0.0, -step, 0.0)), depths)
        anchored = min(min(bearing.x - left, right - bearing.x) / basis.anchorage(bar, False), 1.0)
    trial.checks.append(check_splitting(basis, faces * count * bar_area(bar), anchored, splitting, work))
    if not basis.materials.covers(bar):
        trial.checks += basis.materials.least_cover(bar).checks(basis.cover)
    return trial
