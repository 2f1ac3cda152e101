"""The whole model as the sheets ask about it: what a cut meets, and where a point is on the grid."""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.affinity import affine_transform
from shapely.geometry.base import BaseGeometry

from pieli.drawings.context.footprints import footprint
from pieli.drawings.paper.shapes import Box
from pieli.model.geometry import Point2, Run, area_of
from pieli.model.results import Element, Geometry, Other, Results
from pieli.model.structure import GridLine

_PARALLEL = 0.9998
"""The cosine of the largest angle, about one degree, between lines that are parallel."""
_THINNEST_SLAB_MM = 40.0
"""A thinner one is a finish."""
_ON_GRID_MM = 1.0


class Neighbour(NamedTuple):
    member: Element | Other
    plan: BaseGeometry
    bottom: float
    top: float
    face: BaseGeometry | None = None
    """An element's elevation."""


class Seen(NamedTuple):
    """A neighbour where a cut meets it, in the coordinates of the view."""

    member: Element | Other
    area: BaseGeometry


class Site:
    def __init__(self, results: Results) -> None:
        self.results = results

    @cached_property
    def neighbours(self) -> list[Neighbour]:
        found = [
            Neighbour(other, shapely.make_valid(area_of(other.plan)), other.bottom_mm, other.top_mm)
            for other in self.results.others
            if other.plan and (other.thickness_mm or _THINNEST_SLAB_MM) >= _THINNEST_SLAB_MM
        ]
        for element in self.results.elements:
            if geometry := element.geometry:
                plan = shapely.union_all(shapely.make_valid([*map(shapely.Polygon, footprint(geometry))]))
                base = geometry.runs[0].origin_mm[2]
                found.append(Neighbour(element, plan, base, base + geometry.height_mm, face_of(geometry)))
        return sorted(found, key=lambda neighbour: neighbour.member.key)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree([neighbour.plan for neighbour in self.neighbours])

    @cached_property
    def grid_lines(self) -> list[GridLine]:
        return [line for grid in self.results.grids for line in grid.lines if line.tag]

    @cached_property
    def unit_designs(self) -> dict[str, set[str]]:
        """For each mark of a precast unit, Pieli's marks of the elements that have it."""
        designs: dict[str, set[str]] = {}
        for element in self.results.elements:
            if element.unit and element.mark:
                designs.setdefault(element.unit.mark, set()).add(element.mark)
        return designs

    def near(self, area: BaseGeometry, bottom: float, top: float) -> list[Neighbour]:
        """Those that meet an area of the plan between two levels."""
        found = (self.neighbours[i] for i in sorted(self._tree.query(area, "intersects").tolist()))
        return [neighbour for neighbour in found if neighbour.bottom < top and bottom < neighbour.top]

    def level_cut(self, run: Run, y: float, window: Box) -> Iterator[Seen]:
        """Seen from above, in the run's x and -z."""
        level = run.origin_mm[2] + y
        corners = [run.to_world(x, 0, -z)[:2] for x, z in window.corners]
        for neighbour in self.near(shapely.Polygon(corners), level, level):
            plan = _in_axes(_plan_at(neighbour, level), run, -1)
            yield from _seen(neighbour.member, plan, window)

    def upright_cut(self, run: Run, axis: Literal[0, 2], between: Point2, window: Box) -> Iterator[Seen]:
        """What lies between two values of the run's x or z, seen in the other of those and in y."""
        (low, high), base = between, run.origin_mm[2]
        band = (
            Box(window.left, low, window.right, high) if axis else Box(low, window.left, high, window.right)
        )
        area = shapely.Polygon([run.to_world(x, 0, z)[:2] for x, z in band.corners])
        for neighbour in self.near(area, base + window.bottom, base + window.top):
            pieces = shapely.get_parts(neighbour.plan.intersection(area))
            areas = [_upright(neighbour, piece, run, axis) for piece in pieces if piece.area > 1]
            yield from _seen(neighbour.member, shapely.union_all(areas), window)

    def grid_across(self, run: Run, axis: Literal[0, 2], at: float) -> list[tuple[float, str]]:
        """The straight lines that are square to the run's x or z and pass `at` on the other, in order."""
        found = []
        for line in self.grid_lines:
            start, end = (run.to_local(*point, 0.0) for point in (line.points_mm[0], line.points_mm[-1]))
            reach = sorted((start[2 - axis], end[2 - axis]))
            is_square = abs(start[axis] - end[axis]) < 2 and len(line.points_mm) == 2
            if is_square and reach[0] - 2000 <= at <= reach[1] + 2000:
                found.append((round((start[axis] + end[axis]) / 2, 1), line.tag))
        return sorted(dict(found).items())

    def place(self, point: Point2) -> str:
        """Such as "B+150/3": from the nearest grid line each way, towards greater world x or y."""
        references: list[tuple[Point2, str]] = []
        lines = [(shapely.LineString(line.points_mm), line) for line in self.grid_lines]
        for _, line in sorted(lines, key=lambda pair: round(pair[0].distance(shapely.Point(point)))):
            normal = _normal(line)
            if normal is None or any(abs(np.dot(normal, other)) > 0.7 for other, _ in references):
                continue
            offset = float(np.dot(normal, np.subtract(point, line.points_mm[0])))
            references.append((normal, line.tag + (f"{offset:+.0f}" if abs(offset) >= _ON_GRID_MM else "")))
            if len(references) == 2:
                break
        return "/".join(text for _, text in sorted(references, key=lambda pair: abs(pair[0][0])))


