"""B4's anchorage, laps and local compression: chapter 4 and the examples of the TAMK thesis on anchorage.

In K30-2, f_cd = 14, f_ctd = 0.2·30^(2/3)/1.5 = 1.287 and f_bm = 2.4·f_ctd = 3.090. A500HW has f_yd = 416.7.
"""

import pytest

from pieli.checks.codes import AnchoredBar
from pieli.model.errors import InputError
from tests.support.national import B4, b4, failed, values

AT_YIELD = 416.67 * 16 / (4 * 3.090)


@pytest.mark.parametrize(
    ("bar", "bars", "force", "basic", "design"),
    [(16, 5, 68.25, 88, 160), (8, 4, 16.9, 54, 80), (10, 5, 39.06, 80, 100)],
)
def test_examples_1_3_and_1_6_and_1_8(bar, bars, force, basic, design):
    result = b4("anchorage", bar_mm=bar, bars=bars, force_kN=force)
    assert values(result, "basic_length_mm", "design_length_mm") == pytest.approx((basic, design), abs=0.6)


@pytest.mark.parametrize(
    ("keys", "k_b"),
    [
        ({}, 2.4),
        ({"bond": "poor"}, 1.7),
        ({"steel": "S235JRG2"}, 1.0),
        ({"steel": "S235JRG2", "bond": "poor"}, 0.7),
        ({"pressure_MPa": 5}, 3.6),
        ({"pressure_MPa": 0.5}, 2.4),
    ],
)
def test_bond_factors_of_table_3(keys, k_b):
    assert b4("anchorage", bar_mm=16, **keys).values["bond_strength_MPa"] == pytest.approx(
        k_b * 1.2873, rel=1e-3
    )


def test_a_horizontal_bar_over_300_mm_up_is_in_the_poor_state_however_deep_the_pour():
    assert B4.concrete.has_good_bond(300, 3000)
    assert not B4.concrete.has_good_bond(301, 3000)


def test_structural_class_1_lowers_both_partial_factors():
    # 500/1.1·16/(4·2.4·1.931/1.35)
    assert b4("anchorage", "K30-1", bar_mm=16).values["basic_length_mm"] == pytest.approx(529.6, rel=1e-3)


@pytest.mark.parametrize(("end", "worth"), [("straight", 239), ("bend", 303), ("hook", 383)])
def test_example_2_2_what_239_mm_of_room_anchors(end, worth):
    result = b4("anchorage", bar_mm=16, end=end, available_length_mm=239)
    assert result.values["anchored_force_kN"] == pytest.approx(worth * 50.27 * 3.090 / 1e3, rel=2e-3)
    assert failed(result) == {"anchorage"}


def test_a_long_tail_earns_no_more_than_the_standard_one():
    result = b4("anchorage", bar_mm=16, end="bend", available_length_mm=239, tail_mm=800)
    assert result.values["anchored_force_kN"] == pytest.approx(47.06, rel=2e-3)
    assert failed(result) == {"anchorage"}


def test_a_short_tail_fails():
    assert failed(b4("anchorage", bar_mm=16, end="bend", tail_mm=100)) == {"hook_tail"}


def test_a_wider_bend_leaves_less_straight_bar():
    result = b4("anchorage", bar_mm=16, end="bend", available_length_mm=239, mandrel_mm=120)
    assert result.values["anchored_force_kN"] == pytest.approx(263 * 50.27 * 3.090 / 1e3, rel=2e-3)


def test_a_hook_earns_nothing_in_compression():
    result = b4("anchorage", bar_mm=16, end="hook", stress="compression")
    assert values(result, "design_length_mm", "equivalent_length_mm") == pytest.approx(
        (AT_YIELD,) * 2, rel=1e-3
    )


@pytest.mark.parametrize(("cover", "root"), [(24, 2), (200, 3)])
def test_a_loop_by_equation_44(cover, root):
    # r = 5·16/2 and s = 2·cover + φ; a quarter of both legs' 83.8 kN splits.
    result = b4("anchorage", bar_mm=16, end="loop", cover_mm=cover)
    expected = 40 * 16 * 14 * root / 1e3, 41.89
    assert values(result, "loop_resistance_kN", "loop_splitting_kN") == pytest.approx(expected, rel=1e-3)
    assert result.not_checked


