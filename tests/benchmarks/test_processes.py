"""What the benchmark counts as a run. No time is asserted."""

import os
import sys

import pytest

from benchmarks.processes import measured_in_turns

pytestmark = pytest.mark.skipif(not hasattr(os, "killpg"), reason="The benchmark needs process groups.")


def python(source):
    return [sys.executable, "-c", source]


def test_each_command_runs_to_its_end_as_often_as_asked(tmp_path):
    log = tmp_path / "log"
    slow = python(f"import time; time.sleep(0.7); open({str(log)!r}, 'a').write('x')")
    quick = python(f"open({str(log)!r}, 'a').write('y'); raise SystemExit(1)")
    measured_in_turns([slow, quick], 2)
    assert min(map(log.read_text().count, "xy")) >= 2


def test_the_peak_is_that_of_the_largest_process_that_a_command_starts():
    large = python("b'x' * 2**27")
    parent, small = measured_in_turns(
        [python(f"import subprocess; subprocess.run({large!r})"), python("")], 1
    )
    assert parent.peak_GiB - small.peak_GiB == pytest.approx(0.125, abs=0.02)


@pytest.mark.parametrize(("source", "told"), [("1 / 0", "ZeroDivisionError"), ("exit(2)", "status 2")])
def test_a_crash_is_no_quick_run(source, told):
    with pytest.raises(SystemExit, match=told):
        measured_in_turns([python(source)], 1)
