"""A view being drawn: its shapes, and the room that they leave for labels."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Self

from pieli.drawings.paper.font import LARGE, NORMAL, text_width
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Circle, Dimension, Line, Shading, Shape, Text
from pieli.drawings.paper.space import Space
from pieli.model.geometry import Point2

SCALES = (5, 10, 20, 25, 50, 100, 200, 500, 1000, 2000, 5000, 10_000)


def scale_for(width: float, height: float, room: Point2, largest: int) -> int:
    """The largest standard scale at which a size in the model fits the room on paper."""
    needed = max(width / room[0], height / room[1], largest)
    return next((scale for scale in SCALES if scale >= needed), SCALES[-1])


class Block:
    """Shapes that are laid out together, such as a table."""

    scale: int | None = None

    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self._extremes: list[Point2] = []

    @property
    def box(self) -> Box:
        box = Box.around(self._extremes)
        self._extremes = [(box.left, box.bottom), (box.right, box.top)]
        return box

    def include(self, box: Box) -> None:
        self._extremes += (box.left, box.bottom), (box.right, box.top)

    def add(self, shape: Shape) -> None:
        self.shapes.append(shape)
        self._register(shape)

    def headed(self, heading: str) -> Self:
        """With a line above it that says what it belongs to."""
        self.add(Text(Layer.TEXT, heading, self.box.left, self.box.top + 2, LARGE, bold=True))
        return self

    def finished(self) -> "Block":
        """Its shapes alone, without what placing more labels would need."""
        block = Block()
        block.shapes, block.scale = self.shapes, self.scale
        block.include(self.box)
        return block

    def _register(self, shape: Shape) -> None:
        if isinstance(shape, Line):
            self._extremes += shape.points
        elif isinstance(shape, Text):
            self.include(shape.box)
        elif isinstance(shape, Circle):
            self.include(Box(*shape.centre, *shape.centre).grown(shape.radius))
        elif isinstance(shape, Dimension):
            self._register(shape.line)
            self._register(shape.label)


class View(Block):
    """A block that shows the model to a scale. Labels keep off its `ink`, and leaders off its `lettering`."""

    scale: int

    def __init__(self, scale: int, origin: Point2 = (0.0, 0.0)) -> None:
        super().__init__()
        self.scale, self.origin = scale, origin
        self.ink, self.lettering, self.leaders = Space(), Space(), Space()
        self._untitled = 0

    def at(self, x: float, y: float) -> Point2:
        """Where a point of the model is on paper."""
        return (x - self.origin[0]) / self.scale, (y - self.origin[1]) / self.scale

    def on_paper(self, points: Iterable[Point2]) -> list[Point2]:
        return [self.at(x, y) for x, y in points]

    def draw(self, layer: Layer, points: Iterable[Point2], closed: bool = False) -> None:
        """A line through points of the model."""
        self.add(Line(layer, self.on_paper(points), closed))

    def shade(self, layer: Layer, rings: Iterable[Sequence[Point2]]) -> None:
        if outlines := [self.on_paper(ring) for ring in rings]:
            self.shapes.insert(0, Shading(layer, outlines))
            self._extremes += (point for outline in outlines for point in outline)

    def add_faint(self, line: Line) -> None:
        """A line that labels may cross."""
        self.shapes.append(line)
        self._extremes += line.points

    def reserve(self, box: Box) -> None:
        """Keep labels and leaders out of a box."""
        self.ink.take(box)
        self.lettering.take(box)

    def keep_off(self, rings: Iterable[Sequence[Point2]]) -> None:
        """Keep labels, but not their leaders, out of an area of the model."""
        edges = [pair for ring in rings for pair in pairwise(self.on_paper((*ring, ring[0])))]
        heights = [y for edge in edges for _, y in edge]
        for y in range(math.ceil(min(heights, default=1)), math.floor(max(heights, default=0)) + 1):
            xs = sorted(
                x0 + (x1 - x0) * (y - y0) / (y1 - y0)
                for (x0, y0), (x1, y1) in edges
                if (y0 <= y) != (y1 <= y)
            )
            for left, right in zip(xs[::2], xs[1::2], strict=True):
                self.ink.take(Box(left, y, right, y))

    def entitle(self, title: str, subtitle: str = "", warning: str = "") -> None:
        """Above everything that has been drawn: the title and scale, and any warning."""
        self._untitled = len(self.shapes)
        left, y = self.box.left, self.box.top + 3
        if warning:
            self.add(Text(Layer.NOT_FOR_CONSTRUCTION, warning, left, y, NORMAL, bold=True))
            y += 4
        if subtitle:
            self.add(Text(Layer.TEXT, subtitle, left, y, NORMAL))
            y += 4
        self.add(Text(Layer.TEXT, title, left, y, LARGE, bold=True))
        self.add(Text(Layer.TEXT, f"1:{self.scale}", left + text_width(title, LARGE, True) + 3, y, NORMAL))

    def reach_left(self, left: float) -> None:
        """Widen the view, and take its title along."""
        shift, title = left - self.box.left, self.shapes[self._untitled :]
        self.shapes[self._untitled :] = [
            shape._replace(x=shape.x + shift) for shape in title if isinstance(shape, Text)
        ]
        self.include(self.box._replace(left=left))

    def _register(self, shape: Shape) -> None:
        super()._register(shape)
        if isinstance(shape, Line):
            points = shape.points
            for start, end in pairwise((*points, points[0]) if shape.closed else points):
                self.ink.take_line(start, end)
        elif isinstance(shape, Text):
            self.reserve(shape.box)
        elif isinstance(shape, Circle):
            self.ink.take(Box(*shape.centre, *shape.centre).grown(shape.radius))
        elif isinstance(shape, Dimension):
            self.leaders.take(Box.around(shape.line.points))


def lined_up(views: Sequence[View]) -> Sequence[View]:
    """Views to be stacked: those to one scale then have their x in the same place."""
    left = min(view.box.left for view in views)
    for view in views:
        view.reach_left(left)
    return views
