"""The model review: findings from every stage, with repeats grouped and waivers applied."""

from collections.abc import Iterable

from pieli.checks.assessment.review.overlaps import overlapping_members
from pieli.checks.assessment.review.proportions import wall_proportions
from pieli.model.settings import Settings, Waiver, matches
from pieli.model.structure import Finding, Structure

__all__ = ["grouped", "overlapping_members", "review", "wall_proportions"]

_SEVERITIES = ("error", "warning", "info")


def review(structure: Structure, found: Iterable[Finding], settings: Settings) -> tuple[Finding, ...]:
    """All the findings, grouped. `found` holds those that were made after recognition."""
    names = {member.global_id: member.name for member in structure.members}
    return grouped([*structure.findings, *found], settings.review.waivers, names)


def grouped(
    findings: Iterable[Finding], waivers: tuple[Waiver, ...], names: dict[str, str]
) -> tuple[Finding, ...]:
    """One finding per code, message and waiver: the gravest first and the waived last."""
    groups: dict[tuple[str | None, str, str, str], list[Finding]] = {}
    # In the order of their details, so that a group's elements are listed as its details are.
    for finding in sorted(findings, key=lambda finding: (finding.details, finding.global_ids)):
        reason = next((waiver.reason for waiver in waivers if _waives(waiver, finding, names)), None)
        groups.setdefault((reason, finding.severity, finding.code, finding.message), []).append(finding)
    merged = [
        Finding(
            code,
            group[0].severity,
            message,
            tuple(dict.fromkeys(global_id for finding in group for global_id in finding.global_ids)),
            tuple(dict.fromkeys(detail for finding in group for detail in finding.details)),
            waived=reason,
        )
        for (reason, _, code, message), group in groups.items()
    ]
    return tuple(sorted(merged, key=_order))


def _order(finding: Finding) -> tuple[str, int, str, str]:
    return finding.waived or "", _SEVERITIES.index(finding.severity), finding.code, finding.message


def _waives(waiver: Waiver, finding: Finding, names: dict[str, str]) -> bool:
    return waiver.code == finding.code and (
        waiver.element == "*"
        or any(
            matches(waiver.element, global_id, names.get(global_id, "")) for global_id in finding.global_ids
        )
    )
