import pytest

from pieli.checks.codes.eurocode import snow, wind
from pieli.model.errors import InputError
from pieli.model.settings import Loads, Wind
from tests.support.eurocode import EC2, FI

SITE = Loads(ground_snow_kPa=2.0)


@pytest.mark.parametrize(("pitch", "shape"), [(0, 0.8), (30, 0.8), (45, 0.4), (60, 0), (80, 0)])
def test_snow_by_pitch(pitch, shape):
    assert FI.actions.snow_load(SITE, pitch) == pytest.approx(shape * 0.002)


def test_snow_by_exposure_and_heat():
    site = Loads(ground_snow_kPa=2.0, snow_exposure="sheltered", snow_thermal_factor=0.9)
    assert FI.actions.snow_load(site) == pytest.approx(0.8 * 1.2 * 0.9 * 0.002)


def test_snow_in_a_valley():
    assert [snow.valley_load(FI.actions, SITE, pitch) / 0.002 for pitch in (15, 45)] == pytest.approx(
        [1.2, 1.6]
    )


@pytest.mark.parametrize(
    ("code", "step", "widths", "shape", "length"),
    [
        pytest.param(FI, 3000, (20_000, 10_000), 2.5, 6000, id="the Finnish limit"),
        pytest.param(EC2, 3000, (20_000, 10_000), 3.0, 6000, id="the step is full"),
        pytest.param(EC2, 8000, (20_000, 12_000), 2.0, 15_000, id="the roofs run out of snow"),
        pytest.param(FI, 500, (20_000, 10_000), 0.8, 2000, id="a low step"),
        pytest.param(EC2, 1500, None, 1.5, 5000, id="a parapet"),
        pytest.param(EC2, 3000, None, 2.0, 6000, id="a tall parapet"),
    ],
)
def test_drifts(code, step, widths, shape, length):
    drift = code.actions.snow_drift(SITE, step, widths)
    assert (drift.peak, drift.length) == pytest.approx((shape * 0.002, length))


def test_half_of_the_snow_on_a_steep_upper_roof_slides_into_the_drift():
    level, steep = (FI.actions.snow_drift(SITE, 3000, (9000, 9000), pitch) for pitch in (15, 20))
    assert (steep.peak - level.peak) * steep.length / 2 == pytest.approx(0.8 * 0.002 * 9000 / 2)


@pytest.mark.parametrize(("area", "shape"), [(0.5e6, 0.8), (2e6, 1.5), (4e6, 2.0), (9e6, 2.5)])
def test_a_small_lower_roof_holds_less_in_finland(area, shape):
    assert FI.actions.snow_drift(SITE, 3000, (20_000, 10_000), lower_area=area).peak == pytest.approx(
        shape * 0.002
    )


@pytest.mark.parametrize(
    ("terrain", "exposure"), [("0", 2.98), ("I", 2.77), ("II", 2.35), ("III", 1.71), ("IV", 1.18)]
)
def test_the_exposure_factor_of_figure_4_2_at_10_m(terrain, exposure):
    basic = 1.25 * 25**2 / 2e6
    assert EC2.actions.peak_pressure(Wind(25, terrain), 10_000) / basic == pytest.approx(exposure, abs=0.01)


def test_the_finnish_coast_is_windier():
    coast = Wind(terrain="0")
    assert FI.actions.peak_pressure(coast, 10_000) / EC2.actions.peak_pressure(
        coast, 10_000
    ) == pytest.approx((0.18 / 0.156) ** 2)


def test_wind_is_level_below_the_least_height_and_ends_at_200_m():
    assert FI.actions.peak_pressure(Wind(terrain="IV"), -3000) == FI.actions.peak_pressure(
        Wind(terrain="IV"), 10_000
    )
    with pytest.raises(InputError, match="200 m"):
        FI.actions.peak_pressure(Wind(), 201_000)


@pytest.mark.parametrize(
    ("height", "distance", "ridge", "factor"),
    [
        (4, 0, False, 1),
        (20, 0, False, 1.56),
        (20, -50, True, 1.28),
        (20, 100, False, 1 + 0.56 * 0.67),
        (20, 100, True, 1 + 0.56 * 0.53),
        (20, -150, False, 1),
    ],
)
def test_orography_on_a_slope_100_m_long(height, distance, ridge, factor):
    assert wind.orography_factor(height, 100, distance, ridge) == pytest.approx(factor)


@pytest.mark.parametrize(
    ("height", "windward", "leeward"), [(2000, 0.7, -0.3), (10_000, 0.8, -0.5), (30_000, 0.8, -0.6)]
)
def test_table_7_1(height, windward, leeward):
    expected = {"A": -1.2, "B": -0.8, "C": -0.5, "D": windward, "E": leeward}
    assert FI.actions.wind_zones(height, 40_000, 10_000).external == pytest.approx(expected)


def test_zones_follow_the_lesser_of_breadth_and_two_heights():
    assert FI.actions.wind_zones(5000, 40_000, 30_000).zone_ends == (2000, 10_000)
    assert FI.actions.wind_zones(30_000, 15_000, 12_000).zone_ends == (3000, 12_000)


def test_internal_pressure():
    assert wind.internal_coefficient(0.2, 10, 10) == 0.35
    assert (wind.internal_coefficient(1, 10, 10), wind.internal_coefficient(1, 2, 10)) == (-0.5, -0.3)
    assert [wind.dominant_coefficient(0.8, times) for times in (2, 5)] == pytest.approx([0.6, 0.72])
