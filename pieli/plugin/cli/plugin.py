"""`pieli plugin`."""

from pathlib import Path
from typing import Annotated

import typer

from pieli.plugin.cli.terminal import clear_errors

plugin = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Put Pieli into Blender or IfcPatch.")


@plugin.command()
def blender(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write in.")] = Path(),
    platform: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Put the libraries in the zip, for windows-x64, linux-x64, macos-arm64 or macos-x64.",
        ),
    ] = None,
    python: Annotated[
        str, typer.Option(metavar="X.Y", help="Blender's Python, for those libraries.")
    ] = "3.11",
) -> None:
    """Write the Blender extension, to install from disk, and print its path."""
    with clear_errors():
        from pieli.plugin.blender.packaging import write_extension

        print(write_extension(out, platform, python))


@plugin.command()
def ifcpatch() -> None:
    """Print the folder of the Reinforce recipe, for IFCPATCH_RECIPE_DIR."""
    print(Path(__file__).resolve().parent.parent / "recipes")
