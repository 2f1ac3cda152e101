"""The cases of `pieli calc` as a page to read and print, made of the report's own pieces."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pieli.io.printable import Speaker, printable, speaker
from pieli.io.report.calculations import Calculations
from pieli.io.report.page import Addition, report_page
from pieli.model.cases import CaseFile, MemberResult
from pieli.model.checks import CaseResult, Check
from pieli.model.results import Equilibrium, Results

_DOCUMENT = Addition(None, "case_document", lambda _: {})


def cases_page(file: CaseFile, answers: Sequence[CaseResult], addition: Addition = _DOCUMENT) -> str:
    said = speaker(file.language)
    results = Results(
        code=", ".join(dict.fromkeys(answer.code for answer in answers if answer.code)),
        project=file.title_block.project,
        language=file.language,
        title_block=file.title_block,
        elements=tuple(answer.element for answer in answers if isinstance(answer, MemberResult)),
        equilibrium=Equilibrium(0, 0, 0),
    )

    def data(calculations: Calculations) -> dict[str, Any]:
        cases = [_case(*case, calculations, said) for case in zip(file.case, answers, strict=True)]
        return addition.data(calculations) | {"cases": cases}

    return report_page(results, addition._replace(data=data))


def _case(
    table: Mapping[str, Any], answer: CaseResult, calculations: Calculations, said: Speaker
) -> dict[str, Any]:
    given = {key: value for key, value in table.items() if key.lower() not in ("name", "kind")}
    lists = {key: rows for key, rows in given.items() if _is_list_of_tables(rows)}
    common = {
        "name": printable(answer.name),
        "kind": answer.kind,
        "code": answer.code,
        "status": answer.status,
        "given": list(_flat({key: value for key, value in given.items() if key not in lists})),
        "lists": [(key, [dict(_flat(row)) for row in rows]) for key, rows in lists.items()],
    }
    if isinstance(answer, MemberResult):
        own = answer.element.assumptions
        return common | {
            "member": calculations.numbers[answer.element.key],
            "notes": [said(note) for note in answer.notes if note not in own],
            "not_covered": [said(subject) for subject in answer.results.not_covered],
        }
    return common | {
        "values": answer.values,
        "working": calculations.check(Check("", "", "", 0, 0, "", 0, steps=answer.steps)),
        "checks": [calculations.check(check) for check in answer.checks],
        "not_checked": [said(reason) for reason in answer.not_checked],
        "notes": [said(note) for note in answer.notes],
    }


def _is_list_of_tables(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, Mapping) for row in value)


def _flat(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """By dotted key."""
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from _flat(value, f"{prefix}{key}.")
        elif _is_list_of_tables(value):
            for number, row in enumerate(value, 1):
                yield from _flat(row, f"{prefix}{key}[{number}].")
        else:
            yield prefix + key, printable(value) if isinstance(value, str) else value
