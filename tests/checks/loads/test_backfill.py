"""Where the ground is, which side of a wall the soil is on, and what its water lifts."""

import random
from itertools import pairwise

import pytest
import shapely
from msgspec.structs import replace

from pieli.checks.idealisation.contacts import buildings_of
from pieli.checks.loads.backfill import facing
from pieli.model.structure import Storey
from tests.support.analysed import applied, load_path
from tests.support.structures import column, footing, moved, slab, statics_of, structure, wall

OUTSIDE = {"S": "-Y", "E": "+X", "N": "+Y", "W": "-X"}
WINDOW = [(1000, 900, 2000, 2100)]


def ring(tag, bottom, height=2800, size=(12_000, 8000), at=(0, 0), **others):
    (x0, y0), (x1, y1) = at, (at[0] + size[0], at[1] + size[1])
    corners = (x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)
    return [
        wall(tag + side, *corners[i : i + 2], bottom=bottom, height=height, **others)
        for i, side in enumerate("SENW")
    ]


def plate(key, bottom, margin=100, **others):
    return slab(key, (-margin, -margin, 12_000 + margin, 8000 + margin), bottom=bottom, **others)


def soil(building, **tables):
    """The side and the level of the soil, for each wall that has any."""
    exposure = statics_of(building, **tables)[1].exposure
    return {
        node.member.key: (facing(node, faces.backfill.side), faces.backfill.level)
        for node, faces in exposure.items()
        if faces.backfill
    }


def all_round(level, tag=""):
    return {tag + side: (direction, level) for side, direction in OUTSIDE.items()}


def two_storeys(foot, names, lower=(), upper=()):
    members = [
        *ring("low", foot, storey=names[0], openings=lower),
        plate("deck", foot + 2800),
        *ring("up", foot + 3000, storey=names[1], openings=upper),
        plate("roof", foot + 5800),
    ]
    return replace(structure(*members), storeys=(Storey(names[0], foot), Storey(names[1], foot + 3000)))


@pytest.mark.parametrize("foot", [-3000, 0, 104_000, -40_000])
@pytest.mark.parametrize(
    "names",
    [
        ("Basement", "Level 2"),
        ("Kellari", "1. kerros"),
        ("A", "Erdgeschoss"),
        ("Lower ground", "Ground floor"),
    ],
)
def test_the_names_of_storeys_give_the_ground_at_any_datum(names, foot):
    building = two_storeys(foot, names, WINDOW, WINDOW)
    assert buildings_of(building)["deck"].ground == foot + 3000


@pytest.mark.parametrize(
    ("foot", "names", "lower", "upper", "buried"),
    [
        (-3000, ("A", "B"), WINDOW, WINDOW, True),
        (0, ("A", "B"), (), WINDOW, False),
        (50_000, ("A", "B"), WINDOW, WINDOW, False),
        (50_000, ("A", "B"), (), WINDOW, True),
        (50_000, ("A", "B"), (), (), True),
        (50_000, ("Level 1", "Level 2"), (), (), False),
        (50_000, ("Level -1", "Level 0"), WINDOW, WINDOW, True),
        (50_000, ("U1", "00"), WINDOW, WINDOW, True),
        (50_000, ("Base", "Story1"), WINDOW, WINDOW, False),
        (-3000, ("Ground floor", "First floor"), WINDOW, WINDOW, False),
        (-6000, ("A", "B"), WINDOW, WINDOW, False),
    ],
)
def test_lesser_signs_of_a_basement(foot, names, lower, upper, buried):
    assert buildings_of(two_storeys(foot, names, lower, upper))["deck"].ground == foot + 3000 * buried


@pytest.mark.parametrize("floor", [None, -100, 900])
@pytest.mark.parametrize("overhang", [100, 2000])
def test_soil_is_outside_a_basement_whatever_juts_out_over_it_or_under_it(overhang, floor):
    members = [
        *ring("", -3000),
        wall("inner", (6000, 100), (6000, 7900), bottom=-3000),
        plate("deck", -200, overhang),
    ]
    members += [plate("floor", -3200, floor, on_ground=True)] if floor else []
    assert soil(structure(*members, storeys=(-3000, 0))) == all_round(0)


