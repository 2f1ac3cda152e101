"""The cut solids of a product: by plane arithmetic where that is exact, and otherwise from the kernel."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import shapely

from pieli.geometry.projection import Projection
from pieli.geometry.solids import joined
from pieli.geometry.vectors import plus
from pieli.io.ifc.cutting import main_view, subtract
from pieli.io.ifc.excerpt import Placed, excerpt
from pieli.io.ifc.extents import Extents
from pieli.io.ifc.frames import (
    MALFORMED,
    NOT_PLANE,
    CoordinateFrame,
    Entity,
    UnsupportedError,
    attributes,
    unit_size,
)
from pieli.io.ifc.items import leaves, solids_of
from pieli.io.ifc.kernel import Kernel, KernelError, whole
from pieli.io.ifc.placements import Placements
from pieli.model.geometry import Point2
from pieli.model.solids import Solid
from pieli.text.messages import message_of, say

_BODIES = ("body", "body-fallback", "facetation", "reference", "")
"""The identifiers of representations that hold a body, the best first."""
_NOT_SOLID = ("Curve2D", "Curve3D", "Curve", "GeometricCurveSet", "Annotation2D", "BoundingBox", "Point")
_FARTHEST_MM = 1e11
_LARGEST_MM = 1e7


class Shape(NamedTuple):
    solids: Sequence[tuple[int, Solid]] = ()
    """Each with the number of the item that it came from."""
    unreadable: str | None = None
    unreadable_openings: tuple[str, ...] = ()
    stray_openings: tuple[str, ...] = ()
    uncut_openings: tuple[str, ...] = ()


class Representation(NamedTuple):
    items: list[Entity]
    has_context: bool
    is_reference: bool
    """Of an opening, it only shows a hole that the body has already."""


def body_of(product: Entity) -> Representation | None:
    """The items of the product's body, which may be spread over several representations."""
    try:
        found = []
        for representation in product[6][2]:
            context, identifier, kind, items = attributes(representation, 0, 4)
            name = (identifier or "").lower()
            if name in _BODIES and kind not in _NOT_SOLID and items:
                found.append((_BODIES.index(name), context, items))
        best = min(found, key=lambda body: body[0])[:2]
        items = [item for body in found if body[:2] == best for item in body[2]]
        return Representation(items, best[1] is not None, _BODIES[best[0]] == "reference")
    except MALFORMED:
        return None


def items_of(product: Entity) -> list[Entity]:
    """The items of all its representations, such as its axis, footprint and box."""
    try:
        return [item for representation in product[6][2] for item in representation[3]]
    except MALFORMED:
        return []


class Shapes:
    """Reads the geometry of one file. `site` places the file's world in ours, in mm."""

    def __init__(
        self, model: Any, project: Entity, millimetres: float, site: CoordinateFrame, kernel: Kernel
    ) -> None:
        self._model, self._project, self._kernel = model, project, kernel
        self.radians = unit_size(project, "PLANEANGLEUNIT") or 1.0
        self._metres = _scaled(site, 1000.0)
        self.placements = Placements(_scaled(site, millimetres), self.radians)
        self.extents = Extents(model, self.placements, self.radians)

    def read(self, product: Entity, body: Representation, openings: Sequence[Entity]) -> Shape:
        """The body with the openings cut out. An opening is None where the file has lost it."""
        cutters: list[tuple[str, Placed]] = []
        references: list[tuple[str, Placed]] = []
        doubtful = []
        for opening in openings:
            name, void = "?" if opening is None else str(opening[0]), body_of(opening)
            if void is None or not self._has_place(opening, product):
                doubtful.append(name)
                continue
            (references if void.is_reference else cutters).append((name, Placed(opening[5], void.items)))
            if not void.has_context:
                doubtful.append(name)
        placed = Placed(product[5], body.items)
        try:
            shape = self.by_arithmetic(placed, cutters)
        except NOT_PLANE:
            shape = self.by_kernel(placed, cutters)
        if shape.unreadable is None and not (
            shape.solids and all(_is_sane(solid) for _, solid in shape.solids)
        ):
            shape = Shape(unreadable=say("Its geometry is empty or cannot be read."))
        shape = shape._replace(unreadable_openings=(*doubtful, *shape.unreadable_openings))
        return self._with_references(shape, references) if references and shape.solids else shape

    def uncut(self, product: Entity) -> list[Solid]:
        """Its solids without their openings, by arithmetic alone."""
        body = body_of(product)
        return [solid for _, solid in self._solids(Placed(product[5], body.items))] if body else []

    def by_arithmetic(self, body: Placed, openings: Sequence[tuple[str, Placed]]) -> Shape:
        solids = self._solids(body)
        if not openings:
            return Shape(solids)
        cutters = [(name, [solid for _, solid in self._solids(placed)]) for name, placed in openings]
        if not all(parts and all(map(_is_sane, parts)) for _, parts in cutters):
            raise UnsupportedError
        cut: list[tuple[int, Solid]] = []
        touching: set[str] = set()
        for number, solid in solids:
            reach = _SolidBox(solid)
            near = [(name, part) for name, parts in cutters for part in parts if reach.shared(part)]
            touching.update(name for name, _ in near)
            cut += [
                (number, left) for left in (subtract(solid, [part for _, part in near]) if near else [solid])
            ]
        if solids and not cut:
            return Shape(unreadable=say("Its openings leave nothing of it."))
        return Shape(cut, stray_openings=tuple(name for name, _ in cutters if name not in touching))

    def by_kernel(self, body: Placed, openings: Sequence[tuple[str, Placed]]) -> Shape:
        try:
            text, numbers = excerpt(
                self._model, self._project, self.placements, body, [placed for _, placed in openings]
            )
            meshes, *cutters = self._kernel.mesh(text, numbers, self._metres)
        except KernelError as error:
            return self._without_openings(body, openings) or Shape(unreadable=message_of(error))
        except MALFORMED:
            return self._without_openings(body, openings) or Shape()
        if not meshes:
            return self._without_openings(body, openings) or Shape()
        reach, unreadable, stray = _SolidBox(*whole(meshes)), [], []
        for (name, _), cutter in zip(openings, cutters, strict=True):
            if not cutter or any(reach.still_fills(part) for part in cutter.values()):
                unreadable.append(name)
            elif not any(reach.shared(part, margin=1.0) for part in cutter.values()):
                stray.append(name)
        return Shape(list(meshes.items()), None, tuple(unreadable), tuple(stray))

    def _has_place(self, opening: Entity, host: Entity) -> bool:
        return host[5] is None if opening[5] is None else not self.placements.is_broken(opening[5])

    def _with_references(self, shape: Shape, references: Sequence[tuple[str, Placed]]) -> Shape:
        """The shape, with those of these openings that miss it or have its material in their middle."""
        reach = _SolidBox(joined([solid for _, solid in shape.solids]))
        voids = [(name, self._any_way(placed)) for name, placed in references]
        stray = [name for name, parts in voids if parts and not any(map(reach.shared, parts))]
        uncut = [name for name, parts in voids if any(map(reach.still_fills, parts))]
        return shape._replace(stray_openings=(*shape.stray_openings, *stray), uncut_openings=tuple(uncut))

    def _any_way(self, placed: Placed) -> list[Solid]:
        try:
            return [solid for _, solid in self._solids(placed)]
        except NOT_PLANE:
            return [solid for _, solid in self.by_kernel(placed, ()).solids]

    def _without_openings(self, body: Placed, openings: Sequence[tuple[str, Placed]]) -> Shape | None:
        """Where the openings defeat the kernel, the uncut body still weighs and carries."""
        try:
            solids = self._solids(body) if openings else None
        except NOT_PLANE:
            return None
        return Shape(solids, unreadable_openings=tuple(name for name, _ in openings)) if solids else None

    def _solids(self, placed: Placed) -> list[tuple[int, Solid]]:
        return [
            (item.id(), solid)
            for item, frame in leaves(placed.items, self.placements.frame(placed.placement))
            for solid in solids_of(item, frame, self.radians)
        ]


