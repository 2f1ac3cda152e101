"""Labels that find their own place: the nearest spot that is clear of lines and of other labels."""

import math
from collections.abc import Callable, Iterator, Sequence

from pieli.drawings.paper.font import NORMAL, SMALL, text_width
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Align, Box, Circle, Line, Text
from pieli.drawings.paper.view import View
from pieli.model.geometry import Point2

BUBBLE = 2.0
_LEADING = 3.1
_CLEARANCE = 0.4
_STEP = 1.5
_NEAR, _FURTHEST = 16.0, 60.0
_USUAL, _ANY = (
    [(math.cos(math.radians(angle)), math.sin(math.radians(angle))) for angle in angles]
    for angles in ((60, 120, -60, -120, 25, 155, -25, -155), range(1, 360, 4))
)
"""The directions of a leader."""

Footprint = Callable[[float, float, float], Box]
"""The room that a label takes, given where its leader ends and whether that runs right (1) or left (-1)."""


def call_out(
    view: View, anchors: Sequence[Point2], mark: str, text: str = "", outside: Box | None = None
) -> None:
    """A bar mark in a bubble, with any text beside it and a leader to one of the anchors."""
    radius = bubble_radius(mark)
    reach = radius + (text_width(text, NORMAL) + 1 if text else 0)

    def footprint(x: float, y: float, side: float) -> Box:
        left, right = (x - radius, x + reach) if side > 0 else (x - reach, x + radius)
        return Box(left - _CLEARANCE, y - radius - _CLEARANCE, right + _CLEARANCE, y + radius + _CLEARANCE)

    anchor, (x, y), side = _find(view, anchors, footprint, radius + 2, outside)
    share = radius / math.dist(anchor, (x, y))
    _lead(view, Layer.CALLOUTS, [anchor, (x + (anchor[0] - x) * share, y + (anchor[1] - y) * share)])
    for shape in bubble((x, y), mark):
        view.add(shape)
    view.reserve(Box(x, y, x, y).grown(radius))
    if text:
        x, y = x + side * (radius + 1), y - NORMAL / 2
        view.add(Text(Layer.CALLOUTS, text, x, y, NORMAL, "left" if side > 0 else "right"))


def bubble_radius(mark: str) -> float:
    return max(BUBBLE, text_width(mark, SMALL) / 2 + 0.5)


def bubble(centre: Point2, mark: str) -> tuple[Circle, Text]:
    figure = Text(Layer.CALLOUTS, mark, centre[0], centre[1] - SMALL / 2, SMALL, "centre")
    return Circle(Layer.CALLOUTS, centre, bubble_radius(mark)), figure


def tag(
    view: View,
    anchors: Sequence[Point2],
    lines: Sequence[str],
    layer: Layer,
    within: Box | None = None,
    near: bool = False,
) -> None:
    """Lines of text, the first in bold: inside a box where they fit, and otherwise at the end of a leader.

    If `near`, a short leader that crosses another comes before a long one.
    """
    width = max(text_width(line, NORMAL if i == 0 else SMALL, i == 0) for i, line in enumerate(lines))
    height = _LEADING * len(lines)
    box = next((box for box in _inside(within, width, height) if view.ink.is_free(box)), None)
    align: Align
    if box is None:

        def footprint(x: float, y: float, side: float) -> Box:
            left = x if side > 0 else x - width - 2
            return Box(left, y + _LEADING / 2 - height, left + width + 2, y + _LEADING / 2).grown(_CLEARANCE)

        anchor, end, side = _find(view, anchors, footprint, 2.0, None, near)
        box = footprint(*end, side)
        _lead(view, Layer.CALLOUTS, [anchor, end, (end[0] + side * 0.6, end[1])])
        view.add(Circle(Layer.CALLOUTS, anchor, 0.3, filled=True))
        x, align = end[0] + side, "left" if side > 0 else "right"
    else:
        x, align = box.centre[0], "centre"
    for i, line in enumerate(lines):
        y = box.top - _CLEARANCE - _LEADING * (i + 0.8)
        view.add(Text(layer, line, x, y, SMALL if i else NORMAL, align, bold=i == 0))


