"""What lintels and joints pass from pier to pier, because piers under unequal stress would shorten unequally.

Statics alone gives each pier its tributary load. Uncracked walls that stand on each other also act as one
membrane, which moves load to the piers with the least stress, through shear in the lintels. All answers are
kept, and each part takes the greatest. A wall that bends in plan is solved twice: as if it were straight,
which its floors make it resemble, and as a folded plate. So are walls that are cast together: with their
joints free, and with them fixed.
"""

import math
from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pieli.checks.analysis.statics.corners import Corners
from pieli.checks.analysis.statics.lintels import add_coupling
from pieli.checks.analysis.statics.membrane import Grid
from pieli.checks.analysis.statics.piers import add_gain
from pieli.checks.analysis.statics.stack import Membrane, Storey, joined_to, stacks_of
from pieli.checks.analysis.statics.wall import WallNode
from pieli.checks.idealisation.split import Crossing, Portion
from pieli.checks.loads.ledger import Ledger
from pieli.model.actions import Array

_PARAPET = 1500.0
"""A lower solid wall on top of a stack is built when the rest has shortened, and keeps its own forces."""
_SHARP = math.cos(math.radians(20))
"""A wall that turns by less than this is curved rather than folded."""
_MARGIN = 1.05
"""On the shear in a lintel, for the coarse grid. `validation/walls.py` sets it."""


class Solution(NamedTuple):
    """Of one storey. The forces are rows by columns by loads: the gravity actions, once or twice."""

    grid: Grid
    compression: Array
    shear: Array


def couple(storeys: Sequence[Storey], ledger: Ledger) -> None:
    """Add the surplus of membrane action to the forces in their parts. They come from the top down."""
    stacks = stacks_of(storeys)
    corners = Corners(stacks)
    links = {storey.node: _links(storey.node) for storey in storeys}
    linked = [any(links[storey.node] for storey in stack) for stack in stacks]
    membranes = {
        i: Membrane(stack, [_folds(storey.node) for storey in stack], pulls)
        for i, (stack, pulls) in enumerate(zip(stacks, corners.pulls, strict=True))
        if pulls or linked[i]
    }
    shears = corners.shears({i: each.slips for i, each in membranes.items()})
    for i, membrane in membranes.items():
        stack, ways = stacks[i], [_solutions(membrane, shears.get(i))]
        if linked[i] and membrane.is_folded:
            ways.append(_solutions(Membrane(stack, [[]] * len(stack), {})))
        stood_on = {joined_to(storey.node, support) for storey in stack for support in storey.supports}
        for storey, *solutions in zip(stack, *ways, strict=True):
            node = storey.node
            _add_shears(node, links[node], solutions, ledger)
            if node in stood_on or node.top - node.bottom > _PARAPET or links[node]:
                for solution in solutions:
                    _add_compression(storey, solution, ledger, only_drawn=not linked[i])


def _solutions(membrane: Membrane, shears: Array | None = None) -> list[Solution]:
    moved = zip(membrane.grids, membrane.movements(shears), strict=True)
    return [Solution(grid, *grid.forces(each)) for grid, each in moved]


def _links(node: WallNode) -> list[tuple[Crossing, Portion]]:
    """The lintels that have a pier at each end."""
    piers = [portion.box for portion in node.piece.portions if portion.upright]
    return [
        (each, each.portion)
        for each in node.piece.crossings
        if each.significant
        and each.portion
        and any(pier.x1 <= each.opening.x0 + 2 for pier in piers)
        and any(pier.x0 >= each.opening.x1 - 2 for pier in piers)
    ]


def _folds(node: WallNode) -> list[float]:
    """The x of each sharp bend that has concrete on both sides over the whole height."""
    return [
        after.x0
        for before, after in pairwise(node.segments)
        if np.dot(before.direction, after.direction) < _SHARP
        and min(before.x1 - before.x0, after.x1 - after.x0) > node.member.thickness
        and not any(box.x0 - 10 < after.x0 < box.x1 + 10 for box in node.openings)
    ]


@lru_cache(maxsize=64)
def _mean_and_ends(count: int) -> Array:
    """From the shears in a lintel's elements: their mean, and the shear carried on straight to each end."""
    weights = np.zeros((3, count))
    weights[0] = 1 / count
    weights[1, :2] = weights[2, :-3:-1] = (1.5, -0.5) if count > 1 else 1.0
    return weights


def _add_shears(
    node: WallNode, links: list[tuple[Crossing, Portion]], solutions: Sequence[Solution], ledger: Ledger
) -> None:
    parts, count = dict(zip(node.piece.portions, node.parts, strict=True)), ledger.gravity.stop
    for crossing, portion in links:
        box = crossing.opening
        found: list[Array] = []
        for grid, _, shear in solutions:
            lintel = grid.rows(box.y1, node.piece.box.y1), grid.columns(box.x0, box.x1)
            across = _MARGIN * shear[lintel].sum(axis=0)
            sizes = abs(_mean_and_ends(len(across)).dot(across))
            found += sizes[:, :count], sizes[:, -count:]
        sizes = reduce(np.maximum, found)
        add_coupling(parts[portion].spans, sizes[0], sizes[1:], ledger)


def _add_compression(storey: Storey, solution: Solution, ledger: Ledger, *, only_drawn: bool) -> None:
    """Each strip takes the most that it has at any level beside the openings.

    With `only_drawn`, its own load stays as statics has it, and it takes what the joints add.
    """
    node, (grid, compression, _), count = storey.node, solution, ledger.gravity.stop
    low = min((each.y0 for each in grid.openings), default=-math.inf)
    beside = compression[grid.rows(low, max((each.y1 for each in grid.openings), default=math.inf))]
    if not (len(beside) and storey.strips):
        return
    edges = np.concatenate(list(storey.strips.values()))
    forces = grid.shares(edges) @ beside
    free, fixed, first = forces[..., :count], forces[..., -count:], 0
    most = (fixed - free if only_drawn else np.maximum(free, fixed)).max(axis=0)
    parts = dict(zip(node.piece.portions, node.parts, strict=True))
    for portion, its_edges in storey.strips.items():
        gains, first = most[first : first + len(its_edges) - 1], first + len(its_edges)
        if upright := parts[portion].upright:
            if not only_drawn:
                gains = gains - upright.top_axial[:, ledger.gravity] - upright.top_axial[:, ledger.surplus]
            add_gain(node, portion, upright, np.maximum(gains, 0.0), ledger)
