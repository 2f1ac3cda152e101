"""The columns and walls that hold cladding against the wind."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.contacts import AxisSegment, ColumnNode, Graph, UprightNode, WallNode
from pieli.checks.idealisation.contacts.plan import meeting, near_pairs
from pieli.model.geometry import Point2

WindZone = tuple[float, float, float]
"""A range of a wall's x, and the net local pressure on it."""
_LEVELS = 8


class Cladding:
    """Walls that carry nothing. They lie against a wall, or span between columns, or else between floors."""

    def __init__(self, graph: Graph, walls: Sequence[WallNode]) -> None:
        panels = [(wall, part) for wall in walls if not wall.member.carries for part in wall.segments]
        uprights: list[UprightNode] = [*graph.walls, *graph.columns] if panels else []
        frame = [node for node in uprights if node.member.carries and node.standing]
        # A panel may be narrower than a bay, so a column is looked for beyond its ends too.
        reach = tolerances.LONGEST_CLADDING_SPAN / 2
        boxes = [segment.bounds(wall.bottom + 1, wall.top - 1, reach) for wall, segment in panels]
        self._columns: dict[AxisSegment, list[ColumnNode]] = defaultdict(list)
        self._backings: dict[AxisSegment, list[tuple[WallNode, float, float]]] = defaultdict(list)
        for i, j in near_pairs(boxes, [node.bounds for node in frame]):
            self._add(panels[i][1], frame[j])

    def _add(self, segment: AxisSegment, node: UprightNode) -> None:
        if isinstance(node, ColumnNode):
            own = node.segments[0]
            depth = segment.extent(own.direction, (own.x1 - own.x0, 2 * own.half))[1]
            if abs(segment.local(node.centre())[1]) - segment.half - depth / 2 <= tolerances.CLADDING_REACH:
                self._columns[segment].append(node)
        elif isinstance(node, WallNode):
            for met in (meeting(segment, other, tolerances.CLADDING_REACH) for other in node.segments):
                if met and met.parallel:
                    self._backings[segment].append((node, met.x0, met.x1))

    def holder(self, segment: AxisSegment, x: float, level: float) -> UprightNode | None:
        """What takes the wind at this place on a stretch of cladding, unless the floors do."""
        for wall, x0, x1 in self._backings.get(segment, ()):
            if x0 <= x <= x1 and wall.bottom <= level <= wall.top:
                return wall
        ranked = [
            (round(_off(column, level)), round(abs(segment.local(column.centre())[0] - x)), index)
            for index, column in enumerate(self._columns.get(segment, ()))
        ]
        near = [rank for rank in ranked if rank[1] <= tolerances.LONGEST_CLADDING_SPAN / 2]
        # Cladding may run past the ends of its columns, as it does past a roof beam.
        rank = min(near, key=lambda rank: (rank[0] > tolerances.FACADE_DEPTH, rank[1], rank[0]), default=None)
        return self._columns[segment][rank[2]] if rank else None

    def on_columns(self, winds: Mapping[WallNode, Sequence[WindZone]]) -> dict[ColumnNode, Point2]:
        """The local wind that each column takes, per height, along its x and its z."""
        cells: dict[ColumnNode, dict[tuple[int, ...], float]] = defaultdict(dict)
        for wall, zones in winds.items():
            for segment in wall.segments if zones else ():
                for column in self._columns.get(segment, ()):
                    for key, load in self._cells(wall, segment, zones, column):
                        # The leaves of one façade have the same cells, and the wind acts on it once.
                        cells[column][key] = max(cells[column].get(key, 0.0), load)
        return {
            column: (_along(loads, 0), _along(loads, 1))
            for column, loads in cells.items()
            if any(loads.values())
        }

    def _cells(
        self, wall: WallNode, segment: AxisSegment, zones: Sequence[WindZone], column: ColumnNode
    ) -> Iterator[tuple[tuple[int, ...], float]]:
        """By the column's axis, and by their place beside it: the load that each adds per height."""
        size, centre = tolerances.LOAD_SPACING, segment.local(column.centre())[0]
        normal = column.segments[0].axes() @ segment.axes()[1]
        sense = 1 if normal[abs(normal).argmax()] > 0 else -1
        count = round(tolerances.LONGEST_CLADDING_SPAN / 2 / size)
        levels = column.bottom + (column.top - column.bottom) * (np.arange(_LEVELS) + 0.5) / _LEVELS
        rows = [(row, z) for row, z in enumerate(levels.tolist()) if wall.bottom <= z < wall.top]
        for place in range(-count, count):
            x = centre + sense * size * (place + 0.5)
            pressure = max((pressure for x0, x1, pressure in zones if x0 <= x <= x1), default=0.0)
            if pressure and rows and segment.x0 <= x <= segment.x1:
                for row in (row for row, level in rows if self.holder(segment, x, level) is column):
                    for axis in (0, 1):
                        yield (axis, place, row), pressure * size * abs(float(normal[axis])) / _LEVELS


def _off(column: ColumnNode, level: float) -> float:
    return max(column.bottom - level, level - column.top, 0.0)


def _along(cells: Mapping[tuple[int, ...], float], axis: int) -> float:
    return sum(load for key, load in cells.items() if key[0] == axis)
