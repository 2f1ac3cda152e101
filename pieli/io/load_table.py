"""The engineer's table of forces by element and action."""

import re
from collections.abc import Sequence
from pathlib import Path

from pieli.io.spreadsheet import Cell, Worksheet, read_sheets
from pieli.model.actions import Action, ActionType
from pieli.model.errors import InputError
from pieli.model.forces import GivenLoad
from pieli.text.messages import say
from pieli.text.typed_tables import nearest

_COLUMNS = {
    "element": ("globalid", "guid", "id", "rakenneosa", "elementti"),
    "action": ("type", "kuorma", "kuormatyyppi"),
    "category": ("luokka", "käyttöluokka"),
    "case": ("tapaus",),
    "mode": ("tapa",),
    "axial_kN": ("nkn", "normaalivoimakn"),
    "position_mm": ("xmm", "sijaintimm"),
    "moment_x_kNm": (),
    "moment_y_kNm": (),
    "horizontal_x_kN": ("hxkn",),
    "horizontal_y_kN": ("hykn",),
}
_FORCES = ("axial_kN", "moment_x_kNm", "moment_y_kNm", "horizontal_x_kN", "horizontal_y_kN")
_REMARKS = (
    *("name", "storey", "kind", "description", "note", "notes", "comment", "comments", "remark", "remarks"),
    *("nimi", "kerros", "kuvaus", "selite", "huom", "huomautus", "huomautukset", "kommentti"),
)
_ACTIONS: dict[ActionType, tuple[str, ...]] = {
    "permanent": ("g", "dead", "pysyvä", "omapaino"),
    "imposed": ("q", "live", "hyöty", "hyötykuorma"),
    "snow": ("s", "lumi", "lumikuorma"),
    "wind": ("w", "tuuli", "tuulikuorma"),
    "roof": ("katto",),
    "earth": ("maanpaine",),
}
_REPLACES = {"": False, "add": False, "lisää": False, "replace": True, "korvaa": True}
_LARGEST = 1e9

HEADER = tuple(_COLUMNS)


def read_load_table(path: Path, use_category: str) -> tuple[GivenLoad, ...]:
    """Every sheet that has the header is read. `use_category` is for imposed loads that name none."""
    tables = [(sheet, start) for sheet in read_sheets(path) if (start := _header_row(sheet)) is not None]
    if not tables:
        raise InputError(f"{path} has no header row with the columns 'element' and 'action'.")
    loads = []
    for sheet, start in tables:
        header = sheet.rows[start]
        names = _column_names(header, _row_name(sheet, start + 1))
        for number, row in enumerate(sheet.rows[start + 1 :], start + 2):
            if [*map(_word, row)] != [*map(_word, header)] and not str(next(iter(row), "")).startswith("#"):
                where = _row_name(sheet, number)
                loads.append(_load(_by_column(row, names, where), sheet, where, use_category))
    return tuple(load for load in loads if load)


def _row_name(sheet: Worksheet, number: int) -> str:
    return say("{sheet}, row {number}", sheet=sheet.name, number=number)


def _word(cell: Cell) -> str:
    return re.sub(r"[\W_]+", "", str(cell).casefold())


def _column(cell: Cell) -> str | None:
    word = _word(cell)
    return next((name for name, others in _COLUMNS.items() if word == _word(name) or word in others), None)


def _header_row(sheet: Worksheet) -> int | None:
    found = (
        i for i, row in enumerate(sheet.rows) if {"element", "action"} <= {_column(cell) for cell in row}
    )
    return next(found, None)


def _column_names(header: Sequence[Cell], where: str) -> list[str]:
    """An unknown column is an error, since it may be a force with a misspelt name or another unit."""
    names = [_column(cell) or ("note" if _word(cell) in _REMARKS else str(cell)) for cell in header]
    for name in filter(None, names):
        if name != "note" and name not in _COLUMNS:
            raise InputError(f"{where}: unknown column '{name}'. {nearest(name, [*_COLUMNS, 'note'])}")
        if name != "note" and names.count(name) > 1:
            raise InputError(f"{where}: the column '{name}' is there twice.")
    if not set(names) & set(_FORCES):
        raise InputError(f"{where}: no column holds a force. Use any of: {', '.join(_FORCES)}.")
    return names


def _by_column(row: Sequence[Cell], names: list[str], where: str) -> dict[str, Cell]:
    cells = {}
    for index, cell in enumerate(row):
        if cell == "":
            continue
        if index >= len(names) or not names[index]:
            raise InputError(
                f"{where}: '{cell}' is under no heading. Is a separator or decimal comma astray?"
            )
        cells[names[index]] = cell
    return cells


def _load(cells: dict[str, Cell], sheet: Worksheet, where: str, use_category: str) -> GivenLoad | None:
    """None for a row without forces, such as one of the template that was not filled in."""
    mode = _word(cells.get("mode", ""))
    if mode not in _REPLACES:
        raise InputError(f"{where}: mode cannot be '{cells['mode']}'. {nearest(mode, ['add', 'replace'])}")
    if not cells.keys() & set(_FORCES):
        if _REPLACES[mode] or "position_mm" in cells:
            raise InputError(f"{where} has no force. Write 0 where none is meant.")
        return None
    if missing := [name for name in ("element", "action") if name not in cells]:
        raise InputError(f"{where} has forces but no {missing[0]}.")
    numbers = {
        name: sheet.number(cells[name], f"{where}, {name}")
        for name in (*_FORCES, "position_mm")
        if name in cells
    }
    if absurd := [name for name, value in numbers.items() if abs(value) > _LARGEST]:
        raise InputError(f"{where}, {absurd[0]}: {cells[absurd[0]]} is too large to be meant.")
    axial, moment_x, moment_y, along, across = (numbers.get(name, 0.0) for name in _FORCES)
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
    word = _word(cells["action"])
    kind = next((name for name, others in _ACTIONS.items() if word == name or word in others), None)
    if kind is None:
        raise InputError(f"{where}: action cannot be '{cells['action']}'. {nearest(word, _ACTIONS)}")
    category, case = str(cells.get("category", "")).upper(), str(cells.get("case", "")).casefold()
    if category and not (kind == "imposed" and re.fullmatch(r"[A-G][1-5]?", category)):
        raise InputError(f"{where}: category cannot be '{category}'. Only imposed loads have one, A to G.")
    if case and kind in ("permanent", "earth"):
        raise InputError(f"{where}: a permanent action is always there, so it has no case.")
    return Action(kind, (category or use_category)[0] if kind == "imposed" else "", case)
