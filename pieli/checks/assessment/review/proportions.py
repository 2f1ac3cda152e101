"""Concrete walls, piers and lintels whose sizes an architect should look at."""

from collections.abc import Iterable, Iterator

from pieli.model.forces import LoadPath, WallPart
from pieli.model.settings import Review, Settings
from pieli.model.structure import Finding, Wall
from pieli.text.messages import say

_GRAVITY = 10.0
"""N per kg, as 25 kN/m³ for 2500 kg/m³ implies."""
_TOLERANCE_MM = 0.5


def wall_proportions(walls: Iterable[Wall], path: LoadPath, settings: Settings) -> Iterator[Finding]:
    for wall in walls:
        if wall.out_of_scope or wall.key not in path.walls:
            continue
        parts = path.walls[wall.key].parts
        yield from _parts(wall, parts, settings.review)
        yield from _thickness(wall, parts, settings.review)
        if wall.precast or settings.for_member(wall).concrete.precast:
            yield from _precast_unit(wall, settings.review)


def _warning(code: str, message: str, wall: Wall, detail: str) -> Finding:
    return Finding(code, "warning", message, (wall.global_id,), (f"{wall.name} ({wall.storey}): {detail}",))


def _parts(wall: Wall, parts: tuple[WallPart, ...], limits: Review) -> Iterator[Finding]:
    for part in parts:
        if part.role == "pier":
            xs = [x for x, _ in part.region.outline_mm]
            width, limit = max(xs) - min(xs), limits.min_pier_width_mm
            if width < limit - _TOLERANCE_MM:
                message = say(
                    "A pier is narrower than {limit:g} mm: move or narrow the opening beside it.", limit=limit
                )
                yield _warning("narrow-pier", message, wall, f"{part.id}, {width:.0f} mm")
        elif part.role == "lintel" and part.spans:
            depth, limit = min(span.y1 - span.y0 for span in part.spans), limits.min_lintel_depth_mm
            if depth < limit - _TOLERANCE_MM:
                message = say(
                    "A lintel is shallower than {limit:g} mm: lower the head of the opening.", limit=limit
                )
                yield _warning("shallow-lintel", message, wall, f"{part.id}, {depth:.0f} mm")


def _thickness(wall: Wall, parts: tuple[WallPart, ...], limits: Review) -> Iterator[Finding]:
    if wall.thickness < limits.min_wall_thickness_mm - _TOLERANCE_MM:
        message = say(
            "A concrete wall is thinner than {min_wall_thickness_mm:g} mm: thicken it.",
            min_wall_thickness_mm=limits.min_wall_thickness_mm,
        )
        yield _warning("thin-wall", message, wall, f"{wall.thickness:.0f} mm")
    height = max((part.upright.clear_height for part in parts if part.upright), default=0.0)
    limit = limits.max_wall_slenderness
    if height > limit * wall.thickness + _TOLERANCE_MM:
        message = say(
            "A wall is higher than {limit:g} times its thickness: thicken it, or hold it between floors.",
            limit=limit,
        )
        yield _warning("slender-wall", message, wall, f"{height:.0f} / {wall.thickness:.0f} mm")


def _precast_unit(wall: Wall, limits: Review) -> Iterator[Finding]:
    limit = limits.max_precast_height_mm
    if wall.height > limit + _TOLERANCE_MM:
        message = say(
            "A precast unit is higher than {limit:g} mm: split it, or agree its transport.", limit=limit
        )
        yield _warning("precast-height", message, wall, f"{wall.height:.0f} mm")
    limit = limits.max_precast_length_mm
    if wall.length > limit + _TOLERANCE_MM:
        message = say(
            "A precast unit is longer than {limit:g} mm: split it, or agree its transport.", limit=limit
        )
        yield _warning("precast-length", message, wall, f"{wall.length:.0f} mm")
    mass, limit = wall.weight / _GRAVITY, limits.max_precast_mass_kg
    if mass > limit:
        message = say(
            "A precast unit weighs more than {limit:g} kg: split it, or confirm the crane.", limit=limit
        )
        yield _warning("precast-weight", message, wall, f"{mass:.0f} kg")
