"""The rows of one sheet of loads, by heading. A row that could be read in two ways is refused."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pieli.io.load_columns import FORCES, NOTE, NUMBERS, action_in, column_names, word_in
from pieli.io.spreadsheet import Cell, Worksheet
from pieli.model.errors import InputError

_ERROR_VALUE = re.compile(r"#[^\W\d]*(/\w+)?[!?]|#N/A|#PUUTTUU|#{3,}")
"""As a spreadsheet writes one into a CSV file, or a number that is too wide for its column."""


def rows_by_heading(sheet: Worksheet, header: int) -> Iterator[tuple[int, dict[str, Cell]]]:
    """The index and the filled cells of each row under the header, but for notes and comments."""
    names = column_names(sheet.rows[header], sheet.row_name(header))
    headings = [*map(word_in, sheet.rows[header])]
    rows = {
        index: list(row)
        for index, row in sheet.rows.items()
        if index > header and [*map(word_in, row)] != headings
    }
    comments = {index for index, row in rows.items() if _is_comment(row, names)}
    _refuse_unworked_cells(sheet, header, names, comments)
    _fill_merged_cells(sheet, names, rows)
    for index, row in rows.items():
        _refuse_swallowed_rows(sheet, index, row)
        if index not in comments:
            _refuse_long_row(sheet, index, row, names)
            cells = {
                name: cell for name, cell in zip(names, row, strict=False) if cell != "" and name != NOTE
            }
            if cells.keys() & set(FORCES):
                _refuse_hidden(sheet, index)
            yield index, cells


def _is_comment(row: Sequence[Cell], names: Sequence[str]) -> bool:
    """A note or the name of an element may start with # too. Such a row has an action in its place."""
    if not str(row[0]).startswith("#"):
        return False
    action = names.index("action")
    if names[0] in (NOTE, "element") or _ERROR_VALUE.fullmatch(str(row[0])):
        has_number = any(name in FORCES and _is_figures(cell) for name, cell in zip(names, row, strict=False))
        return not (has_number or (action < len(row) and action_in(row[action])))
    return True


def _is_figures(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(re.fullmatch(r"[-+\u2212]?\d[\d\s.,]*", cell))


def _refuse_unworked_cells(sheet: Worksheet, header: int, names: Sequence[str], comments: set[int]) -> None:
    for (row, column), holds in sheet.layout.unworked.items():
        if row > header and row not in comments and NOTE not in names[column : column + 1]:
            raise InputError(
                f"{sheet.cell_name(row, column)} holds {holds}. Mend it in a spreadsheet program and save."
            )


def _fill_merged_cells(sheet: Worksheet, names: Sequence[str], rows: dict[int, list[Cell]]) -> None:
    """A word holds for each row that its cell spans. A number might be meant for each, or for them all."""
    for merged in sheet.layout.merged:
        top, left = merged.rows[0], merged.columns[0]
        if top not in rows or left >= len(rows[top]) or rows[top][left] == "":
            continue
        if _is_figures(rows[top][left]) and set(names[left : merged.columns.stop]) & set(NUMBERS):
            raise InputError(f"{sheet.cell_name(top, left)} is merged with others. Give each force its own.")
        for index in rows.keys() & merged.rows:
            rows[index][left] = rows[top][left]


def _refuse_swallowed_rows(sheet: Worksheet, index: int, row: Sequence[Cell]) -> None:
    """A note may have several lines, but two stray quotation marks make one cell of all between them."""
    lines = (line for cell in row if sheet.delimiter and "\n" in str(cell) for line in str(cell).split("\n"))
    for cells in (line.split(sheet.delimiter) for line in lines):
        if len(cells) > 2 and any(map(action_in, cells)) and any(_is_figures(c.strip()) for c in cells):
            raise InputError(f"{sheet.row_name(index)}: quotation marks make one cell of the rows below it.")


def _refuse_long_row(sheet: Worksheet, index: int, row: Sequence[Cell], names: Sequence[str]) -> None:
    """Empty cells past the headings do no harm, unless a separator too many may have moved the others."""
    filled = [column for column, cell in enumerate(row) if cell != ""]
    astray = "Is a separator or decimal comma astray?"
    if stray := [column for column in filled if column >= len(names) or not names[column]]:
        raise InputError(
            f"{sheet.cell_name(index, stray[0])}: '{row[stray[0]]}' is under no heading. {astray}"
        )
    if len(row) > len(names) and any(names[column] in NUMBERS for column in filled):
        is_split = sheet.delimiter == "," and any(
            _is_figures(a) and str(b).isdigit() for a, b in pairwise(row)
        )
        if is_split or len(filled) <= filled[-1]:
            raise InputError(f"{sheet.row_name(index)} has more cells than there are headings. {astray}")


def _refuse_hidden(sheet: Worksheet, index: int) -> None:
    if sheet.is_hidden or index in sheet.layout.hidden_rows:
        raise InputError(
            f"{sheet.name if sheet.is_hidden else sheet.row_name(index)} is hidden and has a force. "
            "Show it if the force acts, and delete it if not."
        )
