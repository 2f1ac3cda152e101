"""A footing as a beam on the ground's springs.

It is a row of equal cells with a node at the middle of each. A node settles, and tilts along and across the
footing. The forces that go with those are a load, and the moments that move it towards +x and towards +z.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import solveh_banded

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.bodies import POISSON
from pieli.checks.idealisation.subgrade import subgrade_modulus
from pieli.model.actions import Array
from pieli.model.settings import Settings

_ROUNDS = 40
_SLACK = 1e-6
"""The stiffness of a cell that has lifted, as a share of its own. It keeps the equations solvable."""
_HOLDING_LENGTH = 1000.0
"""A neighbour resists a strip's lifting as this much of the strip's own ground would."""


def overlaps(spans: Array, edges: Array) -> Array:
    """The share of each cell that lies in each span: spans by cells."""
    return np.asarray(np.diff(np.clip(edges, spans[:, :1], spans[:, 1:]), axis=1) / np.diff(edges))


@dataclass(frozen=True, eq=False)
class Bedding:
    """x is measured from the footing's centre. A rigid footing is a single cell."""

    size: tuple[float, float, float]
    """Length, width and height."""
    modulus: float
    """Of the uncracked concrete."""
    settings: Settings
    ceded: Sequence[tuple[float, float, float]] = ()
    """As `LoadedFooting` has it."""
    is_rigid: bool = False

    @cached_property
    def edges(self) -> Array:
        length = self.size[0]
        cells = 1 if self.is_rigid else max(math.ceil(length / tolerances.STRIP_CELL), 4)
        return np.linspace(-length / 2, length / 2, cells + 1)

    @cached_property
    def middles(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def cell(self) -> float:
        return self.size[0] / len(self.middles)

    @cached_property
    def own_shares(self) -> Array:
        """Of the ground under each cell."""
        ceded = np.array(self.ceded).reshape(-1, 3)
        taken = ceded[:, 2] @ overlaps(ceded[:, :2] - self.size[0] / 2, self.edges)
        return np.asarray(np.maximum(1 - taken, 1e-3))

    @cached_property
    def stiffness_per_length(self) -> float:
        return subgrade_modulus(self.settings) * 1e-3 * self.size[1]

    @cached_property
    def springs(self) -> Array:
        return self.stiffness_per_length * self.cell * self.own_shares

    @property
    def rigidity(self) -> float:
        """EI, cracked."""
        _, width, height = self.size
        return self.settings.analysis.slab_stiffness * self.modulus * width * height**3 / 12

    @property
    def bearing_length(self) -> float:
        """2/λ. A point load spread evenly over this length presses as hard as the springs under it do."""
        return float(2 * (4 * self.rigidity / self.stiffness_per_length) ** 0.25)

    def spans(self, middles: Array, lengths: Array) -> Array:
        """The two ends of each load, moved to lie within the footing."""
        lengths = np.clip(lengths, 2.0, max(self.size[0], 2.0))
        middles = np.clip(middles, (lengths - self.size[0]) / 2, (self.size[0] - lengths) / 2)
        return np.column_stack([middles - lengths / 2, middles + lengths / 2])

    def lumping(self, places: Array, lengths: Array) -> tuple[Array, Array]:
        """Cells by loads: the share of a load on each, and the moment that keeps it in its place."""
        shares = overlaps(self.spans(places, lengths), self.edges).T
        shares /= shares.sum(axis=0)
        return shares, shares * (places - self.middles @ shares)

    def motion_at(self, x: float, z: float) -> tuple[NDArray[np.intp], Array]:
        """The unknowns of the nearest node, and what turns them into the motion of a point."""
        arms = x - self.middles
        node = int(np.abs(arms).round(1).argmin())
        lever = np.array(((1.0, arms[node], z), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)))
        return np.array((2 * node, 2 * node + 1, 2 * len(arms) + node)), lever

    def on_nodes(self, centres: Array, lengths: Array, forces: Array) -> Array:
        """Unknowns by cases, from a force and two moments by loads by cases."""
        (x, z), (axial, along, across) = centres.T, forces
        shares, arms = self.lumping(x, lengths)
        bending = np.stack([shares @ axial, shares @ along + arms @ axial], axis=1)
        return np.vstack([bending.reshape(-1, axial.shape[1]), shares @ (across + z[:, None] * axial)])

    def stiffness(self) -> sparse.csr_array:
        """With the springs. The settlement and tilt of each node come first, and then all the twists."""
        count, width = len(self.middles), self.size[1]
        along = np.column_stack([self.springs, self.springs * self.is_rigid * self.cell**2 / 12]).ravel()
        band = self._bending
        offsets = range(1 - min(4, 2 * count), min(4, 2 * count))
        bending = sparse.diags([band[3 - abs(k), abs(k) :].tolist() for k in offsets], list(offsets))
        steps = sparse.csr_array(np.diff(np.eye(count), axis=0))
        whole = sparse.block_diag([bending, self._torsional_rigidity / self.cell * steps.T @ steps])
        return sparse.csr_array(whole + sparse.diags(np.concatenate([along, self.springs * width**2 / 12])))

    @property
    def _torsional_rigidity(self) -> float:
        thin, wide = sorted(self.size[1:])
        shear_modulus = self.settings.analysis.slab_stiffness * self.modulus / (2 * (1 + POISSON))
        constant = wide * thin**3 * (1 / 3 - 0.21 * thin / wide)
        return tolerances.CRACKED_TORSION_SHARE * shear_modulus * constant

    @cached_property
    def _bending(self) -> Array:
        """The beam alone, as the upper band that LAPACK takes."""
        a, count = self.cell, len(self.middles)
        element = np.array(
            [
                [12, 6 * a, -12, 6 * a],
                [6 * a, 4 * a * a, -6 * a, 2 * a * a],
                [-12, -6 * a, 12, -6 * a],
                [6 * a, 2 * a * a, -6 * a, 4 * a * a],
            ]
        )
        band = np.zeros((4, 2 * count))
        for i, j in zip(*np.triu_indices(4), strict=True):
            band[3 + i - j, j : j + 2 * (count - 1) : 2] += self.rigidity / a**3 * element[i, j]
        return band

    def settled(self, loads: Array, held: Array) -> tuple[Array, Array]:
        """On ground that takes no tension: the force on each spring, and what holds each node back.

        `loads` are the force and the moment of each node in turn, by combinations. `held` is 1 for the cells
        where a neighbour is cast on, which resists whatever motion the lifting adds there.
        """
        band = self._bending.copy()
        band[3, ::2] += self.springs
        linear = solveh_banded(band, loads)
        holding = np.outer(
            held * self.stiffness_per_length * _HOLDING_LENGTH, (1, _HOLDING_LENGTH**2)
        ).ravel()
        band = self._bending + np.outer((0, 0, 0, 1), holding)
        motion, pressing = linear.copy(), np.ones(linear[::2].shape, dtype=bool)
        for _ in range(_ROUNDS):
            changing = np.flatnonzero(((motion[::2] > 0) != pressing).any(axis=0))
            if not changing.size:
                break
            pressing[:, changing] = motion[::2, changing] > 0
            # The combinations are solved at once, as the blocks of one band.
            bands = np.tile(band, len(changing))
            bands[3, ::2] += (self.springs * np.where(pressing[:, changing].T, 1.0, _SLACK)).ravel()
            forces = (loads[:, changing] + holding[:, None] * linear[:, changing]).T.ravel()
            motion[:, changing] = (
                solveh_banded(bands, forces, check_finite=False).reshape(len(changing), -1).T
            )
        on_springs = self.springs[:, None] * np.where(pressing, 1.0, _SLACK) * motion[::2]
        return on_springs, holding[:, None] * (motion - linear)
