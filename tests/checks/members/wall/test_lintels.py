"""Hand calculations under EC2-FI with C30/37: f_cd = 17 MPa, f_yd = 434.8 MPa and a cover of 20 mm."""

import re

import numpy as np
import pytest
from msgspec.structs import replace

import pieli
from pieli.checks.codes import CODES
from pieli.model.forces import Bearing
from pieli.model.structure import Recess
from tests.support.house import named
from tests.support.ifc_builder import IfcModel, rectangle
from tests.support.structures import wall
from tests.support.walls import check, designed, lintel, part, uniform_span

GIVEN = {"lintel_bottom": "2T16", "lintel_top": "2T10", "lintel_links": "T8 k200"}


def bars(design, role):
    return [row for row in design.bars if row.role == role]


@pytest.fixture(scope="module")
def beam():
    """l = 2400 + 2·200 mm, p = 1.15·20 + 1.5·10 = 38 kN/m and d = 400 − 20 − 8 − 8 = 364 mm."""
    return lintel(2400, 400, (20, 10, 0), reinforcement=GIVEN)


def test_a_beam_in_bending(beam):
    # M = 38·2.8²/8. F = 402.1·434.8 = 174.8 kN on a block of 51.4 mm, so M_Rd = 174.8·(0.364 − 0.0257).
    bending = check(beam, "bending")
    assert (bending.demand, bending.capacity) == pytest.approx((37.24, 59.15), rel=1e-3)
    assert (beam.parts[0].status, beam.parts[0].designed_as) == ("pass", "beam")
    assert beam.parts[0].reinforcement == "2T16 bottom, 2T10 top, links T8 k200"


def test_a_beam_in_shear(beam):
    # V = 38·1.2 at the face. V_Rd,s = 0.5027·327.6·434.8·2.5 is less than V_Rd,max = 202.8 kN.
    shear = check(beam, "shear")
    assert (shear.demand, shear.capacity) == pytest.approx((45.6, 179.0), rel=1e-3)


def test_a_beam_bears_on_one_depth_of_its_pier(beam):
    bearing = check(beam, "bearing")
    assert (bearing.demand, bearing.capacity) == pytest.approx((38 * 1.4, 400 * 200 * 17 / 1e3), rel=1e-3)


def test_crack_width(beam):
    # M = (20 + 0.3·10)·0.98 = 22.54 kNm, σ_s = 166.7 MPa, ρ_eff = 0.02234, Δε = 0.539 ‰, s_r = 217 mm.
    assert check(beam, "crack_width").demand == pytest.approx(0.117, abs=0.001)


def test_top_bars_take_partial_fixity(beam):
    assert check(beam, "hogging").demand == pytest.approx(0.15 * 37.24, rel=1e-3)
    assert check(beam, "deflection").demand == pytest.approx(2800 / 364, rel=1e-3)


def test_the_drawn_bars_are_those_verified(beam):
    (bottom,), (links,) = bars(beam, "bottom"), bars(beam, "link")
    assert (bottom.count, bottom.diameter_mm, bottom.points_mm[0][1]) == (2, 16, 2500 - 364)
    assert (links.diameter_mm, links.spacing_mm, links.shape) == (8, 200, "U")
    assert 1000 - bottom.points_mm[0][0] >= check(beam, "anchorage").demand


def test_a_deep_beam_by_struts_and_ties():
    design = lintel(900, 700, (40, 10, 0), reinforcement=GIVEN | {"lintel_bottom": "2T12"})
    # l = 1600 mm, p = 61 kN/m, d = 666 mm, z = 0.2·(1600 + 2·666) = 586.4 mm, M_Rd = 226.2·434.8·z.
    bending, shear = check(design, "bending"), check(design, "shear")
    assert (bending.demand, bending.capacity) == pytest.approx((19.52, 57.67), rel=1e-3)
    # a = M/V = 711 mm. The strut is 498 mm wide at 39.5° and 8.98 MPa; the web ties take 47.5 % of V.
    assert (shear.demand, shear.capacity) == pytest.approx((27.45, 210.6), rel=2e-3)
    assert {step.symbol: step.value for step in shear.steps}["V_Rd,max"] == pytest.approx(568.5, rel=2e-3)
    # The node: 0.85·0.88·17 MPa on 700 by 200 mm.
    assert check(design, "bearing").capacity == pytest.approx(1780.2, rel=1e-3)
    assert design.parts[0].designed_as == "deep_beam"
    assert bars(design, "horizontal")


