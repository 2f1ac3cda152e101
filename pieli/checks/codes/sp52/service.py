"""Cracking and crack width (Lehtonen 2008, chapter 5.3, whose equations are cited)."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from pieli.checks.codes.answers import Cracking
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.elastic import cracked_section
from pieli.checks.codes.members import BeamSection
from pieli.checks.codes.national.mechanics import UNCRACKED, transformed_section
from pieli.checks.codes.sp52.materials import DATA, reduced_modulus, steel
from pieli.checks.codes.working import SILENT, Working
from pieli.model.checks import Check
from pieli.model.settings import Exposure
from pieli.text.messages import say

CLAUSE = "SP 52-101 7.2"
LONG_TERM = 1.4
"""φ₁."""

Purpose = Literal["corrosion", "tightness"]


class ServiceForces(NamedTuple):
    moment: float
    axial: float = 0.0


def cracking_force(section: BeamSection, top_area: float = 0.0, work: Working = SILENT) -> float:
    """Eq. 27, for centric tension."""
    a_red = work(
        "A_red", transformed_section(section, top_area)[0], "mm²", say("the section with α times its bars")
    )
    return work(
        "N_crc", a_red * work("R_bt,ser", section.concrete.tensile_strength, "MPa"), "kN", "A_red·R_bt,ser"
    )


def cracking_moment(
    section: BeamSection, axial: float, top_area: float = 0.0, work: Working = SILENT
) -> float:
    """Eq. 34 to 36, on the full transformed section. Negative where tension alone cracks it."""
    work.cite(CLAUSE)
    a_red, _, w = transformed_section(section, top_area)
    work("W", w, "mm³", say("of the uncracked section, bars included"))
    m_crc = work("R_bt,ser", section.concrete.tensile_strength, "MPa") * w
    if not axial:
        return work("M_crc", m_crc, "kNm", "R_bt,ser·W")
    e_x = work("e_x", w / work("A_red", a_red, "mm²"), "mm", "W/A_red")
    return work("M_crc", m_crc + work("N", axial, "kN") * e_x, "kNm", "R_bt,ser·W + N·e_x")


def _cracked(section: BeamSection, forces: ServiceForces) -> tuple[float, float]:
    """The compressed depth and the stress in the bars, with α_s1 of eq. 42."""
    return cracked_section(section, section.steel.modulus / reduced_modulus(section.concrete), *forces)


def crack_spacing(
    section: BeamSection, forces: ServiceForces, top_area: float = 0.0, work: Working = SILENT
) -> float:
    """Eq. 40, with the deeper tension zone of the cracked and the uncracked section.

    The upper limits hold below 1 m.
    """
    h, d_s = section.height, work("d_s", section.bar, "mm")
    x_t = max(h - _cracked(section, forces)[0], transformed_section(section, top_area)[1])
    x_t = min(max(x_t, 2 * (h - section.effective_depth)), h / 2)
    a_bt = work("A_bt", section.width * x_t, "mm²", say("the concrete in tension"))
    l_s = max(0.5 * a_bt / work("A_s", section.area, "mm²") * d_s, 10 * d_s, 100.0)
    formula = "max(0.5·A_bt/A_s·d_s, 10·d_s, 100)"
    if h < 1000:
        l_s, formula = min(l_s, 40 * d_s, 400.0), f"min({formula}, 40·d_s, 400)"
    return work("l_s", l_s, "mm", formula)


def steel_stress(section: BeamSection, forces: ServiceForces, top_area: float = 0.0) -> float:
    """Eq. 41 to 49. Bars at the other face count only when a pull lies between the two layers."""
    arm = section.effective_depth - section.height / 2
    if top_area and forces.moment + forces.axial * arm < 0:
        return (forces.moment / arm - forces.axial) / 2 / section.area
    return _cracked(section, forces)[1]


def short_term_width(
    section: BeamSection,
    forces: ServiceForces,
    top_area: float = 0.0,
    work: Working = SILENT,
    index: str = "",
) -> Cracking:
    """Eq. 50 to 52 with φ₁ = 1. `index` tells the symbols of one set of forces from another's."""
    moment, axial = forces
    m_crc, l_s = (
        cracking_moment(section, axial, top_area, work),
        crack_spacing(section, forces, top_area, work),
    )
    work(f"M{index}", moment, "kNm")
    sigma_s = work(
        f"σ_s{index}", steel_stress(section, forces, top_area), "MPa", say("in the cracked section")
    )
    if axial:
        pull = max(axial, -cracking_force(section, top_area))
        sigma_crc = steel_stress(section, ServiceForces(max(m_crc, 0.0), pull), top_area)
        share, formula = sigma_crc / max(sigma_s, 1e-9), f"σ_s,crc/σ_s{index}"
        work("σ_s,crc", sigma_crc, "MPa", say("just after cracking"))
    else:
        share, formula = m_crc / max(moment, 1e-9), f"M_crc/M{index}"
    is_pulled = sigma_s > 0 and bool(axial or moment)
    formula = f"1 − 0.8·min({formula}, 1)" if is_pulled else say("the bars are not in tension")
    psi_s = work(f"ψ_s{index}", 1 - 0.8 * min(share, 1.0), "", formula)
    phi_2 = work("φ_2", 0.5 if steel(section.steel.name).ribbed else 0.8)
    phi_3 = work("φ_3", 1.2 if axial < 0 else 1.0)
    width = phi_2 * phi_3 * psi_s * sigma_s / work("E_s", section.steel.modulus, "MPa") * l_s
    work(f"a_0{index}", width, "mm", f"φ_2·φ_3·ψ_s{index}·σ_s{index}/E_s·l_s")
    return Cracking(max(m_crc, 0.0), sigma_s, l_s, width)


