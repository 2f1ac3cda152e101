"""Columns, plain walls, local compression and punching. The thesis has none of these: see `values.toml`."""

import math

import numpy as np

from pieli.checks.codes.answers import ColumnMoments
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.members import (
    Axis,
    Buckling,
    ColumnLoads,
    ColumnSection,
    Concrete,
    LoadedArea,
    PlainWall,
    PunchedSlab,
)
from pieli.checks.codes.national.cone import load_outside, perimeter, perimeter_kern
from pieli.checks.codes.national.mechanics import first_order_moment, require_slenderness
from pieli.checks.codes.sp52.materials import DATA, require_reinforceable
from pieli.checks.codes.working import NO_MINIMUM, SILENT, Limit, Working, at_most
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.text.messages import say

CLAUSE = "SP 52-101 6.2.16"
PLAIN = "SP 52-101 6.1.8"
LOCAL = "SP 52-101 6.2.44"
LARGEST_MAGNIFIER = 1000.0
"""Stands for buckling, so that the moment stays finite and fails."""


def accidental_eccentricity(length: float, h: float, work: Working = SILENT) -> float:
    e_a = max(work("l", length, "mm") / 600, work("h", h, "mm") / 30, 10.0)
    return work("e_a", e_a, "mm", "max(l/600, h/30, 10)")


def concrete_stiffness(concrete: Concrete, inertia: float, e_0: Array, h: float, work: Working) -> Array:
    """k_b·E_b·I. All load is taken as long-term, so φ_l has its greatest value."""
    rule, phi_l = DATA("columns", work), work("φ_l", 2.0)
    least = rule["least_relative_eccentricity"]
    delta_e = work("δ_e", np.maximum(e_0 / h, least), "", f"max(e_0/h, {least:g})")
    k_b = work(
        "k_b", rule["concrete"] / (phi_l * (0.3 + delta_e)), "", f"{rule['concrete']:g}/(φ_l·(0.3 + δ_e))"
    )
    return k_b * work("E_b", concrete.modulus, "MPa") * work("I", inertia, "mm⁴")


def column_moments(
    code: ConcreteRules,
    section: ColumnSection,
    buckling: Buckling,
    loads: ColumnLoads,
    axis: Axis,
    work: Working = SILENT,
) -> ColumnMoments:
    """The accidental eccentricity is added, as for a statically determinate member."""
    require_reinforceable(section.concrete)
    work.cite(CLAUSE)
    h, i = section.size(axis), work("i", section.gyration_radius(axis), "mm")
    l_0 = work("l_0", buckling.lengths[axis] or 0.0, "mm")
    limit = DATA("slenderness", work)["column" if section.width <= 4 * section.depth else "wall"]
    require_slenderness("SP52", work("λ", l_0 / i, "", "l_0/i"), limit)
    m_0, n = first_order_moment(loads, axis, work), work("N", np.maximum(loads.axial, 0.0), "kN")
    e_a = accidental_eccentricity(buckling.clear_height, h, work)
    e_0 = work("e_0", m_0 / np.maximum(n, 1.0) + e_a, "mm", "M_0/max(N, 0.001 kN) + e_a")
    i_s = work("I_s", sum(bar[2] * bar[axis] ** 2 for bar in section.bars), "mm⁴")
    k_s, e_s = DATA("columns")["steel"], work("E_s", section.steel.modulus, "MPa")
    d = concrete_stiffness(section.concrete, section.concrete_area * i**2, e_0, h, work) + k_s * e_s * i_s
    n_cr = work("N_cr", math.pi**2 * d / max(l_0, 1.0) ** 2, "kN", f"π²·(k_b·E_b·I + {k_s:g}·E_s·I_s)/l_0²")
    if work is not SILENT and (n >= n_cr).any():
        work.note(say("The axial force is above the buckling load."))
    least = 1 / LARGEST_MAGNIFIER
    eta = work("η", 1 / np.maximum(1 - n / n_cr, least), "", f"1/max(1 − N/N_cr, {least:g})")
    first_order = m_0 + n * e_a
    return ColumnMoments(
        work("M", eta * first_order, "kNm", "η·(M_0 + N·e_a)"), eta * m_0, (eta - 1) * first_order
    )


def _plain_inputs(wall: PlainWall, eccentricity: Array, work: Working) -> tuple[Array, float]:
    """e_0, and the resistance to a centric force."""
    work.cite(PLAIN)
    DATA("plain", work)
    e_a = accidental_eccentricity(wall.buckling_length, wall.thickness, work)
    e_0 = work("e_0", work("e", eccentricity + wall.creep_eccentricity, "mm") + e_a, "mm", "e + e_a")
    r_b = work("γ_b2", DATA("conditions")["plain"]) * work("R_b", wall.concrete.design_strength, "MPa")
    return e_0, work("N_0", r_b * work("b", wall.length, "mm") * wall.thickness, "kN", "γ_b2·R_b·b·h")


def plain_section_resistance(
    code: ConcreteRules, wall: PlainWall, eccentricity: Array, work: Working = SILENT
) -> Array:
    e_0, n_0 = _plain_inputs(wall, eccentricity, work)
    return work(
        "N_ult,0", n_0 * np.maximum(1 - 2 * e_0 / wall.thickness, 0.0), "kN", "N_0·max(1 − 2·e_0/h, 0)"
    )