def test_a_cantilever_has_its_main_bars_on_top():
    design = lintel(1200, 400, (10, 4, 0), piers=(2000, 0))
    # p = 17.5 kN/m on 1.2 m, about a point 0.2 m inside the support.
    assert check(design, "bending").demand == pytest.approx(17.5 * 1.2 * 0.8, rel=1e-3)
    (top,) = bars(design, "top")
    assert design.parts[0].status == "pass"
    assert top.points_mm[0][0] < 2000 - 600


@pytest.mark.parametrize("piers", [(2500, 0), (0, 2500)])
@pytest.mark.parametrize("loaded_at", [None, 600])
def test_both_chords_of_a_long_cantilever_run_to_its_tip(piers, loaded_at):
    root, tip = (2500, 4900 - 20) if piers[0] else (2400, 20)
    x = root + np.sign(tip - root) * (loaded_at or 0)
    load = Bearing(source="B", x=x, y=2700, length=100, width=200, force=np.array([5e3, 0, 0]))
    design = lintel(2400, 600, (10, 4, 0), piers=piers, span={"bearings": (load,) if loaded_at else ()})
    assert design.parts[0].status == "pass"
    for chord in (*bars(design, "top"), *bars(design, "bottom")):
        assert min(abs(point[0] - tip) for point in chord.points_mm) < 1


def test_a_cantilever_on_a_narrow_pier_turns_its_bars_down():
    design = lintel(1200, 400, (15, 4, 0), piers=(400, 0))
    (top,) = bars(design, "top")
    assert design.parts[0].status == "pass"
    assert top.shape == "B"
    assert top.points_mm[1][1] - top.points_mm[0][1] >= check(design, "anchorage").demand


def test_a_narrow_pier_gets_hooks_or_u_bars():
    design = lintel(2400, 500, (45, 15, 0), piers=(220, 1000))
    assert design.parts[0].status == "pass"
    assert {row.shape for row in bars(design, "bottom")} & {"B", "D"}
    assert min(x for row in design.bars for x, _, _ in row.points_mm) >= 20


def test_hung_load_takes_links_from_shear():
    design = lintel(2400, 400, (20, 10, 0), span={"hung": 1.0}, reinforcement=GIVEN)
    # The links hold 0.5027·434.8 = 218.5 kN/m, and 38 of it hangs: V_Rd = 180.5·0.3276·2.5.
    hanging = check(design, "suspension")
    assert (hanging.demand, hanging.capacity) == pytest.approx((38, 218.5), rel=1e-3)
    assert check(design, "shear").capacity == pytest.approx(147.9, rel=1e-3)


def test_wind_bends_a_lintel_sideways():
    others = {"pressure": np.array([0, 0, 0.001])}
    both = check(lintel(2400, 400, (20, 0, 0), others=others, reinforcement=GIVEN), "biaxial_bending")
    # 1.5·1 kPa on 0.4 + 2.1/2 m of height, over 2.4 + 0.2 m.
    assert {step.symbol: step.value for step in both.inputs}["M_Ed,z"] == pytest.approx(
        1.5 * 1.45 * 2.6**2 / 8, rel=1e-3
    )


def test_a_point_load_bears_on_a_lintel():
    load = Bearing(source="B", x=2200, y=2500, length=100, width=200, force=np.array([300e3, 0, 0]))
    design = lintel(2400, 400, (20, 10, 0), span={"bearings": (load,)})
    assert (design.parts[0].status, design.parts[0].utilisation) == (
        "fail",
        pytest.approx(405 / 340, abs=0.002),
    )
    assert "50 mm longer" in design.parts[0].reason


