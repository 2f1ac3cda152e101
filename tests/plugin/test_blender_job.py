import json
import signal
import subprocess
import tomllib
import zipfile
from pathlib import Path

import pytest

from pieli import InputError
from pieli.plugin.blender import launcher, packaging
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


def test_a_zip_for_a_platform_holds_that_platforms_libraries(tmp_path, monkeypatch):
    def pip(command, **_):
        asked.extend(command)
        target = Path(command[command.index("--target") + 1])
        for name in ("numpy/core.pyd", "numpy/tests/test_core.py"):
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            (target / name).touch()
        return subprocess.CompletedProcess(command, 0)

    asked = []
    monkeypatch.setattr(launcher.subprocess, "run", pip)
    monkeypatch.setattr(packaging, "requires", lambda name: ["numpy>=1.26", "pytest; extra == 'test'"])
    with zipfile.ZipFile(packaging.write_extension(tmp_path, "windows-x64")) as archive:
        libraries = {name.partition("3.11/")[2] for name in archive.namelist() if "libraries-3.11/" in name}
        assert libraries == {"numpy/core.pyd", "requirements.txt"}
        assert archive.read("engine/libraries-3.11/requirements.txt").split() == [b"numpy>=1.26"]
        assert tomllib.loads(archive.read("blender_manifest.toml").decode())["platforms"] == ["windows-x64"]
    assert {"--platform=win_amd64", "colorama"} <= set(asked)
    with pytest.raises(InputError, match="Did you mean 'windows-x64'"):
        packaging.write_extension(tmp_path, "windows")
