"""Taking the load of one storey through a wall: round its openings, down its piers and on to its supports."""

import numpy as np
from msgspec.structs import astuple

from pieli.checks.analysis.statics.girder import span_as_girder
from pieli.checks.analysis.statics.ledger import Ledger
from pieli.checks.analysis.statics.line import Cells
from pieli.checks.analysis.statics.line_carrier import LineCarrier, Rows
from pieli.checks.analysis.statics.lintels import Lintels
from pieli.checks.analysis.statics.piers import Piers
from pieli.checks.analysis.statics.spanning import Gap, Handover
from pieli.checks.idealisation.contacts import (
    WallNode,
)
from pieli.checks.idealisation.contacts.plan import joined, without
from pieli.checks.idealisation.split import lintel_class
from pieli.checks.idealisation.tolerances import BRIDGED_GAP, THIN_SILL_HEIGHT
from pieli.checks.loads.actions import PERMANENT
from pieli.checks.loads.load import SourceKind
from pieli.model.actions import Array
from pieli.model.forces import Bearing, WallPart
from pieli.text.messages import say

_FAN = 0.3
"""The standard deviation of a point load at mid-height, in heights. That of an elastic half-plane is 0.31."""


def carry_wall(node: WallNode, ledger: Ledger) -> None:
    wall, piece, size = LineCarrier(node, ledger), node.piece, ledger.size
    wall.collect(node.weight)
    rows = wall.rows()
    cells = Cells(node.x0, node.x1, _breaks(node) + wall.edges_of_point_loads(rows))
    shares = cells.shares(rows.starts, rows.lengths)
    # Forces, their moments out of plane, and the width that catches wind all go round openings together.
    state = np.empty((cells.count, 2 * size + 1))
    state[:, :size], state[:, -1] = shares.dot(rows.forces), cells.widths
    state[:, size:-1] = (shares * rows.offsets).dot(rows.forces)
    straight = _weights(node, cells, state)
    piers = Piers(wall, cells)
    piers.add_given(state)
    lintels = Lintels(wall, cells, rows, shares, _bearings(wall, rows))
    lintels.go_round(state, straight)  # It moves the loads on sills into `straight`.
    zones = [(span, _FAN * portion.box.height) for portion, span in piers.zones]
    fanned = cells.spread(zones, cells.widths) @ state
    handover = Handover(wall, cells, piece.box.height)
    long_gaps = [gap for gap in handover.gaps if gap.x1 - gap.x0 > BRIDGED_GAP]
    base = (state if long_gaps else fanned)[:, :size] + straight
    _off_notches(cells, base, handover)
    if node.is_designed:
        piers.hollows = node.hollows if not node.is_lintel else []
        for gap in long_gaps:
            if _span_gap(wall, lintels, handover, gap, base):
                piers.hollows = without(piers.hollows, gap.x0, gap.x1)
            if handover.tips(base, gap):
                wall.doubt(say("It would tip over its support unless a joint holds it down."))
    ledger.parts[node] = _parts(wall, lintels, piers, fanned, straight)
    if not handover.supports:
        if not (node.is_lintel and lintels.all_borne):
            wall.fall(base.sum(axis=0))
        return
    if not long_gaps:
        base = _through_sills(node, cells, handover, base)
    handover.span(base)
    for support, load in handover.loads(base):
        if node.is_designed and node.is_fixed_to(support.bearer):
            piers.add_base_forces(support, load)
        wall.send(support, load)


def _breaks(node: WallNode) -> list[float]:
    piece = node.piece
    boxes = *(portion.box for portion in piece.portions), *piece.holes, *(c.opening for c in piece.crossings)
    return [
        *(x for box in boxes for x in (box.x0, box.x1)),
        *(x for support in node.supports for x in (support.x0, support.x1)),
        *(x for foot in node.feet for x in (foot.x0, foot.x1)),
    ]


