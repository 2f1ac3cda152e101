"""The use of floors and what stands on them, by hand. Slabs are 8 × 6 m = 48 m², under EC2-FI."""

import msgspec
import pytest
import shapely
from msgspec.structs import replace

from pieli.checks.analysis.analyser import Analyser
from pieli.checks.assessment.idle_settings import idle_settings
from pieli.checks.codes import design_code
from pieli.checks.loads.uses import use_of
from pieli.checks.members.wall.bays import ultimate_combinations
from pieli.model.actions import Action
from pieli.model.errors import InputError
from pieli.model.geometry import regions_of
from pieli.model.settings import Settings
from pieli.model.structure import Fitting, Panel, Space
from tests.checks.loads.test_surfaces import from_slab, storey
from tests.support.structures import beam, box, column, slab, structure, taken_down, wall

CODE = design_code(Settings())
HOUSE = structure(*storey("floor"), *storey("roof", 3000), storeys=(0, 3000))


def space(*labels, outline=(0, 0, 4000, 6000), bottom=3000, stated=()):
    return Space(labels, regions_of(shapely.box(*outline)) if outline else (), bottom, bottom + 2600, stated)


def fitting(kind, outline, bottom, top, weight):
    plan = regions_of(shapely.box(*outline))
    names = dict.fromkeys(("key", "global_id", "name", "ifc_class"), kind)
    return Fitting(
        **names,
        kind=kind,
        plan=plan,
        bottom=bottom,
        top=top,
        weight=weight,
        panels=(Panel(plan, bottom, top),),
    )


@pytest.mark.parametrize(
    ("name", "use"),
    [
        ("Arkisto 1", "E1"),
        ("Gruppenbüro 16", "B"),
        ("FÖRRÅD", "E1"),
        ("Butikk", "D1"),
        ("Salle de réunion", "B"),
        ("Tiefgarage", "F"),
        ("Office storage", "E1"),
        ("Dining room", "A"),
        ("Kattoterassi", "balcony"),
        ("Workshop", None),
        ("Flur", None),
    ],
)
def test_the_use_that_a_name_tells(name, use):
    assert use_of(space(name), CODE) == use


def test_a_property_states_the_category_but_a_room_number_does_not():
    assert use_of(space("Office", stated=("Category C3",)), CODE) == "C3"
    assert use_of(space("C3"), CODE) is None
    assert use_of(space("Storage", outline=(0, 0, 2000, 2000)), CODE) is None


@pytest.mark.parametrize(
    ("spaces", "loads", "imposed"),
    [
        ([space("Archive")], {}, 7.5 * 24 + 2 * 24),
        ([space("Archive", bottom=0)], {}, 2 * 48),
        ([space("Archive", outline=None)], {}, 7.5 * 48),
        ([space("Office"), space("Corridor", outline=(4000, 0, 8000, 6000))], {}, 2.5 * 48),
        ([space("Archive")], {"use_category": "C3"}, 4 * 48),
        ([], {"partitions_kPa": 0.8}, 2.8 * 48),
    ],
)
def test_the_imposed_load_of_a_floor(spaces, loads, imposed):
    path = taken_down(replace(HOUSE, spaces=tuple(spaces)), loads=loads)
    assert from_slab(path, "floor", "imposed") == pytest.approx(imposed, abs=0.05)


def penthouse(sill):
    """Over 2 m of the floor, which leaves 8 × 4 = 32 m² open. Its wall has an opening 2.1 m high."""
    front = wall(
        "front", (0, 4100), (8000, 4100), bottom=3000, height=3800, openings=[(1000, sill, 2000, sill + 2100)]
    )
    back = wall("back", (0, 5900), (8000, 5900), bottom=3000, height=3800)
    return structure(*storey("floor"), front, back, slab("top", (0, 4000, 8000, 6000), bottom=6800))


