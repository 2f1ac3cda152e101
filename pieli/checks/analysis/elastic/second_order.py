"""The second order of a building, by EN 1992-1-1 annex H.2: its design load acts through each storey's drift.

Walls and columns that stand free are left out, since their own design includes their second order.
"""

from collections.abc import Mapping

import numpy as np
from msgspec import Struct
from scipy import sparse

from pieli.checks.analysis.elastic.assembly import motion_at
from pieli.checks.analysis.elastic.mesh import Meshes
from pieli.checks.analysis.elastic.solver import Factor
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import Body, Shell
from pieli.checks.idealisation.contacts import Node, UprightNode
from pieli.model.actions import Array

_MOST_ROUNDS = 8
_MOST_RESTARTS = 3
_MOVING_SHARE = 0.1
"""Of the greatest drift: a member that drifts this much takes part in a buckling shape."""


class SecondOrder(Struct, frozen=True, eq=False):
    displacements: Array
    amplifications: Array
    """Of each case's drift, weighted by the work of the vertical load."""
    buckling: tuple[Node, ...]
    """The members whose sway does not come to rest. Their forces are of the first order."""
    buckling_ratio: float
    """Their design load over their buckling load."""


def second_order(
    factor: Factor, meshes: Meshes, first_order: Array, design_loads: Mapping[Node, float]
) -> SecondOrder:
    """`design_loads` are the greatest vertical forces, at the mid-height of each wall and column."""
    nodes, drift, softening = _storeys(meshes, design_loads)
    first_drifts = drift @ first_order
    buckling: dict[Node, None] = {}
    buckling_ratio = 0.0
    for _ in range(_MOST_RESTARTS):
        added, last, ratios = _converged(factor, drift, softening, first_drifts)
        if ratios.max() <= tolerances.BUCKLING_RATIO:
            break
        shape = np.linalg.norm(last[:, ratios.argmax()].reshape(-1, 2), axis=1)
        moving = np.flatnonzero(shape > _MOVING_SHARE * shape.max()).tolist()
        buckling |= dict.fromkeys(nodes[index] for index in moving)
        buckling_ratio = max(buckling_ratio, float(ratios.max()))
        softening = softening * np.repeat([node not in buckling for node in nodes], 2)
    else:
        buckling, added = dict.fromkeys(nodes), np.zeros_like(first_order)
    amplifications = 1 + _share(softening, drift @ added, first_drifts)
    return SecondOrder(first_order + added, amplifications, tuple(buckling), buckling_ratio)


def _converged(
    factor: Factor, drift: sparse.csr_array, softening: Array, first_drifts: Array
) -> tuple[Array, Array, Array]:
    """The displacements that the second order adds, the last round's drifts, and how much that round grew.

    Each round solves for the forces of the drift that the one before added. They soon fall off as a geometric
    series, whose rest is added to the last.
    """
    added, drifts = np.zeros((drift.shape[1], first_drifts.shape[1])), first_drifts
    sizes = np.maximum(abs(first_drifts).max(axis=0, initial=0.0), 1e-12)
    for _ in range(_MOST_ROUNDS):
        step = factor.solve(drift.T @ (softening[:, None] * drifts), refinements=0)
        added += step
        drifts, before = drift @ step, drifts
        ratios = _share(softening, drifts, before)
        left = abs(drifts).max(axis=0, initial=0.0) * ratios / sizes
        if (left < tolerances.SECOND_ORDER_TOLERANCE).all() or ratios.max() > 1:
            break
    settling = np.minimum(ratios, tolerances.BUCKLING_RATIO)
    return added + step * settling / (1 - settling), drifts, ratios


def _share(softening: Array, drifts: Array, of: Array) -> Array:
    """By case: how many times the second drifts the first are, in the work of the vertical load."""
    return np.asarray(softening @ (drifts * of) / np.maximum(softening @ (of * of), 1e-30))


def _storeys(
    meshes: Meshes, design_loads: Mapping[Node, float]
) -> tuple[list[Node], sparse.csr_array, Array]:
    """Upright lines in the members that floors hold, the matrix of their drifts along X and Y, and P/h."""
    bodies: list[Body] = []
    lines, softening = [], []
    for body in meshes.of:
        node = body.node
        if not isinstance(node, UprightNode) or not node.held:
            continue
        places = [body.origin]
        if isinstance(body, Shell):
            x0, _, x1, _ = body.shape.bounds
            places = list(body.to_world(np.array([[0.8 * x0 + 0.2 * x1], [0.2 * x0 + 0.8 * x1]])))
        share = (x1 - x0) / (node.x1 - node.x0) / 2 if isinstance(body, Shell) else 1.0
        height = max(node.clear_top - node.bottom, tolerances.SHORTEST_LINE_JOINT)
        bodies += [body] * len(places)
        lines += [((x, y, node.bottom), (x, y, node.bottom + height)) for x, y, _ in places]
        softening += [tolerances.CURVATURE_FACTOR * share * max(design_loads[node], 0.0) / height] * len(
            places
        )
    ends = np.array(lines).reshape(-1, 2, 3)
    foot, head = (motion_at(meshes, bodies, ends[:, end, None], ends[:, end]) for end in (0, 1))
    sideways = (6 * np.arange(len(bodies))[:, None] + (0, 1)).ravel()
    return [body.node for body in bodies], sparse.csr_array(head - foot)[sideways], np.repeat(softening, 2)
