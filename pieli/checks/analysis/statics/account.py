"""What one member carries, and where that came from."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from pieli.checks.loads.actions import ActionVectors
from pieli.checks.loads.load import SourceKind
from pieli.model.actions import Array
from pieli.model.checks import Input
from pieli.model.geometry import Region
from pieli.model.results import LoadSource
from pieli.model.structure import Member
from pieli.text.messages import say


class Account:
    def __init__(self) -> None:
        self.inputs: dict[Input, None] = {}
        self._own_inputs: dict[Input, None] = {}
        self._sources: dict[str, tuple[str, SourceKind, Array, tuple[Region, ...]]] = {}

    def add(
        self,
        source: Member | None,
        kind: SourceKind,
        force: Array,
        tributary: tuple[Region, ...] = (),
        inputs: Iterable[Input] = (),
    ) -> None:
        key, name = (source.key, source.name) if source else ("", say("Load table"))
        if earlier := self._sources.get(key):
            force, tributary = earlier[2] + force, earlier[3] + tributary
        self._sources[key] = name, kind, force, tributary
        self.note(inputs)

    def note(self, inputs: Iterable[Input]) -> None:
        self.inputs.update(dict.fromkeys(inputs))

    def note_own(self, inputs: Iterable[Input]) -> None:
        """Note inputs that do not travel down with its load."""
        self._own_inputs.update(dict.fromkeys(inputs))

    def closed(self, vectors: ActionVectors) -> dict[str, Any]:
        """Its fields of `Loaded`."""
        reaction, sources = np.zeros(vectors.size), []
        for key, (name, kind, force, tributary) in self._sources.items():
            reaction += force
            if amounts := vectors.in_kN(force):
                sources.append(LoadSource(key, name, kind, amounts, tributary))
        return {
            "reaction": reaction[:-1],
            "sources": tuple(sources),
            "inputs": (*self.inputs, *self._own_inputs),
        }
