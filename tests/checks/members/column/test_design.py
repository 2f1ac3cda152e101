import pytest

from tests.support.frame import CODES, check_of, checks_of, column_design, is_finite, lift, value_of


def part_of(*lifts, **options):
    return column_design(*lifts, **options).parts[0]


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("round", [False, True])
def test_an_ordinary_column_passes_with_charts(code, round):
    part = part_of(lift(900, 300, top=(20, 10)), round=round, code=code)
    assert (part.status, part.designed_as) == ("pass", "column")
    assert [len(chart.key_points) for chart in part.charts] == [4, 4]


def test_a_lightly_loaded_column_gets_four_bars():
    # A_s,min = 0.002·400² = 320 mm², under 4T12; links at 15·12 = 180, and 0.6·180 at ends and laps.
    assert part_of(lift(300)).reinforcement == "4T12, links T6 k180 (k100 at ends and laps)"


def test_second_order_moment_by_hand():
    # 300 × 300, C30/37, 4T20, l_0 = 6 m, N = 1.35·500 = 675 kN. Cover 20 to T8 links; the bar sits
    # 3 mm further in for the link's bend: inset 20 + 8 + 10 + ceil((36 − 20)/2·0.293) = 41, d = 259.
    # ω = 1257·434.8/(90000·17) = 0.357, n = 0.441, K_r = (1.357 − 0.441)/0.957 = 0.957, λ = 69.3,
    # K_φ = 1 + (0.35 + 0.15 − 0.462)·1.5 = 1.057, e_2 = 0.957·1.057·0.002174/(0.45·259)·6000²/10 = 67.9.
    # M_Ed = 675·(0.015 + 0.0679) = 56.0 kNm.
    given = {"column_bars": "4T20", "column_links": "T8 k250"}
    concrete = {"cover_mm": 20}
    design = column_design(lift(500, y1=6000), size=(300, 300), reinforcement=given, concrete=concrete)
    check = check_of(design, "bending_x")
    assert value_of(check, "e_2") == pytest.approx(67.9, abs=0.2)
    assert check.demand == pytest.approx(56.0, abs=0.15)


@pytest.mark.parametrize(
    ("ends", "factor"),
    [("pinned", 1.0), ("fixed", 0.7), ("fixed_pinned", 0.8), ("cantilever", 2.2), ("sway", 1.2)],
)
def test_buckling_lengths_are_those_of_hopiavuori_table_13(ends, factor):
    check = check_of(column_design(lift(300), method={"column_ends": ends}), "bending_x")
    assert value_of(check, "l_0") == pytest.approx(3000 * factor)


def test_a_column_that_nothing_holds_is_a_cantilever():
    design = column_design(lift(300, held=False))
    assert value_of(check_of(design, "bending_z"), "l_0") == 6600
    assert any("cantilever" in sentence for sentence in design.assumptions)


def test_two_moments_that_each_hold_can_fail_together():
    given = {"column_bars": "4T16"}
    assert part_of(lift(300, top=(75, 0), bottom=(75, 0)), reinforcement=given).status == "pass"
    both = column_design(lift(300, top=(75, 75), bottom=(75, 75)), reinforcement=given)
    assert check_of(both, "bending_x").holds
    assert not check_of(both, "biaxial_bending").holds


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("loads", [lift(20_000), lift(-5000), lift(1500, y1=9000), lift(100, top=(2000, 0))])
def test_a_hopeless_column_fails_with_advice(code, loads):
    design = column_design(loads, size=(300, 300), code=code)
    assert design.parts[0].status == "fail"
    assert "would help" in design.parts[0].reason
    assert is_finite(design)


def test_given_bars_are_not_redesigned():
    design = column_design(lift(2400), reinforcement={"column_bars": "4T12", "column_links": "T6 k150"})
    assert design.parts[0].status == "fail"
    assert sum(bar_set.count for bar_set in design.bars if bar_set.role == "main") == 4
    assert "than those given" in design.parts[0].reason


def test_link_spacing_is_the_smallest_of_the_three_limits():
    design = column_design(lift(300), reinforcement={"column_bars": "4T16", "column_links": "T8 k300"})
    assert (check_of(design, "link_spacing").capacity, design.parts[0].status) == (15 * 16, "fail")


def test_an_odd_number_of_bars_in_a_rectangle_is_not_checked():
    part = part_of(lift(300), reinforcement={"column_bars": "5T16"})
    assert part.status == "not_checked"
    assert "even number" in part.reason


def test_thick_bars_get_links_for_their_laps():
    # EN 1992-1-1 8.7.4.1(3): the links in the outer thirds add up to one bar, 491 mm² for T25.
    check = check_of(column_design(lift(300), reinforcement={"column_bars": "4T25"}), "lap_links")
    assert check.demand == pytest.approx(491, abs=1)
    assert check.holds


def test_shear_closes_the_links():
    assert check_of(column_design(lift(300, shear=(250, 0))), "shear").clause == "EN 1992-1-1 6.2.3"
    assert part_of(lift(300, shear=(2000, 0))).status == "fail"


def test_every_lift_is_checked_and_lapped_at_its_floor():
    design = column_design(lift(900), lift(600, y0=3000, y1=6000), lift(300, y0=6000, y1=9000))
    assert len(checks_of(design, "compression")) == 3
    assert sorted({bar_set.points_mm[0][1] for bar_set in design.bars if bar_set.role == "main"})[1:] == [
        3000,
        6000,
    ]


def test_a_post_too_thin_for_links_does_not_pass():
    design = column_design(lift(5), size=(70, 70))
    assert design.parts[0].status != "pass"
    assert not design.bars
