"""Walls that stand on each other, solved as one membrane."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from pieli.checks.analysis.statics.line_member import Support
from pieli.checks.analysis.statics.membrane import Equations, Grid, bed, samples
from pieli.checks.analysis.statics.wall import WallNode
from pieli.checks.idealisation.split import Portion
from pieli.model.actions import Array

_JOINT = 200.0
"""The least depth of concrete between a wall and what it stands on."""
_NEAR_TOP = 500.0
_POST = 300.0
"""The least length of a wall or column that is taken to carry the end of a lintel."""
_MOST_KEPT = 100_000
"""Movements. They grow with the square of a stack's height, so a tall one is solved again instead."""
MODES = 2
"""The shear in a joint has an even part, and one that changes evenly from its bottom to its top."""


class Storey(Struct, frozen=True, eq=False):
    """One wall of a stack, with its loads by cell and gravity action."""

    node: WallNode
    supports: list[Support]
    strips: dict[Portion, Array]
    """The x of their edges, in each pier and panel."""
    edges: Array
    top: Array
    """All but what the walls of the stack hand it."""
    bottom: Array
    """What does not pass its openings."""


class Pull(NamedTuple):
    """The side of a joint that a wall has, up which a shear of one acts."""

    x: float
    levels: tuple[float, float]
    sign: float
    joint: int
    """Its place among the joints of the stack."""


Pulls = dict[WallNode, list[Pull]]


def can_couple(node: WallNode) -> bool:
    return node.is_designed and not node.is_lintel


def joined_to(node: WallNode, support: Support) -> WallNode | None:
    """The wall under this support, if the two are one membrane."""
    below = support.bearer
    if support.crosswise or not (isinstance(below, WallNode) and can_couple(node) and can_couple(below)):
        return None
    return below if below.keep is None and below.supports and support.level > below.top - _NEAR_TOP else None


def stacks_of(storeys: Sequence[Storey]) -> list[list[Storey]]:
    leaders = {storey.node: storey.node for storey in storeys}

    def leader(node: WallNode) -> WallNode:
        while leaders[node] is not node:
            node = leaders[node]
        return node

    for storey in storeys:
        for support in storey.supports:
            if (below := joined_to(storey.node, support)) and below in leaders:
                leaders[leader(storey.node)] = leader(below)
    stacks: dict[WallNode, list[Storey]] = {}
    for storey in storeys:
        stacks.setdefault(leader(storey.node), []).append(storey)
    return list(stacks.values())


class Membrane:
    """How a stack moves. Its loads are the gravity actions, and then each mode of each of its joints."""

    def __init__(self, stack: list[Storey], folds: Sequence[Sequence[float]], pulls: Pulls) -> None:
        self._stack, self._pulls, self.is_folded = stack, pulls, any(folds)
        self.grids = [
            Grid(each.node.piece.box, each.node.openings, each.node.member.thickness, its_folds)
            for each, its_folds in zip(stack, folds, strict=True)
        ]
        self._actions = stack[0].top.shape[1]
        self._count = self._actions + MODES * len({pull.joint for each in pulls.values() for pull in each})
        loads = list(self._loads())
        pulled = np.concatenate([each.reshape(-1, self._count) for each in loads])[:, self._actions :]
        moved = self._solved(loads)
        self.slips: Array = pulled.T.dot(moved)
        """Modes by loads: its share of how far the two sides of each joint part."""
        self._moved = moved if moved.size <= _MOST_KEPT or not pulls else None

    def movements(self, shears: Array | None = None) -> Iterator[Array]:
        """Of each storey, as lines by unknowns by actions: with its joints free, then with these shears."""
        mix, first = np.eye(self._count, self._actions), 0
        if shears is not None:
            mix = np.concatenate((mix, np.concatenate((mix[: self._actions], shears))), 1)
        if self._moved is None:
            moved = self._solved([each @ mix for each in self._loads()])
        else:
            moved = self._moved.dot(mix)
        for grid in self.grids:
            lines, size = len(grid.ys), 2 * len(grid.xs)
            yield moved[first : (first := first + lines * size)].reshape(lines, size, -1)[::-1]

    def _loads(self) -> Iterator[Array]:
        """Of each storey: lines from the top, by unknowns, by loads."""
        actions = self._actions
        for storey, grid in zip(self._stack, self.grids, strict=True):
            forces = grid.nodal(storey.edges, np.concatenate((storey.top, storey.bottom), 1))
            loads, datum = np.zeros((len(grid.ys), len(forces), self._count)), storey.node.datum
            loads[0, :, :actions], loads[-1, :, :actions] = forces[:, :actions], forces[:, actions:]
            for x, (low, high), sign, joint in self._pulls.get(storey.node, ()):
                modes = slice(actions + MODES * joint, actions + MODES * (joint + 1))
                grid.pull(loads[::-1, :, modes], x, low - datum, high - datum, sign)
            yield loads

    def _solved(self, loads: list[Array]) -> Array:
        """All unknowns by loads. It uses up the loads."""
        equations, tops = Equations(), {}
        for storey, grid, its_loads in zip(self._stack, self.grids, loads, strict=True):
            first = len(equations.own)
            tops[storey.node] = grid, first
            own, under = grid.stiffness()
            _prop_lintels(storey.node, grid, own)
            equations.own += list(own[::-1])
            equations.loads += list(its_loads)
            for line, link in enumerate(under[::-1], first):
                equations.link(line, line + 1, link)
        for storey in self._stack:
            _seat(storey, tops, equations)
        return np.concatenate(equations.solve())


