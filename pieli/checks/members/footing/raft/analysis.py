"""The worst forces in each cell of a raft."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import sparse
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.plate import Plate
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.grillage import in_axes_of
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.ground import CONCRETE
from pieli.checks.members.footing.loading import LoadPatches, Stem, pad_loads
from pieli.geometry.plans import rectangle_round
from pieli.model.actions import Array, Combinations
from pieli.model.forces import FootingLoad, LoadedFooting
from pieli.model.geometry import area_of
from pieli.model.structure import Footing

SHEAR, PRESSURE = 4, 5
"""The rows of an envelope. Before them are the moments for the bottom bars along x and z, then the top."""
_PUNCHING_LENGTH = 4.0
"""In thicknesses. A shorter wall punches as a column does."""
_WIDEST_TOE = 3000.0
_AT_A_TIME = 16_000
"""Cells times combinations, which keeps their forces in the processor's cache."""
_SAMPLED = 2000
"""Springs that are enough to tell how much a combination lifts."""


class Envelope(NamedTuple):
    """Both arrays are kinds of force by cells."""

    values: Array
    rows: NDArray[np.intp]
    """The combination of each value."""
    names: tuple[str, ...]

    def name(self, kind: int, cell: int) -> str:
        return self.names[int(self.rows[kind, cell])]