def label_beside(view: View, start: Point2, end: Point2, half_width: float, text: str, layer: Layer) -> bool:
    """Along a member that runs across or up the paper, with no leader. False where there is no room."""
    upright = abs(end[1] - start[1]) > abs(end[0] - start[0])
    along, across = int(upright), int(not upright)
    length, width = abs(end[along] - start[along]), text_width(text, NORMAL, True)
    if abs(end[across] - start[across]) > 0.02 * length or length < width / 2:
        return False
    spare, middle = max(length - width, 0.0), (start[along] + end[along]) / 2
    for gap in (1.3, 3.3):
        for share in (0, -0.2, 0.2, -0.4, 0.4, -0.5, 0.5):
            for offset in (half_width + gap, -half_width - gap - NORMAL):
                position = middle + share * spare
                x, y = (start[0] - offset, position) if upright else (position, start[1] + offset)
                label = Text(layer, text, x, y, NORMAL, "centre", bold=True, upright=upright)
                way = (start[0], position) if upright else (position, start[1])
                if view.ink.is_free(label.box.grown(0.1)) and not view.lettering.is_crossed(way, (x, y)):
                    view.add(label)
                    return True
    return False


def _inside(box: Box | None, width: float, height: float) -> Iterator[Box]:
    if box is None or box.width < width + 1.5 or box.height < height + 1.2:
        return
    x, y = box.centre
    for up in (0, 0.25, -0.25, 0.45, -0.45):
        for right in (0, -0.25, 0.25, -0.45, 0.45):
            left = x + right * (box.width - width - 1.5) - width / 2
            bottom = y + up * (box.height - height - 1.2) - height / 2
            yield Box(left, bottom, left + width, bottom + height).grown(_CLEARANCE)


def _lead(view: View, layer: Layer, points: list[Point2]) -> None:
    view.add(Line(layer, points))
    view.leaders.take_line(points[0], points[1])


def _find(
    view: View,
    anchors: Sequence[Point2],
    footprint: Footprint,
    nearest: float,
    outside: Box | None,
    near: bool = False,
) -> tuple[Point2, Point2, float]:
    """Grow leaders from every anchor until one ends in a free spot.

    A leader may not cross a label or, at first, another leader. The last resort crosses both.
    """
    labels = (view.lettering,)
    tries = ((*labels, view.leaders), _USUAL), (labels, _USUAL), (labels, _ANY), ((), _USUAL)
    short = [(obstacles, directions, _NEAR) for obstacles, directions in tries[:3] if near]
    long = [(obstacles, directions, _FURTHEST) for obstacles, directions in tries]
    for obstacles, directions, furthest in [*short, *long]:
        rays = [
            (anchor, direction, _leaves(outside, anchor, direction))
            for direction in directions
            for anchor in (anchors[:1] if directions is _ANY else anchors)
        ]
        length = nearest
        while rays and (length <= furthest or not obstacles):
            for ray in tuple(rays):
                (x0, y0), (dx, dy), least = ray
                if length < least:
                    continue
                end, side = (x0 + dx * length, y0 + dy * length), 1.0 if dx > 0 else -1.0
                box = footprint(*end, side)
                if view.ink.is_free(box) and not (outside and box.meets(outside)):
                    if not any(space.is_crossed((x0 + dx, y0 + dy), end) for space in obstacles):
                        return (x0, y0), end, side
                    rays.remove(ray)
            length += max(_STEP, length / 8)
    raise AssertionError("The paper has no edge, so a leader that crosses everything finds room.")


def _leaves(box: Box | None, start: Point2, direction: Point2) -> float:
    """How long a ray is where it leaves a box."""
    if box is None or not box.holds(start):
        return 0.0
    return min((box[axis + 2 * (direction[axis] > 0)] - start[axis]) / direction[axis] for axis in (0, 1))
