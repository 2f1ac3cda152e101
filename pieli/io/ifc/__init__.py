"""Read IFC models into a `Building`."""

from pieli.io.ifc.opening import open_model
from pieli.io.ifc.reading import read_model

__all__ = ["open_model", "read_model"]
