"""Cells and numbers from a CSV file or a workbook, however a spreadsheet saved it."""

import csv
import io
import math
import re
from pathlib import Path

from msgspec import Struct

from pieli.io.text import decode, read_bytes
from pieli.model.errors import InputError
from pieli.text.messages import say

Cell = str | float

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"[+-]?\d*([.,])(\d{1,2}|\d{4,})")


class Worksheet(Struct, frozen=True):
    name: str
    """For messages."""
    rows: list[list[Cell]]
    decimal: str = ""
    """The decimal mark, where the file shows which it is."""

    def number(self, cell: Cell, where: str) -> float:
        if isinstance(cell, float):
            return cell
        text = re.sub(r"[\s'’]", "", cell).replace("\u2212", "-").replace("\u2013", "-")
        if _MAYBE_THOUSANDS.fullmatch(text) and text[-4] != self.decimal:
            raise InputError(
                f"{where}: '{cell}' may be thousands or decimals. "
                "Write it without a thousands mark, or with two decimals."
            )
        for thousands, decimal in (",.", ".,"):
            if re.fullmatch(rf"[+-]?\d{{1,3}}(\{thousands}\d{{3}})+\{decimal}\d+", text):
                text = text.replace(thousands, "")
        text = text.replace(",", ".")
        if not _PLAIN.fullmatch(text) or not math.isfinite(float(text)):
            raise InputError(f"{where}: '{cell}' is not a number.")
        return float(text)


def read_sheets(path: Path) -> list[Worksheet]:
    data = read_bytes(path)
    return _workbook(data, path) if data.startswith(_WORKBOOK_STARTS) else [_csv(decode(data, path), path)]


def _workbook(data: bytes, path: Path) -> list[Worksheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        tables = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names
        }
    except CalamineError as error:
        raise InputError(f"{path} cannot be read as a workbook: {error}.") from None
    _refuse_unworked_cells(data, path)
    sheets = {name: [[_cell(value) for value in row] for row in rows] for name, rows in tables.items()}
    return [
        Worksheet(say("{file}, sheet {name}", file=str(path), name=name), rows, _decimal_mark(rows, ""))
        for name, rows in sheets.items()
    ]


def _refuse_unworked_cells(data: bytes, path: Path) -> None:
    """An error value, or a formula that was never calculated, reads as an empty cell: a lost load."""
    import zipfile

    from lxml import etree

    if not zipfile.is_zipfile(io.BytesIO(data)):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, archive.namelist()):
            sheet = etree.fromstring(archive.read(name), etree.XMLParser(resolve_entities=False))
            for cell in sheet.iter("{*}c"):
                value, kind = cell.findtext("{*}v"), cell.get("t")
                if kind == "e" or (cell.find("{*}f") is not None and not value and kind != "str"):
                    raise InputError(
                        f"{path}: cell {cell.get('r')} holds {value or 'a formula with no value'}. "
                        "Mend it in a spreadsheet program and save."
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
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False)
        rows: list[list[Cell]] = [[cell.strip() for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"{path} cannot be read as CSV: {error}.") from None
    if any(delimiter in str(cell) and "\n" in str(cell) for row in rows for cell in row):
        raise InputError(
            f"{path}: a quotation mark is never closed, so that one cell takes in the rows below it."
        )
    return Worksheet(str(path), rows, _decimal_mark(rows, {";": ",", ",": "."}.get(delimiter, "")))


def _words_in_a_row(text: str, delimiter: str) -> int:
    """The most headings that this delimiter finds in one row. Decimal commas and titles find few."""
    heading = re.compile(r'\s*"?[^\W\d][^;,\t|]{0,24}')
    rows = text.split("\n", 50)[:50]
    return max(sum(bool(heading.fullmatch(cell)) for cell in row.split(delimiter)) for row in rows)


def _decimal_mark(rows: list[list[Cell]], usual: str) -> str:
    """The mark of the numbers that can be read only one way, else the one usual with the delimiter."""
    marks = {
        match[1]
        for row in rows
        for cell in row
        if (match := _DECIMAL.fullmatch(str(cell))) and isinstance(cell, str)
    }
    return usual if not marks else marks.pop() if len(marks) == 1 else ""
