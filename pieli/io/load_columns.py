"""The headings of the load table, and the words that its columns take."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from pieli.io.spreadsheet import Cell, Worksheet
from pieli.model.actions import ActionType
from pieli.model.errors import InputError
from pieli.text.typed_tables import nearest

COLUMNS = {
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
FORCES = ("axial_kN", "moment_x_kNm", "moment_y_kNm", "horizontal_x_kN", "horizontal_y_kN")
NUMBERS = (*FORCES, "position_mm")
NOTE = "note"
"""The name of every column that is for the user alone."""
_REMARKS = (
    *("name", "storey", "kind", "description", "note", "notes", "comment", "comments", "remark", "remarks"),
    *("nimi", "kerros", "kuvaus", "selite", "huom", "huomautus", "huomautukset", "kommentti"),
)
ACTIONS: dict[ActionType, tuple[str, ...]] = {
    "permanent": ("g", "dead", "pysyvä", "omapaino"),
    "imposed": ("q", "live", "hyöty", "hyötykuorma"),
    "snow": ("s", "lumi", "lumikuorma"),
    "wind": ("w", "tuuli", "tuulikuorma"),
    "roof": ("katto",),
    "earth": ("maanpaine",),
}
_LIKENESS = 0.8
"""Of a misspelt heading to the right one, by difflib's measure: about one letter in five."""


def word_in(cell: Cell) -> str:
    return re.sub(r"[\W_]+", "", str(cell).casefold())


_BY_WORD = {word: name for name, others in COLUMNS.items() for word in (word_in(name), *others)}


def action_in(cell: Cell) -> ActionType | None:
    word = word_in(cell)
    return next((name for name, others in ACTIONS.items() if word == name or word in others), None)


def header_row(sheet: Worksheet) -> int | None:
    """None for a sheet that is about something else. One that looks like a table of loads is refused."""
    doubted = None
    for index, row in sheet.rows.items():
        if {"element", "action"} <= {_BY_WORD.get(word_in(cell)) for cell in row}:
            if doubted is None or not _has_actions(sheet, doubted, index):
                return index
            break
        if doubted is None and _is_nearly_a_header(row):
            doubted = index
    if doubted is None:
        return None
    lacking = "action" if "element" in {_BY_WORD.get(word_in(c)) for c in sheet.rows[doubted]} else "element"
    raise InputError(
        f"{sheet.row_name(doubted)} looks like the headings of loads, but has no column '{lacking}'. "
        "Mend the heading, or rename the others if these are not loads."
    )


def _is_nearly_a_header(row: Sequence[Cell]) -> bool:
    words = [word for cell in row if isinstance(cell, str) and not (word := word_in(cell)).isdigit()]
    names = {_BY_WORD[close] for word in words for close in get_close_matches(word, _BY_WORD, 1, _LIKENESS)}
    return len(names & {"element", "action"}) + bool(names & set(FORCES)) >= 2


def _has_actions(sheet: Worksheet, after: int, before: int) -> bool:
    return any(action_in(cell) for index, row in sheet.rows.items() if after < index < before for cell in row)


def column_names(header: Sequence[Cell], where: str) -> list[str]:
    """An unknown column is an error, since it may be a force with a misspelt name or another unit."""
    names = [
        _BY_WORD.get(word_in(cell)) or (NOTE if word_in(cell) in _REMARKS else str(cell)) for cell in header
    ]
    for name in filter(None, names):
        if name != NOTE and name not in COLUMNS:
            raise InputError(f"{where}: unknown column '{name}'. {nearest(name, [*COLUMNS, NOTE])}")
        if name != NOTE and names.count(name) > 1:
            raise InputError(f"{where}: the column '{name}' is there twice.")
    if not set(names) & set(FORCES):
        raise InputError(f"{where}: no column holds a force. Use any of: {', '.join(FORCES)}.")
    return names
