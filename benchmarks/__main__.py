"""Run the benchmark and print its table. The exit status is 1 where a limit is missed."""

import argparse
import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import pieli
from benchmarks.estate import write_estate, write_gallery
from benchmarks.processes import Command, Measured, measured_in_turns
from benchmarks.rechecking import recheck_seconds
from benchmarks.reinforced import write_reinforced_estate
from benchmarks.sections import diagram_seconds
from benchmarks.solving import solution_seconds

_BASELINE = Path(__file__).with_name("baseline.py")
_PIELI = (sys.executable, "-m", "pieli")
_REAL_MODELS = ("revit-4-digitalhub-de", "archicad-2x3-bimcollab-arch")
_GROUPS = ("real", "workbench", "estate", "growth", "bars", "libraries")
_JSON_BASELINES = 5.0
_ALL_OUTPUTS_BASELINES = 8.0
_REVIEW_BASELINES = 0.7
_BARS_PER_WALL = 10
"""The reinforced estate is scaled with the plain one: 50,000 bars for 5000 walls."""
_MINUTES_FOR_BARS = 10.0
_GIB_PER_PROCESS = 3.0
_MB_PER_WALL = 400 / 5000
_TEN_TIMES_THE_BLOCKS = 12.0
_TEN_TIMES_THE_STOREYS = 20.0
_TEN_TIMES_THE_OPENINGS = 15.0
_OF_PYNITE = 1 / 20
_OF_A_FULL_CHECK = 1 / 5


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
    parser.add_argument("--only", nargs="+", choices=_GROUPS, default=_GROUPS, help="these groups of rows")
    options = parser.parse_args()
    compileall.compile_dir(Path(pieli.__file__).parent, quiet=1)  # As an install has, and the baseline too.
    print("| Work | Measured | Result | At most | |\n|---|---|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.models, options.walls, options.repeats)
        for row in (row for group in options.only for row in getattr(bench, group)()):
            missed |= row.missed
            print(row.line(), flush=True)
    return int(missed)


@dataclass(frozen=True)
class Bench:
    """Each of its methods that `_GROUPS` names gives some rows of the table."""

    scratch: Path
    models: Path | None
    walls: int
    repeats: int

    def estate(self) -> Iterator[Row]:
        estate = write_estate(self.scratch / "estate.ifc", self.walls)
        tenth = write_estate(self.scratch / "tenth.ifc", self.walls // 10)
        large, base, small = self._in_turn(self._check(estate), _baseline(estate), self._check(tenth))
        yield _ratio(f"json, estate of {self.walls} walls", large, base, _JSON_BASELINES)
        yield _memory(large)
        size = (self._out(estate) / "results.json").stat().st_size / 1e6
        yield Row("The same, `results.json`", "MB", size, _MB_PER_WALL * self.walls)
        yield _ratio("Ten times the blocks", large, small, _TEN_TIMES_THE_BLOCKS)

    def growth(self) -> Iterator[Row]:
        blocks = (write_estate(self.scratch / f"block{n}.ifc", 1, bays=2, storeys=n) for n in (20, 2))
        high, low = self._in_turn(*map(self._check, blocks))
        yield _ratio("Ten times the storeys, 2 to 20", high, low, _TEN_TIMES_THE_STOREYS)
        galleries = (write_gallery(self.scratch / f"gallery{n}.ifc", n) for n in (200, 20))
        many, few = self._in_turn(*map(self._check, galleries))
        yield _ratio("Ten times the openings of one wall, 20 to 200", many, few, _TEN_TIMES_THE_OPENINGS)

    def bars(self) -> Iterator[Row]:
        bars = self.walls * _BARS_PER_WALL
        command = self._check(write_reinforced_estate(self.scratch / "reinforced.ifc", bars))
        (ours,) = self._in_turn(command)
        yield Row(f"json, {bars} bars of the model's", "minutes", ours.seconds / 60, _MINUTES_FOR_BARS)
        yield _memory(ours)

    def real(self) -> Iterator[Row]:
        if self.models is None:
            return
        hub, office = (_unpacked(next(self.models.glob(f"{name}.*")), self.scratch) for name in _REAL_MODELS)
        for model in (hub, office):
            ours, base = self._in_turn(self._check(model), _baseline(model))
            yield _ratio(f"json, {model.stem}", ours, base, _JSON_BASELINES)
            yield _memory(ours)
        ours, base = self._in_turn(self._check(hub, None), _baseline(hub))
        yield _ratio(f"All outputs, {hub.stem}", ours, base, _ALL_OUTPUTS_BASELINES)
        ours, base = self._in_turn([*_PIELI, "review", hub, "--out", self.scratch / "review"], _baseline(hub))
        yield _ratio(f"`pieli review`, {hub.stem}", ours, base, _REVIEW_BASELINES)

    def workbench(self) -> Iterator[Row]:
        if self.models is None:
            return
        hub, workers = next(self.models.glob(f"{_REAL_MODELS[0]}.*")), os.cpu_count() or 1
        for change, again, first in recheck_seconds(hub, self.scratch / "settings.toml", workers):
            yield _share(f"Checked again, after a change of {change}", again, first, _OF_A_FULL_CHECK)

    def libraries(self) -> Iterator[Row]:
        block = write_estate(self.scratch / "small.ifc", 1, bays=2, storeys=2)
        yield _share("Mesh, assembly and solution, against PyNite", *solution_seconds(block), _OF_PYNITE)
        yield _share("N-M diagram, against structuralcodes", *diagram_seconds())
        yield Row("`pieli --help`", "imports of ifcopenshell or ezdxf", _heavy_imports())

    def _check(self, model: Path, outputs: str | None = "json") -> Command:
        """With no `outputs` it writes all."""
        return [
            *_PIELI,
            "check",
            model,
            "--out",
            self._out(model),
            *(("--outputs", outputs) if outputs else ()),
        ]

    def _out(self, model: Path) -> Path:
        return self.scratch / f"{model.stem}-out"

    def _in_turn(self, *commands: Command) -> list[Measured]:
        return measured_in_turns(commands, self.repeats)


def _baseline(model: Path) -> Command:
    return [sys.executable, _BASELINE, model]


def _ratio(work: str, ours: Measured, theirs: Measured, limit: float) -> Row:
    return _share(work, ours.seconds, theirs.seconds, limit)


def _share(work: str, ours: float, theirs: float, limit: float | None = None) -> Row:
    return Row(work, f"{ours:.3g} s / {theirs:.3g} s", ours / theirs, limit)


def _memory(run: Measured) -> Row:
    return Row("The same, peak memory", "GiB, largest process", run.peak_GiB, _GIB_PER_PROCESS)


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
