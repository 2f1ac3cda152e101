"""How the bars of a span end: straight where there is room, else hooked, else lapped with U-bars."""

import math
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import AnchoredBar, Working
from pieli.checks.members.shared import bar_area, round_down, round_up
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.lintels.beam import LintelBeam
from pieli.checks.members.wall.lintels.cage import Chord
from pieli.checks.members.wall.room import PLAY, holding
from pieli.model.checks import Check
from pieli.text.messages import say

_MOST_LOOPS = 8


class AnchoredForce(Struct, frozen=True):
    """A force in a chord that must be anchored beyond a section."""

    at: float
    outward: float
    force: float
    combination: str
    support: float = 0.0
    """The length of what it bears on, which may be a cross wall beyond this wall's end."""
    back_span: float | None = None
    """At the root of a cantilever: how far the force runs before the wall takes it."""
    tip: float = 0.0
    """Towards the free end of a cantilever: how far that is. The bars run all the way."""


class UBars(Struct, frozen=True):
    """Level U-bars, one above another."""

    bar: float
    levels: tuple[float, ...]
    half: float
    reach: float
    lap: float


class ChordEnd(Struct, frozen=True, kw_only=True):
    """How a chord is anchored at one end."""

    pull: AnchoredForce
    room: float
    reach: float
    """From the section to the end of the bars, or to the outside of their hooks."""
    need: tuple[AnchoredBar, float] | None = None
    """The bar that is anchored, and the length that it has."""
    leg: float = 0.0
    """The length of the hook's leg; zero without a hook."""
    mandrel: float = 0.0
    loops: UBars | None = None
    projects: bool = False
    ratio: float = 0.0
    """The anchorage length that is needed, over what there is."""

    @property
    def is_straight(self) -> bool:
        return not (self.leg or self.loops)


