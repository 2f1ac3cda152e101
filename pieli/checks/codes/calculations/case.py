"""What a kind of calculation is made of: a typed table, and a function that fills in a sheet from it."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any, ClassVar, NamedTuple

from msgspec import Meta, Struct

from pieli.checks.codes import Concrete, DesignCode, Limit, Steel, Working
from pieli.model.checks import CaseResult, Check, Step
from pieli.model.errors import InputError, NotCheckedError
from pieli.text.messages import message_of, say

Size = Annotated[float, Meta(ge=1, le=1e6)]
Distance = Annotated[float, Meta(ge=0, le=1e6)]
Diameter = Annotated[float, Meta(ge=3, le=50)]
Area = Annotated[float, Meta(ge=0, le=1e8)]
Count = Annotated[int, Meta(ge=1, le=1000)]
Force = Annotated[float, Meta(ge=-1e8, le=1e8)]
"""Or a moment."""
Magnitude = Annotated[float, Meta(ge=0, le=1e8)]


class Case(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """The keys of one kind, besides name, kind, code, consequence_class and annex."""

    needs: ClassVar[dict[str, str]] = {}
    """Keys that mean nothing without another, and would otherwise be ignored."""


class CalculationSheet:
    """The answer to one case, as it is worked out."""

    def __init__(self, code: DesignCode, converts: bool = False) -> None:
        self.code = code
        self.converts = converts
        """The case was written for another code, so its materials are mapped rather than refused."""
        self.values: dict[str, float] = {}
        """In the units that their keys end in."""
        self.checks: list[Check] = []
        self.steps: list[Step] = []
        self.not_checked: list[str] = []
        self.notes: list[str] = []
        self.unconfirmed: set[str] = set()

    def strength_class(self, name: str) -> Concrete:
        with blaming("concrete"):
            if not self.converts:
                return self.code.concrete.strength_class(name)
            concrete, note = self.code.concrete.map_concrete(name)
        if note:
            self.notes.append(note)
        return concrete

    def steel(self, name: str | None, concrete: Concrete) -> Steel:
        with blaming("steel"):
            try:
                return self.code.concrete.steel(name, concrete)
            except InputError:
                if not self.converts:
                    raise
        usual = self.code.concrete.steel(None, concrete)
        self.notes.append(
            say(
                "{code} has no steel {name}, so its usual {usual} is taken.",
                code=self.code.name,
                name=name,
                usual=usual.name,
            )
        )
        return usual

    def materials(self, concrete: str, steel: str | None) -> tuple[Concrete, Steel]:
        found = self.strength_class(concrete)
        return found, self.steel(steel, found)

    @contextmanager
    def working(self) -> Iterator[Working]:
        """A working whose steps go on the sheet, because they belong to no check."""
        work = Working()
        yield work
        latest = {step.symbol: step for step in self.steps}
        recorded = (*work.inputs.values(), *work.steps.values())
        self.steps += [step for step in recorded if step != latest.get(step.symbol)]
        if work.clause:
            self.notes.append(say("The working follows {clause}.", clause=work.clause))
        self.notes += work.notes
        self.unconfirmed |= work.unconfirmed

    def limit(self, key: str, limit: Limit, provided: float | None = None, scale: float = 1.0) -> None:
        """A detailing rule as a value, checked against what is provided or else shown with its working."""
        for check in limit.checks(limit.value if provided is None else provided):
            self.values[key] = limit.value * scale
            if provided is not None:
                self.checks.append(check)
                continue
            with self.working() as work:
                work.cite(check.clause)
                work.uses(*check.unconfirmed)
                work.steps = {step.symbol: step for step in (*check.inputs, *check.steps)}

    @contextmanager
    def optional(self) -> Iterator[None]:
        """A rule that the code lacks leaves this part unchecked, and the rest of the case stands."""
        try:
            yield
        except InputError:
            raise
        except NotCheckedError as error:
            self.not_checked.append(message_of(error))

    def result(self, name: str, kind: str, code: str | None) -> CaseResult:
        keys = self.unconfirmed.union(*(check.unconfirmed for check in self.checks))
        return CaseResult(
            name=name,
            kind=kind,
            code=code,
            values={key: float(f"{value:.8g}") for key, value in self.values.items() if math.isfinite(value)},
            checks=tuple(self.checks),
            steps=tuple(self.steps),
            not_checked=tuple(dict.fromkeys(self.not_checked)),
            notes=tuple(dict.fromkeys((*self.notes, *self.code.describe_unconfirmed(keys)))),
        )


class Kind(NamedTuple):
    """A kind of calculation. A module lists its kinds by name in `KINDS`."""

    table: type[Case]
    run: Callable[[Any, CalculationSheet], None]
    uses_code: bool = True


@contextmanager
def blaming(key: str) -> Iterator[None]:
    """Name the key in a complaint about its value."""
    try:
        yield
    except InputError as error:
        raise InputError(str(error) if str(error).startswith(key) else f"{key}: {error}") from None


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise InputError(complaint)
