"""Load combinations. The thesis has none: see `values.toml`."""

from functools import lru_cache

from pieli.checks.codes.combinations import Expression, combine
from pieli.checks.codes.national.actions import NationalActions
from pieli.checks.codes.national.service import in_service
from pieli.checks.codes.sp52.materials import DATA
from pieli.model.actions import Action, Combinations, LimitState
from pieli.model.settings import Settings
from pieli.text.messages import say

LIGHT_IMPOSED_KPA = 2.0
FINISHES = say("finishes")
"""The category of a permanent action that is not the weight of the structure."""


class SP52Actions(NationalActions, frozen=True):
    light_imposed: bool = False
    """An imposed load below 2 kPa is among the settings, and all imposed load takes its factor."""

    data = DATA

    def finishes(self) -> Action:
        """Finishes have a larger factor than the structure."""
        return Action("permanent", FINISHES)

    def combinations(self, actions: tuple[Action, ...], state: LimitState) -> Combinations:
        return _combinations(actions, state, self.light_imposed)


def has_light_imposed_load(settings: Settings) -> bool:
    given = [
        settings.loads.imposed_kPa,
        *(override.loads.get("imposed_kPa") for override in settings.overrides),
    ]
    return any(load is not None and load < LIGHT_IMPOSED_KPA for load in given)


@lru_cache(maxsize=256)
def _combinations(actions: tuple[Action, ...], state: LimitState, light_imposed: bool) -> Combinations:
    """Variable loads that act together are not reduced.

    Permanent load takes the factor of finishes unless the finishes are an action of their own.
    """
    gamma = DATA("loads")
    apart = any(action.type == "permanent" and action.category == FINISHES for action in actions)

    def factors(action: Action) -> tuple[float, float]:
        if action.type == "permanent":
            structure = apart and action.category != FINISHES
            return gamma["concrete" if structure else "finishes"], gamma["favourable"]
        if action.type == "earth":
            return gamma["earth"], gamma["favourable"]
        imposed = "light_imposed" if light_imposed or action.type == "roof" else "imposed"
        factor = gamma["weather" if action.type in ("snow", "wind") else imposed]
        return factor, factor

    return combine(actions, [in_service(DATA("long_term"), state) or Expression("SP52", factors)], state)