def _weights(node: WallNode, cells: Cells, state: Array) -> Array:
    """Add what hangs over openings to the load on the top, and give the weight that goes straight down."""
    straight = np.zeros((cells.count, state.shape[1] // 2))
    portions = node.piece.portions
    if not portions:
        straight[:, PERMANENT] = cells.widths * (node.weight / (node.x1 - node.x0))
        return straight
    per_area = node.weight / sum(portion.area for portion in portions)
    standing, hanging = [0.0] * cells.count, [0.0] * cells.count
    for portion in portions:
        span = cells.covering(portion.box.x0, portion.box.x1)
        target = standing if portion.upright or portion.role == "sill" else hanging
        per_length = portion.area * per_area / (cells.xs[span.stop] - cells.xs[span.start])
        target[span] = [weight + per_length for weight in target[span]]
    straight[:, PERMANENT] = cells.widths * standing
    state[:, PERMANENT] += cells.widths * hanging
    return straight


def _bearings(wall: LineCarrier[WallNode], rows: Rows) -> list[tuple[Bearing, SourceKind]]:
    """The concentrated loads, with the kind of member that each comes from."""
    node, found = wall.node, []
    for load, start, stop in zip(wall.inbox, rows.first, rows.first[1:], strict=False):
        if load.concentrated:
            x = float(rows.starts[start:stop].mean() + rows.lengths[start] / 2)
            segment = node.segment_at(x)
            width = segment.extent(load.direction, load.size)[1]
            if load.kind == "column":  # It may stand past a face.
                width = min(width, width / 2 + segment.half - abs(segment.local(load.points[0].tolist())[1]))
            bearing = Bearing(
                source=load.source.name if load.source else load.row or say("Load table"),
                x=x,
                y=min(load.level - node.datum, node.piece.top_over(x - 2, x + 2)),
                length=float(rows.lengths[start]),
                width=min(max(width, 100.0), node.member.thickness),
                force=load.forces.sum(axis=0)[:-1],
            )
            found.append((bearing, load.kind))
    return found


def _off_notches(cells: Cells, base: Array, handover: Handover) -> None:
    """Move what is left over the notches in its underside to the feet beside them."""
    spans = [span for foot in handover.feet if (span := cells.between(*foot)).start < span.stop]
    starts, stops = [0, *(span.stop for span in spans)], [*(span.start for span in spans), cells.count]
    for start, stop in zip(starts, stops, strict=True):
        sides = [i for i in (start - 1, stop) if 0 <= i < cells.count]
        if start < stop and sides:
            base[sides] += base[start:stop].sum(axis=0) / len(sides)
            base[start:stop] = 0.0


def _through_sills(node: WallNode, cells: Cells, handover: Handover, base: Array) -> Array:
    """On soil, which yields, the sills spread the load of the piers."""
    sills = [portion.box.height for portion in node.piece.portions if portion.role == "sill"]
    if not sills or not all(node.is_fixed_to(support.bearer) for support in handover.supports):
        return base
    zones = [(cells.between(*foot), min(sills) / 2) for foot in handover.feet]
    return cells.spread([zone for zone in zones if zone[0].start < zone[0].stop], cells.widths) @ base


def _span_gap(
    wall: LineCarrier[WallNode], lintels: Lintels, handover: Handover, gap: Gap, base: Array
) -> bool:
    """Where nothing is under it, the wall is a deep beam, or a girder where windows are in the way.

    False where only a threshold spans the gap, so that the piers have to do without it.
    """
    node, middle = wall.node, (gap.x0 + gap.x1) / 2
    portions = [p for p in node.piece.portions if p.box.x0 < gap.x1 - 1 and p.box.x1 > gap.x0 + 1]
    supports = handover.support_length(gap.left, -1), handover.support_length(gap.right, 1)
    soffit = (
        min(node.feet, key=lambda foot: max(foot.x0 - middle, middle - foot.x1)).level(middle) - node.datum
    )
    if all(portion.upright or node.is_lintel for portion in portions) and portions and not gap.hanging:
        host = max(portions, key=lambda portion: min(portion.box.x1, gap.x1) - max(portion.box.x0, gap.x0))
        lintels.span_gap(host, gap, soffit, supports, base)
        return True
    sills = [portion for portion in portions if portion.role == "sill"]
    piers = joined((max(p.box.x0, gap.x0), min(p.box.x1, gap.x1)) for p in portions if p.upright)
    if gap.hanging or not sills or any(x1 - x0 > BRIDGED_GAP for x0, x1 in piers):
        if not span_as_girder(lintels, gap, soffit, supports, base):
            wall.doubt(
                say(
                    "It has to span between its supports across an opening that lacks a sill, a lintel or a "
                    "pier, and so it cannot act as a girder."
                )
            )
    elif (sill := max(sills, key=lambda portion: portion.area)).box.height > THIN_SILL_HEIGHT:
        lintels.span_gap(sill, gap, sill.box.y0, supports, base)
    else:
        return False
    return True


def _parts(
    wall: LineCarrier[WallNode], lintels: Lintels, piers: Piers, fanned: Array, straight: Array
) -> list[WallPart]:
    node, piece, parts = wall.node, wall.node.piece, []
    if piece.irregular:
        wall.doubt(say("Part of it hangs over an opening in a way that no lintel describes."))
    uprights = piers.uprights(lintels, fanned, straight) if node.is_designed else {}
    for portion in piece.portions:
        spans, designed_as = tuple(lintels.spans.get(portion, ())), portion.upright
        if spans and not designed_as:
            span = spans[0]
            factor = 1 if span.left_support and span.right_support else 2
            designed_as = lintel_class(factor * span.length, span.y1 - span.y0 + span.slab_depth)
        part = WallPart(
            id=portion.id,
            role=portion.role,
            designed_as=designed_as,
            region=portion.region,
            bounds=astuple(portion.box),
            storey_bottom=piece.box.y0,
            storey_top=piece.box.y1,
            thickness=portion.thickness,
            upright=uprights.get(portion),
            spans=spans,
            pressure=None if portion.upright else piers.pressure(portion),
            on_sill=lintels.bearings_on(portion) if portion.role == "sill" else (),
            coupling=lintels.coupling_of(portion) if portion.role == "sill" else None,
        )
        parts.append(part)
    return parts
