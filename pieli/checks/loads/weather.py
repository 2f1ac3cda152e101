"""Which walls and columns are out of doors, and the wind across them."""

from collections.abc import Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.idealisation.contacts import BuildingExtent, ColumnNode, Graph, Node, WallNode
from pieli.checks.idealisation.tolerances import EXPOSURE_PROBE, SHELTERED_HEIGHT
from pieli.checks.loads.backfill import Backfill, retained_by
from pieli.checks.loads.cladding import WindZone
from pieli.checks.loads.schedule import Schedule
from pieli.checks.loads.surroundings import Place, Surroundings
from pieli.model.checks import Input, Source
from pieli.model.geometry import Point2
from pieli.text.messages import say

FREE_STANDING = 2.1
"""The net pressure coefficient at the corner of a free-standing wall or parapet, EN 1991-1-4 table 7.9."""
_DRAG = {False: 2.1, True: 1.2}
"""The force coefficient of a square and of a round column, EN 1991-1-4 7.6 and 7.9."""


class Exposure(Struct, frozen=True):
    """What is against the faces of a wall."""

    open_sides: tuple[bool, bool]
    """Whether its -z and its +z face are out of doors, or against the soil."""
    backfills: tuple[Backfill, ...] = ()
    doubt: str | None = None
    """Why soil that it may hold back is not among those."""
    wind: tuple[WindZone, ...] = ()
    """Where they overlap the greatest counts."""

    @property
    def backfill(self) -> Backfill | None:
        """The deepest."""
        return max(self.backfills, key=lambda soil: soil.level - soil.low_level, default=None)


def wall_exposure(wall: WallNode, building: BuildingExtent, surroundings: Surroundings) -> Exposure:
    """A side is open if it is so along half of the wall."""
    level = (wall.bottom + wall.top) / 2
    stations, is_closed = surroundings.stations(wall, level), surroundings.around(wall, level).is_closed
    left, right = (
        2 * sum(_is_open(station.sides[i], station.sides[1 - i], is_closed) for station in stations)
        >= len(stations)
        for i in (0, 1)
    )
    return Exposure((left, right), *retained_by(wall, building.ground_level(wall.settings), surroundings))


def _is_open(place: Place, other: Place, is_closed: bool) -> bool:
    """To the sky, or under an eave or a balcony."""
    if place.roof is None:
        return True
    if place.enclosed:
        return False
    is_outside = (is_closed and other.enclosed) or (other.within_hull and not place.within_hull)
    return (is_outside and not (place.floor and place.within_hull)) or bool(other.floor and not place.floor)


def open_columns(graph: Graph, surroundings: Surroundings) -> dict[ColumnNode, bool]:
    """Those that the wind may reach, and whether the rain does too, as they have no walls round them."""
    found = {}
    for column in graph.columns:
        segment, middle = column.segments[0], column.x1 / 2
        x, z = middle + EXPOSURE_PROBE, segment.half + EXPOSURE_PROBE
        around = (middle, 0.0), (middle - x, 0.0), (middle + x, 0.0), (middle, -z), (middle, z)
        level = (column.bottom + column.top) / 2
        centre, *beside = surroundings.places(column, [segment.point(*point) for point in around], level)
        is_sheltered = all(place.roof for place in beside)
        if column.member.external or not is_sheltered:
            found[column] = not centre.enclosed and not _is_said_indoors(column, centre, surroundings)
        elif not centre.enclosed and _is_under_a_canopy(column, centre, surroundings):
            found[column] = not _is_said_indoors(column, centre, surroundings)
    return found


def _is_under_a_canopy(column: ColumnNode, centre: Place, surroundings: Surroundings) -> bool:
    """Under a balcony, or a lone roof with no floor under it. Under other floors a façade may be missing."""
    roof = centre.roof
    if roof is None or roof.member.use == "balcony":
        return True
    return not (centre.floor or column.above or surroundings.is_upstairs(roof))


def _is_said_indoors(column: ColumnNode, centre: Place, surroundings: Surroundings) -> bool:
    """Exporters flag every column so by default, and it is believed only where a façade may be missing."""
    is_closed = surroundings.around(column, (column.bottom + column.top) / 2).is_closed
    return (
        column.member.external is False
        and not is_closed
        and not _is_under_a_canopy(column, centre, surroundings)
    )


