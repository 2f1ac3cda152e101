"""Time commands as whole processes, and watch the memory of all that one starts."""

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import psutil

Command = Sequence[str | Path]

_SAMPLE_S = 0.05
_TURN_S = 0.5
_POLL_S = 0.005


def seconds_in_turns(commands: Sequence[Command], repeats: int) -> list[list[float]]:
    """The times of at least so many runs of each.

    A shared machine changes speed within seconds, so the commands take short turns at the whole of it. One is
    stopped while another runs, and only its own turns count.
    """
    with ExitStack() as stack:
        runners = [stack.enter_context(closing(_Runner(command))) for command in commands]
        while any(len(runner.seconds) < repeats for runner in runners):
            for runner in runners:
                runner.take_turn()
        return [runner.seconds for runner in runners]


class _Runner:
    """Runs a command over and over."""

    def __init__(self, command: Command) -> None:
        self.seconds: list[float] = []
        self._command, self._elapsed = command, 0.0
        self._run: _Run | None = None

    def take_turn(self) -> None:
        start = time.perf_counter()
        self._run = run = self._run or _Run(self._command)
        run.signal(signal.SIGCONT)
        while run.is_going() and time.perf_counter() - start < _TURN_S:
            time.sleep(_POLL_S)
        run.signal(signal.SIGSTOP)
        self._elapsed += time.perf_counter() - start
        if not run.is_going():
            self.seconds.append(self._elapsed)
            self.close()

    def close(self) -> None:
        if self._run:
            self._run.close()
        self._run, self._elapsed = None, 0.0


def peak_memory_of(command: Command) -> float:
    """The resident GiB of its largest process. It takes a run of its own, since sampling takes time."""
    peak = 0
    with closing(_Run(command)) as run:
        while run.is_going():
            with suppress(psutil.Error):
                processes = (run.process, *run.process.children(True))
                peak = max(peak, *(process.memory_info().rss for process in processes))
            time.sleep(_SAMPLE_S)
    return peak / 2**30


class _Run:
    """A command and all that it starts."""

    def __init__(self, command: Command) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=self._errors, process_group=0)

    def is_going(self) -> bool:
        """Status 1 only says that an element failed its checks, unless it comes with a traceback."""
        if (status := self.process.poll()) is None:
            return True
        self._errors.seek(0)
        errors = self._errors.read().decode(errors="replace")
        if status not in (0, 1) or "Traceback" in errors:
            raise SystemExit(f"{' '.join(map(str, self.process.args))} ended with status {status}\n{errors}")
        return False

    def signal(self, number: int) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, number)

    def close(self) -> None:
        self.signal(signal.SIGKILL)
        self.process.wait()
        self._errors.close()