def cracking(
    code: ConcreteRules,
    section: BeamSection,
    moment: float,
    axial: float = 0.0,
    work: Working = SILENT,
    *,
    top_area: float = 0.0,
) -> Cracking:
    """Eq. 39."""
    found = short_term_width(section, ServiceForces(moment, axial), top_area, work)
    width = work("a_crc,1", work("φ_1", LONG_TERM) * found.width, "mm", "φ_1·a_0")
    return Cracking(found.cracking_moment, found.steel_stress, found.spacing, width)


def total_width(
    section: BeamSection,
    lasting: ServiceForces,
    total: ServiceForces,
    top_area: float,
    work: Working = SILENT,
) -> float:
    """Eq. 38: a_crc,1 + a_crc,2 − a_crc,3."""
    a_3 = short_term_width(section, lasting, top_area, work, "l").width
    a_2 = max(short_term_width(section, total, top_area, work).width, a_3)
    return work("a_crc", work("φ_1", LONG_TERM) * a_3 + a_2 - a_3, "mm", "φ_1·a_0l + max(a_0, a_0l) − a_0l")


def cracks(
    section: BeamSection, loads: Iterable[ServiceForces], top_area: float, work: Working = SILENT
) -> bool:
    """Eq. 24, which holds eq. 25 too."""
    return any(forces.moment > cracking_moment(section, forces.axial, top_area, work) for forces in loads)


def width_checks(
    code: ConcreteRules,
    section: BeamSection,
    lasting: ServiceForces,
    total: ServiceForces,
    purpose: Purpose = "corrosion",
    top_area: float = 0.0,
    combination: str = "",
) -> tuple[Check, ...]:
    """Eq. 24, 25 and 37."""
    (long_limit, short_limit), work, short = DATA.rows("crack_limits")[purpose], Working(), Working()
    if not cracks(section, (lasting, total), top_area, work):
        work("M", total.moment, "kNm")
        work.note(UNCRACKED)
        return (work.check("crack_width", 0.0, long_limit, "mm", combination),)
    width = cracking(code, section, *lasting, work, top_area=top_area).width
    short_width = total_width(section, lasting, total, top_area, short)
    return (
        work.check("crack_width", width, long_limit, "mm", combination),
        short.check("short_term_crack_width", short_width, short_limit, "mm"),
    )


def crack_checks(
    code: ConcreteRules,
    section: BeamSection,
    exposure: Exposure,
    long_term: float,
    total: float,
    combination: str = "",
    axial: float = 0.0,
) -> tuple[Check, ...]:
    return width_checks(
        code, section, ServiceForces(long_term, axial), ServiceForces(total, axial), combination=combination
    )
