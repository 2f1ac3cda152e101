"""The ways that a bar may be moved to clear another, without changing what it was verified for."""

from functools import lru_cache
from itertools import pairwise, product

import numpy as np

from pieli.checks.idealisation.tolerances import FIXING_MOVE, SEATING_MOVE
from pieli.geometry.vectors import cross, minus, unit
from pieli.model.actions import Array
from pieli.model.bars import BarSet
from pieli.model.geometry import Point3
from pieli.model.structure import Kind

YIELDING = (
    *("floor_tie", "starter", "corner", "diagonal", "trimming", "edge", "tie", "link"),
    *("horizontal", "vertical", "top", "bottom", "main"),
)
"""Of two bars that clash, the one whose role comes first gives way."""
_UNCOUNTED_DEPTH = ("diagonal", "trimming", "edge", "floor_tie")
"""No check of a wall counts on how deep these lie."""
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def moves_of(kind: Kind, row: BarSet) -> Array:
    """In the element's axes, from the smallest up. None is along a straight bar."""
    legs = [minus(b, a) for a, b in pairwise(row.points_mm)]
    along = unit(max(legs, key=lambda leg: round(sum(part * part for part in leg))))
    normal = unit(cross(legs[0], legs[1])) if legs[1:] and any(cross(legs[0], legs[1])) else None
    deep, sinks = SEATING_MOVE, False
    if row.role in ("link", "tie") and normal:
        free, seated = normal, [axis for axis in (_X, _Y, _Z) if abs(np.dot(axis, normal)) < 0.5]
    elif row.role in ("starter", "floor_tie"):
        free = _X if kind == "wall" or not normal else normal
        seated = [cross(free, _Y)]
        deep = FIXING_MOVE / 2 if kind != "wall" or row.role == "floor_tie" else deep
        sinks = bool(normal)
    elif kind == "wall":
        along = _X if row.role in ("corner", "horizontal", "top", "bottom") else along
        free, seated = cross(along, _Z), [_Z, *[along] * bool(normal)]
        deep = FIXING_MOVE / 2 if row.role in _UNCOUNTED_DEPTH else deep
    else:
        free, seated = (cross(along, _Y), [_Y]) if kind == "footing" and abs(along[1]) < 0.5 else (_X, [_Z])
    is_counted = row.role == "main" or (kind == "wall" and row.role in ("top", "bottom"))
    moves = _grid(
        _plain(free), SEATING_MOVE if is_counted else FIXING_MOVE, tuple(map(_plain, seated)), deep, sinks
    )
    # The underside needs more cover than the other faces, and the mat has no more than that.
    return moves[moves[:, 1] >= 0] if kind == "footing" and row.role in ("bottom", "edge") else moves


def _plain(axis: Point3) -> Point3:
    """The same line for either sense."""
    x, y, z = (round(part, 4) + 0.0 for part in axis)
    return max((x, y, z), (0.0 - x, 0.0 - y, 0.0 - z))


@lru_cache(maxsize=256)
def _grid(free: Point3, far: float, seated: tuple[Point3, ...], deep: float, sinks: bool) -> Array:
    """A move along the `free` axis counts as less than one as long across it.

    A bar that `sinks` may also pass its level leg under another's.
    """

    def steps(reach: float) -> list[float]:
        sizes = (2.0, 3.0, 4.0, 5.0, 8.0, 10.0, 12.0, 16.0, 20.0, 25.0, 32.0, 40.0, 50.0)
        return [0.0, *(sign * size for size in sizes if size <= reach for sign in (1.0, -1.0))]

    across = [(axis, size) for axis in seated for size in steps(deep)[1:]]
    across += [(_Y, size) for size in steps(FIXING_MOVE / 2) if sinks and size < 0]
    options = [
        (abs(shift) + 4 * abs(size), shift * np.array(free) + size * np.array(axis))
        for shift, (axis, size) in product(steps(far), [(free, 0.0), *across])
    ]
    return np.array([move for _, move in sorted(options, key=lambda option: option[0])]).round(2)
