"""Which walls and columns face the wind or the soil."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely
from msgspec import Struct
from msgspec.structs import replace
from numpy.typing import NDArray

from pieli.checks.idealisation.contacts import (
    BuildingExtent,
    ColumnNode,
    SlabNode,
    UprightNode,
    WallNode,
)
from pieli.checks.idealisation.tolerances import (
    BASEMENT_DEPTH,
    EXPOSURE_PROBE,
    LEAST_RETAINED_HEIGHT,
    SHELTERED_HEIGHT,
)
from pieli.checks.loads.earth import at_rest
from pieli.checks.loads.schedule import Schedule
from pieli.model.checks import Input, Source
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.text.messages import say

FREE_STANDING = 2.1
"""The net pressure coefficient at the corner of a free-standing wall or parapet, EN 1991-1-4 table 7.9."""
_DRAG = {False: 2.1, True: 1.2}
"""The force coefficient of a square and of a round column, EN 1991-1-4 7.6 and 7.9."""


class Backfill(Struct, frozen=True):
    """Against one face of a basement wall."""

    side: int
    """1 for the +z face, -1 for the other."""
    level: float


class Exposure(Struct, frozen=True):
    """What is against the faces of a wall."""

    open_sides: tuple[bool, bool]
    """Whether its -z and its +z face are out of doors, or against the soil."""
    backfill: Backfill | None
    wind: tuple[tuple[float, float, float], ...] = ()
    """Ranges of x, and the net local pressure on each. Where they overlap the greatest counts."""


def find_exposure(
    walls: Sequence[WallNode],
    columns: Sequence[ColumnNode],
    slabs: Sequence[SlabNode],
    buildings: dict[str, BuildingExtent],
) -> tuple[dict[WallNode, Exposure], list[ColumnNode]]:
    """The open sides of each wall and the soil against it, and the columns that are out of doors."""
    probes = []
    for wall in walls:
        segment = max(wall.segments, key=lambda segment: round(segment.x1 - segment.x0))
        reach = segment.half + EXPOSURE_PROBE
        xs = [segment.x0 + (segment.x1 - segment.x0) * share for share in (0.2, 0.5, 0.8)]
        probes += [(*segment.point(x, z), wall.bottom, wall.top) for z in (-reach, reach) for x in xs]
    for column in columns:
        segment, middle = column.segments[0], column.x1 / 2
        x, z = middle + EXPOSURE_PROBE, segment.half + EXPOSURE_PROBE
        around = (middle - x, 0.0), (middle + x, 0.0), (middle, -z), (middle, z)
        probes += [(*segment.point(*point), column.bottom, column.top) for point in around]
    covered, floored = _surroundings(probes, slabs)
    cover, floor = (
        flags[: 6 * len(walls)].reshape(-1, 2, 3).sum(axis=2).tolist() for flags in (covered, floored)
    )
    exposure = {}
    for wall, over, under in zip(walls, cover, floor, strict=True):
        left, right = (over[i] < 2 or (under[i] == 0 and under[1 - i] > 1) for i in (0, 1))
        level = buildings[wall.member.key].ground_level(wall.settings)
        is_room = max(under) > 1 or wall.top - wall.bottom >= BASEMENT_DEPTH
        retains = left != right and is_room and level - wall.bottom > LEAST_RETAINED_HEIGHT
        exposure[wall] = Exposure((left, right), Backfill(1 if right else -1, level) if retains else None)
    sheltered = covered[6 * len(walls) :].reshape(-1, 4).sum(axis=1) == 4
    return exposure, [
        column
        for column, indoors in zip(columns, sheltered, strict=True)
        if column.member.external or not indoors
    ]


def _surroundings(
    probes: list[tuple[float, float, float, float]], slabs: Sequence[SlabNode]
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For each point beside a member: whether a slab is over it, and whether a floor is at its foot."""
    covered, floored = np.zeros((2, len(probes)), dtype=bool)
    if not probes or not slabs:
        return covered, floored
    x, y, bottom, top = np.array(probes).T
    outlines = np.array([slab.outline for slab in slabs], dtype=object)
    i, j = shapely.STRtree(outlines).query(shapely.points(x, y))
    low, high, aloft = np.array([(s.bottom, s.top, not s.suspended.is_empty) for s in slabs])[j].T
    over = (high > (bottom[i] + top[i]) / 2) & (aloft > 0)
    under = (low < bottom[i] + 700) & (high > bottom[i] - 500)
    for result, chosen in ((covered, over), (floored, under)):
        inside = shapely.intersects_xy(outlines[j[chosen]], x[i[chosen]], y[i[chosen]])
        result[i[chosen][inside]] = True
    return covered, floored


