import math

import numpy as np
import pytest

from pieli.checks.codes import Buckling, ColumnLoads, ColumnSection, Working, mesh_bars, ring_bars
from pieli.checks.codes.members import FlexibleEnds
from tests.support.eurocode import B500, C30, EC2, FI

COLUMN = ColumnSection(C30, B500, 300, 300, mesh_bars(300, 50, 600))
"""ω = 1200·434.8/(300²·17) = 0.341, i = 86.6 mm and d = 250 mm."""


def moments(length, axial, top=0.0, bottom=0.0, span=0.0, braced=True, code=FI, work=None):
    """In kN and kNm: the design moment and the second-order one."""
    forces = (np.array([[0.0], [moment * 1e6]]) for moment in (top, bottom, span))
    loads, buckling = (
        ColumnLoads(np.array([axial * 1e3]), *forces),
        Buckling((None, length), length, 1.5, braced),
    )
    found = code.concrete.column_moments(COLUMN, buckling, loads, 1, work or Working())
    return found.design.item() / 1e6, found.second_order.item() / 1e6


def near(expected):
    return pytest.approx(expected, rel=0.002)


def test_hopiavuori_table_13():
    ends = ("pinned", "fixed", "fixed_pinned", "cantilever", "sway")
    assert [FI.concrete.column_buckling_length(1000, end) for end in ends] == near(
        [1000, 700, 800, 2200, 1200]
    )


def test_a_stocky_column_has_its_imperfection_or_the_least_eccentricity():
    assert moments(1200, 600) == near((12, 0))
    assert moments(1200, 600, 20, 20) == near((20 + 600 * 0.003, 0))


@pytest.mark.parametrize(("bottom", "c"), [(50, 0.7), (0, 1.7 - 4.5 / 54.5), (-50, 1.7 + 45.5 / 54.5)])
def test_the_slenderness_limit_rises_in_double_curvature(bottom, c):
    # 20·(1/1.3)·√1.682/√0.3922 = 31.86. The imperfection, 4.5 kNm, adds to both end moments.
    work = Working()
    moments(3000, 600, 50, bottom, work=work)
    assert work.steps["λ_lim"].value == near(31.86 * c)


def test_second_order_by_nominal_curvature():
    # n = 0.7843, K_r = (1.341 − 0.7843)/0.941 = 0.5916; K_φ = 1 + (0.5 − 57.74/150)·1.5 = 1.1727.
    e_2 = 0.5916 * 1.1727 * 0.0021739 / (0.45 * 250) * 5000**2 / 10
    assert moments(5000, 1200) == near((1.2 * (12.5 + e_2), 1.2 * e_2))


@pytest.mark.parametrize(
    ("top", "bottom", "span", "c"),
    [(20, 20, 0, 8), (-20, -20, 0, 8), (20, 10, 0, 9), (20, 0, 0, 10), (20, 20, 20, 9), (3, 3, 0, 9.6)],
)
def test_c_is_8_under_a_constant_moment(top, bottom, span, c):
    # 5.8.8.2(4). The imperfection is 15 kNm.
    work = Working()
    second_order = moments(5000, 1200, top, bottom, span, work=work)[1]
    assert second_order == near(1.2 * 0.5916 * 1.1727 * 0.0021739 / (0.45 * 250) * 5000**2 / c)
    assert work.steps["c"].value == near(c)


@pytest.mark.parametrize(
    ("ends", "factor"),
    [
        # The corners of figure 5.7, where (5.15) gives 0.707 for the exact 0.699.
        (FlexibleEnds(0, 0), 0.5),
        (FlexibleEnds(0, math.inf), 0.707),
        (FlexibleEnds(math.inf, math.inf), 1.0),
        (FlexibleEnds(0, 0, braced=False), 1.0),
        (FlexibleEnds(0, math.inf, braced=False), 2.0),
        # 0.5·√((1 + 0.1/0.55)·(1 + 1/1.45)); (1 + 0.1/1.1)·2; √(1 + 10·2) against (1 + 2/3)·2.
        (FlexibleEnds(0.1, 1), 0.7066),
        (FlexibleEnds(0.1, math.inf, braced=False), 2.182),
        (FlexibleEnds(2, math.inf, braced=False), 4.583),
    ],
)
def test_the_buckling_length_between_flexible_joints(ends, factor):
    assert FI.concrete.column_buckling_length(1000, ends) == near(1000 * factor)


def test_unequal_end_moments_give_an_equivalent_one_only_where_braced():
    # K_r = K_φ = 1 at λ = 92 and n = 0.39: e_2 = 123.7 mm.
    m_2, imperfection = 0.6 * 123.67, 600 * 0.02
    assert moments(8000, 600, 50, 0, code=EC2)[0] == near(30 + m_2 + imperfection)
    assert moments(8000, 600, 50, -40, code=EC2)[0] == near(20 + m_2 + imperfection)
    assert moments(8000, 600, 50, 0, braced=False, code=EC2)[0] == near(50 + m_2 + imperfection)


def test_a_finnish_bracing_column_leans_more():
    assert moments(8000, 600, 50, 0, braced=False)[0] == near(50 + 0.6 * 123.67 + 600 * 8 / 150)


def test_load_across_the_column_adds_to_the_end_moments_where_they_peak():
    assert moments(1000, 0, 10, 10, 30)[0] == near(40)
    assert moments(1000, 0, -20, -20, 30)[0] == near(20)
    # 40·x + 80·x·(1 − x) peaks at x = 0.75.
    assert moments(1000, 0, 40, 0, 20)[0] == near(45)


def test_tension_has_no_second_order():
    assert moments(8000, -200, 10, 10) == near((10, 0))


def test_the_exponent_of_5_39():
    squash = 300**2 * 17 + 1200 * 434.78
    assert FI.concrete.biaxial_exponent(COLUMN, np.array([0, 0.1, 0.4, 0.7, 1]) * squash) == near(
        [1, 1, 1.25, 1.5, 2]
    )
    circle = ColumnSection(C30, B500, 300, 300, ring_bars(300, 50, 16, 6), round=True)
    assert FI.concrete.biaxial_exponent(circle, np.zeros(1)) == [2]
