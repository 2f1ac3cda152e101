"""The forces in the piers and panels of one storey of a wall."""

import math

import numpy as np

from pieli.checks.analysis.statics.line import Cells
from pieli.checks.analysis.statics.line_carrier import LineCarrier
from pieli.checks.analysis.statics.lintels import Lintels
from pieli.checks.analysis.statics.pressure import (
    BASE_MOMENT,
    BASE_PUSH,
    MOMENT,
    PRESSURE,
    SHEAR,
    Effects,
    earth_effects,
    wind_effects,
)
from pieli.checks.idealisation.contacts import (
    Support,
    WallNode,
)
from pieli.checks.idealisation.contacts.plan import Interval
from pieli.checks.idealisation.contacts.restraint import edges_held
from pieli.checks.idealisation.split import Portion
from pieli.checks.idealisation.tolerances import PIECE_COUNT_SLACK
from pieli.checks.loads.load import Load
from pieli.model.actions import Array
from pieli.model.forces import PierForces
from pieli.text.messages import say

_STRIP = 1000.0


class Piers:
    def __init__(self, wall: LineCarrier[WallNode], cells: Cells) -> None:
        node, ledger = wall.node, wall.ledger
        self.wall, self.node, self.ledger, self.cells = wall, node, ledger, cells
        self.exposure = ledger.loads.exposure[node]
        uprights = [portion for portion in node.piece.portions if portion.upright]
        self.zones = [(portion, cells.covering(portion.box.x0, portion.box.x1)) for portion in uprights]
        self.strips: dict[Portion, Array] = {}
        """The x of their edges."""
        self.hollows: list[Interval] = []
        """Where it stands on nothing, and is not designed to span."""
        self.push = np.zeros((2, ledger.size))
        """The load table's horizontal force, along x and z."""
        self._given_moment = np.zeros(ledger.size)
        self._base: list[tuple[Array, Effects]] = []
        """Of each pier: the width that each strip exposes, and the effects on that."""

    def add_given(self, state: Array) -> None:
        """Moments and horizontal forces on its top. Those in its plane tilt the vertical load."""
        node, cells, size = self.node, self.cells, self.ledger.size
        axes, moment = node.segments[0].axes(), None
        for load in self.wall.inbox:
            if load.kind == "table" and load.moment is not None and load.horizontal is not None:
                moment = axes @ load.moment + (0.0 if moment is None else moment)
                self.push += axes @ load.horizontal
        if moment is None:
            return
        arms = cells.centres - (node.x0 + node.x1) / 2
        tilt = moment[0] + self.push[0] * (node.top - node.bottom)
        if cells.count > 1:
            state[:, :size] += np.outer(arms * cells.widths / (arms**2 @ cells.widths), tilt)
        state[:, size:-1] += np.outer(cells.widths / cells.widths.sum(), moment[1])
        self._given_moment = tilt

    def uprights(self, lintels: Lintels, fanned: Array, straight: Array) -> dict[Portion, PierForces]:
        size, cells, solid = self.ledger.size, self.cells, self._solid()
        sums = np.zeros((cells.count + 1, 3 * size + 2))
        np.concatenate((fanned, straight, solid[:, None]), 1).cumsum(axis=0, out=sums[1:])
        result = {}
        for portion, span in self.zones:
            cuts = (
                _strips(solid[span].tolist(), span.start)
                if portion.upright == "wall"
                else [span.start, span.stop]
            )
            self.strips[portion] = cells.edges.take(cuts)
            at_cuts = sums.take(cuts, axis=0)
            result[portion] = self._upright(portion, at_cuts[1:] - at_cuts[:-1], lintels)
        return result

    def _solid(self) -> Array:
        """The width of each cell that bears: none where there is a hole in it, or a hollow under it."""
        cells = self.cells
        solid: Array = cells.widths.copy()
        for hole in self.node.piece.holes:
            solid[cells.between(hole.x0, hole.x1)] = 0.0
        if not self.hollows:
            return solid
        borne = solid.copy()
        for hollow in self.hollows:
            borne[cells.between(*hollow)] = 0.0
        for _, span in self.zones:
            if borne[span].sum() < solid[span].sum() / 2:
                self.wall.doubt(say("Most of one of its piers has nothing under it."))
            else:
                solid[span] = borne[span]
        return solid

    def _upright(self, portion: Portion, strips: Array, lintels: Lintels) -> PierForces:
        node, size = self.node, self.ledger.size
        top, moment = strips[:, :size], strips[:, size : 2 * size]
        exposed, own, widths = strips[:, 2 * size], strips[:, 2 * size + 1 : -1], strips[:, -1]
        in_plane = np.zeros(top.shape)
        if len(widths) == 1:
            in_plane[0] = self._turning(portion, lintels)
        elif portion in lintels.moments:
            edges = self.strips[portion]
            arms = (edges[1:] + edges[:-1]) / 2
            arms -= arms @ widths / widths.sum()
            top = top + np.outer(arms * widths / (arms**2 @ widths), lintels.moments[portion])
        height, held, sides, length = edges_held(node, portion)
        effects = self._effects(portion, height, held, moment)
        self._base.append((exposed, effects))
        span_moment, shear = exposed[:, None] * effects[MOMENT], exposed[:, None] * effects[SHEAR]
        if shift := _base_shift(node, portion):
            span_moment += 0.5 * shift * (top + own)
        if held:
            shear += moment / height
        return PierForces(
            clear_height=height,
            held_top=held,
            held_sides=sides,
            held_length=length,
            widths=widths,
            edges=self.strips[portion],
            axial=(top + own)[:, :-1],
            top_axial=top[:, :-1],
            top_moment=moment[:, :-1],
            span_moment=span_moment[:, :-1],
            shear=shear[:, :-1],
            in_plane_moment=in_plane[:, :-1],
            bearings=lintels.bearings_on(portion),
        )

    def _turning(self, portion: Portion, lintels: Lintels) -> Array:
        """The moment in the plane of a pier that is one strip."""
        moment = lintels.moments.get(portion, np.zeros(self.ledger.size))
        return moment + self._given_moment if len(self.node.piece.portions) == 1 else moment

    def _effects(self, portion: Portion, height: float, held: bool, moments: Array) -> Effects:
        """The effects of soil and wind, per width. Wind is taken to bend it as its other loads do."""
        node, ledger = self.node, self.ledger
        effects = earth_effects(node, ledger, height, held)
        if pressure := self._wind(portion):
            top_moment = moments[0] if len(moments) == 1 else moments.sum(axis=0)
            lasting = (effects[MOMENT] * portion.box.width + 0.6 * top_moment).dot(ledger.lasting)
            usual = -1.0 if lasting < -1.0 else 1.0
            signed = [
                pressure * math.copysign(1.0, moment if abs(moment) > 1.0 else usual)
                for moment in top_moment.tolist()
            ]
            effects += wind_effects(ledger.local_wind * signed, height, held)
        if self.wall.kept is not None:
            effects *= self.wall.kept
        if self.push[1].any():
            push, nothing = self.push[1] / (node.x1 - node.x0), np.zeros(ledger.size)
            moment = nothing if held else push * height
            effects += np.array((moment, -push, nothing, moment, push))
        return effects

    def _wind(self, portion: Portion) -> float:
        box = portion.box
        return max(
            (pressure for x0, x1, pressure in self.exposure.wind if x0 < box.x1 and x1 > box.x0), default=0.0
        )

    def pressure(self, portion: Portion) -> Array | None:
        """The greatest pressure across a sill or lintel."""
        node = self.node
        if not (node.is_designed and (self.exposure.wind or self.exposure.backfill)):
            return None
        pressure = abs(earth_effects(node, self.ledger, portion.box.height, True, portion.box.y0)[PRESSURE])
        pressure += self._wind(portion) * self.ledger.local_wind
        return np.asarray((pressure if self.wall.kept is None else pressure * self.wall.kept)[:-1])

    def add_base_forces(self, support: Support, load: Load) -> None:
        """The moment and the horizontal force on a footing, shared by the length that stands on it."""
        share = (support.x1 - support.x0) / sum(other.x1 - other.x0 for other in self.node.supports)
        moment, horizontal = np.zeros((2, 2, self.ledger.size))
        horizontal[0] = self.push[0]
        for exposed, effects in self._base:
            width = sum(exposed.tolist())
            moment[1] += width * effects[BASE_MOMENT]
            horizontal[1] += width * effects[BASE_PUSH]
        if self.node.spans_sideways:
            moment[1] = 0.0
        axes = share * support.segment.axes()
        load.moment = axes @ moment + (0.0 if load.moment is None else load.moment)
        load.horizontal = axes @ horizontal


def _base_shift(node: WallNode, portion: Portion) -> float:
    """How far off its middle plane it stands on a wall or beam, where no floor takes the moment."""
    box = portion.box
    shifts = [
        support.shift
        for support in node.supports
        if support.shift and support.x0 < box.x1 and support.x1 > box.x0
    ]
    if not shifts or any(touch.slab.is_at(node.bottom, touch.levels[0]) for touch in node.touches):
        return 0.0
    return max(shifts, key=abs)


def _strips(solid: list[float], first: int) -> list[int]:
    """The cells at which strips of about a metre of concrete begin, and where the last ends."""
    whole = sum(solid)
    step, reached, cuts = whole / max(round(whole / _STRIP - PIECE_COUNT_SLACK), 1), 0.0, [0]
    last = 0
    for i, width in enumerate(solid):
        if width and reached and reached + width / 2 > step * len(cuts) + 0.01:
            # The load over a hole is shared by the strips on both sides of it.
            cuts.append((last + 1 + i) // 2)
        if width:
            reached, last = reached + width, i
    return [first + cut for cut in (*cuts, len(solid))]
