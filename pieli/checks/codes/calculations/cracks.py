"""What the codes' kinds `cracking` share. Each code adds its own limits."""

from pieli.checks.codes import (
    BeamSection,
    bar_area,
)
from pieli.checks.codes.calculations.case import (
    CalculationSheet,
    Case,
    Count,
    Diameter,
    Distance,
    Force,
    Size,
    require,
)
from pieli.model.errors import InputError
from pieli.model.settings import Exposure
from pieli.text.messages import say


class CrackingCase(Case, frozen=True, kw_only=True):
    concrete: str
    steel: str | None = None
    width_mm: Size
    height_mm: Size
    bar_mm: Diameter
    bars: Count | None = None
    spacing_mm: Size | None = None
    cover_mm: Distance
    moment_kNm: Force
    total_moment_kNm: Force | None = None
    axial_kN: Force = 0
    exposure: Exposure | None = None


def cracked_beam(case: CrackingCase, sheet: CalculationSheet) -> BeamSection:
    inset = case.cover_mm + case.bar_mm / 2
    require(
        2 * inset < case.height_mm,
        "cover_mm and bar_mm must leave the bars in the tension half of height_mm.",
    )
    if case.bars is not None:
        spacing = case.spacing_mm or (case.width_mm - 2 * inset) / max(case.bars - 1, 1)
        count: float = case.bars
        require(count * case.bar_mm <= case.width_mm, "bars of bar_mm do not fit in one layer of width_mm.")
    elif case.spacing_mm is not None:
        spacing, count = case.spacing_mm, case.width_mm / case.spacing_mm
        require(spacing > case.bar_mm, "spacing_mm must be more than bar_mm.")
    else:
        raise InputError("give either bars or spacing_mm.")
    return BeamSection(
        *sheet.materials(case.concrete, case.steel),
        width=case.width_mm,
        height=case.height_mm,
        effective_depth=case.height_mm - inset,
        area=count * bar_area(case.bar_mm),
        bar=case.bar_mm,
        cover=case.cover_mm,
        spacing=max(spacing, case.bar_mm),
    )


def crack_width(case: CrackingCase, sheet: CalculationSheet) -> BeamSection:
    """Work out the long-term width, and return the section."""
    code, section = sheet.code, cracked_beam(case, sheet)
    moment, axial = abs(case.moment_kNm) * 1e6, case.axial_kN * 1e3
    with sheet.working() as work:
        found = code.concrete.cracking(section, moment, axial, work)
    sheet.values |= {
        "cracking_moment_kNm": found.cracking_moment / 1e6,
        "steel_stress_MPa": found.steel_stress,
        "crack_spacing_mm": found.spacing,
        "crack_width_mm": found.width,
    }
    if found.steel_stress > section.steel.strength:
        sheet.notes.append(say("The bars yield, so the crack is wider than calculated."))
        sheet.checks.append(work.check("steel_stress", found.steel_stress, section.steel.strength, "MPa"))
    return section
