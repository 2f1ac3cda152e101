"""What the kinds of B4 and SP52 share."""

from msgspec.structs import fields

from pieli.checks.codes import Limit
from pieli.checks.codes.calculations.bars import LapCase
from pieli.checks.codes.calculations.case import CalculationSheet, Case
from pieli.text.messages import say


def note_unused(case: Case, sheet: CalculationSheet, *keys: str) -> None:
    """Say which of these keys the case sets, though they earn nothing under its code."""
    for field in fields(case):
        if field.name in keys and getattr(case, field.name) != field.default:
            sheet.notes.append(
                say("{code} has no use for the key {key}.", code=sheet.code.name, key=field.name)
            )


def check_lap_spacing(limit: Limit, case: LapCase, sheet: CalculationSheet) -> None:
    sheet.values["minimum_lap_spacing_mm"] = limit.value
    if case.clear_spacing_mm is not None:
        sheet.checks += limit.checks(case.clear_spacing_mm)
