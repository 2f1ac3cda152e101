"""Time commands as whole processes, and find the memory of the largest that each starts."""

import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]

_PEAK = (sys.executable, "-I", "-S", Path(__file__).with_name("peak.py"))
_TURN_S = 0.5
_POLL_S = 0.005
_RESTING_ROUNDS = 10
"""A command that has had its runs takes one turn in so many, while the others finish theirs."""


class Measured(NamedTuple):
    seconds: float
    """The mean of its runs."""
    peak_GiB: float
    """Resident, of its largest process."""


def measured_in_turns(commands: Sequence[Command], repeats: int) -> list[Measured]:
    """From at least so many runs of each.

    A shared machine changes speed within seconds, so the commands take short turns at the whole of it. One is
    stopped while another runs, and only its own turns count.
    """
    with ExitStack() as stack:
        runners = [stack.enter_context(closing(_Runner(command))) for command in commands]
        rounds = count()
        while waiting := [runner for runner in runners if len(runner.seconds) < repeats]:
            for runner in waiting if next(rounds) % _RESTING_ROUNDS else runners:
                runner.take_turn()
        return [Measured(statistics.mean(runner.seconds), runner.peak / 2**30) for runner in runners]


class _Runner:
    """Runs a command over and over."""

    def __init__(self, command: Command) -> None:
        self.seconds: list[float] = []
        self.peak = 0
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
            self.peak = max(self.peak, run.peak())
            self.close()

    def close(self) -> None:
        if self._run:
            self._run.close()
        self._run, self._elapsed = None, 0.0


class _Run:
    """A command and all that it starts."""

    def __init__(self, command: Command) -> None:
        self._command = command
        self._peak, self._errors = tempfile.TemporaryFile(), tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [*_PEAK, *command], stdout=self._peak, stderr=self._errors, process_group=0
        )

    def is_going(self) -> bool:
        """Status 1 only says that an element failed its checks, unless it comes with a traceback."""
        if (status := self._process.poll()) is None:
            return True
        self._errors.seek(0)
        errors = self._errors.read().decode(errors="replace")
        if status not in (0, 1) or "Traceback" in errors:
            raise SystemExit(f"{' '.join(map(str, self._command))} ended with status {status}\n{errors}")
        return False

    def peak(self) -> int:
        """In bytes, once it has ended."""
        self._peak.seek(0)
        return int(self._peak.read())

    def signal(self, number: int) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, number)

    def close(self) -> None:
        self.signal(signal.SIGKILL)
        self._process.wait()
        self._peak.close()
        self._errors.close()
