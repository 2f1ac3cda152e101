"""`pieli tables`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pieli.plugin.cli.check import Code, Out, SettingsFile
from pieli.plugin.cli.terminal import clear_errors, progress


def _sizes(of: str) -> Any:
    return typer.Option(metavar="SIZES", help=of)


def _bars(such_as: str) -> Any:
    return typer.Option(metavar="BARS", help=such_as)


def tables(
    out: Out = Path("pieli-tables"),
    code: Code = None,
    concrete: Annotated[
        str | None, typer.Option(metavar="CLASS", help="Such as C30/37, K35-2 or B35.")
    ] = None,
    settings: SettingsFile = None,
    topics: Annotated[
        str | None,
        typer.Option(
            metavar="LIST", help="Any of classification,walls,lintels,piers,anchorage. Default: all."
        ),
    ] = None,
    thicknesses: Annotated[str | None, _sizes("Of walls, lintels and piers.")] = None,
    heights: Annotated[str | None, _sizes("Clear heights of walls and piers.")] = None,
    eccentricities: Annotated[str | None, _sizes("Of the load on a wall.")] = None,
    meshes: Annotated[str | None, _bars('Of walls, such as "T8 k200,T10 k150".')] = None,
    spans: Annotated[str | None, _sizes("Clear spans of lintels.")] = None,
    depths: Annotated[str | None, _sizes("Of lintels.")] = None,
    lintel_bars: Annotated[str | None, _bars("At the bottom and at the top, such as 2T12,3T16.")] = None,
    lintel_links: Annotated[str | None, _bars('Such as "T8 k150".')] = None,
    widths: Annotated[str | None, _sizes("Of piers.")] = None,
    pier_bars: Annotated[str | None, _bars("Such as 4T12,6T16.")] = None,
    diameters: Annotated[str | None, _sizes("Of bars to anchor and lap.")] = None,
) -> None:
    """Write capacity tables and charts, as a workbook and as pages to print.

    SIZES are in mm: a list such as 160,180,200, a range such as 2400:3600:300, or both.
    """
    with clear_errors():
        from pieli.api.tabulating import write_tables
        from pieli.checks.aids.tables import parse_request

        request = parse_request(
            {
                "topics": topics,
                "thicknesses": thicknesses,
                "heights": heights,
                "eccentricities": eccentricities,
                "meshes": meshes,
                "spans": spans,
                "depths": depths,
                "lintel_bars": lintel_bars,
                "lintel_links": lintel_links,
                "widths": widths,
                "pier_bars": pier_bars,
                "diameters": diameters,
            }
        )
        with progress() as report:
            aids, files = write_tables(
                request, out, settings=settings, code=code, concrete=concrete, progress=report
            )
    materials = ", ".join(str(given.value) for given in aids.inputs if not given.unit)
    print(f"Design aids to {aids.code}: {materials}.")
    print(*aids.assumptions, sep="\n")
    if aids.unconfirmed:
        print(f"Code values used that are not confirmed by an official text: {len(aids.unconfirmed)}.")
    print(f"Written to {out}: {', '.join(file.name for file in files)}")
