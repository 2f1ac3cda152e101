"""Run one job at a time in another process, and follow it without blocking Blender."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bpy

_ENGINE = Path(__file__).parent / "engine"
_LIBRARIES = f"libraries-{sys.version_info.major}.{sys.version_info.minor}"
_POLL_S = 0.2
_GRACE_S = 2


class BackgroundCheck:
    """`finished` gets the job's scratch folder and an error message, which is empty on success."""

    def __init__(self, title: str, finished: Callable[[Path, str], None]) -> None:
        self.stage, self.fraction = title, 0.0
        self._finished = finished
        self._scratch = tempfile.TemporaryDirectory(prefix="pieli-", ignore_cleanup_errors=True)
        self.folder = Path(self._scratch.name)
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, request: dict[str, Any] | None, wait: bool) -> None:
        """Without a request, download the libraries."""
        global current
        command = [sys.executable, "-X", "utf8", str(_ENGINE / "launcher.py"), str(libraries())]
        if request is not None:
            # The libraries are built for Blender's Python, so another one uses its own.
            python = _preferred_python()
            command[0], command[-1] = (python, "") if python else (sys.executable, str(_libraries_in_use()))
            (self.folder / "job.json").write_text(json.dumps(request), encoding="utf-8")
            command.append(str(self.folder / "job.json"))
        environment = {
            key: value for key, value in os.environ.items() if key not in ("PYTHONPATH", "PYTHONHOME")
        }
        with (self.folder / "log").open("wb") as log:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=environment,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        current = self
        if wait:
            self._process.wait()
            poll()
        else:
            bpy.app.timers.register(poll, first_interval=_POLL_S, persistent=True)

    def follow(self) -> bool:
        """Read what the process has said, and return whether it still runs."""
        global _lacks_library
        assert self._process is not None
        status = self._process.poll()
        lines = (self.folder / "log").read_text(encoding="utf-8", errors="replace").strip().splitlines()
        said = [json.loads(line) for line in lines if line.startswith('{"') and line.endswith("}")]
        if steps := [line for line in said if "stage" in line]:
            self.stage, self.fraction = steps[-1]["stage"], steps[-1]["fraction"]
        if status is None:
            return True
        missing = [line["missing"] for line in said if "missing" in line]
        _lacks_library = bool(missing)
        errors = [*map(_advice, missing), *(line["error"] for line in said if "error" in line)]
        stopped = f"Pieli stopped with status {status}. {' '.join(lines[-1:])}"
        with self._scratch:
            self._finished(self.folder, "" if status == 0 else next(iter(errors), stopped))
        return False

    def stop(self) -> None:
        """With whatever it started."""
        assert self._process is not None
        if self._process.poll() is None:
            if sys.platform == "win32":
                subprocess.run(["taskkill", "/T", "/F", "/PID", str(self._process.pid)], check=False)
            else:
                os.killpg(self._process.pid, signal.SIGTERM)
        try:
            self._process.wait(_GRACE_S)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._scratch.cleanup()


current: BackgroundCheck | None = None
_lacks_library = False
"""The last job found one missing."""


def poll() -> float | None:
    """A timer: returns when to be called again."""
    global current
    job, current = current, None
    if job is not None and job.follow():
        current = job
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            area.tag_redraw()
    return _POLL_S if current else None


def cancel() -> None:
    global current
    if current is not None:
        current.stop()
    current = None
    if bpy.app.timers.is_registered(poll):
        bpy.app.timers.unregister(poll)


def user_folder() -> Path:
    """Kept when the extension is upgraded."""
    return Path(bpy.utils.extension_path_user(__package__, create=True))


def libraries() -> Path:
    """Where Set Up puts them."""
    return user_folder() / _LIBRARIES


def needs_set_up() -> bool:
    return not _preferred_python() and (_lacks_library or not _are_current(_libraries_in_use()))


def _libraries_in_use() -> Path:
    """Those that Set Up fetched for this version, or else those that came in the zip."""
    bundled = _ENGINE / _LIBRARIES
    return bundled if bundled.is_dir() and not _are_current(libraries()) else libraries()


def _are_current(folder: Path) -> bool:
    """Those of an earlier version of Pieli may be too few."""
    installed = folder / "requirements.txt"
    return installed.is_file() and installed.read_bytes() == (_ENGINE / "requirements.txt").read_bytes()


def _advice(missing: str) -> str:
    if _preferred_python():
        return (
            f"The Python in the preferences lacks a library ({missing}). Install Pieli in it, or name none."
        )
    return f"A library is missing ({missing}). Press Set Up to download what Pieli needs."


def _preferred_python() -> str:
    return str(bpy.path.abspath(bpy.context.preferences.addons[__package__].preferences.python))
