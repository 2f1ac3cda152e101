"""Actions under B4 and SP52: the code gives the load factors, and the fallback code the loads."""

import math
from typing import ClassVar

from pieli.checks.codes.actions import ActionRules
from pieli.checks.codes.answers import Drift, WindZones
from pieli.checks.codes.national.data import Data
from pieli.checks.codes.working import SILENT, Working
from pieli.model.actions import Action
from pieli.model.settings import Loads, Wind
from pieli.text.messages import say


class NationalActions(ActionRules, frozen=True):
    data: ClassVar[Data]

    fallback: ActionRules

    def unconfirmed_values(self) -> dict[str, str]:
        return self.data.unconfirmed | self.fallback.unconfirmed_values()

    def unconfirmed_factors(self, actions: tuple[Action, ...]) -> tuple[str, ...]:
        return self.data.key("loads"), self.data.key("long_term")

    def imposed_load(self, category: str, work: Working = SILENT) -> float:
        return self._borrow(work).imposed_load(category, work)

    def stair_load(self, category: str, work: Working = SILENT) -> float:
        return self._borrow(work).stair_load(category, work)

    def snow_load(self, loads: Loads, pitch_deg: float = 0.0, work: Working = SILENT) -> float:
        return self._borrow(work).snow_load(loads, pitch_deg, work)

    def valley_load(self, loads: Loads, pitch_deg: float, work: Working = SILENT) -> float:
        return self._borrow(work).valley_load(loads, pitch_deg, work)

    def snow_drift(
        self,
        loads: Loads,
        step: float,
        widths: tuple[float, float] | None = None,
        upper_pitch_deg: float = 0.0,
        work: Working = SILENT,
        lower_area: float = math.inf,
    ) -> Drift:
        return self._borrow(work).snow_drift(loads, step, widths, upper_pitch_deg, work, lower_area)

    def peak_pressure(self, wind: Wind, height: float, work: Working = SILENT) -> float:
        return self._borrow(work).peak_pressure(wind, height, work)

    def wind_zones(self, height: float, breadth: float, depth: float) -> WindZones:
        return self.fallback.wind_zones(height, breadth, depth)

    def roof_edge(self, height: float, breadth: float) -> float:
        return self.fallback.roof_edge(height, breadth)

    def roof_coefficients(self, zone: str, slope: float, work: Working = SILENT) -> tuple[float, float]:
        return self._borrow(work).roof_coefficients(zone, slope, work)

    def inclination(self, height: float, members: int = 1, work: Working = SILENT) -> float:
        return self._borrow(work).inclination(height, members, work)

    def _borrow(self, work: Working) -> ActionRules:
        work.note(say("Pieli has no such rule of {code}, so this is the value of EC2-FI.", code=self.name))
        return self.fallback
