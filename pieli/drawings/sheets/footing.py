"""A footing's views: its plan and a section each way. Also a footing that is only proposed."""

import math
from collections.abc import Sequence

import shapely

from pieli.drawings.paper.dimensions import FIRST_GAP, NEAR_SIDES, dimension_side
from pieli.drawings.paper.font import NORMAL, wrapped
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.layout import Choices, Views
from pieli.drawings.paper.shapes import Box
from pieli.drawings.paper.tables import write_lines
from pieli.drawings.paper.view import View, lined_up, scale_for
from pieli.drawings.sheets.bars import above, call_out_rows, designation, draw_bars
from pieli.drawings.sheets.outlines import JOINT_MM, merged_outlines, plan_rings
from pieli.drawings.sheets.piles import STUMP_MM, draw_piles, draw_stumps
from pieli.drawings.sheets.raft import raft_views
from pieli.drawings.sheets.sections import (
    PROJECTIONS,
    Cut,
    bars_met,
    call_out_met,
    draw_cut_concrete,
    draw_met,
    mark_section,
    steel_box,
)
from pieli.drawings.sheets.subject import NAMES, Subject, percent
from pieli.drawings.sheets.unit import draw_lifting
from pieli.drawings.sheets.warnings import strike_out
from pieli.model.bars import BarSet
from pieli.model.geometry import Point2, Ring
from pieli.model.results import Geometry, Proposal
from pieli.text.foundations import proposal_size
from pieli.text.messages import say

_STRIP_RATIO = 4
"""A footing that is more than this many widths long is cut across only."""
_STUB_MM = 400.0
"""How much of a carried column or wall a section shows, at least."""


def footing_views(subject: Subject) -> Choices:
    if any(part.designed_as == "raft" for part in subject.parts):
        return raft_views(subject)
    geometry = subject.geometry
    tiers, carried = _tiers(geometry), [Box.around([(x, -z) for x, z in ring]) for ring in geometry.carried]
    length, width = geometry.length_mm, geometry.thickness_mm
    scale = min(scale_for(length, width, (130, 120), 10), scale_for(length, width, (720, 400), 50))
    scale = min(scale, scale_for(length, width, (210, 90), 20))
    x, y = max(carried, key=lambda box: box.width * box.height, default=tiers[0][0]).centre
    if not any(box.left <= x <= box.right and box.bottom <= y <= box.top for box, _, _ in tiers):
        x, y = tiers[0][0].centre
    is_beam = any(part.designed_as == "ground_beam" for part in subject.parts)
    cuts = (
        {"A": Cut(0, x)}
        if length > _STRIP_RATIO * width and not is_beam
        else {"A": Cut(2, -y), "B": Cut(0, x)}
    )
    plan = _plan(subject, scale, tiers, carried, cuts)
    if len(cuts) == 1:
        closer = min(scale, scale_for(width, geometry.height_mm + 1000, (130, 130), 10))
        views = Views([plan, _section(subject, "A", cuts["A"], closer, tiers, carried)])
    else:
        closer = min(scale, 20) if is_beam and width < 2000 else scale
        along, across = (
            _section(subject, letter, cuts[letter], own, tiers, carried)
            for letter, own in (("A", scale), ("B", closer))
        )
        views = Views(lined_up([plan, along]), [across])
    return lambda room: [views]


Tier = tuple[Box, float, float]
"""In plan, with its underside and top."""


def _tiers(geometry: Geometry) -> list[Tier]:
    """Its blocks, or else its base and its steps."""
    if geometry.blocks_mm:
        return [(Box(x0, -z1, x1, -z0), y0, y1) for x0, x1, z0, z1, y0, y1 in geometry.blocks_mm]
    base = (
        geometry.length_mm,
        geometry.thickness_mm,
        geometry.height_mm - sum(s[2] for s in geometry.steps_mm),
    )
    tiers, middle, level = [], geometry.length_mm / 2, 0.0
    for length, width, height in (base, *geometry.steps_mm):
        tiers.append(
            (Box(middle - length / 2, -width / 2, middle + length / 2, width / 2), level, level + height)
        )
        level += height
    return tiers


def _plan(
    subject: Subject, scale: int, tiers: Sequence[Tier], carried: Sequence[Box], cuts: dict[str, Cut]
) -> View:
    view, body = View(scale), Box.around([corner for box, _, _ in tiers for corner in box.corners])
    for outline in plan_rings(subject.geometry) or [box.corners for box, _, _ in tiers]:
        view.draw(Layer.CONCRETE, outline, closed=True)
    piles = draw_piles(view, subject.geometry)
    for ring in merged_outlines([(x, -z) for x, z in ring] for ring in subject.geometry.carried):
        view.draw(Layer.HIDDEN, ring, closed=True)
    if not subject.passes:
        strike_out(view, body)
    rows = draw_bars(view, subject.element.bars, above)
    for letter, cut in cuts.items():
        mark_section(view, letter, body, cut.axis == 0, -cut.position if cut.axis else cut.position, 1)
    for axis, side in enumerate(NEAR_SIDES):
        seats = [min(max(edge, body[axis]), body[axis + 2]) for edge in _seat_edges(carried, axis)]
        steps = [edge for box, _, _ in tiers for edge in box[axis::2]]
        centres = [*body[axis::2], *(pile.centre[axis] for pile in piles)] if piles else []
        dimension_side(view, body, side, [*body[axis::2], *seats], centres, steps, body[axis::2], gap=10)
    draw_lifting(view, subject, above, body)
    around = subject.surroundings
    around.behind_plan(view, body, tiers[0][2] - 1)
    around.grid(view, body, 0)
    around.grid_along(view, body)
    call_out_rows(view, rows, Box.around(view.on_paper(body.corners)), lengths=subject.passes)
    view.entitle(subject.words(say("Plan")), subject.shown_place, subject.warning)
    return view


