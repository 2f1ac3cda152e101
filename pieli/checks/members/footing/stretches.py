"""A strip as the metres of it that can govern, with the loads that the ground under each must carry."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pieli.checks.analysis.bedding import overlaps
from pieli.checks.idealisation.tolerances import AVERAGING_WIDTH, STIFF_WALL_REACH, STRIP_CELL
from pieli.checks.members.footing.contact import evened, following, longest_lift, without_tension
from pieli.checks.members.footing.ground import Base, combined
from pieli.checks.members.footing.loading import METRE, LoadPatches, Stem, swaying
from pieli.checks.members.footing.pieces import acting_as_one, is_point_load
from pieli.model.actions import Action, Array, Combinations
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Point2


class StiffWall(NamedTuple):
    """Walls and columns that settle and tilt as one body, and the cells of the strip that they load."""

    stems: Sequence[Stem]
    cells: NDArray[np.intp]
    heights: Array
    """Of the wall over each of those cells."""
    moment: Array
    horizontal: Array
    """Along the strip, by cases by actions. The moment is what the places of the loads do not give."""


class LoadLines(NamedTuple):
    """Loads that lie alike across a strip load it as one line."""

    centres: Array
    sizes: Array
    forces: Array
    """As `StripLoads.on_cells` has them, by cases by metres by lines by actions."""
    main: NDArray[np.intp]
    """The line that carries most on each metre."""

    def patches(self, factors: Array, totals: Array) -> LoadPatches:
        """Each line keeps its own forces, and the main one takes what is left of each metre's `totals`."""
        own = combined(self.forces, factors)
        own[:, :, np.arange(len(self.main)), self.main] += totals - own.sum(axis=3)
        own[1] -= self.centres[:, 1:] * own[0]
        forces = np.zeros((6, *own.shape[1:]))
        forces[0], forces[2:5] = own[0], own[1:]
        return LoadPatches(self.centres, self.sizes, forces.reshape(6, -1, *forces.shape[-2:]))


class StripLoads:
    """The characteristic loads on a strip of one length, in short cells along it."""

    def __init__(
        self,
        stems: Sequence[Stem],
        toes: Sequence[FootingLoad],
        passed: Sequence[FootingLoad],
        edges: Array,
        shares: Array,
        metres: Array,
        own_ground: Array | float = 1.0,
    ) -> None:
        """`shares` are loads by cells, and `own_ground` is the share of each cell that it alone bears on."""
        self.toes = toes
        self.edges, self.length = edges, float(edges[-1] - edges[0])
        self.middles, self.lengths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
        windows = overlaps(metres, edges)
        bearing = windows @ (self.lengths * own_ground)
        self.to_metres = (windows * METRE / bearing[:, None])[bearing >= bearing.max() / 2]
        """Turns the forces on the cells into those on each metre."""

        loads = [*(load for stem in stems for load in stem.footing_loads), *toes, *passed]
        self.forces = swaying(stems, [*toes, *passed])
        """Of each load, with its moment about the strip's axis."""
        self.forces[2] += np.array([[load.z] for load in loads]) * self.forces[0]
        self.groups = acting_as_one(stems, self.length)
        # A cross wall stiffens the strip across, so it does not bend it as a load of its own would.
        crossing = {
            stem
            for group in self.groups
            for stem in group
            if (stem.is_cross_wall or stem.is_end) and is_point_load(stem, self.length)
        }
        places = [None if stem in crossing else _line(load) for stem in stems for load in stem.footing_loads]
        self.covered_width = min((place[1] for place in places if place), default=0.0)
        places += [*map(_line, toes), *(None for _ in passed)]
        self.lines = _lines(places, self.to_metres @ shares.T, self.forces[[0, 2, 3, 4]])

    def windows(self, cells: NDArray[np.intp], reach: Array) -> Array:
        """The share of each of these cells in the length `reach` round each, moved inwards at their ends."""
        start, end = self.edges[cells[0]], self.edges[cells[-1] + 1]
        lows = np.maximum(np.minimum(self.middles[cells] - reach / 2, end - reach), start)
        return overlaps(np.column_stack([lows, lows + reach]), self.edges)[:, cells]


