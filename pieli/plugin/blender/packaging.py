"""Build the extension's zip from the installed package."""

import zipfile
from importlib.metadata import requires
from pathlib import Path

import pieli
from pieli.io.output_folder import require_folder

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

[permissions]
files = "Read the IFC model and write drawings and reports"
network = "Download the libraries that Pieli needs, once"
"""


def write_extension(folder: Path) -> Path:
    require_folder(folder)
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"pieli-{pieli.__version__}.zip"
    libraries = [line for line in requires("pieli") or () if "extra ==" not in line]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("blender_manifest.toml", _MANIFEST)
        archive.writestr("engine/requirements.txt", "".join(f"{line}\n" for line in libraries))
        archive.write(_HERE / "launcher.py", "engine/launcher.py")
        for file in sorted(_PACKAGE.rglob("*")):
            if not file.is_file() or "__pycache__" in file.parts:
                continue
            if file.parent == _HERE / "extension":
                archive.write(file, file.name)
            else:
                archive.write(file, f"engine/pieli/{file.relative_to(_PACKAGE).as_posix()}")
    return path
