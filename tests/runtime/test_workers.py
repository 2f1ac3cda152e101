import signal
import subprocess
import sys

import pytest

from pieli.runtime import workers
from pieli.runtime.workers import map_in_order


def doubled(number):
    return 2 * number


@pytest.mark.parametrize("processes", [0, 1, 2])
@pytest.mark.parametrize("count", [0, 1, 9, 128, 129, 1001])
def test_workers_lose_and_repeat_nothing(count, processes):
    assert list(map_in_order(doubled, range(count), processes)) == list(range(0, 2 * count, 2))


@pytest.mark.parametrize("forks", [True, False] if workers.FORKS else [False])
def test_a_killed_worker_is_an_error_whatever_the_parents_handler(monkeypatch, forks):
    monkeypatch.setattr(workers, "FORKS", forks)
    handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with pytest.raises(ChildProcessError, match="worker process was killed"):
            list(map_in_order(signal.raise_signal, [signal.SIGTERM] * 200, 2))
    finally:
        signal.signal(signal.SIGTERM, handler)


@pytest.mark.parametrize("forks", [True, False] if workers.FORKS else [False])
def test_workers_end_with_a_killed_parent(forks):
    script = (
        f"import time; from pieli.runtime import workers; workers.FORKS = {forks}\n"
        "for _ in workers.map_in_order(time.sleep, [0] * 100 + [60] * 100, 2): print(flush=True)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline()
        parent.kill()
        parent.communicate(timeout=45)  # It ends when no worker holds the pipe.
