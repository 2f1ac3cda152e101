"""The kinds ground_bearing and settlement."""

import math
from typing import Annotated

import numpy as np
from msgspec import Meta

from pieli.checks.codes.calculations.case import (
    CalculationSheet,
    Case,
    Distance,
    Kind,
    Magnitude,
    Size,
    blaming,
    require,
)
from pieli.checks.codes.calculations.loads import CaseAction
from pieli.checks.members.footing.ground import (
    PERMANENT,
    Ground,
    GroundCombinations,
    resistance_and_stability,
)
from pieli.checks.members.footing.ground.base import Approach
from pieli.checks.members.footing.ground.consolidation import Drainage, course, years_to
from pieli.checks.members.footing.ground.settlement import Settlement, layered, loaded_area
from pieli.checks.members.footing.ground.soil import KN_M3, KPA
from pieli.checks.members.footing.loading import FootingBody, LoadPatches, base_of
from pieli.model.actions import Array
from pieli.model.settings import Angle, Pressure, Soil, SoilLayer, UnitWeight
from pieli.text.messages import say

Offset = Annotated[float, Meta(ge=-1e6, le=1e6)]

_USUAL = Soil()
_NOTABLE = 1.02


class CaseSoil(Case, frozen=True, kw_only=True):
    friction_angle_deg: Angle | None = None
    cohesion_kPa: Pressure = 0
    undrained_strength_kPa: Annotated[float, Meta(gt=0, le=10_000)] | None = None
    base_friction_angle_deg: Angle | None = None
    unit_weight_above_kN_m3: UnitWeight = _USUAL.unit_weight_kN_m3
    unit_weight_below_kN_m3: UnitWeight = _USUAL.submerged_unit_weight_kN_m3
    groundwater_depth_mm: Distance | None = None
    submerged_unit_weight_kN_m3: UnitWeight | None = None


class GroundBearingCase(Case, frozen=True, kw_only=True):
    approach: Approach = _USUAL.approach
    size_mm: tuple[Size, Size]
    thickness_mm: Size
    depth_mm: Distance
    column_mm: tuple[Distance, Distance] = (0, 0)
    column_offset_mm: tuple[Offset, Offset] = (0, 0)
    strip: bool = False
    base_tilt_deg: Annotated[float, Meta(ge=0, le=30)] = 0
    soil: CaseSoil
    actions: Annotated[tuple[CaseAction, ...], Meta(min_length=1, max_length=40)]


class SettlementCase(Case, frozen=True, kw_only=True):
    size_mm: tuple[Size, Size]
    depth_mm: Distance
    load_kN: Magnitude
    layers: Annotated[tuple[SoilLayer, ...], Meta(min_length=1, max_length=200)]
    limit_mm: Size = _USUAL.settlement_limit_mm
    drainage: Drainage = "both"
    years: Annotated[tuple[Annotated[float, Meta(gt=0, le=1e4)], ...], Meta(max_length=50)] = ()


def require_on_footing(
    size: tuple[float, float], column: tuple[float, float], offset: tuple[float, float]
) -> None:
    require(column[0] <= size[0] and column[1] <= size[1], "column_mm is larger than size_mm.")
    within = all(2 * abs(offset[axis]) + column[axis] <= size[axis] + 1e-6 for axis in (0, 1))
    require(within, "column_offset_mm puts the column over the edge of size_mm.")


def ground_bearing(case: GroundBearingCase, sheet: CalculationSheet) -> None:
    require_on_footing(case.size_mm, case.column_mm, case.column_offset_mm)
    require(not case.strip or case.size_mm[0] == 1000, "size_mm of a strip is [1000, its width]: one metre.")
    with blaming("actions"):
        actions = (PERMANENT, *(action.action() for action in case.actions))
    forces = np.array([np.zeros(6), *map(_forces, case.actions)]).T[:, None, None, :]
    require(not (case.strip and forces[1].any()), "actions: a metre of a strip takes no moment along it.")
    loads = LoadPatches(np.array([case.column_offset_mm]), np.array([case.column_mm]), forces)
    ground, block = _ground(case), FootingBody(case.size_mm, case.thickness_mm, case.depth_mm)
    base = base_of(block, loads, ground, math.inf if case.strip else None)
    found = resistance_and_stability(base, ground, GroundCombinations(sheet.code, actions, case.approach))
    checks = {verdict.id: verdict.check() for verdict in found}
    sheet.checks += checks.values()
    sheet.values |= {
        "footing_weight_kN": base.footing_weight / 1e3,
        "soil_weight_kN": base.soil_weight / 1e3,
        "design_load_kN": checks["bearing"].demand,
        "bearing_resistance_kN": checks["bearing"].capacity,
        "sliding_load_kN": checks["sliding"].demand,
        "sliding_resistance_kN": checks["sliding"].capacity,
    }
    sheet.values |= {f"{verdict.id}_utilisation": verdict.utilisation for verdict in found}
    sheet.notes += sheet.code.ground.borrowing_notes()


