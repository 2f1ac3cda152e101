"""The underside of a footing, the forces on it, and the combinations that EN 1997 runs them through."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from pieli.checks.codes import DesignCode
from pieli.model.actions import Action, Array, Combinations

Approach = Literal["DA2", "DA2*"]
PERMANENT = Action("permanent")


class GroundCombinations:
    """The combinations and factors of EN 1997 for one tuple of actions."""

    def __init__(self, code: DesignCode, actions: tuple[Action, ...], approach: Approach) -> None:
        sets = code.ground.ground_sets(actions)
        self.approach = approach
        self.gamma_bearing, self.gamma_sliding = sets.bearing_factor, sets.sliding_factor
        self.ultimate, self.unfactored = sets.design, Combinations(sets.design.names, sets.unfactored)
        self.equilibrium, self.quasi_permanent = sets.equilibrium, sets.quasi_permanent
        self.unconfirmed = sets.unconfirmed
        self.permanent = actions.index(PERMANENT)
        """The action that the footing's weight belongs to."""
        factors = sets.equilibrium.factors
        lasting = np.array([action.type in ("permanent", "earth") for action in actions])
        self.destabilising = np.where(lasting, factors.max(axis=0), factors)
        self.stabilising = np.where(lasting, factors.min(axis=0), factors)
        """In equilibrium a permanent action is no single source: each effect takes the worse factor."""


class UndersideForces(NamedTuple):
    """The forces at the centre of the base, each an array of cases by combinations."""

    vertical: Array
    moment_x: Array
    moment_z: Array
    """The moments that move the load towards +x and +z."""
    horizontal_x: Array
    horizontal_z: Array

    def eccentricities(self) -> tuple[Array, Array]:
        """Without a downward force there is no resultant, and any moment puts it far outside."""
        vertical = np.maximum(self.vertical, 1e-3)
        return np.abs(self.moment_x) / vertical, np.abs(self.moment_z) / vertical


@dataclass(frozen=True, kw_only=True, eq=False)
class Base:
    """A pad, or one metre of a strip. Each case is a way in which it is loaded, such as a stretch of wall."""

    length: float
    width: float
    depth: float
    """From the ground down."""
    strip_length: float | None = None
    """Of the whole strip; None for a pad."""
    effects: Array
    """Characteristic: the five `UndersideForces` by cases by actions, without the weights below."""
    levers: Array
    """The part of the two moments that comes from where the vertical loads stand, likewise."""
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

    def forces(self, combinations: Combinations, permanent: int) -> UndersideForces:
        """The design forces, with the weights counted as the action `permanent`."""
        forces = combined(self.effects, combinations.factors)
        forces[0] += self.weight * combinations.factors[:, permanent]
        return UndersideForces(*forces)

    def effective_sides(self, forces: UndersideForces) -> tuple[Array, Array]:
        """Along x and z. Zero where the resultant is outside the base."""
        e_x, e_z = forces.eccentricities()
        return np.maximum(self.length - 2 * e_x, 0.0), np.maximum(self.width - 2 * e_z, 0.0)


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
