"""The kind local_compression."""

from pieli.checks.codes import (
    Concrete,
    LoadedArea,
    Steel,
    Working,
    check_bearing,
)
from pieli.checks.codes.calculations.case import (
    Area,
    CalculationSheet,
    Case,
    Kind,
    Magnitude,
    Size,
    require,
)


class LocalCompressionCase(Case, frozen=True, kw_only=True):
    concrete: str
    steel: str | None = None
    force_kN: Magnitude
    loaded_area_mm: tuple[Size, Size]
    spread_area_mm: tuple[Size, Size]
    height_mm: Size | None = None
    splitting_steel_mm2: Area | None = None


def local_compression(case: LocalCompressionCase, sheet: CalculationSheet) -> None:
    concrete, steel = sheet.materials(case.concrete, case.steel)
    area = loaded_area(concrete, case.loaded_area_mm, case.spread_area_mm, case.height_mm, "loaded_area_mm")
    sheet.checks.append(check_bearing(sheet.code, area, case.force_kN * 1e3))
    sheet.values["resistance_kN"] = sheet.code.concrete.bearing_resistance(area) / 1e3
    work, needed = splitting(area, case.force_kN * 1e3, steel, sheet)
    if case.splitting_steel_mm2 is not None:
        sheet.checks.append(work.check("splitting", needed, case.splitting_steel_mm2, "mm²"))


def loaded_area(
    concrete: Concrete,
    loaded: tuple[float, float],
    spread: tuple[float, float],
    height: float | None,
    key: str,
) -> LoadedArea:
    require(
        loaded[0] <= spread[0] and loaded[1] <= spread[1],
        f"spread_area_mm must be at least as large as {key}.",
    )
    return LoadedArea(concrete, loaded, spread, height)


def splitting(area: LoadedArea, force: float, steel: Steel, sheet: CalculationSheet) -> tuple[Working, float]:
    """The working, and the steel that the worse direction needs."""
    with sheet.working() as work:
        forces = sheet.code.concrete.splitting_force(area, force, work)
        needed = work("T", max(forces), "kN") / work("f_yd", steel.design_strength, "MPa")
        work("A_s,req", needed, "mm²", "T/f_yd")
    sheet.values |= {
        "splitting_force_kN": max(forces) / 1e3,
        "splitting_force_x_kN": forces[0] / 1e3,
        "splitting_force_y_kN": forces[1] / 1e3,
        "splitting_steel_mm2": needed,
    }
    return work, needed


KINDS = {"local_compression": Kind(LocalCompressionCase, local_compression)}
