"""Take many pieces of work through the same steps together.

A step that runs many times in a row stays in the processor's caches, which makes it quicker.
"""

from collections.abc import Generator, Iterable
from typing import TypeVar

Result = TypeVar("Result")

Steps = Generator[None, None, Result]
"""Work that yields between its steps, and returns its result."""


def in_step(works: Iterable[Steps[Result]]) -> list[Result]:
    """Their results, in order. None of them may depend on another."""
    waiting, results = dict(enumerate(works)), {}
    while waiting:
        for index, work in list(waiting.items()):
            try:
                next(work)
            except StopIteration as end:
                results[index] = end.value
                del waiting[index]
    return [results[index] for index in sorted(results)]
