"""The stress block and the elastic equilibrium of a section (chapters 2 and 4.1)."""

import math
from collections.abc import Callable, Sequence

from msgspec import Struct


class SteelRow(Struct, frozen=True):
    area: float
    depth: float
    """From the compressed face."""
    strength: float = math.inf
    """The yield stress, design strength or allowable stress."""


class ModularBeam(Struct, frozen=True):
    width: float
    n: float
    """E_s/E_c."""
    k: float
    """The share of the compression depth that is at constant stress: 0 for a triangle."""

    def concrete_force(self, x: float, sigma_c: float) -> float:
        """Eq. 2.4."""
        return (1 + self.k) * sigma_c * x / 2 * self.width

    def resultant_depth(self, x: float) -> float:
        """Eq. 2.7."""
        return (1 + self.k + self.k**2) / (3 * (1 + self.k)) * x

    def steel_stress(self, depth: float, x: float, sigma_c: float) -> float:
        """Eq. 2.11."""
        return self.n / (1 - self.k) * (depth - x) / x * sigma_c

    def concrete_stress(self, depth: float, x: float, sigma_s: float) -> float:
        """Eq. 2.11 solved for the edge stress."""
        return sigma_s / self.steel_stress(depth, x, 1.0)


class State(Struct, frozen=True):
    """A section in equilibrium."""

    beam: ModularBeam
    rows: tuple[SteelRow, ...]
    x: float
    sigma_c: float
    stresses: tuple[float, ...]

    @property
    def concrete_force(self) -> float:
        return self.beam.concrete_force(self.x, self.sigma_c)

    @property
    def steel_force(self) -> float:
        return sum(row.area * stress for row, stress in zip(self.rows, self.stresses, strict=True))

    @property
    def lever_arm(self) -> float:
        """The distance from the concrete's resultant to the outermost row."""
        return max(row.depth for row in self.rows) - self.beam.resultant_depth(self.x)

    @property
    def moment(self) -> float:
        """Eq. 4.14, taken about the concrete's resultant."""
        e = self.beam.resultant_depth(self.x)
        pairs = zip(self.rows, self.stresses, strict=True)
        return sum(row.area * stress * (row.depth - e) for row, stress in pairs)


def ratio_from_cube_strength(cube_strength: float) -> float:
    """Eq. 5.5, with E_c = 5000·√K."""
    return 40 / math.sqrt(cube_strength)


def neutral_axis(beam: ModularBeam, rows: Sequence[SteelRow]) -> float:
    """Eq. 2.15 and 2.17."""
    area = sum(row.area for row in rows)
    h_a = sum(row.area * row.depth for row in rows) / area
    gamma = beam.n * area / beam.width / (1 - beam.k**2)
    return gamma * (math.sqrt(1 + 2 * h_a / gamma) - 1)


def state_at(beam: ModularBeam, rows: Sequence[SteelRow], x: float, sigma_c: float) -> State:
    """The stresses at a given neutral axis and edge stress, no row beyond its strength."""
    stresses = (
        max(-row.strength, min(row.strength, beam.steel_stress(row.depth, x, sigma_c))) for row in rows
    )
    return State(beam, tuple(rows), x, sigma_c, tuple(stresses))


def elastic_state(beam: ModularBeam, rows: Sequence[SteelRow], moment: float) -> State:
    """Eq. 4.1 to 4.3: the stresses under a moment, with all the steel elastic."""
    x = neutral_axis(beam, rows)
    steel = sum(row.area * beam.steel_stress(row.depth, x, 1.0) * (row.depth - x) for row in rows)
    w_c = steel + (1 + beam.k * (1 - beam.k / 2)) * x**2 / 3 * beam.width
    sigma_c = moment / w_c
    return State(beam, tuple(rows), x, sigma_c, tuple(beam.steel_stress(r.depth, x, sigma_c) for r in rows))


def root(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function passes zero, by halving. The ends themselves are never tried."""
    for _ in range(48):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return (low + high) / 2
