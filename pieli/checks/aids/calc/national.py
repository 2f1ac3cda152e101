"""What the kinds of B4 and SP52 share."""

from msgspec.structs import fields

from pieli.checks.aids.calc.bars import LapCase
from pieli.checks.aids.calc.case import Case, Sheet
from pieli.checks.codes import Limit
from pieli.text.messages import say


def note_unused(case: Case, sheet: Sheet, *keys: str) -> None:
    """Say which of these keys the case sets, though they earn nothing under its code."""
    for field in fields(case):
        if field.name in keys and getattr(case, field.name) != field.default:
            sheet.notes.append(
                say("{code} has no use for the key {field}.", code=sheet.code.name, field=field.name)
            )


def check_lap_spacing(limit: Limit, case: LapCase, sheet: Sheet) -> None:
    sheet.values["minimum_lap_spacing_mm"] = limit.value
    if case.clear_spacing_mm is not None:
        sheet.checks += limit.checks(case.clear_spacing_mm)
