"""The cells of a CSV file or a workbook, however a spreadsheet saved it."""

import csv
import io
import re
from pathlib import Path

from msgspec import Struct

from pieli.io.text import decode, read_bytes, shown
from pieli.io.workbook_layout import CellRange, SheetLayout, cell_name, sheet_layouts
from pieli.model.errors import InputError
from pieli.text.messages import say

Cell = str | float

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_ODS = b"opendocument.spreadsheet"
"""Near the start of an ODS file, for which the reader refuses to list merged cells."""
_MOST_CELLS = 10_000_000
"""Between the first and the last cell of a sheet. The reader takes 32 bytes for each, filled or not."""
_END = "\x04"


class Worksheet(Struct, frozen=True):
    name: str
    """For messages."""
    rows: dict[int, list[Cell]]
    """Those that hold something, by their index from 0."""
    delimiter: str = ""
    """Of a CSV file."""
    is_hidden: bool = False
    layout: SheetLayout = SheetLayout()

    def row_name(self, row: int) -> str:
        return say("{sheet}, row {number}", sheet=self.name, number=row + 1)

    def cell_name(self, row: int, column: int) -> str:
        return f"{self.name}, cell {cell_name(row, column)}"


def read_sheets(path: Path) -> list[Worksheet]:
    data = read_bytes(path)
    return _workbook(data, path) if data.startswith(_WORKBOOK_STARTS) else [_csv(decode(data, path), path)]


def _workbook(data: bytes, path: Path) -> list[Worksheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        layouts, sheets = sheet_layouts(data), []
        for about in (about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet):
            name = say("{file}, sheet {name}", file=shown(path), name=about.name)
            layout = layouts.get(about.name, SheetLayout())
            _refuse_stray_cell(name, layout.extent)
            sheet = book.get_sheet_by_name(about.name, load_merged_cells=_ODS not in data[:200])
            top, left = sheet.start or (0, 0)
            rows = {
                index: [*[""] * left, *map(_cell, values)]
                for index, values in enumerate(sheet.to_python(), top)
                if values.count("") < len(values)
            }
            layout = layout.with_merged(sheet.merged_cell_ranges or ())
            sheets.append(Worksheet(name, rows, "", about.visible != SheetVisibleEnum.Visible, layout))
    except CalamineError as error:
        raise InputError(f"{path} cannot be read as a workbook: {error}.") from None
    return sheets


def _refuse_stray_cell(sheet: str, extent: CellRange) -> None:
    if len(extent.rows) * len(extent.columns) > _MOST_CELLS:
        raise InputError(
            f"{sheet} reaches to cell {cell_name(extent.rows[-1], extent.columns[-1])}, which is too far to "
            "be meant. Delete the stray cell in that row or column."
        )


def _cell(value: object) -> Cell:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    return str(int(value)) if value == int(value) else float(value)


def _csv(text: str, path: Path) -> Worksheet:
    if stated := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text = stated[1], "\n" + text[stated.end() :]
    else:
        delimiter = max(";\t,|", key=lambda delimiter: _words_in_a_row(text, delimiter))
    try:
        *rows, last = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    except csv.Error as error:
        raise InputError(f"{path} cannot be read as CSV: {error}.") from None
    if last != [_END]:
        raise InputError(
            f"{path}, row {len(rows) + 1}: a quotation mark is never closed, so that one cell takes in the "
            "rest of the file."
        )
    cells: dict[int, list[Cell]] = {index: [cell.strip() for cell in row] for index, row in enumerate(rows)}
    return Worksheet(shown(path), {index: row for index, row in cells.items() if any(row)}, delimiter)


def _words_in_a_row(text: str, delimiter: str) -> int:
    """The most headings that this delimiter finds in one row. Decimal commas and titles find few."""
    heading = re.compile(r'\s*"?[^\W\d][^;,\t|]{0,24}')
    rows = [row for row in text.split("\n", 50)[:50] if not row.startswith("# ")] or [""]
    return max(sum(bool(heading.fullmatch(cell)) for cell in row.split(delimiter)) for row in rows)
