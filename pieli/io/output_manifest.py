"""Which files in an output folder are Pieli's own, and still as it wrote them."""

import hashlib
import re
from collections.abc import Mapping
from pathlib import Path

_OUTPUT_NAME = re.compile(r"(\w[\w-]*/)?\w[\w-]*\.\w+")
"""In the folder or one level down, so that a manifest cannot lead out of it."""


def digest(file: Path) -> str:
    with file.open("rb") as contents:
        return hashlib.file_digest(contents, "sha256").hexdigest()


def write_manifest(path: Path, digests: Mapping[str, str]) -> None:
    path.write_text("".join(f"{name}\t{digests[name]}\n" for name in sorted(digests)), encoding="utf-8")


def untouched_outputs(manifest: Path) -> set[str]:
    """The files that it lists and that nobody has changed since, by their paths in its folder."""
    try:
        lines = manifest.read_text(encoding="utf-8", errors="replace").splitlines()
    except FileNotFoundError:
        return set()
    entries = (line.partition("\t") for line in lines)
    return {
        name
        for name, _, written in entries
        if _OUTPUT_NAME.fullmatch(name) and _is_untouched(manifest.parent / name, written, manifest)
    }


def _is_untouched(file: Path, written: str, manifest: Path) -> bool:
    """A manifest of format 1 has names alone. It was written last, so a newer file has been changed."""
    if not file.is_file():
        return False
    return digest(file) == written if written else file.stat().st_mtime_ns <= manifest.stat().st_mtime_ns
