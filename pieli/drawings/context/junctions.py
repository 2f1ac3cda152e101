"""The places where an element ends or meets another, each as a cut through all that is there."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from pieli.drawings.context.site import Seen, Site, face_of
from pieli.drawings.paper.shapes import Box
from pieli.drawings.sheets.sections import Cut, stretches
from pieli.model.geometry import Run, run_at
from pieli.model.results import Element, Other
from pieli.text.messages import say

_REACH_MM = 900.0
"""How far a detail follows each member from the joint: past the end of a usual lap."""
_TOUCH_MM = 30.0
_PAST_MM = 150.0
"""A wall that goes on further than this beyond both faces of another makes a tee with it."""
_FLOOR_MM = 450.0
"""The most floor that there may be between an element and the one that goes on above it."""
_LEAST_LENGTH_MM = 600.0
UPRIGHT_JOINT = say("Upright joint")
"""Of many members, which is typical of no other."""


class Junction(NamedTuple):
    name: str
    element: Element
    run: Run
    """The cut is in its axes."""
    cut: Cut
    seen: Sequence[Seen]
    """All that the cut meets, the element itself included."""

    @property
    def elements(self) -> list[Element]:
        return [member for member, _ in self.seen if isinstance(member, Element)]


def junctions_of(element: Element, site: Site, reach: float = _REACH_MM) -> Iterator[Junction]:
    geometry = element.geometry
    if geometry is None or element.kind == "footing":
        return
    if element.kind == "column":
        yield from _upright(element, site, reach, geometry.length_mm / 2)
        return
    face, y = face_of(geometry), geometry.height_mm / 2
    solid = [span for span in stretches(face, 1, y) if span[1] - span[0] >= _LEAST_LENGTH_MM]
    if not solid:
        return
    for x, inward in ((solid[0][0], 1), (solid[-1][1], -1)):
        if min(x, geometry.length_mm - x) < _TOUCH_MM:
            yield from _end(element, site, reach, x, y, inward)
    feet = stretches(face, 1, _TOUCH_MM)
    standing = [(max(a, c), min(b, d)) for a, b in solid for c, d in feet if max(a, c) < min(b, d)]
    yield from _upright(
        element, site, reach, sum(max(standing or solid, key=lambda span: span[1] - span[0])) / 2
    )


def _end(wall: Element, site: Site, reach: float, x: float, y: float, inward: int) -> Iterator[Junction]:
    assert wall.geometry is not None
    run, half = run_at(wall.geometry.runs, x), wall.geometry.thickness_mm / 2
    window = Box(x, -half, x, half).grown(reach)
    end = shapely.box(x, -half, x + inward * half, half).buffer(_TOUCH_MM, join_style="mitre")
    seen = [one for one in site.level_cut(run, y, window) if one.area.intersects(end)]
    met = [one for one in seen if one.member.key != wall.key]
    name = UPRIGHT_JOINT if met else say("Free end of a wall")
    if len(met) == 2 and all(isinstance(member, Element) and member.kind == "wall" for member, _ in met):
        name = say("Tee of walls")
    elif len(met) == 1 and isinstance(met[0].member, Element):
        box = Box(*met[0].area.bounds)
        sides = (box.top > half + _PAST_MM) + (box.bottom < -half - _PAST_MM)
        name = (say("Walls in line"), say("Corner of walls"), say("Tee of walls"))[sides]
        name = name if met[0].member.kind == "wall" else say("Wall against a column")
    yield Junction(name, wall, run, Cut(1, y, window), seen)


def _upright(element: Element, site: Site, reach: float, x: float) -> Iterator[Junction]:
    assert element.geometry is not None
    run, half = run_at(element.geometry.runs, x), element.geometry.thickness_mm / 2
    spans = stretches(face_of(element.geometry), 0, x)
    for y, outward in ((spans[0][0], -1), (spans[-1][1], 1)) if spans else ():
        window = Box(-half, y - _FLOOR_MM / 2, half, y + _FLOOR_MM / 2).grown(reach)
        core = shapely.box(
            -half - _TOUCH_MM, y - outward * _FLOOR_MM, half + _TOUCH_MM, y + outward * _FLOOR_MM
        )
        seen = [one for one in site.upright_cut(run, 0, (x - 1, x + 1), window) if one.area.intersects(core)]
        kinds = {
            "floor" if isinstance(member, Other) else member.kind
            for member, _ in seen
            if member.key != element.key
        }
        if name := _upright_name(element.kind == "wall", outward > 0, kinds):
            yield Junction(name, element, run, Cut(0, x, window), seen)


def _upright_name(is_wall: bool, is_top: bool, kinds: set[str]) -> str:
    goes_on = bool(kinds & {"wall", "column"})
    if not kinds:
        return ""
    if is_top and not goes_on:
        return say("Top of a wall") if is_wall else say("Top of a column")
    if "footing" in kinds:
        return say("Wall on a footing") if is_wall else say("Column on a footing")
    if goes_on:
        return say("Wall from storey to storey") if is_wall else say("Column from storey to storey")
    return say("Wall on a floor") if is_wall else say("Column on a floor")
