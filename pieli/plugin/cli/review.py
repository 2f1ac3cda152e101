"""`pieli review`."""

from pathlib import Path
from typing import Annotated

import typer

import pieli
from pieli.plugin.cli.check import Code, Out, SettingsFile, Workers, worker_count
from pieli.plugin.cli.terminal import clear_errors, expanded, progress


def review(
    models: Annotated[
        list[Path], typer.Argument(metavar="MODEL...", help="IFC or ifcZIP files of one project.")
    ],
    out: Out = Path("pieli-review"),
    settings: SettingsFile = None,
    code: Code = None,
    ids: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A client's IDS to check too. It needs ifctester.")
    ] = None,
    workers: Workers = None,
) -> None:
    """Write the findings, the report and the BCF, with no analysis or design. An error makes the exit 1."""
    with clear_errors():
        from pieli.api import reviewing
        from pieli.api.writing import require_writable
        from pieli.plugin.cli.summary import print_review

        models = expanded(models)
        require_writable(out, reviewing.REVIEW_OUTPUTS, [path for path in (*models, settings, ids) if path])
        with progress() as report:
            results = reviewing.review(
                models, settings=settings, code=code, ids=ids, workers=worker_count(workers), progress=report
            )
            files = pieli.write(results, out, outputs=reviewing.REVIEW_OUTPUTS, model=models, progress=report)
        print_review(results, out, files)
    raise typer.Exit(
        int(any(finding.severity == "error" and not finding.waived for finding in results.findings))
    )
