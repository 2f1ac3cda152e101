"""The sets of members that hand no load to each other, such as the buildings of an estate."""

from collections.abc import Sequence

from pieli.checks._takedown.node import Node

_FEWEST_NODES = 50
"""Smaller sets are put together, since each has a cost of its own."""


def islands_of(nodes: Sequence[Node]) -> list[list[Node]]:
    """Each member is whole in one of them, with all that it may rest on. They keep the order of the nodes."""
    leaders = {node.member.key: node.member.key for node in nodes}

    def leader(key: str) -> str:
        while leaders[key] != key:
            leaders[key] = key = leaders[leaders[key]]
        return key

    for node in nodes:
        for other in {each.member.key for each in (*node.bearers(), *node.suspects)}:
            leaders[leader(other)] = leader(node.member.key)
    joined: dict[str, list[Node]] = {}
    for node in nodes:
        joined.setdefault(leader(node.member.key), []).append(node)
    islands: list[list[Node]] = []
    for each in joined.values():
        if islands and len(islands[-1]) < _FEWEST_NODES:
            islands[-1] += each
        else:
            islands.append(each)
    return islands
