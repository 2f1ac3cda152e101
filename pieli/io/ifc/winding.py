"""Solids from meshes whose faces do not all run the same way round."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from pieli.geometry.areas import polygon
from pieli.geometry.projection import view_along
from pieli.geometry.solids import area_vector, shell
from pieli.geometry.vectors import dot, plus, unit
from pieli.model.actions import Array
from pieli.model.geometry import Point3
from pieli.model.solids import Loop, Solid

_MOST_CROSSINGS = 2_000_000
"""Patches times triangles. A mesh that needs more tests than this is left as it is."""
_ASKEW = (0.0137, 0.0291, 0.0219)
"""Added to a ray's direction, so that it runs along no face and through no edge."""

Polygon = Sequence[Loop]
"""An outline, then its holes."""


def solid_of(polygons: Sequence[Polygon]) -> Solid:
    """The solid inside these faces. If it is closed only once some are turned over, they are."""
    solid = shell(polygons)
    if solid.closed or len(solid.faces) < 4:
        return solid
    faces = [_with_holes_opposed(face.loops) for face in solid.faces]
    patches, triangles = list(_patches(faces)), _triangles(faces)
    if len(patches) * len(triangles) > _MOST_CROSSINGS:
        return solid
    outwards = [patch if _looks_out(patch, triangles) else list(map(_turned, patch)) for patch in patches]
    rewound = shell(face for patch in outwards for face in patch)
    return rewound if rewound.closed else solid


def _turned(face: Polygon) -> Polygon:
    return [loop[::-1] for loop in face]


def _with_holes_opposed(face: Polygon) -> Polygon:
    outline, *holes = face
    return [outline, *(h[::-1] if dot(area_vector(h), area_vector(outline)) > 0 else h for h in holes)]


def _edges(face: Polygon) -> Iterator[tuple[Point3, Point3]]:
    return (edge for loop in face for edge in pairwise([*loop, loop[0]]))


def _patches(faces: Sequence[Polygon]) -> Iterator[list[Polygon]]:
    """The faces that hang together by whole edges, turned so that neighbours run along them oppositely."""
    users: dict[frozenset[Point3], list[tuple[int, Point3]]] = {}
    for index, face in enumerate(faces):
        for edge in _edges(face):
            users.setdefault(frozenset(edge), []).append((index, edge[0]))
    seen: set[int] = set()
    for first, face in enumerate(faces):
        if first in seen:
            continue
        seen.add(first)
        patch = [face]
        for settled in patch:
            for edge in _edges(settled):
                sharing = users[frozenset(edge)]
                for index, start in sharing if len(sharing) == 2 else ():
                    if index not in seen:
                        seen.add(index)
                        patch.append(_turned(faces[index]) if start == edge[0] else faces[index])
        yield patch


def _triangles(faces: Sequence[Polygon]) -> Array:
    """A fan for each loop. A point is on a face if an odd number of its triangles hold it."""
    return np.array([(loop[0], b, c) for face in faces for loop in face for b, c in pairwise(loop[1:])])


def _looks_out(patch: Sequence[Polygon], triangles: Array) -> bool:
    """Whether a ray from the front of its largest face crosses the mesh an even number of times."""
    face = max(patch, key=lambda face: dot(vector := area_vector(face[0]), vector))
    view = view_along(unit(area_vector(face[0])), face[0][0])
    inside = shapely.get_coordinates(polygon([view.flatten(loop) for loop in face]).point_on_surface())
    if not len(inside):
        return True
    (start,), ray = view.lift(inside.tolist(), (0.0, 0.0, 0.1)), np.array(plus(view.z, _ASKEW))
    a, b, c = (triangles - start).transpose(1, 0, 2)
    ahead = np.sign((np.cross(a, b) * c).sum(axis=1))
    sides = np.array([np.cross(p, q) @ ray for p, q in ((a, b), (b, c), (c, a))])
    return int((sides * ahead > 0).all(axis=0).sum()) % 2 == 0
