"""Mesh geometry with OpenCASCADE in a process of its own, so that a crash or a hang costs one element."""

import contextlib
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pieli.geometry.solids import joined, shell
from pieli.io.ifc.frames import CoordinateFrame, Entity
from pieli.model.solids import Loop, Solid
from pieli.text.messages import say

_WORKER = Path(__file__).with_name("kernel_worker.py")
_HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('{}'));
ENDSEC;
DATA;"""


class KernelError(Exception):
    """The message is the reason that the element's result gives."""


class Placed(NamedTuple):
    """The geometry of one product or opening."""

    placement: Entity
    items: Sequence[Entity]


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


def excerpt(model: Any, project: Entity, body: Placed, openings: Sequence[Placed]) -> tuple[str, list[int]]:
    """A STEP file with only this geometry, and the numbers of the body and of each opening in it.

    The products are written afresh, because exporters put values in them that the kernel refuses.
    """
    units = project.UnitsInContext
    roots = [
        units,
        *(
            root
            for placed in (body, *openings)
            for root in (placed.placement, *placed.items)
            if root is not None
        ),
    ]
    entities = {record.id(): record for root in roots for record in model.traverse(root) if record.id()}
    lines = [
        _HEADER.format(model.schema_identifier),
        *(f"{record.to_string(True)};" for record in entities.values()),
    ]
    number = max(entities)

    def add(record: str) -> str:
        nonlocal number
        number += 1
        lines.append(f"#{number}={record};")
        return f"#{number}"

    def rooted(name: str, *values: str) -> str:
        return add(f"{name}('{number:022d}',$,$,$,{','.join(values)})")

    def product(name: str, placed: Placed, *rest: str) -> str:
        items = ",".join(f"#{item.id()}" for item in placed.items)
        shape = add(f"IFCSHAPEREPRESENTATION({context},'Body','SolidModel',({items}))")
        place = (
            add(f"IFCLOCALPLACEMENT($,{origin})") if placed.placement is None else f"#{placed.placement.id()}"
        )
        return rooted(name, "$", place, add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))"), "$", *rest)

    origin = add(f"IFCAXIS2PLACEMENT3D({add('IFCCARTESIANPOINT((0.,0.,0.))')},$,$)")
    context = add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{origin},$)")
    rooted("IFCPROJECT", "$", "$", "$", f"({context})", f"#{units.id()}")
    products = [product("IFCBUILDINGELEMENTPROXY", body, "$")]
    for opening in openings:
        products.append(product("IFCOPENINGELEMENT", opening, *([] if model.schema == "IFC2X3" else ["$"])))
        rooted("IFCRELVOIDSELEMENT", products[0], products[-1])
    return "\n".join([*lines, "ENDSEC;", "END-ISO-10303-21;"]), [int(reference[1:]) for reference in products]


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
    return {item: solid for item, faces in triangles.items() if (solid := shell(faces)).faces}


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
