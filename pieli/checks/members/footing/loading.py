"""A footing and what stands on it, measured from the centre of its plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from pieli.checks.members.footing.ground import CONCRETE, WATER, Ground, RigidBase, combined
from pieli.model.actions import Array, Combinations
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Point2

METRE = 1000.0
_SAME = 10.0


@dataclass(frozen=True)
class FootingBody:
    """The concrete of a footing. Pairs are along x and z."""

    size: Point2
    height: float
    """The height of the lowest step."""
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
        """The weight of the steps that stand on this level or higher."""
        bottom, volume = self.height, 0.0
        for length, width, height in self.steps:
            volume += length * width * height * (bottom > level - 1e-6)
            bottom += height
        return CONCRETE * volume

    def weights(self, ground: Ground, taken: float = 0.0) -> tuple[float, float]:
        """The effective weights of the concrete and of the soil on it. Stems cover the area `taken`."""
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
class LoadPatches:
    """Rectangles of load on a footing."""

    centres: Array
    sizes: Array
    """Rectangles by two directions."""
    forces: Array
    """The vertical force, two moments, two horizontal forces and the torsion, by cases by rectangles by
    actions. Once they are combined, the last axis is the combinations."""
    covered: float | None = None
    """The area on which no soil lies, where that is not all of theirs."""

    @property
    def covered_area(self) -> float:
        return float(self.sizes.prod(axis=1).sum()) if self.covered is None else self.covered

    def under(self, combinations: Combinations) -> "LoadPatches":
        return LoadPatches(self.centres, self.sizes, combined(self.forces, combinations.factors))

    def with_weight(self, size: Point2, weight: Array) -> "LoadPatches":
        """With one more rectangle, at the centre."""
        forces = np.zeros_like(self.forces[:, :, :1])
        forces[0, :, 0] = weight
        centres, sizes = np.vstack([self.centres, (0.0, 0.0)]), np.vstack([self.sizes, size])
        return LoadPatches(centres, sizes, np.concatenate([self.forces, forces], axis=2))

    def at_underside(self, height: float) -> Array:
        """The six forces at the centre of a base that lies `height` lower, by cases by actions."""
        forces = self._about_centre.copy()
        forces[1:3] += height * forces[3:5]
        return forces

    def shared(self, force: int, shares: Array) -> Array:
        """One of the six forces, by rows by cases by actions. Each row has a share of every rectangle."""
        return np.asarray((shares @ self.forces[force]).swapaxes(0, 1))

    @cached_property
    def rectangles(self) -> list[list[tuple[float, float]]]:
        """Along each axis: where each begins, and its size."""
        return [
            [(x - size / 2, max(size, 1e-3)) for x, size in zip(centres, sizes, strict=True)]
            for centres, sizes in zip(self.centres.T.tolist(), self.sizes.T.tolist(), strict=True)
        ]

    @cached_property
    def _about_centre(self) -> Array:
        return about((0.0, 0.0), self.centres, self.forces)

    @cached_property
    def levers(self) -> Array:
        """The two moments of the vertical forces about the centre, by cases by actions."""
        return np.asarray((self.centres.T @ self.forces[0]).transpose(1, 0, 2))


def forces_of(footing_loads: Sequence[FootingLoad]) -> Array:
    """Six forces by loads by actions."""
    forces = np.zeros((6, len(footing_loads), len(footing_loads[0].axial)))
    for i, load in enumerate(footing_loads):
        forces[0, i], forces[1:3, i], forces[3:5, i] = load.axial, load.moment, load.horizontal
        forces[5, i] = 0.0 if load.torsion is None else load.torsion
    return forces


@dataclass(frozen=True, eq=False)
class Stem:
    """A column, or an unbroken stretch of wall, with the loads that it puts on the footing."""

    footing_loads: tuple[FootingLoad, ...]
    sway: tuple[Point2, ...] = ()
    """The eccentricities, each acting either way, that an unbraced column's second order adds."""
    height: float = 0.0
    """Of a wall; zero for a column, and for a load that no known wall brings."""
    is_end: bool = False
    """It is only the end of a wall that stands on something else, so its moment is a local peak."""

    @property
    def key(self) -> str:
        return self.footing_loads[0].key

    @cached_property
    def is_wall(self) -> bool:
        return self.footing_loads[0].is_wall

    @property
    def is_cross_wall(self) -> bool:
        return self.is_wall and self.size[1] > self.size[0]

    @cached_property
    def _edges(self) -> tuple[float, float, float, float]:
        return (
            min(load.x - load.length / 2 for load in self.footing_loads),
            min(load.z - load.width / 2 for load in self.footing_loads),
            max(load.x + load.length / 2 for load in self.footing_loads),
            max(load.z + load.width / 2 for load in self.footing_loads),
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
        scale = math.sqrt(math.pi) / 2 if self.footing_loads[0].round else 1.0
        return self.size[0] * scale, self.size[1] * scale

    @cached_property
    def by_load(self) -> Array:
        return forces_of(self.footing_loads)

    @cached_property
    def forces(self) -> Array:
        """Six forces by actions, about its centre."""
        centres = np.array([(load.x, load.z) for load in self.footing_loads])
        return np.asarray(about(self.centre, centres, self.by_load[:, None])[:, 0])


def gathered(footing_loads: Sequence[FootingLoad]) -> list[Stem]:
    """The stems: loads of one member that touch each other make one."""
    found: list[Stem] = []
    for _, group in groupby(
        sorted(footing_loads, key=lambda load: (load.key, round(load.x + load.z), load.x)),
        lambda load: load.key,
    ):
        runs: list[list[FootingLoad]] = []
        for load in group:
            if run := next((run for run in reversed(runs) if _in_line(run[-1], load)), None):
                run.append(load)
            else:
                runs.append([load])
        found += [Stem(tuple(run)) for run in runs]
    return sorted(found, key=lambda stem: (stem.centre, stem.size))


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


def swaying(stems: Sequence[Stem], others: Sequence[FootingLoad] = ()) -> Array:
    """The forces of all loads as cases: one, or one for each way that the columns can lean together."""
    forces = forces_of([*(load for stem in stems for load in stem.footing_loads), *others])[:, None]
    if not any(stem.sway for stem in stems):
        return forces
    upright = ((0.0, 0.0), (0.0, 0.0))
    shifts = np.array(
        [stem.sway or upright for stem in stems for _ in stem.footing_loads] + [upright] * len(others)
    )
    ways = np.concatenate([shifts, -shifts], axis=1).transpose(2, 1, 0)
    cases = np.repeat(forces, ways.shape[1], axis=1)
    cases[1:3] += ways[..., None] * cases[0]
    return cases


def about(point: Point2, centres: Array, forces: Array) -> Array:
    """Six forces by cases by actions, from those of several rectangles."""
    x, z = (centres - point).T
    total: Array = forces.sum(axis=2)
    total[1] += x @ forces[0]
    total[2] += z @ forces[0]
    total[5] += z @ forces[3] - x @ forces[4]
    return total


def pad_loads(
    stems: Sequence[Stem], others: Sequence[FootingLoad] = (), origin: Point2 = (0.0, 0.0)
) -> LoadPatches:
    """`others` come after the loads of the stems: the soil on a toe, and what other footings pass."""
    footing_loads = [*(load for stem in stems for load in stem.footing_loads), *others]
    centres = np.array([(load.x, load.z) for load in footing_loads]) - origin
    sizes = np.array([(load.length, load.width) for load in footing_loads])
    covered = float(sizes[: len(sizes) - len(others)].prod(axis=1).sum())
    return LoadPatches(centres, sizes, swaying(stems, others), covered)


def base_of(
    body: FootingBody, loads: LoadPatches, ground: Ground, strip_length: float | None = None
) -> RigidBase:
    """With a `strip_length`, `body` and `loads` are one metre of a strip that is loaded evenly."""
    effects = loads.at_underside(body.total_height)
    if strip_length is not None:
        effects[1] = 0.0
    footing_weight, soil_weight = body.weights(ground, loads.covered_area)
    return RigidBase(
        length=body.size[0],
        width=body.size[1],
        depth=body.depth,
        strip_length=strip_length,
        effects=effects,
        levers=loads.levers,
        footing_weight=footing_weight,
        soil_weight=soil_weight,
    )
