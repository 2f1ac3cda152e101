"""What lintels pass from pier to pier, because piers under unequal stress would shorten unequally.

Statics alone gives each pier its tributary load. Uncracked walls that stand on each other also act as one
membrane, which moves load to the piers with the least stress, through shear in the lintels. Both answers are
kept, and each part takes the greater. A wall that bends in plan is solved twice: as if it were straight,
which its floors make it resemble, and as a folded plate.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from pieli.checks._split import Box, Crossing, Portion
from pieli.checks._takedown.bar import Rest
from pieli.checks._takedown.ledger import Ledger
from pieli.checks._takedown.lintels import add_coupling
from pieli.checks._takedown.membrane import Equations, Grid, bed, samples
from pieli.checks._takedown.piers import add_gain
from pieli.checks._takedown.wall import WallNode
from pieli.model._actions import Array

_JOINT = 200.0
"""The least depth of concrete between a wall and what it stands on."""
_NEAR_TOP = 500.0
_POST = 300.0
"""The least length of a wall or column that is taken to carry the end of a lintel."""
_PARAPET = 1500.0
"""A lower solid wall on top of a stack is built when the rest has shortened, and keeps its own forces."""
_SHARP = math.cos(math.radians(20))
"""A wall that turns by less than this is curved rather than folded."""
_MARGIN = 1.05
"""On the shear in a lintel, for the coarse grid. `validation/walls.py` sets it."""


class Storey(Struct, frozen=True, eq=False):
    """One wall of a stack, with its loads by cell and gravity action."""

    node: WallNode
    rests: list[Rest]
    strips: dict[Portion, Array]
    """The x of their edges, in each pier and panel."""
    edges: Array
    top: Array
    """All but what the walls of the stack hand it."""
    bottom: Array
    """What does not pass its openings."""


class Solution(NamedTuple):
    """Of one storey. The forces are rows by columns by loads."""

    grid: Grid
    compression: Array
    shear: Array


def can_couple(node: WallNode) -> bool:
    return node.is_designed and not node.is_lintel


def joined_to(node: WallNode, rest: Rest) -> WallNode | None:
    """The wall under this rest, if the two are one membrane."""
    below = rest.bearer
    if rest.crosswise or not (isinstance(below, WallNode) and can_couple(node) and can_couple(below)):
        return None
    return below if below.keep is None and below.rests and rest.level > below.top - _NEAR_TOP else None


def couple(storeys: Sequence[Storey], ledger: Ledger) -> None:
    """Add the surplus of membrane action to the forces in their parts. They come from the top down."""
    for stack in _stacks(storeys):
        if any(_links(storey.node) for storey in stack):
            folds = [_folds(storey.node) for storey in stack]
            ways = [_solved(stack, [[]] * len(stack)), *([_solved(stack, folds)] if any(folds) else [])]
            stood_on = {joined_to(storey.node, rest) for storey in stack for rest in storey.rests}
            for storey, *solutions in zip(stack, *ways, strict=True):
                node = storey.node
                _add_shears(node, solutions, ledger)
                if node in stood_on or node.top - node.bottom > _PARAPET or _links(node):
                    for solution in solutions:
                        _add_compression(storey, solution, ledger)


def _stacks(storeys: Sequence[Storey]) -> list[list[Storey]]:
    leaders = {storey.node: storey.node for storey in storeys}

    def leader(node: WallNode) -> WallNode:
        while leaders[node] is not node:
            node = leaders[node]
        return node

    for storey in storeys:
        for rest in storey.rests:
            if (below := joined_to(storey.node, rest)) and below in leaders:
                leaders[leader(storey.node)] = leader(below)
    stacks: dict[WallNode, list[Storey]] = {}
    for storey in storeys:
        stacks.setdefault(leader(storey.node), []).append(storey)
    return list(stacks.values())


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


def _openings(node: WallNode) -> list[Box]:
    return [each.opening for each in node.piece.crossings if each.significant]


def _folds(node: WallNode) -> list[float]:
    """The x of each sharp bend that has concrete on both sides over the whole height."""
    return [
        after.x0
        for before, after in pairwise(node.sticks)
        if np.dot(before.direction, after.direction) < _SHARP
        and min(before.x1 - before.x0, after.x1 - after.x0) > node.member.thickness
        and not any(box.x0 - 10 < after.x0 < box.x1 + 10 for box in _openings(node))
    ]


def _solved(stack: list[Storey], folds: list[list[float]]) -> Iterator[Solution]:
    equations, tops = Equations(), {}
    for storey, its_folds in zip(stack, folds, strict=True):
        node, first = storey.node, len(equations.own)
        grid = Grid(node.piece.box, _openings(node), node.member.thickness, its_folds)
        tops[node] = grid, first
        own, under = grid.stiffness()
        _prop_lintels(node, grid, own)
        forces = grid.nodal(storey.edges, np.concatenate((storey.top, storey.bottom), 1))
        loads = np.zeros((len(own), len(forces), storey.top.shape[1]))
        loads[0], loads[-1] = forces[:, : loads.shape[2]], forces[:, loads.shape[2] :]
        equations.own += list(own[::-1])
        equations.loads += list(loads)
        for line, link in enumerate(under[::-1], first):
            equations.link(line, line + 1, link)
    for storey in stack:
        _seat(storey, tops, equations)
    moved = equations.solve()
    for storey in stack:
        grid, first = tops[storey.node]
        yield Solution(grid, *grid.forces(np.array(moved[first : first + len(grid.ys)][::-1])))


class _Under(NamedTuple):
    """A straight run of the wall below, whose own x is `start + flip * x`."""

    node: WallNode
    start: float
    flip: float


def _under(rest: Rest, below: WallNode) -> _Under:
    middle = (rest.x0 + rest.x1) / 2
    stick = min(below.sticks, key=lambda each: each.distance(rest.stick.point(middle)))
    start, end = (stick.local(rest.stick.point(x))[0] for x in (0.0, 1000.0))
    return _Under(below, start, 1.0 if end > start else -1.0)


def _seat(storey: Storey, tops: dict[WallNode, tuple[Grid, int]], equations: Equations) -> None:
    """What is not of the stack gives way as a solid wall down to the footings would."""
    node = storey.node
    grid, first = tops[node]
    bottom = first + len(grid.ys) - 1
    by_bearer: dict[_Under | None, list[Rest]] = {}
    for rest in storey.rests:
        below = joined_to(node, rest)
        by_bearer.setdefault(_under(rest, below) if below and below in tops else None, []).append(rest)
    for bearer, rests in by_bearer.items():
        ends = np.array([x for rest in rests for x in (rest.x0, rest.x1)])
        if bearer is None:
            xs, lengths = samples(np.concatenate((grid.xs, ends)))
            depth = node.bottom - node.footing_level
        else:
            (lower, top), start, flip = tops[bearer.node], bearer.start, bearer.flip
            xs, lengths = samples(np.concatenate((grid.xs, ends, flip * (lower.xs - start))))
            depth = 0.0
        inside = np.sort(ends).searchsorted(xs) % 2
        stiffness = inside * lengths * (node.member.thickness / max(depth, _JOINT))
        upper = grid.weights(xs)
        pressed = upper.T * stiffness
        equations.own[bottom] += bed(pressed.dot(upper))
        if bearer is not None:
            under = lower.weights(start + flip * xs)
            equations.own[top] += bed((under.T * stiffness).dot(under))
            equations.link(bottom, top, bed(-pressed.dot(under), flip))


def _prop_lintels(node: WallNode, grid: Grid, own: Array) -> None:
    """A wall or column that carries the end of a lintel is a post down to the footings."""
    for (crossing, side), backing in node.backings.items():
        box = crossing.opening
        line = abs(grid.ys - box.y1).argmin()
        at = len(grid.xs) + abs(grid.xs - (box.x1 if side else box.x0)).argmin()
        height = max(node.datum + box.y1 - node.footing_level, _JOINT)
        own[line, at, at] += max(backing.length, _POST) * node.member.thickness / height


@lru_cache(maxsize=64)
def _mean_and_ends(count: int) -> Array:
    """From the shears in a lintel's elements: their mean, and the shear carried on straight to each end."""
    weights = np.zeros((3, count))
    weights[0] = 1 / count
    weights[1, :2] = weights[2, :-3:-1] = (1.5, -0.5) if count > 1 else 1.0
    return weights


