"""What B4 and SP52 share: materials of other codes, loads, and saying what is borrowed or unconfirmed."""

import pickle

import pytest

from pieli.checks.codes import design_code
from pieli.model.actions import Action
from pieli.model.errors import InputError, NotCheckedError
from pieli.model.settings import Bars, Concrete, Loads, Settings
from pieli.text.messages import translate
from tests.support.national import B4, SP52, b4, sp52

BOTH = pytest.mark.parametrize("code", [B4, SP52], ids=["B4", "SP52"])
ACTIONS = [
    {"type": "permanent", "axial_kN": 1000},
    {"type": "imposed", "axial_kN": 200},
    {"type": "snow", "axial_kN": 100},
    {"type": "wind", "axial_kN": 50},
]


@pytest.mark.parametrize(
    ("code", "name", "mapped"),
    [
        (B4, "C25/30", "K30-2"),
        (B4, "C30/37", "K35-2"),
        (B4, "C90/105", "K60-2"),
        (B4, "K80-1", "K60-1"),
        (SP52, "C30/37", "B35"),
        (SP52, "K40-1", "B40"),
        (SP52, "B22,5", "B20"),
    ],
)
def test_a_class_is_mapped_down_and_the_result_says_so(code, name, mapped):
    concrete, sentence = code.concrete.map_concrete(name)
    assert concrete.name == mapped
    assert f"{name} is taken as {mapped}" in sentence


def test_a_building_under_sp52_has_long_term_load_and_is_cast_upright():
    concrete, _ = SP52.concrete.map_concrete("C25/30")
    assert (concrete.design_strength, concrete.design_tensile_strength) == pytest.approx(
        (17 * 0.81, 1.15 * 0.9)
    )


@pytest.mark.parametrize(
    ("run", "keys", "words"),
    [
        (b4, {"concrete": "C25/30"}, "concrete: 'C25/30' is not a grade of B4"),
        (b4, {"concrete": "K30-3"}, "structural class 1 or 2"),
        (b4, {"concrete": "K70"}, "outside K15 to K60"),
        (b4, {"steel": "B500B"}, "steel: 'B500B' is not a grade of B4"),
        (b4, {"steel": "B500K", "end": "bend"}, "do not cover a 16 mm bar"),
        (sp52, {"concrete": "K30-2"}, "concrete: 'K30-2' is not a class of SP52"),
        (sp52, {"steel": "A500HW"}, "steel: 'A500HW' is not a class of SP52"),
    ],
)
def test_another_codes_material_is_refused(run, keys, words):
    with pytest.raises(InputError, match=words):
        run("anchorage", bar_mm=16, **keys)


def test_settings_that_the_code_cannot_use_are_refused():
    with pytest.raises(InputError, match="no national annex"):
        design_code(Settings("B4", {"name": "mine"}))
    with pytest.raises(InputError, match=r"bars\.main_mm: B500 is made only up to 12 mm"):
        design_code(Settings("SP52", bars=Bars("B500")))


def test_b4_combinations():
    result = b4("combination", None, None, actions=ACTIONS).values
    assert result["design_max_kN"] == pytest.approx(1200 + 1.6 * 200 + 1.6 * 100 + 0.8 * 50)
    assert result["design_min_kN"] == pytest.approx(900)


def test_sp52_combinations():
    actions = [*ACTIONS, {"type": "permanent", "finishes": True, "axial_kN": 100}]
    weight, weather = 1.1 * 1000 + 1.3 * 100, 1.4 * 150
    assert sp52("combination", None, None, actions=actions).values["design_max_kN"] == pytest.approx(
        weight + 240 + weather
    )
    light = sp52("combination", None, None, actions=actions, imposed_kPa=1.5)
    assert light.values["design_max_kN"] == pytest.approx(weight + 260 + weather)


def test_sp52_takes_weight_that_may_hold_finishes_as_finishes():
    code = design_code(Settings("SP52", loads=Loads(imposed_kPa=1.5)))
    factors = code.actions.combinations((Action("permanent"), Action("imposed", "A")), "ultimate").factors
    assert factors.max(axis=0).tolist() == [1.3, 1.3]


@BOTH
def test_a_rule_that_the_code_lacks_is_not_checked(code):
    with pytest.raises(NotCheckedError, match=f"no rule of {code.name} for plain footings"):
        code.concrete.plain_footing_resistance(code.concrete.map_concrete("C25/30")[0], 1000, 300)


def test_sp52_has_no_cover_against_chlorides_and_no_inclined_links():
    with pytest.raises(NotCheckedError, match="chlorides"):
        SP52.concrete.cover("XD1", SP52.concrete.strength_class("B30"), 12, Concrete())
    keys = {"width_mm": 200, "effective_depth_mm": 400, "link_mm": 8, "link_spacing_mm": 150, "shear_kN": 1}
    result = sp52("shear", **keys, link_angle_deg=45)
    assert "inclined links" in result.not_checked[0]
    assert not result.checks


@pytest.mark.parametrize("run", [b4, sp52])
def test_a_borrowed_load_says_so(run):
    assert any("value of EC2-FI" in note for note in run("snow", None, None, ground_snow_kPa=2.5).notes)


def test_a_consequence_class_is_not_dropped_silently():
    assert "no consequence classes" in design_code(Settings("B4", consequence_class="CC3")).assumptions()[-1]


def test_only_the_unconfirmed_values_that_were_used_are_listed():
    keys = {"width_mm": 200, "effective_depth_mm": 400, "shear_kN": 1}
    assert any("shear without links" in note for note in b4("shear", **keys).notes)
    linked = b4("shear", **keys, link_mm=8, link_spacing_mm=200)
    assert not any("shear without links" in note for note in linked.notes)


@BOTH
def test_every_unconfirmed_value_has_its_finnish(code):
    for sentence in code.concrete.data.unconfirmed.values():
        assert translate(sentence, "fi") != sentence


@BOTH
def test_a_code_crosses_to_a_worker(code):
    assert code.actions.imposed_load("A") == pytest.approx(0.002)
    assert pickle.loads(pickle.dumps(code)) == code
