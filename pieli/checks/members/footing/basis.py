"""What holds for a footing whatever its size."""

from functools import cached_property

import numpy as np

from pieli.checks.codes import DesignCode
from pieli.checks.members.footing.ground import (
    PERMANENT,
    Ground,
    GroundCombinations,
    RowChoice,
    ground_of,
    only,
)
from pieli.checks.members.shared import Materials
from pieli.model.actions import Action, Array, Combinations, LimitState
from pieli.model.settings import Settings
from pieli.model.structure import Member

UNMODELLED = Member(key="", global_id="", name="", ifc_class="IfcFooting")
"""Stands for a footing that no model says anything about."""


class FootingBasis:
    """The basis of a footing's design: its materials, actions, combinations and soil."""

    adds_weight = True
    """The loads come without the footing's weight and the soil on it."""
    has_service_loads = True
    bends_between_walls = True
    """A strip is checked for the ground's pressure under a wide gap between its walls."""
    shows_failures = True
    """Where no bars pass, those that come nearest are wanted."""
    most_steel = 0.01
    """The ratio up to which bars are added for shear, punching or cracks. Beyond it, thicker is better."""

    def __init__(
        self,
        materials: Materials,
        actions: tuple[Action, ...],
        settings: Settings,
        choice: RowChoice | None = None,
    ) -> None:
        """With a `choice`, only the combinations that it picks are used."""
        self._choice = choice
        self.materials, self.actions, self.settings = materials, actions, settings
        self.code: DesignCode = materials.code
        self.permanent = actions.index(PERMANENT)
        """The action that the footing's weight belongs to."""
        self.precast = materials.specification.precast
        self._combinations: dict[LimitState, Combinations] = {}
        self._covers: dict[tuple[float, bool], float] = {}

    @cached_property
    def ultimate(self) -> Combinations:
        return self.combinations("ultimate")

    @cached_property
    def rules(self) -> GroundCombinations:
        return GroundCombinations(self.code, self.actions, self.settings.soil.approach, self._choice)

    def combinations(self, state: LimitState) -> Combinations:
        if state not in self._combinations:
            every = self.code.actions.combinations(self.actions, state)
            self._combinations[state] = only(every, self._choice(every.factors)) if self._choice else every
        return self._combinations[state]

    def without_peaks(self, is_wall_end: bool) -> Array:
        """A factor for each action. The elastic peak under a wall's end goes into the rest of the wall
        before anything crushes or punches, so there the forces of statics stand alone."""
        return np.array([float(not is_wall_end or action.analysis != "elastic") for action in self.actions])

    def ground(self, depth: float) -> Ground:
        return ground_of(self.settings.soil, depth, self.precast)

    def cover(self, bar: float, underside: bool = False) -> float:
        """A footing lies in the ground, so it gets what the code asks even where the settings give less."""
        if (bar, underside) not in self._covers:
            least = self.materials.least_cover(bar, underside and not self.precast).value
            self._covers[bar, underside] = max(self.materials.cover, least)
        return self._covers[bar, underside]
