"""A lintel, cantilever or deep beam with the model's chords and links."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import AnchoredBar, Links, Working
from pieli.checks.idealisation.tolerances import BAR_END_ZONE, DRAWN_TOLERANCE, NEGLIGIBLE_PULL, SAME_LANE
from pieli.checks.members.placed.anchoring import Crossing, once, sections, to_the_ends, weakest
from pieli.checks.members.placed.cage import described
from pieli.checks.members.placed.legs import Leg, X, Y, Z
from pieli.checks.members.placed.links import LinkSet, link_set
from pieli.checks.members.placed.verdicts import as_drawn, as_placed
from pieli.checks.members.placed.wall_bars import Faces, WallBars
from pieli.checks.members.shared import Notation, noting
from pieli.checks.members.wall.lateral import lateral_load_on_lintel
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels.anchorage import AnchoredForce
from pieli.checks.members.wall.lintels.beam import beam_of
from pieli.checks.members.wall.lintels.cage import Chord, LintelCage
from pieli.checks.members.wall.lintels.choose import beyond_the_model
from pieli.checks.members.wall.lintels.pulls import pulls_of
from pieli.checks.members.wall.lintels.reinforced import ReinforcedLintel
from pieli.checks.members.wall.lintels.verify import SpanTrial, record_forces, verify_span
from pieli.model.checks import Check
from pieli.model.forces import Span, WallPart
from pieli.text.messages import say

_FIRST_ROW = 40.0
"""mm. Bars this near to the outermost one may be the first row of a chord."""
_TIE_ZONE = 0.25
"""Of the depth: where any level bar may count in a chord."""
_NO_BAR = 1e-3
"""The area of a chord that is not there."""
_Reading = Literal["chord", "all", "outermost"]
"""The bars that count in a chord. Those that lie further in add to its area, but take from its depth."""


class _PlacedLintel(ReinforcedLintel, frozen=True, eq=False):
    def room_needed(self, cage: LintelCage) -> list[tuple[float, float]]:
        return []


def verify_placed_span(wall: WallBars, part: WallPart, span: Span, *, on_plain: bool) -> SpanTrial:
    """The first reading that holds: with the slab on it or without, and with its chords or all its bars."""
    tried = []
    for own in (span, replace(span, slab_depth=0.0)) if span.slab_depth else (span,):
        for trial in _PlacedSpan(wall, part, own, on_plain).trials():
            if trial.passes:
                return trial
            tried.append(trial)
    trial = min(tried, key=lambda trial: trial.worst)
    if not trial.holds and (reason := beyond_the_model(wall.basis, part, trial)):
        trial.unchecked.append(reason)
        trial.checks = [check for check in trial.checks if check.holds]
    return trial


class _PlacedSpan:
    def __init__(self, wall: WallBars, part: WallPart, span: Span, on_plain: bool) -> None:
        self.wall, self.part, self.span, self.on_plain = wall, part, span, on_plain
        self.beam = beam = beam_of(wall.basis, part, span)
        self.level = [
            leg
            for leg in wall.level
            if beam.y0 < leg.at[Y] < beam.y1 and leg.low < span.x1 and span.x0 < leg.high
        ]

    def trials(self) -> Iterator[SpanTrial]:
        links = self._links(closed=True)
        yield self._verify(links, "chord")
        yield self._verify(links, "all")
        if links and links.sparsest:
            yield self._verify(links.sparsest, "chord")
        if self.beam.deep:
            yield self._verify(self._links(closed=False), "all")
        elif links:
            yield self._verify(None, "all")
        yield self._verify(links, "outermost")

    def _links(self, *, closed: bool) -> LinkSet | None:
        """Bent bars that reach both chords. In a deep beam, upright bars of any shape serve."""
        bars, beam, span = self.wall.bars, self.beam, self.span
        low, high = bars.boxes[:, :, Y].T
        among = bars.is_bent & (low <= beam.y0 + BAR_END_ZONE) & (high >= beam.y1 - BAR_END_ZONE)
        margin = min(self.wall.basis.cover + 25, beam.clear / 4)
        found = []
        for share in (0.5,) if closed else (0.25, 0.5, 0.75):
            lanes = bars.lanes(
                Y,
                beam.y0 + share * (beam.y1 - beam.y0),
                X,
                (span.x0, span.x1),
                lambda points: np.abs(points[:, Z]) < self.wall.half,
                among if closed else None,
            )
            found.append(link_set(lanes, span.x0 + margin, span.x1 - margin))
        if not all(found):
            return None
        return min(filter(None, found), key=lambda links: links.legs * links.bar**2 / links.spacing)

    def _verify(self, links: LinkSet | None, reading: _Reading) -> SpanTrial:
        basis, beam = self.wall.basis, self.beam
        main, other = (self._bars(links, top, reading) for top in (beam.cantilever, not beam.cantilever))
        chords = self._chord(main, beam.cantilever), self._chord(other, not beam.cantilever)
        legs = links and Links(links.bar, max(math.floor(links.legs + 0.01), 1), links.spacing)
        side, widest = self._sides(*(chords[::-1] if beam.cantilever else chords))
        # The chords are the neighbours of the outer side bars.
        bars = side.lighter.notation if side else None
        if side and bars and len(side.lighter.crossings) == 1:
            bars = replace(bars, spacing=widest)
        cage = LintelCage(*chords, legs or None, bars)
        width = links.outer[1].at - links.outer[0].at + links.bar if links else 0.0
        layers = Layers(width / 2, 0.0, 0.0, 0.0, central=bool(side and len(side.layers) == 1))
        lateral = lateral_load_on_lintel(basis, self.part, self.span)
        lintel = _PlacedLintel(replace(basis, room=beam.room), layers, beam, lateral, None, self.on_plain)

        def check_ends(_: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
            tops = beam.cantilever, not beam.cantilever
            ends = list(zip((main, other), chords, tops, pulls_of(lintel, cage), strict=True))
            if any(pull.force > NEGLIGIBLE_PULL and not bars for bars, *_, pulls in ends for pull in pulls):
                trial.unchecked.append(
                    say("A chord is pulled at a support, and has no bars all along the span.")
                )
            checks = [
                self._anchorage(bars, chord, top, pull)
                for bars, chord, top, pulls in ends
                for pull in pulls
                if pull.force > 0 and bars
            ]
            return sorted(checks, key=lambda check: check.utilisation)[-1:]

        trial = as_placed(verify_span(lintel, cage, check_ends))
        if beam.deep and links:
            with noting(trial.unchecked):
                trial.checks += lintel.web_rules().max_horizontal_spacing.checks(widest)
        bottom, top = (
            described(bars) or "-" for bars in ((other, main) if beam.cantilever else (main, other))
        )
        trial.summary = say("{bottom} bottom, {top} top, no links", bottom=bottom, top=top)
        if links:
            given = Notation(links.bar, None, round(links.spacing))
            trial.summary = say(
                "{bottom} bottom, {top} top, links {links}", bottom=bottom, top=top, links=given
            )
        record_forces(lintel, trial)
        return trial

    def _inset(self, leg: Leg, top: bool) -> float:
        return self.beam.y1 - leg.at[Y] if top else leg.at[Y] - self.beam.y0

    def _bars(self, links: LinkSet | None, top: bool, reading: _Reading) -> list[Crossing]:
        """Those of one chord, where the span has least of them: its thickest bars in the links, or all."""
        beam, span = self.beam, self.span
        legs = [
            to_the_ends(leg, span.x0, span.x1)
            for leg in self.level
            if self._inset(leg, top) < beam.height / 2
        ]
        middle = [leg for leg in legs if leg.crosses((span.x0 + span.x1) / 2)]
        if not middle:
            return []
        if reading == "all":
            deepest = max(
                _TIE_ZONE * beam.height, min(self._inset(leg, top) for leg in middle) + BAR_END_ZONE
            )
            legs = [leg for leg in legs if self._inset(leg, top) <= deepest]
        else:
            if links and (
                inner := [leg for leg in middle if links.outer[0].at < leg.at[Z] < links.outer[1].at]
            ):
                legs, middle = (
                    [leg for leg in legs if links.outer[0].at < leg.at[Z] < links.outer[1].at],
                    inner,
                )
            deepest = min(self._inset(leg, top) for leg in middle)
            size = max(leg.bar for leg in middle if self._inset(leg, top) < deepest + _FIRST_ROW)
            for inset in sorted(self._inset(leg, top) for leg in middle if leg.bar == size):
                deepest = inset if inset <= deepest + size + _FIRST_ROW else deepest
            if reading == "outermost":
                deepest = min(self._inset(leg, top) for leg in middle if leg.bar == size)
            legs = [leg for leg in legs if leg.bar == size and self._inset(leg, top) <= deepest + 1]
        bond = self.wall.bond_at(beam.y1 - self.wall.basis.cover if top else beam.y0 + self.wall.basis.cover)
        return weakest(sections(legs, span.x0, span.x1, bond))[1]

    def _chord(self, bars: Sequence[Crossing], top: bool) -> Chord:
        if not bars:
            inset = min(self.wall.basis.edge_distance, self.beam.height / 4)
            return Chord(self.wall.basis.edge_bar, 0, 1, inset, 0.0, 0.0, (1,), _NO_BAR, inset, inset, 0.0)
        insets, areas = np.array([(self._inset(bar.leg, top), bar.area) for bar in bars]).T
        in_rows = np.split(
            order := np.argsort(insets), np.flatnonzero(np.diff(insets[order]) > SAME_LANE) + 1
        )
        across = np.sort([bars[number].leg.at[Z] for number in in_rows[0]])
        size, rows = min(bar.leg.bar for bar in bars), tuple(len(row) for row in in_rows)
        half = min(-across[0], across[-1]) if across[0] < 0 < across[-1] else -np.abs(across).max()
        spacing = float(np.diff(across).max(initial=0.0))
        centroid, extent = float(np.average(insets, weights=areas)), float(insets.max()) + size / 2
        return Chord(
            size,
            len(bars),
            rows[0],
            float(insets.min()),
            0.0,
            float(half),
            rows,
            float(areas.sum()),
            centroid,
            extent,
            spacing,
        )

    def _sides(self, bottom: Chord, top: Chord) -> tuple[Faces | None, float]:
        """The level bars between the chords of a deep beam, and the widest gap that they leave."""
        span, heights = self.span, (self.beam.y0 + bottom.extent, self.beam.y1 - top.extent)
        if not self.beam.deep or heights[1] - heights[0] <= 300:
            return None, 0.0
        legs = [to_the_ends(leg, span.x0, span.x1) for leg in self.level]
        faces = self.wall.faces(legs, Y, heights, (span.x0, span.x1), self.wall.bond)
        return faces, faces.widest if faces else heights[1] - heights[0]

    def _anchorage(self, bars: Sequence[Crossing], chord: Chord, top: bool, pull: AnchoredForce) -> Check:
        """By the chord's own bars that pass the section, or else by U-bars that are lapped with them."""
        at, ids = pull.at, {bar.leg.number for bar in bars}
        near = [
            leg
            for leg in self.wall.level
            if leg.crosses(at) and 0 < self._inset(leg, top) < self.beam.height / 2
        ]
        in_chord = [
            leg
            for leg in near
            if leg.number in ids or (self._inset(leg, top) <= chord.extent and leg.bar >= chord.bar)
        ]
        bond = self.wall.bond_at(self.beam.y1 - chord.inset if top else self.beam.y0 + chord.inset)

        def inner(leg: Leg) -> float:
            """The share that the bar takes over within the span. That of a U-bar ends with its leg."""
            return (
                1.0
                if leg.number in ids
                else bond.lapped(leg.bar, at - leg.low if pull.outward > 0 else leg.high - at)
            )

        loops = [
            leg for leg in near if leg.number not in ids and (leg.after if pull.outward > 0 else leg.before)
        ]
        own = [leg for leg in near if leg.number in ids]
        # The thicker bars of the next span may pass over a support that is too short to anchor them.
        thinner = [leg for leg in near if leg.bar < chord.bar and self._inset(leg, top) <= chord.extent]
        groups = [
            once(Crossing(leg, inner(leg)) for leg in group) for group in (own, in_chord, loops, thinner)
        ]
        checks = [self._anchored(group, chord, pull) for group in groups if group]
        return min(
            checks or [self._anchored(bars, chord, pull)],
            key=lambda check: (not check.holds, 0 if check.holds else check.utilisation),
        )

    def _anchored(self, bars: Sequence[Crossing], chord: Chord, pull: AnchoredForce) -> Check:
        """The bars share the force equally, and the one with the least length to spare is shown."""
        basis, checks = self.wall.basis, []
        stress, strength = pull.force / sum(bar.area for bar in bars), basis.materials.steel.design_strength
        legs_of = Counter(bar.leg.number for bar in bars)
        for leg in (bar.leg for bar in bars):
            is_loop = legs_of[leg.number] > 1
            reach, tail = (
                (leg.high - pull.at, leg.after) if pull.outward > 0 else (pull.at - leg.low, leg.before)
            )
            line = self.wall.bars.line(leg.number)
            outside = float(((line[:, X] - pull.at) * pull.outward).max()) + leg.bar / 2
            is_bent, side = (
                math.isfinite(tail) and tail >= 5 * leg.bar,
                self.wall.half - abs(leg.at[Z]) - leg.bar / 2,
            )
            cover = side if is_bent else min(side, chord.inset - chord.bar / 2)
            gap = max(chord.spacing - leg.bar, leg.bar) if chord.spacing else None
            bar = AnchoredBar(
                basis.materials.concrete,
                basis.materials.steel,
                leg.bar,
                min(stress, strength),
                max(cover, 0.0),
                gap,
                basis.has_good_bond(leg.at[Y]),
                end="loop" if is_loop else "bend" if is_bent else "straight",
            )
            work = Working()
            work("F_Ed", pull.force, "kN")
            if pull.back_span is not None and is_bent:
                work.note(say("The bars turn down into the support and lap with its bars."))
                needed, there = (
                    basis.code.concrete.lap(replace(bar, end="straight"), 100.0, work).length,
                    tail,
                )
            else:
                lengths = basis.code.concrete.anchorage(bar, work)
                needed, there = lengths.design, reach + (tail if is_bent else 0.0) - (pull.back_span or 0.0)
                # Both legs of a loop pull, so neither is anchored along the other.
                if is_loop or (is_bent and needed > there and lengths.projected <= outside):
                    needed, there = lengths.projected, outside
            needed *= max(stress / strength, 1.0)
            there = max(there + DRAWN_TOLERANCE, 0.0)
            checks.append(work.check("anchorage", needed, there, "mm", pull.combination, detailing=True))
            if is_bent and self._turns_in_plane(leg):
                left = (
                    1.0
                    if pull.back_span is not None
                    else 1 - reach / basis.code.concrete.anchorage(bar).design
                )
                checks += self._crushing(leg, bar, left) if reach < needed + (pull.back_span or 0.0) else ()
        return max(checks, key=lambda check: check.utilisation)

    def _turns_in_plane(self, leg: Leg) -> bool:
        """As a hook does beside a face. A U-bar bears on the whole thickness."""
        low, high = self.wall.bars.boxes[leg.number, :, Z].tolist()
        return bool(high - low < leg.bar)

    def _crushing(self, leg: Leg, bar: AnchoredBar, left: float) -> list[Check]:
        """The check of a bend that the share of the force which is `left` at its start would crush."""
        mandrel, stress = self.wall.bars.mandrel(leg), (bar.stress or 0.0) * left
        if not mandrel or stress <= 0:
            return []
        limit = self.wall.basis.code.concrete.bend_mandrel(replace(bar, stress=stress))
        return [check for check in as_drawn(limit, mandrel) if not check.holds]