def load_walls(
    exposure: Mapping[WallNode, Exposure], buildings: dict[str, BuildingExtent], schedule: Schedule
) -> dict[WallNode, Exposure]:
    """The same with the local wind. Notes the inputs of wind and soil."""
    loaded = dict(exposure)
    for wall, faces in exposure.items():
        building = buildings[wall.member.key]
        if faces.backfill and wall.is_designed:
            _note_soil(wall, building, schedule)
        is_exposed = wall.member.external or any(faces.open_sides)
        if is_exposed and (pressure := _peak_pressure(wall, building, schedule)):
            zones = _zones(wall, faces, building, schedule)
            wind = tuple((x0, x1, pressure * coefficient) for x0, x1, coefficient in zones)
            loaded[wall] = replace(faces, wind=wind)
    return loaded


def load_columns(
    columns: Sequence[ColumnNode], buildings: dict[str, BuildingExtent], schedule: Schedule
) -> dict[ColumnNode, Point2]:
    """The local wind on each, per height, along its x and its z."""
    winds = {}
    for node in columns:
        column = node.member
        drag = _peak_pressure(node, buildings[column.key], schedule) * _DRAG[column.round]
        winds[node] = drag * column.depth, drag * column.width
    return winds


def _peak_pressure(node: UprightNode, building: BuildingExtent, schedule: Schedule) -> float:
    """At the top of its building, or zero for a plinth."""
    settings = node.settings
    ground = building.ground_level(settings)
    if node.top <= ground + SHELTERED_HEIGHT:
        return 0.0
    height = min(max(building.top - ground, 1000.0), 200_000.0)
    pressure = schedule.code.actions.peak_pressure(settings.wind, height, schedule.work)
    if pressure and node.is_designed:
        source = _source(settings, "wind.speed_m_s", "wind.terrain", "wind.orography_factor")
        noted = Input(say("Peak wind pressure"), round(pressure * 1000, 3), "kPa", source)
        schedule.own_inputs[node].append(noted)
    return pressure


def _source(settings: Settings, *keys: str) -> Source:
    return "settings" if any(settings.source(key) == "settings" for key in keys) else "default"


def _note_soil(node: WallNode, building: BuildingExtent, schedule: Schedule) -> None:
    settings, soil = node.settings, node.settings.soil
    values = (
        (say("Earth pressure coefficient at rest"), round(at_rest(soil), 3), "", "friction_angle_deg"),
        (say("Unit weight of the backfill"), soil.unit_weight_kN_m3, "kN/m³", "unit_weight_kN_m3"),
        (say("Surcharge on the ground"), soil.surcharge_kPa, "kPa", "surcharge_kPa"),
    )
    schedule.own_inputs[node].append(building.ground_input(settings))
    for name, value, unit, key in values:
        schedule.own_inputs[node].append(Input(name, value, unit, settings.source(f"soil.{key}")))


def is_free_standing(wall: WallNode, faces: Exposure) -> bool:
    """Whether it encloses nothing, so that the wind reaches both its faces."""
    return all(faces.open_sides) and not (wall.held and wall.member.external)


def _zones(
    node: WallNode, faces: Exposure, building: BuildingExtent, schedule: Schedule
) -> list[tuple[float, float, float]]:
    """Ranges of x with the greatest net coefficient that any wind direction gives there."""
    if is_free_standing(node, faces):
        return [(node.x0, node.x1, FREE_STANDING)]
    zones, height = [], building.top - building.ground_level(node.settings)
    for segment in node.segments:
        xs, zs = zip(*map(segment.local, building.corners), strict=True)
        along, across = max(max(xs) - min(xs), 1000.0), max(max(zs) - min(zs), 1000.0)
        side, front = (
            schedule.code.actions.wind_zones(height, *size) for size in ((across, along), (along, across))
        )
        pushed = front.external["D"] - min(front.internal)
        general = max(pushed, *(max(side.internal) - side.external[zone] for zone in "BC"))
        corner, reach = max(side.internal) - side.external["A"], side.zone_ends[0]
        zones.append((segment.x0, segment.x1, max(general, max(front.internal) - front.external["E"])))
        for x0, x1 in ((min(xs), min(xs) + reach), (max(xs) - reach, max(xs))):
            if x0 < segment.x1 and x1 > segment.x0:
                zones.append((max(x0, segment.x0), min(x1, segment.x1), corner))
    return zones
