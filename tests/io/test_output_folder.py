import errno
from pathlib import Path

import pytest

from pieli import InputError
from pieli.io.output_folder import replacing_outputs

FIRST = {"results.json": "1", "drawings/W-1.dxf": "1", "drawings/W-2.dxf": "1"}


def run(folder, files, inputs=(), error=None):
    with replacing_outputs(folder, inputs) as (staging, written):
        for name, text in files.items():
            (staging / name).parent.mkdir(exist_ok=True)
            (staging / name).write_text(text)
        if error:
            raise error
    return written


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file() and file.name != ".pieli-files")
    return {file.relative_to(folder).as_posix(): file.read_text() for file in files}


def test_stale_drawings_go_and_the_users_files_stay(tmp_path):
    run(tmp_path, FIRST)
    (tmp_path / "drawings" / "W-9.dxf").write_text("mine")
    written = run(tmp_path, {"results.json": "2", "drawings/W-1.dxf": "2"})
    assert contents(tmp_path) == {"results.json": "2", "drawings/W-1.dxf": "2", "drawings/W-9.dxf": "mine"}
    assert written == [tmp_path / "drawings" / "W-1.dxf", tmp_path / "results.json"]


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left on device")])
def test_an_interrupted_run_leaves_the_earlier_outputs_whole(tmp_path, error):
    run(tmp_path, FIRST)
    with pytest.raises(type(error)):
        run(tmp_path, {"results.json": "2"}, error=error)
    assert contents(tmp_path) == FIRST


@pytest.mark.parametrize("failing", range(7))
def test_a_file_that_cannot_be_moved_undoes_the_others(tmp_path, monkeypatch, failing):
    run(tmp_path, FIRST)
    replace, moves = Path.replace, iter(range(100))

    def locked(source, target):
        if next(moves) == failing:
            raise PermissionError(errno.EACCES, "In use", str(source))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(PermissionError):
        run(tmp_path, {"results.json": "2", "drawings/W-1.dxf": "2"})
    assert contents(tmp_path) == FIRST


def test_the_input_is_neither_overwritten_nor_removed(tmp_path):
    run(tmp_path, {"reinforced.ifc": "1"})
    with pytest.raises(InputError, match="never overwritten"):
        run(tmp_path, {"reinforced.ifc": "2"}, [tmp_path / "reinforced.ifc"])
    run(tmp_path, {"results.json": "2"}, [tmp_path / "reinforced.ifc"])
    assert contents(tmp_path) == {"reinforced.ifc": "1", "results.json": "2"}


def test_the_manifest_cannot_name_other_files(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "model.ifc").write_text("mine")
    (tmp_path / "out" / ".pieli-files").write_text("../model.ifc\ndrawings/../../model.ifc\n")
    run(tmp_path / "out", {"results.json": "1"})
    assert (tmp_path / "model.ifc").read_text() == "mine"
