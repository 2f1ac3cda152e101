"""Things that belong together, directly or through others."""

from collections.abc import Callable, Iterable
from itertools import chain
from typing import TypeVar

Item = TypeVar("Item")


def linked_groups(items: Iterable[Item], are_linked: Callable[[Item, Item], bool]) -> list[list[Item]]:
    """The groups of items that are linked, in the order of their last items."""
    groups: list[list[Item]] = []
    for item in items:
        near = [group for group in groups if any(are_linked(item, other) for other in group)]
        groups = [group for group in groups if group not in near]
        groups.append([*chain.from_iterable(near), item])
    return groups
