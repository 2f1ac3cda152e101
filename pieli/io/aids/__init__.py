"""Design aids as a workbook and as pages to print."""

import tempfile
from pathlib import Path

from pieli.io.aids.pages import pages
from pieli.io.aids.workbook import workbook
from pieli.model.aids import Aids
from pieli.model.errors import InputError

__all__ = ["write_aids"]


def write_aids(aids: Aids, folder: Path) -> list[Path]:
    """Both files are whole before either replaces an earlier one. Nothing else in the folder is touched."""
    contents = {"tables.xlsx": workbook(aids), "tables.html": pages(aids).encode()}
    for name in contents:
        if (folder / name).is_dir():
            raise InputError(f"{folder / name} is a folder, where a file of that name is to be written.")
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".pieli-staging-", dir=folder) as staging:
        for name, data in contents.items():
            (Path(staging) / name).write_bytes(data)
        return [(Path(staging) / name).replace(folder / name) for name in contents]
