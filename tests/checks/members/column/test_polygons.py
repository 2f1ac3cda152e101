import math
from itertools import combinations

import numpy as np
import pytest
import shapely

import pieli
from pieli.geometry.sections import properties_of
from tests.support import structures
from tests.support.frame import CODES, check_of, column_design, is_finite, lift, points_of, value_of
from tests.support.ifc_builder import IfcModel

ELL = (0, 0), (600, 0), (600, 200), (200, 200), (200, 600), (0, 600)
SHAPES = {
    "L": ((0, 0), (900, 0), (900, 250), (250, 250), (250, 500), (0, 500)),
    "T": ((0, 0), (700, 0), (700, 200), (450, 200), (450, 600), (250, 600), (250, 200), (0, 200)),
    "Z": ((0, 0), (500, 0), (500, 400), (800, 400), (800, 600), (300, 600), (300, 200), (0, 200)),
    "cross": (
        *((200, 0), (400, 0), (400, 200), (600, 200), (600, 400), (400, 400)),
        *((400, 600), (200, 600), (200, 400), (0, 400), (0, 200), (200, 200)),
    ),
    "skew": ((0, 0), (600, 0), (600, 250), (144.3, 250), (-83.5, 644.6), (-300, 519.6)),
    "hexagon": ((150, 0), (450, 0), (600, 260), (450, 520), (150, 520), (0, 260)),
    "trapezoid": ((0, 0), (700, 0), (550, 400), (150, 400)),
    "triangle": ((0, 0), (600, 0), (300, 520)),
}


def design_of(corners, *lifts, **options):
    return column_design(*lifts, member=structures.polygonal_column("C", corners), **options)


def main_bars(design):
    rows = [bars for bars in design.bars if bars.role == "main"]
    return np.vstack([bars.offsets() + bars.points_mm[0] for bars in rows])[:, ::2]


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("stress", [2, 11.5])
def test_a_polygon_passes_with_a_cage_that_can_be_built(name, stress):
    column = structures.polygonal_column("C", SHAPES[name])
    concrete = shapely.Polygon(column.section)
    force = stress * concrete.area / 1000
    design = column_design(
        lift(force, top=(force / 40, force / 60), shear=(20, 20)), member=column, above=True
    )
    assert (design.parts[0].status, is_finite(design)) == ("pass", True)

    for bars in design.bars:
        room = concrete.buffer(0.3 - design.specification.cover_mm - bars.diameter_mm / 2)
        assert shapely.contains_xy(room, *points_of(bars)[:, ::2].T).all()
    links = [bars for bars in design.bars if bars.role == "link"]
    assert all(min(link.angles_deg) > 0 for link in links), "a link turns round a re-entrant corner"
    centres = main_bars(design)
    assert min(math.dist(*pair) for pair in combinations(centres, 2)) > 40
    for x, z in (*column.section, *(point[::2] for link in links for point in link.points_mm[2:-2])):
        assert np.hypot(*(centres - (x, z)).T).min() < 115
    loops = [shapely.MultiPoint(np.array(link.points_mm)[:, ::2]).convex_hull for link in links]
    assert shapely.contains_xy(shapely.union_all(loops), *centres.T).all()


@pytest.mark.parametrize("code", CODES)
def test_an_l_has_eight_bars_at_least_in_two_links(code):
    design = design_of(ELL, lift(800), code=code, reinforcement={"column_bars": "8T16"})
    assert len(main_bars(design)) == 8
    assert (
        len({bars.points_mm[0][::2] + bars.points_mm[3][::2] for bars in design.bars if bars.role == "link"})
        == 2
    )
    assert check_of(design, "bending_x").holds
    part = design_of(ELL, lift(800), code=code, reinforcement={"column_bars": "6T16"}).parts[0]
    assert (part.status, "at least 8" in part.reason) == ("not_checked", True)


def test_an_l_buckles_about_its_weak_principal_axis():
    # I = 5.787e9 ∓ 2.88e9 mm⁴ over 200000 mm²: i = 120.6 and 208.2 mm, against 170.1 along x or z.
    design = design_of(ELL, lift(800))
    radii = sorted(value_of(check_of(design, id), "i") for id in ("bending_x", "bending_z"))
    assert radii == pytest.approx([120.6, 208.2], abs=0.1)


def test_moments_are_taken_from_the_analysed_axis_to_the_centroid():
    # The centroid is 80 mm from the middle each way, and the axis 75: 1350 kN·5√2 mm along the diagonal.
    forces = design_of(ELL, lift(1000)).parts[0].design_forces
    assert math.hypot(forces.get("M_top_x_kNm", 0), forces.get("M_top_z_kNm", 0)) == pytest.approx(
        9.55, abs=0.01
    )


def test_skew_bending_of_a_polygon_can_fail_where_each_axis_holds():
    tee, given = SHAPES["T"], {"column_bars": "12T12"}
    alone = design_of(tee, lift(400, top=(130, 0)), reinforcement=given)
    both = design_of(tee, lift(400, top=(130, 100)), reinforcement=given)
    assert check_of(alone, "bending_x").holds
    assert (check_of(both, "bending_z").holds, check_of(both, "biaxial_bending").holds) == (True, False)


def test_a_model_with_an_l_shaped_column_is_designed_down_to_its_footing(tmp_path):
    model = IfcModel()
    for x, y in ((0, 0), (5000, 0), (5000, 5000), (0, 5000)):
        profile = model.profile([(u - 220, w - 220) for u, w in ELL])
        model.element([model.extrusion(profile, 2800)], ifc_class="IfcColumn", name="L", at=(x, y, 0))
        model.footing((x, y), length=1800, width=1800)
    model.slab(((-500, -500), (5500, -500), (5500, 5500), (-500, 5500)))
    results = pieli.check(model.write(tmp_path / "model.ifc"))
    assert {element.status for element in results.elements} == {"pass"}
    column, footing = (next(e for e in results.elements if e.kind == kind) for kind in ("column", "footing"))
    assert properties_of(column.geometry.section_mm).area == 200_000
    (footprint,) = map(shapely.Polygon, footing.geometry.carried)
    starters = [bars for bars in footing.bars if bars.role == "starter"]
    places = np.vstack([bars.offsets() + bars.points_mm[-1] for bars in starters])[:, ::2]
    assert len(places) == len(main_bars(column))
    assert shapely.contains_xy(footprint.buffer(-40), *places.T).all()


def test_both_limbs_of_a_channel_share_the_moment_that_cracks_it():
    # The four bars at the tips alone would have 100 kNm/(804 mm²·0.85·565 mm) = 259 MPa. The others help.
    channel = (0, 0), (800, 0), (800, 600), (600, 600), (600, 200), (200, 200), (200, 600), (0, 600)
    design = design_of(channel, lift(50, top=(0, 100)), reinforcement={"column_bars": "12T16"})
    assert 170 < value_of(check_of(design, "crack_width"), "σ_s") < 259
