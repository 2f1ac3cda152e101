import pytest

from pieli.checks.codes import AnchoredBar, bar_area
from pieli.model.errors import InputError
from tests.support.eurocode import B500, C25, FI

BASIC = 20 / 4 * 434.78 / 2.6932
AREA = bar_area(20)


def bar(**options):
    return AnchoredBar(C25, B500, 20, **options)


def near(expected):
    return pytest.approx(expected, rel=0.001)


@pytest.mark.parametrize(
    ("options", "factor"),
    [
        ({}, 1),
        ({"good_bond": False}, 1 / 0.7),
        ({"cover": 40}, 0.85),
        ({"cover": 40, "clear_spacing": 60}, 0.925),
        ({"cover": 200}, 0.7),
        ({"cover": 60, "end": "hook"}, 1),
        ({"cover": 80, "end": "bend"}, 0.7 * 0.85),
        ({"cover": 80, "clear_spacing": 40, "end": "bend"}, 1),
        ({"cover": 80, "clear_spacing": 40, "end": "loop"}, 0.7 * 0.85),
        ({"transverse_area": 1.25 * AREA, "transverse_position": "corner"}, 0.9),
        ({"transverse_area": 2 * AREA, "transverse_position": "outside", "in_slab": True}, 0.9),
        ({"transverse_area": 2 * AREA}, 1),
        ({"welded_bar": 12}, 0.7),
        ({"welded_bar": 10}, 1),
        ({"pressure": 5}, 0.8),
        ({"pressure": 5, "cover": 40}, 0.7),
        ({"pressure": 9, "cover": 200, "end": "hook", "welded_bar": 12}, 0.7**3),
        ({"pressure": 9, "cover": 200, "end": "hook", "compression": True}, 1),
        ({"welded_bar": 12, "compression": True}, 0.7),
    ],
)
def test_table_8_2(options, factor):
    assert FI.concrete.anchorage(bar(**options)).design == near(factor * BASIC)


def test_the_least_length_is_ten_diameters_and_100_mm():
    assert FI.concrete.anchorage(bar(stress=10)).design == 200
    assert FI.concrete.anchorage(AnchoredBar(C25, B500, 8, stress=10)).design == 100


def test_bond_falls_for_large_bars_and_stops_rising_at_c60():
    assert FI.concrete.anchorage(AnchoredBar(C25, B500, 40)).bond_strength == near(0.92 * 2.6932)
    for name in ("C60/75", "C90/105"):
        assert FI.concrete.anchorage(
            AnchoredBar(FI.concrete.strength_class(name), B500, 20)
        ).bond_strength == near(1.05 * 4.3547)


@pytest.mark.parametrize(
    ("height", "depth", "good"),
    [
        (220, 250, True),
        (250, 500, True),
        (260, 500, False),
        (290, 600, False),
        (2500, 2800, True),
        (2510, 2800, False),
    ],
)
def test_figure_8_2(height, depth, good):
    assert FI.concrete.has_good_bond(height, depth) == good


def test_a_lap_counts_only_the_cross_bars_beyond_its_own_force():
    confined = bar(transverse_area=2 * AREA, transverse_position="corner")
    assert FI.concrete.lap(confined).length == near(0.9 * 1.5 * BASIC)


def test_a_lap_has_no_credit_for_welded_bars():
    assert FI.concrete.lap(bar(welded_bar=16)).length == near(1.5 * BASIC)


def test_a_wide_gap_lengthens_a_lap_by_itself():
    assert [FI.concrete.lap(bar(lap_gap=gap), 25).length for gap in (50, 60)] == near([BASIC, BASIC + 60])


def test_laps_of_large_bars_need_cross_bars():
    assert [FI.concrete.lap(bar(), share).transverse_area for share in (20, 50)] == near([0, AREA])
    assert FI.concrete.lap(AnchoredBar(C25, B500, 16)).transverse_area == 0


def test_a_small_welded_bar_holds_what_its_weld_and_the_concrete_do():
    mesh = AnchoredBar(C25, B500, 10, welded_bar=8)
    assert FI.concrete.welded_bar_resistance(mesh, 150, 10e3) == 10e3
    assert FI.concrete.welded_bar_resistance(mesh, 150, 20e3) == near(16 * 78.54 * 14.167 * 0.8)


def test_a_large_welded_bar_bears_on_its_length_at_most():
    assert FI.concrete.welded_bar_resistance(bar(welded_bar=20, cover=30), 100, 1e6) == near(
        100 * 20 * 14.396
    )


def test_welded_bars_between_the_two_rules_are_refused():
    with pytest.raises(InputError, match="14 to 32 mm"):
        FI.concrete.welded_bar_resistance(bar(welded_bar=10), 100, 1e6)
