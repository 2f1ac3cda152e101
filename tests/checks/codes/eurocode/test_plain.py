import numpy as np
import pytest

from pieli.checks.codes import PlainWall
from tests.support.eurocode import C25, EC2, FI


@pytest.mark.parametrize(
    ("ratio", "three", "four"),
    [(0.2, 0.26, 0.1), (0.6, 0.76, 0.3), (1, 0.9, 0.5), (1.5, 0.95, 0.69), (5, 1, 0.96)],
)
def test_table_12_1(ratio, three, four):
    found = [FI.concrete.wall_buckling_length(1000, sides, ratio * 1000) / 1000 for sides in (0, 1, 2)]
    assert found == pytest.approx([1, three, four], abs=0.005)


def test_a_free_top_doubles_the_length():
    assert FI.concrete.wall_buckling_length(3000, 2, 1000, held_top=False) == 6000


def test_a_stocky_wall_resists_no_more_than_its_section():
    # e_i = 1 mm. η = 0.9 for C70/85.
    for name, strength in (("C25/30", 0.8 * 25 / 1.5), ("C70/85", 0.9 * 0.8 * 70 / 1.5)):
        wall = PlainWall(EC2.concrete.strength_class(name), 1000, 200, 400)
        assert EC2.concrete.plain_wall_resistance(wall, np.array([9.0])) == pytest.approx(
            strength * 200_000 * 0.9
        )


def test_creep_adds_to_the_eccentricity():
    creeping, still = PlainWall(C25, 1000, 200, 3000, 10), PlainWall(C25, 1000, 200, 3000)
    assert FI.concrete.plain_wall_resistance(creeping, np.array([-5.0])) == FI.concrete.plain_wall_resistance(
        still, np.array([15.0])
    )


def test_resistance_ends_at_zero():
    assert not FI.concrete.plain_wall_resistance(
        PlainWall(C25, 1000, 200, 4800), np.array([50.0, 500.0])
    ).any()


def test_limits():
    thinnest, most_slender = FI.concrete.plain_wall_limits()
    assert (thinnest.value, most_slender.value) == pytest.approx((120, 24.83), abs=0.005)


def test_a_plain_footing_at_the_limit_of_12_13():
    f_ctd, overhang, pressure = 0.8 * 1.7955 / 1.5, 400, 0.2
    height = overhang * (3 * pressure / f_ctd) ** 0.5 / 0.85
    assert EC2.concrete.plain_footing_resistance(C25, 1, height) == pytest.approx(
        pressure * overhang**2 / 2, rel=1e-4
    )


def test_shear_rises_with_compression_and_falls_towards_crushing():
    # f_ctd = 0.9576 and f_cd = 13.33, so σ_c,lim = 5.935 MPa.
    stresses = np.array([0, 4, 10, 40 / 3, -2])
    expected = [0.9576, (0.917 + 3.830) ** 0.5, (0.917 + 9.576 - 2.0325**2) ** 0.5, 0, 0]
    assert EC2.concrete.plain_shear_resistance(C25, 1.5, 1.5 * stresses) == pytest.approx(expected, abs=0.002)