@pytest.mark.parametrize(
    ("sill", "loads", "terrace"), [(0, {}, 80), (1200, {}, 0), (0, {"terrace": False}, 0)]
)
def test_a_door_makes_a_roof_a_terrace(sill, loads, terrace):
    """2.5·32 = 80 kN beside the 2·16 = 32 kN indoors."""
    path = taken_down(penthouse(sill), loads=loads)
    sources = [source for side in ("front", "back") for source in path.walls[f"floor {side}"].sources]
    assert sum(source.load_kN.get("imposed", 0) for source in sources) == pytest.approx(
        32 + terrace, abs=0.05
    )


def test_overrides_on_a_roof_are_applied_and_it_keeps_its_snow():
    path = taken_down(HOUSE, overrides=[{"element": "roof", "loads": {"imposed_kPa": 5, "finishes_kPa": 4}}])
    found = [from_slab(path, "roof", action) for action in ("imposed", "permanent", "snow", "roof")]
    assert found == pytest.approx([5 * 48, (5 + 4) * 48, 2 * 48, 0], abs=0.05)


@pytest.mark.parametrize(
    ("outline", "slabs", "imposed"),
    [
        ((0, 0, 8000, 6000), {}, 96),
        ((0, 200, 8000, 5800), {}, 0),
        ((0, 0, 8000, 6000), {"on_ground": True}, 0),
    ],
    ids=["on the plinths", "between them", "by the settings"],
)
def test_a_ground_floor_loads_the_walls_that_it_rests_on(outline, slabs, imposed):
    plinths = [wall(f"plinth {y}", (0, y), (8000, y), bottom=-1200, height=1000) for y in (100, 5900)]
    building = structure(*plinths, slab("ground", outline, bottom=-200), *storey("roof"))
    assert from_slab(taken_down(building, slabs=slabs), "ground", "imposed") == pytest.approx(
        imposed, abs=0.05
    )


@pytest.mark.parametrize(
    ("added", "kN"),
    [
        (fitting("railing", (0, 3000, 8000, 3050), 3000, 4000, 4000), 4),
        (fitting("curtain_wall", (0, -300, 8000, -250), 0, 6000, 36_000), 18),
        (fitting("cladding", (0, -50, 8000, 0), 0, 2800, 20_000), 20),
        (fitting("ceiling", (0, 200, 8000, 5800), 2400, 2420, 9000), 9),
        (fitting("flooring", (0, 0, 4000, 6000), 3000, 3100, 60_000), 60 - 1.5 * 24),
        (fitting("flooring", (0, 0, 4000, 6000), 3000, 3010, 5000), 0),
        (fitting("railing", (0, -5000, 8000, -4950), 0, 1000, 4000), 0),
    ],
    ids=["railing", "the lower half stands on the ground", "cladding", "ceiling", "screed", "tiles", "fence"],
)
def test_fittings_weigh(added, kN):
    with_it, without = (
        taken_down(building).equilibrium for building in (replace(HOUSE, fittings=(added,)), HOUSE)
    )
    assert with_it.grounded_kN - without.grounded_kN == pytest.approx(kN, abs=0.01)


def analysed(building, **loads):
    settings = msgspec.convert({"loads": loads}, Settings)
    return Analyser(building, settings, design_code(settings)).analyse(building)


def elastic(path, forces, *action):
    return forces[..., path.actions.index(Action(*action, analysis="elastic"))]


def test_alternate_bays_bend_a_column_that_even_load_does_not():
    """A balcony reaches 2 m to each side of a row of two columns. One side has 2.5·2·4 = 20 kN at 1 m."""
    posts = [column(f"at {y}", (0, y), height=2300) for y in (500, 3500)]
    girder = beam("girder", (0, 0), (0, 4000), bottom=2300)
    path = analysed(structure(*posts, girder, slab("deck", (-2000, 0, 2000, 4000), use="balcony")))
    (lift,) = path.columns["at 500"].lifts
    assert abs(elastic(path, lift.top_moment, "imposed", "A")[0]) < 1e4
    assert abs(elastic(path, lift.top_moment, "relief", "", "X1")[0]) == pytest.approx(10e6, rel=0.03)
    combinations = CODE.actions.combinations(path.actions, "ultimate")
    row = next(row for row, name in enumerate(combinations.names) if "1.5 Q − 1.5 Q(X1)" in name)
    assert elastic(path, combinations.factors[row], "relief", "", "X1") == -1.5


