"""Share independent work between processes, without changing its result."""

import multiprocessing
import signal
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

FORKS = sys.platform == "linux"
_FEWEST_ITEMS = 8 if FORKS else 200
"""Below this, starting the processes costs more than they save."""
_TURNS = 16
"""Each worker comes back for more at least this often, so that all finish together."""
_LARGEST_GROUP = 128

_job: list[Any] = []


def map_in_order(
    function: Callable[[Item], Result], items: Sequence[Item], workers: int
) -> Generator[Result, None, None]:
    """Like `map`. Where processes are spawned rather than forked, the function and items must pickle."""
    yield from (
        _shared(function, items, workers) if _is_worth_sharing(items, workers) else map(function, items)
    )


def map_in_groups(
    function: Callable[[Sequence[Item]], list[Result]], items: Sequence[Item], workers: int
) -> Generator[Result, None, None]:
    """As `map_in_order`, for a function that is quicker on many items at once."""
    sharing = _is_worth_sharing(items, workers)
    size = _portion(items, workers, _LARGEST_GROUP) if sharing else _LARGEST_GROUP
    groups = [items[start : start + size] for start in range(0, len(items), size)]
    for results in _shared(function, groups, workers) if sharing else map(function, groups):
        yield from results


def _is_worth_sharing(items: Sequence[object], workers: int) -> bool:
    return workers > 1 and len(items) >= _FEWEST_ITEMS


def _portion(items: Sequence[object], workers: int, most: int) -> int:
    """How many a worker takes at a time."""
    return max(1, min(most, len(items) // (_TURNS * workers)))


def _shared(function: Callable[[Item], Result], items: Sequence[Item], workers: int) -> Iterator[Result]:
    context = multiprocessing.get_context("fork" if FORKS else "spawn")
    pool = ProcessPoolExecutor(workers, context, initializer=_receive, initargs=(function, items))
    try:
        yield from pool.map(_work, range(len(items)), chunksize=_portion(items, workers, 32))
    finally:
        pool.shutdown(cancel_futures=True)


def _receive(function: Callable[[Any], Any], items: Sequence[Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then stops the pool.
    _job[:] = function, items


def _work(index: int) -> Any:
    function, items = _job
    return function(items[index])
