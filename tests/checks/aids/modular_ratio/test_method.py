"""Tupamäki and Niemelä (1987): its design example and its eight test beams."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pieli.checks.aids.modular_ratio import (
    ModularBeam,
    SteelLayout,
    SteelRow,
    design,
    elastic_state,
    least_plastic_fraction,
    ratio_from_cube_strength,
    resistance,
)
from pieli.model.errors import InputError

LIMIT_STATE = ModularBeam(1000, 7.303, 0.6)


@pytest.mark.parametrize(
    ("beam", "moment", "sigma_s", "area", "x", "sigma_c"),
    [
        (ModularBeam(1000, 15, 0), 1500e6, 250, 7224, 358.3, 10.08),
        (LIMIT_STATE, 2130e6, 360, 7228, 321.8, 10.11),
        (LIMIT_STATE, 4050e6, 360, 14444, 419.1, 15.51),
    ],
)
def test_example_1(beam, moment, sigma_s, area, x, sigma_c):
    state = design(beam, SteelLayout(950), moment, sigma_s)
    assert (state.rows[0].area, state.x, state.sigma_c) == pytest.approx((area, x, sigma_c), rel=0.002)


def test_modular_ratio_of_k30():
    assert ratio_from_cube_strength(30) == pytest.approx(7.303, rel=1e-4)


@pytest.mark.parametrize(
    ("width", "k", "area", "strength", "measured"),
    [(145, 0.58, 1296, 272, 32.8), (149, 0.63, 686, 477, 31.0)],
)
def test_mehto_over_reinforced_beams(width, k, area, strength, measured):
    state = resistance(
        ModularBeam(width, 8.032, k), [SteelRow(area, 165, strength), SteelRow(63.3, 28, 272)], 19.84
    )
    assert 0.97 * measured < state.moment / 1e6 < measured
    assert state.sigma_c == 19.84
    assert state.stresses[0] < strength
    assert state.stresses[1] == -272


# The paper gives the rows' depths and their centroid, 360 mm, which puts five bars in the outer row.
# Its B1 is calculated with 113 mm² bars. Failure loads in kN; the moment is 0.9 m times the load.
FRANZ_AND_BRENKER = {
    "A1": ([(5 * 156, 370), (2 * 156, 336)], 271.0, 21.04, 7.527, 0.0, 135.8, 90.8, 113),
    "B1": ([(5 * 113, 365), (113, 333)], 265.0, 22.08, 7.925, 0.0, 114.8, 56.6, 73),
    "C1": ([(234, 360)], 306.0, 21.84, 7.527, 0.0, 71.3, 24.1, 31),
    "A2": ([(5 * 154, 370), (2 * 154, 336)], 455.0, 22.64, 7.192, 0.43, 143.6, 144.3, 175),
    "B2": ([(5 * 113, 365), (113, 333)], 427.5, 25.28, 7.241, 0.0, 110.7, 91.8, 115),
    "C2": ([(231, 360)], 476.5, 25.76, 7.368, 0.0, 70.4, 37.0, 44),
}


@pytest.mark.parametrize("name", FRANZ_AND_BRENKER)
def test_franz_and_brenker_lightly_reinforced_beams(name):
    bars, f_y, sigma_cu, n, k, x, calculated, failure_load = FRANZ_AND_BRENKER[name]
    rows = [SteelRow(area, depth, f_y) for area, depth in bars]
    found = least_plastic_fraction(ModularBeam(200, n, 0), rows, sigma_cu)
    state = resistance(ModularBeam(200, n, found), rows, sigma_cu)
    assert found == pytest.approx(k, abs=0.03)
    assert (state.x, state.moment / 1e6) == pytest.approx((x, calculated), rel=0.015)
    assert 0.86 < state.moment / (900e3 * failure_load) < 0.94


def test_an_over_reinforced_beam_takes_the_largest_plastic_fraction():
    assert least_plastic_fraction(ModularBeam(145, 8.032, 0), [SteelRow(1296, 165, 272)], 19.84) == 0.6


def test_compression_steel_by_hand():
    # n = 15, k = 0, σ_s = 150, σ_c = 10: x = 500/2 = 250, N_c = 10·250·300/2 = 375 kN at z = 416.67,
    # which is 156.25 kNm. The other 45 kNm over 450 mm is 100 kN, at σ_s3 = 15·10·200/250 = 120 MPa.
    state = design(ModularBeam(300, 15, 0), SteelLayout(500, h_3=50), 201.25e6, 150, 10)
    assert [row.area for row in state.rows] == pytest.approx([475e3 / 150, 100e3 / 120])


@given(st.floats(0, 0.6), st.floats(500e6, 7000e6), st.floats(4000, 30000))
def test_a_design_carries_its_moment_at_the_limit_stress(k, moment, first_row):
    beam = ModularBeam(1000, 7.303, k)
    state = design(beam, SteelLayout(950, first_row, 880, 60), moment, 360, 15.55)
    assert state.concrete_force == pytest.approx(state.steel_force)
    assert state.rows[0].area <= first_row
    assert all(row.area > 0 for row in state.rows)
    assert resistance(beam, state.rows, 15.55).moment == pytest.approx(moment, rel=1e-6)
    assert elastic_state(beam, state.rows, moment).stresses[0] == pytest.approx(360)


def test_rows_on_the_wrong_side_of_the_neutral_axis_are_refused():
    with pytest.raises(InputError, match="below the neutral axis"):
        design(LIMIT_STATE, SteelLayout(950, h_3=600), 6000e6, 360, 15.55)
    with pytest.raises(InputError, match="compression zone"):
        design(LIMIT_STATE, SteelLayout(950, 1000, 300), 4000e6, 360)
    with pytest.raises(InputError, match="second row"):
        design(LIMIT_STATE, SteelLayout(950, 1000), 4000e6, 360)
