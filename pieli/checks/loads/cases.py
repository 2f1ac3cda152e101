"""The load cases of the elastic analysis, and loads as it takes them: on a body, with an amount by case."""

import numpy as np
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.analytical import Body, Shell
from pieli.checks.loads.actions import LOCAL_WIND
from pieli.model.actions import ROOF_WINDS, TWIST, WIND_CASES, Action, Array

DOWN = np.array((0.0, 0.0, -1.0, 0.0, 0.0, 0.0))
UPWARD = -DOWN
TWISTS = tuple(Action("wind", TWIST, axis) for axis in "XY")
LEANS = tuple(Action("imperfection", load, axis) for load in ("permanent", "variable") for axis in "XY")


class LoadCases:
    """The actions of statics, with the building's own wind in place of the local wind, and its lean."""

    def __init__(self, actions: tuple[Action, ...]) -> None:
        winds = (Action("wind", case=case) for case in WIND_CASES)
        own = (action for action in actions if action != LOCAL_WIND)
        self.actions = tuple(dict.fromkeys((*own, *winds, *TWISTS, *ROOF_WINDS, *LEANS)))
        self._from_statics = np.array(
            [[action == case for case in self.actions] for action in actions], float
        )

    def __len__(self) -> int:
        return len(self.actions)

    def unit(self, action: Action) -> Array:
        return np.array([case == action for case in self.actions], dtype=float)

    def of_type(self, *types: str) -> Array:
        return np.array([case.type in types for case in self.actions], dtype=float)

    def from_statics(self, forces: Array) -> Array:
        """From force vectors, which end in the load that may be missing."""
        return np.asarray(forces[..., :-1] @ self._from_statics)


class PointLoads(Struct, frozen=True, eq=False):
    body: Body
    points: Array
    direction: Array
    """The force and the moment of a unit amount, in world axes."""
    amounts: Array
    """Points by cases."""
    on_face: bool = False
    """They stand for a load that is spread over the member, such as its weight or the wind."""


class AreaLoad(Struct, frozen=True, eq=False):
    """An even load on part of a shell."""

    body: Shell
    area: BaseGeometry
    """In the shell's own x and y."""
    direction: Array
    pressure: Array
    """By cases."""

    def resultant(self) -> PointLoads:
        centre = self.body.to_world(np.array(self.area.centroid.coords))
        return PointLoads(self.body, centre, self.direction, self.area.area * self.pressure[None])


def push(direction: Array) -> Array:
    """A unit force in plan."""
    return np.array((*direction[:2], 0.0, 0.0, 0.0, 0.0))
