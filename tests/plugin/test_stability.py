"""What the commands and the plug-ins tell of the buildings as wholes."""

import logging

import pytest
from typer.testing import CliRunner

import pieli
from pieli.model.analysis import Stability
from pieli.plugin.blender.scene import scene_of
from pieli.plugin.cli import app
from pieli.plugin.recipes.Reinforce import Patcher
from tests.support.ifc_builder import IfcModel
from tests.support.stability import analysed, building, overturning

UNSOLVED = Stability(name="Shed", status="not_checked", reason="It has too many unknowns.")


@pytest.fixture
def check(tmp_path, monkeypatch):
    """Run `pieli check` as if the model gave these results."""

    def run(results):
        monkeypatch.setattr(pieli, "check", lambda *models, **options: results)
        return CliRunner().invoke(app, ["check", "model.ifc", "--out", str(tmp_path), "--outputs", "json"])

    return run


@pytest.mark.parametrize(
    ("whole", "line", "status"),
    [
        (building(), "pass         Main house: sway 2.0 mm, amplification 1.02.\n", 0),
        (overturning(), "fail         Main house: sway 2.0 mm, amplification 1.02. It overturns.\n", 1),
        (UNSOLVED, "not checked  Shed: It has too many unknowns.\n", 0),
    ],
)
def test_each_building_has_a_line_and_only_a_failure_sets_the_exit_status(check, whole, line, status):
    done = check(analysed(whole))
    assert line in done.stdout
    assert done.exit_code == status
    assert "Braced by others" not in done.stdout


def test_a_failing_building_comes_first_among_many(check):
    done = check(analysed(*[building()] * 30, overturning(name="Tower")))
    assert "Overall stability\n  fail         Tower" in done.stdout


def test_the_terminal_tells_of_bracing_by_others(check):
    assert "Braced by others" in check(analysed(braced_by_others=True)).stdout


def test_blender_tells_of_a_failing_building_and_of_bracing():
    summary = scene_of(analysed(overturning(), braced_by_others=True))["summary"]
    assert "Main house fails as a whole. It overturns. Braced by others" in summary


def test_the_recipe_warns_of_a_failing_building_and_of_bracing(monkeypatch, caplog):
    monkeypatch.setattr(
        pieli, "check", lambda *models, **options: analysed(overturning(), braced_by_others=True)
    )
    Patcher(IfcModel().file, logging.getLogger("patch")).patch()
    assert caplog.messages[0] == "Main house fails as a whole. It overturns."
    assert caplog.messages[1].startswith("Braced by others")
