"""The kinds combination, snow and wind. Under every code, snow and wind follow EN 1991."""

import math
from typing import Annotated, ClassVar, Literal

import numpy as np
from msgspec import Meta

from pieli.checks.codes.calculations.case import (
    CalculationSheet,
    Case,
    Distance,
    Force,
    Kind,
    Size,
    blaming,
    require,
)
from pieli.checks.codes.eurocode import wind
from pieli.model.actions import Action, ActionType, Array, Combinations, LimitState, UseCategory
from pieli.model.checks import Step
from pieli.model.settings import Loads, Wind

Pitch = Annotated[float, Meta(ge=0, le=90)]
GroundSnow = Annotated[float, Meta(ge=0, le=100)]

_STATES: dict[LimitState, str] = {
    "ultimate": "design",
    "equilibrium": "equilibrium",
    "characteristic": "characteristic",
    "frequent": "frequent",
    "quasi_permanent": "quasi_permanent",
}
"""What the values of each limit state are called."""


class CaseAction(Case, frozen=True, kw_only=True):
    """Characteristic forces. A horizontal one acts `height_mm` above the level in question."""

    type: ActionType
    category: Literal[UseCategory, "C", "D", "E", "H"] | None = None
    case: str = ""
    axial_kN: Force = 0
    horizontal_kN: tuple[Force, Force] = (0, 0)
    moment_kNm: tuple[Force, Force] = (0, 0)
    height_mm: Distance = 0

    def action(self) -> Action:
        require(
            self.category is None or self.type in ("imposed", "roof"),
            "only an imposed action has a category.",
        )
        require(self.type != "relief", "an action cannot be a relief.")
        if self.category == "H" or self.type == "roof":
            return Action("roof", case=self.case)
        return Action(self.type, (self.category or "A") if self.type == "imposed" else "", self.case)


class CombinationCase(Case, frozen=True, kw_only=True):
    actions: Annotated[tuple[CaseAction, ...], Meta(min_length=1, max_length=40)]
    ground_snow_kPa: GroundSnow = 2.5


class SnowCase(Case, frozen=True, kw_only=True):
    ground_snow_kPa: GroundSnow
    pitch_deg: Pitch = 0
    exposure: Literal["windswept", "normal", "sheltered"] = "normal"
    thermal_factor: Annotated[float, Meta(gt=0, le=1.2)] = 1
    snow_guards: bool = False
    valley: bool = False
    step_mm: Size | None = None
    roof_widths_mm: tuple[Size, Size] | None = None
    upper_pitch_deg: Pitch = 0
    lower_roof_area_m2: Annotated[float, Meta(gt=0, le=1e8)] | None = None

    needs: ClassVar[dict[str, str]] = {
        "roof_widths_mm": "step_mm",
        "upper_pitch_deg": "roof_widths_mm",
        "lower_roof_area_m2": "roof_widths_mm",
    }


class WindCase(Case, frozen=True, kw_only=True):
    terrain: Literal["0", "I", "II", "III", "IV", 0] = "II"
    height_mm: Size
    wind_speed_m_s: Annotated[float, Meta(ge=0, le=100)] | None = None
    orography_factor: Annotated[float, Meta(ge=1, le=3)] | None = None
    slope_mm: tuple[Size, Size] | None = None
    crest_distance_mm: Annotated[float, Meta(ge=-1e7, le=1e7)] = 0
    ridge: bool = False
    size_mm: tuple[Size, Size] | None = None
    opening_ratio: Annotated[float, Meta(ge=0, le=1)] | None = None
    dominant_zone: Literal["A", "B", "C", "D", "E"] | None = None
    dominance: Annotated[float, Meta(ge=2, le=1e6)] = 3
    area_m2: Annotated[float, Meta(gt=0, le=1e6)] | None = None
    structural_factor: Annotated[float, Meta(ge=0.5, le=2)] = 1

    needs: ClassVar[dict[str, str]] = {
        "crest_distance_mm": "slope_mm",
        "ridge": "slope_mm",
        "opening_ratio": "size_mm",
        "dominant_zone": "size_mm",
        "dominance": "dominant_zone",
        "area_m2": "size_mm",
        "structural_factor": "area_m2",
    }


def combination(case: CombinationCase, sheet: CalculationSheet) -> None:
    code = sheet.code.actions.with_ground_snow(case.ground_snow_kPa)
    with blaming("actions"):
        actions = tuple(action.action() for action in case.actions)
    axial = np.array([action.axial_kN for action in case.actions])
    horizontal = np.array([action.horizontal_kN for action in case.actions])
    moments = np.array([action.moment_kNm for action in case.actions])
    moments = moments + horizontal * np.array([[action.height_mm / 1e3] for action in case.actions])
    for state, key in _STATES.items():
        with sheet.optional(), blaming("actions"):
            rows = code.combinations(actions, state)
            forces = rows.factors @ axial
            if state in ("ultimate", "equilibrium"):
                _extreme(f"{key}_max", "N", "kN", forces, forces, rows, sheet)
                _extreme(f"{key}_min", "N", "kN", forces, -forces, rows, sheet)
            else:
                _extreme(key, "N", "kN", forces, np.abs(forces), rows, sheet)
            for name, symbol, unit, effects in (
                ("horizontal", "H", "kN", horizontal),
                ("moment", "M", "kNm", moments),
            ):
                if effects.any():
                    resultants = np.hypot(*(rows.factors @ effects).T)
                    _extreme(f"{key}_{name}", symbol, unit, resultants, resultants, rows, sheet)
    sheet.unconfirmed.update(code.unconfirmed_factors(actions))


