"""Members that something hangs from by their torsion alone."""

import msgspec
import pytest

from pieli.checks.assessment import assess
from pieli.checks.codes import BeamSection, Links, Tube, design_code
from pieli.model.actions import Action
from pieli.model.settings import Settings
from tests.support.elastic import BARE, CALM, analysed, elastic, house, override, pushed
from tests.support.structures import beam, column, footing, slab, structure, wall

GATE = [
    wall("wall", (0, 0), (8000, 0), height=3200, thickness=250, openings=[(2000, 0, 6000, 2700)]),
    slab("canopy", (3000, -2000, 5000, 125), bottom=3200),
    footing("strip", (4000, 0), length=8000, width=3000, height=600, form="strip"),
]


def part_of(members, role, given=(), **tables):
    """The first that has this role."""
    settings = msgspec.convert(tables, Settings)
    results = assess(structure(*members), settings, design_code(settings), given=given)
    return next(part for element in results.elements for part in element.parts if part.role == role)


def lintel_of(members, **tables):
    return part_of(members, "lintel", **tables)


def test_a_canopy_twists_the_lintel_that_it_is_fixed_to():
    """It weighs 25 × 0.2 × 2 × 2.125 = 21.25 kN, 0.9375 m from the wall. Each end takes half of 19.9 kNm."""
    path = analysed(GATE, **BARE, **CALM)
    (span,) = (span for part in path.walls["wall"].parts if part.role == "lintel" for span in part.spans)
    torsion = elastic(path, span.across.torsion, Action("permanent")) / 1e6
    assert abs(torsion[[0, -1]]) == pytest.approx([9.96, 9.96], rel=0.02)


def test_its_links_are_designed_for_that():
    """With 1 kPa of finishes and 2 of snow, T = 9.96 × (1.15 × 6 + 1.5 × 2)/5 = 19.7 kNm, and some wind."""
    lintel = lintel_of(GATE)
    assert lintel.status == "pass"
    assert lintel.design_forces["T_Ed_kNm"] == pytest.approx(20.5, rel=0.1)
    assert 0.7 < next(check.utilisation for check in lintel.checks if check.id == "torsion") <= 1


def test_the_links_that_shear_alone_asks_for_fail():
    lintel = lintel_of(GATE, reinforcement={"lintel_links": "T6 k250"})
    assert lintel.status == "fail"
    assert not next(check for check in lintel.checks if check.id == "torsion").holds


def test_a_balcony_round_a_corner_twists_the_lintel_that_it_is_fixed_to():
    """2 m of reach give 5 × 2²/2 = 10 kNm/m, so up to 20 kNm at each end. 250 × 500 cracks at 15.6 kNm."""
    members = [
        GATE[0],
        wall("side", (125, 125), (125, 8000), height=3200, thickness=250),
        slab(
            "balcony",
            [(-2000, -2000), (7000, -2000), (7000, 125), (250, 125), (250, 7000), (-2000, 7000)],
            bottom=3200,
        ),
    ]
    lintel = lintel_of(members, **override("wall", top_joint="fixed"), **BARE, **CALM)
    assert any(check.id == "torsion" for check in lintel.checks)


@pytest.mark.parametrize(("x0", "x1", "is_twisted"), [(0, 8000, False), (3000, 5000, True)])
def test_a_floor_that_is_fixed_against_sway_twists_a_lintel_if_it_lies_on_no_pier(x0, x1, is_twisted):
    behind = wall("behind", (0, 6000), (8000, 6000), height=3200)
    path = analysed([GATE[0], behind, slab("roof", (x0, -125, x1, 6100), bottom=3200)])
    assert any(span.across for part in path.walls["wall"].parts for span in part.spans) == is_twisted


def test_a_floor_on_hinges_gives_its_lintels_no_torsion():
    path = analysed(house())
    assert not any(span.across for part in path.walls["S0"].parts for span in part.spans)


@pytest.mark.parametrize("reach", [500, 2000])
def test_a_sill_that_a_canopy_would_crack_gets_a_mesh_for_it(reach):
    """With 2 m of reach, 19.9 kNm act on 2.25 m. With 2.5 kPa besides, that is 8.85 × 9.5/5 = 16.8 kNm/m."""
    members = [
        wall("wall", (0, 0), (8000, 0), height=3600, thickness=250, openings=[(2000, 1200, 6000, 3000)]),
        slab("canopy", (3000, -reach, 5000, 125), bottom=1200),
    ]
    sill = part_of(members, "sill", **BARE, **CALM)
    assert sill.status == "pass"
    if reach > 1000:
        assert sill.design_forces["M_0Ed_kNm_per_m"] == pytest.approx(16.8, rel=0.03)
    else:
        assert "cracking" in {check.id for check in sill.checks}


