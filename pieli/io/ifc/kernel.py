"""Mesh geometry with OpenCASCADE in a process of its own, so that a crash or a hang costs one element."""

import contextlib
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pieli.geometry.solids import joined
from pieli.io.ifc.frames import CoordinateFrame
from pieli.io.ifc.winding import solid_of
from pieli.model.solids import Loop, Solid
from pieli.text.messages import say

_WORKER = Path(__file__).with_name("kernel_worker.py")


class KernelError(Exception):
    """The message is the reason that the element's result gives."""


Meshes = dict[int, Solid]
"""By the number of the item that each came from."""


class Kernel:
    """Starts its process when first asked, and again after a crash. `close` ends it."""

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        """By the process that started each. A forked worker starts its own, which ends when it does."""
        self._cannot_start = False

    def mesh(self, text: str, numbers: Sequence[int], metres: CoordinateFrame) -> list[Meshes]:
        """The meshes of these products of a STEP file. `metres` takes the kernel's world into ours."""
        self._start()
        began = time.monotonic()
        answer = self._ask((text, numbers))
        if answer is not None:
            return [_solids(metres, *mesh) if mesh else {} for mesh in answer]
        if time.monotonic() - began >= self._timeout:
            raise KernelError(say("Its geometry was not ready in {timeout:g} s.", timeout=self._timeout))
        raise KernelError(say("Its geometry crashes the geometry kernel."))

    def close(self) -> None:
        if process := self._processes.pop(os.getpid(), None):
            process.kill()
            with contextlib.suppress(OSError), process:
                pass

    def _start(self) -> None:
        if os.getpid() not in self._processes and not self._cannot_start:
            with contextlib.suppress(OSError):
                self._processes[os.getpid()] = subprocess.Popen(
                    [_interpreter(), "-P", str(_WORKER)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
            self._cannot_start = self._ask(([str(folder) for folder in sys.path], self._timeout)) is None
        if self._cannot_start:
            raise KernelError(say("Its geometry needs the geometry kernel, which could not be started."))

    def _ask(self, question: object) -> Any:
        """The worker's answer, or None if it is gone."""
        process = self._processes.get(os.getpid())
        if process is None or process.stdin is None or process.stdout is None:
            return None
        try:
            pickle.dump(question, process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.close()
            return None


def _solids(
    metres: CoordinateFrame,
    matrix: Sequence[float],
    values: Sequence[float],
    corners: Sequence[int],
    items: Sequence[int],
) -> Meshes:
    x, y, z, origin = ((matrix[start], matrix[start + 1], matrix[start + 2]) for start in (0, 4, 8, 12))
    points = metres.nest(CoordinateFrame(origin, x, y, z)).points(
        zip(values[::3], values[1::3], values[2::3], strict=True)
    )
    triangles: dict[int, list[list[Loop]]] = {}
    for index in range(len(corners) // 3):
        triangle = [points[corner] for corner in corners[3 * index : 3 * index + 3]]
        triangles.setdefault(items[index] if index < len(items) else 0, []).append([triangle])
    return {item: solid for item, faces in triangles.items() if (solid := solid_of(faces)).faces}


def whole(meshes: Meshes) -> list[Solid]:
    return [joined(list(meshes.values()))] if meshes else []


def _interpreter() -> str:
    """In a program that embeds Python, `sys.executable` may be that program."""
    if Path(sys.executable or "").name.lower().startswith("python"):
        return sys.executable
    name = f"python{sys.version_info.major}.{sys.version_info.minor}"
    folders = [Path(sys.exec_prefix, "bin"), Path(sys.exec_prefix), Path(sys.executable or "").parent]
    found = (
        folder / program
        for folder in folders
        for program in (name, "python.exe")
        if (folder / program).is_file()
    )
    return str(next(found, name))
