"""The forces that OpenSees finds in a random building."""

import ctypes
import importlib
import importlib.util
import sys
from pathlib import Path

from validation.opensees.forces import forces_of
from validation.opensees.model import Model
from validation.random_buildings import CASES


def reference_forces(building, refinement=1):
    """By case, and then by kind, member and place. `refinement` divides each side of every cell."""
    model, forces = Model(load_opensees(), building, refinement), {}
    for case in CASES:
        model.solve(case)
        forces[case] = forces_of(model, case)
    return forces


def load_opensees():
    """Its Linux wheel holds the BLAS that it needs, but does not look for it there."""
    try:
        return importlib.import_module("openseespy.opensees")
    except RuntimeError as error:
        wheel = importlib.util.find_spec("openseespylinux") if sys.platform == "linux" else None
        if wheel is None:
            raise ImportError(str(error)) from error
    try:
        for name in ("libquadmath.so.0", "libgfortran.so.4", "libblas.so.3"):
            ctypes.CDLL(str(Path(wheel.origin).with_name("lib") / name))
        return importlib.import_module("openseespy.opensees")
    except (OSError, RuntimeError) as error:
        raise ImportError(str(error)) from error