def plain_wall_resistance(
    code: ConcreteRules, wall: PlainWall, eccentricity: Array, work: Working = SILENT
) -> Array:
    """N = N_0·(1 − 2·e_0·η/h) with η = 1/(1 − N/N_cr), solved for N."""
    (e_0, n_0), h = _plain_inputs(wall, eccentricity, work), wall.thickness
    d = concrete_stiffness(wall.concrete, wall.length * h**3 / 12, e_0, h, work)
    n_cr = work(
        "N_cr", math.pi**2 * d / work("l_0", wall.buckling_length, "mm") ** 2, "kN", "π²·k_b·E_b·I/l_0²"
    )
    mean = work("N_m", (n_0 + n_cr) / 2, "kN", "(N_0 + N_cr)/2")
    n = mean - np.sqrt(mean**2 - n_0 * n_cr * np.maximum(1 - 2 * e_0 / h, 0.0))
    return work("N_ult", np.asarray(n), "kN", "N_m − √(N_m² − N_0·N_cr·max(1 − 2·e_0/h, 0))")


def plain_wall_limits(code: ConcreteRules) -> tuple[Limit, Limit]:
    rule, work = DATA.start("plain")
    return NO_MINIMUM, at_most("slenderness", rule["most_slender"] / math.sqrt(12), "", PLAIN, work=work)


def plain_tensile_strength(code: ConcreteRules, concrete: Concrete, work: Working = SILENT) -> float:
    work.cite(PLAIN)
    return work("R_bt", concrete.design_tensile_strength, "MPa")


def plain_shear_resistance(
    code: ConcreteRules, concrete: Concrete, area: float | Array, axial: Array, work: Working = SILENT
) -> Array:
    """The least that eq. 56 of the thesis gives concrete, with no credit for compression."""
    work.cite("SP 52-101 6.2.34")
    r_bt = work("R_bt", concrete.design_tensile_strength, "MPa")
    q_b = 0.5 * r_bt * work("A", area * np.ones_like(axial), "mm²")
    return np.where(axial < 0, 0.0, work("Q_b", q_b, "kN", "0.5·R_bt·A"))


def bearing_resistance(code: ConcreteRules, area: LoadedArea, work: Working = SILENT) -> float:
    """A uniform pressure. The area counts out to the loaded area's other side on each side of it."""
    work.cite(LOCAL)
    rule, (a_1, a_2) = DATA("local_compression", work), area.loaded
    a_loc = work("A_loc", a_1 * a_2, "mm²")
    reach = math.inf if area.height is None else area.height
    sides = min(area.spread[0], a_1 + min(2 * a_2, reach)), min(area.spread[1], a_2 + min(2 * a_1, reach))
    phi_b = min(
        max(rule["factor"] * math.sqrt(work("A_max", math.prod(sides), "mm²") / a_loc), 1.0), rule["most"]
    )
    work("φ_b", phi_b, "", f"min(max({rule['factor']:g}·√(A_max/A_loc), 1), {rule['most']:g})")
    r_b = work("γ_b2", DATA("conditions")["plain"]) * work("R_b", area.concrete.design_strength, "MPa")
    return work("N_ult", phi_b * r_b * a_loc, "kN", "φ_b·γ_b2·R_b·A_loc")


def splitting_force(
    code: ConcreteRules, area: LoadedArea, force: float, work: Working = SILENT
) -> tuple[float, float]:
    work.cite(LOCAL)
    work.note(say("The resistance to local compression is that of concrete with no bars against splitting."))
    return 0.0, 0.0


def punching_demand(
    slab: PunchedSlab, axial: Array, moments: Array, pressure: Array, work: Working = SILENT
) -> tuple[Array, float]:
    """F/F_ult + M_x/M_x,ult + M_y/M_y,ult ≤ 1, multiplied through by F_ult."""
    work.cite("SP 52-101 6.2.49")
    share, force = DATA("punching", work)["moment_share"], load_outside(slab, axial, moments, pressure, work)
    u, _ = perimeter(slab, work)
    shear, off_centre = force, ""
    for axis, name in enumerate("xy"):
        kern, shift = perimeter_kern(slab, axis)
        work(f"r_{name}", kern, "mm", say("the perimeter's section modulus over its length"))
        force = force + share * work(f"M_{name}", np.abs(moments[axis]), "kNm") / kern
        if shift > 1e-6:
            # The pad's edge cuts the perimeter, so the force acts beside its centre.
            force = force + shear * work(f"e_{name}", shift, "mm") / kern
            off_centre += f" + V·e_{name}/r_{name}"
    work("F", force, "kN", f"V + {share:g}·(M_x/r_x + M_y/r_y){off_centre}")
    r_bt = work("R_bt", slab.concrete.design_tensile_strength, "MPa")
    return force, work("F_ult", r_bt * u * slab.effective_depth, "kN", "R_bt·u·d")


def punching(
    code: ConcreteRules,
    slab: PunchedSlab,
    axial: Array,
    moments: Array,
    pressure: Array,
    names: tuple[str, ...],
) -> tuple[Check, ...]:
    """None where the perimeter lies wholly outside the pad."""
    forces, resistance = punching_demand(slab, axial, moments, pressure)
    if not resistance:
        return ()
    worst = int(forces.argmax())
    one, work = slice(worst, worst + 1), Working()
    punching_demand(slab, axial[one], moments[:, one], pressure[one], work)
    return (work.check("punching", forces[worst], resistance, "kN", names[worst]),)
