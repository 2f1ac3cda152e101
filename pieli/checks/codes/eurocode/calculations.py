"""The kind cracking under the Eurocodes."""

import math

from pieli.checks.codes.calculations.case import CalculationSheet, Kind
from pieli.checks.codes.calculations.cracks import CrackingCase, crack_width
from pieli.checks.codes.eurocode import service
from pieli.checks.codes.eurocode.concrete import EurocodeConcrete


def cracking(case: CrackingCase, sheet: CalculationSheet) -> None:
    code, section = sheet.code.concrete, crack_width(case, sheet)
    assert isinstance(code, EurocodeConcrete)
    moment, axial = abs(case.moment_kNm) * 1e6, case.axial_kN * 1e3
    # Without the characteristic moment, nothing shows that the section stays uncracked.
    total = math.inf
    if case.total_moment_kNm is not None:
        total = max(abs(case.total_moment_kNm) * 1e6, moment)
        sheet.values["short_term_width_mm"] = code.cracking(section, total, axial, short_term=True).width
    if case.exposure is None:
        return
    sheet.checks += code.crack_checks(section, case.exposure, moment, total, axial=axial)
    if not axial:
        with sheet.working() as work:
            bar, spacing = service.table_limits(code, section, case.exposure, moment, work)
        sheet.values |= {"table_bar_mm": bar, "table_spacing_mm": spacing}


KINDS = {"cracking": Kind(CrackingCase, cracking)}