def test_a_sill_keeps_its_share_of_the_torsion():
    """About the hinge under the sill, 600 mm below its middle, its ends take all of the canopy's 19.9 kNm."""
    members = [
        wall("wall", (0, 0), (8000, 0), height=3600, thickness=250, openings=[(2000, 1200, 6000, 3000)]),
        wall("left", (125, 125), (125, 4000), height=3600),
        wall("right", (7875, 125), (7875, 4000), height=3600),
        slab("canopy", (3000, -2000, 5000, 125), bottom=1200),
    ]
    path = analysed(members, **override("wall", base_joint="hinged"), **BARE, **CALM)
    (span,) = (part.coupling for part in path.walls["wall"].parts if part.coupling)
    about_hinge = elastic(path, span.across.torsion + 600 * span.across.shear, Action("permanent")) / 1e6
    assert abs(about_hinge[0] - about_hinge[-1]) == pytest.approx(19.9, rel=0.02)


def twisted_pier(push, **tables):
    """250 × 600, under T = 1.5 × 1.5 m × the push."""
    members = [
        wall("wall", (0, 0), (600, 0), height=3000, thickness=250),
        beam("bracket", (300, 125), (300, -1700), bottom=3000),
        column("post", (300, -1500), bottom=3500, height=900),
    ]
    return part_of(members, "panel", [pushed("post", along=push)], **CALM, **tables)


def torsion_in(part):
    (check,) = (check for check in part.checks if check.id == "torsion")
    return {step.symbol: step.value for step in (*check.inputs, *check.steps)}


def test_a_narrow_pier_carries_a_small_torsion_uncracked():
    """t_ef = 88.2 and A_k = 82,785, so it cracks at 2 × 82,785 × 88.2 × 1.35 = 19.7 kNm."""
    pier = twisted_pier(5.0)
    assert pier.status == "pass"
    assert (torsion_in(pier)["T_Ed"], torsion_in(pier)["T_Rd,c"]) == pytest.approx((11.25, 19.7), rel=0.02)


@pytest.mark.parametrize(("links", "status"), [("T10 k150", "pass"), ("T8 k200", "fail")])
def test_it_needs_links_for_more(links, status):
    """With t_ef = 90 and A_k = 81,600, the links resist 2 × 81,600 × 434.8 × A_sw/s = 37.2 or 17.8 kNm."""
    pier = twisted_pier(10.0, reinforcement={"pier_links": links}, concrete={"cover_mm": 25})
    figures = torsion_in(pier)
    assert pier.status == status
    assert figures["T_Ed"] == pytest.approx(22.5, rel=0.02)
    assert figures["T_Rd,s"] == pytest.approx(37.2 if status == "pass" else 17.8, rel=0.01)


def test_its_links_and_bars_are_chosen_for_that():
    """The struts pull on its bars by 22.5 × 1.34/(2 × 0.0816) = 185 kN, far more than it weighs."""
    pier = twisted_pier(10.0)
    assert pier.status == "pass"
    assert next(check.demand for check in pier.checks if check.id == "tension") == pytest.approx(170, rel=0.1)


def test_a_code_with_no_rule_for_torsion_does_not_pass_it():
    lintel = lintel_of(GATE, code="B4")
    assert lintel.status == "not_checked"
    assert "torsion" in lintel.reason


@pytest.mark.parametrize(("spacing", "share"), [(200, 30 / 34.15 + 130 / 169), (25, 30 / 89.8 + 130 / 666)])
def test_torsion_and_shear_share_the_links_and_the_struts(spacing, share):
    """300 × 600 of C30/37 with d = 550 and T10 links, under 30 kNm and 130 kN. t_ef = 100 and A_k = 100,000.

    At 200 mm the links resist 2·1e5·0.3927·434.8 = 34.15 kNm or 0.7854·495·434.8 = 169 kN.
    With ν·f_cd = 0.528·17 the struts resist 89.8 kNm or 666 kN.
    """
    rules = design_code(Settings()).concrete
    section = BeamSection(rules.strength_class("C30/37"), rules.steel(), 300, 600, 550)
    found = rules.torsion_share(section, Tube.of(300, 600), Links(10, 2, spacing), (30e6, 130e3))
    assert found == pytest.approx(share, rel=0.002)


@pytest.mark.parametrize("push", [0.2, 5.0])
def test_a_column_that_a_bracket_twists_does_not_pass(push):
    """A post on a bracket 1.5 m long is pushed sideways: 1.5 × 5 × 1.5 = 11 kNm. 400 × 400 cracks at 24."""
    members = [
        column("mast", (0, 0), height=3000, width=400, depth=400),
        beam("bracket", (-200, 0), (1700, 0), bottom=3000, width=400, depth=700),
        column("post", (1500, 0), bottom=3700, height=900, width=300, depth=300),
    ]
    settings = msgspec.convert(CALM, Settings)
    results = assess(
        structure(*members), settings, design_code(settings), given=[pushed("post", across=push)]
    )
    mast = next(element for element in results.elements if element.key == "mast")
    assert ("It is twisted by 11." in (mast.reason or "")) == (push > 1)
    assert ("twisted" in (mast.reason or "")) == (push > 1)
