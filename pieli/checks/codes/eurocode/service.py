"""EN 1992-1-1 7.3 and 7.4: cracking and deflection."""

import math

import numpy as np

from pieli.checks.codes.answers import Cracking
from pieli.checks.codes.elastic import cracked_section
from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.eurocode.beams import required_steel
from pieli.checks.codes.exposure import corrosion_classes
from pieli.checks.codes.members import BeamSection
from pieli.checks.codes.working import SILENT, Working
from pieli.model.checks import Check
from pieli.model.errors import InputError
from pieli.model.settings import Exposure
from pieli.text.messages import say

_STRESSES = (160, 200, 240, 280, 320, 360, 400, 450)
_TABLES = {
    0.4: ((40, 32, 20, 16, 12, 10, 8, 6), (300, 300, 250, 200, 150, 100)),
    0.3: ((32, 25, 16, 12, 10, 8, 6, 5), (300, 250, 200, 150, 100, 50)),
    0.2: ((25, 16, 12, 8, 6, 5, 4), (200, 150, 100, 50)),
}
"""The largest bar and spacing at each stress, by crack width: tables 7.2N and 7.3N."""


def cracking(
    code: Annexed,
    section: BeamSection,
    moment: float,
    axial: float = 0.0,
    work: Working = SILENT,
    short_term: bool = False,
) -> Cracking:
    """(7.8) and (7.9)."""
    work.cite("EN 1992-1-1 7.3.4")
    m_cr = _cracking_moment(section, axial, work)
    x, sigma_s, alpha_e = _cracked(section, moment, axial, work)
    h, d, f_ctm = section.height, section.effective_depth, section.concrete.tensile_strength
    if x > 0:
        h_ef = work("h_c,ef", min(2.5 * (h - d), (h - x) / 3), "mm", "min(2.5·(h − d), (h − x)/3)")
    else:
        h_ef = work("h_c,ef", min(2.5 * (h - d), h / 2), "mm", "min(2.5·(h − d), h/2)")
    rho = work("ρ_eff", section.area / (section.width * max(h_ef, 1e-6)), "", "A_s/(b·h_c,ef)")
    k_t = work("k_t", 0.6 if short_term else 0.4)
    strain = max(sigma_s - k_t * f_ctm / rho * (1 + alpha_e * rho), 0.6 * sigma_s) / section.steel.modulus
    work("Δε", strain, "‰", "max(σ_s − k_t·f_ctm/ρ_eff·(1 + α_e·ρ_eff), 0.6·σ_s)/E_s")
    s_r = _crack_spacing(code, section, x, rho, work)
    return Cracking(m_cr, sigma_s, s_r, work("w_k", s_r * strain, "mm", "s_r,max·Δε"))


def _cracking_moment(section: BeamSection, axial: float, work: Working) -> float:
    """Of the gross section, by 7.1(2)."""
    b, h = work("b", section.width, "mm"), work("h", section.height, "mm")
    stress, formula = work("f_ctm", section.concrete.tensile_strength, "MPa"), "f_ctm"
    if axial:
        stress, formula = max(stress + work("N", axial, "kN") / (b * h), 0.0), "(f_ctm + N/(b·h))"
    return work("M_cr", stress * b * h * h / 6, "kNm", f"{formula}·b·h²/6")


def _cracked(section: BeamSection, moment: float, axial: float, work: Working) -> tuple[float, float, float]:
    if section.area <= 0:
        raise InputError("A crack width needs tension bars.")
    for symbol, size in (("b", section.width), ("h", section.height), ("d", section.effective_depth)):
        work(symbol, size, "mm")
    work("A_s", section.area, "mm²")
    e_s, e_cm = work("E_s", section.steel.modulus, "MPa"), work("E_cm", section.concrete.modulus, "MPa")
    alpha_e = work("α_e", e_s / e_cm, "", "E_s/E_cm")
    x, sigma_s = cracked_section(section, alpha_e, work("M", abs(moment), "kNm"), axial)
    if axial:
        work("x", x, "mm", say("from the equilibrium of the cracked section"))
        work("σ_s", sigma_s, "MPa", say("from the equilibrium of the cracked section"))
    else:
        work("x", x, "mm", "α_e·A_s/b·(√(1 + 2·b·d/(α_e·A_s)) − 1)")
        work("σ_s", sigma_s, "MPa", "M/(A_s·(d − x/3))")
    return x, sigma_s, alpha_e


