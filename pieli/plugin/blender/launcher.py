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


def main(libraries: str, job: str | None = None) -> int:
    if job is None:
        return download(Path(libraries), _HERE / "requirements.txt")
    # Through the environment too, for the processes that the check starts.
    paths = [str(_HERE), *filter(None, [libraries])]
    sys.path[:0], os.environ["PYTHONPATH"] = paths, os.pathsep.join(paths)
    try:
        from pieli.plugin.blender.job import run

        return run(Path(job))
    except ImportError as error:
        print(json.dumps({"missing": str(error)}))
        return 2


def download(libraries: Path, requirements: Path, *for_pip: str) -> int:
    """A copy of the requirements in the folder tells what it was made for."""
    unfinished = libraries.with_name(f"{libraries.name}.part")
    shutil.rmtree(unfinished, ignore_errors=True)
    options = [
        "--only-binary",
        ":all:",
        "--disable-pip-version-check",
        "--no-input",
        "--no-warn-conflicts",
        "--target",
        str(unfinished),
    ]
    command = [sys.executable, *_pip(), "install", *options, *for_pip, "-r", str(requirements)]
    if status := subprocess.run(command, stdout=sys.stderr, check=False).returncode:
        return status
    shutil.copyfile(requirements, unfinished / "requirements.txt")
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
    sys.exit(main(*sys.argv[1:]))
