"""The foundation plan: the loads of walls, columns and piles, for the geotechnical designer."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import shapely
from shapely.ops import substring

from pieli.drawings.context.footprints import footprint
from pieli.drawings.context.plan_grid import draw_plan_grid
from pieli.drawings.context.site import Site
from pieli.drawings.paper.font import SMALL, shortened
from pieli.drawings.paper.labels import tag
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.layout import Views
from pieli.drawings.paper.shapes import Box, Circle, Line, Sheet
from pieli.drawings.paper.tables import TableColumn, TextTable
from pieli.drawings.paper.view import Block, View
from pieli.drawings.sheets.frame import Heading, Planned, framed
from pieli.drawings.sheets.plan import plan_scale
from pieli.model.geometry import Point2
from pieli.model.results import Results
from pieli.text.foundations import FIGURES, HOW_TO_READ, FoundationRow, foundation_rows, proposal_size
from pieli.text.messages import joined, numeral, say, translate

_LABEL_ROOM = 2
"""In labels of a key plan. Loads crowd round the cores."""
_LARGEST_MM = 130_000.0
_MOST_LOADS = 200
"""A plan that is larger or holds more is divided between sheets."""


def foundation_plans(site: Site, numbered: Callable[[int], str]) -> Iterator[Planned]:
    """`numbered` gives the number of the first sheet, the second and so on."""
    groups, name = list(_divided(foundation_rows(site.results))), say("Foundation plan")
    for number, rows in enumerate(groups, 1):
        title = translate(name, site.results.language) + (
            f" {number}/{len(groups)}" if len(groups) > 1 else ""
        )
        heading = Heading(title, numbered(number))
        yield Planned(heading, name, partial(_sheet, rows, heading, site))


def _foot(row: FoundationRow) -> shapely.LineString:
    """From one end of the load to the other, round the bends of a wall that stands on the ground."""
    ends, geometry = [row.load.start_mm[:2], row.load.end_mm[:2]], row.owner.geometry
    if geometry is None or len(geometry.runs) == 1:
        return shapely.LineString(ends)
    corners = [run.origin_mm[:2] for run in geometry.runs]
    axis = shapely.LineString([*corners, geometry.runs[-1].to_world(geometry.length_mm)[:2]])
    start, end = axis.project(shapely.points(ends))
    along = substring(axis, start, end if end > start else axis.length)
    return along if isinstance(along, shapely.LineString) else shapely.LineString(ends)


def _point(row: FoundationRow, share: float = 0.5) -> Point2:
    point = _foot(row).interpolate(share, normalized=True)
    return point.x, point.y


def _divided(rows: list[FoundationRow]) -> Iterator[list[FoundationRow]]:
    if not rows:
        return
    box = Box.around([_point(row) for row in rows])
    longest, axis = max(box.width, box.height), int(box.height > box.width)
    if longest < 1000 or (longest <= _LARGEST_MM and len(rows) <= _MOST_LOADS):
        yield rows
        return
    for side in (False, True):
        yield from _divided([row for row in rows if (_point(row)[axis] > box.centre[axis]) == side])


def _sheet(rows: Sequence[FoundationRow], heading: Heading, site: Site) -> Sheet:
    results, owners = site.results, {row.owner.key: row.owner for row in rows}
    shapes = [owner.geometry for owner in owners.values() if owner.geometry]
    outlines = [ring for geometry in shapes for ring in footprint(geometry)]
    piles = [[g.runs[0].to_world(x, 0, z)[:2] for x, z in ring] for g in shapes for ring in g.piles_mm]
    extent = Box.around([*(point for ring in outlines for point in ring), *map(_point, rows)])
    view = View(plan_scale(extent, _LABEL_ROOM * len(rows)), (round(extent.left), round(extent.bottom)))
    for ring in outlines:
        view.add_faint(Line(Layer.BEYOND, view.on_paper(ring), closed=True))
    for pile in piles:
        view.draw(Layer.HIDDEN, pile, closed=True)
    for row in rows:
        if row.load.kind == "wall":
            view.draw(Layer.CONCRETE_CUT, shapely.get_coordinates(_foot(row)).tolist())
        elif row.load.kind == "column":
            view.add(Circle(Layer.CONCRETE_CUT, view.at(*_point(row)), 0.9, filled=True))
    for row in sorted(rows, key=lambda row: row.length):
        anchors = view.on_paper(dict.fromkeys(_point(row, share) for share in (0.5, 0.3, 0.7)))
        tag(view, anchors, _label(row), Layer.TEXT)
    draw_plan_grid(view, site, extent)
    view.entitle(heading.title)
    tables = [*_notes(rows, results), *_table(rows, results), *_proposals(rows, results)]
    return framed(lambda room: [Views([view])], tables, heading, results, view.origin)


def _label(row: FoundationRow) -> list[str]:
    figures = dict(zip(FIGURES, row.figures, strict=True))
    lines = [row.number, f"{figures['characteristic']:.0f} / {figures['design']:.0f} {row.unit}"]
    return [*lines, f"min {figures['least_design']:.0f}"] if round(figures["least_design"]) < 0 else lines


def _notes(rows: Sequence[FoundationRow], results: Results) -> list[Block]:
    words = partial(translate, language=results.language)
    table = TextTable(words(say("Notes")))
    labels = say("Each label gives the characteristic and the design load, and any uplift.")
    table.paragraph("", f"{words(labels)} {words(HOW_TO_READ)}", 0)
    key = (f"{symbol.replace('_', '')}: {words(name).lower()}" for symbol, name in FIGURES.values())
    table.paragraph(words(say("Notation")), f"{'; '.join(key)}; Md: {words(say('Design moment kNm'))}.")
    if doubted := dict.fromkeys(row.owner.mark or "" for row in rows if row.owner.status == "not_checked"):
        warning = say(
            "These are not checked, and their loads may be incomplete: {marks}.", marks=joined(", ", doubted)
        )
        table.paragraph("", words(warning), 0, Layer.NOT_FOR_CONSTRUCTION)
    return table.blocks


def _table(rows: Sequence[FoundationRow], results: Results) -> list[Block]:
    words = partial(translate, language=results.language)
    columns = [
        TableColumn(words(say("No.")), 7),
        TableColumn(words(say("Element")), 18),
        TableColumn(words(say("Footing")), 12),
        TableColumn("", 8),
        *(
            TableColumn(symbol.replace("_", ""), 11 if "," in symbol else 8.25, "right")
            for symbol, _ in FIGURES.values()
        ),
        TableColumn("Md", 9, "right"),
    ]
    table = TextTable(words(say("Foundation loads")), columns)
    for row in rows:
        figures = (
            words(numeral(round(figure) + 0.0, ".0f"))
            for figure in (*row.figures, row.load.moment_design_kNm)
        )
        table.row(
            [
                row.number,
                shortened(words(row.name), 2 * 12, SMALL),
                shortened(row.footing, 9, SMALL),
                row.unit,
                *figures,
            ]
        )
    return table.blocks


def _proposals(rows: Sequence[FoundationRow], results: Results) -> list[Block]:
    words = partial(translate, language=results.language)
    numbers: dict[tuple[str, str], list[str]] = {}
    for row in rows:
        if proposal := row.owner.proposal:
            numbers.setdefault((words(proposal_size(proposal)), words(proposal.reinforcement)), []).append(
                row.number
            )
    columns = [TableColumn(words(say("No.")), 30), TableColumn("", 42), TableColumn(words(say("Bars")), 58)]
    table = TextTable(f"{words(say('Proposed footing'))}: {words(say('A PROPOSAL ONLY'))}", columns)
    for cells, own in numbers.items():
        table.row([", ".join(own), *cells])
    return table.blocks if numbers else []
