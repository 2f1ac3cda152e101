"""Each bar through a joint is scheduled once, with the element that is cast first."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.tolerances import LAP_GAP, LAP_GAP_DIAMETERS, SEATING_MOVE
from pieli.checks.members.fixing.cage import Cage, Site, sampled, to_local
from pieli.checks.members.shared import round_down
from pieli.checks.members.shared.rows import gathered, singles
from pieli.checks.members.shared.shapes import CRANK
from pieli.model.actions import Array
from pieli.model.bars import BarSet
from pieli.model.geometry import Point3
from pieli.model.results import AdjoiningBars

_SHORT_LAP = 10.0
"""The rounding by which a bar may fall short of the starter that it stands in for."""
_CORNER_BAR = 12.0
_LEAST_ENTRY = 100.0
"""A bar that ends lower in the element above is anchored in the floor, and no lap."""


@dataclass(eq=False)
class _Rising:
    """One bar that leaves the top of its element upright."""

    cage: Cage
    row: BarSet
    bar: BarSet
    tip: Point3
    """In the world."""
    is_lapped: bool = False


def hand_over(cages: Sequence[Cage], code: DesignCode) -> None:
    """Gives each element's starters to the one that they are set in, unless that has such bars already.

    Starters in a slab, or in an element whose sheet is not issued, stay with the one that relies on them.
    """
    site = Site(cages)
    rising = {cage: list(_rising(cage)) for cage in cages}
    handed: dict[Cage, list[BarSet]] = {cage: [] for cage in cages}
    for cage in cages:
        if cage.kind == "footing":
            continue
        below = [bar for other in site.around(cage) for bar in rising[other]]
        _cut_back(cage, below)
        height = cage.geometry.height_mm
        own = [row for row in cage.bars if _is_from_below(row, height)]
        cage.bars = [row for row in cage.bars if not _is_from_below(row, height)]
        laps = _Laps([bar for bar in below if bar.cage.is_issued], code)
        kept: dict[Cage, list[BarSet]] = {}
        for bar in (bar for row in own for bar in singles(row)):
            if not laps.take(cage, bar):
                kept.setdefault(_host(site, cage, bar), []).append(bar)
        for host, bars in kept.items():
            handed[host] += [row if host is cage else host.taken_over(row, cage) for row in gathered(bars)]
    for cage in cages:
        cage.bars = [*_with_changes(cage, rising[cage]), *handed[cage]]


def _is_from_below(row: BarSet, height: float) -> bool:
    """A starter that its own design drew at an element's base."""
    *_, (x0, y0, z0), (x1, y1, z1) = row.points_mm
    return (
        row.role == "starter"
        and row.projects
        and (x0, z0) == (x1, z1)
        and y0 < y1
        and (y0 < 0 or y1 <= height)
    )


def _rising(cage: Cage) -> Iterator[_Rising]:
    for row in cage.bars:
        *_, (x0, y0, z0), (x1, y1, z1) = row.points_mm
        is_upright = math.hypot(x1 - x0, z1 - z0) < 0.1 and y0 < y1
        is_own = cage.kind == "footing" or y0 > 0
        if row.projects and is_upright and is_own and y1 > cage.geometry.height_mm:
            run = cage.run_of(row)
            yield from (_Rising(cage, row, bar, run.to_world(*bar.points_mm[-1])) for bar in singles(row))


def _cut_back(cage: Cage, below: Sequence[_Rising]) -> None:
    """Bars that would rise beside a smaller element, or in its cover, stop under it."""
    base = float(cage.box[0, 2])
    bars = [bar for bar in below if bar.cage.kind == cage.kind and bar.cage.box[0, 2] < base < bar.tip[2]]
    # An element that begins lower down stands beside these bars, and not on them.
    bars = [bar for bar in bars if bar.cage.box[0, 2] + bar.cage.geometry.height_mm < base + _LEAST_ENTRY]
    if not bars:
        return
    entries = np.array([(*bar.tip[:2], base + 2 * _LEAST_ENTRY) for bar in bars])
    if cage.kind == "column":
        links = max((row.diameter_mm for row in cage.bars if row.role == "link"), default=0.0)
        depths, beside = cage.depths(entries) - links, -cage.geometry.thickness_mm
    else:
        # Its design has seen where the wall above has concrete, but not how thick that is.
        x, _, z = to_local(cage.geometry.runs[0], entries).T
        is_under = (x > 0) & (x < cage.geometry.runs[0].end_mm)
        depths = np.where(is_under, cage.geometry.thickness_mm / 2 - np.abs(z), np.inf)
        beside = -cage.geometry.thickness_mm
    for bar, depth in zip(bars, depths.tolist(), strict=True):
        size, (x, y, z) = bar.bar.diameter_mm, bar.bar.points_mm[0]
        if (
            beside < depth < cage.cover + size / 2 - 1
            and not bar.bar.sheet
            and bar.tip[2] > base + _LEAST_ENTRY
        ):
            top = y + round_down(base - bar.cage.box[0, 2] - bar.cage.cover - y, 10)
            straight = replace(bar.bar, shape="A", mandrel_mm=0.0, points_mm=((x, y, z), (x, top, z)))
            bar.bar, bar.is_lapped = replace(straight, projects=top > bar.cage.geometry.height_mm), True


