"""The actions on a building, and vectors with a force for each."""

from collections.abc import Sequence

import numpy as np

from pieli.checks.codes import DesignCode
from pieli.model.actions import Action, ActionType, Array
from pieli.model.forces import GivenLoad
from pieli.model.settings import Settings
from pieli.model.structure import Structure

LOCAL_WIND = Action("wind", case="local")
"""The greatest wind on each face, from whichever direction gives it. It is in no equilibrium as a whole."""
EARTH = Action("earth")

PERMANENT = 0
"""The position of the permanent action in every force vector."""
MISSING = -1
"""Force vectors end in an estimate of load that may be missing. It travels down as real load does."""


def actions_of(
    structure: Structure, settings: Settings, code: DesignCode, given: Sequence[GivenLoad], earth: bool
) -> tuple[Action, ...]:
    """Those of gravity, and then earth and wind."""
    categories = {settings.for_member(slab).loads.use_category for slab in structure.slabs}
    finishes = code.actions.finishes()
    gravity = [
        Action("permanent"),
        *([finishes] if finishes.category else []),
        *(Action("imposed", category) for category in sorted(categories | {settings.loads.use_category})),
        Action("roof"),
        Action("snow"),
    ]
    stated = {action_of(row, settings, code) for row in given}
    gravity += sorted(action for action in stated.difference(gravity) if action.type not in ("wind", "earth"))
    others = stated.difference(gravity) | {LOCAL_WIND} | ({EARTH} if earth else set())
    return (*gravity, *sorted(others))


def action_of(row: GivenLoad, settings: Settings, code: DesignCode) -> Action:
    """The action that a row of the load table belongs to."""
    action, category = row.action, settings.loads.use_category
    if action.type == "imposed" and category.startswith(action.category):
        return Action("imposed", category, action.case)
    return code.actions.finishes() if action.type == "permanent" else action


class ActionVectors:
    """Makes and reads force vectors, which hold each action and then `MISSING`."""

    def __init__(self, actions: tuple[Action, ...]) -> None:
        self.actions, self.size = actions, len(actions) + 1
        self.local_wind = self.vector(LOCAL_WIND, 1.0)
        self.permanent = self.of_type("permanent")
        self.reliefs = self.of_type("relief")
        self.lasting = self.permanent + self.of_type("earth")

    def vector(self, action: Action, value: float) -> Array:
        vector = np.zeros(self.size)
        vector[self.actions.index(action)] = value
        return vector

    def weight(self, value: float) -> Array:
        vector = np.zeros(self.size)
        vector[PERMANENT] = value
        return vector

    def of_type(self, type: ActionType) -> Array:
        """A vector with 1 for each action of this type."""
        return np.array([*(action.type == type for action in self.actions), False], dtype=float)

    def total(self, forces: Array) -> float:
        return float(forces[..., :MISSING].sum())

    def in_kN(self, force: Array) -> dict[str, float]:
        """The force by type of action, leaving out those that round to nothing."""
        totals: dict[str, float] = {}
        for action, value in zip(self.actions, force.tolist(), strict=False):
            if abs(value) >= 5:
                totals[action.type] = round(totals.get(action.type, 0.0) + value / 1000, 2)
        return totals