def _crack_spacing(code: Annexed, section: BeamSection, x: float, rho: float, work: Working) -> float:
    """(7.11) for ribbed bars, or (7.14) where they are far apart."""
    c, phi = work("c", section.cover, "mm"), work("φ", section.bar, "mm")
    k_3, k_4 = work("k_3", code.choice("cracking.k_3")), work("k_4", code.choice("cracking.k_4"))
    near = k_3 * c + 0.8 * work("k_2", 0.5 if x > 0 else 1.0) * k_4 * phi / rho
    if work("s", section.spacing, "mm") > 5 * (c + phi / 2):
        return work("s_r,max", 1.3 * (section.height - x), "mm", "1.3·(h − x)")
    return work("s_r,max", near, "mm", "k_3·c + 0.8·k_2·k_4·φ/ρ_eff")


def crack_limit(code: Annexed, exposure: Exposure, work: Working = SILENT) -> float:
    """Table 7.1N."""
    limits = [code.choice(f"cracking.limit_mm.{name}", work) for name in corrosion_classes(exposure)]
    return work("w_max", min(limits), "mm")


def crack_checks(
    code: Annexed,
    section: BeamSection,
    exposure: Exposure,
    long_term: float,
    total: float,
    combination: str = "",
    axial: float = 0.0,
) -> tuple[Check, ...]:
    """The width of the cracked section, unless only its staying uncracked lets it pass (7.1(2))."""
    work = Working()
    found, w_max = cracking(code, section, long_term, axial, work), crack_limit(code, exposure, work)
    greatest = max(abs(total), abs(long_term))
    if found.width <= w_max or greatest > found.cracking_moment:
        return (work.check("crack_width", found.width, w_max, "mm", combination),)
    work = Working()
    work.cite("EN 1992-1-1 7.1(2)")
    work.note(say("The section stays uncracked under the characteristic combination."))
    return (work.check("cracking", greatest, _cracking_moment(section, axial, work), "kNm"),)


def crack_table_check(
    code: Annexed, section: BeamSection, exposure: Exposure, long_term: float, combination: str = ""
) -> Check:
    """7.3.3(2): for cracks from load, either the bar size or the spacing suffices."""
    work = Working()
    work.cite("EN 1992-1-1 7.3.3")
    bar, spacing = table_limits(code, section, exposure, long_term, work)
    if section.spacing > 0 and spacing * section.bar > bar * section.spacing:
        return work.check("crack_bar_spacing", section.spacing, spacing, "mm", combination, detailing=True)
    return work.check("crack_bar_size", section.bar, bar, "mm", combination, detailing=True)


def table_limits(
    code: Annexed, section: BeamSection, exposure: Exposure, moment: float, work: Working = SILENT
) -> tuple[float, float]:
    """The largest bar, by (7.6N), and the widest spacing. Both are zero past the end of their table."""
    w_max = crack_limit(code, exposure, work)
    column = next((width for width in _TABLES if width <= w_max), None)
    if column is None:
        raise code.lacks(say("crack control by tables below 0.2 mm"))
    _, sigma_s, _ = _cracked(section, moment, 0.0, work)
    listed, spacing = (
        float(np.interp(sigma_s, _STRESSES[: len(row)], row, right=0.0)) for row in _TABLES[column]
    )
    work("φ_table", listed, "mm", say("table 7.2N"))
    h, f_ctm = section.height, work("f_ctm", section.concrete.tensile_strength, "MPa")
    bar = listed * f_ctm / 2.9 * 0.4 * (h / 2) / (2 * max(h - section.effective_depth, 1.0))
    work("φ_max", bar, "mm", "φ_table·f_ctm/(2.9 MPa)·0.4·(h/2)/(2·(h − d))")
    return bar, work("s_max", spacing, "mm", say("table 7.3N"))


