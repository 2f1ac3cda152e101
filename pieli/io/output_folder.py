"""Replace the outputs in a folder all at once, or not at all, and destroy nothing of the user's."""

import itertools
import logging
import os
import shutil
import signal
import threading
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from pieli.io.output_manifest import digest, untouched_outputs, write_manifest
from pieli.model.errors import InputError

KEPT = "kept"
"""The folder that takes a file of the user's whose name an output needs."""
_LOCK = ".pieli-lock"
_STAGING = ".pieli-staging"

Move = tuple[Path, Path]

_log = logging.getLogger("pieli")


@contextmanager
def replacing_outputs(
    folder: Path, inputs: Sequence[Path], *, checked: Collection[str] = (), manifest: str = ".pieli-files"
) -> Iterator[tuple[Path, list[Path]]]:
    """Give an empty folder to write in, and a list that afterwards holds where those files went.

    On success the files replace those of the previous run, which the manifest in `folder` lists. `inputs`
    are never moved. `checked` names the models of the results, which are the user's whoever wrote them.
    """
    require_folder(folder)
    folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder), _staged(folder) as staging:
        new = staging / "new"
        written: list[Path] = []
        yield new, written
        names = _files_in(new)
        require_replaceable((folder / name for name in names), inputs)
        own = untouched_outputs(folder / manifest) - set(checked)
        own = {name for name in own if not _is_input(folder / name, inputs)}
        write_manifest(new / manifest, {name: digest(new / name) for name in names})
        in_the_way = [name for name in names if name not in own and os.path.lexists(folder / name)]
        aside = [(folder / name, _place_to_keep(folder, name)) for name in in_the_way]
        earlier = [name for name in (*sorted(own), manifest) if (folder / name).exists()]
        out = [(folder / name, staging / "old" / name) for name in earlier]
        with _uninterrupted():
            _move_all([*aside, *out, *((new / name, folder / name) for name in (*names, manifest))])
            shutil.rmtree(staging, ignore_errors=True)
        for emptied in {source.parent for source, _ in out} - {folder}:
            with suppress(OSError):
                emptied.rmdir()
        for source, target in aside:
            _log.warning("%s is not as Pieli wrote it, so it was moved to %s.", source, target)
        written.extend(folder / name for name in names)


def require_folder(folder: Path) -> None:
    """The folder must be there, or be one that can be made."""
    there = next((ancestor for ancestor in (folder, *folder.absolute().parents) if ancestor.exists()), None)
    if there is None:
        raise InputError(f"{folder} cannot be written in: there is no drive {folder.absolute().anchor}")
    if not there.is_dir():
        raise InputError(f"{there} is a file, not a folder to write in.")


def require_replaceable(targets: Iterable[Path], inputs: Sequence[Path]) -> None:
    for target in targets:
        if _is_input(target, inputs):
            raise InputError(
                f"{target} is an input of this run, and is never overwritten. Use another folder."
            )
        if target.is_dir():
            raise InputError(f"{target} is a folder, where a file of that name is to be written.")
        if _is_in_use(target):
            raise PermissionError(None, "it is open in another program. Close it and run again", str(target))


def _is_in_use(file: Path) -> bool:
    """Windows refuses to open for writing what Excel, a PDF reader or a CAD program has open."""
    try:
        file.open("r+b").close()
    except OSError as error:
        return isinstance(error, PermissionError) and os.access(file, os.W_OK)
    return False


def _is_input(path: Path, inputs: Sequence[Path]) -> bool:
    return path.exists() and any(source.exists() and path.samefile(source) for source in inputs)


def _files_in(folder: Path) -> list[str]:
    return sorted(file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file())


def _place_to_keep(folder: Path, name: str) -> Path:
    first = folder / KEPT / name
    further = (first.with_stem(f"{first.stem} ({number})") for number in itertools.count(2))
    return next(place for place in itertools.chain([first], further) if not os.path.lexists(place))


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The system releases the lock of a run that is killed."""
    lock = FileLock(folder / _LOCK, timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(f"Another run is writing in {folder}. Let it end, or use another folder.") from None
    try:
        yield
    finally:
        lock.release()
        with suppress(OSError):
            (folder / _LOCK).unlink()


@contextmanager
def _staged(folder: Path) -> Iterator[Path]:
    """Not a temporary folder of the system's making, whose files only their owner could open on Windows."""
    for left in folder.glob(f"{_STAGING}*"):
        _clear(left)
    staging = folder / _STAGING
    try:
        (staging / "new").mkdir(parents=True)
        yield staging
    except OSError as error:
        staged = str(error.filename or staging / "new")
        error.filename = staged.replace(str(staging / "new"), str(folder))
        raise
    finally:
        with suppress(OSError):
            _clear(staging)


def _clear(staging: Path) -> None:
    """Earlier outputs that a failed or killed run could not put back are kept."""
    for name in _files_in(staging / "old"):
        target = _place_to_keep(staging.parent, name)
        _log.warning("The earlier %s could not be put back, so it goes from %s to %s.", name, staging, target)
        _move(staging / "old" / name, target)
    shutil.rmtree(staging, ignore_errors=True)


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)


def _move_all(moves: Sequence[Move]) -> None:
    """If one fails, as many of the others as can be are undone."""
    done: list[Move] = []
    try:
        for source, target in moves:
            _move(source, target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            with suppress(OSError):
                target.replace(source)
        raise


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
