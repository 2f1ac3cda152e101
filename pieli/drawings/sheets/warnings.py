"""What keeps anyone from building an element that did not pass."""

import math

import shapely

from pieli.drawings.paper.font import HUGE, NORMAL, text_width, wrapped
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Line
from pieli.drawings.paper.tables import WIDTH, write_lines
from pieli.drawings.paper.view import Block, View
from pieli.drawings.sheets.subject import NOT_FOR_CONSTRUCTION
from pieli.model.geometry import Ring
from pieli.model.language import Language
from pieli.text.messages import say, translate

_HATCH_PITCH = 2.5
_MOST_HATCH_LINES = 60
_PADDING = 3.0


def stamp(
    headline: str, reason: str, most_lines: int = 12, layer: Layer = Layer.NOT_FOR_CONSTRUCTION
) -> Block:
    """A boxed headline with its reason, as wide as the title block."""
    block, room = Block(), WIDTH - 2 * _PADDING
    height = min(HUGE, math.floor(room / text_width(headline, 1, True) * 10) / 10)
    lines = wrapped(reason, room, NORMAL)
    lines = lines if len(lines) <= most_lines else (*lines[: most_lines - 1], "…")
    y = write_lines(block, [headline], WIDTH / 2, -1, height, layer, True, "centre")
    y = write_lines(block, lines, _PADDING, y, NORMAL, layer)
    block.add(Line(layer, Box(0, y - 2, WIDTH, 0).corners, closed=True))
    return block


def undrawn(title: str, error: Exception, language: Language) -> tuple[str, Block]:
    """The warning and the stamp that stand in for what could not be drawn."""
    warning = f"{translate(say('NOT DRAWN'), language)} - {translate(NOT_FOR_CONSTRUCTION, language)}"
    reason = translate(
        say("Pieli could not draw this sheet. The verdict and the bars are in the report."), language
    )
    return warning, stamp(warning, f"{title}: {reason} {type(error).__name__}: {error}")


def hatch(view: View, outline: Ring) -> None:
    """A part that did not pass."""
    points = view.on_paper(outline)
    box = Box.around(points)
    pitch = max(_HATCH_PITCH, (box.width + box.height) / _MOST_HATCH_LINES)
    starts = (box.left - box.height + pitch * i for i in range(1, int((box.width + box.height) / pitch) + 1))
    lines = shapely.MultiLineString([[(x, box.bottom), (x + box.height, box.top)] for x in starts])
    for piece in shapely.get_parts(shapely.make_valid(shapely.Polygon(points)).intersection(lines)):
        if piece.length:
            view.add(Line(Layer.FAILED_HATCH, shapely.get_coordinates(piece).tolist()))
    view.add(Line(Layer.NOT_FOR_CONSTRUCTION, points, closed=True))


def strike_out(view: View, body: Box) -> None:
    corners = view.on_paper(body.corners)
    for first in (0, 1):
        view.add(Line(Layer.NOT_FOR_CONSTRUCTION, corners[first::2]))
