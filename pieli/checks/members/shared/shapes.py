"""Bar shapes. Every size is on the bar's centre line, with sharp corners."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.members.shared.notation import round_up, spaces_in
from pieli.geometry.sections import angles_of
from pieli.model.bars import BarRole, BarSet, Shape
from pieli.model.geometry import Point2, Point3, Ring

Plane = Literal["xy", "xz", "yz"]

ALONE: Point3 = (0.0, 0.0, 0.0)
CRANK = 10
"""A bar steps aside by one diameter over this many, to pass the bar that it laps."""
_HALF_ROOT = math.sqrt(0.5)
_TAN_135 = math.tan(math.radians(135 / 2))


class Bender(Struct, frozen=True):
    """Makes the bars of one part. Each method gives one bar: `in_row` repeats it."""

    grade: str
    mandrel: Callable[[float], float]
    """The inner diameter of a bend, by bar diameter."""
    hook_tail: Callable[[float], float]
    """The straight end of a link's 135° hook, by bar diameter."""
    part: str = ""

    def radius(self, diameter: float) -> float:
        """The radius of a bend, on the centre line."""
        return (self.mandrel(diameter) + diameter) / 2

    def shortest_leg(self, diameter: float) -> float:
        """The last leg of a right-angle bend: the bend and five diameters beyond it."""
        return self.radius(diameter) + 5 * diameter

    def narrowest_link(self, diameter: float) -> float:
        """The least side of a closed link that has room for its bends and hooks."""
        radius = self.radius(diameter)
        return max(2 * radius, radius + (radius + self.hook_tail(diameter)) * _HALF_ROOT)

    def straight(self, role: BarRole, diameter: float, start: Point3, end: Point3) -> BarSet:
        return BarSet(role, self.part, diameter, self.grade, "A", (start, end), 1)

    def bent(self, role: BarRole, diameter: float, points: Sequence[Point3]) -> BarSet:
        """A bar through points in one plane: straight, an L, an open U or any other shape."""
        if len(points) == 2:
            return self.straight(role, diameter, *points)
        return self._bar(role, diameter, shape_of(points), points)

    def link(self, diameter: float, plane: Plane, at: float, low: Point2, high: Point2) -> BarSet:
        """A closed link from corner to corner of a rectangle, with two 135° hooks at the `high` corner.

        The corners are in the order of the plane's name; `at` is on the remaining axis.
        """
        (u0, v0), (u1, v1), radius = low, high, self.radius(diameter)
        past = radius * (_TAN_135 - 1)
        back = (radius * _TAN_135 + self.hook_tail(diameter)) * _HALF_ROOT
        outline = [
            (u1 + past - back, v1 - back),
            (u1 + past, v1),
            (u0, v1),
            (u0, v0),
            (u1, v0),
            (u1, v1 + past),
            (u1 - back, v1 + past - back),
        ]
        return self._bar("link", diameter, "U", [in_plane(plane, at, u, v) for u, v in outline])

    def polygonal_link(self, diameter: float, plane: Plane, at: float, corners: Ring) -> BarSet:
        """A closed link round a convex, anticlockwise outline, with two 135° hooks at its squarest corner."""
        angles, radius = angles_of(corners).tolist(), self.radius(diameter)
        first = min(range(len(corners)), key=lambda i: round(abs(angles[i] - math.pi / 2), 3))
        corner, *others = (complex(*point) for point in (*corners[first:], *corners[:first]))
        past = radius * (_TAN_135 - 1 / math.tan(angles[first] / 2))
        tail = radius * _TAN_135 + self.hook_tail(diameter)

        def hook(start: complex, sense: int) -> list[complex]:
            way = (corner - start) / abs(corner - start)
            return [corner + past * way, corner + past * way + tail * way * complex(-1, sense) * _HALF_ROOT]

        path = [*reversed(hook(others[0], -1)), *others, *hook(others[-1], 1)]
        return self._bar("link", diameter, "X", [in_plane(plane, at, p.real, p.imag) for p in path])

    def ring(self, diameter: float, y: float, radius: float, lap: float) -> BarSet:
        """A round link about the y axis, whose ends overlap by `lap`."""
        sweep = 2 * math.pi + lap / radius
        pieces = math.ceil(sweep / math.radians(15))
        angles = (sweep * i / pieces for i in range(pieces + 1))
        points = tuple((radius * math.cos(angle), y, radius * math.sin(angle)) for angle in angles)
        return BarSet("link", self.part, diameter, self.grade, "O", points, 1, ALONE, 2 * radius - diameter)

    def cross_tie(
        self, diameter: float, plane: Plane, at: float, start: Point2, end: Point2, role: BarRole = "tie"
    ) -> BarSet:
        """A single leg with a 135° hook at each end. The hooks turn to the left of its direction.

        `start` and `end` are as far as the centre line of its bends reaches, as a link's corners are.
        """
        length, radius = math.dist(start, end), self.radius(diameter)
        du, dv = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        past = radius * (_TAN_135 - 1)
        back = (radius * _TAN_135 + self.hook_tail(diameter)) * _HALF_ROOT
        outline = [(back - past, back), (-past, 0.0), (length + past, 0.0), (length + past - back, back)]
        points = [
            in_plane(plane, at, start[0] + a * du - b * dv, start[1] + a * dv + b * du) for a, b in outline
        ]
        return self._bar(role, diameter, "X", points)

    def tie_reach(self, diameter: float) -> float:
        """How far the hooks of a cross tie stand to its side."""
        return (self.radius(diameter) * _TAN_135 + self.hook_tail(diameter)) * _HALF_ROOT

    def shortest_tie(self, diameter: float) -> float:
        """The least length of a cross tie whose two hooks do not meet."""
        return 2 * (self.tie_reach(diameter) - self.radius(diameter) * (_TAN_135 - 1))

    def _bar(self, role: BarRole, diameter: float, shape: Shape, points: Sequence[Point3]) -> BarSet:
        return BarSet(
            role, self.part, diameter, self.grade, shape, tuple(points), 1, ALONE, self.mandrel(diameter)
        )


