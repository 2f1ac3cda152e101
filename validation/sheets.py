"""Draw models, read every DXF back, and measure what a recipient would check.

python validation/sheets.py MODEL [MODEL ...] [--language fi]
"""

import argparse
import re
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

import shapely
from ezdxf import bbox
from ezdxf.document import Drawing
from ezdxf.filemanagement import readfile
from ezdxf.layouts.base import BaseLayout

import pieli
from pieli.text.messages import translate

MOST_OVERLAP = 0.02


@dataclass
class Measures:
    sheets: int = 0
    issued: int = 0
    """How many of the sheets are the issue set."""
    emptiest: tuple[float, str] = (1.0, "")
    """The least share of a sheet that its views and tables cover, and that sheet."""
    labels: int = 0
    dimensions: int = 0
    seconds: float = 0.0
    """Of CPU, to write the DXF files and the PDF."""
    overlapping: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @property
    def overlap(self) -> float:
        return len(self.overlapping) / max(self.labels, 1)


def texts(space: BaseLayout) -> list[str]:
    return [text.plain_text() for text in space.query("TEXT MTEXT")]


def overlapping_labels(document: Drawing) -> tuple[list[str], int]:
    """The labels that touch another, and how many labels there are, by the boxes that ezdxf measures."""
    touching, total = [], 0
    for space in (document.modelspace(), document.paperspace()):
        pictures = [dimension.get_geometry_block() for dimension in space.query("DIMENSION")]
        labels = [label for layout in (space, *pictures) for label in layout.query("TEXT MTEXT")]
        extents = [bbox.extents([label], fast=True) for label in labels]
        boxes = [shapely.box(*box.extmin.vec2, *box.extmax.vec2) for box in extents]
        first, second = shapely.STRtree(boxes).query(boxes, "intersects")
        touching += [labels[i].plain_text() for i in sorted(set(first[first != second]))]
        total += len(labels)
    return touching, total


def covered_share(document: Drawing) -> float:
    """Of the paper inside the border and beside the title block."""
    paper = document.paperspace()
    (_, _), (width, height) = paper.get_paper_limits()
    views = sum(view.dxf.width * view.dxf.height for view in paper.viewports()[1:])
    return float(views / ((width - 20) * (height - 20) - 136 * 32))


def measure(results: pieli.Results, folder: Path) -> Measures:
    start = time.process_time()
    pieli.write(results, folder, outputs="dxf,pdf")
    measures, marks = Measures(seconds=time.process_time() - start), results.by_mark()
    for path in sorted(folder.glob("*/*.dxf")):
        document = readfile(path)
        faults = _file_faults(document, results)
        if path.stem in marks:
            faults += _bar_faults(document, marks[path.stem][0], results)
        touching, total = overlapping_labels(document)
        measures.sheets += 1
        measures.issued += path.parent.name == "issue-set"
        measures.emptiest = min(measures.emptiest, (covered_share(document), path.stem))
        measures.labels += total
        measures.dimensions += len(document.modelspace().query("DIMENSION"))
        measures.overlapping += [f"{path.stem}: {label}" for label in touching]
        measures.faults += [f"{path.stem}: {fault}" for fault in faults]
    return measures


def _file_faults(document: Drawing, results: pieli.Results) -> list[str]:
    audit = document.audit()
    faults = [entry.message for entry in (*audit.errors, *audit.fixes)]
    if any(translate("NOT DRAWN", results.language) in text for text in texts(document.paperspace())):
        faults.append(" ".join(texts(document.modelspace())))
    for dimension in document.modelspace().query("DIMENSION"):
        (figure,), measured = texts(dimension.get_geometry_block()), dimension.get_measurement()
        if abs(float(figure) - measured) > 0.52:
            faults.append(f"a dimension of {measured:.1f} reads {figure}")
    return faults


def _bar_faults(document: Drawing, element: pieli.Element, results: pieli.Results) -> list[str]:
    """A sheet's mass and its call-outs account for every bar of an element that passes, and no other."""
    found, faults = texts(document.modelspace()), []
    bars = element.bars if element.status == "pass" else ()
    label = translate("Steel in one element, kg", results.language)
    stated = float(found[found.index(label) + 1]) if label in found else 0.0
    if abs(stated - (mass := sum(bar.mass_kg for bar in bars))) > 0.051:
        faults.append(f"the schedule gives {stated} kg of {mass:.2f} kg")
    called = sum(int(match[1]) for text in found if (match := re.fullmatch(r"(\d+)T.* L=\d+", text)))
    if called != (count := sum(bar.count for bar in bars if not bar.sheet)):
        faults.append(f"{called} of {count} bars are called out")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--language", default="en")
    arguments, failed = parser.parse_args(), False
    print(
        "| Model | Sheets | In the issue set | Dimensions | Labels | Overlapping | Faults | CPU per sheet |"
    )
    print("|---" * 8 + "|")
    for model in arguments.models:
        results = pieli.check(model, settings={"language": arguments.language})
        with tempfile.TemporaryDirectory() as folder:
            found = measure(results, Path(folder))
        print(
            f"| {model.stem} | {found.sheets} | {found.issued} | {found.dimensions} | {found.labels} "
            f"| {len(found.overlapping)} ({found.overlap:.2%}) | {len(found.faults)} "
            f"| {1000 * found.seconds / max(found.sheets, 1):.0f} ms |",
            *found.faults,
            sep="\n",
        )
        failed |= bool(found.faults) or found.overlap >= MOST_OVERLAP
    return int(failed)


if __name__ == "__main__":
    raise SystemExit(main())