def test_a_hole_leaves_only_the_solid_band():
    design = lintel(2400, 900, (20, 10, 0), holes=[(2000, 2600, 2200, 2800)], reinforcement=GIVEN)
    assert check(design, "bending").capacity == pytest.approx(174.84 * (0.464 - 0.0257), rel=1e-3)


def test_a_lintel_that_a_hole_all_but_cuts_is_not_checked():
    design = lintel(2400, 400, (20, 10, 0), holes=[(2000, 2180, 2300, 2420)])
    assert design.parts[0].status == "not_checked"
    assert "hole" in design.parts[0].reason


def test_given_bars_that_are_too_light_fail_and_name_bars_that_hold():
    weak = lintel(2400, 400, (20, 10, 0), reinforcement={"lintel_bottom": "2T10"}).parts[0]
    assert weak.status == "fail"
    assert weak.reinforcement.startswith("2T10 bottom")
    assert re.search(r"These bars would hold: \dT1\d bottom", weak.reason)


@pytest.mark.parametrize(
    ("given", "broken"),
    [
        ({"lintel_links": "T8 k400"}, "link_spacing"),
        ({"lintel_bottom": "40T20"}, "room_for_bars"),
        ({"lintel_top": "1T6"}, "minimum_steel"),
    ],
)
def test_given_bars_must_keep_the_detailing_rules(given, broken):
    design = lintel(2400, 400, (10, 0, 0), reinforcement=GIVEN | given)
    assert design.parts[0].status == "fail"
    assert not check(design, broken).holds


def test_too_little_cover_fails():
    failed = lintel(2400, 400, (10, 0, 0), concrete={"cover_mm": 15, "exposure": "XC3"}).parts[0]
    assert failed.status == "fail"
    assert "cover of at least" in failed.reason


@pytest.mark.parametrize("code", CODES)
def test_the_depth_that_a_failure_advises_holds(code):
    failed = lintel(3000, 250, (50, 20, 0), code=code).parts[0]
    assert failed.status == "fail"
    depth = int(re.search(r"A lintel (\d+) mm deep", failed.reason)[1])
    assert lintel(3000, depth, (50, 20, 0), code=code).parts[0].status == "pass"
    assert lintel(3000, depth - 150, (50, 20, 0), code=code).parts[0].status == "fail"


def test_a_thickness_is_advised_although_the_thickest_wall_would_fail():
    def part(thickness):
        return lintel(1500, 600, (350, 0, 0), piers=(250, 250), thickness=thickness).parts[0]

    assert "A thickness of 240 mm would hold." in part(200).reason
    assert [part(thickness).status for thickness in (220, 240, 800)] == ["fail", "pass", "fail"]


def test_a_short_shallow_lintel_needs_no_links():
    design = lintel(900, 110, (2, 0, 0), thickness=150)
    assert (design.parts[0].status, bars(design, "link")) == ("pass", [])


CASES = [(900, 700, 60), (1200, 300, 25), (2400, 400, 30), (3600, 600, 40), (1800, 900, 150), (5000, 900, 50)]


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(("clear", "depth", "load"), CASES)
def test_chosen_bars_pass_when_given_back(code, clear, depth, load):
    chosen = lintel(clear, depth, (load, load / 4, 0), piers=(400, 1000), code=code)
    found = re.match(r"(\S+) bottom, (\S+) top, links (\S+ k\d+)", chosen.parts[0].reinforcement)
    given = dict(zip(GIVEN, found.groups(), strict=True))
    again = lintel(clear, depth, (load, load / 4, 0), piers=(400, 1000), code=code, reinforcement=given)
    assert again.parts[0].status == "pass"
    assert (again.parts, again.bars) == (chosen.parts, chosen.bars)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(("clear", "depth", "load"), CASES)
def test_resistance_never_rises_with_weaker_concrete(code, clear, depth, load):
    designs = [
        lintel(
            clear, depth, (load / 4, 0, 0), code=code, reinforcement=GIVEN, concrete={"strength_class": name}
        )
        for name in ("C20/25", "C25/30", "C35/45", "C50/60")
    ]
    for id in ("bending", "shear", "bearing"):
        capacities = [check(design, id).capacity for design in designs]
        assert capacities == sorted(capacities), id


