"""Rebuild the libraries that report.html carries. Needs Node.js and npm.

python tools/bundle_viewer.py
"""

import shutil
import subprocess
import tempfile
from pathlib import Path

VENDOR = Path(__file__).resolve().parents[1] / "pieli" / "io" / "report" / "vendor"
LIBRARIES = {"three": "0.187.0", "fflate": "0.8.4"}
BUNDLER = "esbuild@0.28.2"
ENTRY = """
export {
  Box3, BufferAttribute, BufferGeometry, DoubleSide, LineSegments, Mesh, PerspectiveCamera,
  Raycaster, Scene, ShaderMaterial, ShapeUtils, Vector2, Vector3, WebGLRenderer,
} from "three";
export { OrbitControls } from "three/addons/controls/OrbitControls.js";
export { unzlibSync } from "fflate";
"""


def main() -> None:
    npm = shutil.which("npm")
    if npm is None:
        raise SystemExit("npm is not on the PATH. Install Node.js first.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "entry.js").write_text(ENTRY, encoding="utf-8")
        (folder / "package.json").write_text("{}", encoding="utf-8")
        packages = [f"{library}@{version}" for library, version in LIBRARIES.items()]
        subprocess.run([npm, "install", "--no-package-lock", BUNDLER, *packages], cwd=folder, check=True)
        options = [
            "--bundle",
            "--minify",
            "--format=iife",
            "--global-name=libraries",
            "--legal-comments=none",
        ]
        target = f"--outfile={VENDOR / 'libraries.min.js'}"
        subprocess.run([npm, "exec", "--", "esbuild", "entry.js", *options, target], cwd=folder, check=True)
        texts = {name: (folder / "node_modules" / name / "LICENSE").read_text("utf-8") for name in LIBRARIES}
    licences = [f"{name} {LIBRARIES[name]}\n\n{text.strip()}\n" for name, text in texts.items()]
    (VENDOR / "LICENSES.txt").write_text("\n\n".join(licences), encoding="utf-8")


if __name__ == "__main__":
    main()
