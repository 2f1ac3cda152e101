"""One formula serves both the search for bars and the report.

Every rule takes a `Working` last. Left out, the rule only computes. Given, it also records its clause,
inputs and steps, and `Working.check` turns those into a `Check`:

    work = Working()
    resistance = code.concrete.bending_resistance(section, work)
    check = work.check("bending", moment, resistance, "kNm", combination)
"""

import math
from typing import Any, TypeVar

import numpy as np
from msgspec import Struct

from pieli.model.actions import Array
from pieli.model.checks import Check, Step, utilisation
from pieli.text.messages import joined

Number = TypeVar("Number", float, Array)

_PER_INTERNAL_UNIT = {
    "kN": 1e-3,
    "kN/m": 1.0,
    "kNm": 1e-6,
    "kNm/m": 1e-3,
    "kPa": 1e3,
    "GPa": 1e-3,
    "m": 1e-3,
    "m²": 1e-6,
    "1/m": 1e3,
    "mm²/m": 1e3,
    "%": 1e2,
    "‰": 1e3,
}
_LARGEST = 1e15


def shown(value: float | Array, unit: str) -> float:
    """A number in N and mm, or an array of one, in the unit that it is shown in. Always finite."""
    number = value.item() if isinstance(value, np.ndarray) else float(value)
    number *= _PER_INTERNAL_UNIT.get(unit, 1.0)
    if not abs(number) < _LARGEST:
        return math.copysign(_LARGEST, number)
    scale = 1e8 if 1e-5 < abs(number) < 1e-3 else 1e6 if abs(number) < 10 else 1e3
    # `round` gives an integer, which has no negative zero.
    return round(number * scale) / scale


class Working:
    """The record of one calculation. Values come in N, mm and MPa and are kept in the unit named."""

    __slots__ = ("clause", "inputs", "notes", "steps", "unconfirmed")

    def __init__(self) -> None:
        self.clause = ""
        self.inputs: dict[str, Step] = {}
        self.steps: dict[str, Step] = {}
        self.notes: list[str] = []
        self.unconfirmed: set[str] = set()

    def __call__(self, symbol: str, value: Number, unit: str = "", formula: str = "") -> Number:
        """Record a step, or without a formula an input, and hand the value back."""
        (self.steps if formula else self.inputs)[symbol] = Step(symbol, shown(value, unit), unit, formula)
        return value

    def cite(self, clause: str) -> None:
        """The first clause cited is the check's, so a rule cites its own before it calls others."""
        self.clause = self.clause or clause

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def uses(self, *keys: str) -> None:
        """Record that the result rests on these unconfirmed values of the code."""
        self.unconfirmed.update(keys)

    def add(self, other: "Working") -> None:
        """Take over all that another working has recorded."""
        self.clause = self.clause or other.clause
        self.inputs |= other.inputs
        self.steps |= other.steps
        self.unconfirmed |= other.unconfirmed
        for sentence in other.notes:
            self.note(sentence)

    def check(
        self,
        id: str,
        demand: float,
        capacity: float,
        unit: str,
        combination: str = "",
        *,
        detailing: bool = False,
    ) -> Check:
        """Demand against capacity, both in N and mm, with all that was recorded."""
        return Check(
            id,
            self.clause,
            combination,
            shown(demand, unit),
            shown(capacity, unit),
            unit,
            utilisation(float(demand), float(capacity)),
            tuple(self.inputs.values()),
            tuple(self.steps.values()),
            detailing,
            joined(" ", self.notes) if any(self.notes) else "",
            tuple(sorted(self.unconfirmed)),
        )


class _Silent(Working):
    __slots__ = ()

    def __call__(self, symbol: str, value: Number, unit: str = "", formula: str = "") -> Number:
        return value

    def cite(self, clause: str) -> None:
        pass

    def note(self, sentence: str) -> None:
        pass

    def uses(self, *keys: str) -> None:
        pass


class Sweeping(Working):
    """Keeps arrays of load points whole, until `at` picks the point to show."""

    __slots__ = ("_values",)

    def __init__(self) -> None:
        super().__init__()
        self._values: list[tuple[str, Any, str, str]] = []

    def __call__(self, symbol: str, value: Number, unit: str = "", formula: str = "") -> Number:
        self._values.append((symbol, value, unit, formula))
        return value

    def at(self, index: int, work: Working | None = None) -> Working:
        """The working of one load point, added to `work` if that is given."""
        work = work or Working()
        work.add(self)
        inputs, steps = work.inputs, work.steps
        for symbol, value, unit, formula in self._values:
            number = shown(value.item(index) if type(value) is np.ndarray else value, unit)
            (steps if formula else inputs)[symbol] = Step(symbol, number, unit, formula)
        return work


SILENT: Working = _Silent()
"""Records nothing."""


def given(**inputs: tuple[float, str]) -> Working:
    """A record of these inputs: symbol = (value, unit)."""
    work = Working()
    for symbol, (value, unit) in inputs.items():
        work(symbol, value, unit)
    return work


class Limit(Struct, frozen=True, cache_hash=True, gc=False):
    """A detailing rule: the least or the most of something, in N and mm."""

    id: str
    value: float
    unit: str
    lower: bool
    clause: str = ""
    formula: str = ""
    inputs: tuple[Step, ...] = ()
    unconfirmed: tuple[str, ...] = ()

    def allows(self, provided: float) -> bool:
        return provided >= self.value * (1 - 1e-9) if self.lower else provided <= self.value * (1 + 1e-9)

    def checks(self, provided: float) -> tuple[Check, ...]:
        """One check, or none where the code sets no such limit."""
        if not self.clause:
            return ()
        demand, capacity = (self.value, provided) if self.lower else (provided, self.value)
        symbol, _, formula = self.formula.partition(" = ")
        check = Check(
            id=self.id,
            clause=self.clause,
            combination="",
            demand=shown(demand, self.unit),
            capacity=shown(capacity, self.unit),
            unit=self.unit,
            utilisation=utilisation(demand, capacity),
            inputs=self.inputs,
            steps=(Step(symbol, shown(self.value, self.unit), self.unit, formula),) if formula else (),
            detailing=True,
            unconfirmed=self.unconfirmed,
        )
        return (check,)


NO_MINIMUM = Limit("", 0.0, "", lower=True)
NO_MAXIMUM = Limit("", math.inf, "", lower=False)
NEVER = Limit("", 0.0, "", lower=False)
"""An allowance that the code does not make."""


def at_least(
    id: str, value: float, unit: str, clause: str, formula: str = "", work: Working = SILENT
) -> Limit:
    """A lower limit. `formula` reads "symbol = expression", in the inputs recorded in `work`."""
    return Limit(id, value, unit, True, clause, formula, *_basis(work))


def at_most(
    id: str, value: float, unit: str, clause: str, formula: str = "", work: Working = SILENT
) -> Limit:
    """An upper limit; see `at_least`."""
    return Limit(id, value, unit, False, clause, formula, *_basis(work))


def _basis(work: Working) -> tuple[tuple[Step, ...], tuple[str, ...]]:
    return (*work.inputs.values(), *work.steps.values()), tuple(sorted(work.unconfirmed))
