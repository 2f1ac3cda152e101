"""EN 1992-1-1 8.4, 8.6 and 8.7: anchorage and laps."""

import math

from pieli.checks.codes.answers import AnchorageLength, Lap
from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.eurocode.materials import mean_tensile_strength
from pieli.checks.codes.members import AnchoredBar, bar_area
from pieli.checks.codes.working import SILENT, Working
from pieli.model.errors import InputError
from pieli.text.messages import say

_CONFINEMENT = {"corner": 0.1, "outside": 0.05, "inside": 0.0}
"""K of figure 8.4."""
_LARGE_BAR = 32


def has_good_bond(code: Annexed, height: float, depth: float) -> bool:
    """Figure 8.2."""
    return height <= 250 or (depth > 600 and height <= depth - 300)


def anchorage(code: Annexed, bar: AnchoredBar, work: Working = SILENT) -> AnchorageLength:
    """(8.4), (8.6) and (8.7), and the equivalent length of 8.4.4(2)."""
    work.cite("EN 1992-1-1 8.4")
    f_bd, l_rqd = _basic_length(bar, work)
    alpha_1, confinement = _factors(bar, 0.0 if bar.in_slab else 0.25, work)
    alpha_4 = work("α_4", 0.7 if bar.welded_bar >= 0.6 * bar.diameter else 1.0)
    share = 0.6 if bar.compression else 0.3
    l_min = max(share * l_rqd, 10 * bar.diameter, 100.0)
    work("l_b,min", l_min, "mm", f"max({share}·l_b,rqd, 10·φ, 100 mm)")
    l_bd = max(alpha_1 * confinement * alpha_4 * l_rqd, l_min)
    work("l_bd", l_bd, "mm", "max(α_1·α_235·α_4·l_b,rqd, l_b,min)")
    if bar.end == "straight" or bar.compression:
        return AnchorageLength(f_bd, l_rqd, l_bd, l_bd)
    # A bar reaches no further than its length, so the length along it is enough room too.
    l_eq = work(
        "l_b,eq", min(max(alpha_1 * l_rqd, l_min), l_bd), "mm", "min(max(α_1·l_b,rqd, l_b,min), l_bd)"
    )
    return AnchorageLength(f_bd, l_rqd, l_bd, l_eq)


def lap(code: Annexed, bar: AnchoredBar, lapped_percent: float = 100.0, work: Working = SILENT) -> Lap:
    """(8.10) and (8.11), the gap of 8.7.2(3), and the cross bars of 8.7.4."""
    work.cite("EN 1992-1-1 8.7.3")
    _, l_rqd = _basic_length(bar, work)
    alpha_1, confinement = _factors(bar, _stress(bar) / bar.steel.design_strength, work)
    alpha_6 = min(max(math.sqrt(work("ρ_1", lapped_percent / 100, "%") / 0.25), 1.0), 1.5)
    work("α_6", alpha_6, "", "min(max(√(ρ_1/(25 %)), 1), 1.5)")
    l_min = max(0.3 * alpha_6 * l_rqd, 15 * bar.diameter, 200.0)
    work("l_0,min", l_min, "mm", "max(0.3·α_6·l_b,rqd, 15·φ, 200 mm)")
    l_0 = work(
        "l_0",
        max(alpha_1 * confinement * alpha_6 * l_rqd, l_min),
        "mm",
        "max(α_1·α_235·α_6·l_b,rqd, l_0,min)",
    )
    if bar.lap_gap > min(4 * bar.diameter, 50.0):
        l_0 = work("l_0,gap", l_0 + work("a", bar.lap_gap, "mm"), "mm", "l_0 + a")
    if bar.diameter < 20 or lapped_percent < 25:
        return Lap(alpha_6, l_0)
    return Lap(alpha_6, l_0, work("ΣA_st,req", bar_area(bar.diameter), "mm²", "π·φ²/4"))


def _stress(bar: AnchoredBar) -> float:
    return bar.steel.design_strength if bar.stress is None else abs(bar.stress)


