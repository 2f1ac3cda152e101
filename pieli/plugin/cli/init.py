"""`pieli init`."""

from pathlib import Path
from typing import Annotated

import typer

from pieli.model.errors import InputError
from pieli.plugin.cli.terminal import clear_errors, expanded, progress


def init(
    models: Annotated[
        list[Path], typer.Argument(metavar="MODEL...", help="IFC or ifcZIP files of one project.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write in.")] = Path(),
    force: Annotated[bool, typer.Option("--force", help="Overwrite files that are there.")] = False,
) -> None:
    """Write settings and a load table to fill in, and an IDS file to send to the architect."""
    with clear_errors():
        from pieli.checks.codes import design_code
        from pieli.checks.recognition import recognise, worth_reading
        from pieli.io.ids import write_ids
        from pieli.io.ifc import read_model
        from pieli.io.output_folder import require_folder
        from pieli.io.templates import load_table_template, settings_template
        from pieli.model.settings import Settings

        settings, loads, ids = files = out / "pieli.toml", out / "loads.csv", out / "pieli.ids"
        require_folder(out)
        if not force and (there := [str(file) for file in files if file.exists()]):
            raise InputError(
                f"{', '.join(there)}: already there. Use another --out, or --force to overwrite."
            )
        with progress() as report:
            structure = recognise(
                read_model(expanded(models), Settings(), report, worth_reading(Settings())), Settings()
            )
        out.mkdir(parents=True, exist_ok=True)
        unconfirmed = design_code(Settings()).concrete.choices_to_confirm()
        settings.write_text(settings_template(structure, unconfirmed), encoding="utf-8")
        loads.write_text(load_table_template(structure), encoding="utf-8-sig", newline="")
        write_ids(ids)
    print(f"{settings}: the settings, each at its default. Use it with --settings.")
    print(f"{loads}: a table for your own forces. Use it with --loads.")
    print(f"{ids}: what Pieli needs from an export, for the architect.")
