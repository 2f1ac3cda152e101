"""One check over many combinations at once. Only the governing one is written out."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pieli.checks.codes import Working
from pieli.model.actions import Array
from pieli.model.checks import OFF_SCALE, Check

_SCALES = {"kN/m": 1e-3, "kNm/m": 1e-3, "kN/m³": 1e6, "m²/m": 1e-6}
"""Beyond what `Working` converts. A strip's forces are those on one metre of it."""

Term = tuple[str, float | Array, str] | tuple[str, float | Array, str, str]
"""A symbol, its value in N and mm, the unit to show it in and, unless it is an input, its formula."""


@dataclass(frozen=True)
class Sweep:
    """Arrays broadcast against each other, and their last axis follows `combinations`."""

    id: str
    clause: str
    combinations: Sequence[str]
    demand: Array
    capacity: float | Array
    unit: str
    terms: Sequence[Term]
    note: str = ""
    unconfirmed: tuple[str, ...] = ()

    @cached_property
    def _ratios(self) -> Array:
        ratios: Array = self.demand / np.maximum(self.capacity, 1e-9)
        if np.min(self.capacity) > 0:
            return ratios
        return np.where(self.capacity > 0, ratios, np.where(self.demand > 0, OFF_SCALE, 0.0))

    @property
    def utilisation(self) -> float:
        return min(self._ratios.item(self._worst), OFF_SCALE)

    def governing(self, value: float | Array) -> float:
        """What an array holds for the governing case and combination."""
        if not isinstance(value, np.ndarray):
            return value
        ratios = self._ratios
        full = value if value.shape == ratios.shape else np.broadcast_to(value, ratios.shape)
        return float(full.flat[self._worst])

    @property
    def governing_place(self) -> tuple[int, int]:
        """The case and the combination."""
        return divmod(self._worst, len(self.combinations))

    @cached_property
    def _worst(self) -> int:
        return int(self._ratios.argmax())

    def check(self) -> Check:
        work = Working()
        work.cite(self.clause)
        work.note(self.note)
        work.uses(*self.unconfirmed)
        for term in self.terms:
            work(term[0], self.governing(term[1]) * _SCALES.get(term[2], 1.0), *term[2:])
        demand, capacity = (
            max(self.governing(value), 0.0) * _SCALES.get(self.unit, 1.0)
            for value in (self.demand, self.capacity)
        )
        combination = self.combinations[self.governing_place[1]]
        return work.check(self.id, demand, capacity, self.unit, combination)
