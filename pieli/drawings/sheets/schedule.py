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
from pieli.model.meshes import mesh_sheets
from pieli.text.messages import say

_BENT_ROW, _MESH_ROW = 7.0, 12.0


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
        (_mesh_row if equal[0].sheet else _row)(table, equal, subject)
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


def _mesh_row(table: TextTable, wires: Sequence[BarSet], subject: Subject) -> None:
    """Its sketch has the wires to a scale, so that the ends that lap and any cuts show."""
    sheets = mesh_sheets(wires)
    first, mass = sheets[0], subject.figure(sum(sheet.mass_kg for sheet in sheets), ".1f")
    (width, length), upright = first.size_mm, [row for row in first.rows if row.is_upright]
    left = min(row.x_mm for row in upright)
    right = width - max(row.x_mm + (row.number - 1) * row.spacing_mm for row in upright)
    ends = subject.words(say("free ends {left:.0f} and {right:.0f}", left=left, right=right))
    cells = [str(first.mark), str(len(sheets)), subject.figure(wires[0].diameter_mm), "#", ""]
    cell = table.row([*cells, f"{first.name}, {width} × {length}, {ends}", "", "", mass], _MESH_ROW)[4].grown(
        -1.0
    )
    scale = min(cell.width / width, cell.height / length)
    x0, y0 = cell.centre[0] - width * scale / 2, cell.centre[1] - length * scale / 2
    for row in first.rows:
        for i in sorted({*range(0, row.number, 3), row.number - 1}):
            x, y = (
                (row.x_mm + i * row.spacing_mm, row.y_mm)
                if row.is_upright
                else (row.x_mm, row.y_mm + i * row.spacing_mm)
            )
            end = (x, y + row.length_mm) if row.is_upright else (x + row.length_mm, y)
            table.block.add(Line(Layer.TABLES, [(x0 + a * scale, y0 + b * scale) for a, b in ((x, y), end)]))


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