def test_a_balcony_on_columns_does_not_make_a_room():
    posts = [column(f"post {x}", (x, -2000), bottom=-3000) for x in (0, 12_000)]
    deck = slab("deck", (-100, -2200, 12_100, 8100), bottom=-200)
    assert soil(structure(*ring("", -3000), *posts, deck, storeys=(-3000, 0))) == all_round(0)


def test_a_pit_retains_the_soil_under_the_floor_round_it():
    pit = ring("pit ", -4500, 1300, size=(2000, 2000), at=(5000, 3000))
    base = footing("base", (6000, 4000), top=-4500, length=2600, width=2600)
    floor = plate("floor", -3200, on_ground=True, holes=[(5100, 3100, 6900, 4900)])
    building = structure(*ring("", -3000), *pit, base, floor, plate("deck", -200), storeys=(-3000, 0))
    assert soil(building) == all_round(0) | all_round(-3000, "pit ")


def test_a_plinth_and_a_garden_wall_have_soil_on_both_sides():
    members = [*ring("plinth", -1200, 1000), plate("floor", -200), *ring("", 0), plate("roof", 2800)]
    building = structure(*members, wall("garden", (0, -5000), (9000, -5000), bottom=-1200, height=3000))
    assert not soil(building)
    assert not list(statics_of(building)[1].environment.doubts())


def retaining(bottom=-3000, name="wall"):
    strip = footing("strip", (6000, 0), top=bottom, length=12_000, width=2500, form="strip")
    return structure(wall(name, (0, 0), (12_000, 0), bottom=bottom, height=3000), strip, storeys=(bottom, 0))


@pytest.mark.parametrize(("bottom", "name"), [(-3000, "wall"), (0, "Tukimuuri 1")])
def test_a_wall_whose_side_is_unknown_casts_doubt_on_its_footing_and_names_the_setting(bottom, name):
    path = load_path(retaining(bottom, name))
    reasons = *path.walls[name].doubts, *path.footings["strip"].doubts, path.stability[0].reason
    assert len(reasons) == 3
    assert all("soil.side" in reason for reason in reasons)


@pytest.mark.parametrize(("side", "sign"), [("+Y", -1), ("-Y", 1)])
def test_the_settings_give_a_wall_its_side_and_level(side, sign):
    """With K_0 = 0.5, 2 m of soil pushes 0.5·18·2²/2·12 = 216 kN, a third of the way up."""
    stated = {"side": side, "ground_level_mm": -1000, "friction_angle_deg": 30}
    path = load_path(retaining(), overrides=[{"element": "wall", "soil": stated}])
    assert applied(path, "earth")[0] == pytest.approx((0, sign * 216, 0), abs=0.5)
    assert path.walls["wall"].assumptions == (
        f"Soil is against the wall's face that looks towards {side}, up to the level -1.000 m.",
    )
    assert not path.walls["wall"].doubts


def test_the_settings_take_soil_away_and_a_side_along_the_wall_settles_nothing():
    assert not load_path(retaining(), soil={"side": "none"}).walls["wall"].doubts
    assert "runs along it" in load_path(retaining(), soil={"side": "+X"}).walls["wall"].doubts[0]


def test_only_the_buried_stretch_of_a_wall_is_pushed():
    """The basement steps out by 4 m along half of its south wall, which then has a room on both sides."""
    bay = wall("bay", (0, 0), (0, -4000), (6000, -4000), (6000, 0), bottom=-3000)
    outline = (-100, -4100), (6100, -4100), (6100, -100), (12_100, -100), (12_100, 8100), (-100, 8100)
    building = structure(*ring("", -3000), bay, slab("deck", outline, bottom=-200), storeys=(-3000, 0))
    exposure = statics_of(moved(building, 30))[1].exposure
    (backfill,) = next(faces.backfills for node, faces in exposure.items() if node.member.key == "S")
    assert (backfill.x0, backfill.x1) == pytest.approx((6000, 12_000))


def garage():
    return structure(
        *ring("", -3000), plate("deck", -200), plate("floor", -3200, on_ground=True), storeys=(-3000, 0)
    )


