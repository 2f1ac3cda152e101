"""Key plans: where each mark stands on a storey, with its utilisation and base reactions."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from pieli.drawings.context.footprints import along, footprint, strip
from pieli.drawings.context.plan_grid import draw_plan_grid
from pieli.drawings.context.site import Site
from pieli.drawings.paper.font import one_line
from pieli.drawings.paper.labels import tag
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.layout import Views
from pieli.drawings.paper.shapes import Box, Line, Sheet
from pieli.drawings.paper.tables import TableColumn, TextTable
from pieli.drawings.paper.view import Block, View, scale_for
from pieli.drawings.sheets.adjoining import draw_peripheral_ties, ties_table
from pieli.drawings.sheets.frame import Heading, framed
from pieli.drawings.sheets.general_notes import REACTIONS_KEY, not_covered
from pieli.drawings.sheets.kinds import DEPICTIONS
from pieli.drawings.sheets.sections import stretches
from pieli.drawings.sheets.subject import VERDICTS, percent, reactions_text
from pieli.model.geometry import Ring, area_of, run_at
from pieli.model.results import Element, FloorTies, Geometry, Results
from pieli.text.messages import say, translate

_LARGEST_MM = 130_000.0
_MOST_ELEMENTS = 250
"""A storey that is larger or holds more is divided between sheets."""
_CUT_HEIGHT_MM = 1200.0


class KeyPlan(NamedTuple):
    number: str
    storey: str
    part: str
    """Such as "2/3", where the storey takes several sheets."""
    elements: Sequence[Element]

    def ties(self, results: Results) -> list[FloorTies]:
        """Those of the floors over its elements."""
        centres = [along(element.geometry, 0.5) for element in self.elements if element.geometry]
        area = shapely.box(*Box.around(centres).grown(1000))
        return [
            floor
            for floor in results.floor_ties
            if floor.storey == self.storey
            and any(area.intersects(shapely.Polygon(ring)) for ring in floor.peripheral_lines_mm)
        ]

    def title(self, results: Results) -> str:
        return one_line(f"{translate(say('Key plan'), results.language)} {self.part} {self.storey}")


def key_plans(results: Results) -> list[KeyPlan]:
    """From the bottom up, for each storey that has a marked element."""
    storeys: dict[str, list[Element]] = {storey.name: [] for storey in results.storeys}
    for element in sorted(results.elements, key=lambda element: (element.storey, element.key)):
        storeys.setdefault(element.storey, []).append(element)
    plans: list[KeyPlan] = []
    for storey, elements in storeys.items():
        placed = [element for element in elements if element.geometry]
        groups = [group for group in _divided(placed) if any(element.mark for element in group)]
        for i, group in enumerate(groups):
            unplaced = [
                element
                for element in elements
                if i == 0 and not element.geometry and element.status != "out_of_scope"
            ]
            part = f"{i + 1}/{len(groups)}" if len(groups) > 1 else ""
            plans.append(KeyPlan(f"plan-{len(plans) + 1:02}", storey, part, [*group, *unplaced]))
    return plans


def _divided(elements: list[Element]) -> Iterator[list[Element]]:
    """Halved across the longer side until each group fits a sheet."""
    centres = [along(element.geometry, 0.5) for element in elements if element.geometry]
    if not centres:
        return
    box = Box.around(centres)
    longest = max(box.width, box.height)
    if longest < 1000 or (longest <= _LARGEST_MM and len(elements) <= _MOST_ELEMENTS):
        yield elements
        return
    axis = int(box.height > box.width)
    for side in (False, True):
        pairs = zip(elements, centres, strict=True)
        yield from _divided([element for element, at in pairs if (at[axis] > box.centre[axis]) == side])


def plan_sheet(plan: KeyPlan, site: Site) -> Sheet:
    results = site.results
    shaped = [(element, element.geometry) for element in plan.elements if element.geometry]
    footprints = [footprint(geometry) for _, geometry in shaped]
    extent = Box.around([point for rings in footprints for ring in rings for point in ring])
    marked = sum(element.mark is not None for element, _ in shaped)
    view = View(plan_scale(extent, marked), (round(extent.left), round(extent.bottom)))
    draw_slabs(view, plan.storey, results, extent)
    draw_peripheral_ties(view, ties := plan.ties(results))
    for (element, geometry), rings in zip(shaped, footprints, strict=True):
        draw_element(view, element, geometry, rings)
    for element, geometry in sorted(shaped, key=lambda pair: pair[1].length_mm):
        if element.mark:
            _tag_element(view, element, geometry, results)
    draw_plan_grid(view, site, extent)
    view.entitle(plan.title(results)[:80])
    heading = Heading(plan.title(results), plan.number)
    tables = [*ties_table(ties, results), *_legend(plan, results)]
    return framed(lambda room: [Views([view])], tables, heading, results, view.origin)


def plan_scale(extent: Box, labels: int) -> int:
    """As large as A3 allows, but never so small that the labels crowd the plan."""
    scale = scale_for(extent.width, extent.height, (215, 205), 20)
    while scale > 50 and (extent.width / scale + 40) * (extent.height / scale + 40) < 700 * labels:
        scale = scale_for(1, 1, (1, 1), scale // 3)
    return min(scale, scale_for(extent.width, extent.height, (1000, 700), 200))


def draw_slabs(view: View, storey: str, results: Results, extent: Box) -> None:
    plans = {other.plan for other in results.others if other.storey == storey and other.thickness_mm}
    edges = [
        shapely.LineString((*region.outline_mm, region.outline_mm[0])) for plan in plans for region in plan
    ]
    clipped = shapely.clip_by_rect(sorted(edges, key=lambda edge: edge.wkb), *extent.grown(3000))
    for edge in shapely.get_parts(clipped):
        if edge.length > 4000:
            view.add_faint(Line(Layer.SLABS, view.on_paper(shapely.get_coordinates(edge).tolist())))


def draw_element(view: View, element: Element, geometry: Geometry, outlines: list[Ring]) -> None:
    """A wall is cut through its doors and windows."""
    depiction, rings = DEPICTIONS[element.kind], outlines
    if geometry.openings and element.mark:
        solid = stretches(
            shapely.make_valid(area_of(geometry.face)), 1, min(_CUT_HEIGHT_MM, geometry.height_mm / 2)
        )
        spans = ((run, max(a, run.start_mm), min(b, run.end_mm)) for run in geometry.runs for a, b in solid)
        rings = [strip(geometry, run, start, end) for run, start, end in spans if start < end]
    if rings is not outlines or not element.mark:
        for ring in outlines:
            view.draw(Layer.BEYOND, ring, closed=True)
    if element.mark:
        if rings and not depiction.in_ground:
            view.shade(Layer.CONCRETE_FILL, rings)
        for ring in rings:
            view.draw(Layer.CONCRETE if element.is_cleared else Layer.NOT_FOR_CONSTRUCTION, ring, closed=True)
    if depiction.has_viewpoint and element.drawing:
        _draw_viewpoint(view, geometry)


def _draw_viewpoint(view: View, geometry: Geometry) -> None:
    """A triangle that points at the face which the elevation shows."""
    x, size = geometry.length_mm / 2, 0.7 * view.scale
    run, z = run_at(geometry.runs, x), geometry.thickness_mm / 2 + size / 2
    corners = (x, z), (x - size, z + 2 * size), (x + size, z + 2 * size)
    view.draw(Layer.CALLOUTS, [run.to_world(along, 0, out)[:2] for along, out in corners], closed=True)


def _tag_element(view: View, element: Element, geometry: Geometry, results: Results) -> None:
    lines = [element.mark or ""]
    if element.utilisation is not None:
        lines[0] += f"  {percent(element.utilisation)}"
    if not element.is_cleared:
        lines.append(translate(VERDICTS[element.status], results.language))
    if reactions := reactions_text(element.base_reaction_kN):
        lines.append(reactions)
    anchors = [along(geometry, *shares) for shares in DEPICTIONS[element.kind].label_anchors]
    tag(
        view,
        view.on_paper(anchors),
        lines,
        Layer.TEXT if element.is_cleared else Layer.NOT_FOR_CONSTRUCTION,
    )


def _legend(plan: KeyPlan, results: Results) -> list[Block]:
    def words(text: str) -> str:
        return translate(text, results.language)

    table = TextTable(words(say("Notes")))
    labels = say("Each label gives the mark, the utilisation and the characteristic base reactions in kN.")
    table.paragraph(words(say("Notation")), f"{words(labels)} {words(REACTIONS_KEY)}")
    table.paragraph("", words(say("A wall's elevation is seen from the side of its triangle.")))
    table.paragraph("", words(say("Members in thin outline are not load-bearing concrete.")))
    table.paragraph(words(say("Not covered")), not_covered(results))
    unplaced = [element for element in plan.elements if not element.geometry]
    if not unplaced:
        return table.blocks
    columns = [TableColumn(words(say("In the model")), 60), TableColumn(words(say("Reason")), 70)]
    missing = TextTable(words(say("Not checked, and with no shape to draw")), columns)
    for element in unplaced:
        missing.row(
            [f"{element.mark or ''} {element.name[:120]} ({element.global_id})", words(element.reason or "")]
        )
    return [*table.blocks, *missing.blocks]
