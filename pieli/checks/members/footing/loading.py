"""A footing and what stands on it, measured from the centre of its plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from pieli.checks.members.footing.ground import CONCRETE, WATER, Base, Ground
from pieli.model.actions import Array
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Point2

METRE = 1000.0
_SAME = 10.0


@dataclass(frozen=True)
class Block:
    """The concrete. Pairs are along x and z."""

    size: Point2
    height: float
    """Of the lowest step."""
    depth: float
    """From the ground down to the underside."""
    steps: tuple[tuple[float, float, float], ...] = ()

    @property
    def total_height(self) -> float:
        return self.height + sum(height for _, _, height in self.steps)

    def top_at(self, x: float, z: float) -> tuple[Point2, float]:
        """The size and the level of the surface that is uppermost at a point."""
        size, level = self.size, self.height
        for length, width, height in self.steps:
            if abs(x) > length / 2 or abs(z) > width / 2:
                break
            size, level = (length, width), level + height
        return size, level

    def weight_above(self, level: float) -> float:
        """Of the steps that stand on this level or higher."""
        bottom, volume = self.height, 0.0
        for length, width, height in self.steps:
            volume += length * width * height * (bottom > level - 1e-6)
            bottom += height
        return CONCRETE * volume

    def weights(self, ground: Ground, taken: float = 0.0) -> tuple[float, float]:
        """Of the concrete and of the soil on it, both effective. What stands on it covers `taken`."""
        concrete = soil = bottom = 0.0
        tiers = [(*self.size, self.height), *self.steps]
        above = [length * width for length, width, _ in self.steps] + [taken]
        for (length, width, height), covered in zip(tiers, above, strict=True):
            submerged = min(max(self.depth - ground.groundwater - bottom, 0.0), height)
            concrete += length * width * (CONCRETE * height - WATER * submerged)
            bottom += height
            soil += max(length * width - covered, 0.0) * ground.effective_stress(
                max(self.depth - bottom, 0.0)
            )
        return concrete, soil


@dataclass(frozen=True, eq=False)
class Loads:
    """Rectangles of load on a footing."""

    centres: Array
    sizes: Array
    """Rectangles by two directions."""
    forces: Array
    """The vertical force, two moments and two horizontal forces, by cases by rectangles by actions."""

    def with_weight(self, size: Point2, weight: float, permanent: int) -> "Loads":
        """With one more rectangle, at the centre."""
        forces = np.zeros_like(self.forces[:, :, :1])
        forces[0, :, 0, permanent] = weight
        centres, sizes = np.vstack([self.centres, (0.0, 0.0)]), np.vstack([self.sizes, size])
        return Loads(centres, sizes, np.concatenate([self.forces, forces], axis=2))

    def shared(self, force: int, shares: Array) -> Array:
        """One of the five forces, by rows by cases by actions. Each row has a share of every rectangle."""
        return np.asarray(
            shares.dot(self._by_rectangle[force]).reshape(len(shares), self.forces.shape[1], -1)
        )

    @cached_property
    def rectangles(self) -> list[list[tuple[float, float]]]:
        """Along each axis: where each begins, and its size."""
        return [
            [(x - size / 2, max(size, 1e-3)) for x, size in zip(centres, sizes, strict=True)]
            for centres, sizes in zip(self.centres.T.tolist(), self.sizes.T.tolist(), strict=True)
        ]

    @cached_property
    def _by_rectangle(self) -> Array:
        return self.forces.swapaxes(1, 2).reshape(5, len(self.centres), -1)

    @cached_property
    def levers(self) -> Array:
        """The two moments of the vertical forces about the centre, by cases by actions."""
        return np.asarray((self.centres.T @ self.forces[0]).transpose(1, 0, 2))

    @cached_property
    def totals(self) -> Array:
        """The five forces of all the rectangles, each where it acts, by cases by actions."""
        return np.asarray(self._by_rectangle.sum(axis=1).reshape(5, self.forces.shape[1], -1))


def forces_of(seats: Sequence[FootingLoad]) -> Array:
    """Five forces by seats by actions."""
    rows = [each for seat in seats for each in (seat.axial[None], seat.moment, seat.horizontal)]
    return np.concatenate(rows).reshape(len(seats), 5, -1).transpose(1, 0, 2)


@dataclass(frozen=True, eq=False)
class Standing:
    """A column, or an unbroken stretch of wall, with the seats that it comes in."""

    seats: tuple[FootingLoad, ...]
    sway: tuple[Point2, ...] = ()
    """The shifts of its load, each either way, by which an unbraced column's second order acts."""

    @property
    def key(self) -> str:
        return self.seats[0].key

    @cached_property
    def is_wall(self) -> bool:
        return self.seats[0].is_wall

    @property
    def is_cross_wall(self) -> bool:
        return self.is_wall and self.size[1] > self.size[0]

    @cached_property
    def _edges(self) -> tuple[float, float, float, float]:
        return (
            min(seat.x - seat.length / 2 for seat in self.seats),
            min(seat.z - seat.width / 2 for seat in self.seats),
            max(seat.x + seat.length / 2 for seat in self.seats),
            max(seat.z + seat.width / 2 for seat in self.seats),
        )

    @cached_property
    def centre(self) -> Point2:
        x0, z0, x1, z1 = self._edges
        return (x0 + x1) / 2, (z0 + z1) / 2

    @cached_property
    def size(self) -> Point2:
        x0, z0, x1, z1 = self._edges
        return x1 - x0, z1 - z0

    @property
    def bending_size(self) -> Point2:
        """A round column bends a footing as the square of the same area does."""
        scale = math.sqrt(math.pi) / 2 if self.seats[0].round else 1.0
        return self.size[0] * scale, self.size[1] * scale

    @cached_property
    def by_seat(self) -> Array:
        return forces_of(self.seats)

    @cached_property
    def forces(self) -> Array:
        """Five forces by actions, about its centre."""
        each = self.by_seat
        total: Array = each.sum(axis=1)
        total[1:3] += (np.array([(seat.x, seat.z) for seat in self.seats]) - self.centre).T @ each[0]
        return total


