"""Plane curves as lists of points, in the file's unit. `radians` is the size of the file's angle unit."""

import contextlib
import math
from collections.abc import Sequence
from itertools import pairwise

from pieli.io.ifc.frames import Entity, UnsupportedError, attributes, axes_of, triple
from pieli.model.geometry import Point2

Outline = list[Point2]

_ARC_STEP = math.tau / 48
_DEGREE = math.tau / 360


def outline_of(curve: Entity, radians: float) -> Outline:
    """A closed curve, with no point repeated."""
    points = _joined(curve, radians, _ARC_STEP, closed=True)
    near = 1e-9 * max(math.dist(points[0], point) for point in points)
    outline = [point for point, after in pairwise([*points, points[0]]) if math.dist(point, after) > near]
    if len(outline) < 3:
        raise UnsupportedError
    return outline


def path_of(curve: Entity, radians: float, step: float) -> Outline:
    """A curve from its start to its end, with arcs as chords of this angle."""
    return _joined(curve, radians, step, closed=False)


def must_be_degrees(record: Entity) -> bool:
    """Whether it is an arc or a revolution with an angle that would be over two turns in radians."""
    if record.is_a("IfcRevolvedAreaSolid"):
        return bool(abs(record.Angle) > 2 * math.tau)
    if not (record.is_a() == "IfcTrimmedCurve" and record[0].is_a("IfcConic")):
        return False
    trims = (*record[1], *record[2])
    return any(trim.is_a() == "IfcParameterValue" and abs(trim[0]) > 2 * math.tau for trim in trims)


def _joined(curve: Entity, radians: float, step: float, *, closed: bool) -> Outline:
    """Exporters mix up degrees and radians. If the stated unit leaves gaps, the other one is tried."""
    if curve.is_a() != "IfcCompositeCurve":
        return _points(curve, _DEGREE if must_be_degrees(curve) else radians, step, closed=closed)
    if any(must_be_degrees(segment[2]) for segment in curve[0]):
        return _points(curve, _DEGREE, step, closed=closed)
    with contextlib.suppress(UnsupportedError):
        return _points(curve, radians, step, closed=closed)
    return _points(curve, _DEGREE if radians == 1 else 1.0, step, closed=closed)


def _points(curve: Entity, radians: float, step: float, *, closed: bool = False) -> Outline:
    match curve.is_a():
        case "IfcPolyline":
            return [point[0][:2] for point in curve[0]]
        case "IfcIndexedPolyCurve":
            points = [point[:2] for point in curve[0][0]]
            return (
                _chained([_segment(points, part, step) for part in curve[1]], closed) if curve[1] else points
            )
        case "IfcCompositeCurve":
            parts = [_points(part[2], radians, step)[:: 1 if part[1] else -1] for part in curve[0]]
            return _chained(parts, closed)
        case "IfcCircle":
            return axes_of(curve[0]).flat_points(arc((0.0, 0.0), curve[1], 0.0, math.tau, step))
        case "IfcLine" if not closed:
            return [_on_line(curve, 0.0), _on_line(curve, 1.0)]
        case "IfcTrimmedCurve" if curve[0].is_a() == "IfcCircle":
            return _trimmed_circle(curve, radians, step)
        case "IfcTrimmedCurve" if curve[0].is_a() == "IfcLine":
            return [
                trim[0][:2] if trim.is_a() == "IfcCartesianPoint" else _on_line(curve[0], trim[0])
                for trim in _trims(curve)
            ]
    raise UnsupportedError


def _segment(points: Outline, segment: Entity, step: float) -> Outline:
    chosen = [points[index - 1] for index in segment[0]]
    return _arc_through(chosen, step) if segment.is_a() == "IfcArcIndex" else chosen


def _chained(parts: list[Outline], closed: bool) -> Outline:
    near = 1e-3 * max(math.dist(parts[0][0], point) for part in parts for point in part)
    if any(math.dist(a[-1], b[0]) > near for a, b in pairwise([*parts, parts[0]] if closed else parts)):
        raise UnsupportedError
    return [point for part in parts for point in part[:-1]] + ([] if closed else parts[-1][-1:])


def _trims(curve: Entity) -> list[Entity]:
    """Its two ends, each as a point or a parameter, whichever the file prefers."""
    _, first, second, _, master = attributes(curve, 0, 5)
    return [
        max(trims, key=lambda trim: (trim.is_a() == "IfcCartesianPoint") == (master != "PARAMETER"))
        for trims in (first, second)
    ]


def _on_line(line: Entity, parameter: float) -> Point2:
    (x, y, _), (dx, dy, _) = triple(line[0]), triple(line[1][0])
    share = parameter * line[1][1] / math.hypot(dx, dy)
    return x + share * dx, y + share * dy


def _trimmed_circle(curve: Entity, radians: float, step: float) -> Outline:
    frame, sense = axes_of(curve[0][0]), 1 if curve[3] else -1

    def angle(trim: Entity) -> float:
        if trim.is_a() != "IfcCartesianPoint":
            return float(trim[0]) * radians
        x, y = triple(trim)[0] - frame.origin[0], triple(trim)[1] - frame.origin[1]
        return math.atan2(x * frame.y[0] + y * frame.y[1], x * frame.x[0] + y * frame.x[1])

    start, end = map(angle, _trims(curve))
    sweep = (sense * (end - start)) % math.tau
    sweep = sense * (sweep if sweep > 1e-9 else math.tau)
    return frame.flat_points(arc((0.0, 0.0), curve[0][1], start, sweep, step))


def _arc_through(points: Sequence[Point2], step: float) -> Outline:
    start, middle, end = points
    a, b = complex(*middle) - complex(*start), complex(*end) - complex(*start)
    turn = (a.conjugate() * b).imag
    if abs(turn) < 1e-9 * abs(a) * abs(b):
        return [start, end]
    offset = (abs(a) ** 2 * b - abs(b) ** 2 * a) / (2j * turn)
    first, last = math.atan2(-offset.imag, -offset.real), math.atan2((b - offset).imag, (b - offset).real)
    sweep = (last - first) % math.tau if turn > 0 else -((first - last) % math.tau)
    return arc((start[0] + offset.real, start[1] + offset.imag), abs(offset), first, sweep, step)


def arc(centre: Point2, radius: float, start: float, sweep: float, step: float = _ARC_STEP) -> Outline:
    count = max(math.ceil(abs(sweep) / step - 1e-6), 2)
    angles = [start + sweep * index / count for index in range(count + 1)]
    return [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]
