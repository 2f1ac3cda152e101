"""A comparison as lines for the terminal, with a column for each code."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from pieli.io.printable import printable
from pieli.model.checks import OFF_SCALE, CaseResult
from pieli.model.comparison import ComparedCase, ComparedElement, ComparedModel, Verdict
from pieli.model.results import Status
from pieli.text.utilisations import as_ratio

Row = Sequence[str]

_WIDTH = 100
_NAME_WIDTH = 34
_MOST_ELEMENTS = 10
_STATUSES: dict[Status, str] = {"pass": "pass", "fail": "FAIL", "not_checked": "not checked"}


def case_lines(cases: Sequence[ComparedCase]) -> Iterator[str]:
    """Many cases share their notes, so these are numbered and follow the last case."""
    numbers: dict[str, int] = {}
    for case in cases:
        cited = [
            sorted(numbers.setdefault(note, len(numbers) + 1) for note in _notes(result))
            for result in case.results.values()
        ]
        references = [("notes", *(",".join(map(str, numbers)) or "-" for numbers in cited))] * any(cited)
        yield printable(f"{case.name} ({case.kind})")
        yield from _table([*_case_rows(case), *references])
        for code, result in case.results.items():
            failures = (
                f"{check.id} fails: {check.demand:.4g} against {check.capacity:.4g} {check.unit}".strip()
                + "."
                for check in result.checks
                if not check.holds
            )
            yield from _paragraph(
                code, [*failures, *(f"Not checked: {reason}" for reason in result.not_checked)]
            )
        yield ""
    yield from ["Notes"] * bool(numbers)
    for note, number in numbers.items():
        yield from _paragraph(str(number), [note])


def _notes(result: CaseResult) -> list[str]:
    """Without those that cite the clauses of the steps, which only `pieli calc` prints."""
    return [note for note in result.notes if not note.startswith("The working follows")]


def _case_rows(case: ComparedCase) -> Iterator[Row]:
    yield "", *case.results
    for key in dict.fromkeys(key for result in case.results.values() for key in result.values):
        yield (
            key,
            *(
                _figure(result.values.get(key), case.differences_percent.get(code, {}).get(key))
                for code, result in case.results.items()
            ),
        )
    if any(value is not None for value in case.utilisation.values()):
        yield "utilisation", *map(_ratio, case.utilisation.values())
    detailing = [_detailing(result) for result in case.results.values()]
    if any(detailing):
        yield "detailing", *(words or "-" for words in detailing)
    if any(case.status.values()):
        yield "verdict", *(_STATUSES[status] if status else "-" for status in case.status.values())


def model_lines(model: ComparedModel, everything: bool) -> Iterator[str]:
    codes, totals = tuple(model.totals), model.totals.values()
    yield printable(model.project)
    yield from _table(
        [
            ("", *codes),
            *(
                (words.lower(), *(str(total.counts[status]) for total in totals))
                for status, words in _STATUSES.items()
            ),
            ("steel grade", *(", ".join(total.steel) or "-" for total in totals)),
        ]
    )
    if model.passing_under_all:
        yield f"\nThe {model.passing_under_all} elements that pass under every code"
        yield from _table(_steel_rows(model))
    yield from _element_lines(model, everything)
    yield "\nWhat each code assumes"
    for code, total in model.totals.items():
        unconfirmed = (
            f"Values used that no official text confirms: {len(total.unconfirmed)}; --json lists them."
        )
        yield from _paragraph(code, [*total.assumptions, *[unconfirmed] * bool(total.unconfirmed)])


def _steel_rows(model: ComparedModel) -> Iterator[Row]:
    totals = list(model.totals.values())
    yield "", *model.totals
    for kind in totals[0].steel_kg:
        differences = [None, *(total.steel_difference_percent.get(kind) for total in totals[1:])]
        masses = (
            _figure(total.steel_kg[kind], change, ".0f")
            for total, change in zip(totals, differences, strict=True)
        )
        yield "steel in all, kg" if kind == "all" else f"steel in {kind}s, kg", *masses
    yield "mean utilisation", *(_figure(total.mean_utilisation, digits=".2f") for total in totals)


def _element_lines(model: ComparedModel, everything: bool) -> Iterator[str]:
    def fullest(element: ComparedElement) -> float:
        return max(verdict.utilisation or 0.0 for verdict in element.verdicts.values())

    ranked = sorted(model.elements, key=fullest, reverse=True)
    disputed = [entry for entry in ranked if entry.disputed]
    agreed = [entry for entry in ranked if not entry.disputed]
    for title, elements in (
        ("Where the verdicts differ", disputed),
        ("Where they agree, fullest first", agreed),
    ):
        if not elements:
            continue
        shown = elements if everything else elements[:_MOST_ELEMENTS]
        yield f"\n{title}: utilisation and steel"
        rows = ((_name(entry), *map(_cell, entry.verdicts.values())) for entry in shown)
        yield from _table([("", *model.totals), *rows])
        if len(shown) < len(elements):
            yield f"  and {len(elements) - len(shown)} more; --all lists them."
        if elements is disputed:
            yield from _reasons(disputed, everything)


def _reasons(elements: Sequence[ComparedElement], everything: bool) -> Iterator[str]:
    """The commonest under each code."""
    for code in elements[0].verdicts:
        counts = Counter(
            element.verdicts[code].reason for element in elements if element.verdicts[code].reason
        )
        for reason, count in counts.most_common(None if everything else 2):
            yield from _paragraph(code, [f"{count} x {reason}"])


def _name(element: ComparedElement) -> str:
    """Shortened in the middle, since an exporter's name often ends in its only distinct part."""
    name = element.name or element.global_id
    name = printable(" ".join((f"{name} ({element.storey})" if element.storey else name).split()))
    half = _NAME_WIDTH // 2 - 1
    return name if len(name) <= _NAME_WIDTH else f"{name[:half]}..{name[-half:]}"


def _cell(verdict: Verdict) -> str:
    used = _ratio(verdict.utilisation)
    if verdict.status == "pass":
        return f"{used} {verdict.steel_kg:5.0f} kg"
    if verdict.fails_detailing and (verdict.utilisation or 0) <= 1:
        return f"{used}, FAIL detailing"
    if verdict.status == "fail" and (verdict.utilisation or 0) >= OFF_SCALE:
        return "FAIL by far"
    return f"FAIL {used}" if verdict.status == "fail" else _STATUSES[verdict.status]


def _detailing(result: CaseResult) -> str:
    rules = [check for check in result.checks if check.detailing]
    return "" if not rules else "met" if all(rule.holds for rule in rules) else "NOT MET"


def _ratio(utilisation: float | None) -> str:
    return "-" if utilisation is None else as_ratio(utilisation)


def _figure(value: float | None, difference: float | None = None, digits: str = "") -> str:
    if value is None:
        return "-"
    text = format(value, digits or (".0f" if abs(value) >= 1000 else ".4g"))
    return f"{text} ({difference:+.0f} %)" if difference and round(difference) else text


def _table(rows: Iterable[Row]) -> Iterator[str]:
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *cells in rows:
        figures = (cell.rjust(width) for cell, width in zip(cells, widths[1:], strict=True))
        if line := "  ".join(("", first.ljust(widths[0]), *figures)).rstrip():
            yield line


def _paragraph(code: str, sentences: Sequence[str]) -> list[str]:
    text = printable(" ".join(sentences))
    return textwrap.wrap(
        text, _WIDTH, initial_indent=f"  {code}: " if code else "  ", subsequent_indent="    "
    )
