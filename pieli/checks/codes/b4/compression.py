"""Columns and plain walls. All of it is recalled: see `values.toml`."""

import numpy as np

from pieli.checks.codes.answers import ColumnMoments
from pieli.checks.codes.b4.materials import DATA, plain_factor
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.members import Axis, Buckling, ColumnLoads, ColumnSection, Concrete, PlainWall
from pieli.checks.codes.national.mechanics import first_order_moment, require_slenderness
from pieli.checks.codes.working import SILENT, Working
from pieli.model.actions import Array

CLAUSE = "RakMK B4 2.2.5"


def basic_eccentricity(h: float, l_0: float, work: Working = SILENT) -> float:
    DATA("columns", work)
    e_a = min(work("h", h, "mm") / 20, 50) + work("L_0", l_0, "mm") / 500
    return work("e_a", e_a, "mm", "min(h/20, 50) + L_0/500")


def column_moments(
    code: ConcreteRules,
    section: ColumnSection,
    buckling: Buckling,
    loads: ColumnLoads,
    axis: Axis,
    work: Working = SILENT,
) -> ColumnMoments:
    work.cite(CLAUSE)
    DATA("law", work)
    rule, h, l_0 = DATA("columns"), section.size(axis), buckling.lengths[axis] or 0.0
    e_a = basic_eccentricity(h, l_0, work)
    slenderness = work("λ", l_0 / work("i", section.gyration_radius(axis), "mm"), "", "L_0/i")
    require_slenderness("B4", slenderness, rule["most_slender"])
    if slenderness > rule["stocky"]:
        e_2 = work("e_2", (slenderness / rule["reference"]) ** 2 * h, "mm", f"(λ/{rule['reference']})²·h")
    else:
        e_2 = work("e_2", 0.0, "mm")
    m_0, n = first_order_moment(loads, axis, work), work("N_d", np.maximum(loads.axial, 0.0), "kN")
    return ColumnMoments(
        work("M_d", m_0 + n * (e_a + e_2), "kNm", "M_0 + N_d·(e_a + e_2)"), m_0 + n * e_2, n * e_2
    )


def plain_section_resistance(
    code: ConcreteRules, wall: PlainWall, eccentricity: Array, work: Working = SILENT
) -> Array:
    work.cite(CLAUSE)
    b, h = work("b", wall.length, "mm"), wall.thickness
    f_ck = work("f_ck", wall.concrete.strength, "MPa")
    f_cd = work("f_cd", f_ck / plain_factor(wall.concrete, work), "MPa", "f_ck/γ_c")
    e_0 = work("e_0", eccentricity + wall.creep_eccentricity, "mm")
    e_d = work("e_d", e_0 + basic_eccentricity(h, wall.buckling_length, work), "mm", "e_0 + e_a")
    return work("N_u0", b * h * f_cd * np.maximum(1 - 2 * e_d / h, 0.0), "kN", "b·h·f_cd·max(1 − 2·e_d/h, 0)")


def plain_wall_resistance(
    code: ConcreteRules, wall: PlainWall, eccentricity: Array, work: Working = SILENT
) -> Array:
    buckles = 1 + 0.001 * (wall.buckling_length / wall.thickness) ** 2
    section = plain_section_resistance(code, wall, eccentricity, work)
    return work("N_u", section / buckles, "kN", "N_u0/(1 + 0.001·(L_0/h)²)")


def plain_tensile_strength(code: ConcreteRules, concrete: Concrete, work: Working = SILENT) -> float:
    work.cite(CLAUSE)
    f_ctk = work("f_ctk", concrete.tensile_strength, "MPa")
    return work("f_ctd", f_ctk / plain_factor(concrete, work), "MPa", "f_ctk/γ_c")


def plain_shear_resistance(
    code: ConcreteRules, concrete: Concrete, area: float | Array, axial: Array, work: Working = SILENT
) -> Array:
    """The rule for a member without links, with no steel and no credit for depth or compression."""
    work.cite("RakMK B4 2.2.2")
    f_ctd = plain_tensile_strength(code, concrete, work)
    factor = DATA("shear_without_links", work)["factor"]
    v_c = work(
        "V_c", factor * f_ctd * work("A_c", area * np.ones_like(axial), "mm²"), "kN", f"{factor:g}·f_ctd·A_c"
    )
    return np.where(axial < 0, 0.0, v_c)
