"""EN 1992-1-1 5.3.2.2, 6.1 and 6.2: span, bending and shear."""

import math

from pieli.checks.codes.answers import ShearResistance
from pieli.checks.codes.concrete import USUAL_SHEAR
from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.eurocode.materials import (
    block_depth,
    block_strength,
    cracked_strength,
    ultimate_strain,
)
from pieli.checks.codes.members import BeamSection, Links, ShearOptions
from pieli.checks.codes.working import SILENT, Working
from pieli.model.errors import InputError
from pieli.text.messages import say


def effective_span(
    code: Annexed, clear: float, height: float, supports: tuple[float, float], work: Working = SILENT
) -> float:
    """(5.8) with figure 5.4."""
    work.cite("EN 1992-1-1 5.3.2.2")
    l_n, h = work("l_n", clear, "mm"), work("h", height, "mm")
    t_1, t_2 = work("t_1", supports[0], "mm"), work("t_2", supports[1], "mm")
    return work("l_eff", l_n + min(h, t_1) / 2 + min(h, t_2) / 2, "mm", "l_n + min(h, t_1)/2 + min(h, t_2)/2")


def bending_resistance(code: Annexed, section: BeamSection, work: Working = SILENT) -> float:
    """With the rectangular block of 3.1.7(3). Steel beyond what would yield adds nothing."""
    force, f_yd, beta_bd = _block(section, work)
    a_s = work("A_s", section.area, "mm²")
    beta = work("β", min(a_s * f_yd / force, beta_bd), "", "min(A_s·f_yd/(η·f_cd·b·d), β_bd)")
    m_rd = beta * (1 - beta / 2) * force * section.effective_depth
    return work("M_Rd", m_rd, "kNm", "β·(1 − β/2)·η·f_cd·b·d²")


def required_steel(code: Annexed, section: BeamSection, moment: float, work: Working = SILENT) -> float:
    force, f_yd, beta_bd = _block(section, work)
    mu = work("M_Ed", abs(moment), "kNm") / (force * section.effective_depth)
    work("μ", mu, "", "M_Ed/(η·f_cd·b·d²)")
    if mu > work("μ_bd", beta_bd * (1 - beta_bd / 2), "", "β_bd·(1 − β_bd/2)"):
        return math.inf
    beta = work("β", 1 - math.sqrt(1 - 2 * mu), "", "1 − √(1 − 2·μ)")
    return work("A_s,req", beta * force / f_yd, "mm²", "β·η·f_cd·b·d/f_yd")


def _block(section: BeamSection, work: Working) -> tuple[float, float, float]:
    """The force of a block as deep as d, the yield stress, and the relative depth at balanced failure."""
    work.cite("EN 1992-1-1 6.1")
    f_ck = section.concrete.strength
    b, d = work("b", section.width, "mm"), work("d", section.effective_depth, "mm")
    f_cd, eta = work("f_cd", section.concrete.design_strength, "MPa"), work("η", block_strength(f_ck))
    f_yd, e_s = work("f_yd", section.steel.design_strength, "MPa"), work("E_s", section.steel.modulus, "MPa")
    lam, eps_cu = work("λ", block_depth(f_ck)), work("ε_cu", ultimate_strain(f_ck), "‰")
    beta_bd = work("β_bd", lam * eps_cu / (eps_cu + f_yd / e_s), "", "λ·ε_cu/(ε_cu + f_yd/E_s)")
    return eta * f_cd * b * d, f_yd, beta_bd


