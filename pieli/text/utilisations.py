"""One rounding of a utilisation, for every output."""


def in_percent(utilisation: float) -> int:
    """A half goes to the even, as in a reason. One that fails never reads as 100."""
    return max(round(utilisation * 100), 101 if utilisation > 1 else 0)


def as_ratio(utilisation: float) -> str:
    return f"{in_percent(utilisation) / 100:.2f}"