def _add_shears(node: WallNode, solutions: Sequence[Solution], ledger: Ledger) -> None:
    parts = dict(zip(node.piece.portions, node.parts, strict=True))
    for crossing, portion in _links(node):
        box, found = crossing.opening, []
        for grid, _, shear in solutions:
            lintel = grid.rows(box.y1, node.piece.box.y1), grid.columns(box.x0, box.x1)
            across = _MARGIN * shear[lintel].sum(axis=0)
            found.append(abs(_mean_and_ends(len(across)).dot(across)))
        sizes = reduce(np.maximum, found)
        add_coupling(parts[portion].spans, sizes[0], sizes[1:], ledger)


def _add_compression(storey: Storey, solution: Solution, ledger: Ledger) -> None:
    """Each strip takes the most that it has at any level beside the openings."""
    node, (grid, compression, _) = storey.node, solution
    low = min((each.y0 for each in grid.openings), default=-math.inf)
    beside = compression[grid.rows(low, max((each.y1 for each in grid.openings), default=math.inf))]
    if not len(beside):
        return
    for portion, part in zip(node.piece.portions, node.parts, strict=True):
        if part.upright:
            forces = grid.shares(storey.strips[portion]) @ beside
            add_gain(node, portion, part.upright, forces.max(axis=0), ledger)