class ChordAnchorage:
    """Finds and checks the anchorage at both ends of one chord."""

    def __init__(self, basis: WallBasis, beam: LintelBeam, chord: Chord, *, top: bool) -> None:
        self.basis, self.beam, self.chord = basis, beam, chord
        self.cover = basis.materials.cover_beside(chord.bar)
        self.inward, self.face = (-1.0, beam.y1) if top else (1.0, beam.y0)
        self.y = self.face + self.inward * chord.inset
        self.good_bond = basis.has_good_bond(self.y if top else self.face + chord.extent - chord.bar / 2)
        self.side_cover = basis.thickness / 2 - abs(chord.half) - chord.bar / 2
        self.stretch = self._stretch(chord.inset - chord.bar / 2, chord.extent)

    def ends(self, pulls: list[AnchoredForce], shorter: list[float]) -> list[ChordEnd]:
        """`shorter` keeps each hook inside that of the other chord. A bar has one size of mandrel."""
        ends = [self._end(pull, less, 0.0) for pull, less in zip(pulls, shorter, strict=True)]
        largest = max(end.mandrel for end in ends)
        return [
            self._end(end.pull, less, largest) if 0 < end.mandrel < largest else end
            for end, less in zip(ends, shorter, strict=True)
        ]

    def check(self, end: ChordEnd) -> Check | None:
        if end.need is None:
            return None
        (bar, length), work = end.need, Working()
        work("F_Ed", end.pull.force, "kN")
        if end.leg and end.pull.back_span is not None:
            work.note(say("The bars turn down into the support and lap with its bars."))
            needed = self.basis.code.concrete.lap(bar, 100.0, work).length
        else:
            if not end.is_straight:
                work.note(say("The bars end in hooks.") if end.leg else say("U-bars anchor the force."))
            needed = self.basis.code.concrete.anchorage(bar, work).projected
        return work.check("anchorage", needed, max(length, 0.0), "mm", end.pull.combination, detailing=True)

    def _end(self, pull: AnchoredForce, shorter: float, mandrel: float) -> ChordEnd:
        basis, chord = self.basis, self.chord
        room, projects = self._room(pull, self.stretch)
        usual = max(basis.anchorage(chord.bar, self.good_bond), pull.tip)
        if pull.force <= 0:
            return ChordEnd(pull=pull, room=room, reach=min(room, usual), projects=projects)
        cover = min(self.side_cover, chord.inset - chord.bar / 2)
        gap = chord.spacing - chord.bar if chord.spacing else None
        bar = self._bar(chord.bar, pull.force / chord.area, "straight", cover, gap)
        needed, before = basis.code.concrete.anchorage(bar).design, pull.back_span or 0.0
        reach = min(room, before + max(round_up(needed, 50), usual))
        ratio = needed / max(reach - before, 1.0)
        straight = ChordEnd(
            pull=pull, room=room, reach=reach, need=(bar, reach - before), projects=projects, ratio=ratio
        )
        if ratio <= 1:
            return straight
        bent = replace(bar, end="bend", cover=self.side_cover)
        hooked = self._hooked(straight, bent, room - max(shorter, self.cover - basis.cover), mandrel)
        if hooked and hooked.ratio <= 1:
            return hooked
        looped = None if pull.back_span is not None else self._looped(straight, bar)
        return min(filter(None, (straight, hooked, looped)), key=lambda end: end.ratio)

    def _hooked(self, end: ChordEnd, bar: AnchoredBar, room: float, least_mandrel: float) -> ChordEnd | None:
        basis, chord, pull = self.basis, self.chord, end.pull
        rows = (len(chord.rows) - 1) * chord.pitch
        reach, lengths = round_down(room, 5), basis.code.concrete.anchorage(bar)
        along, at_root = reach - rows - bar.diameter, pull.back_span is not None
        if at_root and end.room + self.cover + PLAY < min(pull.back_span or 0.0, pull.support):
            return None  # Short of its pier's far side, it has less lever than the pier was checked with.
        mandrel = max(basis.materials.mandrel(bar.diameter), least_mandrel)
        for _ in range(20):
            left = 1.0 if at_root else min(max(1 - (along - mandrel / 2) / lengths.design, 0.0), 1.0)
            crushing = basis.code.concrete.bend_mandrel(replace(bar, stress=(bar.stress or 0.0) * left)).value
            if crushing <= mandrel:
                break
            mandrel = round_up(crushing, 20)
        straight, radius = along - mandrel / 2, (mandrel + bar.diameter) / 2
        if straight < 0 or crushing > mandrel:
            return None
        lapped = replace(bar, end="straight")
        tail = (
            basis.code.concrete.lap(lapped).length
            if at_root
            else lengths.design - straight - math.pi * radius / 2
        )
        leg = round_up(radius + max(tail, 5 * bar.diameter), 10)
        if leg + rows > self._leg_room(
            pull.at + pull.outward * (reach - (rows + bar.diameter) / 2), rows, end
        ):
            return None
        need, needed = ((lapped, leg - radius), tail) if at_root else ((bar, reach - rows), lengths.projected)
        return replace(end, reach=reach, need=need, leg=leg, mandrel=mandrel, ratio=needed / need[1])

    def _looped(self, end: ChordEnd, main: AnchoredBar) -> ChordEnd | None:
        """The U-bars take the whole force, with no help from the straight ends."""
        basis, chord, pull, best = self.basis, self.chord, end.pull, None
        bender, outside = basis.materials.bender(), abs(chord.half) + chord.bar / 2
        sizes = sorted(map(float, {*basis.settings.bars.main_mm, *basis.settings.bars.mesh_mm}))
        choices = [
            (count, size)
            for count in range(1, _MOST_LOOPS + 1)
            for size in sizes
            if chord.rows[0] > 1 and size <= chord.bar and outside - size / 2 >= bender.radius(size)
        ]
        for count, size in sorted(choices, key=lambda choice: (choice[0] + 0.5) * bar_area(choice[1])):
            pitch = round_up(size + basis.materials.clear_spacing(size, "top").value, 5)
            extent = chord.extent + count * pitch
            stress = pull.force / (2 * count * bar_area(size))
            if extent > self.beam.height / 2 or stress > basis.materials.steel.design_strength:
                continue
            room, _ = self._room(pull, self._stretch(chord.inset - chord.bar / 2, extent))
            reach = round_down(min(room, end.room) + basis.cover - basis.materials.cover_beside(size), 5)
            levels = tuple(self.face + self.inward * (extent - size / 2 - i * pitch) for i in range(count))
            bar = self._bar(size, stress, "loop", self.side_cover, pitch - size)
            bar = replace(bar, good_bond=basis.has_good_bond(max(levels)))
            ratio = basis.code.concrete.anchorage(bar).projected / max(reach, 1.0)
            straight = replace(bar, end="straight", clear_spacing=None)
            lap = round_up(
                max(basis.code.concrete.lap(straight).length, basis.code.concrete.lap(main).length - end.room)
                + extent,
                50,
            )
            if (
                reach < bender.radius(size) + size
                or lap > self._inside(pull)
                or (best and best.ratio <= ratio)
            ):
                continue
            loops = UBars(size, levels, outside - size / 2, reach, lap)
            best = replace(end, reach=end.room, need=(bar, reach), loops=loops, ratio=ratio)
            if ratio <= 1:
                break
        return best

    def _bar(
        self, size: float, stress: float, end: Literal["straight", "loop"], cover: float, gap: float | None
    ) -> AnchoredBar:
        """The stress is rounded up, so that like lintels share their lengths."""
        materials = self.basis.materials
        stress = min(round_up(stress, 1), materials.steel.design_strength)
        return AnchoredBar(
            materials.concrete, materials.steel, size, stress, cover, gap, self.good_bond, end=end
        )

    def _stretch(self, near: float, far: float) -> tuple[float, float] | None:
        """The x that bars can reach between these distances from the chord's face."""
        basis, span = self.basis, self.beam.span
        free = basis.room.level(
            self.face + self.inward * (near + far) / 2, (far - near) / 2 + self.cover, basis.cover
        )
        middle = (span.x0 + span.x1) / 2
        return holding(free, middle)

    def _inside(self, pull: AnchoredForce) -> float:
        """How far U-bars can run back from the section."""
        span, cover = self.beam.span, self.basis.cover + PLAY
        return (pull.at - span.x0 if pull.outward > 0 else span.x1 - pull.at) - cover

    def _room(self, pull: AnchoredForce, stretch: tuple[float, float] | None) -> tuple[float, bool]:
        """The length beyond the section, and whether part of it is in a cross wall."""
        basis = self.basis
        if stretch is None:
            return pull.support - basis.cover, False
        limit = stretch[pull.outward > 0]
        room, wall_end = (limit - pull.at) * pull.outward, basis.wall.length if pull.outward > 0 else 0.0
        beyond = pull.support - (cover := basis.cover_past(wall_end))
        if pull.force <= 0 and self.chord.inset - self.chord.bar / 2 < cover:
            # It would lack cover in the cross wall, and needs no anchorage there.
            return room, False
        if abs(wall_end - limit) <= basis.cover + 1 and beyond > room + basis.cover:
            return beyond, True
        return room, False

    def _leg_room(self, x: float, rows: float, end: ChordEnd) -> float:
        """A hook stays within the depth of the span, but at a cantilever's root it may pass the soffit."""
        basis, chord = self.basis, self.chord
        within_depth = self.beam.height - chord.inset - basis.cover
        if end.projects:
            return within_depth
        free = holding(basis.room.upright(x, (rows + chord.bar) / 2 + self.cover, basis.cover), self.y)
        room = 0.0 if free is None else (free[self.inward > 0] - self.y) * self.inward
        return room if end.pull.back_span is not None or self.inward < 0 else min(room, within_depth)
