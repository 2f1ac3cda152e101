"""Files as a release wrote or took them. They are never edited: a new format gets a folder of its own."""

import json
from pathlib import Path

import pytest

import pieli
from tests.support.ifc_builder import IfcModel

FOLDERS = sorted((Path(__file__).parent / "stored").iterdir())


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


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_settings_and_loads_still_apply(folder):
    model = IfcModel()
    model.wall((0, 0), (4000, 0))
    (wall,) = pieli.check(model.file, settings=folder / "pieli.toml", loads=folder / "loads.csv").elements
    assert wall.specification.concrete == "C35/45"
    assert wall.base_reaction_kN["permanent"] == pytest.approx(120 + 4 * 2.8 * 0.2 * 25)
    assert wall.base_reaction_kN["imposed"] == pytest.approx(40)
