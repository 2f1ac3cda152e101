"""The kind modular_ratio: the steel for a moment, or the stresses and resistance of given rows."""

import math
from typing import Annotated

from msgspec import Meta
from msgspec.structs import replace

from pieli.checks.aids.modular_ratio import (
    ModularBeam,
    State,
    SteelLayout,
    SteelRow,
    design,
    elastic_state,
    least_plastic_fraction,
    ratio_from_cube_strength,
    resistance,
)
from pieli.checks.codes import Working
from pieli.checks.codes.calculations.case import CalculationSheet, Case, Kind, Magnitude, Size, require
from pieli.model.errors import InputError
from pieli.text.messages import say

SOURCE = say("Tupamäki and Niemelä (1987)")

Stress = Annotated[float, Meta(ge=0.1, le=5000)]
RowArea = Annotated[float, Meta(ge=1, le=1e8)]


class RowCase(Case, frozen=True, kw_only=True):
    area_mm2: RowArea
    depth_mm: Size
    yield_MPa: Stress | None = None


class ModularRatioCase(Case, frozen=True, kw_only=True):
    width_mm: Size
    effective_depth_mm: Size | None = None
    modular_ratio: Annotated[float, Meta(ge=1, le=100)] | None = None
    cube_strength_MPa: Annotated[float, Meta(ge=5, le=120)] | None = None
    plastic_fraction: Annotated[float, Meta(ge=0, le=0.95)] | None = None
    moment_kNm: Magnitude | None = None
    steel_stress_MPa: Stress | None = None
    concrete_strength_MPa: Stress | None = None
    rows: Annotated[tuple[RowCase, ...], Meta(max_length=3)] = ()
    first_row_mm2: RowArea | None = None
    second_row_depth_mm: Size | None = None
    compression_depth_mm: Size | None = None


def modular_ratio(case: ModularRatioCase, sheet: CalculationSheet) -> None:
    if case.modular_ratio and not case.cube_strength_MPa:
        n = case.modular_ratio
    elif case.cube_strength_MPa and not case.modular_ratio:
        n = ratio_from_cube_strength(case.cube_strength_MPa)
    else:
        raise InputError("give either modular_ratio or cube_strength_MPa.")
    beam = ModularBeam(case.width_mm, n, case.plastic_fraction or 0.0)
    (_verify if case.rows else _design)(case, beam, sheet)


def _design(case: ModularRatioCase, beam: ModularBeam, sheet: CalculationSheet) -> None:
    h_1, h_2, h_3 = case.effective_depth_mm, case.second_row_depth_mm, case.compression_depth_mm
    if not (h_1 and case.moment_kNm and case.steel_stress_MPa):
        raise InputError(
            "without rows, give effective_depth_mm, steel_stress_MPa and a moment_kNm above zero."
        )
    require(
        (h_2 is None) == (case.first_row_mm2 is None), "first_row_mm2 and second_row_depth_mm go together."
    )
    require(h_2 is None or h_2 < h_1, "second_row_depth_mm must be less than effective_depth_mm.")
    require(
        h_3 is None or bool(case.concrete_strength_MPa), "compression_depth_mm needs concrete_strength_MPa."
    )
    layout, limit = SteelLayout(h_1, case.first_row_mm2 or math.inf, h_2, h_3), case.concrete_strength_MPa
    state = design(beam, layout, case.moment_kNm * 1e6, case.steel_stress_MPa, limit or math.inf)
    areas = [(row.area, stress > 0) for row, stress in zip(state.rows, state.stresses, strict=True)]
    sheet.values["required_steel_mm2"] = sum(area for area, pulled in areas if pulled)
    if h_2:
        sheet.values["second_row_mm2"] = sum(area for area, pulled in areas[1:] if pulled)
    if h_3:
        sheet.values["compression_steel_mm2"] = sum(area for area, pulled in areas if not pulled)
    _show(state, sheet)
    if limit:
        work = Working()
        work.cite(SOURCE)
        sheet.checks.append(work.check("concrete_stress", state.sigma_c, limit, "MPa"))


