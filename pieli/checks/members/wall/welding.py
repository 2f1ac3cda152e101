"""Turn the mesh of a wall, as it was detailed bar by bar, into sheets that are cut from stock.

Every bar stays where it was verified. Sheets stand upright, and the wires of one run a lap on into the next
with no cross wire on them, so that all lie in one plane. What no sheet reaches stays a loose, lapped bar.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from msgspec.structs import replace

from pieli.checks.members.shared import Notation
from pieli.checks.members.shared.notation import parse_mesh
from pieli.checks.members.wall.basis import WallBasis
from pieli.model.bars import BarSet

_OVERHANG = 25.0
"""Of a wire past the last one that crosses it."""
_LONGEST_END = 350.0
"""A wire reaches this far past a sheet's last cross wire to the end of the wall, or else a loose bar does."""
_FEWEST_WIRES = 3
"""Each way. Fewer are not worth a sheet."""


class _Wire(NamedTuple):
    """One straight bar: where it lies, and its two ends along its own direction."""

    at: float
    start: float
    end: float
    z: float
    like: BarSet


@dataclass
class _Sheet:
    upright: list[_Wire]
    heights: tuple[float, float]
    """Between which its level wires lie."""
    edge: float
    """The furthest left that they may start."""
    level: list[_Wire] = field(default_factory=list)

    @property
    def left(self) -> float:
        return self.upright[0].at

    @property
    def right(self) -> float:
        return self.upright[-1].at


def welded(basis: WallBasis, bars: Sequence[BarSet]) -> list[BarSet]:
    """The same bars, where the settings ask for no welded mesh."""
    given = basis.settings.reinforcement
    if given.wall_mesh is None or given.wall_vertical or given.wall_horizontal:
        return list(bars)
    mesh = parse_mesh(given.wall_mesh)
    kept = [row for row in bars if not _is_mesh(row, mesh)]
    wires = [wire for row in bars if _is_mesh(row, mesh) for wire in _wires(row)]
    layout, sheets, loose = _Layout(basis, mesh), [], []
    for _, face in groupby(
        sorted(wires, key=lambda wire: _face(wire, basis)), lambda wire: _face(wire, basis)
    ):
        found, left = layout.lay(list(face))
        sheets += found
        loose += left
    name = f"#{mesh.diameter:g}-{mesh.spacing:g}"
    for number, sheet in enumerate(sheets, 1):
        rows = _rows([*sheet.upright, *sheet.level], layout.spacing)
        kept += [replace(row, mesh=name, sheet=number) for row in rows]
    return [*kept, *_rows(loose, layout.spacing)]


def _face(wire: _Wire, basis: WallBasis) -> bool:
    return wire.z > 0 and not basis.layers().central


def _is_mesh(bars: BarSet, mesh: Notation) -> bool:
    if bars.role not in ("vertical", "horizontal") or bars.shape != "A" or bars.diameter_mm != mesh.diameter:
        return False
    across = int(bars.role == "horizontal")
    step = abs(bars.step_mm[across])
    return bars.points_mm[0][across] == bars.points_mm[1][across] and (
        step < 1 or abs(step - (mesh.spacing or 0)) < 0.5
    )


def _wires(bars: BarSet) -> Iterator[_Wire]:
    across = int(bars.role == "horizontal")
    for offset in bars.offsets().tolist():
        start, end = sorted(point[1 - across] + offset[1 - across] for point in bars.points_mm)
        first = bars.points_mm[0]
        yield _Wire(
            round(first[across] + offset[across], 1),
            round(start, 1),
            round(end, 1),
            round(first[2] + offset[2], 1),
            bars,
        )


def _rows(wires: Iterable[_Wire], spacing: float) -> list[BarSet]:
    """Equal wires that follow one another at the spacing make a row."""
    alike: dict[object, list[_Wire]] = {}
    for wire in sorted(wires, key=lambda wire: wire[:4]):
        alike.setdefault((wire.like.role, wire.like.part, wire.like.projects, *wire[1:4]), []).append(wire)
    rows: list[list[_Wire]] = []
    for equal in alike.values():
        rows.append(equal[:1])
        for before, wire in pairwise(equal):
            if abs(wire.at - before.at - spacing) < 0.5:
                rows[-1].append(wire)
            else:
                rows.append([wire])
    return [_row(row[0], len(row), spacing if len(row) > 1 else 0.0) for row in rows]


def _row(first: _Wire, count: int, spacing: float) -> BarSet:
    at, start, end, z, like = first
    if like.role == "vertical":
        return replace(
            like, points_mm=((at, start, z), (at, end, z)), count=count, step_mm=(spacing, 0.0, 0.0)
        )
    return replace(like, points_mm=((start, at, z), (end, at, z)), count=count, step_mm=(0.0, spacing, 0.0))