def test_a_bend_that_carries_force_needs_the_radius_of_equation_44():
    bar = AnchoredBar(B4.concrete.strength_class("K30-2"), B4.concrete.steel(), 16, cover=24)
    assert B4.concrete.bend_mandrel(bar).value == pytest.approx(2 * 83_776 / (16 * 14 * 2), rel=1e-3)


@pytest.mark.parametrize(("bar", "diameters"), [(10, 4), (12, 5), (20, 5), (25, 7)])
def test_mandrels_of_table_4(bar, diameters):
    assert B4.concrete.mandrel(B4.concrete.steel(), bar).value == diameters * bar


def test_a_links_hook_counts_twice():
    result = b4("anchorage", bar_mm=8, link_hook_deg=90)
    assert result.values["link_hook_force_kN"] == pytest.approx(2 * 80 * 25.13 * 3.090 / 1e3, rel=1e-3)


@pytest.mark.parametrize(
    ("weld", "bars", "held"),
    [(50, "single", 14.07), (10, "single", 10), (10, "in_line", 14), (10, "opposite", 20)],
)
def test_welded_cross_bars(weld, bars, held):
    # The concrete takes 16·78.54·14·8/10 = 14.07 kN, of the bar's 32.7.
    keys = {"welded_bar_mm": 8, "welded_length_mm": 150, "weld_strength_kN": weld, "welded_bars": bars}
    result = b4("anchorage", bar_mm=10, **keys)
    length = (32.725 - held) * 1e3 / (31.42 * 3.090)
    assert values(result, "cross_bar_resistance_kN", "basic_length_mm") == pytest.approx(
        (held, length), rel=2e-3
    )


def test_the_lost_formula_for_thick_welded_bars_earns_nothing():
    result = b4("anchorage", bar_mm=16, welded_bar_mm=16, welded_length_mm=150, weld_strength_kN=50)
    assert "cannot be recovered" in result.not_checked[0]
    assert result.values["basic_length_mm"] == pytest.approx(AT_YIELD, rel=1e-3)


def test_the_strength_of_a_weld_is_not_borrowed_from_the_eurocode():
    with pytest.raises(InputError, match="weld_strength_kN"):
        b4("anchorage", bar_mm=10, welded_bar_mm=8, welded_length_mm=150)


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"cover_mm": 80, "clear_spacing_mm": 160}, 1.3),
        ({"cover_mm": 30, "clear_spacing_mm": 160, "transverse_position": "corner"}, 1.3),
        ({"cover_mm": 79, "clear_spacing_mm": 160}, 1.8),
        ({"cover_mm": 80, "clear_spacing_mm": 159}, 1.8),
        ({}, 1.8),
    ],
)
def test_column_a_needs_both_room_and_cover(keys, factor):
    assert b4("lap", bar_mm=16, lapped_percent=50, **keys).values["lap_factor"] == factor


def test_a_share_between_two_rows_takes_the_next():
    assert b4("lap", bar_mm=16, lapped_percent=25).values["lap_factor"] == 1.6


def test_a_lap_in_compression():
    result = b4("lap", bar_mm=16, stress="compression")
    length = (416.67 - 3 * 14) * 16 / (4 * 3.090)
    assert values(result, "lap_factor", "lap_length_mm", "stagger_mm") == pytest.approx(
        (1, length, length + 320), rel=1e-3
    )


def test_laps_too_close_together_fail_and_bars_too_far_apart_are_not_checked():
    assert failed(b4("lap", bar_mm=16, clear_spacing_mm=31)) == {"lap_spacing"}
    apart = b4("lap", bar_mm=16, gap_mm=65)
    assert apart.not_checked
    assert "lap_length_mm" not in apart.values


@pytest.mark.parametrize(
    ("keys", "factor", "splitting"),
    [
        ({"spread_area_mm": [300, 300]}, 2, 75),
        ({"spread_area_mm": [900, 900]}, 3, 125),
        ({"spread_area_mm": [900, 900], "height_mm": 150}, 2, 75),
    ],
)
def test_local_compression_and_splitting(keys, factor, splitting):
    result = b4("local_compression", force_kN=600, loaded_area_mm=[150, 150], **keys)
    assert values(result, "resistance_kN", "splitting_force_kN") == pytest.approx(
        (22.5 * 14 * factor, splitting)
    )
