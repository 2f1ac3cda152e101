"""The bar schedule: one row for each mark, with a sketch of its shape."""

import math
from collections.abc import Sequence
from itertools import pairwise

from pieli.drawings.paper.font import SMALL
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Circle, Line
from pieli.drawings.paper.tables import TableColumn, TextTable
from pieli.drawings.paper.view import Block
from pieli.drawings.sheets.subject import Subject
from pieli.model.bars import BarSet
from pieli.model.geometry import Point2
from pieli.text.messages import say

_BENT_ROW = 7.0


def bar_schedule(subject: Subject) -> list[Block]:
    words, sets = subject.words, subject.element.bars
    heading = words(say("Bar schedule"))
    if sets and subject.passes and not subject.results.is_scheduled(subject.element):
        table = TextTable(heading)
        table.paragraph("", words(say("Its bars are the model's. Set model_bars.scheduled to list them.")), 0)
        return table.blocks
    if not subject.passes or not sets:
        table = TextTable(heading)
        if subject.passes:
            table.paragraph("", words(say("Plain concrete: no bars are needed.")), 0)
        else:
            refusal = say(
                "No bars are scheduled, because the element did not pass. Do not order from this sheet."
            )
            table.paragraph("", words(refusal), 0, Layer.NOT_FOR_CONSTRUCTION)
        return table.blocks
    columns = [
        TableColumn(words(say("No.")), 8, "right"),
        TableColumn(words(say("Qty")), 9, "right"),
        TableColumn("Ø", 7, "right"),
        TableColumn(words(say("Shape")), 11, "centre"),
        TableColumn("", 18),
        TableColumn(words(say("Legs, mm")), 37),
        TableColumn(words(say("Mandrel")), 13, "right"),
        TableColumn("L, mm", 13, "right"),
        TableColumn("kg", 14, "right"),
    ]
    table = TextTable(heading, columns)
    marks: dict[int, list[BarSet]] = {}
    for bars in sorted(sets, key=lambda bars: bars.mark):
        marks.setdefault(bars.mark, []).append(bars)
    for equal in marks.values():
        _row(table, equal, subject)
    mass, count = sum(bars.mass_kg for bars in sets), len(subject.elements)
    table.total(words(say("Steel in one element, kg")), subject.figure(mass, ".1f"))
    if count > 1:
        table.total(
            words(say("Steel in all {count} elements, kg", count=count)), subject.figure(mass * count, ".1f")
        )
    return table.blocks


def _row(table: TextTable, equal: Sequence[BarSet], subject: Subject) -> None:
    bars, bent = equal[0], len(equal[0].points_mm) > 2
    cells = [
        str(bars.mark),
        str(sum(bar_set.count for bar_set in equal)),
        subject.figure(bars.diameter_mm),
        bars.shape,
        "",
        _legs(bars, subject),
        f"{bars.mandrel_mm:.0f}" if bent else "",
        str(bars.length_mm),
        subject.figure(sum(bar_set.mass_kg for bar_set in equal), ".1f"),
    ]
    cell = table.row(cells, _BENT_ROW if bent else 0)[4]
    _sketch(table.block, bars, cell.grown(-1.0))


def _legs(bars: BarSet, subject: Subject) -> str:
    """In the order of the sketch, with every angle that is not a right one."""
    if bars.shape == "O":
        lap = subject.words(say("lap {length:.0f}", length=bars.length_mm - math.tau * bars.bend_radius_mm))
        return f"Ø{bars.mandrel_mm + 2 * bars.diameter_mm:.0f}, {lap}"
    if len(bars.points_mm) == 2:
        return ""
    joints = [" + " if abs(abs(angle) - 90) < 0.5 else f" ({abs(angle):.0f}°) " for angle in bars.angles_deg]
    return "".join(f"{leg}{joint}" for leg, joint in zip(bars.legs_mm, (*joints, ""), strict=True))


def _sketch(block: Block, bars: BarSet, room: Box) -> None:
    """Not to scale: short legs are lengthened so that they show."""
    if bars.shape == "O":
        block.add(Circle(Layer.BARS_MESH, room.centre, room.height / 2))
        return
    lengths = [math.dist(*leg) for leg in pairwise(bars.points_mm)]
    headings = [0.0]
    for angle in bars.angles_deg:
        headings.append(headings[-1] + math.radians(angle))
    level = headings[lengths.index(max(lengths))]
    points: list[Point2] = [(0.0, 0.0)]
    for length, heading in zip(lengths, headings, strict=True):
        x, y = points[-1]
        points.append((x + length * math.cos(heading - level), y + length * math.sin(heading - level)))
    box = Box.around(points)
    across = room.width / box.width
    up = min(room.height, max(box.height * across, 2 * SMALL)) / box.height if box.height > 1 else 0.0
    (x0, y0), (x1, y1) = box.centre, room.centre
    fitted = [(x1 + (x - x0) * across, y1 + (y - y0) * up) for x, y in points]
    block.add(Line(Layer.BARS_MESH, fitted, radius=0.4 if len(fitted) > 2 else 0.0))
