"""A sparse Cholesky factorisation, K = L·Lᵀ, by the multifrontal method of Duff and Reid.

Nodes are eliminated in groups. A group and the later nodes that it is coupled to form a front, which is
dense, so LAPACK does the arithmetic. What the elimination adds to the stiffness of those later nodes is
handed on to the front of the first of them. It is static condensation, one substructure after another.

Matrices here are lower triangles stored by rows. LAPACK reads their transposes as upper triangles stored
by columns, and so works on them in place.
"""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from msgspec import Struct
from msgspec.structs import replace
from scipy import sparse
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from pieli.checks.analysis.elastic.ordering import Indices, dissect
from pieli.checks.analysis.elastic.reanalysis import AddedSprings, added_springs
from pieli.model.actions import Array

# A pivot that keeps a smaller share of its diagonal term is mostly rounding error.
_LEAST_PIVOT = 1e-13

# So is the strain energy of a motion, below this share of what its unknowns would store if moved one by one.
# Rounding leaves up to 1e-16 in a true mechanism.
_LEAST_ENERGY = 1e-15

# Adding a block by slices has an overhead worth about so many terms added through an index.
_SLICE_COST = 1000

# Adding so many springs to a building's factor takes about half as long as factorising it again.
_MOST_ADDED_SPRINGS = 250


class MechanismError(Exception):
    """The structure can move without resistance, and `node` takes part in the motion."""

    def __init__(self, node: int) -> None:
        super().__init__(node)
        self.node = node


class _Front(Struct, frozen=True):
    """The columns of L for a group's `own` unknowns: the triangle `L_11`, and `L_21` in the `later` rows."""

    own: slice
    later: Indices
    L_11: Array
    L_21: Array


class Factor(Struct, frozen=True):
    """A factorised stiffness matrix. `order` lists its unknowns as they were eliminated."""

    stiffness: sparse.bsr_array
    order: Indices
    fronts: list[_Front]
    added: AddedSprings | None = None

    def with_springs(self, B: sparse.csr_array, rigidities: Array) -> "Factor | None":
        """Return the factor of K + Bᵀ·diag(rigidities)·B. A negative rigidity takes stiffness away.

        None where a new factorisation is the quicker way to it, or must tell whether it is a mechanism.
        """
        if len(rigidities) + (len(self.added.signs) if self.added else 0) > _MOST_ADDED_SPRINGS:
            return None
        B, signs = sparse.csr_array(B.multiply(np.sqrt(abs(rigidities))[:, None])), np.sign(rigidities)
        W = B[:, self.order].T.toarray(order="C")
        self._forwards(W)
        K = self.stiffness + sparse.csr_array(B.T @ B.multiply(signs[:, None])).tobsr((6, 6))
        try:
            factor = replace(self, stiffness=K, added=added_springs(W, signs, self.added))
            if (signs < 0).any():
                _check_softest_motion(factor)
        except (MechanismError, np.linalg.LinAlgError):
            return None
        return factor

    def solve(self, loads: Array) -> Array:
        """Return the displacements under loads of the shape (unknowns, cases)."""
        x = np.ascontiguousarray(loads[self.order], dtype=float)
        if x.size:
            self._forwards(x)
            if self.added:
                self.added.relieve(x)
            self._backwards(x)
        displacements = np.empty_like(x)
        displacements[self.order] = x
        return displacements

    def refined(self, displacements: Array, loads: Array) -> Array:
        """Return them with those of the forces that rounding has left out of balance."""
        return displacements + self.solve(loads - self.stiffness @ displacements)

    def _forwards(self, x: Array) -> None:
        """Multiply by L⁻¹. A load on a few nodes reaches only a few fronts."""
        for front in self.fronts:
            if (own := x[front.own]).any():
                dtrsm(1.0, front.L_11.T, own.T, side=1, overwrite_b=1)
                x[front.later] -= front.L_21 @ own

    def _backwards(self, x: Array) -> None:
        """Multiply by L⁻ᵀ."""
        for front in reversed(self.fronts):
            own = x[front.own]
            own -= front.L_21.T @ x.take(front.later, axis=0)
            dtrsm(1.0, front.L_11.T, own.T, side=1, trans_a=1, overwrite_b=1)


def elimination_groups(stiffness: sparse.bsr_array | sparse.csr_array, positions: Array) -> list[Indices]:
    """Return groups of nodes in a good order for this matrix, and for others that couple the same nodes."""
    return dissect(_coupled(stiffness.tobsr((6, 6), copy=False)), positions)


