"""A footing on piles. The ground under it carries nothing, so the piles take its weight too."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from pieli.checks.analysis.bedding import Bedding
from pieli.checks.idealisation.grillage import in_axes_of
from pieli.checks.idealisation.piles import axial_stiffness, pile_places
from pieli.checks.idealisation.tolerances import HINGED_HEAD_RADIUS
from pieli.checks.loads.earth import WATER
from pieli.model.actions import Array
from pieli.model.forces import FootingLoad, LoadedFooting
from pieli.model.geometry import area_of
from pieli.model.settings import Settings, Soil
from pieli.model.structure import Footing

_CONCRETE = 25e-6
_NO_GROUND = 1e-6
"""N/mm³. It keeps the equations solvable where the piles do not hold a footing."""


@dataclass(frozen=True, eq=False, kw_only=True)
class PileBed(Bedding):
    """A cap is rigid, and a ground beam bends."""

    footing: Footing

    @classmethod
    def of(cls, footing: Footing, modulus: float, settings: Settings) -> "PileBed":
        size = footing.length, footing.width, footing.height
        return cls(size, modulus, settings, is_rigid=footing.form == "pile_cap", footing=footing)

    @cached_property
    def stiffness_per_length(self) -> float:
        return _NO_GROUND

    @cached_property
    def places(self) -> Array:
        return pile_places(self.footing)

    @cached_property
    def _heads(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """What turns the unknowns into the three motions of each pile's head, and into its three forces."""
        count, piles = len(self.middles), self.footing.piles
        motion, springs = sparse.lil_array((3 * len(piles), 3 * count)), []
        for number, (pile, (x, z)) in enumerate(zip(piles, self.places, strict=True)):
            unknowns, lever = self.motion_at(x, z)
            motion[3 * number : 3 * number + 3, unknowns] = lever
            springs += [
                axial_stiffness(pile) * (HINGED_HEAD_RADIUS * pile.size) ** power for power in (0, 2, 2)
            ]
        return motion.tocsr(), sparse.csr_array(motion.tocsr().multiply(np.reshape(springs, (-1, 1))))

    def stiffness(self) -> sparse.csr_array:
        motion, forcing = self._heads
        return sparse.csr_array(super().stiffness() + motion.T @ forcing)

    def on_piles(self, loads: Array) -> Array:
        """From loads on the unknowns by cases: a force and two moments, by piles by cases."""
        motion = splu(sparse.csc_matrix(self.stiffness())).solve(loads)
        return np.asarray(self._heads[1] @ motion).reshape(-1, 3, loads.shape[1]).swapaxes(0, 1)


def dead_loads(footing: Footing, loaded: LoadedFooting, soil: Soil, permanent: int) -> list[FootingLoad]:
    """Its weight and that of the soil on it, in its own axes. Only a stated groundwater lightens them."""
    plan, unit_weight = in_axes_of(footing, area_of(footing.plan)), soil.unit_weight_kN_m3 * 1e-6
    cover = max(loaded.depth - footing.height, 0.0)
    free = max(plan.area - sum(seat.length * seat.width for seat in loaded.seats), 0.0)
    water = math.inf if soil.groundwater_depth_mm is None else soil.groundwater_depth_mm
    wet = max(loaded.depth - (water if loaded.water_depth is None else loaded.water_depth), 0.0)
    weight = plan.area * (_CONCRETE * footing.height - WATER * wet) + free * unit_weight * cover

    def load(force: float, x: float, z: float, size: Sequence[float]) -> FootingLoad:
        nothing = np.zeros((2, len(loaded.reaction)))
        axial = force * (np.arange(len(loaded.reaction)) == permanent)
        return FootingLoad(
            key="", x=x, z=z, length=size[0], width=size[1], axial=axial, moment=nothing, horizontal=nothing
        )

    found = [load(weight, plan.centroid.x, plan.centroid.y, (footing.length, footing.width))]
    for seat in (seat for seat in loaded.seats if abs(seat.backfill) > cover and seat.length >= seat.width):
        side = math.copysign(1.0, seat.backfill)
        toe = min(max(footing.width / 2 - side * seat.z - seat.width / 2, 0.0), footing.width)
        force = unit_weight * (abs(seat.backfill) - cover) * toe * seat.length
        found.append(load(force, seat.x, side * (footing.width - toe) / 2, (seat.length, toe)))
    return found
