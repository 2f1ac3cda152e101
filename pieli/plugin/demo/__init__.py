"""The example building of `pieli demo`."""

from pathlib import Path

from pieli.model.errors import InputError
from pieli.plugin.demo.block import NARROW_PIER_WALL, block_of_flats
from pieli.plugin.demo.builder import ORIGINATING_SYSTEM

__all__ = ["NARROW_PIER_WALL", "write_demo"]


def write_demo(folder: Path) -> Path:
    path = folder / "demo.ifc"
    if path.exists() and ORIGINATING_SYSTEM.encode() not in path.read_bytes()[:1000]:
        raise InputError(f"{path} was not written by Pieli, so it is left alone. Use another --out.")
    folder.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(".demo.ifc.part")
    try:
        unfinished.write_text(block_of_flats().to_string(), encoding="ascii")
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
    return path
