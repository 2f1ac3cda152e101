"""The process that runs OpenCASCADE. It is started as a script and imports nothing of Pieli.

It reads pickled (STEP text, product numbers) and answers with each product's mesh, or None.
"""

import faulthandler
import os
import pickle
import signal
import sys
from typing import Any

_START_LIMIT_S = 300


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # The kernel's own messages must not mix with the answers.
    # This watchdog is a native thread, so it ends the process even while the kernel holds the interpreter.
    faulthandler.dump_traceback_later(_START_LIMIT_S, exit=True)
    sys.path[:], timeout = pickle.load(sys.stdin.buffer)
    import ifcopenshell.geom

    answer: object = "ready"
    while True:
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(answer, answers)
        answers.flush()
        try:
            text, numbers = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        faulthandler.dump_traceback_later(timeout, exit=True)
        model = ifcopenshell.file.from_string(text)
        answer = [_mesh(ifcopenshell.geom, model.by_id(number)) for number in numbers]


def _mesh(geom: Any, product: object) -> object:
    try:
        shape = geom.create_shape(geom.settings(), product)
    except RuntimeError:
        return None
    mesh = shape.geometry
    return tuple(shape.transformation.matrix), mesh.verts, mesh.faces, mesh.item_ids


if __name__ == "__main__":
    main()