class WallLoads(StripLoads):
    """On a strip that carries only walls, whose loads go straight down.

    The worst metre begins or ends where a load does. A wall evens out its own load within a metre, and a
    cross wall that meets it shares that metre.
    """

    def __init__(
        self, stems: Sequence[Stem], toes: Sequence[FootingLoad], length: float, actions: tuple[Action, ...]
    ) -> None:
        spans = _spans([*(load for stem in stems for load in stem.footing_loads), *toes], length)
        edges = _cell_edges(spans, length)
        covered = overlaps(spans, edges) * np.diff(edges)
        shares = covered / covered.sum(axis=1, keepdims=True)
        super().__init__(stems, toes, (), edges, shares, _metres(spans, length))
        self.on_cells = shares.T @ self.forces[[0, 2, 3, 4]]
        """The vertical force, the moment about the strip's axis and the two horizontal forces, by cases by
        cells by actions."""

        owners = [stem for stem in stems for _ in stem.footing_loads]
        self.walls = []
        for group in self.groups:
            own = np.flatnonzero([stem in group for stem in owners])
            cells = np.flatnonzero(covered[own].any(axis=0))
            heights = np.array([[stem.height] for stem in owners])[own] * (covered[own][:, cells] > 0)
            moment, horizontal = self.forces[[1, 3]][:, :, own].sum(axis=2)
            self.walls.append(StiffWall(group, cells, heights.max(axis=0), moment, horizontal))
        self.evening = self._evening(np.array([_is_elastic(action) for action in actions]))
        """What averaging the peaks of the elastic analysis adds to the vertical force on each cell."""

    def _evening(self, is_elastic: Array) -> Array:
        added = np.zeros_like(self.on_cells[0])
        for wall in self.walls:
            cells, forces = wall.cells, self.on_cells[0][:, wall.cells] * is_elastic
            windows = self.windows(cells, np.clip(STIFF_WALL_REACH * wall.heights, METRE, AVERAGING_WIDTH))
            added[:, cells] += evened(forces, self.middles[cells], self.lengths[cells], windows) - forces
        return np.asarray(added)


class Settled(NamedTuple):
    loads: LoadPatches
    lift: float
    """The longest length that lifts off the ground, as a share of what its wall can hold up."""


@dataclass(frozen=True, kw_only=True, eq=False)
class StripMetres(Base):
    """The metres of a strip of one size, as the cases of a base.

    The ground takes no tension, so what it carries on each metre is found for each combination anew.
    """

    strip: StripLoads
    height: float
    permanent: int
    _settled: dict[Combinations, Settled] = field(default_factory=dict)

    def loads(self, combinations: Combinations) -> LoadPatches:
        """On the top of each metre, with a combination in place of each action."""
        return self._under(combinations).loads

    def lift(self, combinations: Combinations) -> float:
        return self._under(combinations).lift

    def carried(self, combinations: Combinations) -> Array:
        forces = self.loads(combinations).at_underside(self.height)
        forces[[1, 5]] = 0.0
        return forces

    def _under(self, combinations: Combinations) -> Settled:
        if combinations not in self._settled:
            self._settled[combinations] = self._settle(combinations)
        return self._settled[combinations]

    @abstractmethod
    def _settle(self, combinations: Combinations) -> Settled: ...


