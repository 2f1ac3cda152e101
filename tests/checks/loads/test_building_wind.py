"""Wind on whole buildings, their cladding and their roofs, by hand from EN 1991-1-4.

In terrain II at 21 m/s, q_p is 0.452 kPa at 3 m, 0.567 at 6.2 m and 0.681 at 12 m.
"""

import numpy as np
import pytest
import shapely
from msgspec.structs import replace

from pieli.checks.codes import design_code
from pieli.checks.loads.cases import LoadCases
from pieli.model.actions import ROOF_DOWN, ROOF_UP, Action
from pieli.model.geometry import regions_of
from pieli.model.settings import Settings
from pieli.model.structure import Fitting, Panel
from tests.support.analysed import applied, load_path
from tests.support.structures import box, column, moved, of_action, slab, structure, taken_down, wall


@pytest.fixture(scope="module")
def low():
    """12.2 by 6.2 m, and 3 m high."""
    return load_path(structure(*box(12_000, 6000)))


def test_wind_across_a_building_takes_zones_d_and_e(low):
    """h/d = 0.484 gives 0.731 and 0.362: F = 0.85·1.093·0.452·12.2·3 = 15.38 kN, at half the height."""
    for case, sign in (("+Y", 1), ("-Y", -1)):
        force, moment = applied(low, "wind", case)
        assert force == pytest.approx((0, sign * 15.38, 0), abs=0.05)
        assert moment[0] == pytest.approx(-sign * 15.38 * 1.5, rel=0.01)


def test_wind_along_a_building_rubs_beyond_four_heights(low):
    """F = 0.452·(0.85·(0.7 + 0.3)·6.2·3 + 0.02·0.2·(6.2 + 2·3)) = 7.17 kN."""
    assert applied(low, "wind", "+X")[0] == pytest.approx((7.17, 0, 0), abs=0.02)


def test_wind_twists_a_building(low):
    """The windward 0.85·0.731·0.452·36.6 = 10.28 kN falls off linearly: T = 10.28·12.2/12 = 10.45 kNm."""
    force, moment = applied(low, "wind", "twist Y")
    assert (*force, abs(moment[2])) == pytest.approx((0, 0, 0, 10.45), abs=0.15)


def test_the_windward_face_of_a_tower_has_two_bands():
    """h/d = 1.94: F = 0.885·6.2·(0.8·(6.2·0.567 + 5.8·0.681) + 0.547·12·0.681) = 57.3 kN."""
    corners = (0, 0), (6000, 0), (6000, 6000), (0, 6000), (0, 0)
    members = [slab(f"floor {k}", (-100, -100, 6100, 6100), bottom=6000 * k + 5800) for k in (0, 1)]
    members += [
        wall(f"wall {k}{i}", *corners[i : i + 2], bottom=6000 * k, height=5800)
        for k in (0, 1)
        for i in range(4)
    ]
    assert applied(load_path(structure(*members)), "wind", "+X")[0][0] == pytest.approx(57.3, rel=0.01)


def test_wind_lifts_a_flat_roof_most_at_its_edge(low):
    """With e/10 = 0.6 m, 55 m² have 0.7 + 0.2 and 20.64 m² have 1.2 + 0.2: 0.452·78.4 = 35.4 kN."""
    assert applied(low, "wind", "roof up")[0] == pytest.approx((0, 0, 35.4), abs=0.1)


def hall(*more):
    """Three bays of 6 m by one of 8 m."""
    columns = [column(f"column {i}{j}", (6000 * i, 8000 * j)) for i in range(4) for j in (0, 1)]
    return structure(*columns, slab("roof", (-150, -150, 18_150, 8150)), *more)


def test_wind_lifts_a_canopy_and_presses_it_down():
    """On 18.3·8.3 = 151.9 m²: 1.3·0.452 gives 89.2 kN up, and 0.2·0.452 gives 13.7 kN down."""
    path = load_path(hall())
    assert applied(path, "wind", "roof up")[0][2] == pytest.approx(89.2, rel=0.003)
    assert applied(path, "wind", "roof down")[0][2] == pytest.approx(-13.7, rel=0.003)
    assert all(loaded.out_of_doors for loaded in path.columns.values())


