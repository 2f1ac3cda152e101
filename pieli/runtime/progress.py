"""How long work tells its caller where it is."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with the stage, the items done and the items in all. Raising from it cancels the run."""


def silent(stage: str, done: int, total: int) -> None:
    """Report nothing."""