def restraint_steel(code: Annexed, section: BeamSection, exposure: Exposure, work: Working = SILENT) -> float:
    """(7.1) in pure tension, or more if the cracks of a wall that is held along one edge ask for it.

    Their width is the crack spacing of (7.11) times the restrained strain, by (M.3) of EN 1992-3.
    """
    work.cite("EN 1992-1-1 7.3.2")
    b, h = work("b", section.width, "mm"), work("h", section.height, "mm")
    d, phi = work("d", section.effective_depth, "mm"), work("φ", section.bar, "mm")
    f_ctm, f_yk = work("f_ctm", section.concrete.tensile_strength, "MPa"), section.steel.strength
    early = work("k_early", code.choice("cracking.early_strength", work))
    f_ct = work("f_ct,eff", early * f_ctm, "MPa", "k_early·f_ctm")
    k = work("k", min(max(1.21 - 0.0007 * h, 0.65), 1.0), "", "min(max(1.21 − 0.7·h/(1000 mm), 0.65), 1)")
    a_min = work("A_s,min", k * f_ct * b * h / 2 / work("f_yk", f_yk, "MPa"), "mm²", "k·f_ct,eff·b·h/2/f_yk")
    strain = work("ε_r", code.choice("cracking.restrained_strain", work), "‰")
    s_r = work("s_r,max", crack_limit(code, exposure, work) / strain, "mm", "w_max/ε_r")
    k_3, k_4 = work("k_3", code.choice("cracking.k_3")), work("k_4", code.choice("cracking.k_4"))
    h_ef = work("h_c,ef", min(2.5 * (h - d), h / 2), "mm", "min(2.5·(h − d), h/2)")
    a_w = 0.8 * k_4 * phi * b * h_ef / max(s_r - k_3 * work("c", section.cover, "mm"), 1.0)
    work("A_s,w", a_w, "mm²", "0.8·k_4·φ·b·h_c,ef/(s_r,max − k_3·c)")
    return work("A_s,req", max(a_min, a_w), "mm²", "max(A_s,min, A_s,w)")


def span_depth_limit(
    code: Annexed,
    section: BeamSection,
    span: float,
    moment: float,
    cantilever: bool = False,
    work: Working = SILENT,
) -> float:
    """(7.16) and (7.17). The gain from spare steel is kept to 1.5, and the ratio to 40·K."""
    work.cite("EN 1992-1-1 7.4.2")
    b, d = work("b", section.width, "mm"), work("d", section.effective_depth, "mm")
    k = work("K", code.choice("deflection.cantilever" if cantilever else "deflection.simple", work))
    needed = required_steel(code, section, moment)
    needed = work("A_s,req", max(needed if math.isfinite(needed) else section.area, 1e-4 * b * d), "mm²")
    root = math.sqrt(work("f_ck", section.concrete.strength, "MPa"))
    ratio = work("ρ_0", root / 1000, "", "√(f_ck)/1000") / work("ρ", needed / (b * d), "", "A_s,req/(b·d)")
    basic = k * (11 + 1.5 * root * ratio + 3.2 * root * math.pow(max(ratio - 1, 0.0), 1.5))
    work("r_0", basic, "", "K·(11 + 1.5·√(f_ck)·ρ_0/ρ + 3.2·√(f_ck)·max(ρ_0/ρ − 1, 0)^(3/2))")
    spare = 500 / work("f_yk", section.steel.strength, "MPa") * work("A_s", section.area, "mm²") / needed
    spare = work("k_σ", min(spare, 1.5), "", "min(500 MPa/f_yk·A_s/A_s,req, 1.5)")
    long = work("k_l", min(7000 / work("l", span, "mm"), 1.0), "", "min(7000 mm/l, 1)")
    return work("r_lim", min(basic * spare, 40 * k) * long, "", "min(r_0·k_σ, 40·K)·k_l")
