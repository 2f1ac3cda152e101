"""From the checks of measured bars to a part's verdict."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from pieli.checks.codes import Limit
from pieli.checks.idealisation.tolerances import DRAWN_TOLERANCE
from pieli.checks.members.shared import make_part
from pieli.checks.members.wall.trial import Trial
from pieli.model.checks import Check
from pieli.model.geometry import bounds_of
from pieli.model.results import Part
from pieli.text.messages import joined, say

UNDERSIDE = say("Measured to the underside.")
_OF_A_LAYOUT = ("cover", "room_for_bars")

AnyTrial = TypeVar("AnyTrial", bound=Trial)


class Measured(NamedTuple):
    """A check that needs no forces, and its place in the member's elevation."""

    x: float
    y: float
    check: Check


def part_at(parts: Sequence[Part], x: float, y: float) -> Part:
    """The nearest to a place in the elevation."""

    def distance(part: Part) -> float:
        x0, y0, x1, y1 = bounds_of(part.outline_mm)
        return max(x0 - x, x - x1, y0 - y, y - y1)

    return min(parts, key=distance)


def worst_by_part(measured: Iterable[Measured], parts: Sequence[Part]) -> dict[str, list[Check]]:
    """The worst check of each kind, in the part that is nearest to its place."""
    worst: dict[str, dict[str, Check]] = {part.id: {} for part in parts}
    for x, y, check in sorted(measured, key=lambda found: -found.check.utilisation):
        worst[part_at(parts, x, y).id].setdefault(check.id, check)
    return {id: list(checks.values()) for id, checks in worst.items()}


def as_drawn(limit: Limit, there: float) -> Iterable[Check]:
    """The checks of a least length, which may be drawn a little short."""
    is_short = there < limit.value <= there + DRAWN_TOLERANCE
    return limit.checks(limit.value if is_short else max(round(there, 1), 0.0))


def is_of_a_layout(check: Check) -> bool:
    """Whether it is about where a design would put its bars. The model's are measured instead."""
    return check.id in _OF_A_LAYOUT and check.note != UNDERSIDE


def as_placed(trial: AnyTrial) -> AnyTrial:
    """The trial, which no longer fails for where a design would put its bars."""
    trial.checks = [check for check in trial.checks if check.holds or not is_of_a_layout(check)]
    return trial


def remade(part: Part, checks: Iterable[Check], unchecked: Iterable[str] = ()) -> Part:
    """The part with these checks, and with more reasons why it cannot pass. Advice on a design is dropped."""
    reasons = [*([part.reason] if part.status == "not_checked" and part.reason else []), *unchecked]
    return make_part(
        part.id,
        part.role,
        part.designed_as,
        part.outline_mm,
        list(checks),
        unchecked=reasons,
        reinforcement=part.reinforcement,
        design_forces=part.design_forces,
        charts=part.charts,
        force_sums=part.force_sums,
    )


def merged(parts: Sequence[Part]) -> Part:
    """One part that was verified in stretches, with the forces of the worst."""
    worst = max(parts, key=lambda part: part.utilisation or 0.0)
    summary = joined("; ", dict.fromkeys(part.reinforcement for part in parts if part.reinforcement))
    unchecked = [part.reason for part in parts if part.status == "not_checked" and part.reason]
    checks = [check for part in parts for check in part.checks]
    return remade(replace(worst, reinforcement=summary), checks, unchecked)