def is_out_of_doors(wall: WallNode, faces: Exposure, ground: float, graph: Graph) -> bool:
    """Whether the weather reaches its concrete. In a model with no floors that cannot be told."""
    if wall.top <= ground + SHELTERED_HEIGHT or not any(faces.open_sides):
        return False
    if all(faces.open_sides) and not wall.held and (graph.slabs or not wall.corners):
        return True
    is_bare = wall.member.overall_thickness <= wall.member.thickness + wall.tolerance / 2
    return wall.member.external is not False and is_bare and bool(graph.slabs)


def load_walls(
    exposure: Mapping[WallNode, Exposure], buildings: dict[str, BuildingExtent], schedule: Schedule
) -> dict[WallNode, Exposure]:
    """The same with the local wind."""
    loaded = dict(exposure)
    for wall, faces in exposure.items():
        building = buildings[wall.member.key]
        is_exposed = wall.member.external or any(faces.open_sides)
        if stated := _stated_pressure(wall, schedule):
            loaded[wall] = replace(faces, wind=((wall.x0, wall.x1, stated),))
        elif is_exposed and (pressure := peak_pressure(wall, building, schedule)):
            zones = _zones(wall, faces, building, schedule)
            wind = tuple((x0, x1, pressure * coefficient) for x0, x1, coefficient in zones)
            loaded[wall] = replace(faces, wind=wind)
            _note(wall, pressure, schedule)
            if wall.is_designed:
                net = round(1000 * max(zone[2] for zone in wind), 3)
                noted = Input(say("Net wind pressure"), net, "kPa", wind_source(wall), lateral=True)
                schedule.own_inputs[wall].append(noted)
    return loaded


def load_columns(
    columns: Sequence[ColumnNode],
    clad: Mapping[ColumnNode, Point2],
    buildings: dict[str, BuildingExtent],
    schedule: Schedule,
) -> dict[ColumnNode, Point2]:
    """The local wind on each, per height, along its x and its z: its own, or that of the cladding on it."""
    winds = {}
    for node in dict.fromkeys((*columns, *clad)):
        if stated := _stated_pressure(node, schedule):
            winds[node] = stated * node.member.depth, stated * node.member.width
            continue
        column, pressure = node.member, peak_pressure(node, buildings[node.member.key], schedule)
        drag, (x, z) = pressure * _DRAG[column.round], clad.get(node, (0.0, 0.0))
        winds[node] = max(drag * column.depth, x), max(drag * column.width, z)
        _note(node, pressure, schedule)
        if node in clad:
            noted = Input(say("Wind from the cladding"), round(max(x, z), 2), "kN/m", wind_source(node))
            schedule.own_inputs[node].append(noted)
    return winds


def _stated_pressure(node: WallNode | ColumnNode, schedule: Schedule) -> float:
    stated = node.settings.wind.net_pressure_kPa
    if stated:
        schedule.own_inputs[node].append(
            Input(say("Net wind pressure"), stated, "kPa", "settings", lateral=True)
        )
    return (stated or 0.0) / 1000


def peak_pressure(node: Node, building: BuildingExtent, schedule: Schedule) -> float:
    """At the top of its building, or zero for what does not rise out of the ground."""
    ground = building.ground_level(node.settings)
    if node.top <= ground + SHELTERED_HEIGHT:
        return 0.0
    height = min(max(building.top - ground, 1000.0), 200_000.0)
    return schedule.code.actions.peak_pressure(node.settings.wind, height, schedule.work)


def wind_source(node: Node) -> Source:
    keys = "wind.speed_m_s", "wind.terrain", "wind.orography_factor"
    return "settings" if any(node.settings.source(key) == "settings" for key in keys) else "default"


def _note(node: WallNode | ColumnNode, pressure: float, schedule: Schedule) -> None:
    if pressure and node.is_designed:
        noted = Input(say("Peak wind pressure"), round(pressure * 1000, 3), "kPa", wind_source(node))
        schedule.own_inputs[node].append(noted)


def is_free_standing(wall: WallNode, faces: Exposure) -> bool:
    """Whether it encloses nothing, so that the wind reaches both its faces."""
    return all(faces.open_sides) and not (wall.held and wall.member.external)


def _zones(node: WallNode, faces: Exposure, building: BuildingExtent, schedule: Schedule) -> list[WindZone]:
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
