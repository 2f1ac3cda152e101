"""Larger sections of a wall's lintels, piers and panels: one for each that differs."""

from typing import Literal, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.drawings.paper.dimensions import NEAR_SIDES, dimension_side
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box
from pieli.drawings.paper.view import View, scale_for
from pieli.drawings.sheets.bars import extent
from pieli.drawings.sheets.sections import (
    Axis,
    Cut,
    Met,
    bars_met,
    call_out_met,
    draw_cut_concrete,
    draw_met,
    signature,
    stretches,
)
from pieli.drawings.sheets.subject import NAMES, VERDICTS, Subject
from pieli.model.results import Element, Part

_OVER_LINKS_MM = 40.0
"""Where a lintel's links go on into the slab, its section shows this much above them."""
_WHOLE_MM = 1600.0
_END_MM = 800.0
"""Of a part that is longer than `_WHOLE_MM`, only so much of one end is shown."""


class PartSection(NamedTuple):
    cut: Cut
    concrete: Box
    broken: int
    """The side at which the view stops short of the part's end: -1, 1, or 0 where it is whole."""
    met: list[Met]


def has_cage(element: Element, part: Part) -> bool:
    """Whether it is a lintel or pier with main bars inside links."""
    roles = {bars.role for bars in element.bars if bars.part == part.id}
    return bool(roles & {"bottom", "top"}) or {"main", "link"} <= roles


def distinct_details(subject: Subject, face: BaseGeometry) -> list[tuple[PartSection, list[Part]]]:
    distinct: dict[object, tuple[PartSection, list[Part]]] = {}
    for part in sorted(subject.parts, key=lambda part: part.role != "lintel"):
        detail = _detail(subject, face, part) if part.role != "sill" else None
        if detail and detail.met:
            box = detail.concrete
            key = part.role, part.status, round(box.width), round(box.height), signature(detail.met, box[:2])
            distinct.setdefault(key, (detail, []))[1].append(part)
    return list(distinct.values())


def _detail(subject: Subject, face: BaseGeometry, part: Part) -> PartSection | None:
    """A lintel is cut at midspan, a pier beside its opening, and the others half-way up."""
    axis: Literal[0, 1] = 0 if part.role == "lintel" else 1
    box = Box.around(part.outline_mm)
    position = pier_level(subject, box) if part.role == "pier" else box.centre[axis]
    found = stretches(shapely.make_valid(shapely.Polygon(part.outline_mm)).intersection(face), axis, position)
    if not found:
        return None
    (start, end), broken = max(found, key=lambda stretch: stretch[1] - stretch[0]), 0
    if end - start > _WHOLE_MM:
        at_wall_start = axis == 1 and part.role == "pier" and start < face.bounds[0] + 1
        start, end, broken = (end - _END_MM, end, -1) if at_wall_start else (start, start + _END_MM, 1)
    half = subject.geometry.thickness_mm / 2
    concrete = Box(start, -half, end, half) if axis else Box(-half, start, half, end)
    links = (bars for bars in subject.element.bars if bars.part == part.id and bars.role == "link")
    linked = max((extent(bars).top for bars in links), default=0.0)
    in_slab = axis == 0 and not broken and linked > end
    cut = Cut(axis, position, concrete._replace(top=linked + _OVER_LINKS_MM) if in_slab else concrete)
    return PartSection(cut, concrete, broken, bars_met(subject.element.bars, cut))


def pier_level(subject: Subject, pier: Box) -> float:
    """Half-way up the tallest opening beside it, where no bars of a lintel or sill pass through."""
    openings = (Box.around(opening.outline_mm) for opening in subject.geometry.openings)
    beside = [box for box in openings if box.meets(pier.grown(1)) and pier.bottom < box.centre[1] < pier.top]
    return max(beside, key=lambda box: box.height, default=pier).centre[1]


def detail_view(subject: Subject, detail: PartSection, parts: list[Part], compact: bool) -> View:
    cut, concrete, broken, met = detail
    view = View(min(20, scale_for(concrete.width, concrete.height, (50, 50) if compact else (100, 90), 10)))
    if broken:
        _draw_broken(view, concrete, cut.axis, broken)
    else:
        draw_cut_concrete(view, [concrete.corners])
    seen = cut.window or concrete
    if seen.top > concrete.top:
        view.shade(Layer.ADJOINING_FILL, [seen._replace(bottom=concrete.top).corners])
    anchors = draw_met(view, met, cut)
    for along, side in enumerate(NEAR_SIDES):
        if not broken or along == cut.axis:
            dimension_side(view, concrete, side, concrete[along::2])
    call_out_met(view, anchors, seen)
    words, part = subject.words, parts[0]
    names = [part.id for part in parts]
    title = f"{words(NAMES[part.role])} {', '.join(names)}"
    view.entitle(title, subject.cover, subject.warning if part.is_cleared else words(VERDICTS[part.status]))
    return view


def _draw_broken(view: View, concrete: Box, axis: Axis, broken: int) -> None:
    def turned(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
        return points if axis else [(across, along) for along, across in points]

    whole, stop = concrete[1 - axis :: 2][::broken]
    half, unit = concrete[axis + 2], view.scale
    view.shade(Layer.CONCRETE_FILL, [concrete.corners])
    view.draw(Layer.CONCRETE_CUT, turned([(stop, half), (whole, half), (whole, -half), (stop, -half)]))
    zigzag = [(stop, -1.5 * unit), (stop - unit, -unit / 2), (stop + unit, unit / 2), (stop, 1.5 * unit)]
    view.draw(Layer.BEYOND, turned([(stop, -half - 2 * unit), *zigzag, (stop, half + 2 * unit)]))
