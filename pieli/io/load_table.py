"""The engineer's table of forces by element and action."""

import re
from collections.abc import Iterator
from pathlib import Path

from pieli.io.load_columns import ACTIONS, COLUMNS, FORCES, NUMBERS, action_in, header_row, word_in
from pieli.io.load_rows import rows_by_heading
from pieli.io.spreadsheet import Cell, Worksheet, read_sheets
from pieli.io.typed_numbers import decimal_mark, number_in
from pieli.model.actions import Action
from pieli.model.errors import InputError
from pieli.model.forces import GivenLoad
from pieli.text.typed_tables import nearest

_REPLACES = {"": False, "add": False, "lisää": False, "replace": True, "korvaa": True}
_LARGEST = 1e9

HEADER = tuple(COLUMNS)


def read_load_table(path: Path, use_category: str) -> tuple[GivenLoad, ...]:
    """Every sheet that has the header is read. `use_category` is for imposed loads that name none."""
    tables = [(sheet, header) for sheet in read_sheets(path) if (header := header_row(sheet)) is not None]
    if not tables:
        raise InputError(f"{path} has no header row with the columns 'element' and 'action'.")
    return tuple(load for sheet, header in tables for load in _loads(sheet, header, use_category))


def _loads(sheet: Worksheet, header: int, use_category: str) -> Iterator[GivenLoad]:
    rows = dict(rows_by_heading(sheet, header))
    numbers = (cells[name] for cells in rows.values() for name in NUMBERS if name in cells)
    decimal = decimal_mark(numbers, sheet.delimiter)
    for index, cells in rows.items():
        if load := _load(cells, decimal, sheet.row_name(index), use_category):
            yield load


def _load(cells: dict[str, Cell], decimal: str, where: str, use_category: str) -> GivenLoad | None:
    """None for a row without forces, such as one of the template that was not filled in."""
    mode = word_in(cells.get("mode", ""))
    if mode not in _REPLACES:
        raise InputError(f"{where}: mode cannot be '{cells['mode']}'. {nearest(mode, ['add', 'replace'])}")
    if not cells.keys() & set(FORCES):
        if _REPLACES[mode] or "position_mm" in cells:
            raise InputError(f"{where} has no force. Write 0 where none is meant.")
        return None
    if missing := [name for name in ("element", "action") if name not in cells]:
        raise InputError(f"{where} has forces but no {missing[0]}.")
    numbers = {name: number_in(cells[name], decimal, f"{where}, {name}") for name in NUMBERS if name in cells}
    if absurd := [name for name, value in numbers.items() if abs(value) > _LARGEST]:
        raise InputError(f"{where}, {absurd[0]}: {cells[absurd[0]]} is too large to be meant.")
    axial, moment_x, moment_y, along, across = (numbers.get(name, 0.0) for name in FORCES)
    return GivenLoad(
        where=where,
        element=str(cells["element"]).removeprefix("'"),
        action=_action(cells, where, use_category),
        replaces=_REPLACES[mode],
        axial=axial * 1e3,
        position=numbers.get("position_mm"),
        # The table's y is to the left of x in plan, which is the element's -z.
        moment=(moment_x * 1e6, -moment_y * 1e6 + 0.0),
        horizontal=(along * 1e3, -across * 1e3 + 0.0),
    )


def _action(cells: dict[str, Cell], where: str, use_category: str) -> Action:
    if (kind := action_in(cells["action"])) is None:
        advice = nearest(word_in(cells["action"]), ACTIONS)
        raise InputError(f"{where}: action cannot be '{cells['action']}'. {advice}")
    category, case = str(cells.get("category", "")).upper(), str(cells.get("case", "")).casefold()
    if category and not (kind == "imposed" and re.fullmatch(r"[A-G][1-5]?", category)):
        raise InputError(f"{where}: category cannot be '{category}'. Only imposed loads have one, A to G.")
    if case and kind in ("permanent", "earth"):
        raise InputError(f"{where}: a permanent action is always there, so it has no case.")
    return Action(kind, (category or use_category)[0] if kind == "imposed" else "", case)
