"""Welded mesh in an elevation: each sheet as its outline with a diagonal (ISO 3766)."""

from collections.abc import Iterable, Sequence

from pieli.drawings.paper.labels import call_out
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Line
from pieli.drawings.paper.view import View
from pieli.drawings.sheets.bars import anchors_on
from pieli.model.bars import BarSet
from pieli.model.meshes import MeshSheet, mesh_sheets

DrawnSheets = list[tuple[Line, Sequence[MeshSheet]]]
"""Each diagonal, and the sheets that lie behind one another there."""


def draw_mesh_sheets(view: View, bars: Iterable[BarSet]) -> DrawnSheets:
    stacks: dict[tuple[int, ...], list[MeshSheet]] = {}
    for sheet in mesh_sheets(bars):
        stacks.setdefault(tuple(map(round, sheet.bounds)), []).append(sheet)
    drawn: DrawnSheets = []
    for bounds, sheets in stacks.items():
        corners = view.on_paper(Box(*bounds).corners)
        diagonal = Line(Layer.MESH_SHEETS, corners[::2])
        view.add(Line(Layer.MESH_SHEETS, corners, closed=True))
        view.add(diagonal)
        drawn.append((diagonal, sheets))
    return drawn


def call_out_mesh_sheets(view: View, drawn: DrawnSheets) -> None:
    """Two marks in one bubble are those at the near face and at the far one."""
    for diagonal, sheets in drawn:
        near_first = sorted(sheets, key=lambda sheet: -sheet.wires[0].points_mm[0][2])
        marks = "/".join(dict.fromkeys(str(sheet.mark) for sheet in near_first))
        width, length = sheets[0].size_mm
        call_out(view, anchors_on(diagonal), marks, f"{len(sheets)}× {sheets[0].name} {width}×{length}")
