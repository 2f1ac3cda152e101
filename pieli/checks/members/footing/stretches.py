"""A strip as the metres of it that can govern."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace as changed
from numpy.typing import NDArray

from pieli.checks.members.footing.loading import METRE, FootingBody, LoadPatches, Stem, pad_loads, swaying
from pieli.model.actions import Array

SPREADS = (1000.0, 1500.0, 2000.0, 3000.0, 4000.0)
"""The lengths of strip that a point load is tried on."""
_AT_A_TIME = 128
"""Metres. All of them against all loads would grow with the square of a strip's length."""


class StripPiece(NamedTuple):
    """The length of a strip that carries one point load, as a pad would."""

    length: float
    stem: Stem
    loads: LoadPatches

    def of(self, strip: FootingBody) -> FootingBody:
        steps = tuple((self.length, width, height) for _, width, height in strip.steps)
        return FootingBody((self.length, strip.size[1]), strip.height, strip.depth, steps)


def is_point_load(stem: Stem, strip_length: float) -> bool:
    return not stem.is_wall or stem.size[0] < min(METRE, strip_length) / 2


def spread_of(stem: Stem, strip_length: float, spread: float) -> float:
    """The length that carries a point load. It is centred on the load, so the strip's end cuts it short."""
    room = strip_length - 2 * abs(stem.centre[0])
    return max(min(max(spread, stem.size[0]), room), min(stem.size[0], strip_length))


def as_pads(stems: Sequence[Stem], strip_length: float, spread: float) -> Iterator[StripPiece]:
    """The piece of strip that carries each point load, with the load measured from its centre.

    Where pieces overlap their forces add up, so each load takes the share of its neighbours that gives
    the shear that they cause under it.
    """
    points = [stem for stem in stems if is_point_load(stem, strip_length)]
    lengths = [spread_of(stem, strip_length, spread) for stem in points]
    for stem, length in zip(points, lengths, strict=True):
        middle = stem.centre[0]
        shares = [
            (other, 1 - 2 * abs(other.centre[0] - middle) / reach)
            for other, reach in zip(points, lengths, strict=True)
            if other is not stem
        ]
        added = sum(other.forces[0] * share for other, share in shares if share > 0)
        footing_loads = tuple(
            changed(load, x=load.x - middle, axial=load.axial + added / len(stem.footing_loads))
            for load in stem.footing_loads
        )
        centred = Stem(footing_loads, stem.sway)
        yield StripPiece(length, centred, pad_loads([centred]))


def stretches(stems: Sequence[Stem], strip_length: float, spread: float) -> LoadPatches:
    """Each case is the load on one metre. The worst metre begins or ends where a footing load does.

    A wall is stiff, so it evens out its own load within a metre, and a cross wall that meets it
    shares that metre. A column gets no such help, so a shorter length under it is a case too.
    """
    footing_loads = [load for stem in stems for load in stem.footing_loads]
    forces = swaying([_as_one_wall(stem) for stem in stems])
    spans, alone = [], []
    for stem in stems:
        if stem.is_wall:
            spans += [(load.x, min(load.length, strip_length)) for load in stem.footing_loads]
        else:
            length = spread_of(stem, strip_length, spread)
            spans += [(stem.centre[0], length)] * len(stem.footing_loads)
            alone += [(stem.centre[0], length)] if length < METRE else []
    middles, lengths = np.array(spans).T
    middles = np.clip(middles, (lengths - strip_length) / 2, (strip_length - lengths) / 2)
    lengths = np.maximum(lengths, 1.0)

    window = min(METRE, strip_length)
    inwards = (lengths - window) / 2
    limit = (strip_length - window) / 2
    starts = np.unique(np.clip(np.concatenate([middles - inwards, middles + inwards]), -limit, limit).round())
    centres, widths = np.array([(start, window) for start in starts.tolist()] + alone).T
    tilting = np.array([not is_point_load(stem, strip_length) for stem in stems for _ in stem.footing_loads])
    # Seats that lie alike across the strip load it as one.
    lines = [(round(load.z, 0), round(load.width, 0)) for load in footing_loads]
    distinct = sorted(set(lines))
    on_line = np.array([distinct.index(line) for line in lines])
    cases = np.zeros((*forces.shape[:2], len(centres), len(distinct), forces.shape[-1]))
    for some, near, shares, tilts in _shares(centres, widths, middles, lengths):
        tilts *= tilting[near]
        for line in range(len(distinct)):
            own = np.flatnonzero(on_line[near] == line)
            its_forces = forces.take(near[own], axis=2)
            cases[:, :, some, line] = shares.take(own, axis=1) @ its_forces
            cases[0, :, some, line] += tilts.take(own, axis=1) @ its_forces[1]
    cases[1] = 0.0
    places, sizes = [(0.0, z) for z, _ in distinct], [(METRE, width) for _, width in distinct]
    return LoadPatches(np.array(places), np.array(sizes), cases.reshape(5, -1, *cases.shape[-2:]))


def _shares(
    centres: Array, widths: Array, middles: Array, lengths: Array
) -> Iterator[tuple[slice, NDArray[np.intp], Array, Array]]:
    """Some metres, the loads near them, and the vertical force on each from a load's force and its moment."""
    for first in range(0, len(centres), _AT_A_TIME):
        some = slice(first, first + _AT_A_TIME)
        starts, ends = centres[some] - widths[some] / 2, centres[some] + widths[some] / 2
        near = np.flatnonzero((middles + lengths / 2 > starts.min()) & (middles - lengths / 2 < ends.max()))
        length, per_metre = lengths[near], (METRE / widths[some])[:, None]
        low, high = ((x[:, None] - middles[near]).clip(-length / 2, length / 2) for x in (starts, ends))
        yield some, near, (high - low) / length * per_metre, 6 * (high**2 - low**2) / length**3 * per_metre


def _as_one_wall(wall: Stem) -> Stem:
    """A wall turns as one, so its moment along the strip is a vertical force that varies over its loads."""
    moment = sum(load.moment[0] for load in wall.footing_loads)
    if len(wall.footing_loads) == 1 or wall.is_cross_wall or not np.any(moment):
        return wall
    slope, footing_loads = moment / (wall.size[0] ** 3 / 12), []
    for load in wall.footing_loads:
        axial = load.axial + slope * load.length * (load.x - wall.centre[0])
        footing_loads.append(
            changed(load, axial=axial, moment=np.array([slope * load.length**3 / 12, load.moment[1]]))
        )
    return replace(wall, footing_loads=tuple(footing_loads))
