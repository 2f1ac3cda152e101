"""Parallel bars at one face of a wall or footing, as an even layer that is nowhere stronger."""

from collections.abc import Sequence
from statistics import median_low
from typing import NamedTuple

import numpy as np

from pieli.checks.idealisation.tolerances import BAR_END_ZONE, LAYER_WINDOW, PLACING_TOLERANCE
from pieli.checks.members.placed.anchoring import Bond, Crossing, sections
from pieli.checks.members.placed.legs import Leg, widest_gap
from pieli.checks.members.shared import Notation, bar_area
from pieli.model.actions import Array

Interval = tuple[float, float]

_SIDE_BY_SIDE = 32.0
"""mm. Bars whose centres are no further apart count as one, as the two of a lap do."""


class Layer(NamedTuple):
    bar: float
    """The size that has most of its area."""
    density: float
    """Area per breadth, in the weakest window of the weakest section."""
    widest: float
    """Between two bars, or from the last one to the side."""
    depth: float
    """The coordinate of its centroid through the member."""
    crossings: tuple[Crossing, ...]
    """At the section with the least steel."""
    usual_density: float
    """At the usual spacing of its bars."""

    @property
    def notation(self) -> Notation:
        """At the spacing that gives its density."""
        return Notation(self.bar, None, round(bar_area(self.bar) / self.density, 1))


def layer_of(
    legs: Sequence[Leg], across: int, breadth: Interval, length: Interval, bond: Bond
) -> Layer | None:
    """`across` is the axis that the breadth lies along. None where a section has no bar at all."""
    legs = [leg for leg in legs if breadth[0] <= leg.at[across] <= breadth[1]]
    found = [sorted(at, key=lambda c: c.leg.at[across]) for at in sections(legs, *length, bond).values()]
    if not all(found):
        return None
    least = min(found, key=lambda at: round(sum(crossing.area for crossing in at)))
    rows = {tuple((c.leg.at[across], c.area) for c in at) for at in found}
    places, areas = np.array([(c.leg.at[across], c.area) for c in least]).T
    sizes = np.array([crossing.leg.bar for crossing in least])
    inner = slice(1, -1) if len(least) > 2 else slice(None)
    bar = max(set(sizes[inner].tolist()), key=lambda size: areas[inner][sizes[inner] == size].sum())
    depths = np.array([crossing.leg.at[3 - across - crossing.leg.axis] for crossing in least])
    return Layer(
        bar,
        min(_best_density(np.array(row), breadth) for row in rows),
        max(widest_gap(np.array(row)[:, 0], *breadth) for row in rows),
        float(np.average(depths[inner], weights=areas[inner])),
        tuple(least),
        bar_area(bar) / max(float(np.median(np.diff(places))), bar) if len(least) > 1 else 0.0,
    )


def side_by_side(places: Array, values: Array) -> tuple[Array, Array]:
    """Bars in order, with those that lie together as one: at their middle, and with their values added."""
    firsts = np.flatnonzero(np.diff(places, prepend=-np.inf) > _SIDE_BY_SIDE)
    counts = np.diff(firsts, append=len(places))
    return np.add.reduceat(places, firsts) / counts, np.add.reduceat(values, firsts)


def _best_density(bars: Array, breadth: Interval) -> float:
    """With or without those that have barely begun, at which a window would otherwise start."""
    begun = bars[bars[:, 1] >= np.median(bars[:, 1]) / 2]
    return max(_density(own, breadth) for own in ((bars, begun) if len(begun) < len(bars) else (bars,)))


def _density(bars: Array, breadth: Interval) -> float:
    """Of rows of a place and an area. Heavier or closer bars along the sides earn nothing."""
    bars = np.column_stack(side_by_side(*bars.T))
    if len(bars) == 1:
        return float(bars[0, 1] / (2 * np.abs(np.subtract(breadth, bars[0, 0])).max()))
    spacing = float(np.diff(bars[:, 0]).max()) + BAR_END_ZONE
    before, after = (
        [[side, 0.0]] * int(abs(side - at) > spacing)
        for side, at in zip(breadth, bars[[0, -1], 0], strict=True)
    )
    padded = np.array([*before, *bars.tolist(), *after])
    return min(_weakest_window(padded), _weakest_window(bars[1:-1]) if len(bars) > 3 else np.inf)


def _weakest_window(bars: Array) -> float:
    """A window runs from one bar to another, and has half of each."""
    places, areas = bars.T
    halves = np.cumsum(areas) - areas / 2
    ends = np.searchsorted(places, places + LAYER_WINDOW - 1)
    starts = np.flatnonzero(ends < len(places))
    starts, ends = (starts, ends[starts]) if len(starts) else (np.array([0]), np.array([len(places) - 1]))
    lengths, in_step = places[ends] - places[starts], (ends - starts) * median_low(np.diff(places).tolist())
    lengths = np.maximum(lengths - PLACING_TOLERANCE, np.minimum(lengths, in_step))
    return float(((halves[ends] - halves[starts]) / np.maximum(lengths, 1.0)).min())
