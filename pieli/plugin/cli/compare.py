"""`pieli compare`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from pieli.model.errors import InputError
from pieli.plugin.cli.check import SettingsFile, Workers, worker_count
from pieli.plugin.cli.terminal import clear_errors, progress
from pieli.text.json_encoding import encode


def compare(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="A TOML file of cases, or the IFC files of one project."),
    ],
    codes: Annotated[
        str | None,
        typer.Option(
            "--codes", "--code", metavar="LIST", help="Such as EC2-FI,B4. Differences are from the first."
        ),
    ] = None,
    settings: SettingsFile = None,
    loads: Annotated[Path | None, typer.Option(metavar="FILE", help="A CSV or XLSX table of forces.")] = None,
    select: Annotated[
        list[str] | None,
        typer.Option(metavar="PATTERN", help="Design only this GlobalId, name or storey. May be repeated."),
    ] = None,
    assume_concrete: Annotated[
        bool, typer.Option("--assume-concrete", help="Take every wall, column and footing as concrete.")
    ] = False,
    everything: Annotated[bool, typer.Option("--all", help="List every element of a model.")] = False,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the results as JSON and nothing else.")
    ] = False,
    workers: Workers = None,
) -> None:
    """Work out a case file or check a model under several codes, and show them side by side."""
    with clear_errors():
        from pieli.checks.aids.compare import compare_cases, parse_codes
        from pieli.io.settings_file import read_cases
        from pieli.plugin.cli import side_by_side

        names = () if codes is None else parse_codes(codes)
        if any(file.suffix.lower() == ".toml" for file in files):
            if len(files) > 1 or settings or loads or select or assume_concrete:
                raise InputError(
                    "A case file is compared by itself, with no other file and no model's options."
                )
            tables = read_cases(files[0]).case
            try:
                cases = compare_cases(tables, names)
            except InputError as error:
                raise InputError(f"{files[0]}: {error}") from None
            data, lines = encode(cases), side_by_side.case_lines(cases)
            failed = any("fail" in case.status.values() for case in cases)
        else:
            from pieli.api.comparing import compare_model

            with progress() as report:
                model = compare_model(
                    files,
                    names,
                    settings=settings,
                    loads=loads,
                    select=select or (),
                    assume_concrete=assume_concrete,
                    workers=worker_count(workers),
                    progress=report,
                )
            data, lines = encode(model), side_by_side.model_lines(model, everything)
            failed = any(totals.counts["fail"] for totals in model.totals.values())
    print(json.dumps(json.loads(data), indent=1) if as_json else "\n".join(lines))
    raise typer.Exit(int(failed))
