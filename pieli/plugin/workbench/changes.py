"""What a decision changed, element by element."""

from typing import Any

from pieli.model.results import Element, Results

_LEAST_CHANGE = 0.02
"""In a utilisation. A new size anywhere moves every force in its building a little."""


def changes_between(old: Results, new: Results) -> list[dict[str, Any]]:
    """Those whose verdict differs first, and then by how much their utilisation does."""
    before = {element.key: element for element in old.elements}

    def weight(element: Element) -> tuple[bool, float]:
        earlier = before.get(element.key)
        if earlier is None:
            return True, 0.0
        is_other = (earlier.status, bool(earlier.accepted)) != (element.status, bool(element.accepted))
        return is_other, abs((element.utilisation or 0.0) - (earlier.utilisation or 0.0))

    changed = (element for element in new.elements if weight(element) >= (False, _LEAST_CHANGE))
    return [
        {"key": element.key, "before": _verdict(before.get(element.key))}
        for element in sorted(changed, key=weight, reverse=True)
    ]


def _verdict(element: Element | None) -> dict[str, Any] | None:
    if element is None:
        return None
    return {"status": element.status, "utilisation": element.utilisation, "mark": element.mark}
