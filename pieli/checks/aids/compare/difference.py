"""The measures by which codes are compared."""

from collections.abc import Iterable

from pieli.model.checks import Check


def strength_utilisation(checks: Iterable[Check]) -> float | None:
    """The greatest. The ratio of a detailing rule is no measure of how full a member is, even if it fails."""
    return max((check.utilisation for check in checks if not check.detailing), default=None)


def percent_from(base: float | None, value: float | None) -> float | None:
    """The difference from the base in per cent, or `None` where either is missing or the base is zero."""
    if not base or value is None:
        return None
    return round(100 * (value - base) / abs(base), 1) + 0.0
