import json
import signal

from pieli.plugin.blender.job import run
from tests.support.ifc_builder import IfcModel


def test_a_run_in_finnish_gives_blender_its_scene(tmp_path, monkeypatch):
    monkeypatch.setattr(signal, "signal", lambda number, handler: None)
    model = IfcModel()
    model.wall((0, 0), (4000, 0), name="Wall")
    model.file.write(str(tmp_path / "model.ifc"))
    (tmp_path / "pieli.toml").write_text('language = "fi"')
    names = {"model": "model.ifc", "settings": "pieli.toml", "out": "out", "scene": "scene.json"}
    (tmp_path / "job.json").write_text(json.dumps({key: str(tmp_path / name) for key, name in names.items()}))
    assert run(tmp_path / "job.json") == 0
    scene = json.loads((tmp_path / "scene.json").read_bytes())
    assert [element["name"] for element in scene["elements"]] == ["Wall"]
    assert scene["findings"]
