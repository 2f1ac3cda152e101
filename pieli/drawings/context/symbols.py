"""The symbols for grid lines, levels, soil and neighbours."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.drawings.paper.font import NORMAL, SMALL, shortened, text_width
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Circle, Line, Text
from pieli.drawings.paper.view import View
from pieli.model.geometry import Point2

_BUBBLE = 2.8
_LEVEL_MARK = 1.3
_SOIL_PITCH = 2.0
SOIL_WIDTH = 2.5


def grid_bubble(view: View, end: Point2, outward: Point2, tag: str) -> None:
    """Past the end of a grid line, or as much further out as keeps it off other lettering."""
    tag = shortened(tag, 14, NORMAL, True)
    radius = max(_BUBBLE, text_width(tag, NORMAL, True) / 2 + 0.8)
    reach = radius
    while True:
        x, y = end[0] + outward[0] * reach, end[1] + outward[1] * reach
        box = Box(x, y, x, y).grown(radius)
        if view.lettering.is_free(box):
            break
        reach += 1.0
    if reach > radius:
        view.add_faint(Line(Layer.GRID, [end, (x - outward[0] * radius, y - outward[1] * radius)]))
    view.add(Circle(Layer.GRID_TAGS, (x, y), radius))
    view.add(Text(Layer.GRID_TAGS, tag, x, y - NORMAL / 2, NORMAL, "centre", bold=True))
    view.reserve(box)


def grid_line(view: View, start: Point2, end: Point2, tag: str) -> None:
    """On paper, with its tag past `end`. It is broken where it would run through lettering."""
    length = math.dist(start, end)
    steps = max(int(length), 1)
    points = [
        (start[0] + (end[0] - start[0]) * i / steps, start[1] + (end[1] - start[1]) * i / steps)
        for i in range(steps + 1)
    ]
    for is_clear, run in groupby(
        points, lambda point: view.lettering.is_free(Box(*point, *point).grown(0.3))
    ):
        if is_clear and len(stretch := list(run)) > 1:
            view.add(Line(Layer.GRID, [stretch[0], stretch[-1]]))
    grid_bubble(view, end, ((end[0] - start[0]) / length, (end[1] - start[1]) / length), tag)


def level_marks(view: View, x: float, levels: Iterable[tuple[float, str]]) -> None:
    """From x on paper to the right: a triangle on each y of the model, and its figure."""
    for y, figure in levels:
        level = view.at(0, y)[1]
        width, left = text_width(figure, SMALL) + 2 * _LEVEL_MARK + 1.5, x
        while not view.ink.is_free(Box(left, level + 0.1, left + width, level + 3.2)):
            left += 1.0
        tip = left + _LEVEL_MARK
        view.add_faint(Line(Layer.LEVELS, [(left, level), (left + width, level)]))
        corners = [(tip, level), (left, level + 1.8), (tip + _LEVEL_MARK, level + 1.8)]
        view.add(Line(Layer.LEVELS, corners, closed=True))
        view.add(Text(Layer.LEVELS, figure, tip + _LEVEL_MARK + 0.8, level + 0.8, SMALL))


def soil_band(view: View, start: Point2, end: Point2, outward: Point2) -> None:
    """Short oblique strokes along a face between two points on paper."""
    length = math.dist(start, end)
    count = int(length / _SOIL_PITCH)
    for i in range(count):
        (x, y), (x1, y1) = (
            [a + (b - a) * step / count for a, b in zip(start, end, strict=True)] for step in (i, i + 1)
        )
        view.add(Line(Layer.SOIL, [(x, y), (x1 + outward[0] * SOIL_WIDTH, y1 + outward[1] * SOIL_WIDTH)]))


def draw_edges(
    view: View,
    area: BaseGeometry,
    window: Box,
    keep_off: BaseGeometry | None = None,
    layer: Layer = Layer.ADJOINING,
    faint: bool = True,
) -> None:
    """The outline of a neighbour, open where the window cuts it off."""
    outlines = shapely.MultiLineString([[*ring, ring[0]] for ring in rings_of(area)])
    edges = outlines.intersection(shapely.box(*window.grown(-0.5)))
    edges = edges if keep_off is None else edges.difference(keep_off)
    for edge in shapely.get_parts(shapely.line_merge(edges)):
        if edge.length > view.scale / 2:
            line = Line(layer, view.on_paper(shapely.get_coordinates(edge.simplify(0.5)).tolist()))
            (view.add_faint if faint else view.add)(line)


def draw_neighbour(view: View, area: BaseGeometry, window: Box, body: BaseGeometry) -> None:
    """Shaded, where the element's own body does not hide it."""
    view.shade(Layer.ADJOINING_FILL, rings_of(area.difference(body)))
    draw_edges(view, area, window, keep_off=body.buffer(-1, join_style="mitre"))


def rings_of(area: BaseGeometry) -> Sequence[Sequence[Point2]]:
    polygons = [part for part in shapely.get_parts(area) if part.area]
    return (
        [shapely.get_coordinates(ring).tolist()[:-1] for ring in shapely.get_rings(polygons)]
        if polygons
        else []
    )
