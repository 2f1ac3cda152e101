"""EN 1990 combinations, EN 1991-1-1 imposed loads and the imperfections of EN 1992-1-1 5.2."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Self

from msgspec.structs import replace

from pieli.checks.codes.actions import ActionRules
from pieli.checks.codes.combinations import VARIABLE, Expression, combine
from pieli.checks.codes.eurocode import snow, ties, wind
from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.working import SILENT, Working
from pieli.model.actions import Action, Combinations, LimitState
from pieli.model.errors import InputError
from pieli.text.typed_tables import nearest

_FULL, _COMBINATION, _FREQUENT, _QUASI_PERMANENT = range(4)
"""The representative values of a variable action: Q, ψ0·Q, ψ1·Q and ψ2·Q."""

_SERVICE = {
    "characteristic": ("6.14b", _FULL, _COMBINATION),
    "frequent": ("6.15b", _FREQUENT, _QUASI_PERMANENT),
    "quasi_permanent": ("6.16b", _QUASI_PERMANENT, _QUASI_PERMANENT),
}


@lru_cache(maxsize=1024)
def combinations(code: EurocodeActions, actions: tuple[Action, ...], state: LimitState) -> Combinations:
    if state in _SERVICE:
        name, leading, accompanying = _SERVICE[state]
        return combine(actions, [_expression(code, name, (1.0, 1.0), 1.0, leading, accompanying)], state)
    return combine(actions, _ultimate(code, state), state)


@lru_cache(maxsize=64)
def fire_combinations(code: EurocodeActions, actions: tuple[Action, ...]) -> Combinations:
    """(6.11b). Snow and wind lead with their frequent value, and all else is quasi-permanent."""
    weather, others = (
        _expression(code, "6.11b", (1.0, 1.0), 1.0, leading, _QUASI_PERMANENT)
        for leading in (_FREQUENT, _QUASI_PERMANENT)
    )
    return combine(actions, [others, replace(weather, leaders=(("snow", "wind"),))], "quasi_permanent")


def _ultimate(code: EurocodeActions, state: LimitState) -> list[Expression]:
    """Tables A1.2(A) and A1.2(B). K_FI is on unfavourable actions only."""
    k_fi, gamma_q = _k_fi(code), variable_factor(code)

    def permanent(sup: str, inf: str = "inf") -> tuple[float, float]:
        return k_fi * code.choice(f"combinations.gamma_g_{sup}"), code.choice(f"combinations.gamma_g_{inf}")

    if state == "equilibrium":
        return [_expression(code, "6.10 EQU", permanent("sup_equ", "inf_equ"), gamma_q)]
    chosen = code.choices["combinations.expressions"]
    if chosen == "6.10":
        return [_expression(code, "6.10", permanent("sup"), gamma_q)]
    return [
        _expression(code, "6.10a", permanent("sup"), 0.0 if "permanent" in chosen else gamma_q, _COMBINATION),
        _expression(code, "6.10b", permanent("sup_6_10b"), gamma_q),
    ]


def _k_fi(code: EurocodeActions) -> float:
    return code.choice(f"combinations.k_fi.{code.consequence_class}")


def variable_factor(code: EurocodeActions) -> float:
    """K_FI·γ_Q."""
    return _k_fi(code) * code.choice("combinations.gamma_q")


def _expression(
    code: EurocodeActions,
    name: str,
    gamma_g: tuple[float, float],
    gamma_q: float,
    leading: int = _FULL,
    accompanying: int = _COMBINATION,
) -> Expression:
    def factors(action: Action) -> tuple[float, float]:
        if action.type not in VARIABLE:
            return gamma_g
        psi = (1.0, *_psi(code, action))
        return gamma_q * psi[leading], gamma_q * psi[accompanying]

    return Expression(name, factors)


def _psi(code: EurocodeActions, action: Action) -> tuple[float, ...]:
    """Table A1.1. Balconies and stairs with no category of their own count as category A."""
    row: str = action.type
    if action.type == "imposed":
        row = "A" if action.category in ("", "balcony", "stair") else action.category.rstrip("12345")
    elif action.type == "roof":
        row = "H"
    elif action.type == "snow" and code.ground_snow_kPa >= code.choice("snow.heavy_from_kPa"):
        row = "heavy_snow"
    if f"psi.{row}" not in code.choices:
        raise InputError(f"'{action.category}' is not a use category. Use one of A to H.")
    psi: tuple[float, ...] = code.choices[f"psi.{row}"]
    return psi


def imposed_load(code: EurocodeActions, category: str, work: Working = SILENT) -> float:
    work.cite("EN 1991-1-1 6.3")
    if f"imposed_kPa.{category}" not in code.choices:
        raise InputError(
            f"'{category}' is not a use category. {nearest(category, code.names_in('imposed_kPa'))}"
        )
    return work("q_k", code.choice(f"imposed_kPa.{category}", work) / 1000, "kPa")


def stair_load(code: EurocodeActions, category: str, work: Working = SILENT) -> float:
    """Table 6.2. A stair carries no less than the floors that it serves."""
    least = max(imposed_load(code, category, work), imposed_load(code, "stair", work))
    return work("q_k", max(least, code.choice(f"stair_kPa.{category}", work) / 1000), "kPa")


def storey_reduction(code: EurocodeActions, category: str, storeys: int, work: Working = SILENT) -> float:
    """(6.2), for categories A to D."""
    if storeys <= 2 or category[0] not in "ABCD":
        return 1.0
    work.cite("EN 1991-1-1 6.3.1.2(11)")
    n, psi_0 = work("n", float(storeys)), work("ψ_0", _psi(code, Action("imposed", category))[0])
    return work("α_n", (2 + (n - 2) * psi_0) / n, "", "(2 + (n − 2)·ψ_0)/n")


def inclination(code: EurocodeActions, height: float, members: int = 1, work: Working = SILENT) -> float:
    """(5.1)."""
    work.cite("EN 1992-1-1 5.2")
    theta_0 = work("θ_0", code.choice("buckling.theta_0"))
    length, m = work("l", max(height, 1.0), "m") / 1000, work("m", float(max(members, 1)))
    alpha_h = work("α_h", min(max(2 / math.sqrt(length), 2 / 3), 1.0), "", "min(max(2/√(l/(1 m)), 2/3), 1)")
    alpha_m = work("α_m", math.sqrt(0.5 * (1 + 1 / m)), "", "√(0.5·(1 + 1/m))")
    return work("θ_i", theta_0 * alpha_h * alpha_m, "", "θ_0·α_h·α_m")


class EurocodeActions(Annexed, ActionRules, frozen=True):
    consequence_class: str = "CC2"
    ground_snow_kPa: float = 0.0
    """Some annexes combine heavy snow with other factors."""

    def with_ground_snow(self, load_kPa: float) -> Self:
        return replace(self, ground_snow_kPa=load_kPa)

    combinations = combinations
    fire_combinations = fire_combinations
    imposed_load = imposed_load
    stair_load = stair_load
    storey_reduction = storey_reduction
    inclination = inclination

    tie_class = ties.tie_class
    vertical_tie = ties.vertical_tie
    tie_to_floor = ties.tie_to_floor
    ties_in_floor = ties.ties_in_floor

    snow_load = snow.snow_load
    valley_load = snow.valley_load
    snow_drift = snow.snow_drift

    peak_pressure = wind.peak_pressure
    wind_zones = wind.wind_zones
    roof_edge = wind.roof_edge
    roof_coefficients = wind.roof_coefficients
