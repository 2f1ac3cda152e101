"""Bending, and the inclined sections of Lehtonen (2008, chapter 5.4), whose equations are cited."""

import math

from pieli.checks.codes.answers import ShearResistance
from pieli.checks.codes.concrete import USUAL_SHEAR, ConcreteRules
from pieli.checks.codes.members import BeamSection, Links, ShearOptions
from pieli.checks.codes.national import mechanics
from pieli.checks.codes.national.mechanics import block_depth, tension_factor
from pieli.checks.codes.sp52.materials import DATA, reduced_modulus, require_reinforceable, steel
from pieli.checks.codes.working import SILENT, Working
from pieli.model.errors import RuleMissingError
from pieli.text.messages import say

BENDING = "SP 52-101 6.2.10"
SHEAR = "SP 52-101 6.2.34"
INCLINED_MOMENT = "SP 52-101 6.2.35"


def _bending_inputs(section: BeamSection, work: Working) -> tuple[float, float, float]:
    """R_b·b·h_0, R_s and ξ_R."""
    require_reinforceable(section.concrete)
    work.cite(BENDING)
    rule, r_s = DATA("bending", work), work("R_s", section.steel.design_strength, "MPa")
    block = work("R_b", section.concrete.design_strength, "MPa") * work("b", section.width, "mm")
    xi_r = rule["block"] / (1 + r_s / rule["stress"])
    work("ξ_R", xi_r, "", f"{rule['block']:g}/(1 + R_s/{rule['stress']:g})")
    return block * work("h_0", section.effective_depth, "mm"), r_s, xi_r


def bending_resistance(code: ConcreteRules, section: BeamSection, work: Working = SILENT) -> float:
    block, r_s, xi_r = _bending_inputs(section, work)
    xi = work(
        "ξ", min(r_s * work("A_s", section.area, "mm²") / block, xi_r), "", "min(R_s·A_s/(R_b·b·h_0), ξ_R)"
    )
    return work("M_ult", xi * (1 - xi / 2) * block * section.effective_depth, "kNm", "ξ·(1 − ξ/2)·R_b·b·h_0²")


def required_steel(code: ConcreteRules, section: BeamSection, moment: float, work: Working = SILENT) -> float:
    block, r_s, xi_r = _bending_inputs(section, work)
    work("α_m", work("M", moment, "kNm") / (block * section.effective_depth), "", "M/(R_b·b·h_0²)")
    xi = block_depth(section, moment, section.concrete.design_strength)
    if xi > xi_r:
        return math.inf
    return work("A_s,req", work("ξ", xi, "", "1 − √(1 − 2·α_m)") * block / r_s, "mm²", "ξ·R_b·b·h_0/R_s")


def link_intensity(section: BeamSection, links: Links | None, work: Working = SILENT) -> float:
    """Eq. 54."""
    if links is None:
        return work("q_sw", 0.0, "N/mm")
    if links.angle_deg != 90:
        raise RuleMissingError(say("Pieli has no rule of SP52 for inclined links."))
    r_sw = work("R_sw", steel(section.steel.name).link_strength, "MPa")
    a_sw, s_w = work("A_sw", links.area_per_length * links.spacing, "mm²"), work("s_w", links.spacing, "mm")
    return work("q_sw", r_sw * a_sw / s_w, "N/mm", "R_sw·A_sw/s_w")


def inclined_shares(r_bt_b: float, h_0: float, q_sw: float, c: float) -> tuple[float, float]:
    """Eq. 56 and 55."""
    return r_bt_b * h_0 * min(max(1.5 * h_0 / c, 0.5), 2.5), 0.75 * q_sw * min(c, 2 * h_0)


def worst_projection(r_bt_b: float, h_0: float, q_sw: float, options: ShearOptions) -> float:
    """The c at which Q_b + Q_sw + q·c is least. The sum is convex on either side of 2·h_0."""
    q, m_b = options.distributed_load, 1.5 * r_bt_b * h_0**2
    longest = min(3 * h_0, max(options.load_distance, 1.0) if options.load_distance is not None else math.inf)
    short = min(max(math.sqrt(m_b / max(0.75 * q_sw + q, 1e-9)), 0.6 * h_0), 2 * h_0, longest)
    long = min(max(math.sqrt(m_b / max(q, 1e-9)), 2 * h_0), longest)
    return min(short, long, key=lambda c: sum(inclined_shares(r_bt_b, h_0, q_sw, c)) + q * c)


def _inclined(
    r_bt_b: float, h_0: float, q_sw: float, options: ShearOptions, work: Working
) -> tuple[float, ...]:
    """Q_b, Q_sw and the load on the section. Weak links count with the Q_b of eq. 63."""
    strength = "r_b"
    if 0 < q_sw < 0.25 * r_bt_b:
        r_bt_b, strength = 4 * q_sw, "4·q_sw"
    c = options.crack_projection or worst_projection(r_bt_b, h_0, q_sw, options)
    work("c", c, "mm", "" if options.crack_projection else say("the worst projection"))
    q_b, q_links = inclined_shares(r_bt_b, h_0, q_sw, c)
    work("Q_b", q_b, "kN", f"{strength}·h_0·min(max(1.5·h_0/c, 0.5), 2.5)")
    work("Q_sw", q_links, "kN", "0.75·q_sw·min(c, 2·h_0)")
    return q_b, q_links, work("ΔQ", work("q", options.distributed_load, "N/mm") * c, "kN", "q·c")


