"""The kind cracking."""

from pieli.checks.aids.calc.case import Case, Count, Diameter, Distance, Force, Kind, Sheet, Size, require
from pieli.checks.codes import (
    BeamSection,
    bar_area,
)
from pieli.checks.codes.eurocode import EurocodeConcrete, service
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


def cracked_beam(case: CrackingCase, sheet: Sheet) -> BeamSection:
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


def cracking(case: CrackingCase, sheet: Sheet) -> None:
    code, section = sheet.code, cracked_beam(case, sheet)
    moment, axial = abs(case.moment_kNm) * 1e6, case.axial_kN * 1e3
    total = max(abs(case.total_moment_kNm or 0.0) * 1e6, moment)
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
    if isinstance(code.concrete, EurocodeConcrete):
        _eurocode_limits(code.concrete, case, section, total, sheet)
    elif case.exposure and axial:
        raise code.concrete.lacks(say("crack limits under axial force"))
    elif case.exposure:
        sheet.checks += code.concrete.crack_checks(section, case.exposure, moment, total)


def _eurocode_limits(
    code: EurocodeConcrete, case: CrackingCase, section: BeamSection, total: float, sheet: Sheet
) -> None:
    moment, axial = abs(case.moment_kNm) * 1e6, case.axial_kN * 1e3
    if case.total_moment_kNm is not None:
        sheet.values["short_term_width_mm"] = code.cracking(section, total, axial, short_term=True).width
    if case.exposure is None:
        return
    # Without the characteristic moment, nothing shows that the section stays uncracked.
    known = total if case.total_moment_kNm is not None else float("inf")
    sheet.checks += code.crack_checks(section, case.exposure, moment, known, axial=axial)
    if not axial:
        with sheet.working() as work:
            bar, spacing = service.table_limits(code, section, case.exposure, moment, work)
        sheet.values |= {"table_bar_mm": bar, "table_spacing_mm": spacing}


KINDS = {"cracking": Kind(CrackingCase, cracking)}
