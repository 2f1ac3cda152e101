import errno
import os
from pathlib import Path

import pytest

from pieli import InputError
from pieli.api.writing import require_writable
from pieli.io.output_folder import replacing_outputs, require_folder

FIRST = {"results.json": "1", "drawings/W-1.dxf": "1", "drawings/W-2.dxf": "1"}


def run(folder, files, inputs=(), error=None, checked=()):
    with replacing_outputs(folder, inputs, checked=checked) as (staging, written):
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


def test_a_file_of_the_users_is_kept_when_an_output_needs_its_name(tmp_path, caplog):
    for text in ("the architect's", "mine"):
        (tmp_path / "drawings.pdf").write_text(text)
        run(tmp_path, {"drawings.pdf": "1"})
    kept = {"kept/drawings.pdf": "the architect's", "kept/drawings (2).pdf": "mine"}
    assert contents(tmp_path) == {"drawings.pdf": "1", **kept}
    assert "moved to" in caplog.text


def test_a_drawing_that_was_edited_is_neither_replaced_nor_removed(tmp_path):
    run(tmp_path, FIRST)
    for name in ("W-1", "W-2"):
        (tmp_path / "drawings" / f"{name}.dxf").write_text("edited")
    run(tmp_path, {"drawings/W-1.dxf": "2"})
    edited = {"kept/drawings/W-1.dxf": "edited", "drawings/W-2.dxf": "edited"}
    assert contents(tmp_path) == {"drawings/W-1.dxf": "2", **edited}


def test_an_output_that_was_then_checked_is_the_users(tmp_path):
    run(tmp_path, {"reinforced.ifc": "1"})
    run(tmp_path, {"results.json": "2"}, checked=["reinforced.ifc"])
    assert contents(tmp_path) == {"reinforced.ifc": "1", "results.json": "2"}


def test_a_folder_of_format_1_tells_an_edit_by_its_time(tmp_path):
    run(tmp_path, FIRST)
    (tmp_path / ".pieli-files").write_text("".join(f"{name}\n" for name in FIRST))
    later = (tmp_path / ".pieli-files").stat().st_mtime + 60
    os.utime(tmp_path / "drawings" / "W-2.dxf", (later, later))
    run(tmp_path, {"results.json": "2"})
    assert contents(tmp_path) == {"results.json": "2", "drawings/W-2.dxf": "1"}


def test_a_second_run_is_refused(tmp_path):
    with replacing_outputs(tmp_path, ()), pytest.raises(InputError, match="Another run is writing"):
        run(tmp_path, FIRST)
    run(tmp_path, FIRST)
    assert contents(tmp_path) == FIRST


def test_earlier_outputs_that_cannot_be_put_back_are_kept(tmp_path, monkeypatch):
    run(tmp_path, FIRST)
    replace, moves = Path.replace, iter(range(100))

    def lost_connection(source, target):
        if next(moves) >= 2:
            raise OSError(errno.EIO, "The network is down", str(source))
        return replace(source, target)

    with monkeypatch.context() as patch, pytest.raises(OSError, match="network"):  # noqa: PT012
        patch.setattr(Path, "replace", lost_connection)
        run(tmp_path, {"results.json": "2"})
    run(tmp_path, {"results.json": "3"})
    kept = {"kept/drawings/W-1.dxf": "1", "kept/drawings/W-2.dxf": "1"}
    assert contents(tmp_path) == {"results.json": "3", **kept}


def test_files_are_staged_with_the_rights_of_the_folder(tmp_path):
    """Windows gives a folder that is made for its owner alone an ACL, which its files keep."""
    (tmp_path / "plain").mkdir()
    with replacing_outputs(tmp_path, ()) as (staging, _):
        assert staging.parent.stat().st_mode == staging.stat().st_mode == (tmp_path / "plain").stat().st_mode


def test_an_output_that_is_open_in_excel_is_named(tmp_path, monkeypatch):
    run(tmp_path, {"schedule.xlsx": "1"})

    def sharing_violation(path, *_, **__):
        raise PermissionError(errno.EACCES, "Permission denied", str(path))

    monkeypatch.setattr(Path, "open", sharing_violation)
    with pytest.raises(PermissionError, match=r"open in another program.*schedule\.xlsx"):
        require_writable(tmp_path, "xlsx", ())


def test_a_missing_drive_is_named(monkeypatch):
    monkeypatch.setattr(Path, "exists", lambda _: False)
    with pytest.raises(InputError, match="there is no drive"):
        require_folder(Path("/projects/out"))
