"""Solids bounded by plane faces, in world mm."""

from collections.abc import Sequence

from msgspec import Struct

from pieli.model.geometry import Point3

Loop = Sequence[Point3]


class Face(Struct, frozen=True, gc=False):
    normal: Point3
    """Outwards, of unit length."""
    area: float
    loops: Sequence[Loop]
    """The outline, then the holes."""


class Solid(Struct, frozen=True, gc=False):
    faces: Sequence[Face]
    points: Sequence[Point3]
    volume: float
    closed: bool = True
    """False where faces are missing or turned inside out. Its volume and normals are then void."""
