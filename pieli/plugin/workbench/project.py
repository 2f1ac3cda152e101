"""The project's folder: its models, its settings and its outputs."""

import itertools
import json
import re
from collections.abc import Sequence
from pathlib import Path

from pieli.io.output_manifest import digest
from pieli.model.errors import InputError

_CHOICES = ".pieli-workbench.json"
_MODEL_NAME = re.compile(r'[^\x00-\x1f<>:"/\\|?*.][^\x00-\x1f<>:"/\\|?*]{0,150}\.ifc(zip)?', re.IGNORECASE)


class Project:
    """Which models are checked together is remembered in the folder, for the next start."""

    def __init__(self, folder: Path, models: Sequence[Path] = (), loads: Path | None = None) -> None:
        self.folder = folder.resolve()
        self.settings = self.folder / "pieli.toml"
        self.cases = self.folder / "pieli-cases.toml"
        self.out = self.folder / "pieli-out"
        self.loads = loads
        self.models = [model.resolve() for model in models] or self._remembered()
        if models:
            self._remember()

    @property
    def inputs(self) -> list[Path]:
        return [*self.models, self.settings, *([self.loads] if self.loads else [])]

    def stamp(self) -> list[tuple[Path, int, int]]:
        """Differs once any input has been saved again."""
        states = ((path, path.stat()) for path in self.inputs if path.is_file())
        return [(path, state.st_size, state.st_mtime_ns) for path, state in states]

    def place_for_upload(self, name: str) -> Path:
        if not _MODEL_NAME.fullmatch(name):
            raise InputError(f"'{name}' is not the name of an IFC or ifcZIP file.")
        return self.folder / f".{name}.part"

    def add_model(self, name: str, upload: Path) -> None:
        """No file is overwritten. A new revision gets a number, and is checked in place of the old one."""
        first = self.folder / name
        numbered = (first.with_stem(f"{first.stem} ({number})") for number in itertools.count(2))
        for path in itertools.chain([first], numbered):
            if not path.exists():
                upload.replace(path)
            elif not path.is_file() or digest(path) != digest(upload):
                self.models = [model for model in self.models if model != path]
                continue
            self.models = list(dict.fromkeys([*self.models, path]))
            break
        self._remember()

    def drop_model(self, name: str) -> None:
        """From the check. The file stays."""
        self.models = [model for model in self.models if model.name != name]
        self._remember()

    def outputs(self) -> dict[str, Path]:
        """By their paths in the output folder. A link that leads out of it is none."""
        files = (file for file in sorted(self.out.rglob("*")) if not file.name.startswith("."))
        inside = (file for file in files if file.is_file() and file.resolve().is_relative_to(self.out))
        return {file.relative_to(self.out).as_posix(): file for file in inside}

    def _remembered(self) -> list[Path]:
        try:
            names = json.loads((self.folder / _CHOICES).read_text(encoding="utf-8"))["models"]
            return [self.folder / name for name in names if (self.folder / name).is_file()]
        except (OSError, ValueError, KeyError, TypeError):
            return []

    def _remember(self) -> None:
        names = [model.name if model.parent == self.folder else str(model) for model in self.models]
        (self.folder / _CHOICES).write_text(json.dumps({"models": names}), encoding="utf-8")
