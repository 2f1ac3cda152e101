import pytest

from pieli.checks.codes import AnchoredBar, BeamSection, ColumnSection, Limit, mesh_bars
from pieli.model.settings import Concrete
from tests.support.calculator import wrong_steps
from tests.support.eurocode import B500, C25, C30, C40, EC2, FI


def limits(rules):
    """By field, once each formula is shown to give its value."""
    found = {name: getattr(rules, name) for name in rules.__struct_fields__}
    found = {name: limit for name, limit in found.items() if isinstance(limit, Limit) and limit.clause}
    for limit in found.values():
        (check,) = limit.checks(limit.value)
        assert not wrong_steps((*check.inputs, *check.steps))
    return {name: limit.value for name, limit in found.items()}


def near(expected):
    return pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(
    ("code", "exposure", "concrete", "bar", "choices", "cover"),
    [
        (FI, "XC1", C25, 8, {}, 20),
        (FI, "XC1", C25, 25, {}, 35),
        (FI, "XC1", C25, 25, {"aggregate_mm": 40}, 40),
        (FI, "XC3", C30, 10, {}, 35),
        (FI, "XC3", C40, 10, {}, 35),
        (EC2, "XC3", C40, 10, {}, 30),
        (FI, "XC4, XD2, XF2", C30, 10, {}, 45),
        (FI, "XF1", C30, 10, {}, 35),
        (FI, "XC4", C30, 10, {"working_life_years": 100}, 40),
        (FI, "XS2", C40, 10, {}, 50),
        (EC2, "XC1", C25, 8, {}, 25),
        (EC2, "XC1", C30, 8, {}, 20),
        (EC2, "XD3", C40, 10, {"working_life_years": 100}, 65),
    ],
)
def test_cover(code, exposure, concrete, bar, choices, cover):
    assert code.concrete.cover(exposure, concrete, bar, Concrete(**choices)).value == cover


def test_cover_against_the_ground():
    assert FI.concrete.cover("XC2", C40, 25, Concrete(), on_ground=True).value == 25 + 30
    assert EC2.concrete.cover("XC2", C40, 12, Concrete(), on_ground=True).value == 40


def test_clear_spacing():
    assert [FI.concrete.clear_spacing(*given).value for given in ((12, 16), (25, 16), (12, 32))] == [
        20,
        25,
        35,
    ]
    assert EC2.concrete.clear_spacing(12, 16).value == 21
    assert FI.concrete.clear_spacing(12, 16).unconfirmed
    assert not EC2.concrete.clear_spacing(12, 16).unconfirmed


def test_mandrels():
    assert [code.concrete.mandrel(B500, bar).value for code in (EC2, FI) for bar in (16, 20)] == [
        64,
        140,
        72,
        180,
    ]


def test_a_lightly_stressed_bend_needs_no_larger_mandrel():
    assert FI.concrete.bend_mandrel(AnchoredBar(C25, B500, 16, stress=50, cover=30)).value == 72
    assert FI.concrete.bend_mandrel(AnchoredBar(C25, B500, 16, stress=200, cover=30)).value == near(
        200 * 201.06 * (1 / 38 + 1 / 32) / 14.167
    )


def test_link_tails():
    assert [FI.concrete.link_tail(*given).value for given in ((6, 135), (12, 135), (6, 90), (8, 90))] == [
        50,
        60,
        70,
        80,
    ]


def test_beam_rules():
    assert limits(EC2.concrete.beam_rules(BeamSection(C30, B500, 200, 1000, 900))) == near(
        {
            "min_steel": 0.26 * 2.896 / 500 * 180_000,
            "max_steel": 8000,
            "min_links": 0.08 * 30**0.5 / 500 * 200,
            "max_link_spacing": 675,
            "max_leg_spacing": 600,
            "max_unlinked_span": 2000,
        }
    )
    assert FI.concrete.beam_rules(
        BeamSection(FI.concrete.strength_class("C20/25"), B500, 200, 400, 350)
    ).min_steel.value == near(91)


def test_footing_rules_of_juntunen_7_1_1():
    found = limits(FI.concrete.footing_rules(BeamSection(C40, B500, 4400, 1350, 1272.5)))
    assert (found["min_steel"], found["max_steel"], found["min_bar"]) == near((10_216, 356_400, 8))


def test_wall_rules_are_for_each_face():
    assert limits(FI.concrete.wall_rules(C25, B500, 120, 3000, vertical=0.4)) == near(
        {
            "min_vertical": 0.12,
            "min_horizontal": 0.1,
            "max_vertical": 3.6,
            "max_vertical_spacing": 360,
            "max_horizontal_spacing": 400,
            "max_untied_vertical": 1.2,
        }
    )


def test_deep_beam_rules():
    thin, thick = (limits(FI.concrete.deep_beam_rules(C25, B500, thickness)) for thickness in (120, 200))
    assert (thin["min_vertical"], thin["max_horizontal_spacing"]) == near((0.15, 240))
    assert (thick["min_horizontal"], thick["max_vertical_spacing"]) == near((0.2, 300))


def test_column_links_take_the_smallest_of_the_three_spacings():
    def rules(code, side, bar, axial=0.0):
        section = ColumnSection(C30, B500, side, 600, mesh_bars(600, 50, 500))
        return limits(code.concrete.column_rules(section, bar, 3000, axial))

    cases = (FI, 300, 12), (EC2, 300, 12), (FI, 200, 20), (FI, 500, 32)
    assert [rules(*given)["max_link_spacing"] for given in cases] == [180, 240, 200, 400]
    assert [rules(*given)["min_link"] for given in cases] == [6, 6, 6, 8]
    assert [rules(FI, 300, 12, axial)["min_steel"] for axial in (0, 3e6)] == near([360, 690])
