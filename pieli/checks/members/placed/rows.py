"""The model's bars as the rows that the outputs show, each with the role that its shape and place give."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.idealisation.tolerances import DRAWN_TOLERANCE, TRIMMING_DISTANCE
from pieli.checks.members.placed.legs import X, Y, Z, in_axes
from pieli.checks.members.shared.shapes import shape_of
from pieli.geometry.bends import corners_of
from pieli.model.actions import Array
from pieli.model.bars import BarRole, BarSet, Shape
from pieli.model.geometry import bounds_of
from pieli.model.model_bars import ModelBar
from pieli.model.results import Geometry, Part
from pieli.model.structure import Kind

_MOSTLY = 0.6
_STARTER = 0.25
"""Of an upright bar's height. One that has more outside its member is a starter."""


def rows_of(
    bars: Sequence[ModelBar],
    kind: Kind,
    geometry: Geometry,
    parts: Sequence[Part],
    grade: str,
    findings: Mapping[ModelBar, str],
) -> tuple[BarSet, ...]:
    """`findings` has the code of what is wrong with a bar. Such bars make rows of their own."""
    alike: dict[tuple[float, str, str, bytes], list[Array]] = {}
    for bar in bars:
        line = in_axes(bar.line, geometry.runs)
        line = (
            line[::-1] if line[0, [Y, X, Z]].round().tolist() > line[-1, [Y, X, Z]].round().tolist() else line
        )
        form = (line - line[0]).round() + 0.0
        alike.setdefault((bar.diameter, bar.grade, findings.get(bar, ""), form.tobytes()), []).append(line)
    rows = []
    for (size, stated, finding, _), lines in alike.items():
        corners, radius, is_ring = corners_of(lines[0] - lines[0][0], size)
        mandrel = max(round(2 * radius - size), 0)
        for first, count, step in _in_rows(np.array([line[0] for line in lines])):
            line = lines[0] - lines[0][0] + first
            points = tuple(map(tuple, ((corners + first).round(1) + 0.0).tolist()))
            role = _role(kind, geometry, parts, line)
            shape: Shape = (
                "O" if is_ring else "U" if role == "link" and len(points) == 7 else shape_of(points, 0.01)
            )
            row = BarSet(
                role, _part(parts, line, step * (count - 1)), size, stated or grade, shape, points, count
            )
            x, y, z = (step.round(2) + 0.0).tolist()
            projects = bool(_overhang(geometry, line).max() > DRAWN_TOLERANCE)
            rows.append(
                replace(row, step_mm=(x, y, z), mandrel_mm=float(mandrel), projects=projects, finding=finding)
            )
    return tuple(sorted(rows, key=lambda row: (row.role, -row.diameter_mm, row.points_mm, row.count)))


def _in_rows(starts: Array) -> Iterator[tuple[Array, int, Array]]:
    """The first point, the count and the step of each row of equal steps."""
    left = starts[np.lexsort(starts.round().T)]
    while len(left):
        offsets = left - left[0]
        distances = np.linalg.norm(offsets, axis=1)
        nearest = [n for n in np.argsort(distances, kind="stable")[:6].tolist() if distances[n] > 2]
        row = max((_row(offsets, offsets[n]) for n in nearest), key=len, default=[0])
        yield left[0], len(row), offsets[row[-1]] / max(len(row) - 1, 1)
        left = np.delete(left, row, axis=0)


def _row(offsets: Array, step: Array) -> list[int]:
    places = (offsets @ step / (step @ step)).round()
    on = np.flatnonzero(np.abs(offsets - places[:, None] * step).max(axis=1) <= DRAWN_TOLERANCE)
    by_place, row = dict(zip(places[on][::-1].tolist(), on[::-1].tolist(), strict=True)), list[int]()
    while len(row) in by_place:
        row.append(by_place[len(row)])
    return row


def _overhang(geometry: Geometry, line: Array) -> Array:
    """How far the bar stands out of its member's box, along each axis."""
    low, high = (
        (0.0, 0.0, -geometry.thickness_mm / 2),
        (geometry.length_mm, geometry.height_mm, geometry.thickness_mm / 2),
    )
    return np.asarray(np.maximum(low - line.min(axis=0), line.max(axis=0) - high))


def _role(kind: Kind, geometry: Geometry, parts: Sequence[Part], line: Array) -> BarRole:
    steps, extent = np.diff(line, axis=0), np.ptp(line, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    ways = steps / lengths[:, None]
    turn = np.arccos(np.einsum("ij,ij->i", ways[1:], ways[:-1]).clip(-1, 1)).sum()
    along = lengths @ (np.abs(ways) > 0.95) / lengths.sum()
    if turn > 1.45 * math.pi and math.dist(line[0, ::2], line[-1, ::2]) < lengths.sum() / 4:
        is_closed = math.dist(line[0], line[-1]) < lengths.sum() / 4 or turn > 4 * math.pi
        if is_closed and turn > 1.9 * math.pi:
            return "link"
    if turn > 1.2 * math.pi and extent.max() < 2 * geometry.thickness_mm and kind != "footing":
        return "tie"
    is_upright = along[Y] >= max(along[X], along[Z]) or extent[Y] >= _MOSTLY * extent.max()
    spans = kind == "footing" and max(extent[X] / geometry.length_mm, extent[Z] / geometry.thickness_mm) > 0.8
    if (
        is_upright
        and not spans
        and _overhang(geometry, line)[Y] > _STARTER * extent[Y] * (2 if kind != "footing" else 1)
    ):
        return "starter"
    if kind == "footing":
        return (
            "top"
            if line[np.hypot(steps[:, X], steps[:, Z]).argmax(), Y] > geometry.height_mm / 2
            else "bottom"
        )
    if kind == "column":
        return "main" if is_upright else "tie"
    if along.max() < 0.3:
        return "diagonal"
    return _role_in_wall(geometry, parts, line, is_upright=bool(is_upright))


def _role_in_wall(geometry: Geometry, parts: Sequence[Part], line: Array, *, is_upright: bool) -> BarRole:
    (x0, y0, _), (x1, y1, _) = line.min(axis=0).tolist(), line.max(axis=0).tolist()
    x, y = (x0 + x1) / 2, float(line[np.abs(np.diff(line[:, X])).argmax(), Y])
    if is_upright:
        at = next((part for part in parts if _holds(part, x, (y0 + y1) / 2)), None)
        return "main" if at and at.designed_as == "column" else "vertical"
    if x1 - x0 > geometry.length_mm - TRIMMING_DISTANCE:
        return "horizontal"
    for part in parts:
        left, bottom, right, top = bounds_of(part.outline_mm)
        if part.role == "lintel" and x0 < left and right < x1 and bottom < y:
            if y < bottom + min(TRIMMING_DISTANCE, (top - bottom) / 2):
                return "bottom"
            if abs(y - top) < TRIMMING_DISTANCE:
                return "top"
    boxes = (bounds_of(opening.outline_mm) for opening in geometry.openings)
    trims = any(x0 < a and b < x1 and min(abs(y - c), abs(y - d)) < TRIMMING_DISTANCE for a, c, b, d in boxes)
    return "trimming" if trims else "horizontal"


def _holds(part: Part, x: float, y: float) -> bool:
    x0, y0, x1, y1 = bounds_of(part.outline_mm)
    return x0 <= x <= x1 and y0 <= y <= y1


def _part(parts: Sequence[Part], line: Array, last: Array) -> str:
    x, y, _ = ((line.min(axis=0) + line.max(axis=0) + last) / 2).tolist()
    return parts[0].id if len(parts) == 1 else next((part.id for part in parts if _holds(part, x, y)), "")
