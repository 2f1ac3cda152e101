"""Walls that stand on each other, solved as one membrane."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from pieli.checks._split import Portion
from pieli.checks._takedown.bar import Rest
from pieli.checks._takedown.membrane import Equations, Grid, bed, samples
from pieli.checks._takedown.wall import WallNode
from pieli.model._actions import Array

_JOINT = 200.0
"""The least depth of concrete between a wall and what it stands on."""
_NEAR_TOP = 500.0
_POST = 300.0
"""The least length of a wall or column that is taken to carry the end of a lintel."""
MODES = 2
"""The shear in a joint has an even part, and one that changes evenly from its bottom to its top."""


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


def joined_to(node: WallNode, rest: Rest) -> WallNode | None:
    """The wall under this rest, if the two are one membrane."""
    below = rest.bearer
    if rest.crosswise or not (isinstance(below, WallNode) and can_couple(node) and can_couple(below)):
        return None
    return below if below.keep is None and below.rests and rest.level > below.top - _NEAR_TOP else None


def stacks_of(storeys: Sequence[Storey]) -> list[list[Storey]]:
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


class Membrane:
    """How a stack moves under each gravity action, and then under each mode of each of its joints."""

    def __init__(self, stack: list[Storey], folds: Sequence[Sequence[float]], pulls: Pulls) -> None:
        self._actions = actions = stack[0].top.shape[1]
        count = MODES * len({pull.joint for each in pulls.values() for pull in each})
        self.is_folded = any(folds)
        equations, tops, pulled = Equations(), {}, []
        for storey, its_folds in zip(stack, folds, strict=True):
            node, first = storey.node, len(equations.own)
            grid = Grid(node.piece.box, node.openings, node.member.thickness, its_folds)
            tops[node] = grid, first
            own, under = grid.stiffness()
            _prop_lintels(node, grid, own)
            forces = grid.nodal(storey.edges, np.concatenate((storey.top, storey.bottom), 1))
            loads = np.zeros((len(own), len(forces), actions + count))
            loads[0, :, :actions], loads[-1, :, :actions] = forces[:, :actions], forces[:, actions:]
            for x, (low, high), sign, joint in pulls.get(node, ()):
                modes = slice(actions + MODES * joint, actions + MODES * (joint + 1))
                grid.pull(loads[::-1, :, modes], x, low - node.datum, high - node.datum, sign)
            pulled.append(loads.reshape(-1, actions + count)[:, actions:].copy())
            equations.own += list(own[::-1])
            equations.loads += list(loads)
            for line, link in enumerate(under[::-1], first):
                equations.link(line, line + 1, link)
        for storey in stack:
            _seat(storey, tops, equations)
        self._moved = np.concatenate(equations.solve())
        self.grids = [grid for grid, _ in tops.values()]
        self.slips: Array = np.concatenate(pulled).T.dot(self._moved)
        """Modes by loads: its share of how far the two sides of each joint part."""

    def movements(self, shears: Array | None = None) -> Iterator[Array]:
        """Of each storey, as lines by unknowns by actions: with its joints free, then with these shears."""
        moved, first = self._moved[:, : self._actions], 0
        if shears is not None:
            moved = np.concatenate((moved, moved + self._moved[:, self._actions :].dot(shears)), 1)
        for grid in self.grids:
            lines, size = len(grid.ys), 2 * len(grid.xs)
            yield moved[first : (first := first + lines * size)].reshape(lines, size, -1)[::-1]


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
