"""A code's values, read from its TOML file. The tables named in `[unconfirmed]` have no official source."""

import tomllib
from importlib.resources import files
from typing import Any

from pieli.checks.codes.unconfirmed import descriptions
from pieli.checks.codes.working import SILENT, Working


class Data:
    def __init__(self, code: str, package: str) -> None:
        self.code = code
        self._tables = tomllib.loads((files(package) / "values.toml").read_text(encoding="utf-8"))
        described = descriptions(self._tables.pop("unconfirmed"))
        self.unconfirmed = {self.key(name): sentence for name, sentence in described.items()}

    def key(self, name: str) -> str:
        return f"{self.code}.{name}"

    def rows(self, name: str, work: Working = SILENT) -> dict[str, Any]:
        """A table. Reading an unconfirmed one is recorded in `work`."""
        if work is not SILENT and self.key(name) in self.unconfirmed:
            work.uses(self.key(name))
        table: dict[str, Any] = self._tables[name]
        return table

    def __call__(self, name: str, work: Working = SILENT) -> dict[str, float]:
        """A table of numbers."""
        return self.rows(name, work)

    def start(self, name: str) -> tuple[dict[str, float], Working]:
        """A table of numbers, and a new working that rests on it."""
        work = Working()
        return self(name, work), work
