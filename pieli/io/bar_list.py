"""The bars to order: those of the elements that pass or are accepted, by element mark and bar mark."""

from collections import Counter

from msgspec import Struct

from pieli.model.bars import BarSet
from pieli.model.results import Results


class BarRow(Struct, frozen=True):
    element_mark: str
    bar: BarSet
    """The first set with this bar mark."""
    per_element: int
    """How many such bars one element has."""
    elements: int

    @property
    def total(self) -> int:
        return self.per_element * self.elements


def bar_rows(results: Results) -> list[BarRow]:
    rows = []
    for mark, elements in results.by_mark().items():
        if passing := [element for element in elements if results.is_scheduled(element)]:
            counts: Counter[int] = Counter()
            first: dict[int, BarSet] = {}
            for bars in passing[0].bars:
                counts[bars.mark] += bars.count
                first.setdefault(bars.mark, bars)
            rows += [BarRow(mark, first[number], counts[number], len(passing)) for number in sorted(first)]
    return rows
