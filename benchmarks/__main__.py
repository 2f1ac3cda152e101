"""Run the benchmark and print its table. The exit status is 1 where a limit is missed."""

import argparse
import compileall
import shutil
import statistics
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pieli
from benchmarks.estate import WALLS_PER_BAY, write_estate
from benchmarks.processes import Command, peak_memory_of, seconds_in_turns
from benchmarks.reinforced import write_reinforced_estate
from benchmarks.sections import diagram_seconds

_BASELINE = Path(__file__).with_name("baseline.py")
_PIELI = (sys.executable, "-m", "pieli")
_REAL_RUNS = (
    ("revit-4-digitalhub-de", "json"),
    ("archicad-2x3-bimcollab-arch", "json"),
    ("revit-4-digitalhub-de", None),
)
"""The model and its outputs, where None is all."""
_JSON_BASELINES = 5.0
_ALL_OUTPUTS_BASELINES = 8.0
_REVIEW_BASELINES = 0.7
_BARS_PER_WALL = 10
"""The reinforced estate is scaled with the plain one: 50,000 bars for 5000 walls."""
_MINUTES_FOR_BARS = 10.0
_GIB_PER_PROCESS = 3.0
_TEN_TIMES_THE_BLOCKS = 12.0


class Row(NamedTuple):
    work: str
    measured: str
    value: float
    limit: float | None = None

    @property
    def missed(self) -> bool:
        return self.limit is not None and self.value > self.limit

    def line(self) -> str:
        verdict = "|" if self.limit is None else f"{self.limit:g} | {'missed' if self.missed else 'met'}"
        return f"| {self.work} | {self.measured} | {self.value:.3g} | {verdict} |"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--models", type=Path, help="a folder that holds the two public models")
    parser.add_argument("--walls", type=int, default=5000, help="in the generated estate")
    parser.add_argument("--repeats", type=int, default=2, help="each time is the mean of so many or more")
    options = parser.parse_args()
    compileall.compile_dir(Path(pieli.__file__).parent, quiet=1)  # As an install has, and the baseline too.
    print("| Work | Measured | Result | At most | |\n|---|---|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        for row in _rows(Path(scratch), options.models, options.walls, options.repeats):
            missed |= row.missed
            print(row.line(), flush=True)
    return int(missed)


def _rows(scratch: Path, models: Path | None, walls: int, repeats: int) -> Iterator[Row]:
    def check(model: Path, outputs: str | None = "json") -> Command:
        out = scratch / f"{model.stem}-out"
        return [*_PIELI, "check", model, "--out", out, *(("--outputs", outputs) if outputs else ())]

    def in_turn(*commands: Command) -> list[float]:
        return [statistics.mean(times) for times in seconds_in_turns(commands, repeats)]

    estate = write_estate(scratch / "estate.ifc", walls)
    tenth = write_estate(scratch / "tenth.ifc", walls // 10)
    large, base, small = in_turn(check(estate), [sys.executable, _BASELINE, estate], check(tenth))
    yield _ratio(f"json, estate of {walls} walls", large, base, _JSON_BASELINES)
    yield _memory(check(estate))
    yield _ratio("Ten times the blocks", large, small, _TEN_TIMES_THE_BLOCKS)
    bays = walls // WALLS_PER_BAY
    blocks = (write_estate(scratch / f"block{n}.ifc", 1, max(n, 2)) for n in (bays, bays // 10))
    long, short = in_turn(*map(check, blocks))
    yield _ratio("Ten times the walls, in one building", long, short)
    bars = walls * _BARS_PER_WALL
    reinforced = check(write_reinforced_estate(scratch / "reinforced.ifc", bars))
    yield Row(f"json, {bars} bars of the model's", "minutes", in_turn(reinforced)[0] / 60, _MINUTES_FOR_BARS)
    yield _memory(reinforced)
    for name, outputs in _REAL_RUNS if models else ():
        model = _unpacked(next(Path(models or "").glob(f"{name}.*")), scratch)
        ours, base = in_turn(check(model, outputs), [sys.executable, _BASELINE, model])
        if outputs:
            yield _ratio(f"{outputs}, {name}", ours, base, _JSON_BASELINES)
            yield _memory(check(model))
        else:
            yield _ratio(f"All outputs, {name}", ours, base, _ALL_OUTPUTS_BASELINES)
            review: Command = [*_PIELI, "review", model, "--out", scratch / "review"]
            ours, base = in_turn(review, [sys.executable, _BASELINE, model])
            yield _ratio(f"`pieli review`, {name}", ours, base, _REVIEW_BASELINES)
    yield _ratio("N-M diagram, against structuralcodes", *diagram_seconds())
    yield Row("`pieli --help`", "imports of ifcopenshell or ezdxf", _heavy_imports())


def _ratio(work: str, ours: float, theirs: float, limit: float | None = None) -> Row:
    return Row(work, f"{ours:.3g} s / {theirs:.3g} s", ours / theirs, limit)


def _memory(command: Command) -> Row:
    return Row("The same, peak memory", "GiB, largest process", peak_memory_of(command), _GIB_PER_PROCESS)


def _unpacked(model: Path, scratch: Path) -> Path:
    """Both programs get a plain file, so that neither is timed on unzipping."""
    if not zipfile.is_zipfile(model):
        return model
    plain = scratch / f"{model.stem}.ifc"
    with zipfile.ZipFile(model) as archive, plain.open("wb") as target:
        shutil.copyfileobj(archive.open(archive.namelist()[0]), target)
    return plain


def _heavy_imports() -> int:
    command = [sys.executable, "-X", "importtime", "-m", "pieli", "--help"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    return sum(line.split("|")[-1].strip() in ("ifcopenshell", "ezdxf") for line in lines)


if __name__ == "__main__":
    sys.exit(main())
