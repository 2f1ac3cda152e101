"""The forces of a pier or panel, from level sections through it."""

from itertools import pairwise

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.analysis.elastic.cuts import WallCuts, bulge
from pieli.checks.analysis.elastic.shell import FX, FY, FZ, MX, MY, MZ
from pieli.checks.analysis.forces.layout import ActionLayout
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.contacts import WallNode
from pieli.checks.idealisation.spacing import spaced
from pieli.checks.idealisation.split import ElevationBox, Portion
from pieli.checks.idealisation.split.outline import HAIR
from pieli.model.actions import Array
from pieli.model.forces import PierForces, WallCut


class ElasticPier(Struct, frozen=True, eq=False, kw_only=True):
    """As in `PierForces`, by the cases of the elastic analysis."""

    axial: Array
    top_axial: Array
    top_moment: Array
    base_moment: Array
    span_moment: Array
    shear: Array
    ends: tuple[tuple[float, Array], tuple[float, Array]]
    """The y of its foot and of its head, each with the six resultants there."""
    plan_moments: Array
    twisting: Array | None


def elastic_pier(cuts: WallCuts, wall: WallNode, pier: Portion, edges: Array, *, twists: bool) -> ElasticPier:
    """If it `twists`, that is added to its bending in either sense, after Wood and Armer."""
    box = pier.box
    base, foot, head, top = _lines(cuts, wall, pier)
    own, tributary = cuts.columns_in(box.x0, box.x1), cuts.columns_in(*_tributary(wall, pier))
    shares = _strip_shares(cuts.xs[tributary.start : tributary.stop + 1], edges)
    sides = np.stack((cuts.bottom[base:top, tributary], cuts.top[base:top, tributary]), axis=1)
    heights = np.column_stack((cuts.ys[base:top], cuts.ys[base + 1 : top + 1])).ravel()
    moments = shares @ sides[:, :, :, MX].reshape(len(heights), -1, sides.shape[-1])
    middle = (box.x0 + box.x1) / 2
    (stations, plan_moments), twisting = _plan_moments(cuts, box), None
    if twists:
        by_column = np.average(cuts.twisting[base:top, tributary], axis=0, weights=cuts.heights[base:top])
        twisting = shares @ (by_column * cuts.widths[tributary, None])
        strips = np.searchsorted(edges[1:-1], stations)
        there = twisting[strips] / np.diff(edges)[strips, None]
        plan_moments = np.concatenate((plan_moments + there, plan_moments - there))
    return ElasticPier(
        axial=-shares @ cuts.bottom[foot, tributary, FY],
        top_axial=-shares @ cuts.top[head - 1, tributary, FY],
        top_moment=moments[-1],
        base_moment=moments[0],
        span_moment=bulge(heights, moments),
        shear=-shares @ cuts.bottom[base, tributary, FZ],
        ends=(
            (cuts.ys.item(foot), cuts.level(cuts.bottom[foot], own, middle)),
            (cuts.ys.item(head), cuts.level(cuts.top[head - 1], own, middle)),
        ),
        plan_moments=plan_moments,
        twisting=twisting,
    )


def merged_pier(
    statics: PierForces,
    elastic: ElasticPier | None,
    pier: Portion,
    layout: ActionLayout,
    pressed: set[str],
    given_shear: Array,
) -> PierForces:
    """`pressed` are the types of action on its faces, and `given_shear` is the load table's, along it."""
    assert statics.edges is not None
    # Statics gives the moment that a cantilever gains down its height as its span's.
    nothing = np.zeros_like(statics.span_moment)
    base, span = (
        (nothing, statics.span_moment)
        if statics.held_top
        else (statics.top_moment + statics.span_moment, nothing)
    )
    at_ends = () if statics.held_top else pressed
    cuts = _cuts(statics, elastic, pier, layout, given_shear)
    twisting = elastic.twisting if elastic else None
    is_one_strip = len(statics.widths) == 1
    in_plane = -elastic.ends[0][1][MZ] * np.full((len(statics.widths), 1), is_one_strip) if elastic else None
    return replace(
        statics,
        axial=layout.merged(statics.axial, elastic.axial if elastic else None),
        top_axial=layout.merged(statics.top_axial, elastic.top_axial if elastic else None),
        top_moment=layout.across(statics.top_moment, elastic.top_moment if elastic else None, at_ends),
        base_moment=layout.across(base, elastic.base_moment if elastic else None, at_ends),
        span_moment=layout.across(span, elastic.span_moment if elastic else None, pressed),
        shear=layout.across(statics.shear, elastic.shear if elastic else None, pressed),
        in_plane_moment=layout.merged(statics.in_plane_moment, in_plane),
        cuts=cuts,
        plan_moments=layout.merged(None, elastic.plan_moments) if elastic else None,
        twisting=None if twisting is None else layout.across(nothing, twisting, pressed),
    )


