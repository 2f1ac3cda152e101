"""From an IFC model to reactions and lintel forces, against calculations by hand."""

import pytest

import pieli
from tests.support.house import check_of, house, named

TRIBUTARY_M2 = 3.1 * 8
SOLID_WALL_KN = 8 * 2.8 * 0.2 * 25
WINDOW_KN = 2 * 1.4 * 0.2 * 25


def test_reactions_of_two_storeys():
    results = pieli.check(house().file)
    slabs = TRIBUTARY_M2 * ((5 + 1.5) + (5 + 1.0))
    for name, walls in (("Back 1", 2 * SOLID_WALL_KN), ("Front 1", 2 * (SOLID_WALL_KN - WINDOW_KN))):
        reaction = named(results, name).base_reaction_kN
        assert reaction["permanent"] == pytest.approx(slabs + walls, rel=1e-3)
        assert reaction["imposed"] == pytest.approx(TRIBUTARY_M2 * 2.0, rel=1e-3)
        assert reaction["snow"] == pytest.approx(TRIBUTARY_M2 * 0.8 * 2.5, rel=1e-3)
    assert named(results, "Back 2").base_reaction_kN["imposed"] == 0
    assert results.equilibrium.unsupported_kN == 0
    assert results.equilibrium.grounded_kN == pytest.approx(results.equilibrium.applied_kN)


def test_settings_and_a_storey_override_change_the_reactions():
    settings = {
        "loads": {"finishes_kPa": 2.5, "roof_finishes_kPa": 0.5, "ground_snow_kPa": 3.0},
        "overrides": [{"storey": "Floor 1", "loads": {"imposed_kPa": 5.0}}],
    }
    reaction = named(pieli.check(house(storeys=3).file, settings=settings), "Back 1").base_reaction_kN
    assert reaction["permanent"] == pytest.approx(
        TRIBUTARY_M2 * (7.5 + 7.5 + 5.5) + 3 * SOLID_WALL_KN, rel=1e-3
    )
    assert reaction["imposed"] == pytest.approx(TRIBUTARY_M2 * (5.0 + 2.0), rel=1e-3)
    assert reaction["snow"] == pytest.approx(TRIBUTARY_M2 * 0.8 * 3.0, rel=1e-3)


@pytest.mark.parametrize(
    ("settings", "permanent", "snow"),
    [({}, 1.15, 1.5), ({"consequence_class": "CC3"}, 1.1 * 1.15, 1.1 * 1.5), ({"code": "EC2"}, 1.35, 1.5)],
)
def test_a_lintel_under_a_roof(settings, permanent, snow):
    # 3.1 m of roof, and the lintel's own 0.5 m. The span is the clear 2 m and its depth with the slab.
    load = permanent * (3.1 * (5 + 1.0) + 0.5 * 0.2 * 25) + snow * 3.1 * 0.8 * 2.5
    wall = named(pieli.check(house(storeys=1).file, settings=settings), "Front 1")
    assert check_of(wall, "lintel", "bending").demand == pytest.approx(load * 2.7**2 / 8, rel=0.01)
    assert [(part.role, part.designed_as) for part in wall.parts if part.role == "lintel"] == [
        ("lintel", "beam")
    ]
    assert wall.status == "pass"


def test_a_load_table_adds_to_one_action_and_replaces_another(tmp_path):
    table = tmp_path / "loads.csv"
    table.write_text("element;action;mode;axial_kN\nBack 2;permanent;add;100,5\nBack 2;snow;replace;10\n")
    plain, loaded = (pieli.check(house().file, loads=loads) for loads in (None, table))
    before, after = (named(results, "Back 1").base_reaction_kN for results in (plain, loaded))
    assert after["permanent"] == pytest.approx(before["permanent"] + 100.5, abs=0.02)
    assert after["snow"] == pytest.approx(10, abs=0.02)
    balance = loaded.equilibrium
    assert balance.applied_kN == pytest.approx(balance.grounded_kN + balance.unsupported_kN, rel=1e-3)


def test_given_bars_are_verified_and_not_redesigned():
    # 2T6 give 57 mm² × 435 MPa × 0.65 m = 16 kNm with the slab, where the lintel needs 31 kNm.
    weak = {"overrides": [{"element": "Front 1", "reinforcement": {"lintel_bottom": "2T6"}}]}
    wall = named(pieli.check(house(storeys=1).file, settings=weak), "Front 1")
    assert wall.status == "fail"
    assert check_of(wall, "lintel", "bending").capacity == pytest.approx(16, rel=0.1)
    assert {bars.diameter_mm for bars in wall.bars if bars.role == "bottom"} == {6}