@pytest.mark.parametrize("piers", [(1000, 200), (200, 1000)])
def test_equal_shears_do_not_hide_the_strut_on_the_shorter_bearing(piers):
    span = uniform_span((piers[0], 2100, piers[0] + 900, 2800), (700, 700), (40, 10, 0))
    member = wall("W", (0, 0), (2100, 0), height=2800, openings=[(piers[0], 0, piers[0] + 900, 2100)])
    shear = np.array([span.shear[0], *span.shear[1:-1], -span.shear[0]])
    span = replace(span, left_support=piers[0], right_support=piers[1], shear=shear)
    head = part(member, "L1", "lintel", "deep_beam", (span.x0, 2100, span.x1, 2800), spans=(span,))
    design = designed(
        member, [head], reinforcement=GIVEN | {"lintel_bottom": "2T12", "lintel_links": "T10 k75"}
    )
    # As in the deep beam above, but the strut is 200·sin(39.5°) + 72·cos(39.5°) = 183 mm wide.
    assert check(design, "shear").capacity == pytest.approx(8.98 * 200 * 183 * 0.636 / 1e3, rel=0.01)


def lintel_in(model, name="Wall"):
    element = named(pieli.check(model.file), name)
    assert element.status == "pass"
    return element


def test_bars_stay_in_a_lintel_that_runs_past_the_wall_that_carries_it():
    """The cross wall stands from x = 0 to 300 behind it, so the anchorage begins at 300 and ends at 0."""
    model = IfcModel()
    model.wall((0, 0), (4000, 0), openings=[(0, 0, 1800, 2300)], name="Wall", external=False)
    model.wall((150, 100), (150, 4000), thickness=300, name="Cross")
    model.wall((0, 4100), (4000, 4100), name="Behind")
    model.slab(rectangle(0, 0, 4000, 4200))
    element = lintel_in(model)
    assert min(row.points_mm[0][0] for row in element.bars if row.role in ("top", "bottom")) >= 20
    assert any(c.id == "anchorage" for part in element.parts if part.role == "lintel" for c in part.checks)


def test_side_bars_go_on_into_the_slab():
    """A deep beam has them at most 300 mm apart, EN 1992-1-1 9.7(2). It is 330 mm of wall and 400 of slab."""
    model = IfcModel()
    for y, name in ((0, "Wall"), (4000, "Behind")):
        model.wall((0, y), (4000, y), height=2410, openings=[(1200, 0, 2700, 2080)], name=name, external=True)
    model.slab(rectangle(0, -100, 4000, 4100), bottom=2410, thickness=400)
    rows = [row for row in lintel_in(model).bars if row.role in ("horizontal", "top", "bottom")]
    lines = (row.centre_line() + offset for row in rows for offset in row.offsets())
    levels = np.unique([line[1, 1] for line in lines if line[:, 0].min() < 1950 < line[:, 0].max()])
    assert levels.max() > 2700
    assert np.diff(levels).max() <= 300


def test_the_corner_bars_clear_the_bends_of_the_links():
    # A bar of 10 mm lies 17.5 mm from the centre of a 45 mm bend, and may be pushed aside by 3 mm.
    design = lintel(2400, 400, (5, 5, 0), reinforcement=GIVEN | {"lintel_links": "T10 k200"})
    (top,), (link,) = bars(design, "top"), bars(design, "link")
    centre = abs(link.points_mm[3][2]) - 5 - 22.5
    assert np.hypot(abs(top.points_mm[0][2]) - centre, 17.5) + 5 <= 22.5 + 3


def test_the_least_steel_is_for_the_whole_thickness_of_a_wall_with_a_shallow_recess():
    """0.26 · 2.896 / 500 · 200 · 364 = 109.6 mm², though the bars lie within 200 − 2 · 15 mm."""
    recess = Recess(rectangle(0, 0, 500, 200), 185)
    design = lintel(2400, 400, (20, 10, 0), reinforcement=GIVEN, recesses=(recess,))
    assert check(design, "minimum_steel").demand == pytest.approx(109.6, abs=0.1)
