"""How a reason names the members that it is about."""

from collections.abc import Iterable

from pieli.checks.idealisation.contacts import Node
from pieli.text.messages import joined

_MOST_NAMED = 3


def names_of(nodes: Iterable[Node]) -> str:
    """The first few."""
    names = list(dict.fromkeys(node.member.name or node.member.global_id for node in nodes))
    return joined(", ", [*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)])
