"""Sheets of welded mesh. Their wires are among an element's bars, and are verified and weighed as such."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec import Struct

from pieli.model.bars import BarSet
from pieli.model.geometry import Bounds


class WireRow(NamedTuple):
    """Equal wires of a sheet, measured from its bottom left corner as it is seen from its own face."""

    is_upright: bool
    x_mm: int
    y_mm: int
    length_mm: int
    number: int
    spacing_mm: int


class MeshSheet(Struct, frozen=True):
    wires: tuple[BarSet, ...]

    @property
    def name(self) -> str:
        """Such as "#8-150"."""
        return self.wires[0].mesh

    @property
    def mark(self) -> int:
        return self.wires[0].mark

    @property
    def mass_kg(self) -> float:
        return sum(wires.mass_kg for wires in self.wires)

    @property
    def bounds(self) -> Bounds:
        """In the element's x and y."""
        xs, ys = zip(*(corner for wires in self.wires for corner in _corners(wires)), strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    @property
    def size_mm(self) -> tuple[int, int]:
        """Its width, and its length, which stands upright."""
        x0, y0, x1, y1 = self.bounds
        return round(x1 - x0), round(y1 - y0)

    @property
    def rows(self) -> tuple[WireRow, ...]:
        """The same for sheets that are cut alike, whichever face they are at and whichever way up."""
        seen = -1 if self.wires[0].points_mm[0][2] < 0 else 1
        return min(self._turned(seen * way, way) for way in (1, -1))

    def _turned(self, x_sense: int, y_sense: int) -> tuple[WireRow, ...]:
        x0, y0, x1, y1 = self.bounds
        rows = []
        for wires in self.wires:
            corners = _corners(wires)
            x = min(x - x0 if x_sense > 0 else x1 - x for x, _ in corners)
            y = min(y - y0 if y_sense > 0 else y1 - y for _, y in corners)
            is_upright = wires.points_mm[0][0] == wires.points_mm[-1][0]
            rows.append(
                WireRow(is_upright, round(x), round(y), wires.length_mm, wires.count, round(wires.spacing_mm))
            )
        return tuple(sorted(rows))


def _corners(wires: BarSet) -> list[tuple[float, float]]:
    dx, dy = (step * (wires.count - 1) for step in wires.step_mm[:2])
    return [(x + i * dx, y + i * dy) for x, y, _ in wires.points_mm for i in (0, 1)]


def mesh_sheets(bars: Iterable[BarSet]) -> list[MeshSheet]:
    """Each sheet that these bars hold, in the order of their numbers."""
    sheets: dict[int, list[BarSet]] = {}
    for wires in bars:
        if wires.sheet:
            sheets.setdefault(wires.sheet, []).append(wires)
    return [MeshSheet(tuple(sheets[number])) for number in sorted(sheets)]
