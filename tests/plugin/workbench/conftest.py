import re
import subprocess
import sys

import pytest

from tests.support.house import house


@pytest.fixture
def model(tmp_path):
    (tmp_path / "downloads").mkdir()
    return house(1).write(tmp_path / "downloads" / "house.ifc")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "project").mkdir()
    return tmp_path / "project"


@pytest.fixture
def serve(folder):
    """Starts the real command in the project's folder, in place of any earlier one, and gives its link."""
    running = []

    def stop():
        for process in running:
            process.terminate()
            _, errors = process.communicate(timeout=60)
            assert "Traceback" not in errors
        running.clear()

    def start(*arguments):
        stop()
        command = [sys.executable, "-m", "pieli", "open", "--no-browser", "--port", "0", "--workers", "1"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        running.append(subprocess.Popen([*command, *map(str, arguments)], cwd=folder, text=True, **pipes))
        return re.search(r"http://\S+", running[0].stdout.readline())[0]

    yield start
    stop()
