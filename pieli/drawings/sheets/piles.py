"""Piles on the plan and the sections of their footing."""

from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box
from pieli.drawings.paper.view import View
from pieli.drawings.sheets.sections import Cut
from pieli.model.results import Geometry

STUMP_MM = 400.0


def draw_piles(view: View, geometry: Geometry) -> list[Box]:
    """In plan. Returns their bounds."""
    heads = [[(x, -z) for x, z in ring] for ring in geometry.piles_mm]
    for head in heads:
        view.draw(Layer.HIDDEN, head, closed=True)
    return [Box.around(head) for head in heads]


def draw_stumps(view: View, geometry: Geometry, cut: Cut) -> None:
    """Of all the piles, whether the section cuts them or not."""
    heads = (Box.around(ring) for ring in geometry.piles_mm)
    for start, end in sorted({head[1::2] if cut.axis == 0 else head[::2] for head in heads}):
        view.draw(Layer.ADJOINING, [(start, -STUMP_MM), (start, 0), (end, 0), (end, -STUMP_MM)])