def _normal(line: GridLine) -> Point2 | None:
    """Of a straight line, the way that its larger component is positive."""
    (x0, y0), (x1, y1) = line.points_mm[0], line.points_mm[-1]
    normal = complex(y1 - y0, x0 - x1)
    if len(line.points_mm) > 2 or not normal:
        return None
    normal /= abs(normal) * np.sign(max(normal.real, normal.imag, key=abs))
    return normal.real, normal.imag


def face_of(geometry: Geometry) -> BaseGeometry:
    return shapely.make_valid(area_of(geometry.face))


def _seen(member: Element | Other, area: BaseGeometry, window: Box) -> Iterator[Seen]:
    inside = shapely.make_valid(area).intersection(shapely.box(*window))
    if pieces := [piece for piece in shapely.get_parts(inside) if piece.area > 1]:
        yield Seen(member, shapely.union_all(pieces))


def _in_axes(plan: BaseGeometry, run: Run, z_sign: int) -> BaseGeometry:
    (ox, oy, _), (dx, dy) = run.origin_mm, run.direction
    zx, zy = z_sign * dy, -z_sign * dx
    return affine_transform(plan, [dx, dy, zx, zy, run.start_mm - ox * dx - oy * dy, -ox * zx - oy * zy])


def _plan_at(neighbour: Neighbour, level: float) -> BaseGeometry:
    """A wall is cut through its openings."""
    member = neighbour.member
    if not (isinstance(member, Element) and member.kind == "wall" and (geometry := member.geometry)):
        return neighbour.plan
    face = neighbour.face
    assert face is not None
    y, half = level - neighbour.bottom, geometry.thickness_mm / 2
    solid = shapely.get_parts(face.intersection(shapely.box(-1, y - 0.5, 1e7, y + 0.5)))
    strips = [
        shapely.Polygon([run.to_world(x, 0, z)[:2] for x, z in Box(start, -half, end, half).corners])
        for run in geometry.runs
        for piece in solid
        if (start := max(piece.bounds[0], run.start_mm)) < (end := min(piece.bounds[2], run.end_mm))
    ]
    return shapely.union_all(strips)


def _upright(neighbour: Neighbour, piece: BaseGeometry, run: Run, axis: int) -> BaseGeometry:
    """The neighbour over one piece of its plan."""
    member, base = neighbour.member, run.origin_mm[2]
    corners = [
        (run.to_local(x, y, 0.0)[2 - axis], (x, y)) for x, y in shapely.get_coordinates(piece).tolist()
    ]
    (start, first), (end, last) = min(corners), max(corners)
    whole = shapely.box(start, neighbour.bottom - base, end, neighbour.top - base)
    if isinstance(member, Other):
        if not (any(member.gradient) and member.thickness_mm):
            return whole
        lowest = (shapely.get_coordinates(neighbour.plan) @ member.gradient).min()
        y0, y1 = (neighbour.bottom - base + np.dot(at, member.gradient) - lowest for at in (first, last))
        depth = member.thickness_mm * np.hypot(1, np.hypot(*member.gradient))
        return shapely.Polygon([(start, y0), (end, y1), (end, y1 + depth), (start, y0 + depth)])
    geometry, face = member.geometry, neighbour.face
    assert geometry is not None
    assert face is not None
    centre = piece.centroid.coords[0]
    own = min(geometry.runs, key=lambda other: abs(other.to_local(centre[0], centre[1], 0.0)[2]))
    x = own.to_local(centre[0], centre[1], 0.0)[0]
    here, ahead = (run.to_local(*own.to_world(x + step))[2 - axis] for step in (0.0, 1.0))
    lift = neighbour.bottom - base
    if abs(ahead - here) > _PARALLEL:
        sense = round(ahead - here)
        return affine_transform(face, [sense, 0, 0, 1, here - sense * x, lift]).intersection(whole)
    solid = shapely.get_parts(face.intersection(shapely.box(x - 0.5, -1, x + 0.5, 1e7)))
    boxes = [shapely.box(start, s.bounds[1] + lift, end, s.bounds[3] + lift) for s in solid if s.area]
    return shapely.union_all(boxes)