def in_plane(plane: Plane, at: float, u: float, v: float) -> Point3:
    return (u, v, at) if plane == "xy" else (u, at, v) if plane == "xz" else (at, u, v)


def in_row(bar: BarSet, count: int, step: Point3) -> BarSet:
    return replace(bar, count=count, step_mm=step if count > 1 else ALONE)


def spread(first: float, last: float, spacing: float) -> tuple[float, int, float]:
    """Start, count and step of a row from `first` to `last`, in equal steps of at most `spacing`."""
    spaces = spaces_in(last - first, spacing)
    return (first, spaces + 1, (last - first) / spaces) if spaces else ((first + last) / 2, 1, 0.0)


def centred(first: float, last: float, spacing: float) -> tuple[float, int]:
    """Start and count of the longest row at exactly `spacing` that fits, centred between two limits."""
    spaces = max(math.floor((last - first) / spacing + 1e-6), 0)
    return (first + last - spaces * spacing) / 2, spaces + 1


def lapped(bar: BarSet, stock: float, lap: float) -> list[BarSet]:
    """The bar itself or, where it is longer than stock, pieces that overlap by `lap` along its longest leg.

    The pieces share the bar's centre line: on site they are tied side by side.
    """
    points = bar.points_mm
    legs = [math.dist(*leg) for leg in pairwise(points)]
    if sum(legs) <= stock or bar.shape in "UO":
        return [bar]
    i = legs.index(max(legs))
    before, total, lap = sum(legs[:i]), sum(legs), min(lap, stock / 2)
    count = math.ceil((total - lap) / (stock - lap))
    piece = min(round_up((total + (count - 1) * lap) / count, 50), stock)
    pitch = (total - piece) / (count - 1)

    def on_leg(distance: float) -> Point3:
        share = min(max((distance - before) / legs[i], 0.0), 1.0)
        (x0, y0, z0), (x1, y1, z1) = points[i : i + 2]
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0), z0 + share * (z1 - z0)

    paths = [
        (
            *(points[: i + 1] if k == 0 else [on_leg(k * pitch)]),
            *(points[i + 1 :] if k == count - 1 else [on_leg(k * pitch + piece)]),
        )
        for k in range(count)
    ]
    return [
        replace(
            bar, points_mm=path, shape=shape_of(path), mandrel_mm=bar.mandrel_mm if len(path) > 2 else 0.0
        )
        for path in paths
    ]


def shape_of(points: Sequence[Point3], tolerance: float = 1e-6) -> Shape:
    legs = [(b[0] - a[0], b[1] - a[1], b[2] - a[2]) for a, b in pairwise(points)]
    square = all(abs(_cosine(a, b)) < tolerance for a, b in pairwise(legs))
    if len(legs) < 3:
        return "A" if len(legs) == 1 else "B" if square else "C"
    return "D" if len(legs) == 3 and square and _cosine(legs[0], legs[2]) < -0.999 else "X"


def _cosine(a: Point3, b: Point3) -> float:
    return (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) / (math.hypot(*a) * math.hypot(*b))
