"""The quick utilisations that choose bars must agree with the checks that are reported."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from pieli.checks.codes import (
    Buckling,
    ColumnLoads,
    ColumnSection,
    PlainWall,
    check_column,
    check_plain_wall,
    column_utilisations,
    plain_wall_utilisations,
    rectangle_bars,
)
from pieli.model.checks import OFF_SCALE
from tests.support.calculator import wrong_steps
from tests.support.eurocode import B500, C30, FI

COLUMN = ColumnSection(C30, B500, 300, 400, rectangle_bars(300, 400, 50, 20, 2, 3))
WALL = PlainWall(C30, 1000, 200, 2800)
NAMES = ("a", "b", "c")


def numbers(shape, low, high, unit):
    return arrays(float, shape, elements=st.integers(low, high).map(lambda count: count * unit))


moments = numbers((2, 3), -60, 60, 1e6)


@given(numbers(3, -500, 3000, 1e3), moments, moments, moments, st.sampled_from((None, 5000.0)), st.booleans())
def test_a_columns_checks_agree_with_its_utilisations(axial, top, bottom, span, other_length, braced):
    buckling, loads = (
        Buckling((other_length, 4000.0), 4000, 1.5, braced),
        ColumnLoads(axial, top, bottom, span),
    )
    ratios, verdict = (
        column_utilisations(FI, COLUMN, buckling, loads),
        check_column(FI, COLUMN, buckling, loads, NAMES),
    )
    assert max(check.utilisation for check in verdict.checks) == pytest.approx(ratios.max(), abs=0.002)
    assert all(check.holds for check in verdict.checks) == (ratios.max() <= 1)
    assert ratios[verdict.governing] == ratios.max()
    assert len(verdict.charts) == (2 if other_length else 1)
    assert not [wrong for check in verdict.checks for wrong in wrong_steps((*check.inputs, *check.steps))]


@given(numbers(3, -10, 2500, 1e3), numbers(3, -40, 40, 1e6))
def test_a_plain_walls_check_agrees_with_its_utilisations(axial, moment):
    ratios, check = (
        plain_wall_utilisations(FI, WALL, axial, moment)[0],
        check_plain_wall(FI, WALL, axial, moment, NAMES),
    )
    assert check.utilisation == pytest.approx(ratios.max(), abs=0.002)
    assert ratios[NAMES.index(check.combination)] == ratios.max()


def test_a_plain_wall_takes_no_moment_without_compression():
    ratios, _ = plain_wall_utilisations(FI, WALL, np.zeros(2), np.array([0.0, 1e5]))
    assert ratios[0] < 0.001
    assert ratios[1] == OFF_SCALE


def test_biaxial_bending_sums_the_shares_of_both_axes():
    # With no axial force the exponent is 1, and there is no imperfection or second order.
    def utilisation(along_x, along_z):
        ends = np.array([[along_x], [along_z]])
        loads = ColumnLoads(np.zeros(1), ends, ends, np.zeros((2, 1)))
        return column_utilisations(FI, COLUMN, Buckling((3000.0, 3000.0), 3000, 1.5), loads).item()

    assert utilisation(40e6, 50e6) == pytest.approx(utilisation(40e6, 0.0) + utilisation(0.0, 50e6))