def shear_resistance(
    code: Annexed,
    section: BeamSection,
    links: Links | None = None,
    options: ShearOptions = USUAL_SHEAR,
    work: Working = SILENT,
) -> ShearResistance:
    """The concrete alone (6.2.2), or links and struts (6.2.3), whichever resists more."""
    work.cite("EN 1992-1-1 6.2.3" if links else "EN 1992-1-1 6.2.2")
    if options.cot_theta is not None:
        least, most = _slope_limits(code)
        if not least <= options.cot_theta <= most:
            raise InputError(f"cot_theta must be from {least:g} to {most:g}, not {options.cot_theta:g}.")
    b, d = work("b_w", section.width, "mm"), work("d", section.effective_depth, "mm")
    f_cd, nu = work("f_cd", section.concrete.design_strength, "MPa"), cracked_strength(section.concrete, work)
    beta = _near_support(options, d, work)
    concrete = _concrete_shear(code, section, options.axial, beta, work)
    crushing = 0.5 * b * d * nu * f_cd
    if links is None:
        work("V_Rd,max", crushing, "kN", "0.5·b_w·d·ν·f_cd")
        total = work("V_Rd", min(concrete, crushing), "kN", "min(V_Rd,c, V_Rd,max)")
        return ShearResistance(total, concrete, 0.0, crushing)

    z = work("z", 0.9 * d, "mm", "0.9·d")
    pull, cot_alpha = _link_pull(section, links, work)
    cot_theta = _strut_slope(code, options, b * nu * f_cd / pull, work)
    lean = "(cot_θ + cot(α))" if cot_alpha else "cot_θ"
    formula = f"a_sw·z·f_ywd·{lean}" + ("·sin(α)" if cot_alpha else "")
    steel = pull * z * (cot_theta + cot_alpha)
    if beta < 1:
        # (6.19): the links in the middle three quarters of the shear span carry the reduced force.
        steel, formula = max(steel, pull * 1.5 * d), f"max({formula}, 0.75·a_v·a_sw·f_ywd·sin(α)/β)"
    work("V_Rd,s", steel, "kN", formula)
    strut = b * z * nu * f_cd * (cot_theta + cot_alpha) / (1 + cot_theta**2)
    work("V_Rd,max", strut, "kN", f"b_w·z·ν·f_cd·{lean}/(1 + cot_θ²)")
    total = max(min(concrete, crushing), min(steel, strut))
    work("V_Rd", total, "kN", "max(min(V_Rd,c, 0.5·b_w·d·ν·f_cd), min(V_Rd,s, V_Rd,max))")
    return ShearResistance(total, concrete, steel, strut)


def required_links(
    code: Annexed, section: BeamSection, shear: float, cot_theta: float | None = None, work: Working = SILENT
) -> float:
    """Upright links per length by (6.8), with the flattest struts that hold (6.9). Infinite where none do."""
    work.cite("EN 1992-1-1 6.2.3")
    b, f_cd = work("b_w", section.width, "mm"), work("f_cd", section.concrete.design_strength, "MPa")
    z = work("z", 0.9 * work("d", section.effective_depth, "mm"), "mm", "0.9·d")
    v_ed, crushing = work("V_Ed", abs(shear), "kN"), b * z * cracked_strength(section.concrete, work) * f_cd
    slope = cot_theta
    if slope is None:
        half, (least, most) = crushing / (2 * max(v_ed, 1.0)), _slope_limits(code)
        slope = min(max(half + math.sqrt(max(half * half - 1, 0.0)), least), most)
    if v_ed > crushing / (slope + 1 / slope) * (1 + 1e-9):
        return math.inf
    work("cot_θ,req", slope, "", "" if cot_theta else say("the flattest struts that hold"))
    f_ywd = work("f_ywd", section.steel.design_strength, "MPa")
    return work("a_sw,req", v_ed / (z * f_ywd * slope), "mm²/m", "V_Ed/(z·f_ywd·cot_θ,req)")


def _near_support(options: ShearOptions, d: float, work: Working) -> float:
    """β of 6.2.2(6), on the shear from a load near the support."""
    if options.load_distance is None or options.load_distance >= 2 * d:
        return 1.0
    return work("β", work("a_v", max(options.load_distance, 0.5 * d), "mm") / (2 * d), "", "a_v/(2·d)")


def size_factor(d: float, work: Working) -> float:
    return work("k", min(1 + math.sqrt(200 / d), 2.0), "", "min(1 + √(200 mm/d), 2)")


def concrete_shear_stress(
    c_rd: float, v_min: float, k: float, rho: float, f_ck: float, work: Working
) -> float:
    """The stress in (6.2) and (6.47), without axial force. `v_min` is the factor in (6.3N)."""
    least = work("v_min", v_min * math.sqrt(k**3 * f_ck), "MPa", f"{v_min:g}·k^(3/2)·√(f_ck)")
    stress = max(c_rd * k * math.cbrt(100 * rho * f_ck), least)
    return work("v_Rd,c", stress, "MPa", "max(C_Rd,c·k·(100·ρ_l·f_ck)^(1/3), v_min)")


