"""Build the extension's zip from the installed package."""

import tempfile
import zipfile
from collections.abc import Iterator
from importlib.metadata import requires
from pathlib import Path

import pieli
from pieli.io.output_folder import require_folder
from pieli.model.errors import InputError
from pieli.plugin.blender.launcher import download
from pieli.text.typed_tables import nearest

_PACKAGE = Path(pieli.__file__).parent
_HERE = Path(__file__).parent
_MANIFEST = f"""\
schema_version = "1.0.0"
id = "pieli"
version = "{pieli.__version__}"
name = "Pieli"
tagline = "Check and reinforce the concrete members of an IFC model"
maintainer = "The Pieli contributors"
type = "add-on"
tags = ["3D View", "Import-Export"]
blender_version_min = "4.2.0"
license = ["SPDX:MIT"]
"""
_PERMISSIONS = """
[permissions]
files = "Read the IFC model and write drawings and reports"
network = "Download the libraries that Pieli needs, once"
"""
_WHEELS = {
    "windows-x64": ["win_amd64"],
    "linux-x64": ["manylinux2014_x86_64", *(f"manylinux_2_{glibc}_x86_64" for glibc in range(17, 32))],
    "macos-arm64": ["macosx_12_0_arm64"],
    "macos-x64": ["macosx_12_0_x86_64"],
}
"""For each platform, by Blender's name for it, the wheels that run there."""


def write_extension(folder: Path, platform: str | None = None, python: str = "3.11") -> Path:
    """For a `platform`, the zip holds the libraries too, built for that version of Python."""
    if platform is not None and platform not in _WHEELS:
        raise InputError(f"--platform cannot be '{platform}'. {nearest(platform, _WHEELS)}")
    require_folder(folder)
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"pieli-{pieli.__version__}{f'-{platform}' if platform else ''}.zip"
    libraries = "".join(f"{line}\n" for line in requires("pieli") or () if "extra ==" not in line)
    only_for = f'platforms = ["{platform}"]\n' if platform else ""
    with tempfile.TemporaryDirectory() as scratch:
        engine = Path(scratch)
        (engine / "requirements.txt").write_text(libraries, encoding="utf-8")
        if platform:
            _fetch(engine, platform, python)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            archive.writestr("blender_manifest.toml", _MANIFEST + only_for + _PERMISSIONS)
            archive.write(_HERE / "launcher.py", "engine/launcher.py")
            for file, name in _files_in(engine):
                archive.write(file, f"engine/{name}")
            for file, name in _files_in(_PACKAGE):
                archive.write(
                    file, file.name if file.parent == _HERE / "extension" else f"engine/pieli/{name}"
                )
    return path


def _fetch(engine: Path, platform: str, python: str) -> None:
    options = [
        "--no-compile",
        "--python-version",
        python,
        *(f"--platform={tag}" for tag in _WHEELS[platform]),
    ]
    # pip judges what a library needs by the machine that it runs on.
    options += ["colorama"] if platform.startswith("windows") else []
    if download(engine / f"libraries-{python}", engine / "requirements.txt", "--quiet", *options):
        raise InputError(f"pip could not fetch the libraries for {platform} and Python {python}: see above.")


def _files_in(folder: Path) -> Iterator[tuple[Path, str]]:
    """Without the libraries' own tests, which are large and have the longest paths."""
    for file in sorted(folder.rglob("*")):
        name = file.relative_to(folder)
        if file.is_file() and {"__pycache__", "tests"}.isdisjoint(name.parts):
            yield file, name.as_posix()
