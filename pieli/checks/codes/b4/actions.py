"""Load combinations. All of it is recalled: see `values.toml`."""

from functools import lru_cache

from pieli.checks.codes.b4.materials import DATA
from pieli.checks.codes.combinations import Expression, combine
from pieli.checks.codes.interface import DesignCode
from pieli.checks.codes.national.service import LASTING, LEADERS, in_service
from pieli.model.actions import Action, Combinations, LimitState


def _factors(action: Action) -> tuple[float, float]:
    gamma = DATA("loads")
    if action.type in LASTING:
        return gamma["permanent"], gamma["favourable"]
    return gamma["leading"], gamma["accompanying"]


@lru_cache(maxsize=256)
def combinations(code: DesignCode, actions: tuple[Action, ...], state: LimitState) -> Combinations:
    return combine(actions, [in_service(DATA("long_term"), state) or Expression("B4", _factors, LEADERS)])
