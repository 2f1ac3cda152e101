"""The cases of a file under several codes."""

from collections.abc import Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from pieli.checks.aids.calc import run_case
from pieli.checks.aids.compare.difference import percent_from, strength_utilisation
from pieli.checks.aids.compare.translation import case_under
from pieli.checks.codes import CODES
from pieli.model.checks import CaseResult
from pieli.model.comparison import ComparedCase
from pieli.model.errors import InputError
from pieli.text.messages import message_of

_Written = dict[str, tuple[Mapping[str, Any], CaseResult]]
"""One case as it is written for each code, with its result."""


def compare_cases(tables: Sequence[Mapping[str, Any]], codes: Sequence[str] = ()) -> list[ComparedCase]:
    """Cases that share a name and a kind are one case, written for each of their codes.

    Without `codes`, such a case is compared under its own codes, and any other under all.
    """
    groups: list[_Written] = []
    latest: dict[tuple[str, str], _Written] = {}
    for table in tables:
        result = run_case(table)
        key, code = (result.name, result.kind), result.code or ""
        if key not in latest or code in latest[key]:
            latest[key] = {}
            groups.append(latest[key])
        latest[key][code] = table, result
    return [_side_by_side(_results(group, codes)) for group in groups]


def _results(written: _Written, codes: Sequence[str]) -> dict[str, CaseResult]:
    if "" in written or (len(written) > 1 and not codes):
        codes = list(written)
    source, (table, result) = next(iter(written.items()))
    return {
        code: written[code][1] if code in written else _translated(table, result, code)
        for code in codes or dict.fromkeys((source, *CODES))
    }


def _translated(table: Mapping[str, Any], own: CaseResult, code: str) -> CaseResult:
    """A case that is sound under its own code may be outside another's rules: that code is not checked."""
    try:
        case, notes = case_under(table, own.code or code, code)
        result = run_case(case)
    except InputError as error:
        reason = message_of(error)
        if reason.startswith(prefix := f"case {own.name!r}: "):
            reason = reason.removeprefix(prefix).removeprefix("kind: ")
        return CaseResult(own.name, own.kind, code, {}, (), not_checked=(reason,))
    return replace(result, notes=(*notes, *result.notes))


def _side_by_side(results: dict[str, CaseResult]) -> ComparedCase:
    (_, base), *others = results.items()
    return ComparedCase(
        name=base.name,
        kind=base.kind,
        results=results,
        status={code: result.status for code, result in results.items()},
        utilisation={code: strength_utilisation(result.checks) for code, result in results.items()},
        differences_percent={
            code: {
                key: percent
                for key, value in result.values.items()
                if (percent := percent_from(base.values.get(key), value)) is not None
            }
            for code, result in others
        },
    )
