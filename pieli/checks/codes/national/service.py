"""The service combinations of B4 and SP52: all of the load, and its long-term part."""

from collections.abc import Mapping

from pieli.checks.codes.combinations import Expression
from pieli.model.actions import Action, ActionType, LimitState
from pieli.text.messages import say

LASTING = ("permanent", "earth")
LEADERS: tuple[tuple[ActionType, ...], ...] = (("imposed", "roof"), ("snow", "wind"))
"""One imposed load and one of snow and wind act in full."""


def in_service(shares: Mapping[str, float], state: LimitState) -> Expression | None:
    """None for the ultimate states. All of the load stands for the frequent combination."""

    def long_term(action: Action) -> tuple[float, float]:
        storage = action.type == "imposed" and action.category.startswith("E")
        share = 1.0 if action.type in LASTING else shares.get("storage" if storage else action.type, 0.0)
        return share, share

    def short_term(action: Action) -> tuple[float, float]:
        return 1.0, 1.0 if action.type in LASTING else shares["accompanying"]

    if state == "quasi_permanent":
        return Expression(say("SLS long"), long_term)
    return (
        Expression(say("SLS short"), short_term, LEADERS) if state in ("characteristic", "frequent") else None
    )
