"""Share independent work between processes, without changing its result."""

import multiprocessing
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

FORKS = sys.platform == "linux"
_FEWEST_ITEMS = 8 if FORKS else 200
"""Below this, starting the processes costs more than they save."""

_job: list[Any] = []


def map_in_order(
    function: Callable[[Item], Result], items: Sequence[Item], workers: int
) -> Generator[Result, None, None]:
    """Like `map`. Where processes are spawned rather than forked, the function and items must pickle."""
    if workers < 2 or len(items) < _FEWEST_ITEMS:
        yield from map(function, items)
        return
    context = multiprocessing.get_context("fork" if FORKS else "spawn")
    pool = ProcessPoolExecutor(workers, context, initializer=_receive, initargs=(function, items))
    try:
        yield from pool.map(_work, range(len(items)), chunksize=max(1, min(32, len(items) // (16 * workers))))
    finally:
        pool.shutdown(cancel_futures=True)


def _receive(function: Callable[[Any], Any], items: Sequence[Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then stops the pool.
    _job[:] = function, items


def _work(index: int) -> Any:
    function, items = _job
    return function(items[index])
