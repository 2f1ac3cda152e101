"""Bars that other sheets schedule: a neighbour's, dashed on an element, and a floor's ties on its plan."""

import math
from collections.abc import Sequence

from pieli.drawings.context.surroundings import REACH
from pieli.drawings.paper.labels import tag
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Line
from pieli.drawings.paper.tables import TableColumn, TextTable
from pieli.drawings.paper.view import Block, View
from pieli.drawings.sheets.bars import Projection, anchors_on, bar_line
from pieli.drawings.sheets.sections import clipped
from pieli.drawings.sheets.subject import Subject
from pieli.model.geometry import Point2
from pieli.model.results import FloorTies, Results
from pieli.text.messages import numeral, say, translate

_MOST_DRAWN = 4
"""Of a longer row, the bars at its ends and between are enough to show where it is."""


def draw_adjoining(view: View, subject: Subject, project: Projection) -> None:
    """Each neighbour's bars of one size get one label, with the mark of the sheet that schedules them."""
    marks = {element.key: element.mark for element in subject.results.elements}
    near = Box(0, 0, subject.geometry.length_mm, subject.geometry.height_mm).grown(REACH * view.scale)
    for other in subject.element.adjoining_bars:
        sizes: dict[float, tuple[int, list[Point2]]] = {}
        for bars in other.bars:
            count, anchors = sizes.get(bars.diameter_mm, (0, []))
            shown = min(bars.count, _MOST_DRAWN) if math.hypot(*project(bars.step_mm)) >= 1 else 1
            for index in (round(i * (bars.count - 1) / max(shown - 1, 1)) for i in range(shown)):
                whole = bar_line(view, bars, project, index)
                for line in clipped(view, whole, near) if whole else ():
                    view.add(line._replace(layer=Layer.BARS_ADJOINING, width=0.0))
                    anchors += anchors_on(line, (0.5,))
            sizes[bars.diameter_mm] = count + bars.count, anchors
        # Identical elements share a sheet, and each has neighbours of its own.
        owner = marks.get(other.key) if len(subject.elements) == 1 else None
        source = say("in {mark}", mark=owner) if owner else say("in the neighbour")
        for size, (count, anchors) in sizes.items():
            if anchors:
                tag(view, anchors[:8], [f"{count}T{size:g} {subject.words(source)}"], Layer.TEXT)


def draw_peripheral_ties(view: View, floors: Sequence[FloorTies]) -> None:
    for ring in (ring for floor in floors for ring in floor.peripheral_lines_mm):
        view.add_faint(Line(Layer.BARS_ADJOINING, view.on_paper(ring), closed=True))


def ties_table(floors: Sequence[FloorTies], results: Results) -> list[Block]:
    def words(text: str) -> str:
        return translate(text, results.language)

    if not floors:
        return []
    widths = {say("Level"): 20, say("Peripheral tie (dashed)"): 50, say("Internal ties, each way"): 60}
    table = TextTable(
        words(say("Ties in the floor above, for the slab's design")),
        [TableColumn(words(name), mm) for name, mm in widths.items()],
    )
    rows = (
        (
            numeral(floor.level_mm / 1000 + 0.0, "+.3f"),
            say("{force:.0f} kN: {bars}", force=floor.peripheral_kN, bars=floor.peripheral_bars),
            say(
                "{force:g} kN/m: {area:.0f} mm²/m",
                force=floor.internal_kN_per_m,
                area=floor.internal_mm2_per_m,
            ),
        )
        for floor in floors
    )
    for row in dict.fromkeys(rows):
        table.row([*map(words, row)])
    return table.blocks
