"""Share independent work between processes, without changing its result."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

FORKS = sys.platform == "linux"
_FEWEST_ITEMS = 8 if FORKS else 200
"""Below this, starting the processes costs more than they save."""
_TURNS = 16
"""Each worker comes back for more at least this often, so that all finish together."""
_LARGEST_PORTION = 32

_job: list[Any] = []


def map_in_order(
    function: Callable[[Item], Result], items: Sequence[Item], workers: int, fewest: int = _FEWEST_ITEMS
) -> Generator[Result, None, None]:
    """Like `map`. Where processes are spawned rather than forked, the function and items must pickle.

    Fewer items than `fewest` are left to this process.
    """
    if workers > 1 and len(items) >= fewest:
        yield from _shared(function, items, min(workers, len(items)))
    else:
        yield from map(function, items)


def _shared(function: Callable[[Item], Result], items: Sequence[Item], workers: int) -> Iterator[Result]:
    portion = max(1, min(_LARGEST_PORTION, len(items) // (_TURNS * workers)))
    context = multiprocessing.get_context("fork" if FORKS else "spawn")
    pool = ProcessPoolExecutor(workers, context, initializer=_receive, initargs=(function, items))
    try:
        yield from pool.map(_work, range(len(items)), chunksize=portion)
    except BrokenProcessPool:
        raise ChildProcessError(
            "A worker process was killed, perhaps for want of memory. Try again with one worker"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _receive(function: Callable[[Any], Any], items: Sequence[Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then stops the pool.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # A forked worker would have the parent's handler.
    threading.Thread(target=end_with_parent, daemon=True).start()
    _job[:] = function, items


def end_with_parent() -> None:
    """For a thread of a child process, which would otherwise outlive a parent that is killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(index: int) -> Any:
    function, items = _job
    return function(items[index])
