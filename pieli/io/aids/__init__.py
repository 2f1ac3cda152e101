"""Design aids as a workbook and as pages to print."""

from pathlib import Path

from pieli.io.aids.pages import pages
from pieli.io.aids.workbook import workbook
from pieli.io.output_folder import replacing_outputs
from pieli.model.aids import Aids

__all__ = ["write_aids"]


def write_aids(aids: Aids, folder: Path) -> list[Path]:
    """Both files are whole before either replaces an earlier one. Nothing else in the folder is touched."""
    contents = {"tables.xlsx": workbook(aids), "tables.html": pages(aids).encode()}
    with replacing_outputs(folder, (), manifest=".pieli-tables") as (staging, _):
        for name, data in contents.items():
            (staging / name).write_bytes(data)
    return [folder / name for name in contents]
