"""The built extension, installed into real Blender."""

import importlib
import importlib.util
import os
import subprocess
import sys
import time
import types
from pathlib import Path

import ifcopenshell
import pytest

from pieli.plugin.demo import NARROW_PIER_WALL

pytestmark = pytest.mark.skipif(
    importlib.util.find_spec("bpy") is None, reason="needs Blender's bpy, which .ci/run installs on its own"
)

MODULE = "bl_ext.user_default.pieli"
RED = pytest.approx((0.8, 0.02, 0.02, 1.0))


@pytest.fixture(scope="module")
def bpy(tmp_path_factory):
    home = tmp_path_factory.mktemp("blender")
    os.environ["BLENDER_USER_RESOURCES"] = str(home)
    import bpy

    command = [sys.executable, "-m", "pieli", "plugin", "blender", "--out", home]
    archive = subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
    assert MODULE in bpy.context.preferences.addons
    yield bpy
    bpy.ops.preferences.addon_disable(module=MODULE)


@pytest.fixture(scope="module")
def runner(bpy):
    return importlib.import_module(f"{MODULE}.runner")


@pytest.fixture(scope="module")
def state(bpy, demo_model, tmp_path_factory):
    state = bpy.context.scene.pieli
    state.model, state.out = str(demo_model), str(tmp_path_factory.mktemp("out"))
    assert bpy.ops.pieli.check() == {"FINISHED"}, state.error
    return state


def own_objects(bpy):
    return [shape for shape in bpy.context.scene.objects if "pieli_global_id" in shape]


def narrow_wall(bpy):
    return next(shape for shape in own_objects(bpy) if NARROW_PIER_WALL in shape.name)


def drawn(bpy):
    """Every text and operator that the panel draws, checked against Blender's own names."""
    shown, icons = [], bpy.types.UILayout.bl_rna.functions["label"].parameters["icon"].enum_items

    class Layout:
        def __getattr__(self, name):
            def call(*arguments, **options):
                assert options.keys() <= set(bpy.types.UILayout.bl_rna.functions[name].parameters.keys())
                assert options.get("icon", "NONE") in icons
                shown.extend(text for text in (*arguments, options.get("text")) if isinstance(text, str))
                return Layout()

            return call

    sys.modules[f"{MODULE}.panel"].PIELI_PT_sidebar.draw(types.SimpleNamespace(layout=Layout()), bpy.context)
    return " ".join(shown)


def test_a_check_lists_the_results_and_builds_an_object_for_each(bpy, state, demo_results):
    assert len(state.results) == len(own_objects(bpy)) == len(demo_results.elements)
    assert [row.name for row in state.results if row.status == "fail"] == [narrow_wall(bpy).name]
    assert "narrow-pier" in state.findings
    bpy.context.view_layer.update()
    assert tuple(narrow_wall(bpy).dimensions) == pytest.approx((6.4, 0.2, 2.76), abs=1e-3)
    assert "1 fail" in drawn(bpy)


def test_clicking_a_result_or_finding_selects_and_frames_it(bpy, state):
    state.active_result = 0
    assert bpy.context.selected_objects == [narrow_wall(bpy)]
    view = next(sys.modules[f"{MODULE}.objects"]._views()).region_3d
    assert tuple(view.view_location) == pytest.approx((9.6, 5.5, 1.38), abs=1e-3)
    assert "Open Drawing" in drawn(bpy)
    assert Path(state.folder, state.results[0].drawing).is_file()
    state.active_result = 5
    state.active_finding = state.findings.find("narrow-pier")
    assert bpy.context.selected_objects == [narrow_wall(bpy)]


def test_colours_are_set_and_restored(bpy, state):
    narrow_wall(bpy).color = (0.1, 0.2, 0.3, 1.0)
    bpy.ops.pieli.colour()
    bpy.ops.pieli.colour()
    assert [shape for shape in own_objects(bpy) if tuple(shape.color) == RED] == [narrow_wall(bpy)]
    assert len({tuple(shape.color) for shape in own_objects(bpy)}) > 5
    bpy.ops.pieli.restore_colours()
    assert tuple(narrow_wall(bpy).color) == pytest.approx((0.1, 0.2, 0.3, 1.0))


def test_bars_are_those_that_passed(bpy, state, demo_results):
    bpy.ops.pieli.toggle_bars()
    splines = sum(len(shape.data.splines) for shape in bpy.context.scene.objects if shape.type == "CURVE")
    assert splines == sum(bars.count for e in demo_results.elements if e.status == "pass" for bars in e.bars)
    bpy.ops.pieli.toggle_bars()
    assert not bpy.data.curves


def test_a_check_runs_in_the_background_and_can_be_cancelled(bpy, state, runner):
    before = Path(state.folder, "results.json").read_bytes()
    state.code = "EC2"
    bpy.ops.pieli.check(wait=False)
    job = runner.current
    while runner.poll() and job.stage == "Starting":
        time.sleep(0.05)
    assert job.stage in drawn(bpy)
    assert not bpy.ops.pieli.check.poll()
    bpy.ops.pieli.cancel()
    state.code = "SETTINGS"
    assert runner.current is None
    assert Path(state.folder, "results.json").read_bytes() == before


def test_an_error_appears_in_the_panel(bpy, state, tmp_path):
    (tmp_path / "bad.toml").write_text("[loads]\nfinishes = 1")
    state.settings = str(tmp_path / "bad.toml")
    assert bpy.ops.pieli.check() == {"CANCELLED"}
    state.settings = ""
    assert "finishes_kPa" in drawn(bpy)


def test_set_up_gives_the_engine_libraries_of_its_own(bpy, state, runner):
    assert bpy.ops.pieli.set_up() == {"CANCELLED"}
    assert "Online Access" in state.error
    bpy.context.preferences.system.use_online_access = True
    assert bpy.ops.pieli.set_up() == {"FINISHED"}, state.error
    assert (runner.libraries() / "ifcopenshell").is_dir()
    assert not any(str(runner.user_folder()) in entry for entry in sys.path)

    state.active_result = 0
    mark = state.results[0].name
    assert bpy.ops.pieli.check(selection=True) == {"FINISHED"}, state.error
    assert [(row.name, row.status) for row in state.results] == [(mark, "fail")]


def test_with_bonsai_it_takes_unsaved_edits_and_maps_by_global_id(bpy, state, demo_model, monkeypatch):
    model = ifcopenshell.open(demo_model)
    column = model.by_type("IfcColumn")[0]
    column.Name = "Renamed, not saved"
    bpy.ops.mesh.primitive_cube_add(size=0.38, location=(100, 0, 1.18))  # As if shown with an offset.
    cube = bpy.context.object
    tool = types.ModuleType("bonsai.tool")
    tool.Ifc = types.SimpleNamespace(
        get=lambda: model,
        get_entity=lambda target: column if target == cube else None,
        get_object=lambda entity: cube if entity == column else None,
    )
    tool.Blender = types.SimpleNamespace(get_selected_objects=lambda: {cube})
    monkeypatch.setitem(sys.modules, "bonsai.tool", tool)

    assert bpy.ops.pieli.check(selection=True) == {"FINISHED"}, state.error
    assert [row.name.partition(" ")[2] for row in state.results] == ["Renamed, not saved"]
    assert not own_objects(bpy)
    bpy.ops.pieli.colour()
    assert tuple(cube.color) != (1, 1, 1, 1)
    bpy.ops.pieli.toggle_bars()
    (bars,) = (shape for shape in bpy.context.scene.objects if shape.type == "CURVE")
    assert tuple(bars.location) == pytest.approx((100, 0, 0), abs=1e-3)
