"""The finishes, imposed load and snow on each slab."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.contacts import Graph, SlabNode
from pieli.checks.idealisation.contacts.plan import grown, near_pairs
from pieli.checks.idealisation.tolerances import (
    HIGHEST_PARAPET,
    LEAST_DRIFT_STEP,
    LEAST_HEADROOM,
    LOWEST_PARAPET,
    ROOF_SLIVER,
    THINNEST_FINISH,
)
from pieli.checks.loads.imposed import load_floor, load_roof
from pieli.checks.loads.load import Patch
from pieli.checks.loads.schedule import Schedule
from pieli.checks.loads.terraces import Terraces
from pieli.checks.loads.uses import Zone, areas_of, zones_of
from pieli.checks.recognition.space_names import BALCONY
from pieli.model.actions import Action, Array
from pieli.model.structure import Structure, Wall
from pieli.text.messages import say

_DRIFT_BANDS = 4
_HIGHEST_SCREEN = 20_000.0
_NOTHING = shapely.Polygon()


class Surface(Struct, frozen=True):
    """The parts of a slab in plan."""

    indoors: BaseGeometry
    open: BaseGeometry
    """With no slab above it."""
    walked_on: BaseGeometry
    """The part of that which takes imposed load. The rest is roof."""
    is_terrace: bool
    """That part is high above the ground, and no balcony or stair by its name."""
    zones: Sequence[Zone]
    has_floor_finishes: bool
    """An override gives it those of a floor, even where it is a roof."""


def surfaces_of(graph: Graph, structure: Structure, code: DesignCode) -> dict[SlabNode, Surface]:
    roofs, terraces = _open_parts(graph.slabs), Terraces(structure, graph.settings)
    told, surfaces = zones_of(graph.slabs, structure.spaces, code), {}
    for slab in graph.slabs:
        roof, zones, use = roofs.get(slab, _NOTHING), told.get(slab, ()), slab.member.use
        indoors = slab.shape if roof.is_empty else areas_of(slab.shape.difference(roof))
        is_low = graph.buildings[slab.member.key].is_low(slab.bottom, slab.settings)
        is_floor = use in ("balcony", "stair") or (is_low and use != "roof")
        is_floor = roof.is_empty or (is_floor and slab.settings.loads.terrace is not False)
        walked_on = roof if is_floor else terraces.within(slab, roof, zones)
        finished = terraces.is_aimed_at(slab, "finishes_kPa") and not terraces.is_aimed_at(
            slab, "roof_finishes_kPa"
        )
        surfaces[slab] = Surface(
            indoors, roof, walked_on, not (is_floor or walked_on.is_empty), zones, finished
        )
    return surfaces


def load_surfaces(
    surfaces: Mapping[SlabNode, Surface], walls: Sequence[Wall], schedule: Schedule
) -> dict[SlabNode, BaseGeometry]:
    """Gives the parts of the slabs that are open to the sky."""
    for slab, surface in surfaces.items():
        _load(slab, surface, schedule)
    roofs = {slab: surface.open for slab, surface in surfaces.items() if not surface.open.is_empty}
    snowy = [slab for slab in roofs if not slab.suspended.is_empty]
    tree, parapets = shapely.STRtree([roofs[slab] for slab in snowy]), _parapets(snowy, walls)
    for slab in snowy:
        near = [snowy[i] for i in sorted(tree.query(roofs[slab], predicate="dwithin", distance=1000))]
        _drifts(slab, roofs, near, parapets[slab], schedule)
    return roofs


def _open_parts(slabs: Sequence[SlabNode]) -> dict[SlabNode, BaseGeometry]:
    """The part of each slab that has no other above it, where there is one."""
    close: dict[int, list[SlabNode]] = defaultdict(list)
    over = [(*slab.bounds[:2], slab.bottom, *slab.bounds[3:5], slab.top + 4500) for slab in slabs]
    for i, j in near_pairs(over, [slab.bounds for slab in slabs]):
        close[i].append(slabs[j])
    tree = shapely.STRtree([slab.outline for slab in slabs])
    parts = {}
    for i, slab in enumerate(slabs):
        part = _uncovered(slab, slab.shape, close[i])
        if not part.is_empty:
            part = _uncovered(
                slab, part, [slabs[j] for j in sorted(tree.query(part)) if slabs[j] not in close[i]]
            )
        if not part.is_empty:
            parts[slab] = part
    return parts


def _uncovered(slab: SlabNode, part: BaseGeometry, others: list[SlabNode]) -> BaseGeometry:
    above = [other.outline for other in others if other.top > slab.bottom and _is_above(other, slab)]
    if any(outline.covers(part) for outline in above):
        return _NOTHING
    if not above:
        return part
    uncovered = part.difference(shapely.union_all(above))
    if uncovered.area > 0.999 * part.area:
        return part
    return areas_of(grown(grown(uncovered, -ROOF_SLIVER), ROOF_SLIVER).intersection(uncovered))


def _is_above(other: SlabNode, slab: SlabNode) -> bool:
    if not (other.slope or slab.slope):
        return other.bottom > slab.bottom + slab.depth + LEAST_HEADROOM
    shared = other.shape.intersection(slab.shape)
    if shared.area == 0:
        return False
    point = shared.centroid.coords[0][:2]
    return other.underside(point) > slab.underside(point) + slab.depth + LEAST_HEADROOM


def _load(slab: SlabNode, surface: Surface, schedule: Schedule) -> None:
    schedule.patches[slab] += [
        Patch(area, schedule.vector(schedule.finishes, pressure)) for _, area, pressure in slab.layers
    ]
    roof = (
        surface.open if surface.walked_on.is_empty else areas_of(surface.open.difference(surface.walked_on))
    )
    for area, place in (
        (surface.indoors, ""),
        (surface.walked_on, BALCONY if surface.is_terrace else "outdoors"),
    ):
        if not area.is_empty:
            load_floor(slab, area, surface.zones, schedule, place=place)
            has_own = place == BALCONY and slab.settings.source("loads.roof_finishes_kPa") == "settings"
            _finish(slab, area, has_own and not surface.has_floor_finishes, schedule)
    if not roof.is_empty:
        load_roof(slab, roof, schedule)
        _finish(slab, roof, not surface.has_floor_finishes, schedule)
    if not surface.open.is_empty:
        schedule.patches[slab].append(Patch(surface.open, _snow(slab, schedule)))
        schedule.use(slab, "terrace")
    if surface.is_terrace and slab.settings.loads.terrace is None:
        schedule.terraces.add(slab.member.name or slab.member.global_id)


def _finish(slab: SlabNode, area: BaseGeometry, is_roof: bool, schedule: Schedule) -> None:
    """The allowance for finishes, where the model has none."""
    finished = [
        area
        for layer, area, _ in slab.layers
        if layer.member.thickness >= THINNEST_FINISH and layer.top > slab.bottom + slab.depth
    ]
    bare = areas_of(area.difference(shapely.union_all(finished))) if finished else area
    if slab.member.has_finishes or not slab.member.carries or bare.area <= 0.02 * area.area:
        return
    loads = slab.settings.loads
    if is_roof:
        pressure = schedule.noted(
            slab, say("Roof finishes"), loads.roof_finishes_kPa / 1000, "roof_finishes_kPa"
        )
    else:
        pressure = schedule.noted(slab, say("Floor finishes"), loads.finishes_kPa / 1000, "finishes_kPa")
    pressure *= math.hypot(1, slab.slope) if is_roof else 1.0
    schedule.allowances[slab].append((bare, pressure))
    schedule.patches[slab].append(Patch(bare, schedule.vector(schedule.finishes, pressure)))


def _pitch(slab: SlabNode) -> float:
    return math.degrees(math.atan(slab.slope))


def _snow(slab: SlabNode, schedule: Schedule) -> Array:
    pressure = schedule.code.actions.snow_load(slab.settings.loads, _pitch(slab), schedule.work)
    schedule.noted(
        slab,
        say("Snow on the roof"),
        pressure,
        "ground_snow_kPa",
        "snow_exposure",
        "snow_thermal_factor",
    )
    return schedule.vector(Action("snow"), pressure)


def _parapets(roofs: Sequence[SlabNode], walls: Sequence[Wall]) -> dict[SlabNode, list[Wall]]:
    """The walls that stand on each flat roof or rise past it, whatever their height."""
    tops = []
    for wall in walls:
        xs, ys = zip(*(corner for region in wall.plan for corner in region.outline_mm), strict=True)
        tops.append((min(xs), min(ys), wall.top, max(xs), max(ys), wall.top))
    over = [(*s.bounds[:2], s.top + LOWEST_PARAPET, *s.bounds[3:5], s.top + _HIGHEST_SCREEN) for s in roofs]
    over = [(x0 - 200, y0 - 200, z0, x1 + 200, y1 + 200, z1) for x0, y0, z0, x1, y1, z1 in over]
    found = defaultdict(list)
    for i, j in near_pairs(over, tops):
        if roofs[i].slope < 0.1 and walls[j].bottom <= roofs[i].top + roofs[i].build_up + LEAST_HEADROOM:
            found[roofs[i]].append(walls[j])
    return found


def _drifts(
    slab: SlabNode,
    roofs: dict[SlabNode, BaseGeometry],
    near: list[SlabNode],
    parapets: list[Wall],
    schedule: Schedule,
) -> None:
    """Snow against higher roofs and parapets. Where drifts overlap the deeper one counts."""
    loads, code, roof = slab.settings.loads, schedule.code, roofs[slab]
    surface = slab.top + slab.build_up
    drifts = []
    for other in near:
        line = shapely.shortest_line(roof, roofs[other])
        point = line.coords[0][:2]
        step = other.underside(point) + other.depth - slab.underside(point) - slab.depth
        if step > LEAST_DRIFT_STEP and other.member.use != "balcony":
            widths = _widths(roofs[other], roof)
            drifts.append(
                (code.actions.snow_drift(loads, step, widths, _pitch(other), schedule.work), roofs[other])
            )
    by_height: dict[float, list[shapely.Polygon]] = defaultdict(list)
    higher = [roofs[other] for other in near if other.top > surface + HIGHEST_PARAPET - LEAST_HEADROOM]
    for wall in parapets:
        plan = shapely.multipolygons([region.polygon() for region in wall.plan])
        if wall.top - surface > HIGHEST_PARAPET and any(top.dwithin(plan.centroid, 500) for top in higher):
            continue
        by_height[round(wall.top - surface, -2)] += [region.polygon() for region in wall.plan]
    for height, plans in sorted(by_height.items()):
        if height >= LOWEST_PARAPET:
            drifts.append(
                (code.actions.snow_drift(loads, height, work=schedule.work), shapely.multipolygons(plans))
            )
    even = code.actions.snow_load(loads, _pitch(slab))
    bands = [
        (
            (drift.peak - even) * (1 - (i + 0.5) / _DRIFT_BANDS),
            obstacle,
            drift.length * (i + 1) / _DRIFT_BANDS,
        )
        for drift, obstacle in drifts
        for i in range(_DRIFT_BANDS)
        if drift.peak > 1.01 * even
    ]
    free = roof
    for extra, obstacle, distance in sorted(bands, key=lambda band: -band[0]):
        reach = shapely.buffer(obstacle, distance, quad_segs=3)
        if not (area := areas_of(free.intersection(reach))).is_empty:
            schedule.patches[slab].append(Patch(area, schedule.vector(Action("snow"), extra)))
            free = free.difference(reach)
    if bands:
        peak = max(drift.peak for drift, _ in drifts)
        schedule.noted(slab, say("Snow at the peak of a drift"), peak, "ground_snow_kPa")


def _widths(upper: BaseGeometry, lower: BaseGeometry) -> tuple[float, float]:
    """The widths of the two roofs, across the step between them."""
    step = grown(upper, 1000).intersection(lower)
    length = max(step.area / 1000, 1000.0)
    return upper.area / min(length, math.sqrt(upper.area)), max(lower.area / length, 1000.0)