def _extreme(
    name: str,
    symbol: str,
    unit: str,
    effects: Array,
    order: Array,
    rows: Combinations,
    sheet: CalculationSheet,
) -> None:
    """The effect of the combination that comes first by `order`, with that combination as its formula."""
    row = int(order.argmax())
    sheet.values[f"{name}_{unit}"] = float(effects[row])
    subscript = name.removesuffix("_horizontal").removesuffix("_moment").replace("_", ",")
    sheet.steps.append(Step(f"{symbol}_{subscript}", round(float(effects[row]), 3), unit, rows.names[row]))


def snow_case(case: SnowCase, sheet: CalculationSheet) -> None:
    loads = Loads(
        ground_snow_kPa=case.ground_snow_kPa,
        snow_exposure=case.exposure,
        snow_thermal_factor=case.thermal_factor,
    )
    with sheet.working() as work:
        # Snow that cannot slide off lies as on a flat roof: EN 1991-1-3 5.3.2(2).
        pitch = 0.0 if case.snow_guards else case.pitch_deg
        sheet.values["snow_kPa"] = sheet.code.actions.snow_load(loads, pitch, work) * 1e3
        if case.valley:
            require(case.pitch_deg < 60, "pitch_deg must be less than 60 beside a valley.")
            sheet.values["valley_kPa"] = sheet.code.actions.valley_load(loads, case.pitch_deg, work) * 1e3
    if case.step_mm is None:
        return
    area = (case.lower_roof_area_m2 or math.inf) * 1e6
    with sheet.working() as work:
        drift = sheet.code.actions.snow_drift(
            loads, case.step_mm, case.roof_widths_mm, case.upper_pitch_deg, work, area
        )
    sheet.values |= {"drift_kPa": drift.peak * 1e3, "drift_length_mm": drift.length}


def wind_case(case: WindCase, sheet: CalculationSheet) -> None:
    require(
        None in (case.slope_mm, case.orography_factor), "give either orography_factor or slope_mm, not both."
    )
    factor = case.orography_factor or 1.0
    if case.slope_mm:
        factor = sheet.values["orography_factor"] = wind.orography_factor(
            *case.slope_mm, case.crest_distance_mm, case.ridge
        )
    site = Wind(case.wind_speed_m_s, case.terrain or "0", factor)
    with sheet.working() as work, blaming("height_mm"):
        peak = sheet.values["peak_pressure_kPa"] = (
            sheet.code.actions.peak_pressure(site, case.height_mm, work) * 1e3
        )
    if case.size_mm:
        _wall_pressures(case, peak, *case.size_mm, sheet)


def _wall_pressures(
    case: WindCase, peak: float, depth: float, breadth: float, sheet: CalculationSheet
) -> None:
    """In each zone, with the internal pressure that makes it worse. `peak` is in kPa."""
    require(None in (case.opening_ratio, case.dominant_zone), "give either opening_ratio or dominant_zone.")
    zones = sheet.code.actions.wind_zones(case.height_mm, breadth, depth)
    internal: tuple[float, ...] = zones.internal
    if case.dominant_zone:
        internal = (wind.dominant_coefficient(zones.external[case.dominant_zone], case.dominance),)
    elif case.opening_ratio is not None:
        internal = (wind.internal_coefficient(case.opening_ratio, case.height_mm, depth),)
    sheet.values |= {"zone_A_end_mm": zones.zone_ends[0], "zone_B_end_mm": zones.zone_ends[1]}
    for zone, external in zones.external.items():
        inside = internal[int(np.argmax([abs(external - c_pi) for c_pi in internal]))]
        with sheet.working() as work:
            net = work(f"c_pe,{zone}", external) - work(f"c_pi,{zone}", inside)
            work(f"w_{zone}", peak * net / 1e3, "kPa", f"q_p·(c_pe,{zone} − c_pi,{zone})")
        sheet.values |= {f"external_{zone}_kPa": peak * external, f"net_{zone}_kPa": peak * net}
        if case.area_m2:
            force = peak * (case.structural_factor * external - inside) * case.area_m2
            sheet.values[f"force_{zone}_kN"] = force


KINDS = {
    "combination": Kind(CombinationCase, combination),
    "snow": Kind(SnowCase, snow_case),
    "wind": Kind(WindCase, wind_case),
}