class _SolidBox:
    """The box around a solid, square to its largest face."""

    def __init__(self, solid: Solid) -> None:
        self._solid, self._view = solid, main_view(solid)
        self._low, self._high = self._view.bounds(solid.points)

    def shared(self, other: Solid, margin: float = -0.02) -> bool:
        (a, b, c), (d, e, f) = self._view.bounds(other.points)
        (g, h, i), (j, k, m) = self._low, self._high
        return max(a - j, b - k, c - m, g - d, h - e, i - f) < margin

    def still_fills(self, cutter: Solid) -> bool:
        """Whether the solid has material in the middle of an opening. The kernel skips one without a word."""
        front, _ = self._view.sides(cutter)
        if not (front and self.shared(cutter) and self._solid.closed):
            return False
        window = shapely.box(*self._low[:2], *self._high[:2])
        shadow = shapely.union_all([self._view.picture(face) for face in front]).intersection(window)
        if shadow.area < 100:
            return False
        # Off the middle, where the edges of triangles tend to meet.
        x, y = shapely.get_coordinates(shadow.point_on_surface())[0] + (0.013, 0.029)
        filled, opened = _crossings(self._view, self._solid, x, y), _crossings(self._view, cutter, x, y)
        return any(min(b, d) - max(a, c) > 2.0 for a, b in filled for c, d in opened)


def _crossings(view: Projection, solid: Solid, x: float, y: float) -> list[tuple[float, float]]:
    """The stretches of a line of sight that lie inside a solid."""
    front, back = view.sides(solid)
    planes = [view.plane(face) for face in front + back if _covers(map(view.flatten, face.loops), x, y)]
    depths = sorted(a * x + b * y + c for a, b, c in planes)
    return list(zip(depths[::2], depths[1::2], strict=False))


def _covers(rings: Iterable[Sequence[Point2]], x: float, y: float) -> bool:
    """Whether a line from the point to the right crosses an odd number of the rings' edges."""
    edges = (edge for ring in rings for edge in pairwise([*ring, ring[0]]))
    return bool(
        sum(
            (ay > y) != (by > y) and x < ax + (y - ay) * (bx - ax) / (by - ay) for (ax, ay), (bx, by) in edges
        )
        % 2
    )


def _is_sane(solid: Solid) -> bool:
    if not (solid.faces and math.isfinite(solid.volume)):
        return False
    first = solid.points[0]
    return math.hypot(*first) < _FARTHEST_MM and all(
        math.dist(first, point) < _LARGEST_MM for point in solid.points
    )


def _scaled(frame: CoordinateFrame, scale: float) -> CoordinateFrame:
    return CoordinateFrame(frame.origin, *(plus((0.0, 0.0, 0.0), axis, scale) for axis in frame[1:]))
