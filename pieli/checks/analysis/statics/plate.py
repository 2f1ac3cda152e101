"""A two-way slab as a Kirchhoff plate on stiff springs, with D = 1 and an even load of 1.

The element is the bicubic rectangle of Bogner, Fox and Schmit, the product of two beams. The unknowns come in
lines across the slab: the deflection and slope of each node, then the change of those along the slab.
"""

import math

import numpy as np
import shapely
from numpy.polynomial import legendre, polynomial
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.statics.membrane import POISSON, Equations
from pieli.checks.analysis.statics.plan import Indices
from pieli.checks.analysis.statics.tributary import Division, cut_to
from pieli.model.actions import Array

_FINE, _COARSE = 750.0, 1250.0
_MOST_FINE, _MOST_COARSE = 40, 100
"""Cells across the slab. The work grows with the cube of their number."""
_LINE, _COLUMN = 3e-7, 2e-4
"""Per mm of wall or beam, and per column: about that of a storey of concrete under a 140 mm slab."""
_LOOSE = 1e-7
"""Of an element's stiffness. It holds the nodes that have no slab, and a slab that could tip."""
_BEAM = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [-3, -2, 3, -1], [2, 1, -2, 1]], dtype=float)
"""Powers of x by shapes: the deflection and slope at one end, then at the other."""


def plate_reactions(shape: BaseGeometry, division: Division) -> Array:
    """By piece: the area whose load its stretch of support takes. It is negative where that pulls."""
    corner, cell, cover = _grid(shape)
    borne = shapely.get_coordinates(shapely.shortest_line(shape, shapely.points(division.points)))[::2]
    at = (borne - corner) / cell
    if cover.shape[0] < cover.shape[1]:
        cell, cover, at = cell[::-1], cover.T, at[:, ::-1]
    cells = np.minimum(at.astype(np.intp), np.array(cover.shape) - 1)
    along, across = map(_shapes, (at - cells).T)
    weights = (along[:, :, None] * across[:, None]).reshape(-1, 16)
    springs = np.where(division.lengths > 0, _LINE * division.lengths, _COLUMN) * division.shares
    beds = springs[:, None, None] * weights[:, :, None] * weights[:, None]
    lines = _equations(cell, cover, cells, beds).solve()
    places = cells[:, :1] * len(lines[0]) + _places(cover.shape[1])[cells[:, 1]]
    return np.asarray(springs * (weights * np.concatenate(lines).take(places)).sum(axis=1))


def _grid(shape: BaseGeometry) -> tuple[Array, Array, Array]:
    """Its corner, the size of a cell, and the share of each cell that the slab covers."""
    low, high = np.reshape(shape.bounds, (2, 2))
    width = (high - low).min()
    step = max(_FINE, min(width / _MOST_FINE, _COARSE), width / _MOST_COARSE)
    counts = [max(math.ceil(each / step - 0.013), 2) for each in high - low]
    cell = (high - low) / counts
    corners = low + np.indices(counts).reshape(2, -1).T * cell
    covered = shapely.area(cut_to(shapely.box(*corners.T, *(corners + cell).T), shape))
    return low, cell, covered.reshape(counts) / cell.prod()


def _shapes(xs: Array, derivative: int = 0) -> Array:
    """Points by shapes, on a beam of length 1."""
    return np.asarray(polynomial.polyval(xs, polynomial.polyder(_BEAM, derivative)).T)


def _element(dx: float, dy: float) -> tuple[Array, Array]:
    """Its stiffness and its load."""
    points, weights = legendre.leggauss(4)
    value, slope, curve = (_shapes((points + 1) / 2, derivative) for derivative in range(3))
    areas = np.kron(weights, weights) * dx * dy / 4
    strains = np.array(
        (np.kron(curve, value) / dx**2, np.kron(value, curve) / dy**2, np.kron(slope, slope) / (dx * dy))
    )
    elastic = np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, 2 * (1 - POISSON)]])
    stiffness = np.einsum("p,api,ab,bpj->ij", areas, strains, elastic, strains)
    return stiffness, areas @ np.kron(value, value)


def _places(count: int) -> Indices:
    """Elements by their 16 unknowns: where each is in the two lines round a row of so many."""
    along, across = np.divmod(np.arange(16), 4)
    return np.asarray(2 * (count + 1) * along + across + 2 * np.arange(count)[:, None])


def _equations(cell: Array, cover: Array, sprung: Indices, beds: Array) -> Equations:
    """A cell that is covered in part has that share of stiffness and load. Each bed is in a `sprung` cell."""
    (stiffness, load), places, size = _element(*cell), _places(cover.shape[1]), 4 * (cover.shape[1] + 1)
    pairs = (2 * size * places[:, :, None] + places[:, None]).ravel()
    equations = Equations()
    equations.own = [np.eye(size) * _LOOSE / cell.prod() for _ in range(len(cover) + 1)]
    equations.loads = [np.zeros((size, 1)) for _ in equations.own]
    for line, shares in enumerate(cover):
        elements, here = shares[:, None, None] * stiffness, sprung[:, 0] == line
        np.add.at(elements, sprung[here, 1], beds[here])
        blocks = np.bincount(pairs, elements.ravel(), 4 * size**2).reshape(2, size, 2, size)
        forces = np.bincount(places.ravel(), np.outer(shares, load).ravel(), 2 * size).reshape(2, size, 1)
        for side in (0, 1):
            equations.own[line + side] += blocks[side, :, side]
            equations.loads[line + side] += forces[side]
        equations.link(line, line + 1, blocks[0, :, 1].astype(float))
    return equations