def gathered(seats: Sequence[FootingLoad]) -> list[Standing]:
    """Seats of one member that touch each other stand as one."""
    found: list[Standing] = []
    for _, group in groupby(
        sorted(seats, key=lambda seat: (seat.key, seat.x, seat.z)), lambda seat: seat.key
    ):
        runs: list[list[FootingLoad]] = []
        for seat in group:
            if runs and _in_line(runs[-1][-1], seat):
                runs[-1].append(seat)
            else:
                runs.append([seat])
        found += [Standing(tuple(run)) for run in runs]
    return sorted(found, key=lambda each: (each.centre, each.size))


def _in_line(first: FootingLoad, second: FootingLoad) -> bool:
    dx, dz = abs(first.x - second.x), abs(first.z - second.z)
    along_x = (
        dz < _SAME
        and abs(first.width - second.width) < _SAME
        and dx <= (first.length + second.length) / 2 + _SAME
    )
    along_z = (
        dx < _SAME
        and abs(first.length - second.length) < _SAME
        and dz <= (first.width + second.width) / 2 + _SAME
    )
    return along_x or along_z


def swaying(standing: Sequence[Standing]) -> Array:
    """The forces of all seats as cases: one, or one for each way that the columns can lean together."""
    forces = forces_of([seat for each in standing for seat in each.seats])[:, None]
    if not any(each.sway for each in standing):
        return forces
    shifts = np.array([each.sway or ((0.0, 0.0), (0.0, 0.0)) for each in standing for _ in each.seats])
    ways = np.concatenate([shifts, -shifts], axis=1).transpose(2, 1, 0)
    cases = np.repeat(forces, ways.shape[1], axis=1)
    cases[1:3] += ways[..., None] * cases[0]
    return cases


def about(point: Point2, centres: Array, forces: Array) -> Array:
    """Five forces by cases by actions, from those of several rectangles."""
    total: Array = forces.sum(axis=2)
    total[1:3] += np.einsum("nd,cna->dca", centres - point, forces[0])
    return total


def pad_loads(standing: Sequence[Standing]) -> Loads:
    seats = [seat for each in standing for seat in each.seats]
    centres, sizes = np.array([(s.x, s.z) for s in seats]), np.array([(s.length, s.width) for s in seats])
    return Loads(centres, sizes, swaying(standing))


def base_of(block: Block, loads: Loads, ground: Ground, strip_length: float | None = None) -> Base:
    """For a strip, `block` and `loads` are one metre of it."""
    levers, effects = loads.levers, loads.totals.copy()
    effects[1:3] += levers + block.total_height * effects[3:5]
    areas = [length * width for length, width in loads.sizes.tolist()]
    if strip_length is not None:
        effects[1] = 0.0
        areas = [min(areas)]
    footing_weight, soil_weight = block.weights(ground, sum(areas))
    return Base(
        length=block.size[0],
        width=block.size[1],
        depth=block.depth,
        strip_length=strip_length,
        effects=effects,
        levers=levers,
        footing_weight=footing_weight,
        soil_weight=soil_weight,
    )


def metre_of(block: Block) -> Block:
    steps = tuple((METRE, width, height) for _, width, height in block.steps)
    return Block((METRE, block.size[1]), block.height, block.depth, steps)