class RaftAnalysis:
    """The stems are in the footing's own axes."""

    def __init__(
        self, basis: FootingBasis, raft: Footing, loaded: LoadedFooting, stems: Sequence[Stem]
    ) -> None:
        self.basis, self.raft, self.loaded, self.stems = basis, raft, loaded, stems
        heaviest = sorted(stems, key=lambda stem: (stem.is_wall, -round(float(stem.forces[0].max()), -2)))
        bounds = [
            (*np.subtract(s.centre, np.divide(s.size, 2)), *np.add(s.centre, np.divide(s.size, 2)))
            for s in heaviest
        ]
        self.plate = Plate(raft, basis.materials.concrete.modulus, basis.settings, np.array(bounds))
        self.depth = raft.height - basis.cover(16.0, underside=True) - 24.0
        """The effective depth before the bars are known."""
        self._envelopes: dict[Combinations, Envelope] = {}

    @cached_property
    def columns(self) -> list[Stem]:
        """And the short walls that meet no other."""
        walls = shapely.STRtree([_footprint(stem) for stem in self.stems if stem.is_wall])

        def stands_alone(wall: Stem) -> bool:
            is_short = max(wall.size) < _PUNCHING_LENGTH * self.raft.height
            return is_short and len(walls.query(_footprint(wall), "dwithin", tolerances.TOUCHING_GAP)) == 1

        return [stem for stem in self.stems if not stem.is_wall or stands_alone(stem)]

    @cached_property
    def _standing(self) -> LoadPatches:
        return pad_loads(self.stems, list(self._toes()))

    def _toes(self) -> Iterator[FootingLoad]:
        """The soil on the ledge outside a basement wall."""
        for seat in (seat for seat in self.loaded.seats if seat.backfill):
            axis, centre, size = int(seat.length >= seat.width), [seat.x, seat.z], [seat.length, seat.width]
            side, reach = (
                np.sign(seat.backfill),
                rectangle_round(self.plate.plan, (seat.x, seat.z), (0.0, 0.0)),
            )
            face = centre[axis] + side * size[axis] / 2
            size[axis] = min(side * (reach[axis + 2 * int(side > 0)] - face), _WIDEST_TOE)
            centre[axis] = face + side * size[axis] / 2
            if size[axis] > 1:
                weight = self.basis.ground(abs(seat.backfill)).effective_stress(abs(seat.backfill))
                yield _even_load(centre, size, weight * size[0] * size[1] * self._permanent)

    @property
    def _permanent(self) -> Array:
        return np.asarray(np.eye(len(self.basis.actions))[self.basis.permanent])

    @cached_property
    def _pressures(self) -> list[tuple[BaseGeometry, Array]]:
        plan, found = self.plate.plan, [(self.plate.plan, CONCRETE * self.raft.height * self._permanent)]
        for load in (load for load in self.loaded.floor_loads if load.plan):
            area = shapely.make_valid(in_axes_of(self.raft, area_of(load.plan))).intersection(plan)
            found += [(area, load.pressure)] if area.area > 1.0 else []
        return found

    @cached_property
    def all_loads(self) -> LoadPatches:
        """With its weight and the loads on its floor, each at its centroid."""
        even = [
            _even_load(a.centroid.coords[0], (1.0, 1.0), a.area * pressure) for a, pressure in self._pressures
        ]
        return pad_loads(self.stems, [*self._toes(), *even])

    @cached_property
    def _nodal(self) -> Array:
        """Unknowns by the ways in which columns lean by actions. Horizontal forces turn about its middle."""
        loads = self._standing
        forces = np.concatenate(
            [loads.forces[:1], loads.forces[1:3] + self.raft.height / 2 * loads.forces[3:5]]
        )
        by_load = forces.swapaxes(1, 2).reshape(3, len(loads.centres), -1)
        nodal = self.plate.loaded_by(loads.centres, loads.sizes, by_load).reshape(-1, *forces.shape[1::2])
        even = np.sum(
            [np.outer(self.plate.pressed_by(area), pressure) for area, pressure in self._pressures], axis=0
        )
        return np.asarray(nodal + even[:, None])

    @cached_property
    def motion(self) -> Array:
        """Likewise, on springs that take tension."""
        return self.plate.solved(self._nodal.reshape(len(self._nodal), -1)).reshape(self._nodal.shape)

    @cached_property
    def sheared(self) -> Array:
        """One for the cells that are d from a wall, and beyond the perimeters of punching."""
        plate, points = self.plate, shapely.points(self.plate.mesh.centres)
        places = [
            (_footprint(stem), self.depth * (2 if stem in self.columns else 1)) for stem in self.stems
        ] + [
            (shapely.Point(at), pile.size / 2 + 2 * self.depth)
            for at, pile in zip(plate.pile_places, self.raft.piles, strict=True)
        ]
        clear, tree = (plate.fill > 0.5) * 1.0, shapely.STRtree(points)
        for shape, distance in places:
            clear[tree.query(shape, "dwithin", max(distance - plate.cell / 2, 1.0))] = 0.0
        return np.asarray(clear)

    @property
    def bearing_width(self) -> float:
        """Of the square over which the ground's pressure is averaged."""
        return 2 * self.plate.stiffness_radius

    @cached_property
    def _recovery(self) -> list[tuple[sparse.csr_array, sparse.csr_array]]:
        """For each axis: two moments, the twist and the shear. Then the pressure. Each has its averaging."""
        plate, height, found = self.plate, self.raft.height, []
        for axis in (0, 1):
            across = plate.averaging(1 - axis, tolerances.RAFT_MOMENT_WIDTH * height)
            found += [(across, moment) for moment in (*plate.moments(axis), plate.twist())]
            found.append(
                (
                    plate.averaging(1 - axis, tolerances.RAFT_SHEAR_WIDTH * height, self.sheared),
                    plate.shear(axis),
                )
            )
        along, across = (plate.averaging(axis, self.bearing_width, is_whole=True) for axis in (0, 1))
        return [*found, (along @ across, plate.pressure())]

    def _fields(self, motion: Array) -> Array:
        return np.array([averaging @ (recovery @ motion) for averaging, recovery in self._recovery])

    @cached_property
    def _linear_fields(self) -> Array:
        fields = self._fields(self.motion.reshape(len(self.motion), -1))
        return np.moveaxis(fields.reshape(*fields.shape[:2], *self.motion.shape[1:]), 2, 0).copy()

    def _demands(self, fields: Array) -> Array:
        """The twisting moment adds to both others, after Wood and Armer."""
        x, z = fields[:4], fields[4:8]
        bottom = [np.maximum(m[0], m[1]) + np.abs(m[2]) for m in (x, z)]
        top = [np.abs(m[2]) - np.minimum(m[0], m[1]) for m in (x, z)]
        return np.array([*bottom, *top, np.sqrt(x[3] ** 2 + z[3] ** 2), fields[8]])

    def _greatest(self, fields: Array, factors: Array) -> tuple[Array, NDArray[np.intp]]:
        """Of each demand in each cell that is mostly concrete, and the row of the factors that gives it."""
        cells = np.flatnonzero(self.plate.fill > 0.5)
        values = np.zeros((6, len(self.plate.fill)))
        rows = np.zeros(values.shape, dtype=np.intp)
        for some in np.array_split(cells, 1 + len(cells) * len(factors) // _AT_A_TIME):
            demands = self._demands(np.tensordot(fields[:, some], factors, (2, 1)))
            values[:, some], rows[:, some] = demands.max(axis=2), demands.argmax(axis=2)
        values[SHEAR] *= self.sheared
        return values, rows

    def envelope(self, combinations: Combinations) -> Envelope:
        """All are solved as linear. Those that lift and govern are solved again without tension."""
        if combinations not in self._envelopes:
            values, rows = (
                np.zeros((6, len(self.plate.fill))),
                np.zeros((6, len(self.plate.fill)), dtype=np.intp),
            )
            cases, factors = np.zeros_like(rows), combinations.factors

            def enter(fields: Array, factors: Array, case: int, first: int = 0) -> None:
                greatest, row = self._greatest(fields, factors)
                worse = greatest > values * (1 + 1e-9)
                values[worse], rows[worse], cases[worse] = greatest[worse], first + row[worse], case

            for case, fields in enumerate(self._linear_fields):
                enter(fields, factors, case)
            peaks = list(enumerate(values.argmax(axis=1)))
            for case, row in self._lifting(factors, [(cases[peak], rows[peak]) for peak in peaks]):
                motion = self.plate.lifted(
                    *(side[:, case] @ factors[row] for side in (self._nodal, self.motion))
                )
                enter(self._fields(motion[:, None]), np.ones((1, 1)), case, row)
            self._envelopes[combinations] = Envelope(values, rows, combinations.names)
        return self._envelopes[combinations]

    def _lifting(self, factors: Array, governing: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
        """The case and combination where the springs pull most, and the governing ones where they pull."""
        if self.raft.piles:
            return []
        on_springs = np.moveaxis((self.plate.springs[:, None, None] * self.motion)[::3], 1, 0)
        on_springs = on_springs[:, :: max(on_springs.shape[1] // _SAMPLED, 1)].copy()
        shares = np.array(
            [
                np.maximum(-forces, 0.0).sum(axis=0) / np.abs(forces).sum(axis=0)
                for forces in (own @ factors.T for own in on_springs)
            ]
        )
        most = divmod(int(shares.round(6).argmax()), len(factors))
        return sorted(
            {
                (int(c), int(row))
                for c, row in (most, *governing)
                if shares[c, row] > tolerances.LEAST_RAFT_LIFT
            }
        )

    def net_pressure(self, stem: Stem, combinations: Combinations) -> Array:
        """Under a column, up to 2·d from it, less the raft's weight and its floor's: by combinations."""
        plate, near = self.plate, _footprint(stem).buffer(2 * self.depth)
        cells = shapely.intersects_xy(near, *plate.mesh.centres.T) * plate.mesh.areas
        ground = cells @ plate.pressure() @ self.motion.mean(axis=1) / max(cells.sum(), 1.0)
        even = sum(
            pressure for area, pressure in self._pressures if shapely.intersects_xy(area, *stem.centre)
        )
        return np.asarray(np.maximum(combinations.factors @ (ground - even), 0.0))


def _footprint(stem: Stem) -> BaseGeometry:
    loads = stem.footing_loads
    boxes = [
        shapely.box(s.x - s.length / 2, s.z - s.width / 2, s.x + s.length / 2, s.z + s.width / 2)
        for s in loads
    ]
    return shapely.union_all(boxes)


def _even_load(centre: Sequence[float], size: Sequence[float], axial: Array) -> FootingLoad:
    (x, z), (length, width), nothing = centre, size, np.zeros((2, len(axial)))
    return FootingLoad(
        key="", x=x, z=z, length=length, width=width, axial=axial, moment=nothing, horizontal=nothing
    )
