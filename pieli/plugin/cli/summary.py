"""What the terminal says after a check."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console
from rich.table import Table

from pieli.io.printable import printable
from pieli.model.analysis import Stability
from pieli.model.results import Element, Results, Status
from pieli.model.structure import Finding
from pieli.plugin.cli.terminal import console
from pieli.text.kinds import KIND_NAMES
from pieli.text.stability import BRACED_BY_OTHERS
from pieli.text.utilisations import as_ratio
from pieli.text.whose_bars import bar_account

_STATUSES: dict[Status, tuple[str, str]] = {
    "pass": ("pass", "green"),
    "fail": ("fail", "bold red"),
    "not_checked": ("not checked", "yellow"),
    "out_of_scope": ("out of scope", "dim"),
}
_GRAVEST_FIRST = ("fail", "not_checked", "pass")
_MOST_LINES = 5
_MOST_BUILDINGS = 20
_MOST_ASSUMPTIONS = 10
_MOST_FINDINGS = 40


def print_summary(results: Results, folder: Path, files: Sequence[Path]) -> None:
    output = console()
    output.print(printable(f"{results.project or ', '.join(results.files)}, to {results.code}"), style="bold")
    if results.braced_by_others:
        output.print(str(BRACED_BY_OTHERS), style="yellow")
    output.print(_counts(results))
    if results.count("out_of_scope") == len(results.elements):
        output.print("The model has no load-bearing concrete walls, columns or footings to check.")
        if results.bar_count.placed:
            output.print("The bars of its beams, slabs and stairs are reviewed: see the findings.")
    if account := bar_account(results.bar_count, results.elements):
        output.print(str(account))
    balance = results.equilibrium
    output.print(
        f"Loads: {balance.applied_kN:.0f} kN applied, {balance.grounded_kN:.0f} kN grounded, "
        f"{balance.unsupported_kN:.0f} kN unsupported."
    )
    reasons = Counter(e.reason for e in results.elements if e.status == "not_checked" and not e.accepted)
    accepted = [f"{e.mark} {e.name}: {e.accepted.reason}" for e in results.elements if e.accepted]
    findings = [finding for finding in results.findings if not finding.waived]
    buildings = sorted(results.stability, key=lambda building: _GRAVEST_FIRST.index(building.status))
    _section(output, "Overall stability", [_stability(building) for building in buildings], _MOST_BUILDINGS)
    _section(output, "Worst elements", _worst(results), max(_MOST_LINES, min(results.count("fail"), 10)))
    _section(output, "Accepted by the engineer", list(dict.fromkeys(accepted)))
    _section(output, "Not checked", [f"{count} x {reason}" for reason, count in reasons.most_common()])
    _section(output, "Findings", [_finding(finding) for finding in findings])
    _section(
        output, "Assumptions", [said for said in results.assumptions if said != account], _MOST_ASSUMPTIONS
    )
    if results.unconfirmed:
        output.print(
            f"  Code values used that are not confirmed by an official text: {len(results.unconfirmed)}."
        )
    output.print(f"\nNot covered: {', '.join(results.not_covered)}. For a responsible engineer to review.")
    names = [file.name for file in files if file.parent == folder]
    if sheets := len(files) - len(names):
        names.append(f"{sheets} DXF sheets in drawings")
    output.print(f"Written to {folder}: {', '.join(names)}")


def print_review(results: Results, folder: Path, files: Sequence[Path]) -> None:
    output, findings = console(), [finding for finding in results.findings if not finding.waived]
    output.print(printable(results.project or ", ".join(results.files)), style="bold")
    members = len(results.elements) + len(results.others)
    output.print(f"Members reviewed, with no analysis or design: {members}. Findings: {len(findings)}.")
    if account := bar_account(results.bar_count, ()):
        output.print(str(account))
    for severity, title in (("error", "Errors"), ("warning", "Warnings"), ("info", "Notes")):
        lines = [_finding(finding) for finding in findings if finding.severity == severity]
        _section(output, title, lines, _MOST_FINDINGS)
    output.print(f"\nWritten to {folder}: {', '.join(file.name for file in files)}")


def _finding(finding: Finding) -> str:
    return f"{finding.code} ({len(finding.global_ids)}): {finding.message}"


def _counts(results: Results) -> Table:
    counts = Counter((element.kind, element.status) for element in results.elements)
    table = Table("", box=None)
    for status, (title, style) in _STATUSES.items():
        table.add_column(title, justify="right", style=style if results.count(status) else "")
    for kind in KIND_NAMES:
        table.add_row(KIND_NAMES[kind].plural.lower(), *(str(counts[kind, status]) for status in _STATUSES))
    return table


def _stability(building: Stability) -> str:
    figures = []
    if building.sway_mm is not None:
        figures.append(f"sway {building.sway_mm:.1f} mm")
    if building.amplification is not None:
        figures.append(f"amplification {building.amplification:.2f}")
    said = " ".join(filter(None, (f"{', '.join(figures)}." if figures else "", building.reason)))
    return f"{_STATUSES[building.status][0]:<11}  {building.name}: {said}".removesuffix(": ")


def _worst(results: Results) -> list[str]:
    """A line per mark: every failure, and the fullest passes where there is room."""

    def badness(element: Element) -> tuple[bool, float]:
        return element.status == "fail", element.utilisation or 0.0

    groups = [group for group in results.by_mark().values() if group[0].status in ("pass", "fail")]
    groups = [group for group in groups if not group[0].accepted]
    worst = sorted((max(group, key=badness) for group in groups), key=badness, reverse=True)
    lines = []
    failures = sum(element.status == "fail" for element in worst)
    for element in worst[: max(_MOST_LINES, failures)]:
        verdict = f"{element.mark:<6} {element.status:<4} {as_ratio(element.utilisation or 0):>5}"
        line = f"{verdict}  {element.name} ({element.storey})"
        lines.append(f"{line}: {element.reason}" if element.reason else line)
    return lines


def _section(output: Console, title: str, lines: Sequence[str], most: int = _MOST_LINES) -> None:
    if lines:
        output.print(f"\n{title}", style="bold")
    for line in lines[:most]:
        output.print(f"  {printable(line)}")
    if len(lines) > most:
        output.print(f"  and {len(lines) - most} more, in the report and results.json")
