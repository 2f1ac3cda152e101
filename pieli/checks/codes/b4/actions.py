"""Load combinations. All of it is recalled: see `values.toml`."""

from functools import lru_cache

from pieli.checks.codes.b4.materials import DATA
from pieli.checks.codes.combinations import Expression, combine
from pieli.checks.codes.national.actions import NationalActions
from pieli.checks.codes.national.service import LASTING, LEADERS, in_service
from pieli.model.actions import Action, Combinations, LimitState


def _factors(action: Action) -> tuple[float, float]:
    gamma = DATA("loads")
    if action.type in LASTING:
        return gamma["permanent"], gamma["favourable"]
    return gamma["leading"], gamma["accompanying"]


@lru_cache(maxsize=256)
def _combinations(actions: tuple[Action, ...], state: LimitState) -> Combinations:
    return combine(
        actions, [in_service(DATA("long_term"), state) or Expression("B4", _factors, LEADERS)], state
    )


class B4Actions(NationalActions, frozen=True):
    data = DATA

    def combinations(self, actions: tuple[Action, ...], state: LimitState) -> Combinations:
        return _combinations(actions, state)

    def unconfirmed_factors(self, actions: tuple[Action, ...]) -> tuple[str, ...]:
        return *super().unconfirmed_factors(actions), self.data.key("factors")
