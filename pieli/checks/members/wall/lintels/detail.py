"""The chosen bars of a span, in their places."""

from collections.abc import Sequence
from itertools import pairwise

from msgspec.structs import replace

from pieli.checks.codes import Links
from pieli.checks.members.shared import Bender, centred, in_row, round_down, round_up
from pieli.checks.members.shared.rows import singles
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels.anchorage import ChordEnd
from pieli.checks.members.wall.lintels.cage import Chord, link_width
from pieli.checks.members.wall.lintels.verify import SpanTrial
from pieli.checks.members.wall.mesh_bars import rows_between
from pieli.checks.members.wall.room import PLAY, Interval
from pieli.model.bars import BarRole, BarSet
from pieli.model.geometry import Point3


def span_bars(
    basis: WallBasis, layers: Layers, part: str, trial: SpanTrial, placed: Sequence[BarSet]
) -> list[BarSet]:
    """The chords, links and side bars; none where they do not fit, or their ends are not known.

    The mesh among the `placed` bars serves as side bars, as far as it reaches.
    """
    beam, cage, bender = trial.beam, trial.cage, basis.materials.bender(part)
    if not (trial.fits and trial.other_ends):
        return []
    bars, basis = [], replace(basis, room=beam.room)
    for chord, ends, top in (
        (cage.main, trial.main_ends, beam.cantilever),
        (cage.other, trial.other_ends, not beam.cantilever),
    ):
        bars += _chord(bender, chord, ends, beam.y1 if top else beam.y0, top)
        bars += [_loops(bender, end, "top" if top else "bottom") for end in ends if end.loops]
    if cage.links:
        bars += _links(basis, layers, bender, trial, cage.links)
    if cage.side:
        bottom, top_chord = (cage.other, cage.main) if beam.cantilever else (cage.main, cage.other)
        low, high, faces = beam.y0 + bottom.extent, beam.y1 - top_chord.extent, (beam.span.x0, beam.span.x1)
        mesh = _mesh_levels(placed, faces, basis.cover) if cage.side == trial.horizontal else []
        levels = [low, *sorted(y for y in mesh if low < y < high), high]
        for heights in pairwise(levels):
            if heights[1] - heights[0] > (cage.side.spacing or 0.0) + PLAY:
                bars += rows_between(basis, layers, part, cage.side, faces, heights)
    if not beam.slab:
        return bars
    return [replace(row, projects=True) if _top_of(row) > beam.span.y1 - basis.cover else row for row in bars]


def _mesh_levels(bars: Sequence[BarSet], faces: Interval, cover: float) -> list[float]:
    """The y of each horizontal bar that runs from one face to the other."""
    rows = (row for row in bars if row.role == "horizontal" and row.shape == "A")
    ends, short = (bar.points_mm for row in rows for bar in singles(row)), cover + 10
    return [y for (x0, y, _), (x1, _, _) in ends if x0 <= faces[0] + short and faces[1] - short <= x1]


def _top_of(row: BarSet) -> float:
    rise = max((row.count - 1) * row.step_mm[1], 0.0)
    return max(y for _, y, _ in row.points_mm) + rise + row.diameter_mm / 2


def _chord(bender: Bender, chord: Chord, ends: list[ChordEnd], face: float, top: bool) -> list[BarSet]:
    (left, right), inward, bars = ends, -1.0 if top else 1.0, []
    x0, x1 = _extent(left, right)
    if x1 - x0 < 10 * chord.bar:
        return []
    for index, count in enumerate(chord.rows):
        y, inner = face + inward * (chord.inset + index * chord.pitch), index * chord.pitch + chord.bar / 2
        z = chord.half if chord.per_row == 1 else -chord.half if count > 1 else 0.0
        points: list[Point3] = [(x0, y, z), (x1, y, z)]
        if left.leg:
            points[:1] = [(x0 + inner, y + inward * left.leg, z), (x0 + inner, y, z)]
        if right.leg:
            points[-1:] = [(x1 - inner, y, z), (x1 - inner, y + inward * right.leg, z)]
        bar = bender.bent("top" if top else "bottom", chord.bar, points)
        bar = replace(
            bar, mandrel_mm=max(left.mandrel, right.mandrel), projects=left.projects or right.projects
        )
        bars.append(in_row(bar, count, (0.0, 0.0, 2 * chord.half / max(count - 1, 1))))
    return bars


def _extent(left: ChordEnd, right: ChordEnd) -> tuple[float, float]:
    """Straight ends run on to a round length where there is room. None is cut short of what was verified."""
    x0, x1 = left.pull.at - left.reach, right.pull.at + right.reach
    spare = [0.0 if end.leg else max(end.room - end.reach, 0.0) for end in (left, right)]
    for step in (50, 10):
        if (extra := round_up(x1 - x0, step) - (x1 - x0)) <= sum(spare):
            first = min(max(extra / 2, extra - spare[1]), spare[0])
            return x0 - first, x1 + extra - first
    return x0, x1


def _loops(bender: Bender, end: ChordEnd, role: BarRole) -> BarSet:
    loops, (at, outward) = end.loops, (end.pull.at, end.pull.outward)
    assert loops is not None
    y, crown = loops.levels[0], at + outward * (loops.reach - loops.bar / 2)
    tips = at - outward * loops.lap
    points = [(tips, y, -loops.half), (crown, y, -loops.half), (crown, y, loops.half), (tips, y, loops.half)]
    step = loops.levels[1] - y if len(loops.levels) > 1 else 0.0
    bar = replace(bender.bent(role, loops.bar, points), projects=end.projects)
    return in_row(bar, len(loops.levels), (0.0, step, 0.0))


def _links(basis: WallBasis, layers: Layers, bender: Bender, trial: SpanTrial, links: Links) -> list[BarSet]:
    """Closed links, with a cross tie for each further leg. A wall too thin for them has cross ties alone."""
    beam, size = trial.beam, links.diameter
    margin = basis.cover + PLAY + 2 * size
    start, count = centred(beam.span.x0 + margin, beam.span.x1 - margin, links.spacing)
    low = beam.y0 + basis.cover + size / 2
    high = low + round_down(beam.y1 - beam.y0 - 2 * basis.cover - size, 1)
    z, reach = link_width(layers, size) / 2, bender.tie_reach(size)
    if links.legs == 1:
        legs = [bender.cross_tie(size, "yz", start, (low, -reach / 2), (high, -reach / 2), "link")]
    else:
        legs = [bender.link(size, "yz", start, (low, -z), (high, z))]
    for index in range(1, links.legs - 1):
        # The hooks turn towards the middle of the wall.
        at = z * (2 * index / (links.legs - 1) - 1)
        ends = ((low, at - size), (high, at - size)) if at <= 0 else ((high, at + size), (low, at + size))
        legs.append(bender.cross_tie(size, "yz", start + size, *ends))
    return [in_row(leg, count, (links.spacing, 0.0, 0.0)) for leg in legs]
