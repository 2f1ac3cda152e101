"""The one measure of difference."""


def percent_from(base: float | None, value: float | None) -> float | None:
    """The difference from the base in per cent, or `None` where either is missing or the base is zero."""
    if not base or value is None:
        return None
    return round(100 * (value - base) / abs(base), 1) + 0.0