@dataclass(frozen=True, kw_only=True, eq=False)
class WallMetres(StripMetres):
    """Under stiff walls, each of which settles and tilts as one body."""

    strip: WallLoads

    def _settle(self, combinations: Combinations) -> Settled:
        strip, height, factors = self.strip, self.height, combinations.factors
        weight = self.weight / METRE * strip.lengths[:, None] * factors[:, self.permanent]
        applied, turning, along, across = combined(strip.on_cells, factors)
        pressed = applied + combined(strip.evening, factors) + weight
        turning, lift = turning + height * across, 0.0
        for wall in strip.walls:
            cells, reach = wall.cells, np.maximum(STIFF_WALL_REACH * (wall.heights + height), METRE)
            middles, lengths = strip.middles[cells], strip.lengths[cells]
            windows = strip.windows(cells, reach)
            hanging = windows @ weight[cells]
            moments = (wall.moment + height * wall.horizontal) @ factors.T
            for case, moment in enumerate(moments):
                linear = pressed[case, cells] + _under_unit_moment(middles, lengths)[:, None] * moment
                pressed[case, cells] = contact = without_tension(linear, middles, lengths)
                turning[case, cells] = following(turning[case, cells], contact, windows, hanging)
                across[case, cells] = following(across[case, cells], contact, windows, hanging)
                lift = max(lift, longest_lift(contact, lengths / reach))
        # The strip is a tie, so all of it shares the force along it.
        bearing = np.maximum(pressed, 0.0)
        along = bearing * (along.sum(axis=1) / np.maximum(bearing.sum(axis=1), 1.0))[:, None]
        on_top = np.array([pressed - weight, turning - height * across, along, across])
        return Settled(strip.lines.patches(factors, strip.to_metres @ on_top), lift)


def _line(load: FootingLoad) -> Point2:
    return round(load.z, 0), round(load.width, 0)


def _lines(places: Sequence[Point2 | None], shares: Array, forces: Array) -> LoadLines:
    """`places` has the z and the width of each load that is on a line. `shares` is metres by loads."""
    lines = sorted({place for place in places if place})
    on_line = np.array([[place == line for place in places] for line in lines])
    by_line = np.stack([(shares * own) @ forces for own in on_line], axis=3)
    carried = np.abs(by_line[0]).sum(axis=(0, 3))
    main = np.where(carried.any(axis=1), carried.argmax(axis=1), carried.sum(axis=0).argmax())
    centres, sizes = [(0.0, z) for z, _ in lines], [(METRE, width) for _, width in lines]
    return LoadLines(np.array(centres), np.array(sizes), by_line, main)


def _spans(loads: Sequence[FootingLoad], strip_length: float) -> Array:
    """The two ends of the length that each load bears on, within the strip."""
    middles, lengths = np.array([(load.x, min(load.length, strip_length)) for load in loads]).T
    lengths = np.maximum(lengths, 2.0)
    middles = np.clip(middles, (lengths - strip_length) / 2, (strip_length - lengths) / 2)
    return np.column_stack([middles - lengths / 2, middles + lengths / 2]).round()


def _cell_edges(spans: Array, strip_length: float) -> Array:
    ends = np.unique([*spans.flat, round(-strip_length / 2), round(strip_length / 2)]).tolist()
    cell = min(STRIP_CELL, strip_length / 2)
    counts = [(low, high, math.ceil((high - low) / cell)) for low, high in pairwise(ends)]
    return np.array([*(low + (high - low) * i / n for low, high, n in counts for i in range(n)), ends[-1]])


def _metres(spans: Array, strip_length: float) -> Array:
    window = min(METRE, strip_length)
    starts = np.concatenate([spans[:, 0], spans[:, 1] - window])
    starts = np.unique(np.clip(starts, -strip_length / 2, strip_length / 2 - window))
    return np.column_stack([starts, starts + window])


def _is_elastic(action: Action) -> bool:
    """Statics, too, takes its horizontal actions from the elastic analysis."""
    return action.analysis == "elastic" or action.type in ("wind", "earth", "imperfection")


def _under_unit_moment(middles: Array, lengths: Array) -> Array:
    """The forces on the cells from a pressure that varies linearly."""
    arms = middles - np.average(middles, weights=lengths)
    return np.asarray(lengths * arms / (lengths @ (arms**2 + lengths**2 / 12)))
