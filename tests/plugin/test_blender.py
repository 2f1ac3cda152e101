"""The built extension, installed into real Blender."""

import importlib
import importlib.util
import math
import os
import subprocess
import sys
import time
import types
from pathlib import Path

import numpy as np
import pytest

import pieli
from pieli.plugin.demo import NARROW_PIER_WALL
from tests.support.ifc_builder import CONCRETE, IfcModel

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


def test_set_up_is_offered_again_when_a_library_is_missing(bpy, state, runner):
    assert "pieli.set_up" not in drawn(bpy)
    stamp = runner.libraries() / "requirements.txt"
    stamp.rename(stamp.with_suffix(".old"))
    assert "pieli.set_up" in drawn(bpy)
    stamp.with_suffix(".old").rename(stamp)

    broken = runner.libraries() / "shapely" / "__init__.py"
    whole = broken.read_bytes()
    broken.write_text("import a_library_that_is_gone")
    assert bpy.ops.pieli.check() == {"CANCELLED"}
    broken.write_bytes(whole)
    assert "Press Set Up" in drawn(bpy)
    assert "pieli.set_up" in drawn(bpy)


# With Bonsai. These come last, since they leave its objects in the scene.

SITE = (6_500_000_000, 250_000_000, 30_000)
SANDWICH = ((CONCRETE, 150), ("Mineral wool", 220), ("Brick", 85))
ALONG = np.array((math.cos(math.radians(30)), math.sin(math.radians(30))))


@pytest.fixture(scope="module")
def bonsai(bpy, tmp_path_factory):
    """A model at map coordinates, turned by 30°. Gives the object of the element with a name."""
    from tests.support.bonsai import opened

    model = IfcModel(rotation=30, offset=SITE)
    model.storey("Ground", 0)
    model.wall((0, 0), (4000, 0), name="Sandwich", layers=SANDWICH, openings=[(1500, 900, 2500, 2000)])
    parts = [
        model.element([model.box(0, y, 0, 4000, y + size, 2800)], ifc_class="IfcBuildingElementPart", **named)
        for y, size, named in (
            (6000, 150, {"name": "Core", "material": CONCRETE}),
            (6150, 220, {"name": "Wool", "material": "Mineral wool"}),
        )
    ]
    model.aggregate(model.element([], ifc_class="IfcWall", name="Of parts", material=None), parts)
    model.column((8000, 0), name="Post")
    path = model.write(tmp_path_factory.mktemp("project") / "house.ifc")
    state = bpy.context.scene.pieli
    state.out = state.model = ""
    with opened(path, SITE, math.radians(30)) as ifc:
        assert bpy.ops.pieli.check() == {"FINISHED"}, state.error
        assert Path(state.folder) == path.parent / "pieli-out"
        assert not own_objects(bpy)
        yield {element.Name: ifc.get_object(element) for element in ifc.get().by_type("IfcElement")}.get


def choose(bpy, *shapes):
    for shape in bpy.context.view_layer.objects:
        shape.select_set(shape in shapes)


@pytest.mark.parametrize(
    ("wall", "host", "faces"),
    [("Sandwich", "Sandwich", (-0.2275, -0.0775)), ("Of parts", "Core", (6.0, 6.15))],
)
def test_bars_lie_in_the_concrete_of_a_layered_wall(bpy, bonsai, wall, host, faces):
    state = bpy.context.scene.pieli
    bpy.ops.pieli.toggle_bars()
    mark = next(row.name for row in state.results if wall in row.name).partition(" ")[0]
    bars = bpy.data.objects[f"{mark} bars"]
    to_host = bonsai(host).matrix_world.inverted() @ bars.matrix_world
    points = np.array([to_host @ point.co.xyz for line in bars.data.splines for point in line.points])
    bpy.ops.pieli.toggle_bars()
    assert points[:, 2].min() > -0.5  # Its starters stand in the foundation.
    points = points[points[:, 2] > 0]
    assert (points.min(axis=0) > (0, faces[0], 0)).all()
    assert (points.max(axis=0) < (4, faces[1], 2.8)).all()


def test_a_wall_made_of_parts_is_selected_coloured_and_checked_by_a_part(bpy, bonsai):
    state = bpy.context.scene.pieli
    state.active_result = next(i for i, row in enumerate(state.results) if "Of parts" in row.name)
    assert {bonsai("Core"), bonsai("Wool")} <= set(bpy.context.selected_objects)
    before = tuple(bonsai("Core").color)
    bpy.ops.pieli.colour()
    assert tuple(bonsai("Core").color) != before
    choose(bpy, bonsai("Wool"))
    assert bpy.ops.pieli.check(selection=True) == {"FINISHED"}, state.error
    assert [row.name.partition(" ")[2] for row in state.results] == ["Of parts"]


def test_the_active_object_is_no_selection(bpy, bonsai):
    state = bpy.context.scene.pieli
    bpy.context.view_layer.objects.active = bonsai("Post")
    choose(bpy)
    assert bpy.ops.pieli.check(selection=True) == {"CANCELLED"}
    assert "Select a wall" in state.error


def test_what_is_moved_or_scaled_is_checked_as_it_is_shown(bpy, bonsai):
    state = bpy.context.scene.pieli
    post = bonsai("Post")
    post.location += post.matrix_world.to_3x3().col[0] * 2
    post.scale.z = 1.25
    choose(bpy, post)
    assert bpy.ops.pieli.check(selection=True) == {"FINISHED"}, state.error
    shape = next(e.geometry for e in pieli.read_results(state.folder).elements if e.name == "Post")
    assert shape.height_mm == pytest.approx(3500, abs=1)
    assert shape.runs[0].to_world(150)[:2] == pytest.approx(tuple(SITE[:2] + 10_000 * ALONG), abs=2)


def test_an_edit_that_bonsai_cannot_write_is_not_passed_over(bpy, bonsai):
    state = bpy.context.scene.pieli
    bonsai("Sandwich").scale.z = 2
    assert bpy.ops.pieli.check() == {"CANCELLED"}
    assert "Sandwich" in state.error
