"""What the benchmark counts as a run. No time is asserted."""

import os
import sys

import pytest

pytest.importorskip("psutil")

from benchmarks.processes import peak_memory_of, seconds_in_turns

pytestmark = pytest.mark.skipif(not hasattr(os, "killpg"), reason="The benchmark needs process groups.")


def python(source):
    return [sys.executable, "-c", source]


def test_each_command_runs_to_its_end_as_often_as_asked(tmp_path):
    log = tmp_path / "log"
    slow = python(f"import time; time.sleep(0.7); open({str(log)!r}, 'a').write('x')")
    slows, quicks = seconds_in_turns([slow, python("raise SystemExit(1)")], 2)
    assert min(len(slows), len(quicks)) >= 2
    assert len(log.read_text()) >= len(slows)


@pytest.mark.parametrize("measure", [peak_memory_of, lambda command: seconds_in_turns([command], 1)])
@pytest.mark.parametrize(("source", "told"), [("1 / 0", "ZeroDivisionError"), ("exit(2)", "status 2")])
def test_a_crash_is_no_quick_run(measure, source, told):
    with pytest.raises(SystemExit, match=told):
        measure(python(source))