def _normal(
    r_bt_b: float, h_0: float, q_sw: float, options: ShearOptions, work: Working
) -> tuple[float, ...]:
    """Eq. 58 and 59, at `load_distance` from the support or else far from it. Weak links do not count."""
    a = work("a", 2.5 * h_0 if options.load_distance is None else max(options.load_distance, 1.0), "mm")
    q_b = 0.5 * r_bt_b * h_0 * min(max(2.5 * h_0 / a, 1.0), 5.0)
    work("Q_b", q_b, "kN", "0.5·r_b·h_0·min(max(2.5·h_0/a, 1), 5)")
    if q_sw < 0.25 * r_bt_b:
        return q_b, work("Q_sw", 0.0, "kN"), work("ΔQ", 0.0, "kN")
    return q_b, work("Q_sw", q_sw * min(a, h_0), "kN", "q_sw·min(a, h_0)"), work("ΔQ", 0.0, "kN")


def shear_resistance(
    code: ConcreteRules,
    section: BeamSection,
    links: Links | None = None,
    options: ShearOptions = USUAL_SHEAR,
    work: Working = SILENT,
) -> ShearResistance:
    """Eq. 53 to 63. The total is the shear at the support that the section allows."""
    work.cite(SHEAR)
    b, h_0 = work("b", section.width, "mm"), work("h_0", section.effective_depth, "mm")
    r_b = work("R_b", section.concrete.design_strength, "MPa")
    r_bt_b = work("R_bt", section.concrete.design_tensile_strength, "MPa") * b
    strut = work("Q_max", 0.3 * r_b * b * h_0, "kN", "0.3·R_b·b·h_0")
    between = work("Q_s", r_bt_b * h_0**2 / links.spacing, "kN", "R_bt·b·h_0²/s_w") if links else 0.0
    r_bt_b *= tension_factor(section, options.axial, work)
    work("r_b", r_bt_b, "N/mm", "k_t·R_bt·b" if options.axial < 0 else "R_bt·b")
    shares, q_sw = _normal if options.method == "normal" else _inclined, link_intensity(section, links, work)
    alone = sum(shares(r_bt_b, h_0, 0.0, options, SILENT))
    if q_sw and sum(shares(r_bt_b, h_0, q_sw, options, SILENT)) <= alone:
        work.note(say("The links are too weak to count."))
        q_sw = work("q_sw", 0.0, "N/mm", say("not counted"))
    q_b, q_links, load = shares(r_bt_b, h_0, q_sw, options, work)
    total, formula = q_b + q_links + load, "Q_b + Q_sw + ΔQ"
    if q_sw and between < total:
        # Eq. 62, solved for Q: beyond it a crack could pass between two links.
        work.note(say("The links are too far apart to count in full."))
        work("Q_0", alone, "kN", say("the resistance without links"))
        total, formula = max(between, alone), "max(Q_s, Q_0)"
    return ShearResistance(
        work("Q_ult", min(total, strut), "kN", f"min({formula}, Q_max)"), q_b, q_links, strut
    )


def widest_links(section: BeamSection, shear: float) -> float:
    """Eq. 62."""
    return section.concrete.design_tensile_strength * section.width * section.effective_depth**2 / shear


def inclined_moment_resistance(
    section: BeamSection, links: Links | None, n_s: float, c: float, work: Working = SILENT
) -> tuple[float, float]:
    """Eq. 64 to 66: M_s and M_sw, for the force that the main bars can take where they cross the crack."""
    work.cite(INCLINED_MOMENT)
    z_s = work("z_s", 0.9 * work("h_0", section.effective_depth, "mm"), "mm", "0.9·h_0")
    m_s = work("M_s", work("N_s", n_s, "kN") * z_s, "kNm", "N_s·z_s")
    m_sw = 0.5 * link_intensity(section, links, work) * work("c", c, "mm") ** 2
    return m_s, work("M_sw", m_sw, "kNm", "0.5·q_sw·c²")


def support_tension(
    code: ConcreteRules,
    section: BeamSection,
    links: Links | None,
    shear: float,
    work: Working = SILENT,
    cot_theta: float | None = None,
) -> float:
    """The N_s that eq. 68 asks for at a simple support, where M = Q·c, on the worst c from h_0 to 2·h_0."""
    work.cite(INCLINED_MOMENT)
    q, h_0 = work("Q", shear, "kN"), work("h_0", section.effective_depth, "mm")
    q_sw = link_intensity(section, links, work)
    c = work("c", min(max(q / q_sw, h_0), 2 * h_0) if q_sw else 2 * h_0, "mm", say("the worst projection"))
    # The links that a crack crosses take no more than the shear that there is.
    n_s = (q * c - 0.5 * min(q_sw * c, q) * c) / (0.9 * h_0)
    return work("N_s", n_s, "kN", "(Q − 0.5·min(q_sw·c, Q))·c/(0.9·h_0)")


def span_depth_limit(
    code: ConcreteRules,
    section: BeamSection,
    span: float,
    moment: float,
    cantilever: bool = False,
    work: Working = SILENT,
) -> float:
    """All of the load is taken as lasting, and as concrete's weight, which has the least factor."""
    work.cite("SP 52-101 7.3")
    ratio, lasting = DATA("deflection", work)["span_ratio"], moment / DATA("loads")["concrete"]
    return mechanics.deflection_limit(
        section, lasting, reduced_modulus(section.concrete, "dry"), ratio, cantilever, work
    )