def _cuts(
    statics: PierForces, elastic: ElasticPier | None, pier: Portion, layout: ActionLayout, given_shear: Array
) -> tuple[WallCut, ...]:
    assert statics.edges is not None
    box, cuts = pier.box, []
    arms = (statics.edges[1:] + statics.edges[:-1] - box.x0 - box.x1) / 2
    for end, (axial, y) in enumerate(((statics.axial, box.y0), (statics.top_axial, box.y1))):
        y, forces = elastic.ends[end] if elastic else (y, np.zeros((6, len(layout.cases))))
        cut = WallCut(
            x0=box.x0,
            x1=box.x1,
            y=y,
            axial=layout.merged(axial.sum(axis=0), -forces[FY]),
            shear=layout.merged(given_shear, forces[FX]),
            moment=layout.merged(arms @ axial + statics.in_plane_moment.sum(axis=0), -forces[MZ]),
        )
        cuts.append(cut)
    return tuple(cuts)


def _plan_moments(cuts: WallCuts, box: ElevationBox) -> tuple[Array, Array]:
    """The x of upright sections and their moments, averaged over the height or over bands of a tall pier.

    A bracket pulls above its middle and pushes below, which must not cancel.
    """
    count = max(int(box.height / tolerances.AVERAGING_WIDTH), 1)
    at_brackets = [cuts.ys.item(cuts.line_at(y)) for _, y in cuts.brackets]
    even = [cuts.ys.item(cuts.line_at(box.y0 + box.height * band / count)) for band in range(1, count)]
    lines = spaced([box.y0, box.y1], at_brackets, tolerances.SHORTEST_LINE_JOINT / 2)
    stations, moments = [], []
    for low, high in pairwise(spaced(lines, even, tolerances.AVERAGING_WIDTH / 2)):
        xs, forces = cuts.upright(box.x0, box.x1, low, high)
        stations.append(xs)
        moments.append(forces[:, MY] / (high - low))
    return np.concatenate(stations), np.concatenate(moments)


def _lines(cuts: WallCuts, wall: WallNode, pier: Portion) -> tuple[int, int, int, int]:
    """The lines of the grid at its base, where it begins and ends to stand alone, and under what holds it."""
    box = pier.box
    feet = [
        foot.level(x) - wall.datum
        for foot in wall.feet
        if foot.x0 < box.x1 - HAIR and foot.x1 > box.x0 + HAIR
        for x in (max(foot.x0, box.x0), min(foot.x1, box.x1))
    ]
    lowest = min(max([box.y0, *feet]), box.y0 + box.height / 2)
    highest = min(wall.piece.top_over(box.x0, box.x1), wall.clear_top - wall.datum)
    base = min(cuts.line_at(lowest), len(cuts.y) - 1)
    top = max(cuts.line_at(highest), base + 1)
    beside = [opening for opening in wall.openings if opening.gaps(box)[0] <= HAIR]
    foot = min(max([base, *(cuts.line_at(opening.y0) for opening in beside)]), top - 1)
    head = max(min([top, *(cuts.line_at(opening.y1) for opening in beside)]), foot + 1)
    return base, foot, head, top


def _tributary(wall: WallNode, pier: Portion) -> tuple[float, float]:
    """Its own length, and half of the lintel and sill on each side."""
    box, others = (
        pier.box,
        [other.box for other in wall.piece.portions if other.upright and other is not pier],
    )
    left = [(other.x1 + box.x0) / 2 for other in others if other.x1 <= box.x0 + HAIR]
    right = [(other.x0 + box.x1) / 2 for other in others if other.x0 >= box.x1 - HAIR]
    return max(left, default=wall.x0), min(right, default=wall.x1)


def _strip_shares(lines: Array, edges: Array) -> Array:
    """Strips by cells: the share of each cell's force that each strip is designed for.

    Each takes the average round it, corrected by a straight line that keeps the resultant and its moment.
    """
    lines = lines.clip(edges[0], edges[-1])
    starts, lengths = lines[:-1], np.diff(lines)
    widths, middles = np.diff(edges), (edges[1:] + edges[:-1]) / 2
    length, centre = edges[-1] - edges[0], (edges[0] + edges[-1]) / 2
    if len(widths) == 1:
        return np.ones((1, len(starts)))
    reach = np.minimum(np.maximum(widths, tolerances.AVERAGING_WIDTH), length)
    lows = (middles - reach / 2).clip(edges[0], edges[-1] - reach)
    # A cell beyond the pier has become a point at its end.
    places = (starts + lengths / 2).clip(edges[0] + HAIR, edges[-1] - HAIR)
    sizes = np.maximum(lengths, HAIR)
    covered = [((limits[:, None] - places) / sizes + 0.5).clip(0.0, 1.0) for limits in (lows, lows + reach)]
    shares = (covered[1] - covered[0]) * (widths / reach)[:, None]
    arms = middles - centre
    shares += np.outer(widths / length, 1 - shares.sum(axis=0))
    shares += np.outer(arms * widths / (arms**2 @ widths), places - centre - arms @ shares)
    return np.asarray(shares)
