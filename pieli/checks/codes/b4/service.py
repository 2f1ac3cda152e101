"""Cracking and crack width (Lehtonen 2008, appendix)."""

from pieli.checks.codes.answers import Cracking
from pieli.checks.codes.b4.beams import balanced_depth
from pieli.checks.codes.b4.materials import DATA, is_ribbed
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.exposure import corrosion_classes
from pieli.checks.codes.members import BeamSection, bar_area
from pieli.checks.codes.national.mechanics import UNCRACKED, block_depth, transformed_section
from pieli.checks.codes.working import SILENT, Working
from pieli.model.checks import Check
from pieli.model.settings import Exposure
from pieli.text.messages import say

CLAUSE = "RakMK B4 2.3.3"


def cracking_force(section: BeamSection, work: Working = SILENT) -> float:
    a_c, f_ctk = section.width * section.height, section.concrete.tensile_strength
    return work("N_r", work("A_c", a_c, "mm²") * work("f_ctk", f_ctk, "MPa"), "kN", "A_c·f_ctk")


def cracking_moment(section: BeamSection, axial: float = 0.0, work: Working = SILENT) -> float:
    """The moment at which N/(k·N_r) + M/M_r reaches 1."""
    work.cite(CLAUSE)
    f_ctk = work("f_ctk", section.concrete.tensile_strength, "MPa")
    w_ce = work(
        "W_ce", transformed_section(section)[2], "mm³", say("of the uncracked section, bars included")
    )
    m_r = work("M_r", 1.7 * w_ce * f_ctk, "kNm", "1.7·W_ce·f_ctk")
    if not axial:
        return m_r
    n_r = cracking_force(section, work)
    k = work("k", DATA("cracks_other", work)["compression"] if axial > 0 else 1.0)
    return work(
        "M_cr", max(m_r * (1 + work("N", axial, "kN") / (k * n_r)), 0.0), "kNm", "M_r·(1 + N/(k·N_r))"
    )


def cracking_ratio(section: BeamSection, moment: float, axial: float, work: Working = SILENT) -> float:
    """N/(k·N_r) + M/M_r, with tension positive. The section cracks above 1."""
    k = DATA("cracks_other", work)["compression"] if axial > 0 else 1.0
    return moment / cracking_moment(section) - axial / (k * cracking_force(section))


def steel_stress(section: BeamSection, moment: float, axial: float) -> tuple[float, float]:
    """The lever arm of the rectangular stress block, and the stress that goes with it."""
    d = section.effective_depth
    about_bars = max(moment + axial * (d - section.height / 2), 0.0)
    beta = min(
        block_depth(section, about_bars, section.concrete.design_strength), balanced_depth(section.steel)
    )
    z = d * (1 - beta / 2)
    return z, max(about_bars / z - axial, 0.0) / section.area


def cracking(
    code: ConcreteRules, section: BeamSection, moment: float, axial: float = 0.0, work: Working = SILENT
) -> Cracking:
    """The concrete round the bars, A_ce, stays within the section."""
    m_cr, phi = cracking_moment(section, axial, work), work("φ", section.bar, "mm")
    a_s, e_s = work("A_s", section.area, "mm²"), work("E_s", section.steel.modulus, "MPa")
    work("M", moment, "kNm")
    z, sigma_s = steel_stress(section, moment, axial)
    work("z", z, "mm", say("of the rectangular stress block"))
    work("σ_s", sigma_s, "MPa", say("in the cracked section") if axial else "M/(z·A_s)")
    sigma_sr = max((m_cr + axial * (section.effective_depth - section.height / 2)) / z - axial, 0.0) / a_s
    work("σ_sr", sigma_sr, "MPa", say("just after cracking") if axial else "M_r/(z·A_s)")
    k_w = work(
        "k_w",
        DATA("cracks")["k_w"] if is_ribbed(section.steel) else DATA("cracks_other", work)["smooth"],
    )
    strain = sigma_s / e_s * max(1 - (sigma_sr / max(sigma_s, 1e-9)) ** 2 / (25 * k_w), 0.4)
    work("ε_s", strain, "‰", "σ_s/E_s·max(1 − (σ_sr/σ_s)²/(25·k_w), 0.4)" if sigma_s else "σ_s/E_s")
    width = min(section.width, 15 * phi * a_s / bar_area(phi))
    a_ce = width * min(section.height - section.effective_depth + 7.5 * phi, section.height)
    work("A_ce", a_ce, "mm²", say("the concrete within 7.5 diameters of the bars"))
    spacing = 3.5 * work("c", section.cover, "mm") + k_w * phi * a_ce / a_s
    work("s_r", spacing, "mm", "3.5·c + k_w·φ·A_ce/A_s")
    return Cracking(m_cr, sigma_s, spacing, work("w_k", strain * spacing, "mm", "ε_s·s_r"))


def crack_checks(
    code: ConcreteRules,
    section: BeamSection,
    exposure: Exposure,
    long_term: float,
    total: float,
    combination: str = "",
    axial: float = 0.0,
) -> tuple[Check, ...]:
    """A section that all of the load cracks stays cracked under its long-term part."""
    checks, classes = [], set(corrosion_classes(exposure))
    for index, (id, moment) in enumerate((("crack_width", long_term), ("short_term_crack_width", total))):
        work = Working()
        if classes <= {"X0", "XC1"}:
            limit = DATA("cracks")["limit"]
            if index:
                break
        else:
            severe = classes & {"XD2", "XD3", "XS2", "XS3"}
            limit = DATA.rows("crack_limits", work)["chlorides" if severe else "outdoors"][index]
        m_cr = cracking_moment(section, axial, work)
        if m_cr and work("M_k", max(total, long_term), "kNm") <= m_cr:
            work.note(UNCRACKED)
            return (work.check(id, 0.0, limit, "mm", combination),)
        width = cracking(code, section, moment, axial, work).width
        checks.append(work.check(id, width, limit, "mm", "" if index else combination))
    return tuple(checks)