def test_uplift_goes_with_the_least_weight_and_never_relieves_the_greatest():
    actions = LoadCases((Action("permanent"), Action("snow"))).actions
    factors = design_code(Settings()).actions.combinations(actions, "ultimate").factors
    weight, up, down = (factors[:, actions.index(case)] for case in (Action("permanent"), ROOF_UP, ROOF_DOWN))
    assert (up.max(), set(weight[up > 0])) == (1.5, {0.9})
    assert (down.max(), set(weight[down > 0])) == (1.5, {1.15})


def clad(kind):
    """Its long sides, as two leaves of wall or as a curtain wall of narrow panes."""
    if kind == "wall":
        ys = -250, -350, 8250, 8350
        return hall(*(wall(f"leaf {y}", (0, y), (18_000, y), thickness=100, carries=False) for y in ys))
    plans = [shapely.box(x, y, x + 1450, y + 30) for x in range(0, 18_000, 1500) for y in (-250, 8220)]
    glass = Fitting(
        key="glass",
        global_id="glass",
        name="glass",
        ifc_class="IfcCurtainWall",
        kind="curtain_wall",
        carries=False,
        plan=regions_of(shapely.union_all(plans)),
        top=2800,
        panels=tuple(Panel(regions_of(plan), 0, 2800) for plan in plans),
    )
    return replace(hall(), fittings=(glass,))


@pytest.mark.parametrize("kind", ["wall", "curtain wall"])
def test_cladding_hands_its_wind_to_the_columns(kind):
    """Zone D with the inner suction: w = (0.715 + 0.3)·0.452·6 = 2.75 kN/m, and M = w·2.8²/8 = 2.70 kNm."""
    building = clad(kind)
    path = taken_down(building)
    (lift,) = path.columns["column 10"].lifts
    assert abs(of_action(path, lift.span_moment, "wind")).max() == pytest.approx(2.70e6, rel=0.01)


def test_clad_columns_bend_under_the_buildings_wind_and_are_indoors():
    """The windward one takes 0.85·0.715·0.452·6 = 1.65 kN/m, so M = 1.65·2.8²/8 = 1.62 kNm in its span."""
    path = load_path(moved(clad("wall"), 20))
    loaded = path.columns["column 10"]
    moments = loaded.lifts[0].span_moment[
        :, path.actions.index(Action("wind", case="+Y", analysis="elastic"))
    ]
    assert np.abs(moments).max() == pytest.approx(1.62e6, rel=0.1)
    assert not loaded.out_of_doors


def test_only_bare_outer_walls_are_out_of_doors():
    inner, post = wall("inner", (6000, 100), (6000, 5900)), column("post", (500, 500))
    path = load_path(structure(*box(12_000, 6000, external=False), inner, post))
    outdoors = {key for key, loaded in (path.walls | path.columns).items() if loaded.out_of_doors}
    assert outdoors == {"back", "left", "right"}


@pytest.mark.parametrize("height", [1900, 2200, 3500])
def test_a_parapet_of_any_height_holds_a_drift(height):
    """μ_2 = min(2·h/2.5, 2) over l_s = min(2·h, 6 m) adds (μ_2 − 0.8)·2.5·l_s/2 per metre of parapet."""
    mu_2 = min(2 * height / 2500, 2)
    extra = (mu_2 - 0.8) * 2.5 * min(2 * height / 1000, 6) / 2

    def snow(*parapet):
        path = taken_down(structure(*box(8000, 12_000), *parapet))
        return sum(
            of_action(path, path.walls[key].reaction, "snow") for key in ("front", "back", "left", "right")
        )

    parapet = wall("parapet", (-100, 0), (8100, 0), bottom=3000, height=height)
    # The parapet's own 200 mm lies in the deepest of four bands.
    on_parapet = 0.2 * (mu_2 - 0.8) * 2.5 * 7 / 8
    assert (snow(parapet) - snow()) / 8200 == pytest.approx(extra + on_parapet, rel=0.02)


def test_a_free_wall_behind_another_takes_its_own_wind():
    """Each of three takes 2.1·0.452·3·6 = 17.08 kN."""
    walls = (wall(f"fence {y}", (0, y), (6000, y), height=3000) for y in (0, 5000, 10_000))
    assert applied(load_path(structure(*walls)), "wind", "+Y")[0][1] == pytest.approx(3 * 17.08, rel=0.003)
