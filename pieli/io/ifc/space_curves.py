"""Curves in space as arrays of points, in the file's unit."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pieli.io.ifc.curves import must_be_degrees
from pieli.io.ifc.frames import Entity, UnsupportedError, axes_of, triple
from pieli.model.actions import Array

_WIDEST_CHORD = math.radians(22.5)
_SPLINE_CHORDS = 8
"""Between two control points."""


class SpaceCurves(NamedTuple):
    radians: float
    """The size of the file's angle unit."""
    tolerance: float
    """How far a chord may be from its arc, and the ends of two segments from each other."""

    def directrix(self, curve: Entity, start: float | None, end: float | None) -> Array:
        """Exporters do not agree on the parameters of a bounded curve, but all mean the whole of it."""
        kind = curve.is_a()
        if kind == "IfcLine" and start is not None and end is not None:
            return np.array([_on_line(curve, start), _on_line(curve, end)])
        if kind == "IfcCircle" and start is not None and end is not None:
            return self._on_circle(curve, start * self.radians, (end - start) * self.radians)
        try:
            points = self.points(curve)
        except UnsupportedError:
            # Exporters mix up degrees and radians, which leaves gaps.
            points = self._replace(radians=math.radians(1) if self.radians == 1 else 1.0).points(curve)
        if kind == "IfcPolyline" and end is not None and (start or end < 1):
            at = [start or 0.0, *range(math.floor(start or 0.0) + 1, math.ceil(min(end, len(points)))), end]
            return np.column_stack([np.interp(at, range(len(points)), values) for values in points.T])
        if start and kind != "IfcTrimmedCurve":
            raise UnsupportedError
        return points

    def points(self, curve: Entity) -> Array:
        match curve.is_a():
            case "IfcPolyline":
                return np.array([triple(point) for point in curve[0]], dtype=float)
            case "IfcIndexedPolyCurve":
                return self._indexed(curve)
            case "IfcCompositeCurve":
                return self._chained([self.points(part[2])[:: 1 if part[1] else -1] for part in curve[0]])
            case "IfcCircle":
                return self._on_circle(curve, 0.0, math.tau)
            case "IfcTrimmedCurve":
                return self._trimmed(curve)
            case "IfcBSplineCurveWithKnots" | "IfcRationalBSplineCurveWithKnots":
                return _spline(curve)
        raise UnsupportedError

    def arc(self, centre: Array, first: Array, second: Array, sweep: float, start: float = 0.0) -> Array:
        """`first` and `second` are its radii at no angle and at a right angle."""
        step = min(_WIDEST_CHORD, math.sqrt(8 * self.tolerance / math.hypot(*first)))
        angles = start + np.linspace(0.0, sweep, max(math.ceil(abs(sweep) / step - 1e-6), 2) + 1)[:, None]
        return np.asarray(centre + np.cos(angles) * first + np.sin(angles) * second)

    def _indexed(self, curve: Entity) -> Array:
        points = np.array(curve[0][0], dtype=float)
        points = points if points.shape[1] == 3 else np.column_stack([points, np.zeros(len(points))])
        if not (segments := curve[1]):
            return points
        parts = [(segment.is_a() == "IfcArcIndex", points[np.array(segment[0]) - 1]) for segment in segments]
        return self._chained([self._through(part) if is_arc else part for is_arc, part in parts])

    def _through(self, points: Array) -> Array:
        a, b = points[1] - points[0], points[2] - points[0]
        aa, ab, bb = float(a @ a), float(a @ b), float(b @ b)
        if (determinant := aa * bb - ab * ab) < 1e-12 * aa * bb:
            return points[::2]
        first = (a * bb * (ab - aa) + b * aa * (ab - bb)) / (2 * determinant)
        square = float(first @ first)
        second = a - first * (a @ first) / square
        if second @ second < 1e-9 * square:  # The middle point is opposite the first.
            second = first * (b @ first) / square - b
        second *= math.sqrt(square / (second @ second))
        middle, end = (math.atan2(v @ second, v @ first + square) % math.tau for v in (a, b))
        return self.arc(points[0] - first, first, second, end if end > middle else end - math.tau)

    def _chained(self, parts: Sequence[Array]) -> Array:
        for before, after in pairwise(parts):
            if math.dist(before[-1], after[0]) > 4 * self.tolerance:
                raise UnsupportedError
        return np.concatenate([parts[0], *(part[1:] for part in parts[1:])])

    def _trimmed(self, curve: Entity) -> Array:
        basis, by_parameter = curve[0], curve[4] == "PARAMETER"
        trims = [
            max(ends, key=lambda trim: (trim.is_a() == "IfcCartesianPoint") != by_parameter)
            for ends in (curve[1], curve[2])
        ]
        if basis.is_a() == "IfcLine":
            return np.array(
                [triple(t) if t.is_a() == "IfcCartesianPoint" else _on_line(basis, t[0]) for t in trims]
            )
        if basis.is_a() != "IfcCircle":
            raise UnsupportedError
        frame, sense = axes_of(basis[0]), 1 if curve[3] else -1
        unit = math.radians(1) if must_be_degrees(curve) else self.radians

        def angle(trim: Entity) -> float:
            if trim.is_a() != "IfcCartesianPoint":
                return float(trim[0]) * unit
            radius = np.subtract(triple(trim), frame.origin)
            return math.atan2(radius @ frame.y, radius @ frame.x)

        start, end = map(angle, trims)
        sweep = (sense * (end - start)) % math.tau
        return self._on_circle(basis, start, sense * (sweep if sweep > 1e-9 else math.tau))

    def _on_circle(self, circle: Entity, start: float, sweep: float) -> Array:
        origin, x, y, _ = np.array(axes_of(circle[0]))
        return self.arc(origin, x * circle[1], y * circle[1], sweep, start)


def _on_line(line: Entity, parameter: float) -> Array:
    way = np.array(triple(line[1][0]))
    return np.asarray(triple(line[0]) + way * (parameter * line[1][1] / np.linalg.norm(way)))


def _spline(curve: Entity) -> Array:
    from scipy.interpolate import BSpline  # It is slow to import, and seldom needed.

    controls, knots = np.array([triple(point) for point in curve[1]]), np.repeat(curve[6], curve[5])
    weights = np.array(getattr(curve, "WeightsData", None) or [1.0] * len(controls))[:, None]
    at = np.linspace(knots[curve[0]], knots[-curve[0] - 1], _SPLINE_CHORDS * len(controls))
    points = BSpline(knots, np.hstack([controls * weights, weights]), curve[0])(at)
    return np.asarray(points[:, :3] / points[:, 3:])