class _Under(NamedTuple):
    """A straight run of the wall below, whose own x is `start + flip * x`."""

    node: WallNode
    start: float
    flip: float


def _under(support: Support, below: WallNode) -> _Under:
    middle = (support.x0 + support.x1) / 2
    segment = below.segment_near(support.segment.point(middle))
    start, end = (segment.local(support.segment.point(x))[0] for x in (0.0, 1000.0))
    return _Under(below, start, 1.0 if end > start else -1.0)


def _seat(storey: Storey, tops: dict[WallNode, tuple[Grid, int]], equations: Equations) -> None:
    """What is not of the stack gives way as a solid wall down to the footings would."""
    node = storey.node
    grid, first = tops[node]
    bottom = first + len(grid.ys) - 1
    by_bearer: dict[_Under | None, list[Support]] = {}
    for support in storey.supports:
        below = joined_to(node, support)
        by_bearer.setdefault(_under(support, below) if below and below in tops else None, []).append(support)
    for bearer, supports in by_bearer.items():
        ends = np.array([x for support in supports for x in (support.x0, support.x1)])
        if bearer is None:
            xs, lengths = samples(np.concatenate((grid.xs, ends)))
            depth = node.bottom - node.footing_level
        else:
            (lower, top), start, flip = tops[bearer.node], bearer.start, bearer.flip
            xs, lengths = samples(np.concatenate((grid.xs, ends, flip * (lower.xs - start))))
            depth = 0.0
        inside = np.sort(ends).searchsorted(xs) % 2
        stiffness = inside * lengths * (node.member.thickness / max(depth, _JOINT))
        weights, count = grid.weights(xs), len(grid.xs)
        if bearer is not None:
            weights = np.concatenate((weights, -lower.weights(start + flip * xs)), 1)
        overlaps = (weights.T * stiffness).dot(weights)
        equations.own[bottom] += bed(overlaps[:count, :count])
        if bearer is not None:
            equations.own[top] += bed(overlaps[count:, count:])
            equations.link(bottom, top, bed(overlaps[:count, count:], flip))


def _prop_lintels(node: WallNode, grid: Grid, own: Array) -> None:
    """A wall or column that carries the end of a lintel is a post down to the footings."""
    for (crossing, side), backing in node.backings.items():
        box = crossing.opening
        line = abs(grid.ys - box.y1).argmin()
        at = len(grid.xs) + abs(grid.xs - (box.x1 if side else box.x0)).argmin()
        height = max(node.datum + box.y1 - node.footing_level, _JOINT)
        own[line, at, at] += max(backing.length, _POST) * node.member.thickness / height
