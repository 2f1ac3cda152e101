import pytest

from pieli.model.errors import NotCheckedError
from pieli.model.structure import Material
from tests.support import structures
from tests.support.frame import CODES, check_of, checks_of, column_load, footing_design, is_finite, value_of

PAD = (2000, 2000, 500)
BARS = {"footing_x": "10T16", "footing_y": "10T16"}


@pytest.mark.parametrize("code", CODES)
def test_an_ordinary_pad_passes_every_kind_of_check(code):
    design = footing_design(PAD, column_load(1000, 700, 200, wind=(10, 5)), code=code)
    ids = {check.id for check in design.parts[0].checks}
    assert (design.parts[0].status, design.parts[0].designed_as, design.proposal) == ("pass", "pad", None)
    assert ids >= {"bearing", "sliding", "overturning", "eccentricity", "settlement", "bending", "shear"}
    assert ids >= {"punching", "anchorage", "local_compression"}
    assert ids & {"crack_width", "cracking"}
    assert check_of(design, "bearing").clause.startswith("EN 1997-1")


def test_forces_by_hand():
    # N = 1.15·700 + 1.5·200 = 1105 kN. The footing weighs 50 kN and the soil (4 − 0.16)·0.5·18 = 34.56 kN.
    # M = 1105/2·0.8²/2 = 176.8 kNm. The upper layer has d = 500 − 50 − 16 − 8 = 426: V = 1105/2·0.374.
    design = footing_design(PAD, column_load(1000, 700, 200), reinforcement=BARS)
    assert check_of(design, "bearing").demand == pytest.approx(1105 + 1.15 * 84.56, abs=0.1)
    assert check_of(design, "bending").demand == pytest.approx(176.8, abs=0.1)
    assert check_of(design, "shear").demand == pytest.approx(206.6, abs=0.1)


def test_bearing_resistance_by_hand():
    # φ′ = 34°: N_q = 29.44, N_γ = 38.37; s_q = 1.559, s_γ = 0.7; q′ = 18 kPa, γ′ = 11 kN/m³.
    # R_d = 4·(18·29.44·1.559 + 0.5·11·2·38.37·0.7)/1.55 = 2895 kN.
    assert check_of(footing_design(PAD, column_load(1000, 700)), "bearing").capacity == pytest.approx(
        2895, abs=2
    )


def test_punching_by_hand():
    # EC2, d = 434, ρ = 2011/2000/434 = 0.00232, k = 1.679: v_min = 0.035·k^1.5·√30 = 0.417 MPa governs.
    # N = 1.35·1000. At a = 340: u = 1600 + 2π·340 = 3736, A = 0.16 + 0.544 + 0.363 = 1.067 m²,
    # V = 1350·(1 − 1.067/4) = 990 kN, v = 0.610 against 0.417·868/340 = 1.065 MPa: 0.573.
    # At a = 300 it is 0.568, and at a = 400 it is 0.570.
    design = footing_design(
        PAD, column_load(1000, 1000), reinforcement=BARS, code="EC2", concrete={"cover_mm": 50}
    )
    assert check_of(design, "punching").utilisation == pytest.approx(0.574, abs=0.003)


def test_b4_punching_is_an_option_under_the_eurocode():
    check = check_of(footing_design(PAD, column_load(1000, 700), method={"punching": "B4"}), "punching")
    assert check.clause.startswith("RakMK B4")
    assert all("B4" in sentence and " " in sentence for sentence in check.unconfirmed)


def test_tie_force_by_hand():
    # EN 1992-1-1 9.8.2.2 at x = h/2 = 250: R = 1105/2·0.25 = 138.1 kN, z_e = 800 − 125 + 60 = 735.
    # F_s = 138.1·735/(0.9·426) = 264.8 kN.
    _, check = checks_of(footing_design(PAD, column_load(1000, 700, 200), reinforcement=BARS), "anchorage")
    assert (value_of(check, "x"), value_of(check, "F_s")) == (250, pytest.approx(264.8, abs=0.2))


def test_an_eccentric_column_shortens_the_effective_base():
    # e = 700·300/(700 + 84.56) = 267.7 mm.
    design = footing_design(PAD, column_load(1300, 700))
    assert value_of(check_of(design, "bearing"), "L′_x") == pytest.approx(2000 - 2 * 267.7, abs=0.2)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    "load",
    [
        column_load(1000, 100, moment=(500, 0)),
        column_load(1000, 100, wind=(400, 400)),
        column_load(1000, -300),
        column_load(1000, 50_000),
        column_load(2400, 300),
    ],
    ids=["resultant outside", "slides", "lifts", "crushed", "off the footing"],
)
def test_a_hopeless_pad_fails_with_advice(code, load):
    design = footing_design(PAD, load, code=code)
    assert design.parts[0].status == "fail"
    assert "would help" in design.parts[0].reason
    assert is_finite(design)