def _basic_length(bar: AnchoredBar, work: Working) -> tuple[float, float]:
    """(8.2), with the tensile strength of C60/75 at most, and (8.3)."""
    if bar.diameter > 50:
        raise InputError(f"The bond rules of EN 1992-1-1 do not cover a {bar.diameter:g} mm bar.")
    concrete, phi = bar.concrete, work("φ", bar.diameter, "mm")
    brittle = min(mean_tensile_strength(60) / concrete.tensile_strength, 1.0)
    f_ctd = work("f_ctd", concrete.design_tensile_strength * brittle, "MPa")
    eta_1, eta_2 = work("η_1", 1.0 if bar.good_bond else 0.7), work("η_2", min((132 - phi) / 100, 1.0))
    if phi > _LARGE_BAR:
        work.note(say("The further rules of EN 1992-1-1 8.8 for large bars are not checked."))
    f_bd = work("f_bd", 2.25 * eta_1 * eta_2 * f_ctd, "MPa", "2.25·η_1·η_2·f_ctd")
    return f_bd, work("l_b,rqd", phi / 4 * work("σ_sd", _stress(bar), "MPa") / f_bd, "mm", "φ/4·σ_sd/f_bd")


def _factors(bar: AnchoredBar, least_transverse: float, work: Working) -> tuple[float, float]:
    """α_1, and α_2·α_3·α_5 within (8.5): table 8.2. `least_transverse` is ΣA_st,min over the bar's area."""
    if bar.compression:
        return work("α_1", 1.0), work("α_235", 1.0)
    phi, bent = bar.diameter, bar.end != "straight"
    c_d = work("c_d", bar.cover or 0.0 if bar.end == "loop" else bar.least_cover, "mm")
    alpha_1 = work("α_1", 0.7 if bent and c_d > 3 * phi else 1.0)
    product = _factor(
        "α_2", 0.15 * (c_d / phi - (3 if bent else 1)), f"0.15·(c_d/φ − {3 if bent else 1})", work
    )
    symbols = "α_2"
    if bar.transverse_area:
        k = work("K", _CONFINEMENT[bar.transverse_position])
        spare = (
            work("ΣA_st", bar.transverse_area, "mm²") / work("A_s", bar_area(phi), "mm²") - least_transverse
        )
        spare = work("λ", spare, "", f"ΣA_st/A_s − {least_transverse:.3g}")
        product, symbols = product * _factor("α_3", k * spare, "K·λ", work), f"{symbols}·α_3"
    if bar.pressure:
        product *= _factor("α_5", 0.04 * work("p", bar.pressure, "MPa"), "0.04·p", work)
        symbols += "·α_5"
    return alpha_1, work("α_235", max(product, 0.7), "", f"max({symbols}, 0.7)")


def _factor(symbol: str, gain: float, formula: str, work: Working) -> float:
    return work(symbol, min(max(1 - gain, 0.7), 1.0), "", f"min(max(1 − {formula}, 0.7), 1)")


def welded_bar_resistance(
    code: Annexed, bar: AnchoredBar, cross_length: float, weld_strength: float, work: Working = SILENT
) -> float:
    """(8.9) for bars up to 12 mm, and (8.8N) for cross bars of 14 to 32 mm."""
    work.cite("EN 1992-1-1 8.6")
    phi, phi_t = work("φ", bar.diameter, "mm"), work("φ_t", bar.welded_bar, "mm")
    f_wd, f_cd = work("F_wd", weld_strength, "kN"), work("f_cd", bar.concrete.design_strength, "MPa")
    if phi <= 12 and 0 < phi_t <= 12:
        crushing = 16 * work("A_s", bar_area(phi), "mm²") * f_cd * phi_t / phi
        return work("F_btd", min(f_wd, crushing), "kN", "min(F_wd, 16·A_s·f_cd·φ_t/φ)")
    if not 14 <= phi_t <= 32:
        raise InputError(
            f"A welded cross bar anchors a force if it is 14 to 32 mm, or if both bars are at most 12 mm; "
            f"not {phi_t:g} mm on {phi:g} mm."
        )
    x = work("x", 2 * work("c", bar.cover or 0.0, "mm") / phi_t + 1, "", "2·c/φ_t + 1")
    y = work("y", 0.015 + 0.14 * math.exp(-0.18 * x), "", "0.015 + 0.14·exp(−0.18·x)")
    stress = work("f_ctd", bar.concrete.design_tensile_strength, "MPa") + work("σ_cm", bar.pressure, "MPa")
    sigma_td = work("σ_td", min(stress / y, 3 * f_cd), "MPa", "min((f_ctd + σ_cm)/y, 3·f_cd)")
    l_td = 1.16 * phi_t * math.sqrt(work("f_yd", bar.steel.design_strength, "MPa") / sigma_td)
    l_td = work("l_td", min(l_td, work("l_t", cross_length, "mm")), "mm", "min(1.16·φ_t·√(f_yd/σ_td), l_t)")
    return work("F_btd", min(l_td * phi_t * sigma_td, f_wd), "kN", "min(l_td·φ_t·σ_td, F_wd)")
