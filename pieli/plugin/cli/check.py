"""`pieli check` and `pieli demo`."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import pieli
from pieli.plugin.cli.terminal import clear_errors, console, expanded, progress

if TYPE_CHECKING:
    from pieli.model.results import Results

Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder to write in.")]
SettingsFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Settings, as `pieli init` writes.")]
Code = Annotated[
    str | None, typer.Option("--code", metavar="CODE", help="EC2-FI (default), EC2, B4 or SP52.")
]
Outputs = Annotated[
    str | None, typer.Option(metavar="LIST", help="Any of json,dxf,pdf,html,xlsx,bvbs,bcf,ifc. Default: all.")
]
Workers = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Processes to use. Default: one per core.")
]

_MOST_WORKERS = 8


def check(
    models: Annotated[
        list[Path], typer.Argument(metavar="MODEL...", help="IFC or ifcZIP files of one project.")
    ],
    out: Out = Path("pieli-out"),
    settings: SettingsFile = None,
    loads: Annotated[Path | None, typer.Option(metavar="FILE", help="A CSV or XLSX table of forces.")] = None,
    code: Code = None,
    outputs: Outputs = None,
    select: Annotated[
        list[str] | None,
        typer.Option(metavar="PATTERN", help="Design only this GlobalId, name or storey. May be repeated."),
    ] = None,
    assume_concrete: Annotated[
        bool,
        typer.Option(
            "--assume-concrete", help="Take every wall, column and footing as load-bearing concrete."
        ),
    ] = False,
    bars: Annotated[
        str | None,
        typer.Option(
            metavar="WHOSE",
            help="Whose bars to verify: model, design, or auto (default) for the model's where it has any.",
        ),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Also exit 1 if an element is not checked.")
    ] = False,
    previous: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="An earlier results.json, whose marks are kept and whose sheets are revised."
        ),
    ] = None,
    workers: Workers = None,
) -> None:
    """Check a model, and write the drawings, schedules and review."""
    with clear_errors():
        models = expanded(models)
        _refuse_early(out, outputs, [*models, settings, loads])
        if settings is None and Path("pieli.toml").is_file():
            print("Note: pieli.toml is used only with --settings pieli.toml.", file=sys.stderr)
        earlier = None if previous is None else pieli.read_results(previous)
        with progress() as report:
            results = pieli.check(
                models,
                settings=settings,
                loads=loads,
                code=code,
                select=select or (),
                assume_concrete=assume_concrete,
                bars=bars,
                previous=earlier,
                workers=worker_count(workers),
                progress=report,
            )
        _write_and_summarise(results, models, out, outputs, workers, earlier)
    raise typer.Exit(_exit_status(results, strict))


def demo(
    out: Out = Path("pieli-demo"),
    settings: SettingsFile = None,
    code: Code = None,
    outputs: Outputs = None,
    workers: Workers = None,
) -> None:
    """Build an example block of flats as IFC, and check it. One pier in it is meant to fail."""
    with clear_errors():
        from pieli.plugin.demo import NARROW_PIER_WALL, write_demo

        _refuse_early(out, outputs, [settings])
        model = write_demo(out)
        with progress() as report:
            results = pieli.check(
                model, settings=settings, code=code, workers=worker_count(workers), progress=report
            )
        _write_and_summarise(results, [model], out, outputs, workers)
    wall = next(element for element in results.elements if element.name == NARROW_PIER_WALL)
    console().print(
        f"\nThe model is {model}. The narrow pier in {wall.mark} is meant to fail, "
        "which makes the exit status 1."
    )
    raise typer.Exit(_exit_status(results, strict=False))


def _refuse_early(out: Path, outputs: str | None, inputs: Sequence[Path | None]) -> None:
    from pieli.api.writing import require_writable

    require_writable(out, outputs, [path for path in inputs if path])


def _write_and_summarise(
    results: "Results",
    models: Sequence[Path],
    out: Path,
    outputs: str | None,
    workers: int | None,
    previous: "Results | None" = None,
) -> None:
    from pieli.plugin.cli.summary import print_summary

    with progress() as report:
        files = pieli.write(
            results,
            out,
            outputs=outputs,
            model=models,
            previous=previous,
            workers=worker_count(workers),
            progress=report,
        )
    print_summary(results, out, files)


def worker_count(asked: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return asked or min(cores, _MOST_WORKERS)


def _exit_status(results: "Results", strict: bool) -> int:
    from pieli.checks.assessment import NOT_SELECTED

    left = [element for element in results.elements if not element.accepted]
    failed = any(element.status == "fail" for element in left)
    unchecked = any(element.status == "not_checked" and element.reason != NOT_SELECTED for element in left)
    unstable = any(building.status == "fail" for building in results.stability)
    return int(failed or unstable or (strict and unchecked))