@pytest.mark.parametrize(("depth", "lift", "status"), [(500, 2701, "fail"), (2500, 700, "pass")])
def test_groundwater_lifts_a_basement(depth, lift, status):
    """A head of 2.7 or 0.7 m on 100.04 m². Two slabs weigh 1000 kN and the walls 560, and the floor 5 kPa."""
    path = load_path(garage(), soil={"groundwater_depth_mm": depth}, loads={"finishes_kPa": 0})
    (check,) = (check for check in path.stability[0].checks if check.id == "buoyancy")
    assert (check.demand, check.capacity) == pytest.approx((1.1 * lift, 0.9 * 1560), rel=0.01)
    assert path.stability[0].status == status
    assert applied(path, "earth")[0] == pytest.approx((0, 0, lift - 500), abs=3)


def test_the_ground_is_the_first_thing_that_is_stated():
    path = load_path(garage())
    assert path.grounds[0].startswith("The ground is at +0.000 m (the level of the storey Level 1), and soil")
    assert path.stability[0].ground_level_mm == 0
    assert "buoyancy" not in {check.id for check in path.stability[0].checks}


def test_a_deep_deck_carries_the_soil_over_it():
    """1.5 m at 18 kN/m³ on 100.04 m² is 2701 kN."""
    bare, buried = (statics_of(garage(), soil={"ground_level_mm": level})[2].path for level in (0, 1500))
    assert buried.equilibrium.applied_kN - bare.equilibrium.applied_kN == pytest.approx(2701, rel=0.001)


def test_a_raft_floats_too_and_has_the_water_at_its_own_level():
    """1.4 m of head on 100.04 m², and 0.4 m on the 8.32 m² that juts out: 1434 kN."""
    raft = footing("raft", (6000, 4000), top=-3000, length=12_600, width=8600, form="other")
    building = structure(*ring("", -3000), plate("deck", -200), raft, storeys=(-3000, 0))
    path = load_path(building, soil={"groundwater_depth_mm": 2000})
    (check,) = (check for check in path.stability[0].checks if check.id == "buoyancy")
    assert check.demand == pytest.approx(1.1 * 1434, rel=0.005)
    assert path.footings["raft"].water_depth == 0


def test_walls_that_are_named_as_a_pit_are_buried_at_any_level():
    base = footing("base", (1000, 1000), top=70_000, length=2600, width=2600)
    pit = ring("pit ", 70_000, 1400, size=(2000, 2000))
    assert soil(structure(*pit, base, storeys=(70_000,))) == all_round(71_400, "pit ")


def random_basement(seed):
    """L-shaped or rectangular, at any angle, with or without a floor and an overhang."""
    draw = random.Random(seed)
    x, y, depth = draw.randrange(9000, 20_000), draw.randrange(8000, 14_000), draw.randrange(2400, 4000)
    plan = shapely.box(0, 0, x, y).difference(shapely.box(x - 4000, y - draw.choice((0, 3500)), x, y))
    corners = shapely.orient_polygons(plan).exterior.coords
    others = {"bottom": -depth, "height": depth - 200}
    outer = [wall(f"outer {i}", a, b, **others) for i, (a, b) in enumerate(pairwise(corners))]
    members = [*outer, wall("inner", (3000, 100), (3000, y - draw.choice((100, 2500))), **others)]

    def outline(margin):
        return tuple(plan.buffer(margin, join_style="mitre").exterior.coords[:-1])

    members.append(slab("deck", outline(draw.choice((100, 800, 1700))), bottom=-200))
    if margin := draw.choice((0, -100, 300, 900)):
        members.append(slab("floor", outline(margin), bottom=-depth - 200, on_ground=True))
    return moved(structure(*members, storeys=(-depth, 0)), draw.uniform(0, 360)), outer


@pytest.mark.parametrize("seed", range(8))
def test_every_outer_wall_of_a_basement_has_soil_outside_all_along_it(seed):
    building, outer = random_basement(seed)
    found = {
        node.member.key: [(fill.side, fill.level, round(fill.x1 - fill.x0)) for fill in faces.backfills]
        for node, faces in statics_of(building)[1].exposure.items()
    }
    assert found == {"inner": []} | {member.key: [(1, 0, round(member.length))] for member in outer}
