"""Numbers as people type them: with a decimal comma or point, and with marks between the thousands."""

import math
import re
from collections.abc import Iterable

from pieli.io.spreadsheet import Cell
from pieli.model.errors import InputError

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"[+-]?\d*([.,])(\d{1,2}|\d{4,})")
_GAP = "[ \u00a0\u2009\u202f'’]"
_GROUPED = re.compile(rf"[+-]?[1-9]\d{{0,2}}({_GAP}\d{{3}})+([.,]\d*)?")
_MAYBE_TWO = re.compile(r"[+-]?\d{3} \d{3}([.,]\d*)?")
"""More likely two forces than one of over 100 MN."""


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> str:
    """The mark of the numbers that can be read only one way, else the one usual with the delimiter."""
    marks = {match[1] for cell in cells if isinstance(cell, str) and (match := _DECIMAL.fullmatch(cell))}
    if not marks:
        return {";": ",", ",": "."}.get(delimiter, "")
    return marks.pop() if len(marks) == 1 else ""


def number_in(cell: Cell, decimal: str, where: str) -> float:
    """`decimal` is the file's decimal mark, where it shows which that is."""
    if isinstance(cell, float):
        return cell
    text = re.sub(r"^([+-])\s+", r"\1", cell.removeprefix("'").replace("\u2212", "-").replace("\u2013", "-"))
    if _GROUPED.fullmatch(text) and not _MAYBE_TWO.fullmatch(text):
        return float(re.sub(_GAP, "", text).replace(",", "."))
    if re.search(r"\d[.,]?\s+[+-]?\d", text):
        raise InputError(f"{where}: {cell!r} may be two numbers. Write one number, with no space in it.")
    if _MAYBE_THOUSANDS.fullmatch(text) and text[-4] != decimal:
        raise InputError(
            f"{where}: '{cell}' may be thousands or decimals. "
            "Write it without a thousands mark, or with two decimals."
        )
    for thousands, point in (",.", ".,"):
        if re.fullmatch(rf"[+-]?\d{{1,3}}(\{thousands}\d{{3}})+\{point}\d+", text):
            text = text.replace(thousands, "")
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text) or not math.isfinite(float(text)):
        raise InputError(f"{where}: '{cell}' is not a number.")
    return float(text)
