"""An order of elimination that keeps a building's stiffness matrix sparse: George's nested dissection.

A plane cuts the nodes in two. The nodes on one side that are coupled to the other side form a separator,
which is eliminated after both halves. The halves are cut in the same way.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from pieli.model.actions import Array

Indices = NDArray[np.intp]

# A part with no more nodes is eliminated whole: cutting it would take longer than it saves.
_LEAF = 20


def dissect(coupled: tuple[Indices, Indices], positions: Array) -> list[Indices]:
    """Return groups of nodes in the order of elimination, given the pairs of nodes that are coupled."""
    count = len(positions)
    if count <= _LEAF:
        return [np.arange(count)] if count else []
    # The graph is symmetric, and each node is its own neighbour, so that no row is empty.
    graph = sparse.csr_array((np.ones(len(coupled[0])), coupled), shape=(count, count))
    graph = sparse.csr_array(graph + graph.T + sparse.identity(count))
    starts, ends = np.repeat(np.arange(count), np.diff(graph.indptr)), graph.indices.astype(np.intp)
    # To the millimetre, so that the nodes of a wall or a floor are level with each other.
    levels = np.round(_directions(positions, positions[ends] - positions[starts]) @ positions.T)

    groups: list[Indices] = []
    parts = [(np.arange(count), starts, ends)]
    while parts:
        nodes, starts, ends = parts.pop()
        if len(nodes) <= _LEAF:
            groups.append(nodes)
            continue
        halves = _halves(levels[:, nodes], starts, ends)
        groups.append(_in_runs(nodes[~(halves[0] | halves[1])], levels))
        for half in halves:
            number, inside = np.cumsum(half) - 1, half[starts] & half[ends]
            parts.append((nodes[half], number[starts[inside]], number[ends[inside]]))
    return [group for group in reversed(groups) if len(group)]


def _directions(positions: Array, couplings: Array) -> Array:
    """Return the normals of the planes worth trying.

    They are the vertical, the axes in plan that most couplings follow, and the nodes' principal axes in plan.
    """
    in_plan = couplings[np.hypot(couplings[:, 0], couplings[:, 1]) > 1]
    bearings = np.degrees(np.arctan2(in_plan[:, 1], in_plan[:, 0])).round(2) % 90
    found, counts = np.unique(np.append(bearings, 0), return_counts=True)
    grid = np.radians(found[counts.argmax()])
    spread = np.cov(positions[:, :2].T)
    principal = np.arctan2(2 * spread[0, 1], spread[0, 0] - spread[1, 1]) / 2
    angles = np.add.outer([grid, principal], [0, np.pi / 2]).ravel()
    return np.vstack([[0, 0, 1], np.column_stack([np.cos(angles), np.sin(angles), np.zeros(4)])])


def _halves(levels: Array, starts: Indices, ends: Indices) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Return masks of two sets of nodes that are not coupled, with few nodes left between them.

    `levels` has a row for each direction. The couplings run from `starts`, which are sorted, to `ends`.
    """
    count = levels.shape[1]
    rank = levels.argsort(axis=1, kind="stable").argsort(axis=1)
    neighbours, rows = rank.take(ends, axis=1), np.searchsorted(starts, np.arange(count))
    highest = np.maximum.reduceat(neighbours, rows, axis=1)
    lowest = np.minimum.reduceat(neighbours, rows, axis=1)
    # Each direction is tried backwards too, which takes the separator from the other side of the plane.
    rank = np.vstack([rank, count - 1 - rank])
    reach = np.vstack([highest, count - 1 - lowest])

    # A cut after some rank leaves before it the nodes that reach no further, and after it those ranked later.
    reached = np.bincount((reach + count * np.arange(len(reach))[:, None]).ravel(), minlength=reach.size)
    cuts = np.arange(count // 5, count - count // 5)
    before = reached.reshape(reach.shape).cumsum(axis=1)[:, cuts]
    after = count - 1 - cuts
    cost = (count - before - after + 1) / ((before + 1) * (after + 1))
    direction, best = divmod(int(cost.argmin()), len(cuts))
    return reach[direction] <= cuts[best], rank[direction] > cuts[best]


def _in_runs(separator: Indices, levels: Array) -> Indices:
    """Return a separator's nodes in an order that keeps neighbours together, by halving it along its length.

    The parts beside it then touch it in a few runs of nodes, whose stiffness is added in large blocks.
    """
    if len(separator) < 2:
        return separator
    along: Array = levels[:3, separator]
    longest = int(np.ptp(along, axis=1).argmax())
    separator = separator[np.argsort(along[longest], kind="stable")]
    if len(separator) <= _LEAF:
        return separator
    return np.concatenate([_in_runs(half, levels) for half in np.array_split(separator, 2)])