def factorise(stiffness: sparse.bsr_array | sparse.csr_array, groups: list[Indices]) -> Factor:
    """Return the factor of a symmetric matrix whose unknowns are numbered 6·node + i.

    Raises `MechanismError` if some motion meets no more resistance than rounding errors could give.
    """
    K = stiffness.tobsr((6, 6), copy=False)
    rows, columns = _coupled(K)

    # From here on, nodes are numbered in the order of elimination.
    nodes = np.concatenate([np.empty(0, np.intp), *groups])
    number, order = nodes.argsort(), _unknowns(nodes)
    rows, columns = number[rows], number[columns]
    group_of = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    lower = np.flatnonzero(rows >= columns)
    lower = lower[columns[lower].argsort()]
    bounds = np.cumsum([0, *map(len, groups)])
    blocks_of = np.split(lower, np.searchsorted(columns[lower], bounds[1:-1]))
    diagonal = K.diagonal()[order]

    fronts = []
    handed_on: defaultdict[int, list[tuple[Indices, Array]]] = defaultdict(list)
    for group, (first, end) in enumerate(pairwise(bounds.tolist())):
        children, given = handed_on.pop(group, []), blocks_of[group]
        front = np.unique(np.concatenate([np.arange(first, end), rows[given], *(at for at, _ in children)]))
        own, later = slice(6 * first, 6 * end), front[end - first :]

        panel = np.zeros((len(front), 6, end - first, 6))
        panel[np.searchsorted(front, rows[given]), :, columns[given] - first] = K.data[given]
        own_columns = panel.reshape(6 * len(front), -1)
        update = np.zeros((6 * len(later), 6 * len(later)))
        while children:
            child_nodes, child_update = children.pop()
            places = np.searchsorted(front, child_nodes)
            split = int(np.searchsorted(child_nodes, end))
            _add(own_columns, places, child_update[:, : 6 * split])
            _add(update, places[split:] - (end - first), child_update[6 * split :, 6 * split :])

        L_11, L_21 = _eliminate(own_columns, diagonal[own], groups[group])
        fronts.append(_Front(own, _unknowns(later), L_11, L_21))
        if len(later):
            update = dsyrk(-1.0, L_21.T, 1.0, update.T, trans=1, overwrite_c=1).T
            handed_on[int(group_of[later[0]])].append((later, update))
    factor = Factor(K, order, fronts)
    _check_softest_motion(factor)
    return factor


def _check_softest_motion(factor: Factor) -> None:
    """Raise `MechanismError` if a step of inverse iteration finds a motion that stores no energy.

    Pivots miss a large part that swings about a line, because long lever arms magnify the rounding errors.
    """
    scale = np.sqrt(factor.stiffness.diagonal())[:, None]
    motion = factor.solve(scale * np.random.default_rng(0).standard_normal(scale.shape))
    one_by_one = (scale * motion) ** 2
    if np.vdot(motion, factor.stiffness @ motion) < _LEAST_ENERGY * one_by_one.sum():
        raise MechanismError(int(one_by_one.argmax()) // 6)


def _coupled(K: sparse.bsr_array) -> tuple[Indices, Indices]:
    """Return the two nodes of each block."""
    return np.repeat(np.arange(len(K.indptr) - 1), np.diff(K.indptr)), K.indices.astype(np.intp)


def _unknowns(nodes: Indices) -> Indices:
    return (6 * nodes[:, None] + np.arange(6)).ravel()


def _add(target: Array, places: Indices, source: Array) -> None:
    """Add the leading columns of a lower triangle, whose nodes have the rising `places` in the target."""
    if not source.size:
        return
    width = source.shape[1]
    breaks = (6 * np.flatnonzero(places[1:] - places[:-1] > 1) + 6).tolist()
    to = _unknowns(places)
    runs = [
        (slice(start, end), slice(to[start], to[start] + end - start))
        for start, end in pairwise(sorted({0, *breaks, width, len(source)}))
    ]
    for index, (columns, to_columns) in enumerate(runs):
        if columns.start == width:
            break
        strip = source[columns.start :, columns]
        if strip.size < _SLICE_COST * (len(runs) - index):
            target[to[columns.start :], to_columns] += strip
        else:
            for rows, to_rows in runs[index:]:
                target[to_rows, to_columns] += source[rows, columns]


def _eliminate(own_columns: Array, diagonal: Array, nodes: Indices) -> tuple[Array, Array]:
    """Turn a front's own columns into those of L, and return their triangle and the rows below it."""
    K_11, K_21 = own_columns[: len(diagonal)], own_columns[len(diagonal) :]
    upper, failed_at = dpotrf(K_11.T, overwrite_a=1, clean=0)
    sound = upper.diagonal() ** 2 > _LEAST_PIVOT * diagonal
    if failed_at:
        sound[failed_at - 1] = False
    if not sound.all():
        raise MechanismError(int(nodes[sound.argmin() // 6]))
    return upper.T, dtrsm(1.0, upper, K_21.T, trans_a=1, overwrite_b=1).T if K_21.size else K_21
