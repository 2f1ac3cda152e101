"""What one member carries, and where that came from."""

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np

from pieli.checks.loads.ledger import Ledger
from pieli.model.actions import Array
from pieli.model.checks import Input
from pieli.model.geometry import Region
from pieli.model.results import LoadSource
from pieli.model.structure import Member
from pieli.text.messages import say

SourceKind = Literal["self", "slab", "beam", "wall", "column", "table"]


class Account:
    def __init__(self, member: Member) -> None:
        self.member = member
        self.inputs: dict[Input, None] = {}
        self._own_inputs: dict[Input, None] = {}
        self._doubts: dict[str, None] = {}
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
        self.inputs.update(dict.fromkeys(inputs))

    def note(self, value: Input) -> None:
        self.inputs[value] = None

    def note_own(self, value: Input) -> None:
        """Note an input that does not travel down with its load."""
        self._own_inputs[value] = None

    def doubt(self, sentence: str) -> None:
        self._doubts[sentence] = None

    def closed(self, ledger: Ledger) -> dict[str, Any]:
        """The fields that every `Loaded` has."""
        reaction, sources = np.zeros(ledger.size), []
        for key, (name, kind, force, tributary) in self._sources.items():
            reaction += force
            if amounts := ledger.in_kN(force):
                sources.append(LoadSource(key, name, kind, amounts, tributary))
        return {
            "reaction": reaction[:-1],
            "sources": tuple(sources),
            "inputs": (*self.inputs, *self._own_inputs),
            "doubts": tuple(self._doubts),
        }
