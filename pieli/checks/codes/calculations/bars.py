"""A bar in concrete, and the kind lap."""

from typing import Annotated, Literal

from msgspec import Meta
from msgspec.structs import replace

from pieli.checks.codes import (
    AnchoredBar,
    Working,
    bar_area,
)
from pieli.checks.codes.calculations.case import (
    Area,
    CalculationSheet,
    Case,
    Count,
    Diameter,
    Distance,
    Kind,
    Magnitude,
    Size,
)


class BarCase(Case, frozen=True, kw_only=True):
    concrete: str
    steel: str | None = None
    bar_mm: Diameter
    bars: Count = 1
    force_kN: Magnitude | None = None
    cover_mm: Distance | None = None
    clear_spacing_mm: Distance | None = None
    bond: Literal["good", "poor"] = "good"
    stress: Literal["tension", "compression"] = "tension"
    end: Literal["straight", "bend", "hook", "loop"] = "straight"
    transverse_steel_mm2: Area = 0
    transverse_position: Literal["corner", "outside", "inside"] = "inside"
    pressure_MPa: Annotated[float, Meta(ge=0, le=200)] = 0
    available_length_mm: Size | None = None


class LapCase(BarCase, frozen=True, kw_only=True):
    lapped_percent: Annotated[float, Meta(ge=0, le=100)] = 100
    gap_mm: Distance = 0


def anchored_bar(case: BarCase, sheet: CalculationSheet) -> AnchoredBar:
    """One of the case's bars. A force that the bars cannot carry is a failed check."""
    concrete, steel = sheet.materials(case.concrete, case.steel)
    stress = None
    if case.force_kN is not None:
        work = Working()
        work.cite(sheet.code.concrete.section_clause)
        area, f_yd = (
            work("A_s", case.bars * bar_area(case.bar_mm), "mm²"),
            work("f_yd", steel.design_strength, "MPa"),
        )
        stress = work("σ_sd", work("F", case.force_kN * 1e3, "kN") / area, "MPa", "F/A_s")
        sheet.checks.append(work.check("steel_stress", stress, f_yd, "MPa"))
    sheet.values["steel_stress_MPa"] = steel.design_strength if stress is None else stress
    return AnchoredBar(
        concrete,
        steel,
        case.bar_mm,
        stress,
        cover=case.cover_mm,
        clear_spacing=case.clear_spacing_mm,
        good_bond=case.bond == "good",
        compression=case.stress == "compression",
        end=case.end,
        transverse_area=case.transverse_steel_mm2,
        transverse_position=case.transverse_position,
        pressure=case.pressure_MPa,
    )


def lap(case: LapCase, sheet: CalculationSheet) -> None:
    bar = replace(anchored_bar(case, sheet), lap_gap=case.gap_mm)
    with sheet.working() as work:
        found = sheet.code.concrete.lap(bar, case.lapped_percent, work)
    length = sheet.code.concrete.anchorage(bar)
    sheet.values |= {
        "bond_strength_MPa": length.bond_strength,
        "basic_length_mm": length.basic,
        "lap_factor": found.factor,
        "lap_length_mm": found.length,
        "transverse_steel_mm2": found.transverse_area,
    }
    if case.available_length_mm:
        sheet.checks.append(work.check("lap", found.length, case.available_length_mm, "mm"))
        if found.transverse_area:
            sheet.checks.append(
                work.check(
                    "lap_transverse_steel",
                    found.transverse_area,
                    case.transverse_steel_mm2,
                    "mm²",
                    detailing=True,
                )
            )


KINDS = {"lap": Kind(LapCase, lap)}