def _seat_edges(carried: Sequence[Box], axis: int) -> list[float]:
    """The edges along an axis of what a footing carries, but not the joints between members in line."""

    def goes_on(box: Box, beyond: float) -> bool:
        return any(
            other[axis] < beyond < other[axis + 2]
            and math.dist(other[1 - axis :: 2], box[1 - axis :: 2]) < JOINT_MM
            for other in carried
        )

    return [
        edge
        for box in carried
        for edge, outward in zip(box[axis::2], (-1, 1), strict=True)
        if not goes_on(box, edge + outward * JOINT_MM)
    ]


def _section(
    subject: Subject, letter: str, cut: Cut, scale: int, tiers: Sequence[Tier], carried: Sequence[Box]
) -> View:
    bars, top = subject.element.bars, max(level for _, _, level in tiers)
    view = View(scale)
    blocks = [shapely.box(start, y0, end, y1) for box, y0, y1 in tiers for start, end in _across([box], cut)]
    pieces = shapely.get_parts(shapely.union_all(blocks).simplify(0))
    rings: list[Ring] = [shapely.get_coordinates(piece.exterior).tolist()[:-1] for piece in pieces]
    outline = [corner for ring in rings for corner in ring]
    body = Box.around(outline)
    draw_cut_concrete(view, rings)
    draw_stumps(view, subject.geometry, cut)
    starters = [bar_set for bar_set in bars if bar_set.role == "starter" and _is_near(bar_set, cut)]
    head = max([top + _STUB_MM, *(point[1] + 50 for bar_set in starters for point in bar_set.points_mm)])
    for stub in merged_outlines(
        Box(start, body.top, end, head).corners for start, end in _across(carried, cut)
    ):
        start, end = Box.around(stub)[::2]
        view.draw(Layer.HIDDEN, [(start, body.top), (start, head), (end, head), (end, body.top)])
    met = bars_met((bar_set for bar_set in bars if bar_set.role != "starter"), cut)
    anchors = draw_met(view, met, cut)
    for row in draw_bars(view, starters, PROJECTIONS[cut.axis]):
        count = sum(bar_set.count for bar_set in bars if bar_set.mark == row.bars.mark)
        anchors.setdefault((row.bars.mark, designation(row.bars, count)), []).extend(row.anchors)
    gap = FIRST_GAP + STUMP_MM / scale * bool(subject.geometry.piles_mm)
    dimension_side(view, body, "bottom", [x for x, _ in outline], body[::2], gap=gap)
    dimension_side(view, body, "left", [*(y for _, y in outline), *([head - 50] if starters else [])])
    if steel := steel_box(met, cut):
        dimension_side(view, body, "right", (0, steel.bottom), gap=5)
    subject.surroundings.levels(view, body)
    subject.surroundings.grid(view, body, 2 if cut.axis == 0 else 0, cut.position)
    call_out_met(view, anchors, body)
    view.entitle(f"{subject.words(say('Section'))} {letter}-{letter}", subject.cover, subject.warning)
    return view


def _is_near(starters: BarSet, cut: Cut) -> bool:
    """Whether a section shows these starters: all but those of another column or wall further along."""
    reach = (starters.count - 1) * starters.step_mm[cut.axis]
    depths = [point[cut.axis] + shift for point in starters.points_mm for shift in (0, reach)]
    return min(depths) - 600 <= cut.position <= max(depths) + 600


def _across(boxes: Sequence[Box], cut: Cut) -> list[Point2]:
    """Where the cut passes through boxes of the plan, in the section's own x."""
    if cut.axis == 0:
        return [(-box.top, -box.bottom) for box in boxes if box.left <= cut.position <= box.right]
    return [(box.left, box.right) for box in boxes if box.bottom <= -cut.position <= box.top]


def proposal_view(subject: Subject, proposal: Proposal) -> View:
    """In dashed lines, with no bar marks: it is neither verified as part of the model nor scheduled."""
    words, (length, width) = subject.words, proposal.size_mm
    has_plan = proposal.form != "strip"
    across, tall = length if has_plan else width, proposal.thickness_mm + width * has_plan
    view = View(scale_for(across, tall, (50, 60), 20))
    section = Box(0, 0, across, proposal.thickness_mm)
    view.draw(Layer.PROPOSAL, section.corners, closed=True)
    dimension_side(view, section, "bottom", section[::2])
    dimension_side(view, section, "left", section[1::2])
    if has_plan:
        plan = Box(0, section.top + 6 * view.scale, length, section.top + 6 * view.scale + width)
        view.draw(Layer.PROPOSAL, plan.corners, closed=True)
        dimension_side(view, plan, "left", plan[1::2])
        for x, z in proposal.piles_mm:
            at = plan.centre[0] + x, plan.centre[1] - z
            view.draw(Layer.PROPOSAL, Box(*at, *at).grown(proposal.pile_size_mm / 2).corners, closed=True)
    size, differ = words(proposal_size(proposal)), len({element.proposal for element in subject.elements}) > 1
    paragraphs = [
        f"{words(NAMES[proposal.form])} {size}, {percent(proposal.utilisation)}",
        words(proposal.reinforcement),
        words(say("The smallest footing that passes. It is not in the model, the verdict or the schedule.")),
        *[words(say("This is the largest. The foundation plan gives one for each element."))] * differ,
    ]
    lines = [line for text in paragraphs for line in wrapped(text, max(view.box.width, 70), NORMAL)]
    write_lines(view, lines, view.box.left, view.box.bottom - 2, NORMAL)
    view.entitle(words(say("Proposed footing")), warning=words(say("A PROPOSAL ONLY")))
    return view
