"""The panel's buttons. From a script they wait for their result; from the panel they do not."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import bpy

from . import bonsai_adapter, objects, runner

_FINISHED, _CANCELLED = {"FINISHED"}, {"CANCELLED"}
_DATA, _ORIGIN = "pieli_elements", "pieli_origin"


class _Starter:
    """An operator that starts a job, and shows in the panel why it cannot."""

    wait: bpy.props.BoolProperty(default=True, options={"HIDDEN", "SKIP_SAVE"})  # type: ignore[valid-type]

    @classmethod
    def poll(cls, context: Any) -> bool:
        return runner.current is None

    def invoke(self, context: Any, event: Any) -> set[str]:
        self.wait = False
        return self.execute(context)

    def execute(self, context: Any) -> set[str]:
        state = context.scene.pieli
        state.error = ""
        try:
            self.start(context)
        except (OSError, ValueError) as error:
            state.error = str(error)
        return _CANCELLED if state.error else _FINISHED

    def start(self, context: Any) -> None:
        raise NotImplementedError


class _NeedsResults:
    @classmethod
    def poll(cls, context: Any) -> bool:
        return _DATA in context.scene


class SetUp(_Starter, bpy.types.Operator):  # type: ignore[misc]
    """Download the libraries that Pieli needs into a folder of its own"""

    bl_idname, bl_label = "pieli.set_up", "Set Up"

    def start(self, context: Any) -> None:
        if not bpy.app.online_access:
            raise ValueError("Turn on Allow Online Access in Preferences, System, Network.")
        runner.BackgroundCheck("Downloading libraries", partial(_show_error, context.scene.name)).start(
            None, self.wait
        )


class Check(_Starter, bpy.types.Operator):  # type: ignore[misc]
    """Design and verify the concrete walls, columns and footings"""

    bl_idname, bl_label = "pieli.check", "Check Model"
    selection: bpy.props.BoolProperty(name="Selection Only", options={"SKIP_SAVE"})  # type: ignore[valid-type]

    def start(self, context: Any) -> None:
        state = context.scene.pieli
        model, select = _path(state.model), objects.selected_ids(context) if self.selection else []
        if not (model or bonsai_adapter.has_model()):
            raise ValueError("Choose an IFC file, or open a model in Bonsai.")
        if self.selection and not select:
            raise ValueError("Select a wall, column or footing first.")
        beside = (bonsai_adapter.model_path() or bpy.data.filepath) if bonsai_adapter.has_model() else model
        if not (state.out or beside):
            raise ValueError("Save the model, or choose a folder for the output.")
        whole = Path(_path(state.out) or Path(beside or "").parent / "pieli-out")
        out = whole / "selection" if select else whole
        job = runner.BackgroundCheck("Starting", partial(_show_results, context.scene.name, out))
        if bonsai_adapter.has_model():
            model = str(job.folder / f"{Path(bonsai_adapter.model_path()).stem or 'model'}.ifc")
            bonsai_adapter.save_copy(Path(model))
        request = {
            "model": model,
            "out": str(out),
            "scene": str(job.folder / "scene.json"),
            "code": None if state.code == "SETTINGS" else state.code,
            "settings": _path(state.settings),
            "loads": _path(state.loads),
            "select": [" ".join(select)] if select else [],  # As one list, of which some may be no members.
            "assume_concrete": state.assume_concrete,
            "previous": str(whole) if select and (whole / "results.json").is_file() else None,
        }
        job.start(request, self.wait)


class Cancel(bpy.types.Operator):  # type: ignore[misc]
    """Stop, and keep the earlier results"""

    bl_idname, bl_label = "pieli.cancel", "Cancel"

    def execute(self, context: Any) -> set[str]:
        runner.cancel()
        return _FINISHED


class Colour(_NeedsResults, bpy.types.Operator):  # type: ignore[misc]
    """Blue through green to yellow by utilisation; red fails, violet is not checked, grey is out of scope"""

    bl_idname, bl_label = "pieli.colour", "Colour"

    def execute(self, context: Any) -> set[str]:
        objects.colour(context.scene, json.loads(context.scene[_DATA]))
        return _FINISHED


class RestoreColours(bpy.types.Operator):  # type: ignore[misc]
    """Give the objects their own colours back"""

    bl_idname, bl_label = "pieli.restore_colours", "Restore Colours"

    def execute(self, context: Any) -> set[str]:
        objects.restore_colours(context.scene)
        return _FINISHED


class ToggleBars(_NeedsResults, bpy.types.Operator):  # type: ignore[misc]
    """Show or hide the bars of the elements that pass"""

    bl_idname, bl_label = "pieli.toggle_bars", "Show Bars"

    def execute(self, context: Any) -> set[str]:
        if objects.has_bars(context.scene):
            objects.remove_bars(context.scene)
        else:
            scene = context.scene
            objects.build_bars(scene, json.loads(scene[_DATA]), list(scene.get(_ORIGIN, (0.0, 0.0, 0.0))))
        return _FINISHED


class Open(_NeedsResults, bpy.types.Operator):  # type: ignore[misc]
    """Open the file in the program that the system has for it"""

    bl_idname, bl_label = "pieli.open", "Open"
    file: bpy.props.StringProperty(default="report.html")  # type: ignore[valid-type]

    def execute(self, context: Any) -> set[str]:
        state = context.scene.pieli
        path = Path(state.folder, self.file)
        if path.suffix not in (".dxf", ".html", ".pdf") or not path.is_file():
            state.error = f"{path} is not there. Check the model again."
            return _CANCELLED
        bpy.ops.wm.path_open(filepath=str(path))
        return _FINISHED


def _path(typed: str) -> str | None:
    return str(Path(bpy.path.abspath(typed)).absolute()) if typed else None


def _show_error(scene_name: str, scratch: Path, error: str) -> None:
    if (scene := bpy.data.scenes.get(scene_name)) is not None:
        scene.pieli.error = error


def _show_results(scene_name: str, out: Path, scratch: Path, error: str) -> None:
    scene = bpy.data.scenes.get(scene_name)
    if error or scene is None:
        _show_error(scene_name, scratch, error)
        return
    data, state = json.loads((scratch / "scene.json").read_text(encoding="utf-8")), scene.pieli
    objects.restore_colours(scene)
    objects.build_elements(scene, data["elements"])
    elements = [element for element in data["elements"] if element["selected"]]
    scene[_DATA], scene[_ORIGIN] = json.dumps(elements), data["origin"]
    state.summary, state.folder = data["summary"], str(out)
    state.active_result = state.active_finding = -1
    state.results.clear()
    state.findings.clear()
    for element in elements:
        row = state.results.add()
        row.name = f"{element['mark']} {element['name']}".strip()
        for key in ("global_id", "status", "reason", "drawing", "utilisation"):
            setattr(row, key, element[key])
    for finding in data["findings"]:
        row = state.findings.add()
        row.name, row.severity, row.message = finding["code"], finding["severity"], finding["message"]
        row.global_ids = " ".join(finding["global_ids"])


CLASSES = (SetUp, Check, Cancel, Colour, RestoreColours, ToggleBars, Open)
