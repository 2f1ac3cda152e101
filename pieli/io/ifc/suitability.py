"""Refuse a file that opens, but holds no building of a credible size."""

import contextlib
import math
from collections.abc import Iterator
from statistics import median
from typing import Any, NamedTuple

from pieli.io.ifc.frames import NOT_PLANE, Entity
from pieli.io.ifc.shapes import Shapes, body_of, items_of
from pieli.model.errors import InputError

_UNITS = {"millimetres": 1.0, "centimetres": 10.0, "inches": 25.4, "feet": 304.8, "metres": 1000.0}
_CLASSES = ("IfcWall", "IfcColumn", "IfcSlab", "IfcBeam", "IfcFooting")
_SAMPLES = 9
"""Of each class."""
_USUAL_THICKNESS = 200.0
_TOO_THICK = 6000.0
"""mm. The typical member of no building or bridge is thicker."""
_MASSIVE, _TOO_TALL = 1200.0, 20_000.0
"""mm. Nor is it both this thick and, as a wall or column, this tall: that is a storey ten times over."""
_TOO_SHORT = 100.0
"""mm. Something in every building is longer."""
_TOO_THIN, _TOO_LOW, _FEWEST = 50.0, 600.0, 4
"""mm. Nor is every member thinner, with this many walls or columns all lower: a tenth of a storey."""


class _Size(NamedTuple):
    thickness: float
    length: float
    height: float | None
    """Of a wall or column."""


def refuse_analysis_model(where: str, model: Any) -> None:
    if not (model.by_type("IfcStructuralItem") or model.by_type("IfcStructuralAnalysisModel")):
        return
    if not any(body_of(element) for element in model.by_type("IfcElement")):
        raise InputError(
            f"{where} holds only a structural analysis model: lines and surfaces, with no solid members. "
            "Export the physical model instead, in the Coordination or Reference View."
        )


def refuse_wrong_unit(where: str, model: Any, millimetres: float, shapes: Shapes) -> None:
    """Judged from a few members, before the time and memory for all of them are spent."""
    if not (sizes := list(_sizes(model, shapes))):
        return
    thickness, length = median(size.thickness for size in sizes), median(size.length for size in sizes)
    heights = [size.height for size in sizes if size.height is not None]
    too_large = thickness > _TOO_THICK or (thickness > _MASSIVE and median(heights or [0.0]) > _TOO_TALL)
    too_small = max(size.length for size in sizes) < _TOO_SHORT or (
        len(heights) >= _FEWEST and max(heights) < _TOO_LOW and max(s.thickness for s in sizes) < _TOO_THIN
    )
    if not (too_large or too_small):
        return
    stated = next(
        (name for name, size in _UNITS.items() if math.isclose(size, millimetres, rel_tol=1e-3)), ""
    )
    ideal = millimetres * _USUAL_THICKNESS / thickness
    likely = min(_UNITS.keys() - {stated}, key=lambda name: abs(math.log(_UNITS[name] / ideal)))
    raise InputError(
        f"{where} states its length unit as {stated or f'{millimetres:g} mm'}, which makes a typical member "
        f"{length / 1000:.4g} m long and {thickness / 1000:.3g} m thick. Its lengths are probably in "
        f"{likely}. Correct the project's length unit and export it again."
    )


def _sizes(model: Any, shapes: Shapes) -> Iterator[_Size]:
    for name in _CLASSES:
        members = model.by_type(name)
        for member in members[:: math.ceil(len(members) / _SAMPLES) or 1]:
            with contextlib.suppress(*NOT_PLANE):
                size = _size(member, shapes)
                if size.thickness > 0 and math.isfinite(size.length):
                    yield size if name in ("IfcWall", "IfcColumn") else size._replace(height=None)


def _size(member: Entity, shapes: Shapes) -> _Size:
    """The thickness is twice the volume over the surface, which suits bent and hollow shapes too."""
    solids = []
    with contextlib.suppress(*NOT_PLANE):
        solids = shapes.uncut(member)
    if not (solids and all(solid.closed for solid in solids)):
        corners = shapes.extents.of(member, items_of(member))
        x, y, z = (max(values) - min(values) for values in zip(*corners, strict=True))
        return _Size(x * y * z / (x * y + y * z + z * x), max(x, y, z), z)
    volume = sum(solid.volume for solid in solids)
    surface = sum(face.area for solid in solids for face in solid.faces)
    x, y, z = (max(v) - min(v) for v in zip(*(p for solid in solids for p in solid.points), strict=True))
    return _Size(2 * volume / surface, max(x, y, z), z)