@pytest.mark.parametrize(
    ("walls", "patterned"), [([wall("front", (0, 1500), (3000, 1500))], True), (box(3000, 3000)[:4], False)]
)
def test_a_wall_is_designed_for_alternate_bays_only_if_they_bend_it(walls, patterned):
    """A single wall must hold the deck level, whereas on a box of walls it is hinged."""
    path = analysed(structure(*walls, slab("deck", (-100, -100, 3100, 4400), use="balcony")))
    names = ultimate_combinations(path.walls["front"], path.actions, CODE).names
    assert any("Q(Y1)" in name for name in names) == patterned


def test_the_reduction_for_storeys_goes_only_with_a_leading_load():
    """EN 1991-1-1 (6.2) for four floors: α_n = (2 + 2·0.7)/4 = 0.85. Two floors are not reduced."""
    posts = [
        column(f"{k} {x} {y}", (x, y), bottom=3000 * k)
        for k in range(5)
        for x in (0, 3000)
        for y in (0, 3000)
    ]
    floors = [slab(f"floor {k}", (-150, -150, 3150, 3150), bottom=3000 * k + 2800) for k in range(5)]
    path = analysed(structure(*posts, *floors), storey_reduction=True)
    for key, share in (("0 0 0", 0.15), ("2 0 0", 0.0)):
        axial = path.columns[key].lifts[0].axial
        assert elastic(path, axial, "relief", "A", "storeys") == pytest.approx(
            share * elastic(path, axial, "imposed", "A")
        )
    factors = CODE.actions.combinations(path.actions, "ultimate").factors
    pairs = zip(
        elastic(path, factors, "imposed", "A"), elastic(path, factors, "relief", "A", "storeys"), strict=True
    )
    assert set(pairs) == {(1.5, -1.5), (1.05, 0), (0, 0)}
    with pytest.raises(InputError, match="storey_reduction"):
        design_code(Settings(code="B4")).actions.storey_reduction("A", 4)


@pytest.mark.parametrize(
    ("tables", "idle"),
    [
        (
            {"overrides": [{"element": "floor front", "loads": {"imposed_kPa": 5}}]},
            "overrides[1].loads.imposed_kPa",
        ),
        (
            {"overrides": [{"element": "floor", "loads": {"ground_snow_kPa": 3}}]},
            "overrides[1].loads.ground_snow_kPa",
        ),
        ({"overrides": [{"element": "roof", "loads": {"ground_snow_kPa": 3, "imposed_kPa": 3}}]}, None),
        (
            {"overrides": [{"element": "floor", "loads": {"imposed_kPa": q}} for q in (3, 4)]},
            "overrides[1].loads.imposed_kPa",
        ),
        (
            {"overrides": [{"element": "* front", "reinforcement": {"column_bars": "4T20"}}]},
            "overrides[1].reinforcement.column_bars",
        ),
        ({"overrides": [{"element": "* front", "reinforcement": {"lintel_top": "2T10"}}]}, None),
        ({"slabs": {"one_way": ["floor", "flor"]}}, "slabs.one_way: flor"),
        (
            {"recognition": {"materials": {"Concrete*": "C35/45", "Betong": "C35/45"}}},
            "recognition.materials: Betong",
        ),
    ],
)
def test_a_setting_without_effect_is_named(tables, idle):
    used = taken_down(HOUSE, **tables).settings_used
    findings = idle_settings(msgspec.convert(tables, Settings), HOUSE, used)
    assert [finding.details[0] for finding in findings] == ([idle] if idle else [])
