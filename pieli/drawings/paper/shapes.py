"""What a sheet is made of, in mm on paper. The DXF and the PDF are both written from these."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from pieli.drawings.paper.font import ASCENT, DESCENT, text_width
from pieli.drawings.paper.layers import Layer
from pieli.model.geometry import Point2

Align = Literal["left", "centre", "right"]

TICK, OVERSHOOT, EXTENSION = 0.7, 1.0, 3.0
"""Of a dimension: half its tick along each axis, and its extension lines past and before the line."""


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Sequence[Point2]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point2:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> tuple[Point2, ...]:
        left, bottom, right, top = self
        return (left, bottom), (right, bottom), (right, top), (left, top)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def meets(self, other: "Box") -> bool:
        left, bottom, right, top = other
        return self.left <= right and left <= self.right and self.bottom <= top and bottom <= self.top

    def holds(self, point: Point2) -> bool:
        return self.left <= point[0] <= self.right and self.bottom <= point[1] <= self.top


class Line(NamedTuple):
    layer: Layer
    points: Sequence[Point2]
    closed: bool = False
    radius: float = 0.0
    """Of the arcs that round the corners of an open line."""
    width: float = 0.0
    """Where it is drawn to its true width rather than with the layer's weight."""

    def vertices(self) -> Iterator[tuple[float, float, float]]:
        """Each point, and the angle through which the arc from it to the next one turns left."""
        points = self.points
        if not self.radius:
            yield from ((x, y, 0.0) for x, y in points)
            return
        yield *points[0], 0.0
        for (x0, y0), (x, y), (x1, y1) in zip(points, points[1:], points[2:], strict=False):
            into, out = math.atan2(y - y0, x - x0), math.atan2(y1 - y, x1 - x)
            turn = math.remainder(out - into, math.tau)
            cut = self.radius * math.tan(abs(turn) / 2)
            cut = min(cut, math.hypot(x - x0, y - y0), math.hypot(x1 - x, y1 - y))
            yield x - cut * math.cos(into), y - cut * math.sin(into), turn
            yield x + cut * math.cos(out), y + cut * math.sin(out), 0.0
        yield *points[-1], 0.0


class Circle(NamedTuple):
    layer: Layer
    centre: Point2
    radius: float
    filled: bool = False


class Shading(NamedTuple):
    layer: Layer
    rings: Sequence[Sequence[Point2]]
    """Outlines and holes."""


class Text(NamedTuple):
    layer: Layer
    text: str
    x: float
    y: float
    """The point of the baseline that `align` names."""
    height: float
    align: Align = "left"
    bold: bool = False
    upright: bool = False
    """Turned to read from the right-hand side of the sheet."""

    @property
    def width(self) -> float:
        return text_width(self.text, self.height, self.bold)

    @property
    def start(self) -> Point2:
        back = 0.0 if self.align == "left" else self.width / (2 if self.align == "centre" else 1)
        return (self.x, self.y - back) if self.upright else (self.x - back, self.y)

    @property
    def box(self) -> Box:
        (x, y), below, above = self.start, DESCENT * self.height, ASCENT * self.height
        if self.upright:
            return Box(x - above, y, x + below, y + self.width)
        return Box(x, y - below, x + self.width, y + above)


class Dimension(NamedTuple):
    start: Point2
    end: Point2
    """The points that are measured."""
    level: float
    """The y of the dimension line, or its x where the text is upright."""
    label: Text

    @property
    def line(self) -> Line:
        """The dimension line with an extension line and a tick at each end, in one stroke."""
        order = -1 if self.label.upright else 1
        (start, foot), (end, _) = self.start[::order], self.end[::order]
        level, away = self.level, math.copysign(1, self.level - foot)
        near, far = level - away * min(EXTENSION, abs(level - foot)), level + away * OVERSHOOT

        def terminator(at: float) -> list[Point2]:
            tick = [(at - TICK, level - TICK), (at + TICK, level + TICK)]
            return [(at, level), *tick, (at, level), (at, far), (at, near)]

        points = [*reversed(terminator(start)), *terminator(end)]
        return Line(Layer.DIMENSIONS, [(x, y) for y, x in points] if self.label.upright else points)


Shape = Line | Circle | Shading | Text | Dimension


def moved(shape: Shape, dx: float, dy: float) -> Shape:
    def shifted(*points: Point2) -> list[Point2]:
        return [(x + dx, y + dy) for x, y in points]

    match shape:
        case Line():
            return shape._replace(points=shifted(*shape.points))
        case Circle():
            return shape._replace(centre=shifted(shape.centre)[0])
        case Shading():
            return shape._replace(rings=[shifted(*ring) for ring in shape.rings])
        case Text():
            return shape._replace(x=shape.x + dx, y=shape.y + dy)
    start, end, level, label = shape
    figure = label._replace(x=label.x + dx, y=label.y + dy)
    start, end = shifted(start, end)
    return Dimension(start, end, level + (dx if label.upright else dy), figure)


class Viewport(NamedTuple):
    """A view in its place on the sheet."""

    shapes: Sequence[Shape]
    box: Box
    """Round the shapes, in their own coordinates."""
    shift: Point2
    """From those coordinates to the sheet's."""
    scale: int


class Sheet(NamedTuple):
    title: str
    paper: str
    size: Point2
    viewports: Sequence[Viewport]
    """The main view first."""
    frame: Sequence[Shape]
    """What is on the paper itself: the border, the title block and any stamp."""
    datum: Point2
    """Where the main view's own (0, 0) goes in model space."""
