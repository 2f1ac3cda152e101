"""Replace the outputs in a folder all at once, or not at all."""

import re
import shutil
import signal
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from pieli.model.errors import InputError

_MANIFEST = ".pieli-files"
_STAGING = ".pieli-staging-"
_ABANDONED_AFTER_S = 24 * 3600
_OWN_NAME = re.compile(
    r"results\.json|report\.html|drawings\.pdf|schedule\.xlsx|bars\.abs|issues\.bcf|reinforced(-\d+)?\.ifc"
    r"|drawings/[\w-]+\.dxf"
)


@contextmanager
def replacing_outputs(folder: Path, inputs: Sequence[Path]) -> Iterator[tuple[Path, list[Path]]]:
    """Give an empty folder to write in, and a list that afterwards holds where those files went.

    On success the files replace those of the previous run, which a manifest in `folder` lists.
    """
    require_folder(folder)
    folder.mkdir(parents=True, exist_ok=True)
    _sweep(folder)
    staging = Path(tempfile.mkdtemp(prefix=_STAGING, dir=folder))
    try:
        (new := staging / "new").mkdir()
        written: list[Path] = []
        yield new, written
        names = sorted(file.relative_to(new).as_posix() for file in new.rglob("*") if file.is_file())
        for name in names:
            _refuse_obstacle(folder / name, inputs)
        stale = [
            name for name in _earlier(folder) if name not in names and not _is_input(folder / name, inputs)
        ]
        (new / _MANIFEST).write_text("".join(f"{name}\n" for name in names), encoding="utf-8")
        with _uninterrupted():
            _swap(folder, staging, [*names, _MANIFEST], stale)
        written.extend(folder / name for name in names)
    except OSError as error:
        error.filename = _shown(error.filename, staging, folder)
        raise
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def require_folder(folder: Path) -> None:
    """The folder must be there, or be one that can be made."""
    there = next(ancestor for ancestor in (folder, *folder.absolute().parents) if ancestor.exists())
    if not there.is_dir():
        raise InputError(f"{there} is a file, not a folder to write in.")


def _earlier(folder: Path) -> list[str]:
    try:
        names = (folder / _MANIFEST).read_text(encoding="utf-8", errors="replace").splitlines()
    except FileNotFoundError:
        return []
    return [name for name in dict.fromkeys(names) if _OWN_NAME.fullmatch(name) and (folder / name).is_file()]


def _is_input(path: Path, inputs: Sequence[Path]) -> bool:
    return path.exists() and any(source.exists() and path.samefile(source) for source in inputs)


def _refuse_obstacle(target: Path, inputs: Sequence[Path]) -> None:
    if _is_input(target, inputs):
        raise InputError(
            f"{target} is the model being checked, and is never overwritten. Use another folder."
        )
    if target.is_dir():
        raise InputError(f"{target} is a folder, where a file of that name is to be written.")


def _swap(folder: Path, staging: Path, names: list[str], stale: list[str]) -> None:
    moves = [(folder / name, staging / "old" / name) for name in [*names, *stale] if (folder / name).exists()]
    moves += [(staging / "new" / name, folder / name) for name in names]
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise
    if stale:
        with suppress(OSError):
            (folder / "drawings").rmdir()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """The swap takes a moment and completes the run, so Ctrl-C during it is ignored."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    numbers = [number for number in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(number) is not None]
    handlers = {number: signal.signal(number, signal.SIG_IGN) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _sweep(folder: Path) -> None:
    """Remove what a killed run left behind."""
    for left in folder.glob(f"{_STAGING}*"):
        if time.time() - left.stat().st_mtime > _ABANDONED_AFTER_S:
            shutil.rmtree(left, ignore_errors=True)


def _shown(filename: object, staging: Path, folder: Path) -> str:
    """The name that the user knows a staged file by."""
    return str(filename).replace(str(staging / "new"), str(folder)) if filename else str(folder)
