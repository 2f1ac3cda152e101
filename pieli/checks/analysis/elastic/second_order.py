"""The second order of a building, by EN 1992-1-1 annex H.2: its design load acts through each storey's drift.

Walls and columns that stand free are left out, since their own design includes their second order.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from msgspec import Struct
from scipy import sparse

from pieli.checks.analysis.elastic.assembly import motion_at
from pieli.checks.analysis.elastic.mesh import Meshes
from pieli.checks.analysis.elastic.solver import Factor
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import Body, Shell
from pieli.checks.idealisation.contacts import Node, UprightNode, WallNode
from pieli.checks.idealisation.contacts.plan import Interval, joined
from pieli.model.actions import Array

_MOST_ROUNDS = 8
_MOST_RESTARTS = 6
_SAMPLES = (np.arange(8) + 0.5) / 8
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
        step = factor.solve(drift.T @ (softening[:, None] * drifts))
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
    """The nodes of the bodies that floors hold, the matrix of their drifts along X and Y, and their P/h."""
    held = [(body, body.node) for body in meshes.of if isinstance(body.node, UprightNode) and body.node.held]
    bodies, places, levels, softening = [], [], [], []
    for body, node in held:
        plan, share = _carrying(body, node) if isinstance(node, WallNode) else (body.origin[None, :2], 1.0)
        if share:
            height = max(node.clear_top - node.bottom, tolerances.SHORTEST_LINE_JOINT)
            bodies.append(body)
            places.append(np.broadcast_to(plan, (len(_SAMPLES), 2)))
            levels.append((node.bottom, node.bottom + height))
            softening.append(tolerances.CURVATURE_FACTOR * share * max(design_loads[node], 0.0) / height)
    motions = []
    for level in np.array(levels).reshape(-1, 2).T:
        samples = np.empty((len(bodies), len(_SAMPLES), 3))
        samples[..., :2], samples[..., 2] = np.reshape(places, (-1, len(_SAMPLES), 2)), level[:, None]
        motions.append(motion_at(meshes, bodies, samples, samples.mean(axis=1)))
    sideways = (6 * np.arange(len(bodies))[:, None] + (0, 1)).ravel()
    drift = sparse.csr_array(motions[1] - motions[0])[sideways]
    return [body.node for body in bodies], drift, np.repeat(softening, 2)


def _carrying(run: Body, wall: WallNode) -> tuple[Array, float]:
    """Points in plan along the piers of one run where a floor holds them, and their share of the wall's load.

    The wall's drift is their mean. How it bends between its holds is a matter for its own design.
    """
    assert isinstance(run, Shell)
    piers = [(portion.box.x0, portion.box.x1) for portion in wall.piece.portions if portion.upright]
    held = _common(piers, joined((x0, x1) for x0, x1, _ in wall.holds)) or piers
    own = np.array(_common(held, [run.shape.bounds[::2]])).reshape(-1, 2)
    if not len(own):
        return own, 0.0
    reached = np.diff(own).cumsum()
    stretch = np.searchsorted(reached, _SAMPLES * reached[-1])
    xs = own[stretch, 1] - (reached[stretch] - _SAMPLES * reached[-1])
    return run.to_world(xs[:, None])[:, :2], reached[-1] / sum(x1 - x0 for x0, x1 in held)


def _common(first: Sequence[Interval], second: Sequence[Interval]) -> list[Interval]:
    overlaps = ((max(a[0], b[0]), min(a[1], b[1])) for a in first for b in second)
    return [(x0, x1) for x0, x1 in overlaps if x1 > x0]
