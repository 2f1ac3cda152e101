"""A detail of a junction, with the verified bars of every element in it."""

import math
from collections.abc import Iterator

import shapely
from msgspec.structs import replace

from pieli.drawings.context.junctions import Junction
from pieli.drawings.context.symbols import draw_edges, rings_of
from pieli.drawings.paper.dimensions import dimension_inside
from pieli.drawings.paper.labels import tag
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box
from pieli.drawings.paper.view import View
from pieli.drawings.sheets.bar_places import dimension_bars
from pieli.drawings.sheets.bar_words import role_name
from pieli.drawings.sheets.bars import designation, extent
from pieli.drawings.sheets.sections import PROJECTIONS, bars_met, draw_met
from pieli.model.bars import BarSet
from pieli.model.geometry import Point2, Point3, Run
from pieli.model.language import Language
from pieli.model.results import Element
from pieli.text.messages import say, translate

_BEDDING_MM = 30.0
"""The most mortar or bearing strip that there is under a floor."""


def junction_view(junction: Junction, scale: int, language: Language) -> View:
    view, cut, window = View(scale), junction.cut, junction.cut.window
    assert window is not None
    for member, area in junction.seen:
        if isinstance(member, Element) and member.mark:
            view.shade(Layer.CONCRETE_FILL, rings_of(area))
            draw_edges(view, area, window, layer=Layer.CONCRETE, faint=False)
        else:
            view.shade(Layer.ADJOINING_FILL, rings_of(area))
            draw_edges(view, area, window)
    met = bars_met(junction_bars(junction), cut)
    labels: dict[tuple[str, str], list[Point2]] = {}
    for seen in met:
        for points in draw_met(view, [seen], cut).values():
            name = translate(role_name(seen.bars, junction.element.unit is not None), language)
            labels.setdefault((name, designation(seen.bars)), []).extend(points)
    own = next((area for member, area in junction.seen if member.key == junction.element.key), None)
    if own is not None:
        body, axis = Box(*own.bounds), int(cut.axis == 1)
        far = max(body[1 - axis :: 2], key=lambda edge: abs(edge - window.centre[1 - axis]))
        dimension_inside(view, axis, body[axis], body[axis + 2], far)
        for start, end in _bearings(junction, body) if axis == 0 else ():
            dimension_inside(view, 0, start, end, body.top)
        crossing = {seen.bars.role: seen.bars for seen in reversed(met) if seen.lying and seen.bars.projects}
        dimension_bars(view, list(crossing.values()), PROJECTIONS[cut.axis], body, window=window)
    concrete = shapely.union_all([area for _, area in junction.seen])
    view.keep_off(rings_of(concrete.buffer(scale)))
    for (name, size), points in sorted(labels.items(), key=lambda item: (len(item[1]), item[0])):
        tag(view, points[:8], [size, name], Layer.TEXT)
    marks = ", ".join(dict.fromkeys(element.mark for element in junction.elements if element.mark))
    seen_as = say("Plan, at {marks}", marks=marks) if cut.axis else say("Section, at {marks}", marks=marks)
    view.entitle(translate(junction.name, language), translate(seen_as, language))
    return view


def _bearings(junction: Junction, body: Box) -> Iterator[Point2]:
    """How far each floor or beam that ends on the element's top lies on it."""
    for member, area in junction.seen:
        box = Box(*area.bounds)
        start, end = max(box.left, body.left), min(box.right, body.right)
        is_on_top = abs(box.bottom - body.top) <= _BEDDING_MM
        if not isinstance(member, Element) and is_on_top and 1 < end - start < body.width - 1:
            yield start, end


def junction_bars(junction: Junction) -> Iterator[BarSet]:
    """In the axes of the cut. An element that did not pass shows none."""
    window, cut = junction.cut.window, junction.cut
    assert window is not None
    x, z = (window.centre[0], -window.centre[1]) if cut.axis else (cut.position, window.centre[0])
    centre = junction.run.to_world(x, cut.position if cut.axis else window.centre[1], z)
    for element in junction.elements:
        if element.is_cleared and element.geometry:
            run = min(element.geometry.runs, key=lambda run: _distance(run, centre))
            x, y, _ = run.to_local(*centre)
            near = Box(x, y, x, y).grown(max(window.width, window.height))
            yield from (
                _in_axes(bars, run, junction.run) for bars in element.bars if extent(bars).meets(near)
            )


def _distance(run: Run, point: Point3) -> float:
    x, _, z = run.to_local(*point)
    return math.hypot(max(run.start_mm - x, x - run.end_mm, 0.0), z)


def _in_axes(bars: BarSet, own: Run, other: Run) -> BarSet:
    def moved(point: Point3) -> Point3:
        x, y, z = other.to_local(*own.to_world(*point))
        return round(x, 1), round(y, 1), round(z, 1)

    x, y, z = (to - at for to, at in zip(moved(bars.step_mm), moved((0.0, 0.0, 0.0)), strict=True))
    return replace(bars, points_mm=tuple(map(moved, bars.points_mm)), step_mm=(x, y, z))
