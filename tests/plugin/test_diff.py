import json

import pytest
from typer.testing import CliRunner

import pieli
from pieli.plugin.cli import app
from tests.support.house import house


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """A house, and the same with wider windows in its front wall, which leave more wind to the back."""
    folder = tmp_path_factory.mktemp("runs")
    old = pieli.check(house(storeys=1).file)
    new = pieli.check(house(storeys=1, openings=[(3000, 900, 5200, 2300)]).file, previous=old)
    pieli.write(old, folder / "old", outputs="json")
    pieli.write(new, folder / "new", outputs="json")
    return folder, next(element.mark for element in new.elements if element.name == "Front 1")


def diff(*arguments):
    return CliRunner().invoke(app, ["diff", *map(str, arguments)], catch_exceptions=False)


def test_it_names_the_change_and_the_drawing(runs):
    folder, mark = runs
    done = diff(folder / "old", folder / "new" / "results.json")
    assert done.exit_code == 0
    assert "openings: 2000 × 1400 mm at (3000, 900) → 2200 × 1400 mm at (3000, 900)" in done.stdout
    assert "0 added, 0 removed, 2 changed, 0 unchanged" in done.stdout
    assert f"Drawings to reissue: W-1, {mark}\n  of which only the stated loads differ: W-1\n" in done.stdout


def test_json_holds_the_same(runs):
    folder, mark = runs
    revision = json.loads(diff(folder / "old", folder / "new", "--json").stdout)
    assert [change["name"] for change in revision["changed"]] == ["Back 1", "Front 1"]
    assert {*revision["drawings"]["reissue"]} - {*revision["drawings"]["loads_only"]} == {mark}


def test_a_run_against_itself_needs_nothing_reissued(runs):
    assert "No drawing needs to be reissued." in diff(runs[0] / "old", runs[0] / "old").stdout


@pytest.mark.parametrize("content", [None, "", "ISO-10303-21;", '{"format": 1}', '{"format": 99}'])
def test_a_file_that_is_not_results_is_named(runs, tmp_path, content):
    if content is not None:
        (tmp_path / "other.json").write_text(content, encoding="utf-8")
    done = diff(runs[0] / "old", tmp_path / "other.json")
    assert done.exit_code == 2
    assert "other.json" in done.stderr
