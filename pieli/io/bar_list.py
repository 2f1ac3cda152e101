"""The bars to order: those of the elements that pass or are accepted, by element mark and bar mark."""

from collections import Counter

from msgspec import Struct

from pieli.model.bars import BarSet
from pieli.model.meshes import MeshSheet, mesh_sheets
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


class MeshRow(Struct, frozen=True):
    element_mark: str
    sheet: MeshSheet
    """The first with this mark."""
    per_element: int
    elements: int

    @property
    def total(self) -> int:
        return self.per_element * self.elements


def mesh_rows(results: Results) -> list[MeshRow]:
    rows = []
    for mark, elements in results.by_mark().items():
        if passing := [element for element in elements if results.is_scheduled(element)]:
            alike: dict[int, list[MeshSheet]] = {}
            for sheet in mesh_sheets(passing[0].bars):
                alike.setdefault(sheet.mark, []).append(sheet)
            rows += [MeshRow(mark, equal[0], len(equal), len(passing)) for _, equal in sorted(alike.items())]
    return rows


def bar_rows(results: Results) -> list[BarRow]:
    rows = []
    for mark, elements in results.by_mark().items():
        if passing := [element for element in elements if results.is_scheduled(element)]:
            counts: Counter[int] = Counter()
            first: dict[int, BarSet] = {}
            for bars in (bars for bars in passing[0].bars if not bars.sheet):
                counts[bars.mark] += bars.count
                first.setdefault(bars.mark, bars)
            rows += [BarRow(mark, first[number], counts[number], len(passing)) for number in sorted(first)]
    return rows
