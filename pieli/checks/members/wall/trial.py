"""A trial of one arrangement of bars, and the search for the lightest that holds."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import TypeVar

from msgspec import Struct, field
from msgspec.structs import replace

from pieli.checks.members.shared import Notation
from pieli.checks.members.shared.verdict import noted
from pieli.checks.members.wall.layers import Layers
from pieli.model.analysis import ForceSum
from pieli.model.bars import BarSet
from pieli.model.checks import Chart, Check

Candidate = TypeVar("Candidate")
Outcome = TypeVar("Outcome", bound="Trial")


class Trial(Struct, kw_only=True):
    """One arrangement of bars, or none, with its checks."""

    checks: list[Check] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    bars: list[BarSet] = field(default_factory=list)
    summary: str = ""
    forces: dict[str, float] = field(default_factory=dict)
    sums: list[ForceSum] = field(default_factory=list)
    """The rows that add up to those forces."""
    charts: tuple[Chart, ...] = ()
    horizontal: Notation | None = None
    """The horizontal mesh that it counts on."""
    outer: float = 0.0
    """The diameter of its thickest bar in the outermost layer."""
    vertical_bar: float = 0.0
    """The same for the layer of vertical bars."""

    def state(self, sums: Iterable[ForceSum]) -> None:
        """Adds these to its design forces."""
        for force in sums:
            self.sums.append(force)
            self.forces[force.name] = sum(term.characteristic * term.factor for term in force.terms)

    def noted(self, sentence: str) -> "Trial":
        """With this first in the note of each check."""
        return replace(self, checks=[noted(check, sentence) for check in self.checks])

    @property
    def worst(self) -> float:
        """The greatest utilisation."""
        return max((check.utilisation for check in self.checks), default=0.0)

    @property
    def holds(self) -> bool:
        return self.worst <= 1.0

    def is_under(self, cap: float) -> bool:
        """Whether it holds, with no check of strength above this utilisation."""
        return self.holds and all(check.detailing or check.utilisation <= cap for check in self.checks)

    @property
    def passes(self) -> bool:
        return self.holds and not self.unchecked

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if not check.holds]


def first_holding(candidates: Sequence[Candidate], holds: Callable[[Candidate], object]) -> Candidate | None:
    """The first candidate that holds, found in doubling strides and then by bisection, or None."""
    if not candidates:
        return None
    failed, held = -1, 0
    while not holds(candidates[held]):
        if held == len(candidates) - 1:
            return None
        failed, held = held, min(2 * held + 1, len(candidates) - 1)
    while held - failed > 1:
        middle = (failed + held) // 2
        failed, held = (failed, middle) if holds(candidates[middle]) else (middle, held)
    return candidates[held]


def lightest(
    candidates: Sequence[Candidate], verify: Callable[[Candidate], Outcome], cap: float = 1.0
) -> Outcome:
    """The first that stays under the cap, of candidates that grow stronger.

    Otherwise it is the first that holds, or else the best of those tried.
    """
    tried: dict[int, Outcome] = {}

    def holds(index: int) -> bool:
        tried[index] = verify(candidates[index])
        return tried[index].is_under(cap)

    first = first_holding(range(len(candidates)), holds)
    if first is None and cap < 1:
        return lightest(candidates, verify)
    return min(tried.values(), key=lambda trial: round(trial.worst, 2)) if first is None else tried[first]


def lightest_allowed(
    candidates: Iterator[Candidate],
    layers: Layers,
    allows: Callable[[Candidate, Layers], bool],
    carries: Callable[[Candidate, Layers], bool],
    verify: Callable[[Candidate, Layers], Outcome],
    cap: float = 1.0,
) -> Outcome:
    """The lightest that the detailing rules allow and that holds, or else the best of those tried.

    The first usually holds. After it, the quick check `carries` skips those that are far too light.
    """
    first = next(candidates)
    allowed = (bars for bars in chain([first], candidates) if allows(bars, layers))
    trial = verify(next(allowed, first), layers)
    if trial.is_under(cap):
        return trial
    heavier = list(allowed)
    if not heavier:
        return trial
    start = bisect_left(heavier, True, hi=len(heavier) - 1, key=lambda bars: carries(bars, layers))
    stronger = lightest(heavier[start:], lambda bars: verify(bars, layers), cap)
    if trial.holds:
        return stronger if stronger.is_under(cap) else trial
    return stronger if stronger.worst < trial.worst else trial
