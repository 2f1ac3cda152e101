"""The same cases, or the same model, under several codes. Differences are from the first code."""

from msgspec import Struct

from pieli.model.checks import CaseResult
from pieli.model.results import Status
from pieli.model.structure import Kind


class ComparedCase(Struct, frozen=True, kw_only=True):
    """Each dict is by code. A case that uses no code has one entry, under the empty name."""

    name: str
    kind: str
    results: dict[str, CaseResult]
    status: dict[str, Status | None]
    """None where the case gives values and has nothing to verify."""
    utilisation: dict[str, float | None]
    """Here and in a `Verdict` it leaves out detailing rules, which count only in the status."""
    differences_percent: dict[str, dict[str, float]]
    """By code, then by the key of a value."""


class Verdict(Struct, frozen=True, kw_only=True):
    status: Status
    utilisation: float | None
    fails_detailing: bool
    steel_kg: float | None
    """Of an element that passes."""
    steel_difference_percent: float | None
    reason: str | None


class ComparedElement(Struct, frozen=True, kw_only=True):
    global_id: str
    name: str
    storey: str
    kind: Kind
    verdicts: dict[str, Verdict]

    @property
    def disputed(self) -> bool:
        return len({verdict.status for verdict in self.verdicts.values()}) > 1


class Totals(Struct, frozen=True, kw_only=True):
    counts: dict[Status, int]
    concrete: tuple[str, ...]
    steel: tuple[str, ...]
    steel_kg: dict[str, float]
    """By kind of element and in "all", of the elements that pass under every code."""
    steel_difference_percent: dict[str, float]
    mean_utilisation: float | None
    """Of the same elements."""
    assumptions: tuple[str, ...]
    """Those that not every code makes."""
    unconfirmed: tuple[str, ...]


class ComparedModel(Struct, frozen=True, kw_only=True):
    project: str
    passing_under_all: int
    totals: dict[str, Totals]
    elements: tuple[ComparedElement, ...]
    """All but those that are out of scope."""
