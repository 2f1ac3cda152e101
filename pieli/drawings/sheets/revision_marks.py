"""How a sheet shows its revisions: a table above the title block, and clouds round the last change."""

import math
from collections.abc import Sequence
from itertools import pairwise

from pieli.drawings.paper.font import SMALL, shortened
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Line, Shape, Text, Viewport
from pieli.model.language import Language
from pieli.model.results import Revision, SheetHistory
from pieli.text.messages import say, translate

_ROW = 3.4
_MOST_ROWS = 3
TABLE_HEIGHT = (_MOST_ROWS + 1) * _ROW
"""Every sheet leaves this room, so that a revision moves no view."""
_COLUMNS = {say("Revision"): 14.0, say("Date"): 22.0, say("Change"): 100.0}
_SCALLOP = 3.0
_LETTER_ROOM = 6.0


def revision_table(revisions: Sequence[Revision], room: Box, language: Language) -> list[Shape]:
    """The last changes, upwards from the headings. A sheet that has had none has no table."""
    rows = [(one.letter, one.date, one.change) for one in revisions if one.change][-_MOST_ROWS:]
    if not rows:
        return []
    shapes: list[Shape] = []
    for i, cells in enumerate([tuple(_COLUMNS), *rows]):
        left, bottom = room.left, room.bottom + i * _ROW
        for cell, width in zip(cells, _COLUMNS.values(), strict=True):
            shapes.append(
                Line(Layer.TABLES, Box(left, bottom, left + width, bottom + _ROW).corners, closed=True)
            )
            if text := shortened(translate(cell, language), width - 1.5, SMALL, not i):
                shapes.append(Text(Layer.TEXT, text, left + 1, bottom + 0.9, SMALL, bold=not i))
            left += width
    return shapes


def clouded(viewports: Sequence[Viewport], history: SheetHistory) -> list[Viewport]:
    views = list(viewports)
    for index, *edges in history.clouds:
        if index < len(views):
            view, box = views[index], Box(*edges)
            extent = Box.around([*view.box.corners, *box.grown(_LETTER_ROOM).corners])
            views[index] = view._replace(
                shapes=[*view.shapes, *_cloud(box, history.revisions[-1].letter)], box=extent
            )
    return views


def _cloud(box: Box, letter: str) -> list[Shape]:
    """Scallops round a box, and the letter in a triangle at its top right corner."""
    points = []
    for (x0, y0), (x1, y1) in pairwise((*box.corners, box.corners[0])):
        count = max(round(math.hypot(x1 - x0, y1 - y0) / _SCALLOP), 1)
        dx, dy = (x1 - x0) / count, (y1 - y0) / count
        for i in range(count):
            for angle in (math.pi * step / 5 for step in range(5)):
                along, out = i + (1 - math.cos(angle)) / 2, math.sin(angle) * 0.27
                points.append((x0 + dx * along + dy * out, y0 + dy * along - dx * out))
    x, y = box.right - 3, box.top + 1
    return [
        Line(Layer.REVISIONS, points, closed=True),
        Line(Layer.REVISIONS, [(x - 2.8, y), (x + 2.8, y), (x, y + 4.8)], closed=True),
        Text(Layer.REVISIONS, shortened(letter, 5, SMALL), x, y + 0.7, SMALL, "centre"),
    ]
