"""A strip as the metres of it that can govern."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace as changed
from numpy.typing import NDArray

from pieli.checks.members.footing.loading import METRE, Block, Loads, Standing, pad_loads, swaying
from pieli.model.actions import Array
from pieli.model.arrays import nonzero

SPREADS = (1000.0, 1500.0, 2000.0, 3000.0, 4000.0)
"""The lengths of strip that a point load is tried on."""
_AT_A_TIME = 128
"""Metres. All of them against all seats would grow with the square of a strip's length."""


class Piece(NamedTuple):
    length: float
    standing: Standing
    loads: Loads

    def of(self, strip: Block) -> Block:
        steps = tuple((self.length, width, height) for _, width, height in strip.steps)
        return Block((self.length, strip.size[1]), strip.height, strip.depth, steps)


def is_point_load(standing: Standing, strip_length: float) -> bool:
    return not standing.is_wall or standing.size[0] < min(METRE, strip_length) / 2


def spread_of(standing: Standing, strip_length: float, spread: float) -> float:
    """The length that carries a point load. It is centred on the load, so the strip's end cuts it short."""
    room = strip_length - 2 * abs(standing.centre[0])
    return max(min(max(spread, standing.size[0]), room), min(standing.size[0], strip_length))


def as_pads(standing: Sequence[Standing], strip_length: float, spread: float) -> Iterator[Piece]:
    """The piece of strip that carries each point load, with the load measured from its centre.

    Where pieces overlap their forces add up, so each load takes the share of its neighbours that gives
    the shear that they cause under it.
    """
    points = [each for each in standing if is_point_load(each, strip_length)]
    lengths = [spread_of(each, strip_length, spread) for each in points]
    for each, length in zip(points, lengths, strict=True):
        middle = each.centre[0]
        added = sum(
            other.forces[0] * share
            for other, reach in zip(points, lengths, strict=True)
            if other is not each and (share := 1 - 2 * abs(other.centre[0] - middle) / reach) > 0
        )
        seats = tuple(changed(s, x=s.x - middle, axial=s.axial + added / len(each.seats)) for s in each.seats)
        centred = Standing(seats, each.sway)
        yield Piece(length, centred, pad_loads([centred]))


def stretches(standing: Sequence[Standing], strip_length: float, spread: float) -> Loads:
    """Each case is the load on one metre. Those that begin or end where a seat does hold the worst.

    A wall is stiff, so it evens out its own load within a metre, and a cross wall that meets it
    shares that metre. A column gets no such help, so a shorter length under it is a case too.
    """
    seats = [seat for each in standing for seat in each.seats]
    forces = swaying([_as_one_wall(each) for each in standing])
    spans, alone = [], []
    for each in standing:
        if each.is_wall:
            spans += [(seat.x, min(seat.length, strip_length)) for seat in each.seats]
        else:
            length = spread_of(each, strip_length, spread)
            spans += [(each.centre[0], length)] * len(each.seats)
            alone += [(each.centre[0], length)] if length < METRE else []
    middles, lengths = np.array(spans).T
    middles = np.clip(middles, (lengths - strip_length) / 2, (strip_length - lengths) / 2)
    lengths = np.maximum(lengths, 1.0)

    window = min(METRE, strip_length)
    inwards = (lengths - window) / 2
    limit = (strip_length - window) / 2
    starts = np.unique(np.clip(np.concatenate([middles - inwards, middles + inwards]), -limit, limit).round())
    centres, widths = np.array([(start, window) for start in starts.tolist()] + alone).T
    tilting = np.array([not is_point_load(each, strip_length) for each in standing for _ in each.seats])
    # Seats that lie alike across the strip load it as one.
    lines = [(round(seat.z, 0), round(seat.width, 0)) for seat in seats]
    distinct = sorted(set(lines))
    on_line = np.array([distinct.index(each) for each in lines])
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
    return Loads(np.array(places), np.array(sizes), cases.reshape(5, -1, *cases.shape[-2:]))


def _shares(
    centres: Array, widths: Array, middles: Array, lengths: Array
) -> Iterator[tuple[slice, NDArray[np.intp], Array, Array]]:
    """Some metres, the seats near them, and the vertical force on each from a seat's force and its moment."""
    for first in range(0, len(centres), _AT_A_TIME):
        some = slice(first, first + _AT_A_TIME)
        starts, ends = centres[some] - widths[some] / 2, centres[some] + widths[some] / 2
        near = np.flatnonzero((middles + lengths / 2 > starts.min()) & (middles - lengths / 2 < ends.max()))
        length, per_metre = lengths[near], (METRE / widths[some])[:, None]
        low, high = ((x[:, None] - middles[near]).clip(-length / 2, length / 2) for x in (starts, ends))
        yield some, near, (high - low) / length * per_metre, 6 * (high**2 - low**2) / length**3 * per_metre


def _as_one_wall(wall: Standing) -> Standing:
    """A wall turns as one, so its moment along the strip is a vertical force that varies over its seats."""
    moment = sum(seat.moment[0] for seat in wall.seats)
    if len(wall.seats) == 1 or wall.is_cross_wall or not nonzero(moment):
        return wall
    slope, seats = moment / (wall.size[0] ** 3 / 12), []
    for seat in wall.seats:
        axial = seat.axial + slope * seat.length * (seat.x - wall.centre[0])
        seats.append(
            changed(seat, axial=axial, moment=np.array([slope * seat.length**3 / 12, seat.moment[1]]))
        )
    return replace(wall, seats=tuple(seats))
