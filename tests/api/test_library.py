import json

import ifcopenshell
import pytest

import pieli
from pieli.plugin.demo import NARROW_PIER_WALL
from tests.support.house import house, named
from tests.support.ifc_builder import IfcModel


def test_every_public_name_is_there():
    assert all(hasattr(pieli, name) for name in pieli.__all__)
    assert not hasattr(pieli, "assess")


def test_an_open_file_is_checked_like_its_path_and_left_unchanged(tmp_path):
    path = house().write(tmp_path / "house.ifc")
    model = ifcopenshell.open(path)
    before = model.to_string()
    results = pieli.check(model)
    pieli.write(results, tmp_path, outputs="ifc", model=model)
    assert [(e.mark, e.status, e.bars) for e in results.elements] == [
        (e.mark, e.status, e.bars) for e in pieli.check(path).elements
    ]
    assert model.to_string() == before


@pytest.mark.parametrize("code", ["EC2-FI", "EC2", "B4", "SP52"])
def test_in_the_demo_only_the_narrow_pier_fails(demo_under, code):
    results = demo_under(code)
    assert results.code == code
    assert [(element.name, element.status) for element in results.elements if element.status != "pass"] == [
        (NARROW_PIER_WALL, "fail")
    ]
    assert "pier" in [part.role for part in named(results, NARROW_PIER_WALL).parts if part.status == "fail"]


def test_results_are_read_back_whole_and_hold_only_finite_numbers(demo_results, tmp_path):
    (file,) = pieli.write(demo_results, tmp_path, outputs="json")
    assert pieli.read_results(file) == pieli.read_results(tmp_path) == demo_results
    document = json.loads(file.read_text(encoding="utf-8"), parse_constant=pytest.fail)
    checks = [check for e in document["elements"] for part in e["parts"] for check in part["checks"]]
    assert all(check["clause"] and check["utilisation"] is not None for check in checks)


def test_a_selection_is_designed_under_the_loads_of_the_whole_building():
    model = house().file
    whole, chosen = pieli.check(model), pieli.check(model, select="front 1")
    assert named(chosen, "Front 1").parts == named(whole, "Front 1").parts
    assert (named(chosen, "Back 1").status, named(chosen, "Back 1").parts) == ("not_checked", ())


def test_a_model_without_concrete_gives_every_output(tmp_path):
    model = IfcModel()
    model.storey("Ground", 0)
    model.wall((0, 0), (4000, 0), material="Timber")
    results = pieli.check(model.file)
    names = {file.name for file in pieli.write(results, tmp_path, model=model.file)}
    assert [element.status for element in results.elements] == ["out_of_scope"]
    assert {"results.json", "report.html", "schedule.xlsx", "bars.abs", "reinforced.ifc"} <= names


def test_progress_is_reported_and_can_cancel():
    def cancel(stage, done, total):
        if stage == "Designing":
            raise TimeoutError

    with pytest.raises(TimeoutError):
        pieli.check(house().file, progress=cancel)


def test_the_ifc_output_needs_the_model_that_was_checked(demo_results, tmp_path):
    with pytest.raises(pieli.InputError, match="pass `model`"):
        pieli.write(demo_results, tmp_path, outputs="ifc")
    with pytest.raises(pieli.InputError, match="not the one that was checked"):
        pieli.write(demo_results, tmp_path, outputs="ifc", model=house().file)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"code": "EC3"}, "EC3"),
        ({"select": "Frnt*"}, r"'Frnt\*' matches nothing"),
        ({"select": "Slab 1"}, "holds no wall, column or footing"),
        ({"settings": {"concrete": {"strength_class": "C31"}}}, "concrete.strength_class"),
        ({"settings": {"bars": {"grade": "S355"}}}, "bars.grade"),
        ({"settings": {"reinforcement": {"lintel_links": "2T8"}}}, "reinforcement.lintel_links"),
        (
            {"settings": {"overrides": [{"storey": "Flor 1", "loads": {"imposed_kPa": 5}}]}},
            "Did you mean 'Floor 1'",
        ),
        (
            {"settings": {"overrides": [{"element": "Side", "loads": {"imposed_kPa": 5}}]}},
            "no element matches",
        ),
        ({"settings": {"review": {"waivers": [{"code": "narrow-peer", "reason": "x"}]}}}, "'narrow-pier'"),
    ],
)
def test_input_that_would_be_ignored_is_refused(arguments, words):
    with pytest.raises(pieli.InputError, match=words):
        pieli.check(house().file, **arguments)
