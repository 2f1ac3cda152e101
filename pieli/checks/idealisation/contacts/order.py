"""Which members can reach the ground, and the order in which to take loads down."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence

from pieli.checks.idealisation.contacts.node import Node


def mark_standing(nodes: Sequence[Node]) -> list[Node]:
    """Mark those that are grounded or rest on one that stands, and give the others."""
    carried: dict[Node, list[Node]] = defaultdict(list)
    waiting = [node for node in nodes if not node.standing]
    reached = []
    for node in waiting:
        bearers = list(node.bearers())
        for bearer in bearers:
            carried[bearer].append(node)
        if node.grounded or any(bearer.standing for bearer in bearers):
            reached.append(node)
    while reached:
        node = reached.pop()
        if not node.standing:
            node.standing = True
            reached += carried[node]
    return [node for node in waiting if not node.standing]


def top_down(nodes: Sequence[Node]) -> Iterator[Node]:
    """Each after all that rest on it. A cycle is cut at its highest member, which then bears none of it."""
    ranked = sorted(nodes, key=lambda node: (-round(node.bottom), node.member.key))
    rank = {node: position for position, node in enumerate(ranked)}
    below = [
        {
            rank[bearer]
            for bearer in (*node.bearers(), *node.suspects)
            if bearer is not node and (bearer.standing or not node.standing)
        }
        for node in ranked
    ]
    above: list[set[int]] = [set() for _ in ranked]
    for position, bearers in enumerate(below):
        for bearer in bearers:
            above[bearer].add(position)
    ready = [position for position, waiting in enumerate(above) if not waiting]
    first, done = 0, [False] * len(ranked)
    for _ in ranked:
        while done[first]:
            first += 1
        position = heapq.heappop(ready) if ready else _cut(first, above, below)
        done[position] = True
        yield ranked[position]
        for bearer in below[position]:
            above[bearer].discard(position)
            if not above[bearer] and not done[bearer]:
                heapq.heappush(ready, bearer)


def _cut(start: int, above: list[set[int]], below: list[set[int]]) -> int:
    """The member of a cycle over `start` that the fewest others wait to rest on, sparing sole supports."""
    trail: dict[int, None] = {}
    while start not in trail:
        trail[start] = None
        start = min(above[start])
    path = list(trail)
    cycle = path[path.index(start) :]
    return min(cycle, key=lambda i: (any(len(below[j]) == 1 for j in above[i]), len(above[i]), i))
