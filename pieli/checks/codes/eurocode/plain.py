"""EN 1992-1-1 section 12: walls of plain or lightly reinforced concrete."""

import math

import numpy as np

from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.eurocode.materials import block_strength
from pieli.checks.codes.members import Concrete, PlainWall
from pieli.checks.codes.working import SILENT, Limit, Working, at_least, at_most
from pieli.model.actions import Array
from pieli.text.messages import say

_LIMITS = (
    at_least("thickness", 120.0, "mm", "EN 1992-1-1 12.9.1"),
    at_most("slenderness", 86 / math.sqrt(12), "", "EN 1992-1-1 12.6.5.1(5)", "(l_0/h)_max = 86/√(12)"),
)


def wall_buckling_length(
    code: Annexed,
    height: float,
    held_sides: int,
    held_length: float,
    held_top: bool = True,
    work: Working = SILENT,
) -> float:
    """(12.9) with table 12.1."""
    work.cite("EN 1992-1-1 12.6.5.1")
    l_w = work("l_w", height, "mm")
    if not held_top:
        beta = work("β", 2.0)
    elif held_sides == 0 or held_length <= 0:
        beta = work("β", 1.0)
    else:
        b = work("b_h", held_length, "mm")
        if held_sides == 1:
            beta = work("β", 1 / (1 + (l_w / (3 * b)) ** 2), "", "1/(1 + (l_w/(3·b_h))²)")
        elif b >= l_w:
            beta = work("β", 1 / (1 + (l_w / b) ** 2), "", "1/(1 + (l_w/b_h)²)")
        else:
            beta = work("β", b / (2 * l_w), "", "b_h/(2·l_w)")
    return work("l_0", beta * l_w, "mm", "β·l_w")


def plain_wall_limits(code: Annexed) -> tuple[Limit, Limit]:
    return _LIMITS


def plain_section_resistance(
    code: Annexed, wall: PlainWall, eccentricity: Array, work: Working = SILENT
) -> Array:
    """(12.2)."""
    work.cite("EN 1992-1-1 12.6.1")
    squash, share = _squash_load(code, wall, work), _compressed_share(code, wall, eccentricity, work)
    eta = work("η", block_strength(wall.concrete.strength))
    return work("N_Rd,sec", eta * squash * share, "kN", "η·f_cd,pl·b·h·max(1 − 2·e_tot/h, 0)")


def plain_wall_resistance(
    code: Annexed, wall: PlainWall, eccentricity: Array, work: Working = SILENT
) -> Array:
    """(12.10) and (12.11), and no more than the section's (12.2)."""
    work.cite("EN 1992-1-1 12.6.5.2")
    squash, share = _squash_load(code, wall, work), _compressed_share(code, wall, eccentricity, work)
    eta = work("η", block_strength(wall.concrete.strength))
    phi = np.maximum(
        np.minimum(1.14 * share - 0.02 * wall.buckling_length / wall.thickness, eta * share), 0.0
    )
    work("Φ", phi, "", "max(min(1.14·(1 − 2·e_tot/h) − 0.02·l_0/h, η·(1 − 2·e_tot/h)), 0)")
    return work("N_Rd", squash * phi, "kN", "f_cd,pl·b·h·Φ")


def _design_strength(code: Annexed, concrete: Concrete, work: Working) -> float:
    alpha = work("α_cc,pl", code.choice("materials.alpha_cc_pl", work))
    f_ck, gamma_c = work("f_ck", concrete.strength, "MPa"), work("γ_c", code.choice("materials.gamma_c"))
    return work("f_cd,pl", alpha * f_ck / gamma_c, "MPa", "α_cc,pl·f_ck/γ_c")


def _squash_load(code: Annexed, wall: PlainWall, work: Working) -> float:
    area = work("b", wall.length, "mm") * work("h", wall.thickness, "mm")
    return _design_strength(code, wall.concrete, work) * area


def _compressed_share(code: Annexed, wall: PlainWall, eccentricity: Array, work: Working) -> Array:
    """Of the thickness, with (12.12)."""
    l_0, theta = work("l_0", wall.buckling_length, "mm"), code.choice("buckling.theta_0")
    e_i = work("e_i", theta * l_0 / 2, "mm", f"l_0/{2 / theta:g}")
    formula = "e_0 + e_i"
    if wall.creep_eccentricity:
        e_i, formula = e_i + work("e_φ", wall.creep_eccentricity, "mm"), f"{formula} + e_φ"
        work.note(say("The creep eccentricity follows amendment A1:2014, unconfirmed by an official text."))
    e_tot = work("e_tot", work("e_0", np.abs(eccentricity), "mm") + e_i, "mm", formula)
    return np.maximum(1 - e_tot * (2 / wall.thickness), 0.0)


def plain_footing_resistance(
    code: Annexed, concrete: Concrete, width: float, height: float, work: Working = SILENT
) -> float:
    """(12.13), as a moment."""
    work.cite("EN 1992-1-1 12.9.3")
    modulus = work("b", width, "mm") * (0.85 * work("h_F", height, "mm")) ** 2 / 6
    return work(
        "M_Rd", plain_tensile_strength(code, concrete, work) * modulus, "kNm", "f_ctd,pl·b·(0.85·h_F)²/6"
    )


def plain_tensile_strength(code: Annexed, concrete: Concrete, work: Working = SILENT) -> float:
    """(12.1)."""
    work.cite("EN 1992-1-1 12.3.1")
    alpha, gamma_c = (
        work("α_ct,pl", code.choice("materials.alpha_ct_pl", work)),
        code.choice("materials.gamma_c"),
    )
    f_ctk = work("f_ctk", 0.7 * concrete.tensile_strength, "MPa")
    return work("f_ctd,pl", alpha * f_ctk / work("γ_c", gamma_c), "MPa", "α_ct,pl·f_ctk/γ_c")


def plain_shear_resistance(
    code: Annexed, concrete: Concrete, area: float | Array, axial: Array, work: Working = SILENT
) -> Array:
    """(12.3) to (12.7)."""
    work.cite("EN 1992-1-1 12.6.3")
    f_cd, f_ctd = _design_strength(code, concrete, work), plain_tensile_strength(code, concrete, work)
    a_cc = work("A_cc", np.maximum(area, 1e-9), "mm²")
    sigma_cp = work("σ_cp", work("N_Ed", axial, "kN") / a_cc, "MPa", "N_Ed/A_cc")
    sigma_lim = f_cd - 2 * math.sqrt(f_ctd * (f_ctd + f_cd))
    work("σ_c,lim", sigma_lim, "MPa", "f_cd,pl − 2·√(f_ctd,pl·(f_ctd,pl + f_cd,pl))")
    square = f_ctd**2 + sigma_cp * f_ctd - (np.maximum(sigma_cp - sigma_lim, 0.0) / 2) ** 2
    f_cvd: Array = np.sqrt(np.maximum(square, 0.0))
    work("f_cvd", f_cvd, "MPa", "√(f_ctd,pl² + σ_cp·f_ctd,pl − (max(σ_cp − σ_c,lim, 0)/2)²)")
    return work("V_Rd", np.asarray(f_cvd * (a_cc / 1.5)), "kN", "f_cvd·A_cc/1.5")
