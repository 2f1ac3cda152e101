"""What a design code says of actions: their characteristic values and their combinations."""

import math
from typing import Self

from pieli.checks.codes.answers import (
    Drift,
    WindZones,
)
from pieli.checks.codes.rules import Rules
from pieli.checks.codes.working import SILENT, Working
from pieli.model.actions import Action, Combinations, LimitState
from pieli.model.errors import InputError
from pieli.model.forces import TiedBuilding, TiedFloor
from pieli.model.settings import Loads, Wind
from pieli.text.messages import say


class ActionRules(Rules, frozen=True):
    def finishes(self) -> Action:
        """The action that finishes belong to. It is their own if they have their own factor."""
        return Action("permanent")

    def with_ground_snow(self, load_kPa: float) -> Self:
        """These rules at a site with this much snow, for a code whose combinations depend on it."""
        return self

    def combinations(self, actions: tuple[Action, ...], state: LimitState) -> Combinations:
        """The factors of every combination. The columns follow `actions`."""
        raise self.lacks(say("load combinations"))

    def fire_combinations(self, actions: tuple[Action, ...]) -> Combinations:
        """The same for the accidental situation of a fire."""
        raise self.lacks(say("fire"))

    def tie_class(self, building: TiedBuilding) -> str:
        """The building's class against accidental collapse, such as "2b"."""
        raise self.lacks(say("ties"))

    def vertical_tie(self, building: TiedBuilding, storey_load: float, work: Working = SILENT) -> float:
        """The force in the upright ties of a wall or column, or zero where the building needs none."""
        raise self.lacks(say("ties"))

    def tie_to_floor(
        self, building: TiedBuilding, floor: TiedFloor, width: float, is_column: bool, work: Working = SILENT
    ) -> float:
        """The force that ties this width of an outer wall, or an outer column that serves it, to a floor."""
        raise self.lacks(say("ties"))

    def ties_in_floor(
        self, building: TiedBuilding, floor: TiedFloor, work: Working = SILENT
    ) -> tuple[float, float]:
        """The force in the peripheral tie, and that per width in the internal ones."""
        raise self.lacks(say("ties"))

    def unconfirmed_factors(self, actions: tuple[Action, ...]) -> tuple[str, ...]:
        """The keys of the unconfirmed values that the combinations of these actions rest on."""
        return ()

    def imposed_load(self, category: str, work: Working = SILENT) -> float:
        """The characteristic load of a use category, or of "H" for roofs, "balcony" or "stair"."""
        raise self.lacks(say("imposed loads"))

    def stair_load(self, category: str, work: Working = SILENT) -> float:
        """The characteristic load on the stairs that serve floors of a use category."""
        raise self.lacks(say("imposed loads"))

    def storey_reduction(self, category: str, storeys: int, work: Working = SILENT) -> float:
        """The factor on the imposed load in a wall or column that carries this many floors of a category."""
        raise InputError(f"Pieli has no reduction for storeys in {self.name}: remove loads.storey_reduction.")

    def snow_load(self, loads: Loads, pitch_deg: float = 0.0, work: Working = SILENT) -> float:
        """The characteristic snow load on the plan area of a roof."""
        raise self.lacks(say("snow loads"))

    def valley_load(self, loads: Loads, pitch_deg: float, work: Working = SILENT) -> float:
        """The drifted snow in the valley between two slopes of this mean pitch."""
        raise self.lacks(say("snow drifts"))

    def snow_drift(
        self,
        loads: Loads,
        step: float,
        widths: tuple[float, float] | None = None,
        upper_pitch_deg: float = 0.0,
        work: Working = SILENT,
        lower_area: float = math.inf,
    ) -> Drift:
        """The drift against a taller building, given both roofs' widths, or else against a parapet."""
        raise self.lacks(say("snow drifts"))

    def peak_pressure(self, wind: Wind, height: float, work: Working = SILENT) -> float:
        raise self.lacks(say("wind loads"))

    def wind_zones(self, height: float, breadth: float, depth: float) -> WindZones:
        """The pressure coefficients of a building `breadth` across the wind and `depth` along it."""
        raise self.lacks(say("wind loads"))

    def roof_edge(self, height: float, breadth: float) -> float:
        """The width of the strip along a roof's edge where suction is greater."""
        raise self.lacks(say("wind loads"))

    def roof_coefficients(self, zone: str, slope: float, work: Working = SILENT) -> tuple[float, float]:
        """Net, up and down, on a "flat_roof", a "pitched_roof", a "roof_edge" or a "canopy"."""
        raise self.lacks(say("wind loads"))

    def inclination(self, height: float, members: int = 1, work: Working = SILENT) -> float:
        """The unintended lean of a storey or building, in radians. Member rules hold their own."""
        raise self.lacks(say("imperfections"))
