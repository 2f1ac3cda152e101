"""What the values of a workbook do not show: hidden rows, merged cells, errors and unworked formulas."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

if TYPE_CHECKING:
    from lxml.etree import _Element

Place = tuple[int, int]
"""A row and a column, from 0."""

_TRUE = ("1", "true")


class CellRange(NamedTuple):
    rows: range
    columns: range

    @classmethod
    def between(cls, first: Place, last: Place) -> "CellRange":
        return cls(range(first[0], last[0] + 1), range(first[1], last[1] + 1))


class SheetLayout(Struct, frozen=True):
    extent: CellRange = CellRange(range(0), range(0))
    """Of the cells that hold something."""
    hidden_rows: frozenset[int] = frozenset()
    merged: tuple[CellRange, ...] = ()
    unworked: dict[Place, str] = {}
    """What each cell holds that only reads as empty or as zero."""

    def with_merged(self, corners: Iterable[tuple[Place, Place]]) -> "SheetLayout":
        return replace(self, merged=tuple(CellRange.between(*pair) for pair in corners))


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        column, letter = column // 26 - 1, column % 26
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def sheet_layouts(data: bytes) -> dict[str, SheetLayout]:
    """By the name of the sheet, for an XLSX or ODS file. Other formats give none."""
    from lxml import etree

    if not zipfile.is_zipfile(io.BytesIO(data)):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:

        def part(name: str) -> "_Element":
            return etree.fromstring(archive.read(name), etree.XMLParser(resolve_entities=False))

        if "content.xml" in archive.namelist():
            return dict(map(_ods_layout, part("content.xml").iter("{*}table")))
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        book = part("xl/workbook.xml")
        targets = {link.get("Id"): link.get("Target", "") for link in part("xl/_rels/workbook.xml.rels")}
        # A program that writes formulas without working them out asks the spreadsheet to do so.
        uncalculated = any(calc.get("fullCalcOnLoad") in _TRUE for calc in book.iter("{*}calcPr"))
        layouts = {}
        for sheet in book.iter("{*}sheet"):
            name = "xl/" + targets.get(_attribute(sheet, "id"), "").removeprefix("/").removeprefix("xl/")
            if name in archive.namelist():
                layouts[sheet.get("name", "")] = _xlsx_layout(part(name), uncalculated)
        return layouts


def _attribute(element: "_Element", name: str) -> str:
    """In whatever namespace."""
    return next((str(value) for key, value in element.items() if str(key).endswith(f"}}{name}")), "")


def _xlsx_layout(sheet: "_Element", uncalculated: bool) -> SheetLayout:
    hidden, filled, unworked = set(), [], {}
    index = -1
    for row in sheet.iter("{*}row"):
        index = int(row.get("r", index + 2)) - 1
        if row.get("hidden") in _TRUE:
            hidden.add(index)
        for column, cell in _xlsx_cells(row):
            filled.append((index, column))
            value, kind = cell.findtext("{*}v"), cell.get("t")
            is_blank = (not value and kind != "str") or (uncalculated and value == "0")
            if kind == "e":
                unworked[index, column] = value or "an error"
            elif is_blank and cell.find("{*}f") is not None:
                unworked[index, column] = "a formula with no calculated value"
    rows, columns = zip(*filled, strict=True) if filled else ((0,), (0,))
    extent = CellRange.between((min(rows), min(columns)), (max(rows), max(columns)))
    return SheetLayout(extent, frozenset(hidden), (), unworked)


def _xlsx_cells(row: "_Element") -> Iterator[tuple[int, "_Element"]]:
    """Those that hold something, with their columns."""
    column = -1
    for cell in row.iter("{*}c"):
        letters = re.sub(r"\d", "", cell.get("r", "")).upper()
        number = sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters[::-1]))
        column = number - 1 if letters else column + 1
        if len(cell):
            yield column, cell


def _ods_layout(table: "_Element") -> tuple[str, SheetLayout]:
    hidden: set[int] = set()
    index = 0
    for row in table.iter("{*}table-row"):
        count = int(_attribute(row, "number-rows-repeated") or 1)
        if (
            _attribute(row, "visibility") in ("collapse", "filter")
            and "".join(map(str, row.itertext())).strip()
        ):
            hidden.update(range(index, index + count))
        index += count
    return _attribute(table, "name"), SheetLayout(hidden_rows=frozenset(hidden))