class _Layout:
    def __init__(self, basis: WallBasis, mesh: Notation) -> None:
        self.spacing = mesh.spacing or math.inf
        self.width, self.length = basis.settings.bars.mesh_sheet_mm
        self.lap = basis.lap(mesh.diameter, False)

    def lay(self, wires: Sequence[_Wire]) -> tuple[list[_Sheet], list[_Wire]]:
        """The sheets at one face, and the loose bars."""
        level = [wire for wire in wires if wire.like.role == "horizontal"]
        sheets, loose = [], []
        for upright in self._fields([wire for wire in wires if wire.like.role == "vertical"]):
            found = [sheet for tier in self._tiers(upright) for sheet in self._side_by_side(*tier, level)]
            if found and all(len(self._crossing(sheet, level)) >= _FEWEST_WIRES for sheet in found):
                sheets += found
            else:
                loose += upright
        sheets.sort(key=lambda sheet: sheet.left)
        crossed = [(sheet, set(map(id, self._crossing(sheet, level)))) for sheet in sheets]
        for wire in level:
            loose += self._share(wire, [sheet for sheet, crossing in crossed if id(wire) in crossing])
        return sheets, loose

    def _fields(self, upright: Sequence[_Wire]) -> list[list[_Wire]]:
        """Wires of one part that stand side by side at the spacing."""
        fields: list[list[_Wire]] = []
        for wire in sorted(upright, key=lambda wire: wire[:4]):
            for found in fields:
                gap = wire.at - found[-1].at
                if (
                    wire.like.part == found[0].like.part
                    and wire.z == found[0].z
                    and min(gap, abs(gap - self.spacing)) < 0.5
                ):
                    found.append(wire)
                    break
            else:
                fields.append([wire])
        return fields

    def _tiers(self, upright: Sequence[_Wire]) -> Iterator[tuple[list[_Wire], tuple[float, float]]]:
        """One above another, where the wires are longer than a sheet."""
        bottom, top = min(wire.start for wire in upright), max(wire.end for wire in upright)
        count = max(math.ceil((top - bottom - self.lap) / (self.length - self.lap)), 1)
        pitch = (top - bottom - self.lap) / count
        for i in range(count):
            low, high = round(bottom + i * pitch, 1), round(bottom + (i + 1) * pitch + self.lap, 1)
            pieces = [wire._replace(start=max(wire.start, low), end=min(wire.end, high)) for wire in upright]
            own = (low + self.lap if i else low), high
            yield (
                [
                    piece
                    for piece, wire in zip(pieces, upright, strict=True)
                    if piece.end > (own[0] if wire.start < low else piece.start)
                    and (wire.end <= high or piece.start < high - self.lap)
                ],
                own,
            )

    def _side_by_side(
        self, upright: list[_Wire], heights: tuple[float, float], level: Sequence[_Wire]
    ) -> list[_Sheet]:
        """As wide as stock allows, with room for the lap. None where the field is too narrow for a sheet."""
        xs = sorted({wire.at for wire in upright})
        if len(xs) < _FEWEST_WIRES:
            return []
        crossing = self._crossing(_Sheet(upright, heights, xs[0]), level)
        edge = min(
            [xs[0] - _OVERHANG, *(wire.start for wire in crossing if wire.start >= xs[0] - _LONGEST_END)]
        )
        end = max([xs[-1] + _OVERHANG, *(wire.end for wire in crossing if wire.end <= xs[-1] + _LONGEST_END)])
        sheets = []
        while xs:
            most = int((edge + self.width - self.lap + _OVERHANG - xs[0]) // self.spacing)
            count = len(xs) if end - edge <= self.width else min(most, len(xs) - _FEWEST_WIRES)
            if count < _FEWEST_WIRES:
                return []
            sheets.append(
                _Sheet([wire for wire in upright if xs[0] <= wire.at <= xs[count - 1]], heights, edge)
            )
            edge, xs = xs[count - 1] + self.spacing - _OVERHANG, xs[count:]
        return sheets

    def _crossing(self, sheet: _Sheet, level: Sequence[_Wire]) -> list[_Wire]:
        """The level bars that are welded in it at two points or more, and that lie on one grid."""
        crossing = [
            wire
            for wire in level
            if sheet.heights[0] < wire.at <= sheet.heights[1]
            and sum(
                wire.start < post.at < wire.end and post.start < wire.at < post.end for post in sheet.upright
            )
            > 1
        ]
        grids = Counter((round(wire.at % self.spacing), wire.z) for wire in crossing)
        usual = max(sorted(grids), key=grids.__getitem__, default=None)
        return [wire for wire in crossing if (round(wire.at % self.spacing), wire.z) == usual]

    def _share(self, wire: _Wire, sheets: Sequence[_Sheet]) -> list[_Wire]:
        """Give each sheet its piece of a level bar, and return the loose pieces that make up the rest."""
        loose, reached = [], None
        for sheet, following in zip(sheets, [*sheets[1:], None], strict=False):
            edge = sheet.edge
            start = (
                wire.start
                if wire.start >= edge and reached is None
                else max(sheet.left - _OVERHANG, wire.start)
            )
            if reached is None and start > wire.start:
                loose.append(wire._replace(end=min(start + self.lap, wire.end)))
            elif reached is not None and reached < min(start + self.lap, wire.end):
                loose.append(
                    wire._replace(
                        start=max(reached - self.lap, wire.start), end=min(start + self.lap, wire.end)
                    )
                )
            wanted = min(following.left - _OVERHANG + self.lap, wire.end) if following else wire.end
            is_near = following is not None or wanted <= sheet.right + max(
                _LONGEST_END, self.lap + self.spacing
            )
            reached = (
                wanted if is_near and wanted <= edge + self.width else min(sheet.right + _OVERHANG, wire.end)
            )
            sheet.level.append(wire._replace(start=start, end=reached))
        if reached is None or reached < wire.end:
            loose.append(
                wire if reached is None else wire._replace(start=max(reached - self.lap, wire.start))
            )
        return loose
