"""From a part's checks to its status, utilisation and reason."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from msgspec.structs import replace

from pieli.checks.codes.combinations import analysis_of
from pieli.model.analysis import ForceSum
from pieli.model.checks import OFF_SCALE, Chart, Check
from pieli.model.errors import NotCheckedError
from pieli.model.geometry import Ring
from pieli.model.results import DesignedAs, Part, Role, Status
from pieli.text.check_names import check_name
from pieli.text.messages import arranged, message_of, say, sentences


def all_hold(checks: Iterable[Check]) -> bool:
    return all(check.utilisation <= 1.0 for check in checks)


def worst_of(checks: Iterable[Check]) -> Check | None:
    """The check that governs. A detailing rule counts only when it fails."""
    counted = [check for check in checks if not check.detailing or check.utilisation > 1.0]
    return max(counted, key=lambda check: check.utilisation, default=None)


@contextmanager
def noting(unchecked: list[str]) -> Iterator[None]:
    """Run checks that the code may have no rule for. The reason goes to the list and the work goes on."""
    try:
        yield
    except NotCheckedError as error:
        unchecked.append(message_of(error))


def make_part(
    id: str,
    role: Role,
    designed_as: DesignedAs | None,
    outline: Ring,
    checks: Sequence[Check],
    *,
    unchecked: Sequence[str] = (),
    advice: str = "",
    reinforcement: str = "",
    design_forces: Mapping[str, float] | None = None,
    charts: Sequence[Chart] = (),
    force_sums: Sequence[ForceSum] = (),
) -> Part:
    """A part fails if a check does. Otherwise it passes only if it has checks and nothing is `unchecked`.

    `unchecked` holds a sentence for each thing that could not be verified, and `advice` says what
    would help if the part fails.
    """
    worst = worst_of(checks)
    reasons = list(dict.fromkeys(unchecked)) or ([] if checks else [say("No check applies to this part.")])
    status: Status = "not_checked" if reasons else "pass"
    if worst is not None and not worst.holds:
        status, reasons = "fail", [failure_of(worst), advice]
    return Part(
        id=id,
        role=role,
        designed_as=designed_as,
        outline_mm=outline,
        status=status,
        utilisation=None if worst is None else worst.utilisation,
        reason=sentences(*reasons) or None,
        reinforcement=reinforcement,
        design_forces={key: round(value, 2) + 0.0 for key, value in (design_forces or {}).items()},
        checks=tuple(replace(check, analysis=analysis_of(check.combination)) for check in checks),
        charts=tuple(charts),
        force_sums=tuple(force_sums),
    )


def failure_of(check: Check) -> str:
    """One sentence on a check that fails."""
    name = check_name(check.id)
    demand, capacity = _quantity(check.demand, check.unit), _quantity(check.capacity, check.unit)
    if check.utilisation >= OFF_SCALE:
        return say(
            "The check of {name} fails by far: {demand} against {capacity}.",
            name=name,
            demand=demand,
            capacity=capacity,
        )
    percent = max(check.utilisation * 100, 101)
    return say(
        "The check of {name} fails at {percent:.0f} %: {demand} against {capacity}.",
        name=name,
        percent=percent,
        demand=demand,
        capacity=capacity,
    )


def _quantity(value: float, unit: str) -> str:
    """Three significant figures or a whole number, with the unit."""
    figure = arranged("{value:.0f}" if abs(value) >= 100 else "{value:.3g}", value=value)
    return sentences(figure, unit)


def noted(check: Check, sentence: str) -> Check:
    """The check with a sentence put first in its note."""
    return replace(check, note=sentences(sentence, check.note))