def _verify(case: ModularRatioCase, beam: ModularBeam, sheet: CalculationSheet) -> None:
    unused = (case.first_row_mm2, case.second_row_depth_mm, case.compression_depth_mm)
    require(not any(unused), "rows replace first_row_mm2, second_row_depth_mm and compression_depth_mm.")
    rows = [
        SteelRow(row.area_mm2, row.depth_mm, row.yield_MPa or case.steel_stress_MPa or math.inf)
        for row in case.rows
    ]
    if case.concrete_strength_MPa is None:
        if case.moment_kNm is None:
            raise InputError("with rows, give concrete_strength_MPa, moment_kNm or both.")
        _stresses(elastic_state(beam, rows, case.moment_kNm * 1e6), sheet)
        return
    require(
        all(math.isfinite(row.strength) for row in rows), "give each row's yield_MPa, or steel_stress_MPa."
    )
    if case.plastic_fraction is None:
        beam = replace(beam, k=least_plastic_fraction(beam, rows, case.concrete_strength_MPa))
    state = resistance(beam, rows, case.concrete_strength_MPa)
    sheet.values["moment_resistance_kNm"] = state.moment / 1e6
    _show(state, sheet)
    if state.sigma_c < case.concrete_strength_MPa:
        sheet.notes.append(say("The steel reaches its strength first, and that is taken as the limit."))
    if case.moment_kNm is not None:
        work = Working()
        work.cite(SOURCE)
        sheet.checks.append(work.check("bending", case.moment_kNm * 1e6, state.moment, "kNm"))


def _stresses(state: State, sheet: CalculationSheet) -> None:
    _show(state, sheet)
    for number, (row, stress) in enumerate(zip(state.rows, state.stresses, strict=True), 1):
        if math.isfinite(row.strength):
            work = Working()
            work.cite(SOURCE)
            work(f"σ_s{number}", stress, "MPa")
            sheet.checks.append(work.check("steel_stress", abs(stress), row.strength, "MPa"))
    sheet.not_checked.append(say("The concrete's stress has no limit to be checked against."))


def _show(state: State, sheet: CalculationSheet) -> None:
    beam = state.beam
    sheet.values |= {
        "modular_ratio": beam.n,
        "plastic_fraction": beam.k,
        "neutral_axis_mm": state.x,
        "lever_arm_mm": state.lever_arm,
        "concrete_stress_MPa": state.sigma_c,
    }
    with sheet.working() as work:
        work.cite(SOURCE)
        work("b", beam.width, "mm")
        work("n", beam.n)
        work("k", beam.k)
        work("x", state.x, "mm", say("from the balance of forces"))
        work("σ_c", state.sigma_c, "MPa", say("at the compressed face"))
        work("e", beam.resultant_depth(state.x), "mm", "(1 + k + k²)/(3·(1 + k))·x")
        work("N_c", state.concrete_force, "kN", "(1 + k)·σ_c·x/2·b")
        for i, (row, stress) in enumerate(zip(state.rows, state.stresses, strict=True), 1):
            work(f"h_{i}", row.depth, "mm")
            work(f"A_s{i}", row.area, "mm²")
            elastic = f"n/(1 − k)·(h_{i} − x)/x·σ_c"
            yields = abs(beam.steel_stress(row.depth, state.x, state.sigma_c)) > abs(stress) * (1 + 1e-6)
            work(f"σ_s{i}", stress, "MPa", say("the row yields") if yields else elastic)
            sheet.values[f"row_{i}_stress_MPa"] = stress
        terms = (f"A_s{i}·σ_s{i}·(h_{i} − e)" for i in range(1, len(state.rows) + 1))
        work("M", state.moment, "kNm", " + ".join(terms))


KINDS = {"modular_ratio": Kind(ModularRatioCase, modular_ratio, uses_code=False)}
