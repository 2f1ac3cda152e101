"""Files as a release wrote or took them. They are never edited: a new format gets a folder of its own."""

import json
from pathlib import Path

import ezdxf
import pytest

import pieli
from pieli.text.messages import translate
from tests.support.finnish import foreign_words, names_in
from tests.support.ifc_builder import IfcModel
from validation.sheets import texts

STORED = Path(__file__).parent / "stored"
FOLDERS = sorted(STORED.iterdir())


def within(old, new):
    """A later release may add keys, but loses none."""
    if isinstance(old, dict):
        return all(key in new and within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(within, old, new))
    return old == new


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_results_open_whole(folder, tmp_path):
    pieli.write(pieli.read_results(folder), tmp_path, outputs=["json"])
    old, new = (json.loads((place / "results.json").read_bytes()) for place in (folder, tmp_path))
    assert within(old, new)


def test_finnish_results_without_messages_are_drawn_in_finnish(tmp_path):
    stored = STORED / "format-1-finnish"
    assert "messages" not in json.loads((stored / "results.json").read_bytes())
    results = pieli.read_results(stored)
    pieli.write(results, tmp_path, outputs=["dxf"])
    sheet = " ".join(texts(ezdxf.readfile(tmp_path / "drawings" / "W-1.dxf").modelspace()))
    assert f"Wall ({results.elements[0].global_id})" in sheet
    assert foreign_words(sheet, names_in(results)) == set()
    combinations = {translate(check.combination, "fi") for check in results.elements[0].parts[0].checks}
    assert "6.10a: 1,35 G" in combinations


@pytest.mark.parametrize(
    "folder", [path.parent for path in STORED.glob("*/pieli.toml")], ids=lambda folder: folder.name
)
def test_settings_and_loads_still_apply(folder):
    model = IfcModel()
    model.wall((0, 0), (4000, 0))
    (wall,) = pieli.check(model.file, settings=folder / "pieli.toml", loads=folder / "loads.csv").elements
    assert wall.specification.concrete == "C35/45"
    assert wall.base_reaction_kN["permanent"] == pytest.approx(120 + 4 * 2.8 * 0.2 * 25)
    assert wall.base_reaction_kN["imposed"] == pytest.approx(40)
