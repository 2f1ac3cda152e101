"""What the extension runs, beside its copy of Pieli: `launcher.py LIBRARIES [JOB]`.

Without a job it downloads the libraries, as wheels only, into that folder. It needs nothing but Python.
"""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

_HERE = Path(__file__).resolve().parent


def main(libraries: Path, job: Path | None = None) -> int:
    if job is None:
        return _download(libraries)
    # Through the environment too, for the processes that the check starts.
    paths = [str(_HERE), str(libraries)]
    sys.path[:0], os.environ["PYTHONPATH"] = paths, os.pathsep.join(paths)
    try:
        from pieli.plugin.blender.job import run

        return run(job)
    except ImportError as error:
        print(
            json.dumps(
                {"error": f"A library is missing ({error}). Press Set Up to download what Pieli needs."}
            )
        )
        return 2


def _download(libraries: Path) -> int:
    unfinished = libraries.with_name(f"{libraries.name}.part")
    shutil.rmtree(unfinished, ignore_errors=True)
    options = [
        "--only-binary",
        ":all:",
        "--disable-pip-version-check",
        "--no-input",
        "--target",
        str(unfinished),
    ]
    command = [sys.executable, *_pip(), "install", *options, "-r", str(_HERE / "requirements.txt")]
    if status := subprocess.run(command, check=False).returncode:
        return status
    shutil.rmtree(libraries, ignore_errors=True)
    unfinished.replace(libraries)
    return 0


def _pip() -> list[str]:
    """Where pip is not installed, it runs from the wheel that Python ships."""
    if importlib.util.find_spec("pip"):
        return ["-m", "pip"]
    import ensurepip

    return [str(next(Path(ensurepip.__file__).parent.glob("_bundled/pip-*.whl")) / "pip")]


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])))
