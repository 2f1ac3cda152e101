"""The centre line and diameter of a round bar that is given only by its surface."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components, dijkstra

from pieli.model.actions import Array
from pieli.model.solids import Face

_SAME_POINT = 2
"""The decimals of a millimetre to which the corners of two faces must agree."""
_ROUNDNESS = 0.08
"""How far a ring may be from a circle, as a share of its radius."""
_MOST_MITRE = 1.5
"""A ring at a sharp right angle is an ellipse, √2 times as long as it is wide."""
_MOST_STARTS = 4

Indices = NDArray[np.intp]


class Tube(NamedTuple):
    line: Array
    diameter: float


def tubes_of(faces: Sequence[Face]) -> list[Tube] | None:
    """One for each separate surface, or None unless they are all bars.

    A bar's corners lie in rings, and its edges join each ring only to the next.
    """
    corners = np.array([point for face in faces for point in face.loops[0]])
    points, numbers = np.unique(corners.round(_SAME_POINT) + 0.0, axis=0, return_inverse=True)
    loops = np.split(numbers.ravel(), np.cumsum([len(face.loops[0]) for face in faces])[:-1])
    edges = np.concatenate([np.column_stack([loop, np.roll(loop, 1)]) for loop in loops])
    count, piece = connected_components(_graph(edges, len(points)), directed=False)
    pieces: list[list[tuple[Face, Indices]]] = [[] for _ in range(count)]
    for face, loop in zip(faces, loops, strict=True):
        pieces[piece[loop[0]]].append((face, loop))
    tubes = []
    for number, own in enumerate(pieces):
        own_edges = edges[piece[edges[:, 0]] == number]
        found = (_swept_from(end, points, own_edges) for end in _ends(own, points, own_edges))
        if (tube := next(filter(None, found), None)) is None:
            return None
        tubes.append(tube)
    return tubes


def joined_tubes(pieces: Sequence[Tube]) -> list[Tube]:
    """The pieces in their order, with each joined to the one before if it begins where that ends."""
    tubes = list(pieces[:1])
    for piece in pieces[1:]:
        last = tubes[-1]
        ways = ((a, b) for a in (last.line, last.line[::-1]) for b in (piece.line, piece.line[::-1]))
        way = next(((a, b) for a, b in ways if np.linalg.norm(a[-1] - b[0]) < 0.5), None)
        if way and abs(last.diameter - piece.diameter) < 0.5:
            tubes[-1] = Tube(np.vstack([way[0], way[1][1:]]), last.diameter)
        else:
            tubes.append(piece)
    return tubes


def _graph(edges: Indices, size: int) -> coo_matrix:
    return coo_matrix((np.ones(len(edges)), (edges[:, 0], edges[:, 1])), shape=(size, size))


def _ends(faces: Sequence[tuple[Face, Indices]], points: Array, edges: Indices) -> Iterator[Indices]:
    """The rings that may be an end: an open rim, or the corners of a round flat. The smallest come first."""
    pairs, uses = np.unique(np.sort(edges, axis=1), axis=0, return_counts=True)
    if len(rim := pairs[uses == 1]):
        _, group = connected_components(_graph(rim, len(points)), directed=False)
        yield np.flatnonzero(group == group[rim[0, 0]])
    flats: dict[tuple[float, ...], list[set[int]]] = {}
    for face, loop in faces:
        alike, corners = flats.setdefault(tuple(np.round(face.normal, 2).tolist()), []), set(loop.tolist())
        touching = [flat for flat in alike if flat & corners]
        alike[:] = [*(flat for flat in alike if flat not in touching), corners.union(*touching)]
    rings = []
    for flat in (np.array(sorted(flat)) for alike in flats.values() for flat in alike):
        radii = np.linalg.norm(points[flat] - points[flat].mean(axis=0), axis=1)
        on_rim = radii > radii.max() / 2  # A fan of triangles has a corner in its middle.
        if np.ptp(radii[on_rim]) <= _ROUNDNESS * radii.max():
            rings.append((-int(on_rim.sum()), float(radii.max()), flat[on_rim]))
    yield from (ring for _, _, ring in sorted(rings, key=lambda ring: ring[:2])[:_MOST_STARTS])


def _swept_from(end: Indices, points: Array, edges: Indices) -> Tube | None:
    steps = dijkstra(_graph(edges, len(points)), directed=False, indices=end, unweighted=True, min_only=True)
    centre = points[end].mean(axis=0)
    radius = float(np.linalg.norm(points[end] - centre, axis=1).mean())
    line, last = [centre], int(steps[np.isfinite(steps)].max())
    for step in range(1, last + 1):
        ring = points[steps == step]
        ring = ring[np.linalg.norm(ring - centre, axis=1) > radius / 2] if step == 1 else ring
        if step == last and len(ring) == 1:
            break
        if len(ring) != len(end):
            return None
        radii = np.linalg.norm(ring - ring.mean(axis=0), axis=1) / radius
        if radii.min() < 1 - 3 * _ROUNDNESS or radii.max() > _MOST_MITRE:
            return None
        line.append(ring.mean(axis=0))
    length = np.linalg.norm(np.diff(line, axis=0), axis=1).sum()
    return Tube(np.array(line), 2 * radius) if length > radius else None
