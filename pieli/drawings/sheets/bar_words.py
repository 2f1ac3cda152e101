"""Bars in the words of a table."""

from collections.abc import Iterable

from pieli.drawings.sheets.bars import designation
from pieli.model.bars import BarSet
from pieli.text.messages import say

ROLE_NAMES = {
    "vertical": say("Vertical bars"),
    "horizontal": say("Horizontal bars"),
    "edge": say("Edge bars"),
    "trimming": say("Trimming bars"),
    "diagonal": say("Diagonal bars"),
    "bottom": say("Bottom bars"),
    "top": say("Top bars"),
    "main": say("Main bars"),
    "link": say("Links"),
    "tie": say("Cross ties"),
    "starter": say("Starter bars"),
    "corner": say("Corner bars"),
    "floor_tie": say("Ties to the floor"),
}
_PRECAST_NAMES = {"starter": say("Dowels"), "corner": say("Joint loops")}


def role_name(bars: BarSet, precast: bool = False) -> str:
    if precast and bars.role in _PRECAST_NAMES:
        return _PRECAST_NAMES[bars.role]
    return ROLE_NAMES.get(bars.role, say("Bars"))


def listed(sets: Iterable[BarSet]) -> str:
    """Such as "2T12 L=2900; 8T8 k200 L=1100 (500+100+500)". A closed link's legs follow from the cover."""
    groups: dict[tuple[int, str], list[BarSet]] = {}
    for bars in sets:
        groups.setdefault((bars.mark, designation(bars)), []).append(bars)
    texts = []
    for first, *rest in groups.values():
        count = first.count + sum(bars.count for bars in rest)
        is_open = first.shape != "A" and first.role not in ("link", "tie")
        legs = f" ({'+'.join(map(str, first.legs_mm))})" if is_open else ""
        texts.append(f"{designation(first, count)} L={first.length_mm}{legs}")
    return "; ".join(texts)
