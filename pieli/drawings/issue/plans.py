"""The plan of a storey, square to its grid, with each mark and wall type beside its element."""

import cmath
import math
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from pieli.drawings.context.footprints import along, footprint
from pieli.drawings.context.plan_grid import draw_plan_grid
from pieli.drawings.context.site import Site
from pieli.drawings.paper.font import one_line
from pieli.drawings.paper.labels import label_beside, tag
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box
from pieli.drawings.paper.view import View, scale_for
from pieli.drawings.sheets.adjoining import draw_peripheral_ties
from pieli.drawings.sheets.kinds import DEPICTIONS
from pieli.drawings.sheets.plan import KeyPlan, draw_element, draw_slabs
from pieli.model.geometry import Point2, Region
from pieli.model.results import Element, Geometry, Results
from pieli.text.messages import numeral, say, translate

_ROOM_AT_1_50 = (620.0, 420.0)
_ROOM_ON_A3 = (210.0, 200.0)
_LARGEST = (1080.0, 740.0)


def plan_title(plan: KeyPlan, results: Results) -> str:
    return one_line(f"{translate(say('Plan'), results.language)} {plan.part} {plan.storey}")


def storey_plan(plan: KeyPlan, results: Results, types: Mapping[str, str]) -> View:
    """`types` has the wall type of each mark that has one."""
    results = replace(results, floor_ties=tuple(plan.ties(results)))
    elements, results = _squared(
        [element for element in plan.elements if element.geometry], results, plan.storey
    )
    shaped = [(element, element.geometry) for element in elements if element.geometry]
    marked = [(element, geometry) for element, geometry in shaped if element.mark]
    extent = Box.around([point for _, geometry in shaped for ring in footprint(geometry) for point in ring])
    fits = scale_for(extent.width, extent.height, _ROOM_AT_1_50, 50)
    fits = min(fits, scale_for(extent.width, extent.height, _ROOM_ON_A3, 20))
    scale = min(fits, scale_for(extent.width, extent.height, _LARGEST, 100))
    view = View(scale, (round(extent.left), round(extent.bottom)))
    draw_slabs(view, plan.storey, results, extent)
    draw_peripheral_ties(view, results.floor_ties)
    for element, geometry in shaped:
        draw_element(view, element, geometry, footprint(geometry))
    hold = translate(say("HOLD"), results.language)
    for element, geometry in sorted(marked, key=lambda pair: pair[1].length_mm):
        _label(
            view,
            element,
            geometry,
            (element.unit.mark if element.unit else types.get(element.mark or "", ""))
            if element.is_cleared
            else hold,
        )
    draw_plan_grid(view, Site(results), extent)
    levels = [storey.elevation_mm / 1000 for storey in results.storeys if storey.name == plan.storey]
    level = say("Storey level {level}", level=numeral(levels[-1] + 0.0, "+.3f")) if levels else ""
    view.entitle(plan_title(plan, results)[:80], translate(level, results.language))
    return view


def _label(view: View, element: Element, geometry: Geometry, wall_type: str) -> None:
    mark = element.mark or ""
    layer = Layer.TEXT if element.is_cleared else Layer.NOT_FOR_CONSTRUCTION
    run = max(geometry.runs, key=lambda run: run.end_mm - run.start_mm)
    start, end = view.on_paper(run.to_world(x)[:2] for x in (run.start_mm, run.end_mm))
    if not label_beside(
        view, start, end, geometry.thickness_mm / 2 / view.scale, f"{mark} {wall_type}".strip(), layer
    ):
        anchors = [along(geometry, *shares) for shares in DEPICTIONS[element.kind].label_anchors]
        tag(view, view.on_paper(anchors), [mark, wall_type] if wall_type else [mark], layer, near=True)


def _squared(elements: Sequence[Element], results: Results, storey: str) -> tuple[Sequence[Element], Results]:
    """Turned by the least angle that makes most of the storey's members run along x or y."""
    lengths: dict[float, float] = {}
    for run in (run for element in elements if element.geometry for run in element.geometry.runs):
        angle = round(math.remainder(math.atan2(*run.direction[::-1]), math.pi / 2), 5)
        lengths[angle] = lengths.get(angle, 0.0) + run.end_mm - run.start_mm
    angle = max(sorted(lengths), key=lengths.__getitem__)
    if not angle:
        return elements, results
    turn = cmath.rect(1, -angle)

    def turned(*points: Point2) -> tuple[Point2, ...]:
        return tuple((at.real, at.imag) for at in (complex(*point) * turn for point in points))

    def turned_element(element: Element) -> Element:
        assert element.geometry is not None
        runs = (
            replace(
                run,
                origin_mm=(*turned(run.origin_mm[:2])[0], run.origin_mm[2]),
                direction=turned(run.direction)[0],
            )
            for run in element.geometry.runs
        )
        return replace(element, geometry=replace(element.geometry, runs=tuple(runs)))

    others = (
        replace(other, plan=tuple(Region(turned(*region.outline_mm)) for region in other.plan))
        for other in results.others
        if other.storey == storey
    )
    grids = (
        replace(grid, lines=tuple(replace(line, points_mm=turned(*line.points_mm)) for line in grid.lines))
        for grid in results.grids
    )
    ties = (
        replace(floor, peripheral_lines_mm=tuple(turned(*ring) for ring in floor.peripheral_lines_mm))
        for floor in results.floor_ties
    )
    squared = replace(results, others=tuple(others), grids=tuple(grids), floor_ties=tuple(ties))
    return [*map(turned_element, elements)], squared
