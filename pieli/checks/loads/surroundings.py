"""What is beside a wall or column: a roof over it, a floor at its foot, and walls round it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.contacts import (
    AxisSegment,
    BaseNode,
    BuildingExtent,
    Graph,
    SlabNode,
    UprightNode,
    WallNode,
)
from pieli.checks.idealisation.contacts.plan import filled, grown
from pieli.model.geometry import Point2
from pieli.model.structure import Footing


class Enclosure(NamedTuple):
    """The walls and columns of a building, cut at one level."""

    rooms: BaseGeometry
    """What the walls close in, with the walls themselves."""
    hull: BaseGeometry

    @property
    def is_closed(self) -> bool:
        """Its outer walls are all there, so that what they do not close in is outside."""
        return bool(self.rooms.area > tolerances.CLOSED_SHARE * self.hull.area)


class Place(NamedTuple):
    """A point beside a member."""

    point: Point2
    roof: SlabNode | None
    """The lowest slab that spans over it."""
    floor: SlabNode | BaseNode | None
    """At the member's foot or lower."""
    lid: SlabNode | None
    """The lowest slab higher than that, whether it spans or lies on fill."""
    enclosed: bool
    within_hull: bool


class Station(NamedTuple):
    """A stretch of wall, and what is by its -z and its +z face."""

    segment: AxisSegment
    x0: float
    x1: float
    sides: tuple[Place, Place]


class Surroundings:
    def __init__(self, graph: Graph, walls: Sequence[WallNode]) -> None:
        """`walls` are those of the graph, and its curtain walls."""
        self._buildings = graph.buildings
        self._uprights: dict[BuildingExtent, list[UprightNode]] = defaultdict(list)
        for node in (*walls, *graph.columns):
            self._uprights[graph.buildings[node.member.key]].append(node)
        self._levels = {
            building: np.array([(node.bottom, node.top) for node in nodes]).T
            for building, nodes in self._uprights.items()
        }
        rafts = list(_rafts(graph))
        self._plates: list[SlabNode | BaseNode] = [*graph.slabs, *rafts]
        self._tree = shapely.STRtree(
            [*(slab.outline for slab in graph.slabs), *(raft.shape for raft in rafts)]
        )
        self._enclosures: dict[tuple[BuildingExtent, bytes], Enclosure] = {}

    def enclosure(self, building: BuildingExtent, level: float) -> Enclosure:
        bottoms, tops = self._levels.get(building, np.zeros((2, 0)))
        cut = (bottoms <= level) & (level < tops)
        key = building, cut.tobytes()
        if key not in self._enclosures:
            self._enclosures[key] = _enclosure([self._uprights[building][i] for i in np.flatnonzero(cut)])
        return self._enclosures[key]

    def around(self, node: UprightNode, level: float) -> Enclosure:
        return self.enclosure(self._buildings[node.member.key], level)

    def is_upstairs(self, slab: SlabNode) -> bool:
        """Whether a floor spans under it."""
        plates = (self._plates[index] for index in self._tree.query(slab.shape, predicate="intersects"))
        floors = (plate for plate in plates if isinstance(plate, SlabNode) and not plate.grounded)
        return any(floor.top < slab.bottom - tolerances.BASEMENT_HEADROOM for floor in floors)

    def places(self, node: UprightNode, points: Sequence[Point2], level: float) -> list[Place]:
        """`level` is where the walls round them are looked for."""
        enclosure, (x, y) = self.around(node, level), np.array(points).T
        plates: dict[int, list[SlabNode | BaseNode]] = defaultdict(list)
        for i, j in self._tree.query(shapely.points(x, y), predicate="intersects").T.tolist():
            plates[i].append(self._plates[j])
        enclosed, within = (np.asarray(shapely.intersects_xy(shape, x, y)).tolist() for shape in enclosure)
        return [
            Place(point, *_over_and_under(node, plates[i]), enclosed[i], within[i])
            for i, point in enumerate(points)
        ]

    def stations(
        self, wall: WallNode, level: float, reach: float = tolerances.EXPOSURE_PROBE
    ) -> list[Station]:
        """All along it, `reach` off its faces."""
        stretches = []
        for segment in wall.segments:
            count = max(round((segment.x1 - segment.x0) / tolerances.PROBE_SPACING), 1)
            xs = np.linspace(segment.x0, segment.x1, count + 1).tolist()
            stretches += [(segment, xs[i], xs[i + 1]) for i in range(count)]
        points = [
            segment.point((x0 + x1) / 2, side * (segment.half + reach))
            for segment, x0, x1 in stretches
            for side in (-1, 1)
        ]
        places = self.places(wall, points, level)
        return [Station(*stretch, (places[2 * i], places[2 * i + 1])) for i, stretch in enumerate(stretches)]


def _enclosure(nodes: Sequence[UprightNode]) -> Enclosure:
    """Gaps that a door could fill are closed."""
    reach = tolerances.ENCLOSURE_GAP / 2
    plans = np.array([segment.polygon() for node in nodes for segment in node.segments], dtype=object)
    walls = shapely.union_all(shapely.buffer(plans, reach, join_style="mitre"))
    rings = [filled(part, np.inf) for part in shapely.get_parts(walls) if part.interiors]
    rooms = grown(shapely.union_all(rings) or shapely.Polygon(), -reach)
    enclosure = Enclosure(rooms, shapely.GeometryCollection(list(plans)).convex_hull)
    shapely.prepare(np.array(enclosure, dtype=object))
    return enclosure


def _over_and_under(
    node: UprightNode, plates: Sequence[SlabNode | BaseNode]
) -> tuple[SlabNode | None, SlabNode | BaseNode | None, SlabNode | None]:
    """The roof, floor and lid among the slabs and footings at one point in plan."""
    roof = floor = lid = None
    middle = (node.bottom + node.top) / 2
    foot = min(node.bottom + tolerances.FLOOR_AT_FOOT, middle)
    for plate in sorted(plates, key=lambda plate: -plate.bottom):
        if isinstance(plate, SlabNode) and plate.top > middle and not plate.suspended.is_empty:
            roof = plate
        if plate.bottom < foot:
            floor = floor or plate
        elif isinstance(plate, SlabNode) and plate.member.use not in ("stair", "balcony"):
            lid = plate
    return roof, floor, lid


def _rafts(graph: Graph) -> Iterator[BaseNode]:
    """Footings that are floors too: under three walls or more, and wide or whole rather than strips."""
    walls = Counter(bearer for wall in graph.walls for bearer in set(wall.bearers()))
    for base in graph.bases:
        if walls[base] >= 3 and not (
            isinstance(base.member, Footing) and base.member.form in ("strip", "ground_beam")
        ):
            is_whole = base.shape.area > 0.9 * base.shape.convex_hull.area
            if is_whole or not grown(base.shape, -tolerances.WIDEST_HEEL / 2).is_empty:
                yield base
