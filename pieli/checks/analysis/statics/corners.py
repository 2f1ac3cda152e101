"""The shear in the upright joints of walls that are cast together, so that they shorten together.

The joints are the redundants of the force method. Each stack has been solved for a shear of one in each of
its joints, and the shears are those at which no joint slips.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pieli.checks.analysis.statics.membrane import Equations
from pieli.checks.analysis.statics.plan import Indices
from pieli.checks.analysis.statics.stack import MODES, Pull, Pulls, Storey
from pieli.checks.analysis.statics.wall import WallNode
from pieli.model.actions import Array

_SAME_BASE = 1500.0
"""Stacks that begin further apart in level than this stand on supports that cannot be compared."""
_PLAY = 1e-7
"""The slip of a joint under a shear of one. A storey of wall gives way about 1e-3."""

_Side = tuple[WallNode, float]


class _Joint(NamedTuple):
    sides: tuple[_Side, _Side]
    levels: tuple[float, float]


class Corners:
    """Stacks are ranked by how many joints they are from a first one, so that a rank meets only the next."""

    def __init__(self, stacks: Sequence[list[Storey]]) -> None:
        place = {each.node: i for i, stack in enumerate(stacks) if all(map(_stands, stack)) for each in stack}
        bases = [min(storey.node.bottom for storey in stack) for stack in stacks]
        joints = list(_without_loops(_joints({node: bases[i] for node, i in place.items()})))
        pairs = [(place[a], place[b]) for ((a, _), (b, _)), _ in joints]
        self._ranks = _ranks(pairs)
        lines = [min(self._ranks[a], self._ranks[b]) for a, b in pairs]
        self._sizes = MODES * np.bincount(lines, minlength=max(self._ranks.values(), default=-1) + 1)
        self.pulls: list[Pulls] = [{} for _ in stacks]
        self._joints: list[list[int]] = [[] for _ in stacks]
        for number, i in enumerate(sorted(range(len(joints)), key=lines.__getitem__)):
            for (node, x), sign in zip(joints[i].sides, (1.0, -1.0), strict=True):
                own = self._joints[place[node]]
                if number not in own[-1:]:
                    own.append(number)
                pull = Pull(x, joints[i].levels, sign, len(own) - 1)
                self.pulls[place[node]].setdefault(node, []).append(pull)

    def shears(self, slips: dict[int, Array]) -> dict[int, Array]:
        """Modes by actions, for each stack that has a joint."""
        if not self._ranks:
            return {}
        modes = {i: (MODES * np.c_[self._joints[i]] + np.arange(MODES)).ravel() for i in self._ranks}
        equations, first = Equations(), 0
        for rank, group in groupby(self._ranks, self._ranks.__getitem__):
            before, size = self._sizes[rank - 1] if rank else 0, self._sizes[rank]
            rows = {i: modes[i] - (first - before) for i in group}
            give, slip = _summed(rows, slips, before + size)
            equations.own.append(give[before:, before:] + _PLAY * np.eye(size))
            equations.loads.append(-slip[before:])
            if rank:
                equations.own[-2] += give[:before, :before]
                equations.loads[-2] -= slip[:before]
                equations.link(rank - 1, rank, give[:before, before:])
            first += size
        shears = np.concatenate(equations.solve())
        return {i: shears[each] for i, each in modes.items()}


def _summed(rows: dict[int, Indices], slips: dict[int, Array], size: int) -> tuple[Array, Array]:
    """Over some stacks: the slips from each mode, and from each action."""
    actions = next(slips[i].shape[1] - len(each) for i, each in rows.items())
    give, slip = np.zeros((size, size)), np.zeros((size, actions))
    for i, each in rows.items():
        give[each[:, None], each] += slips[i][:, actions:]
        slip[each] += slips[i][:, :actions]
    return give, slip


def _stands(storey: Storey) -> bool:
    """Whether it would without its joints. One that tips would prise them with forces that it cannot have."""
    middle = (storey.node.x0 + storey.node.x1) / 2
    return (
        min(support.x0 for support in storey.supports)
        < middle
        < max(support.x1 for support in storey.supports)
    )


def _joints(bases: dict[WallNode, float]) -> Iterator[_Joint]:
    for node, base in bases.items():
        for x, other, at in node.joints:
            if other in bases and abs(bases[other] - base) <= _SAME_BASE:
                yield _Joint(
                    ((node, x), (other, at)), (max(node.bottom, other.bottom), min(node.top, other.top))
                )


def _without_loops(joints: Iterator[_Joint]) -> Iterator[_Joint]:
    """Each joint once, and of three walls that meet each other only two pairs."""
    met: dict[tuple[WallNode, int, int, int], set[tuple[WallNode, int, int, int]]] = {}
    for joint in joints:
        low, high = joint.levels
        a, b = ((node, round(x), round(low), round(high)) for node, x in joint.sides)
        if b not in met.get(a, ()):
            together = met.get(a, {a}) | met.get(b, {b})
            met.update(dict.fromkeys(together, together))
            yield joint


def _ranks(pairs: Sequence[tuple[int, int]]) -> dict[int, int]:
    """In their order, breadth first. Each group of stacks that meet begins a new rank."""
    beside = defaultdict(set)
    for a, b in pairs:
        beside[a].add(b)
        beside[b].add(a)
    ranks: dict[int, int] = {}
    rank = 0
    for start in beside:
        front = {start} - ranks.keys()
        while front:
            ranks.update(dict.fromkeys(sorted(front), rank))
            front = {other for each in front for other in beside[each] if other not in ranks}
            rank += 1
    return ranks
