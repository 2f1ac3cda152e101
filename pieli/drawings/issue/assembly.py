"""Put the issue set together: what goes on which sheet, and the list of them."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from pieli.drawings.context.junctions import Junction
from pieli.drawings.context.site import Site
from pieli.drawings.issue.details import typical_junctions, typical_walls
from pieli.drawings.issue.plans import plan_title, storey_plan
from pieli.drawings.issue.tables import Tables
from pieli.drawings.issue.wall_types import TabledWall, tabled, type_names
from pieli.drawings.paper.layout import Views, paged
from pieli.drawings.paper.shapes import Box, Sheet
from pieli.drawings.paper.tables import TableColumn, TextTable
from pieli.drawings.paper.view import Block, scale_for
from pieli.drawings.sheets.adjoining import ties_table
from pieli.drawings.sheets.column import column_cuts
from pieli.drawings.sheets.foundation_plan import foundation_plans
from pieli.drawings.sheets.frame import CORNER, Heading, Planned, framed, side_notes
from pieli.drawings.sheets.general_notes import NOTES_SHEET, general_notes
from pieli.drawings.sheets.junction_view import junction_view
from pieli.drawings.sheets.kinds import DEPICTIONS
from pieli.drawings.sheets.plan import KeyPlan, key_plans
from pieli.drawings.sheets.subject import Subject
from pieli.drawings.sheets.wall import WallViews
from pieli.drawings.sheets.warnings import undrawn
from pieli.model.results import Results
from pieli.runtime.workers import map_in_order
from pieli.text.messages import say, translate

_DETAIL_SCALE = 20
_A1 = Box(0, 0, 815, 568)
_PLAN_NOTES = (
    say("Each label gives the mark and, for a wall, its type. The tables give their bars."),
    say("A wall's elevation is seen from the side of its triangle."),
    say("Members in thin outline are not load-bearing concrete."),
    say("Those in red, and labelled HOLD, are not for construction."),
)
_DETAIL_NOTES = (
    say("Each detail is drawn at the elements that it names, with their own bars."),
    say("Elsewhere, the sizes, spacings and lengths are those of the tables and elevations."),
)
_ELEVATION_NOTES = (say("The sections of lintels and piers are in the tables."),)
_Drawer = Callable[[], Sequence[Block]]


def issue_set(site: Site, subjects: Sequence[Subject], workers: int = 1) -> list[Planned]:
    """The notes, plans, tables, typical details and elevations. Only the plans have precast units."""
    results = site.results
    plans = key_plans(results)
    if not plans:
        return []
    built = [subject for subject in subjects if subject.is_issued and not subject.is_precast]
    walls = [tabled(subject) for subject in built if subject.element.kind == "wall"]
    names = type_names(walls)
    own: dict[str, _Drawer] = {
        wall.subject.mark: partial(_elevation, wall, names[wall.type])
        for wall in walls
        if not wall.is_typical
    }
    own |= {subject.mark: partial(_own_views, subject) for subject in built if _needs_views(subject)}
    drawn = _drawn(list(own.items()), results, workers)
    elevations = _series(
        401, say("Elevations"), [block for blocks in drawn for block in blocks], _ELEVATION_NOTES, results
    )
    pages = {id(block): planned.heading.number for planned, blocks in elevations for block in blocks}
    sheet_of = {
        mark: ", ".join(dict.fromkeys(pages[id(block)] for block in blocks))
        for mark, blocks in zip(own, drawn, strict=True)
    }
    tables = Tables(results.language, sheet_of)
    tabulated = [
        *tables.wall_types(walls, names),
        *tables.walls(walls, names),
        *tables.lintels(walls),
        *tables.piers(walls),
        *tables.columns([subject for subject in built if subject.element.kind == "column"]),
        *tables.footings([subject for subject in built if subject.element.kind == "footing"]),
        *tables.accepted(subjects),
        *tables.held([subject for subject in subjects if not subject.passes]),
    ]
    types = {wall.subject.mark: names[wall.type] for wall in walls}
    details = [
        block for blocks in _drawn(_details(built, walls, results), results, workers) for block in blocks
    ]
    sheets = [
        *foundation_plans(site, lambda number: f"S-051.{number}" if number > 1 else "S-051"),
        *(_plan(i, plan, results, types) for i, plan in enumerate(plans)),
        *(planned for planned, _ in _series(201, say("Tables"), tabulated, (), results)),
        *(planned for planned, _ in _series(301, say("Typical details"), details, _DETAIL_NOTES, results)),
        *(planned for planned, _ in elevations),
    ]
    heading = Heading(translate(say("Drawing list and general notes"), results.language), NOTES_SHEET)
    listed = [heading, *(planned.heading for planned in sheets)]
    return [Planned(heading, say("General notes"), partial(first_sheet, listed, results)), *sheets]


def _needs_views(subject: Subject) -> bool:
    """Whether a column or footing has more to it than its row of a table can say."""
    element, geometry = subject.element, subject.geometry
    if element.kind == "column":
        return len(column_cuts(subject)) > 1 or bool(geometry.section_mm)
    is_simple = all(part.designed_as in ("pad", "strip") for part in element.parts) and all(
        bars.role in ("bottom", "starter") for bars in element.bars
    )
    return element.kind == "footing" and not (is_simple and not geometry.blocks_mm and not geometry.steps_mm)


def _elevation(wall: TabledWall, wall_type: str) -> list[Block]:
    subject, views = wall.subject, WallViews(wall.subject)
    remark = say(
        "{type}, {thickness:.0f} mm thick, {count} to build.",
        type=wall_type,
        thickness=wall.type.thickness,
        count=len(subject.elements),
    )
    plan = [views.plan()] if len(subject.geometry.runs) > 1 else []
    return [
        views.site_elevation(subject.title, subject.words(remark)),
        *(view.headed(subject.title) for view in plan),
    ]


def _own_views(subject: Subject) -> list[Block]:
    main, details = next(iter(DEPICTIONS[subject.element.kind].views(subject)(_A1)))
    return [view.headed(subject.title) for view in (*main, *details)]


def _details(
    built: Sequence[Subject], walls: Sequence[TabledWall], results: Results
) -> list[tuple[str, _Drawer]]:
    return [
        *((name, partial(_example, name, wall)) for name, wall in typical_walls(walls)),
        *((junction.name, partial(_junction, junction, results)) for junction in typical_junctions(built)),
    ]


def _example(name: str, wall: TabledWall) -> list[Block]:
    subject = wall.subject
    remark = subject.words(say("Drawn at {mark}.", mark=subject.mark))
    scale = scale_for(subject.geometry.length_mm, subject.geometry.height_mm, (250, 170), 25)
    return [WallViews(subject).site_elevation(subject.words(name), remark, scale)]


def _junction(junction: Junction, results: Results) -> list[Block]:
    return [junction_view(junction, _DETAIL_SCALE, results.language)]


def _drawn(drawers: Sequence[tuple[str, _Drawer]], results: Results, workers: int) -> list[Sequence[Block]]:
    return list(map_in_order(partial(_draw, results), drawers, workers))


def _draw(results: Results, named: tuple[str, _Drawer]) -> Sequence[Block]:
    name, draw = named
    try:
        return [block.finished() for block in draw()]
    except MemoryError:
        raise
    except Exception as error:  # One odd element must cost its own view only.
        return [undrawn(translate(name, results.language), error, results.language)[1]]


def _series(
    first: int, title: str, blocks: Sequence[Block], notes: Sequence[str], results: Results
) -> list[tuple[Planned, Sequence[Block]]]:
    """The blocks on as many sheets as they fill."""
    beside = side_notes(notes, results)
    series: list[tuple[Planned, Sequence[Block]]] = []
    in_columns = not any(block.scale for block in blocks)
    for i, page in enumerate(paged(blocks, beside, CORNER, in_columns)):
        heading = Heading(f"{translate(title, results.language)} {i + 1}", _number(first, i))
        series.append(
            (
                Planned(
                    heading,
                    title,
                    partial(_sheet, Views(page) if in_columns else Views([], page), beside, heading, results),
                ),
                page,
            )
        )
    return series


def _number(first: int, index: int) -> str:
    """A series has 99 numbers, and goes on with S-499.1."""
    return f"S-{first + index}" if index < 99 else f"S-{first + 98}.{index - 98}"


def _sheet(views: Views, notes: Sequence[Block], heading: Heading, results: Results) -> Sheet:
    return framed(lambda room: [views], notes, heading, results, notes_low=True)


def _plan(index: int, plan: KeyPlan, results: Results, types: Mapping[str, str]) -> Planned:
    heading = Heading(plan_title(plan, results), _number(101, index))
    return Planned(heading, say("Plans"), partial(_plan_sheet, plan, heading, results, types))


def _plan_sheet(plan: KeyPlan, heading: Heading, results: Results, types: Mapping[str, str]) -> Sheet:
    view, notes = storey_plan(plan, results, types), side_notes(_PLAN_NOTES, results)
    notes = [*ties_table(plan.ties(results), results), *notes]
    return framed(lambda room: [Views([view])], notes, heading, results, notes_low=True)


def first_sheet(headings: Sequence[Heading], results: Results) -> Sheet:
    words = partial(translate, language=results.language)
    widths = {say("Drawing"): 18, say("Contents"): 70, say("Revision"): 18, say("Date"): 24}
    table = TextTable(
        words(say("Drawing list")), [TableColumn(words(name), mm) for name, mm in widths.items()], letters=2.2
    )
    for heading in headings:
        revision = results.revision_of(heading.number)
        table.row([heading.number, heading.title, revision.letter, revision.date])
    rest = say("Each mark also has a sheet of its own, with its bar schedule. A precast unit has only that.")
    table.paragraph("", words(rest), 0)
    return framed(lambda room: [Views(general_notes(results))], table.blocks, headings[0], results)
