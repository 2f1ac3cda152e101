"""A verification, recorded so that a report can print it."""

import math
from typing import Literal

from msgspec import Struct

Source = Literal["model", "settings", "default"]

OFF_SCALE = 99.0
"""The utilisation of a check that has no resistance at all, or more demand than this."""


class Step(Struct, frozen=True, gc=False, omit_defaults=True):
    """One number of a calculation, in the unit that it is shown in."""

    symbol: str
    """Such as "f_cd" or "λ_lim": what follows the underscore is a subscript."""
    value: float
    unit: str = ""
    formula: str = ""
    """In the symbols of the inputs and earlier steps, such as "α_cc·f_ck/γ_c". Empty for an input."""


class Check(Struct, frozen=True, gc=False, omit_defaults=True):
    """Demand against capacity. For a lower limit, the limit is the demand and what is there the capacity."""

    id: str
    clause: str
    combination: str
    demand: float
    capacity: float
    unit: str
    utilisation: float
    inputs: tuple[Step, ...] = ()
    steps: tuple[Step, ...] = ()
    detailing: bool = False
    """A rule such as minimum steel or spacing. It counts in a part's utilisation only when it fails."""
    note: str = ""
    unconfirmed: tuple[str, ...] = ()
    """Keys of the code's unconfirmed values that this check used."""
    analysis: str = ""
    """The analysis, "statics" or "elastic", whose forces govern. Empty for a rule that needs no force."""

    @property
    def holds(self) -> bool:
        return self.utilisation <= 1.0


def utilisation(demand: float, capacity: float) -> float:
    """Demand over capacity, rounded up to three decimals. Anything undefined is off the scale."""
    if not (math.isfinite(demand) and math.isfinite(capacity)):
        return OFF_SCALE
    if demand <= 0.0 <= capacity:
        return 0.0
    if capacity <= 0.0:
        return OFF_SCALE
    ratio = demand / capacity
    return math.ceil(ratio * 1e3 - 1e-6) / 1e3 if ratio < OFF_SCALE else OFF_SCALE


class Input(Struct, frozen=True, gc=False, omit_defaults=True):
    """A value that the design rests on, and where it came from."""

    name: str
    value: float | str
    unit: str
    source: Source
    lateral: bool = False
    """It is a characteristic load across the member."""


class UnconfirmedChoice(Struct, frozen=True):
    """A national choice that was not seen in an official text."""

    key: str
    """As an annex gives it, such as "materials.alpha_cc_pl"."""
    value: float
    what: str
    clause: str


class Chart(Struct, frozen=True, gc=False):
    """An N-M interaction diagram. Points are (M in kNm, N in kN)."""

    title: str
    resistance: tuple[tuple[float, float], ...]
    loads: tuple[tuple[float, float], ...]
    key_points: tuple[tuple[float, float], ...] = ()
    """Centric compression, zero strain at one face, balanced failure and pure bending."""


class CaseResult(Struct, frozen=True):
    """The answer to one case of `pieli calc`."""

    name: str
    kind: str
    code: str | None
    values: dict[str, float]
    checks: tuple[Check, ...]
    steps: tuple[Step, ...] = ()
    """The working of values that belong to no check."""
    not_checked: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def status(self) -> Literal["pass", "fail", "not_checked"] | None:
        """None where the case gives values and has nothing to verify."""
        if not all(check.holds for check in self.checks):
            return "fail"
        if self.not_checked:
            return "not_checked"
        return "pass" if self.checks else None
