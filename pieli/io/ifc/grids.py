"""The model's grid lines."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import Any

import shapely

from pieli.io.ifc.curves import path_of
from pieli.io.ifc.frames import NOT_PLANE, Entity
from pieli.io.ifc.materials import text
from pieli.io.ifc.placements import Placements
from pieli.io.ifc.relations import attribute
from pieli.model.structure import Grid, GridLine

_ARC_STEP = math.tau / 360
_SAME_LINE = 10.0
"""mm. A line that is this near to a longer one with its tag is a repeat of that."""


def grids_of(model: Any, placements: Placements, radians: float) -> list[Grid]:
    """An axis that cannot be read is left out: no load or verdict depends on a line of the drawings."""
    return [
        Grid(text(attribute(grid, 2)), tuple(_lines(grid, placements, radians)))
        for grid in model.by_type("IfcGrid")
    ]


def without_repeats(grids: Sequence[Grid]) -> tuple[Grid, ...]:
    """Each line once, at its longest. Exporters repeat a grid on every storey and in every file."""
    ordered = sorted(grids, key=lambda grid: (-len(grid.lines), grid.name, [n.points_mm for n in grid.lines]))
    drawn = {line: shapely.LineString(line.points_mm) for grid in ordered for line in grid.lines}
    longest: dict[str, list[shapely.LineString]] = {}
    left = set()
    for line, path in sorted(drawn.items(), key=lambda item: -item[1].length):
        others = longest.setdefault(line.tag, [])
        if not any(path.intersection(other.buffer(_SAME_LINE)).length > path.length / 2 for other in others):
            others.append(path)
            left.add(line)
    kept = []
    for grid in ordered:
        if lines := tuple(line for line in dict.fromkeys(grid.lines) if line in left):
            kept.append(Grid(grid.name, lines))
            left.difference_update(lines)
    return tuple(kept)


def _lines(grid: Entity, placements: Placements, radians: float) -> Iterator[GridLine]:
    for axis in (axis for index in (7, 8, 9) for axis in attribute(grid, index) or ()):
        with contextlib.suppress(*NOT_PLANE):
            if axis.AxisCurve.is_a() == "IfcLine":  # It has no ends to draw.
                continue
            path = placements.frame(grid[5]).flat_points(path_of(axis.AxisCurve, radians, _ARC_STEP))
            points = tuple((round(x, 1) + 0.0, round(y, 1) + 0.0) for x, y in path)
            if 0 < shapely.LineString(points).length < math.inf:
                yield GridLine(text(axis.AxisTag), points[:: -1 if axis.SameSense is False else 1])
