"""Actions and their combinations.

Effects are kept apart by action, in arrays whose last axis follows one tuple of actions, until a
check combines them: `effects @ combinations.factors.T`.
"""

from typing import Literal

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

Array = NDArray[np.float64]

ActionType = Literal["permanent", "earth", "imposed", "roof", "snow", "wind", "imperfection", "relief"]
"""`earth` is permanent earth pressure. `roof` is the maintenance load of category H. `imperfection` is the
horizontal force that stands for the building's lean under its "permanent" or its "variable" load. `relief` is
imposed load that a combination takes off again: that on alternate bays, or the reduction for storeys."""

Analysis = Literal["statics", "elastic"]
ANALYSES: tuple[Analysis, ...] = ("statics", "elastic")

WIND_CASES = ("+X", "-X", "+Y", "-Y")
"""The ways that wind blows on a building, along those of its own axes that are nearest to the model's."""
TWIST = "twist"
"""The category of the wind's torque. It goes with the wind along the axis of its case, in either sense."""

STOREYS = "storeys"
"""The case of the relief that is the reduction for storeys. The other reliefs name a set of bays."""

LimitState = Literal["ultimate", "equilibrium", "characteristic", "frequent", "quasi_permanent"]
UseCategory = Literal["A", "B", "C1", "C2", "C3", "C4", "C5", "D1", "D2", "E1", "F", "G"]


class Action(Struct, frozen=True, order=True):
    type: ActionType
    category: str = ""
    """The use category of an imposed load, A to G."""
    case: str = ""
    """Variable actions that differ only in their case exclude each other, as wind directions do."""
    analysis: Analysis | Literal[""] = ""
    """The analysis whose effects these are. Without one they count in both."""


ROOF_UP, ROOF_DOWN = ROOF_WINDS = Action("wind", "roof", "up"), Action("wind", "roof", "down")
"""The wind on roofs. It goes with the wind from any side: up where weight is favourable, and else down."""


class Combinations(Struct, frozen=True, eq=False):
    """Where the actions come from two analyses, each combination stands twice: once for each."""

    names: tuple[str, ...]
    """Such as "6.10b: 1.15 G + 1.5 Q + 1.05 S"."""
    factors: Array
    """One row per combination, one column per action."""


def is_pattern(action: Action) -> bool:
    """Whether it is the imposed load on a set of alternate bays."""
    return action.type == "relief" and action.case != STOREYS


def label_of(action: Action) -> tuple[str, str]:
    """The `action` and `case` that the results give it, such as ("imposed", "A") or ("wind", "twist X")."""
    return action.type, " ".join(filter(None, (action.category, action.case)))
