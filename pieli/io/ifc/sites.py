"""Where each of a project's files stands among the others."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from pieli.geometry.vectors import plus
from pieli.io.ifc.frames import MALFORMED, CoordinateFrame, axes_of, in_si, unit_size

_SAME_ORIGIN = 1.0
"""mm. A world coordinate system this near to the map conversion only repeats it."""


class Origin(NamedTuple):
    """What one file says of its own place, in mm."""

    name: str
    world: CoordinateFrame
    """The WorldCoordinateSystem of its model context."""
    on_map: CoordinateFrame | None


def origin_of(name: str, model: Any) -> Origin:
    millimetres = 1000 * (unit_size(next(iter(model.by_type("IfcProject")), None), "LENGTHUNIT") or 1.0)
    return Origin(name, _world_frame(model, millimetres), _map_frame(model, millimetres))


def sites_of(origins: Sequence[Origin]) -> list[CoordinateFrame]:
    """Each file's axes in those of the first by name. Map conversions count only if every file has one."""
    mapped = [_mapped(origin.world, origin.on_map) for origin in origins if origin.on_map is not None]
    frames = mapped if len(mapped) == len(origins) else [origin.world for origin in origins]
    first = min(zip(origins, frames, strict=True), key=lambda pair: pair[0].name)[1]
    return [CoordinateFrame() if frame == first else first.inverse().nest(frame) for frame in frames]


def _mapped(world: CoordinateFrame, on_map: CoordinateFrame) -> CoordinateFrame:
    is_repeated = math.dist(world.origin, on_map.origin) < _SAME_ORIGIN < math.hypot(*world.origin)
    return on_map if is_repeated else on_map.nest(world)


def _world_frame(model: Any, millimetres: float) -> CoordinateFrame:
    try:
        contexts = model.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
        context = max(contexts, key=lambda one: (one.CoordinateSpaceDimension, one.ContextType == "Model"))
        frame = axes_of(context.WorldCoordinateSystem)
    except MALFORMED:
        return CoordinateFrame()
    return frame._replace(origin=plus((0.0, 0.0, 0.0), frame.origin, millimetres))


def _map_frame(model: Any, millimetres: float) -> CoordinateFrame | None:
    try:
        (conversion, *_) = model.by_type("IfcMapConversion")
        map_unit = conversion.TargetCRS.MapUnit
        scale = millimetres if map_unit is None else 1000 * in_si(map_unit)
        angle = math.atan2(conversion.XAxisOrdinate or 0.0, conversion.XAxisAbscissa or 0.0)
        stated = conversion.Eastings, conversion.Northings, conversion.OrthogonalHeight
        origin = plus((0.0, 0.0, 0.0), stated, scale)
    except MALFORMED:
        return None
    cos, sin = math.cos(angle), math.sin(angle)
    return CoordinateFrame(origin, (cos, sin, 0.0), (-sin, cos, 0.0))