class _Laps:
    """The bars that rise towards an element, each of which can stand in for one of its starters."""

    def __init__(self, rising: Sequence[_Rising], code: DesignCode) -> None:
        self.rising, self.code = rising, code
        self.tips = np.array([bar.tip for bar in rising]).reshape(-1, 3)

    def take(self, cage: Cage, starter: BarSet) -> bool:
        """Whether one that is as thick rises as high, near enough to lap. It then serves no other."""
        size, tip = starter.diameter_mm, np.array(cage.run_of(starter).to_world(*starter.points_mm[-1]))
        gaps, spare = np.linalg.norm(self.tips[:, :2] - tip[:2], axis=1).round(1), self.tips[:, 2] - tip[2]
        reach = min(LAP_GAP_DIAMETERS * size, LAP_GAP) + size
        near = np.flatnonzero((gaps <= reach) & (spare >= -_SHORT_LAP) & (spare < 100 * size))
        if cage.kind == "column" and len(near):
            # Its base was verified with the starter's lever arm, which a bar further in would not have.
            places = np.column_stack((self.tips[near, :2], np.full(len(near), tip[2])))
            near = near[cage.depths(places) <= cage.depths(tip[None]) + size + SEATING_MOVE]
        for index in near[np.argsort(gaps[near], kind="stable")]:
            bar = self.rising[index]
            if not bar.is_lapped and bar.bar.diameter_mm >= size and bar.cage.box[0, 2] < cage.box[0, 2]:
                bar.is_lapped = True
                if bar.bar.role == "main" and bar.bar.shape == "A":
                    bar.bar = _cranked(bar, tip, self.code)
                return True
        return False


def _cranked(rising: _Rising, tip: Array, code: DesignCode) -> BarSet:
    """A main bar keeps its place in its own section, and steps aside where its starter would have stood."""
    bar, run = rising.bar, rising.cage.run_of(rising.row)
    (x, low, z), (_, high, _) = bar.points_mm
    aside, top = round(float(to_local(run, tip)[0]), 1), rising.cage.geometry.height_mm
    if not 1 < abs(aside - x) <= 2 * bar.diameter_mm:
        return bar
    geometry = rising.cage.geometry
    # The corner bars of a cross wall pass just inside the end bar, so that steps past them too.
    is_at_end = min(x, geometry.length_mm - x) < geometry.thickness_mm / 2
    aside = x + math.copysign(bar.diameter_mm + _CORNER_BAR * is_at_end, aside - x)
    if (start := top - CRANK * abs(aside - x)) < low + CRANK * bar.diameter_mm:
        return bar
    points = (x, low, z), (x, start, z), (aside, top, z), (aside, high, z)
    mandrel = code.concrete.mandrel(code.concrete.steel(bar.grade), bar.diameter_mm).value
    return replace(bar, shape="X", points_mm=points, mandrel_mm=float(mandrel))


def _host(site: Site, cage: Cage, starter: BarSet) -> Cage:
    """The issued element that holds the lower end of a starter, or else its own."""
    foot = np.array(cage.run_of(starter).to_world(*starter.points_mm[-2]))
    others = (other for other in site.near(foot) if other is not cage and other.is_issued and cage.is_issued)
    return next((other for other in others if other.depths(foot) > 0), cage)


def _with_changes(cage: Cage, rising: Sequence[_Rising]) -> list[BarSet]:
    by_row: dict[BarSet, list[BarSet]] = {}
    for bar in rising:
        by_row.setdefault(bar.row, []).append(bar.bar)
    changed = {row: gathered(bars) for row, bars in by_row.items() if bars != singles(row)}
    return [new for row in cage.bars for new in changed.get(row, [row])]


def adjoining_bars(cages: Sequence[Cage]) -> dict[str, tuple[AdjoiningBars, ...]]:
    """For each element, the bars of issued others that reach into its concrete."""
    site = Site(cages)
    found: dict[Cage, dict[str, list[BarSet]]] = {cage: {} for cage in cages}
    for cage in (cage for cage in cages if cage.is_issued):
        for row in (row for row in cage.bars if row.projects):
            lines = cage.lines(row)
            samples = sampled(lines[0]) + (lines[:, :1] - lines[0, 0])
            for other in (other for other in site.near(lines) if other is not cage):
                enters = np.asarray((other.depths(samples) > row.diameter_mm).any(axis=1))
                inside = [bar for bar, is_in in zip(singles(row), enters, strict=True) if is_in]
                for part in [row] if enters.all() else gathered(inside):
                    found[other].setdefault(cage.key, []).append(other.taken_over(part, cage))
    return {
        cage.key: tuple(AdjoiningBars(key, tuple(rows)) for key, rows in owners.items())
        for cage, owners in found.items()
    }
