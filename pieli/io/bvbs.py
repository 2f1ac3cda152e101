"""`bars.abs`: the bars of the elements that pass, in BVBS for bending machines."""

import math
import re
from pathlib import Path

from anyascii import anyascii

from pieli.io.bar_list import BarRow, MeshRow, bar_rows, mesh_rows
from pieli.model.bars import BarSet
from pieli.model.results import Results

_RING_MANDREL = 4
"""In bar diameters. A ring is rolled and has no bend, but readers ask for a mandrel smaller than its arc."""


def write_bvbs(results: Results, path: Path) -> None:
    project = results.title_block.number or results.project
    lines = [_line(row, project, results.revision_of(row.element_mark).letter) for row in bar_rows(results)]
    lines += [
        _mesh_line(row, project, results.revision_of(row.element_mark).letter) for row in mesh_rows(results)
    ]
    path.write_bytes("".join(f"{line}\r\n" for line in lines).encode("ascii"))


def with_checksum(record: str) -> str:
    record += "C"
    return f"{record}{96 - sum(record.encode('ascii')) % 32}@"


def _line(row: BarRow, project: str, revision: str) -> str:
    bar = row.bar
    header = {
        "j": _ascii(project),
        "r": row.element_mark,
        "i": _ascii(revision),
        "p": bar.mark,
        "l": bar.length_mm if bar.shape == "O" else sum(bar.legs_mm),
        "n": row.total,
        "e": f"{bar.bar_mass_kg:.3f}",
        "d": f"{bar.diameter_mm:g}",
        "g": _ascii(bar.grade),
        "s": round(_RING_MANDREL * bar.diameter_mm if bar.shape == "O" else bar.mandrel_mm),
        "v": "",
    }
    return with_checksum(
        f"BF2D@H{''.join(f'{key}{value}@' for key, value in header.items())}G{_geometry(bar)}"
    )


def _mesh_line(row: MeshRow, project: str, revision: str) -> str:
    """A drawn mesh: Y blocks hold the wires along its length, and X blocks those across it."""
    sheet, (width, length), wire = row.sheet, row.sheet.size_mm, row.sheet.wires[0]
    header = {
        "j": _ascii(project),
        "r": row.element_mark,
        "i": _ascii(revision),
        "p": sheet.mark,
        "l": length,
        "n": row.total,
        "e": f"{sheet.mass_kg:.3f}",
        "g": _ascii(wire.grade),
        "s": 0,
        "m": sheet.name,
        "b": width,
        "v": "",
    }
    blocks = [
        f"{'Y' if wires.is_upright else 'X'}d{wire.diameter_mm:g}@x{wires.x_mm}@y{wires.y_mm}"
        f"@l{wires.length_mm}@e{wires.spacing_mm},{wires.number - 1}@"
        for wires in sorted(sheet.rows, key=lambda wires: not wires.is_upright)
    ]
    return with_checksum(
        f"BFMA@H{''.join(f'{key}{value}@' for key, value in header.items())}{''.join(blocks)}"
    )


def _geometry(bar: BarSet) -> str:
    if bar.shape == "O":  # An arc: its inner radius, the angle that it sweeps, and no bend after it.
        return f"r{round(bar.mandrel_mm / 2)}@w{round(math.degrees(bar.length_mm / bar.bend_radius_mm))}@w0@"
    angles = (*(round(angle) for angle in bar.angles_deg), 0)
    return "".join(f"l{leg}@w{angle}@" for leg, angle in zip(bar.legs_mm, angles, strict=True))


def _ascii(text: str) -> str:
    """In Latin letters, and without the character that ends a field."""
    return re.sub(r"[^ -?A-~]", "_", anyascii(text))[:40]