def _concrete_shear(code: Annexed, section: BeamSection, axial: float, beta: float, work: Working) -> float:
    b, d, concrete = section.width, section.effective_depth, section.concrete
    c_rd = work("C_Rd,c", code.choice("shear.c_rd", work) / code.choice("materials.gamma_c"))
    rho = work("ρ_l", min(work("A_sl", section.area, "mm²") / (b * d), 0.02), "", "min(A_sl/(b_w·d), 0.02)")
    k = size_factor(d, work)
    stress = concrete_shear_stress(c_rd, code.choice("shear.v_min", work), k, rho, concrete.strength, work)
    formula = "v_Rd,c"
    if axial:
        sigma_cp = work("N_Ed", axial, "kN") / (b * work("h", section.height, "mm"))
        sigma_cp = min(sigma_cp, 0.2 * concrete.design_strength)
        work("σ_cp", sigma_cp, "MPa", "min(N_Ed/(b_w·h), 0.2·f_cd)")
        stress = max(stress + work("k_1", code.choice("shear.k_1", work)) * sigma_cp, 0.0)
        formula = "max(v_Rd,c + k_1·σ_cp, 0)"
    return work("V_Rd,c", stress * b * d / beta, "kN", f"{formula}·b_w·d" + ("/β" if beta < 1 else ""))


def _link_pull(section: BeamSection, links: Links, work: Working) -> tuple[float, float]:
    """The upward force of yielding links per length, and the cotangent of their slope."""
    if not 45 <= links.angle_deg <= 90:
        raise InputError(f"Links must lie at 45° to 90° to the axis, not at {links.angle_deg:g}°.")
    alpha = math.radians(work("α", links.angle_deg, "°"))
    a_sw, f_ywd = (
        work("a_sw", links.area_per_length, "mm²/m"),
        work("f_ywd", section.steel.design_strength, "MPa"),
    )
    return a_sw * f_ywd * math.sin(alpha), 0.0 if links.angle_deg == 90 else 1 / math.tan(alpha)


def _strut_slope(code: Annexed, options: ShearOptions, strut_over_links: float, work: Working) -> float:
    """cot θ as given, or where links and struts resist the same, within (6.7N)."""
    if options.cot_theta is not None:
        return work("cot_θ", options.cot_theta)
    least, most = _slope_limits(code)
    best = math.sqrt(min(max(strut_over_links - 1, least**2), most**2))
    formula = f"√(min(max(b_w·ν·f_cd/(a_sw·f_ywd·sin(α)) − 1, {least:g}²), {most:g}²))"
    return work("cot_θ", best, "", formula)


def _slope_limits(code: Annexed) -> tuple[float, float]:
    return code.choice("shear.cot_theta_min"), code.choice("shear.cot_theta_max")


def support_tension(
    code: Annexed,
    section: BeamSection,
    links: Links | None,
    shear: float,
    work: Working = SILENT,
    cot_theta: float | None = None,
) -> float:
    """(9.3), with the given struts or the steepest that the links allow. Without links, a_l = d."""
    work.cite("EN 1992-1-1 9.2.1.4")
    v_ed, d = work("V_Ed", abs(shear), "kN"), work("d", section.effective_depth, "mm")
    z = work("z", 0.9 * d, "mm", "0.9·d")
    a_l, formula = d, "d"
    if links is not None:
        pull, cot_alpha = _link_pull(section, links, work)
        least, most = _slope_limits(code)
        slope = cot_theta or min(max(v_ed / (pull * z) - cot_alpha, least), most)
        shift = max(z * (slope - cot_alpha) / 2, 0.0)
        if cot_theta or shift < d or v_ed > shear_resistance(code, section).total:
            work("cot_θ", slope, "", "" if cot_theta else say("the steepest struts that the links allow"))
            a_l, formula = shift, "z·(cot_θ − cot(α))/2" if cot_alpha else "z·cot_θ/2"
    return work("F_Ed", v_ed * work("a_l", a_l, "mm", formula) / z, "kN", "V_Ed·a_l/z")