def _forces(action: CaseAction) -> Array:
    """The action's axial force, moments and horizontal forces at the top of the footing, and no torsion."""
    horizontal = np.array(action.horizontal_kN) * 1e3
    moment = np.array(action.moment_kNm) * 1e6 + horizontal * action.height_mm
    return np.array([action.axial_kN * 1e3, *moment, *horizontal, 0.0])


def _ground(case: GroundBearingCase) -> Ground:
    soil = case.soil
    undrained, angle = soil.undrained_strength_kPa, soil.friction_angle_deg
    require(
        (undrained is None) != (angle is None),
        "soil needs friction_angle_deg or undrained_strength_kPa, not both.",
    )
    require(
        undrained is None or (not soil.cohesion_kPa and soil.base_friction_angle_deg is None),
        "soil.cohesion_kPa and soil.base_friction_angle_deg do not go with undrained_strength_kPa.",
    )
    require(
        soil.submerged_unit_weight_kN_m3 is None or soil.groundwater_depth_mm is not None,
        "soil.submerged_unit_weight_kN_m3 needs soil.groundwater_depth_mm.",
    )
    submerged = soil.submerged_unit_weight_kN_m3 or min(
        soil.unit_weight_below_kN_m3, _USUAL.submerged_unit_weight_kN_m3
    )
    at_base = angle if soil.base_friction_angle_deg is None else soil.base_friction_angle_deg
    return Ground(
        friction_angle=math.radians(angle or 0.0),
        cohesion=soil.cohesion_kPa * KPA,
        undrained_strength=undrained and undrained * KPA,
        base_friction_angle=math.radians(at_base or 0.0),
        unit_weight=soil.unit_weight_above_kN_m3 * KN_M3,
        unit_weight_under=soil.unit_weight_below_kN_m3 * KN_M3,
        submerged_unit_weight=submerged * KN_M3,
        groundwater=math.inf if soil.groundwater_depth_mm is None else soil.groundwater_depth_mm,
        tilt=math.radians(case.base_tilt_deg),
    )


def settlement(case: SettlementCase, sheet: CalculationSheet) -> None:
    """Each layer at its middle, as by hand. The check slices thick layers, as that of a model does."""
    load = case.load_kN * 1e3
    inputs = loaded_area(case.size_mm, case.depth_mm, load)
    whole, sliced = (
        Settlement(
            layered(case.layers, case.depth_mm, case.size_mm, load, sliced=in_slices),
            case.limit_mm,
            "",
            inputs,
        )
        for in_slices in (False, True)
    )
    require(bool(whole.slices), "layers end above depth_mm, so there is no soil under the footing.")
    require(
        whole.takes_time or not case.years,
        "years needs a layer with consolidation_m2_year under the footing.",
    )
    sheet.values["settlement_mm"] = whole.total
    sheet.checks.append(max(whole, sliced, key=lambda estimate: estimate.total).check(case.drainage))
    if sliced.total > _NOTABLE * whole.total:
        sheet.values["sliced_settlement_mm"] = sliced.total
        sheet.notes.append(say("A layer is too thick for its middle to be typical, so the check slices it."))
    if whole.takes_time:
        for share in (50, 90):
            sheet.values[f"time_to_{share}_percent_years"] = years_to(
                whole.strata, share / 100, case.drainage
            )
        for years in case.years:
            sheet.values[f"settlement_after_{years:g}_years_mm"] = course(whole.strata, years, case.drainage)


KINDS = {
    "ground_bearing": Kind(GroundBearingCase, ground_bearing),
    "settlement": Kind(SettlementCase, settlement, uses_code=False),
}
