"""The border and the title block, which make laid-out views a sheet."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from pieli.drawings.paper.font import LARGE, NORMAL, shortened
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.layout import INSET, MARGIN, Choices, Layout, Views, lay_out
from pieli.drawings.paper.shapes import Box, Line, Shape, Sheet, Text
from pieli.drawings.paper.tables import WIDTH, TextTable
from pieli.drawings.paper.view import Block
from pieli.drawings.sheets.general_notes import NOTES_SHEET
from pieli.drawings.sheets.revision_marks import TABLE_HEIGHT, clouded, revision_table
from pieli.drawings.sheets.warnings import undrawn
from pieli.model.geometry import Point2
from pieli.model.results import Results
from pieli.text.messages import say, translate
from pieli.text.stability import BRACED_BY_OTHERS

_WIDTH = WIDTH + 2 * INSET
_ROW, _BAND, _CAPTION = 8.0, 11.0, 1.4
_ROWS = 4
CORNER = (_WIDTH - INSET, _ROWS * _ROW + TABLE_HEIGHT)
"""What the title block and the revisions take of every sheet."""
_DATUM = (10_000.0, 10_000.0)
"""Clear of (0, 0), where programs that have no layouts show the border and the title block."""


class Heading(NamedTuple):
    """What the title block says of this sheet."""

    title: str
    number: str
    quantity: str = ""
    verdict: str = ""
    warning: str = ""
    """Goes in a band above the title block."""


class Planned(NamedTuple):
    """A sheet that is yet to be drawn."""

    heading: Heading
    chapter: str
    """What its bookmark goes under."""
    draw: Callable[[], Sheet]


def framed(
    choices: Choices,
    tables: Sequence[Block],
    heading: Heading,
    results: Results,
    datum: Point2 = _DATUM,
    *,
    notes_low: bool = False,
) -> Sheet:
    if results.braced_by_others and not notes_low:
        tables = [*_bracing_note(results), *tables]
    band_height = _BAND if heading.warning else 0
    layout = lay_out(choices, tables, (CORNER[0], CORNER[1] + band_height), notes_low)
    border = Box(0, 0, *layout.size).grown(-MARGIN)
    block = Box(border.right - _WIDTH, border.bottom, border.right, border.bottom + _ROWS * _ROW)
    shapes: list[Shape] = [Line(Layer.FRAME, border.corners, closed=True)]
    shapes.append(Line(Layer.FRAME, [block.corners[0], block.corners[3], block.corners[2]]))
    for i, fields in enumerate(_fields(heading, results, layout)):
        top = block.top - i * _ROW
        shapes += _row(fields, Box(block.left, top - _ROW, block.right, top), results)
    if heading.warning:
        band = Box(block.left, block.top, block.right, block.top + _BAND)
        shapes.append(Line(Layer.NOT_FOR_CONSTRUCTION, band.grown(-1).corners, closed=True))
        x, y = band.centre
        shapes.append(Text(Layer.NOT_FOR_CONSTRUCTION, heading.warning, x, y - 1.6, 3.2, "centre", bold=True))
    if not layout.scales:  # Tables alone then lie within the border in a program that has no layouts.
        datum = layout.viewports[0].shift
    history = results.history_of(heading.number)
    above = Box(block.left, block.top + band_height, block.right, block.top + band_height + TABLE_HEIGHT)
    shapes += revision_table(history.revisions, above, results.language)
    return Sheet(heading.title, layout.paper, layout.size, clouded(layout.viewports, history), shapes, datum)


def side_notes(notes: Sequence[str], results: Results) -> list[Block]:
    """For a sheet of the issue set: its own notes, and where the general ones are."""
    words = partial(translate, language=results.language)
    general = say("See {sheet} for the general notes, and for what is not covered.", sheet=NOTES_SHEET)
    table = TextTable(words(say("Notes")))
    table.paragraph("", " ".join(map(words, (*notes, general))), 0)
    if results.braced_by_others:
        table.paragraph("", words(BRACED_BY_OTHERS), 0)
    return table.blocks


def undrawn_sheet(heading: Heading, error: Exception, results: Results) -> Sheet:
    warning, notice = undrawn(heading.title, error, results.language)
    return framed(lambda room: [Views([notice])], [], heading._replace(warning=warning), results)


def _bracing_note(results: Results) -> list[Block]:
    table = TextTable(translate(say("Overall stability"), results.language))
    table.paragraph(
        translate(say("Bracing"), results.language), translate(BRACED_BY_OTHERS, results.language)
    )
    return table.blocks


class _Field(NamedTuple):
    caption: str
    value: str
    width: float
    large: bool = False


def _fields(heading: Heading, results: Results, layout: Layout) -> list[list[_Field]]:
    block, revision = results.title_block, results.revision_of(heading.number)
    return [
        [
            _Field(say("Project"), block.project or results.project, 100),
            _Field(say("Project number"), block.number, 36),
        ],
        [
            _Field(say("Contents"), heading.title, 82, large=True),
            _Field(say("Qty"), heading.quantity, 18, large=True),
            _Field(say("Verdict"), heading.verdict, 36),
        ],
        [
            _Field(say("Design office"), block.company, 44),
            _Field(say("Designer"), block.designer, 28),
            _Field(say("Checked by"), block.checker, 28),
            _Field(say("Date"), revision.date, 22),
            _Field(say("Revision"), revision.letter, 14),
        ],
        [
            _Field(say("Scales"), ", ".join(f"1:{scale}" for scale in layout.scales), 44),
            _Field(say("Paper"), layout.paper, 28),
            _Field(say("Code"), results.code, 28),
            _Field(say("Drawing"), heading.number, 36, large=True),
        ],
    ]


def _row(fields: Sequence[_Field], row: Box, results: Results) -> list[Shape]:
    shapes: list[Shape] = [Line(Layer.TABLES, row.corners[:2])]
    left = row.left
    for caption, value, width, large in fields:
        if left > row.left:
            shapes.append(Line(Layer.TABLES, [(left, row.bottom), (left, row.top)]))
        shapes.append(
            Text(Layer.TEXT, translate(caption, results.language), left + 1, row.top - 2.2, _CAPTION)
        )
        height = LARGE if large else NORMAL
        if text := shortened(value, width - 2, height, large):
            shapes.append(Text(Layer.TEXT, text, left + 1, row.bottom + 1.4, height, bold=large))
        left += width
    return shapes
