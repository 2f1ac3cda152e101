"""The kind material: the strengths that a code gives a concrete and a steel."""

from pieli.checks.codes.calculations.case import CalculationSheet, Case, Kind


class MaterialCase(Case, frozen=True, kw_only=True):
    concrete: str
    steel: str | None = None


def material(case: MaterialCase, sheet: CalculationSheet) -> None:
    concrete, steel = sheet.materials(case.concrete, case.steel)
    sheet.values |= {
        "strength_MPa": concrete.strength,
        "design_strength_MPa": concrete.design_strength,
        "tensile_strength_MPa": concrete.tensile_strength,
        "design_tensile_strength_MPa": concrete.design_tensile_strength,
        "modulus_MPa": concrete.modulus,
        "steel_strength_MPa": steel.strength,
        "steel_design_strength_MPa": steel.design_strength,
    }


KINDS = {"material": Kind(MaterialCase, material)}
