"""A raft's views: a plan of each layer of bars and of the starters, and a section at its edge."""

from collections.abc import Sequence

import numpy as np

from pieli.drawings.paper.dimensions import NEAR_SIDES, dimension_side
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.layout import Choices, Views
from pieli.drawings.paper.shapes import Box, Line
from pieli.drawings.paper.view import View, lined_up, scale_for
from pieli.drawings.sheets.bars import above, call_out_rows, draw_bars
from pieli.drawings.sheets.outlines import merged_outlines, plan_rings
from pieli.drawings.sheets.piles import draw_piles
from pieli.drawings.sheets.sections import (
    Cut,
    bars_met,
    call_out_met,
    draw_cut_concrete,
    draw_met,
    mark_section,
    steel_box,
)
from pieli.drawings.sheets.subject import Subject
from pieli.drawings.sheets.warnings import strike_out
from pieli.geometry.plans import chords
from pieli.model.bars import BarSet
from pieli.model.geometry import Region, area_of, rectangle
from pieli.text.messages import say

_LAYERS = (
    ("bottom", True, say("Bottom bars along")),
    ("bottom", False, say("Bottom bars across")),
    ("top", True, say("Top bars along")),
    ("top", False, say("Top bars across")),
)
_NEAR_MM = 250.0
_MOST_STATIONS = 24
_EDGE_MM = 1500.0
"""How much of the raft its section shows."""


def raft_views(subject: Subject) -> Choices:
    geometry, bars = subject.geometry, subject.element.bars
    length, width = geometry.length_mm, geometry.thickness_mm
    scale = min(scale_for(length, width, (300, 250), 50), scale_for(length, width, (720, 330), 100))
    cut = Cut(2, min((0.0, -width / 4, width / 4), key=lambda z: not _chord(subject, z)))
    plans = [
        _plan(subject, scale, [row for row in bars if row.role == role and _is_along(row) == along], title)
        for role, along, title in _LAYERS
    ]
    edges = [row for row in bars if row.role not in ("bottom", "top", "starter")]
    plans.append(_plan(subject, scale, edges, say("Edge bars"), cut))
    if starters := [row for row in bars if row.role == "starter"]:
        plans.append(_plan(subject, scale, starters, say("Starter bars")))
    views = Views(lined_up(plans[:2]), [*plans[2:], _edge(subject, cut)])
    return lambda room: [views]


def _is_along(bars: BarSet) -> bool:
    return abs(bars.points_mm[0][0] - bars.points_mm[-1][0]) > 1


def _chord(subject: Subject, z: float) -> list[tuple[float, float]]:
    geometry, half = subject.geometry, subject.geometry.thickness_mm / 2
    plan = area_of(geometry.plan_mm or [Region(rectangle(0.0, -half, geometry.length_mm, half))])
    return chords(plan, 0, np.array([z]))[0]


def _plan(subject: Subject, scale: int, bars: Sequence[BarSet], title: str, cut: Cut | None = None) -> View:
    view, geometry = View(scale), subject.geometry
    body = Box(0, -geometry.thickness_mm / 2, geometry.length_mm, geometry.thickness_mm / 2)
    for ring in plan_rings(geometry) or [body.corners]:
        view.draw(Layer.CONCRETE, ring, closed=True)
    for ring in merged_outlines([(x, -z) for x, z in ring] for ring in geometry.carried):
        view.add_faint(Line(Layer.ADJOINING_HIDDEN, view.on_paper(ring), closed=True))
    draw_piles(view, geometry)
    if not subject.passes:
        strike_out(view, body)
    rows = draw_bars(view, bars, above)
    if cut:
        mark_section(view, "A", body, False, -cut.position, 1)
    for axis, side in enumerate(NEAR_SIDES):
        corners = [point[axis] for ring in plan_rings(geometry) for point in ring] if cut else []
        corners += _zone_edges([row for row in bars if row.role in ("bottom", "top")], axis, body)
        dimension_side(view, body, side, corners, body[axis::2], gap=10)
    subject.surroundings.grid(view, body, 0)
    subject.surroundings.grid_along(view, body)
    call_out_rows(view, rows, Box.around(view.on_paper(body.corners)), lengths=subject.passes)
    view.entitle(subject.words(title), subject.shown_place, subject.warning)
    return view


def _zone_edges(bars: Sequence[BarSet], axis: int, body: Box) -> list[float]:
    """Where the extra bars of a layer begin and end along an axis, if they are few enough to dimension."""
    spans = (
        [
            above(point)[axis] + shift
            for point in row.points_mm
            for shift in (0, (row.count - 1) * above(row.step_mm)[axis])
        ]
        for row in bars
    )
    edges = {round(edge) for span in spans for edge in (min(span), max(span))}
    inner = [edge for edge in edges if body[axis] + _NEAR_MM < edge < body[axis + 2] - _NEAR_MM]
    return [*body[axis::2], *inner] if 0 < len(inner) <= _MOST_STATIONS else []


def _edge(subject: Subject, cut: Cut) -> View:
    start, end = (_chord(subject, cut.position) or [(0.0, _EDGE_MM)])[0]
    body = Box(start, 0, min(start + _EDGE_MM, end), subject.geometry.height_mm)
    view, cut = View(scale_for(body.width, body.height, (150, 100), 10)), cut._replace(window=body)
    draw_cut_concrete(view, [body.corners])
    met = bars_met((row for row in subject.element.bars if row.role != "starter"), cut)
    anchors = draw_met(view, met, cut)
    dimension_side(view, body, "left", body[1::2])
    if steel := steel_box(met, cut):
        dimension_side(view, body, "right", (0, steel.bottom, steel.top, body.top), gap=5)
    subject.surroundings.levels(view, body)
    call_out_met(view, anchors, body)
    view.entitle(subject.words(say("Section A-A at the edge")), subject.cover, subject.warning)
    return view
