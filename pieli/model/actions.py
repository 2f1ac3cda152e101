"""Actions and their combinations.

Effects are kept apart by action, in arrays whose last axis follows one tuple of actions, until a
check combines them: `effects @ combinations.factors.T`.
"""

from typing import Literal

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

Array = NDArray[np.float64]

ActionType = Literal["permanent", "earth", "imposed", "roof", "snow", "wind"]
"""`earth` is permanent earth pressure. `roof` is the maintenance load of category H."""

LimitState = Literal["ultimate", "equilibrium", "characteristic", "frequent", "quasi_permanent"]
UseCategory = Literal["A", "B", "C1", "C2", "C3", "C4", "C5", "D1", "D2", "E1", "F", "G"]


class Action(Struct, frozen=True, order=True):
    type: ActionType
    category: str = ""
    """The use category of an imposed load, A to G."""
    case: str = ""
    """Variable actions that differ only in their case exclude each other, as wind directions do."""
    surplus: bool = False
    """What a support takes beyond its tributary share where the slab is continuous over it.

    It takes the factor of the same action without this flag, or zero in a combination where
    permanent load is favourable. It is no part of the equilibrium or of the base reactions.
    """


class Combinations(Struct, frozen=True, eq=False):
    names: tuple[str, ...]
    """Such as "6.10b: 1.15 G + 1.5 Q + 1.05 S"."""
    factors: Array
    """One row per combination, one column per action."""
