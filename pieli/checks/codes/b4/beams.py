"""Bending and shear (Lehtonen 2008, appendix; eq. 32 to 34 of the TAMK thesis on anchorage)."""

import math

from pieli.checks.codes.answers import ShearResistance
from pieli.checks.codes.b4.materials import DATA, yield_strength
from pieli.checks.codes.b4.pads import depth_factor
from pieli.checks.codes.concrete import USUAL_SHEAR, ConcreteRules
from pieli.checks.codes.members import BeamSection, Links, ShearOptions, Steel
from pieli.checks.codes.national import mechanics
from pieli.checks.codes.national.mechanics import block_depth, tension_factor
from pieli.checks.codes.working import SILENT, Working
from pieli.text.messages import say

BENDING = "RakMK B4 2.2.1"
SHEAR = "RakMK B4 2.2.2"


def balanced_depth(steel: Steel, work: Working = SILENT) -> float:
    """β_b, from the characteristic yield strain: it gives the published μ_b = 0.358 for A500HW."""
    yields = work("f_yk", steel.strength, "MPa") / work("E_s", steel.modulus, "MPa")
    return work("β_b", 0.8 * 0.0035 / (0.0035 + yields), "", "0.8·0.0035/(0.0035 + f_yk/E_s)")


def _bending_inputs(section: BeamSection, work: Working) -> tuple[float, float, float, float]:
    work.cite(BENDING)
    b, d = work("b", section.width, "mm"), work("d", section.effective_depth, "mm")
    f_cd = work("f_cd", section.concrete.design_strength, "MPa")
    return b, d, f_cd, yield_strength(section.concrete, section.steel, work)


def bending_resistance(code: ConcreteRules, section: BeamSection, work: Working = SILENT) -> float:
    b, d, f_cd, f_yd = _bending_inputs(section, work)
    omega = work("ω", work("A_s", section.area, "mm²") * f_yd / (b * d * f_cd), "", "A_s·f_yd/(b·d·f_cd)")
    beta = work("β", min(omega, balanced_depth(section.steel, work)), "", "min(ω, β_b)")
    return work("M_u", beta * (1 - beta / 2) * b * d**2 * f_cd, "kNm", "β·(1 − β/2)·b·d²·f_cd")


def required_steel(code: ConcreteRules, section: BeamSection, moment: float, work: Working = SILENT) -> float:
    b, d, f_cd, f_yd = _bending_inputs(section, work)
    work("μ", work("M_d", moment, "kNm") / (b * d**2 * f_cd), "", "M_d/(b·d²·f_cd)")
    beta = block_depth(section, moment, f_cd)
    if beta > balanced_depth(section.steel, work):
        return math.inf
    work("β", beta, "", "1 − √(1 − 2·μ)")
    return work("A_s,req", beta * b * d * f_cd / f_yd, "mm²", "β·b·d·f_cd/f_yd")


def link_resistance(section: BeamSection, links: Links, work: Working = SILENT) -> float:
    f_yd, d = yield_strength(section.concrete, section.steel, work), work("d", section.effective_depth, "mm")
    v_s = 0.9 * work("a_sv", links.area_per_length, "mm²/m") * f_yd * d
    if links.angle_deg == 90:
        return work("V_s", v_s, "kN", "0.9·a_sv·f_yd·d")
    alpha = math.radians(work("α", links.angle_deg, "°"))
    return work("V_s", v_s * (math.sin(alpha) + math.cos(alpha)), "kN", "0.9·a_sv·f_yd·d·(sin(α) + cos(α))")


def shear_resistance(
    code: ConcreteRules,
    section: BeamSection,
    links: Links | None = None,
    options: ShearOptions = USUAL_SHEAR,
    work: Working = SILENT,
) -> ShearResistance:
    work.cite(SHEAR)
    b, d = work("b", section.width, "mm"), work("d", section.effective_depth, "mm")
    f_cd = work("f_cd", section.concrete.design_strength, "MPa")
    f_ctd = work("f_ctd", section.concrete.design_tensile_strength, "MPa")
    k_t, times = tension_factor(section, options.axial, work), "·k_t" if options.axial < 0 else ""
    k_max = 0.25
    if links and links.angle_deg != 90:
        steepest = DATA("inclined_links", work)["largest_strut_factor"]
        k_max = min(0.25 * (1 + 1 / math.tan(math.radians(links.angle_deg))), steepest)
    v_max = work("V_u,max", work("k_max", k_max) * b * d * f_cd, "kN", "k_max·b·d·f_cd")
    if links is None:
        rule = DATA("shear_without_links", work)
        a_s, largest = work("A_s", section.area, "mm²"), rule["largest_ratio"]
        rho = work("ρ", min(a_s / (b * d), largest), "", f"min(A_s/(b·d), {largest:g})")
        v_c = rule["factor"] * depth_factor(d, work) * (1 + 50 * rho) * f_ctd * b * d * k_t
        work("V_c", v_c, "kN", f"{rule['factor']:g}·k·(1 + 50·ρ)·f_ctd·b·d{times}")
        return ShearResistance(min(v_c, v_max), v_c, 0.0, v_max)
    v_c = work("V_c", 0.5 * b * d * f_ctd * k_t, "kN", f"0.5·b·d·f_ctd{times}")
    v_s = link_resistance(section, links, work)
    return ShearResistance(
        work("V_u", min(v_c + v_s, v_max), "kN", "min(V_c + V_s, V_u,max)"), v_c, v_s, v_max
    )


def support_tension(
    code: ConcreteRules,
    section: BeamSection,
    links: Links | None,
    shear: float,
    work: Working = SILENT,
    cot_theta: float | None = None,
) -> float:
    """Eq. 33 and 34. The links take no more than the shear that there is."""
    work.cite(SHEAR)
    work("V_d", shear, "kN")
    if links is None:
        k_a = work("k_a", 1.5, "", say("without links"))
    else:
        cot = 1 / math.tan(math.radians(work("α", links.angle_deg, "°")))
        k_a = max(shear / link_resistance(section, links, work), 1.0) * (1 + cot) / 2 - cot
        k_a = work("k_a", min(max(k_a, 0.0), 1.0), "", "min(max(V_d/V_s, 1)·(1 + cot(α))/2 − cot(α), 1)")
    return work("ΔN_s", k_a * shear, "kN", "k_a·V_d")


def bar_force(
    d: float, moment: float, greatest_moment: float, from_shear: float, pull: float, work: Working = SILENT
) -> float:
    """Eq. 32 and 35, with all of an axial pull in the bars."""
    work.cite(SHEAR)
    z = work("z", 0.9 * work("d", d, "mm"), "mm", "0.9·d")
    n_s, formula = work("M_d", moment, "kNm") / z + work("ΔN_s", from_shear, "kN"), "M_d/z + ΔN_s"
    if n_s > greatest_moment / z:
        n_s, formula = work("M_d,max", greatest_moment, "kNm") / z, "M_d,max/z"
    return work("N_s", n_s + work("N_t", pull, "kN"), "kN", f"{formula} + N_t")


def span_depth_limit(
    code: ConcreteRules,
    section: BeamSection,
    span: float,
    moment: float,
    cantilever: bool = False,
    work: Working = SILENT,
) -> float:
    """All of the load is taken as lasting, and as permanent, which has the least factor."""
    work.cite("RakMK B4 2.3.2")
    rule, lasting = DATA("deflection", work), moment / DATA("loads")["permanent"]
    modulus = section.concrete.modulus / (1 + rule["creep"])
    return mechanics.deflection_limit(section, lasting, modulus, rule["span_ratio"], cantilever, work)
