"""The process that checks and writes. It is apart from the server so that it can be stopped at any moment."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, NamedTuple

import pieli
from pieli.api.rechecking import Rechecker
from pieli.model.errors import InputError
from pieli.model.results import Results
from pieli.runtime.progress import Progress
from pieli.runtime.workers import end_with_parent
from pieli.text.messages import say

_PROGRESS_PAUSE_S = 0.1


class CheckJob(NamedTuple):
    models: list[Path]
    settings: Path | None
    loads: Path | None


class WriteJob(NamedTuple):
    """Of the results of the last check."""

    models: list[Path]
    folder: Path


class CancelledError(Exception):
    pass


class Worker:
    """Started when it is first needed, and again after it was stopped. It keeps what a next check can use."""

    def __init__(self, workers: int, previous: Path | None) -> None:
        self._arguments = workers, previous
        self._running: tuple[BaseProcess, Connection] | None = None

    def run(self, job: CheckJob | tuple[WriteJob, Results], progress: Progress) -> Any:
        """Waits for the answer. `stop` may be called from another thread meanwhile."""
        running = self._running = self._running or self._start()
        try:
            running[1].send(job)
            while (answer := running[1].recv())[0] == "progress":
                progress(*answer[1])
        except (EOFError, OSError):
            if self._running is not running:
                raise CancelledError from None
            self._running = None
            raise InputError(say("The check was killed, perhaps for want of memory.")) from None
        if answer[0] == "error":
            raise InputError(answer[1])
        return answer[1]

    def stop(self) -> None:
        running, self._running = self._running, None
        if running:
            running[0].kill()
            running[0].join()

    def _start(self) -> tuple[BaseProcess, Connection]:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, *self._arguments))
        process.start()
        theirs.close()
        return process, ours


def _serve(connection: Connection, workers: int, previous: Path | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then stops this.
    threading.Thread(target=end_with_parent, daemon=True).start()
    rechecker, progress = Rechecker(), _reporter(connection)

    def work(job: CheckJob | tuple[WriteJob, Results]) -> object:
        if isinstance(job, CheckJob):
            return rechecker.check(*job, previous=previous, workers=workers, progress=progress)
        (models, folder), results = job
        return pieli.write(results, folder, model=models, workers=workers, progress=progress)

    while True:
        try:
            job = connection.recv()
        except EOFError:
            os._exit(0)
        connection.send(_answer(work, job))


def _answer(work: Callable[[Any], object], job: object) -> tuple[str, object]:
    try:
        return "done", work(job)
    except InputError as error:
        return "error", error.args[0]
    except OSError as error:
        return "error", f"{error.filename}: {error.strerror}." if error.filename else str(error)
    except Exception as error:
        return "error", f"Internal error, which is a fault in Pieli: {type(error).__name__}: {error}"


def _reporter(connection: Connection) -> Progress:
    sent = 0.0

    def report(stage: str, done: int, total: int) -> None:
        nonlocal sent
        if done == 0 or time.monotonic() - sent > _PROGRESS_PAUSE_S:
            sent = time.monotonic()
            connection.send(("progress", (stage, done, total)))

    return report
