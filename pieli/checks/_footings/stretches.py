"""A strip as the metres of it that can govern."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace as changed

from pieli.checks._footings.loading import METRE, Block, Loads, Standing, pad_loads, swaying
from pieli.model._actions import Array
from pieli.model._arrays import nonzero

SPREADS = (1000.0, 1500.0, 2000.0, 3000.0, 4000.0)
"""The lengths of strip that a point load is tried on."""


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
    low = np.clip((centres - widths / 2)[:, None] - middles, -lengths / 2, lengths / 2)
    high = np.clip((centres + widths / 2)[:, None] - middles, -lengths / 2, lengths / 2)
    per_metre = (METRE / widths)[:, None]
    shares = (high - low) / lengths * per_metre
    # A wall's moment tilts its seat's load: this share of it is vertical force in each metre.
    tilts = 6 * (high**2 - low**2) / lengths**3 * per_metre
    tilts *= [not is_point_load(each, strip_length) for each in standing for _ in each.seats]

    return _by_line(forces, shares, tilts, [(seat.z, seat.width) for seat in seats])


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


def _by_line(forces: Array, shares: Array, tilts: Array, lines: Sequence[tuple[float, float]]) -> Loads:
    """Seats that lie alike across the strip load it as one. `shares` and `tilts` are metres by seats."""
    members: dict[tuple[float, float], list[int]] = {}
    for seat, (z, width) in enumerate(lines):
        members.setdefault((round(z, 0), round(width, 0)), []).append(seat)
    distinct = sorted(members)
    cases = np.zeros((*forces.shape[:2], len(shares), len(distinct), forces.shape[-1]))
    for number, line in enumerate(distinct):
        own, seats = cases[..., number, :], np.array(members[line])
        its_forces = forces.take(seats, axis=2)
        own[...] = shares.take(seats, axis=1) @ its_forces
        own[0] += tilts.take(seats, axis=1) @ its_forces[1]
    cases[1] = 0.0
    centres, sizes = [(0.0, z) for z, _ in distinct], [(METRE, width) for _, width in distinct]
    return Loads(np.array(centres), np.array(sizes), cases.reshape(5, -1, *cases.shape[-2:]))
