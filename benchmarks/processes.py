"""Time a command as a whole process, and watch the memory of all that it starts."""

import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import psutil

_SAMPLE_S = 0.05


def seconds_of(command: Sequence[str | Path]) -> float:
    start = time.perf_counter()
    _require_success(subprocess.run(command, capture_output=True, text=True, check=False).returncode, command)
    return time.perf_counter() - start


def peak_memory_of(command: Sequence[str | Path]) -> float:
    """In GiB, in a run of its own, since sampling takes time. Shared pages count once where Linux says so."""
    process, peak = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL), 0
    while process.poll() is None:
        with suppress(psutil.Error):
            used = [each.memory_full_info() for each in (process, *process.children(recursive=True))]
            peak = max(peak, sum(getattr(each, "pss", each.rss) for each in used))
        time.sleep(_SAMPLE_S)
    _require_success(process.returncode, command)
    return peak / 2**30


def _require_success(status: int, command: Sequence[str | Path]) -> None:
    """Status 1 only says that an element failed its checks."""
    if status not in (0, 1):
        raise SystemExit(f"{' '.join(map(str, command))} ended with status {status}")