def test_a_thin_pad_fails_in_punching_or_shear():
    design = footing_design((2400, 2400, 250), column_load(1200, 1100))
    assert check_of(design, "bearing").holds
    assert not check_of(design, "punching").holds
    assert design.proposal.thickness_mm > 250


def test_given_bars_are_not_redesigned():
    design = footing_design(
        PAD, column_load(1000, 700), reinforcement={"footing_x": "6T10", "footing_y": "T16 k200"}
    )
    assert design.parts[0].status == "fail"
    assert design.parts[0].reinforcement == "6T10 along, T16 k200 across"


def test_two_columns_bend_the_top_between_them():
    # Each 1.35·600 = 810 kN, 400 mm from the ends of 5 m: M = 810·2.1 − 324·2.5²/2 = 688.5 kNm.
    design = footing_design((5000, 1600, 700), column_load(400, 600), column_load(4600, 600, key="D"))
    assert design.parts[0].status == "pass"
    assert max(check.demand for check in checks_of(design, "bending")) == pytest.approx(688.5, abs=0.5)
    assert len(checks_of(design, "punching")) == 2
    assert any(bar_set.role == "top" for bar_set in design.bars)


def test_a_stepped_pad_is_checked_at_the_step_too():
    # At the step's face: 945/2·0.5²/2 = 59.06 kNm, and a little more since the step outweighs soil.
    design = footing_design((2000, 2000, 300), column_load(1000, 700), steps=((1000, 1000, 300),))
    moments = sorted({round(check.demand, 1) for check in checks_of(design, "bending")})
    assert design.parts[0].status == "pass"
    assert 59.0 <= moments[0] <= 59.3
    assert moments[1] == pytest.approx(945 / 2 * 0.8**2 / 2, abs=0.5)
    assert len(checks_of(design, "punching")) == 2


def test_a_pedestal_that_needs_bars_is_not_checked():
    design = footing_design(
        (3000, 3000, 600), column_load(1500, 200, wind=(50, 0)), steps=((500, 500, 1200),), depth=2000
    )
    assert design.parts[0].status == "not_checked"
    assert "design of its own" in design.parts[0].reason


def test_a_pile_cap_is_not_a_pad():
    with pytest.raises(NotCheckedError, match="pile cap"):
        footing_design(PAD, column_load(1000, 700), form="pile_cap")


def test_a_footing_that_carries_nothing_known_does_not_pass():
    with pytest.raises(NotCheckedError, match="load is not known"):
        footing_design(PAD)


def test_default_soil_is_an_assumption_until_it_is_stated():
    def assumed(**soil):
        design = footing_design(PAD, column_load(1000, 700), soil=soil)
        return any("friction angle" in sentence for sentence in design.assumptions)

    assert assumed()
    assert not assumed(friction_angle_deg=36)


def test_clay_without_layers_is_not_checked_for_settlement():
    part = footing_design(PAD, column_load(1000, 200), soil={"undrained_strength_kPa": 80}).parts[0]
    assert part.status == "not_checked"
    assert "soil.layers" in part.reason


def test_two_columns_side_by_side_punch_as_one():
    design = footing_design((3000, 2600, 500), column_load(1250, 500), column_load(1750, 500, key="D"))
    assert max(value_of(check, "V_Ed") for check in checks_of(design, "punching")) == pytest.approx(1350)


def test_the_heavier_of_two_columns_sets_the_bars_across():
    # Its band is 400 + 2·(600 + 500) = 2600 mm and has three quarters of the load: 2600/0.75 of the moment.
    design = footing_design((8000, 1600, 500), column_load(3000, 600), column_load(6600, 200, key="D"))
    across = next(check for check in checks_of(design, "bending") if "Across" in check.note)
    assert value_of(across, "b") == pytest.approx(2600 / 0.75)


def test_a_column_that_overhangs_the_edge_says_so():
    assert (
        "stands off the footing" in footing_design((3000, 3000, 1500), column_load(-195, 30)).parts[0].reason
    )


def test_a_steel_column_punches_through_its_base_plate():
    """u_0 = 4·(250 + 2·75) mm."""
    steel = structures.column("C", (0, 0), width=250, depth=250, material=Material("steel"))
    design = footing_design((2000, 2000, 500), column_load(1000, 600, size=(250, 250)), members=[steel])
    assert value_of(check_of(design, "punching_face"), "u_0") == 1600
    assert any("base plate" in sentence for sentence in design.assumptions)
