"""The bar against the closed forms of a cantilever."""

import numpy as np
import pytest

from pieli.checks.analysis.elastic.bar import bar_stiffness

EA, GJ, EI_Y, EI_Z, GA_Y, GA_Z = 5e9, 4e13, 1.6e14, 4e13, 1.9e9, 1.7e9
LENGTHS = np.array([300.0, 6000.0])


def bars(shear_y=GA_Y, shear_z=GA_Z):
    return bar_stiffness(LENGTHS, *(np.full(2, value) for value in (EA, GJ, EI_Y, EI_Z, shear_y, shear_z)))


@pytest.mark.parametrize(("shear_y", "shear_z"), [(GA_Y, GA_Z), (np.inf, np.inf)])
def test_a_cantilever_has_the_flexibility_of_the_closed_forms(shear_y, shear_z):
    for L, K in zip(LENGTHS, bars(shear_y, shear_z), strict=True):
        along_y, along_z = L**3 / (3 * EI_Z) + L / shear_y, L**3 / (3 * EI_Y) + L / shear_z
        expected = np.diag([L / EA, along_y, along_z, L / GJ, L / EI_Y, L / EI_Z])
        expected[1, 5] = expected[5, 1] = L**2 / (2 * EI_Z)
        expected[2, 4] = expected[4, 2] = -(L**2) / (2 * EI_Y)
        assert np.linalg.inv(K[6:, 6:]) == pytest.approx(expected, rel=1e-9, abs=1e-24)


def test_a_rigid_motion_takes_no_force():
    shift, turn = np.array([1.0, -2.0, 3.0]), np.array([0.003, 0.001, -0.002])
    for L, K in zip(LENGTHS, bars(), strict=True):
        motion = np.concatenate([shift, turn, shift + np.cross(turn, [L, 0, 0]), turn])
        assert np.all(abs(K @ motion) <= 1e-14 * abs(K) @ abs(motion))
        assert np.array_equal(K, K.T)
