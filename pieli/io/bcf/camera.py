"""A perspective camera that frames a set of points."""

import math

import numpy as np
from msgspec import Struct

from pieli.model.actions import Array
from pieli.model.geometry import Point2

FIELD_OF_VIEW_DEG = 50.0
"""BCF 2.1 allows 45 to 60 degrees."""

_SPREAD = math.tan(math.radians(FIELD_OF_VIEW_DEG / 2))
_FILL = 0.85
_NEAREST_MM = 2500.0


class Camera(Struct, frozen=True, eq=False):
    """In world millimetres."""

    position: Array
    axes: Array
    """Unit vectors as rows: right, up, and the direction of view."""

    def project(self, points: Array) -> Array:
        """Right and up, from -1 to 1 across the field of view, and the depth."""
        seen = (points - self.position) @ self.axes.T
        seen[:, :2] /= np.maximum(seen[:, 2:], 1.0) * _SPREAD
        return np.asarray(seen)


def framing(points: Array, outward: Point2) -> Camera:
    """From a little above and beside the plan direction `outward`, with every point in a square view."""
    bearing, rise = math.atan2(outward[1], outward[0]) + math.radians(25), math.radians(25)
    forward = -np.array((math.cos(bearing), math.sin(bearing), math.tan(rise))) * math.cos(rise)
    right = np.array((-math.sin(bearing), math.cos(bearing), 0.0))
    axes = np.array((right, np.cross(right, forward), forward))
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    seen = (points - centre) @ axes.T
    needed = np.abs(seen[:, :2]).max(axis=1) / (_SPREAD * _FILL) - seen[:, 2]
    return Camera(centre - forward * max(float(needed.max()), _NEAREST_MM), axes)
