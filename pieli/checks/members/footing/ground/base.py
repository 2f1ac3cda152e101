"""The underside of a footing, the forces on it, and the combinations that EN 1997 runs them through."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from pieli.checks.codes import DesignCode
from pieli.model.actions import Action, Array, Combinations

Approach = Literal["DA2", "DA2*"]
PERMANENT = Action("permanent")
RowChoice = Callable[[Array], Sequence[int]]
"""Picks some combinations, from the factors of all."""
_NOISE = 1e-4
"""In N and Nmm. What rounding leaves of the forces on a length that has lifted."""


def only(combinations: Combinations, rows: Sequence[int]) -> Combinations:
    return Combinations(tuple(combinations.names[row] for row in rows), combinations.factors[list(rows)])


class GroundCombinations:
    """The combinations and factors of EN 1997 for one tuple of actions."""

    def __init__(
        self,
        code: DesignCode,
        actions: tuple[Action, ...],
        approach: Approach,
        choice: RowChoice | None = None,
    ) -> None:
        sets = code.ground.ground_sets(actions)
        self.approach = approach
        self.gamma_bearing, self.gamma_sliding = sets.bearing_factor, sets.sliding_factor
        self.ultimate, self.unfactored = sets.design, Combinations(sets.design.names, sets.unfactored)
        self.equilibrium, self.quasi_permanent = sets.equilibrium, sets.quasi_permanent
        if choice:
            rows = choice(sets.design.factors)
            self.ultimate, self.unfactored = only(self.ultimate, rows), only(self.unfactored, rows)
            self.equilibrium = only(self.equilibrium, choice(self.equilibrium.factors))
        self.unconfirmed = sets.unconfirmed
        self.permanent = actions.index(PERMANENT)
        """The action that the footing's weight belongs to."""
        every, factors = sets.equilibrium.factors, self.equilibrium.factors
        # A row has no factor on the actions of the other analysis, and must not be given one.
        lasting = np.array([action.type in ("permanent", "earth") for action in actions]) & (factors != 0)
        self._destabilising = np.where(lasting, every.max(axis=0), factors)
        self._stabilising = np.where(lasting, np.where(every != 0, every, np.inf).min(axis=0), factors)

    def split(self, effects: Array) -> tuple[Array, Array]:
        """What destabilises and what stabilises in each combination of equilibrium, both positive.

        An effect destabilises where it is positive times its factor, which twist and lean have in both
        signs. A permanent action is no single source here: each effect takes the worse factor.
        """
        parts = np.concatenate([np.maximum(effects, 0.0), np.maximum(-effects, 0.0)], axis=-1)
        destabilising, stabilising = (
            combined(parts, np.maximum(np.hstack([factors, -factors]), 0.0))
            for factors in (self._destabilising, -self._stabilising)
        )
        return destabilising, stabilising


class UndersideForces(NamedTuple):
    """The forces at the centre of the base, each an array of cases by combinations."""

    vertical: Array
    moment_x: Array
    moment_z: Array
    """The moments that move the load towards +x and +z."""
    horizontal_x: Array
    horizontal_z: Array
    torsion: Array
    """Positive where it turns +z towards +x."""

    def eccentricities(self) -> tuple[Array, Array]:
        """Without a downward force there is no resultant, and any moment puts it far outside."""
        vertical = np.maximum(self.vertical, 1e-3)
        return np.abs(self.moment_x) / vertical, np.abs(self.moment_z) / vertical


@dataclass(frozen=True, kw_only=True, eq=False)
class Base(ABC):
    """A pad, or one metre of a strip. Each case is a way in which it is loaded, such as a stretch of wall."""

    length: float
    width: float
    depth: float
    """From the ground down."""
    strip_length: float | None = None
    """Of the whole strip; None for a pad."""
    footing_weight: float
    soil_weight: float
    """Both effective, so less any buoyancy."""

    @property
    def is_strip(self) -> bool:
        return self.strip_length is not None

    @property
    def weight(self) -> float:
        return self.footing_weight + self.soil_weight

    @property
    def force_unit(self) -> str:
        return "kN/m" if self.is_strip else "kN"

    @property
    def moment_unit(self) -> str:
        return "kNm/m" if self.is_strip else "kNm"

    @abstractmethod
    def carried(self, combinations: Combinations) -> Array:
        """The six `UndersideForces` by cases by combinations, without the weights."""

    def forces(self, combinations: Combinations, permanent: int) -> UndersideForces:
        """The design forces, with the weights counted as the action `permanent`."""
        forces = self.carried(combinations)
        forces[0] += self.weight * combinations.factors[:, permanent]
        forces[np.abs(forces) < _NOISE] = 0.0
        return UndersideForces(*forces)

    def effective_sides(self, forces: UndersideForces) -> tuple[Array, Array]:
        """Along x and z. Zero where the resultant is outside the base."""
        e_x, e_z = forces.eccentricities()
        return np.maximum(self.length - 2 * e_x, 0.0), np.maximum(self.width - 2 * e_z, 0.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class RigidBase(Base):
    """A base that moves as one body, so that the effects of its actions add up."""

    effects: Array
    """Characteristic: the six `UndersideForces` by cases by actions, without the weights."""
    levers: Array
    """The part of the two moments that comes from where the vertical loads stand, likewise."""

    def carried(self, combinations: Combinations) -> Array:
        return combined(self.effects, combinations.factors)


@dataclass(frozen=True, kw_only=True, eq=False)
class JoinedBase(Base):
    """How a footing that is cast to others slides. They keep it from tipping, and press it down or not."""

    own: RigidBase
    whole: RigidBase
    """Without what they pass, and with it."""

    def carried(self, combinations: Combinations) -> Array:
        forces = self.own.carried(combinations)
        forces[0], forces[1:3] = np.maximum(forces[0], self.whole.carried(combinations)[0]), 0.0
        return forces


def on_tilted_base(vertical: Array, horizontal: Array, tilt: float) -> tuple[Array, Array]:
    """The forces normal and parallel to a base that dips the way that the horizontal force pushes."""
    if not tilt:
        return vertical, horizontal
    cos, sin = np.cos(tilt), np.sin(tilt)
    return vertical * cos - horizontal * sin, horizontal * cos + np.abs(vertical) * sin


def combined(effects: Array, factors: Array) -> Array:
    """The design values of effects whose last axis is the actions. That axis becomes the combinations."""
    flat: Array = effects.reshape(-1, effects.shape[-1]) @ factors.T
    return flat.reshape(*effects.shape[:-1], -1)
