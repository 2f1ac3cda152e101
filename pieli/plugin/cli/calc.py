"""`pieli calc`."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pieli.model.errors import InputError
from pieli.plugin.cli.terminal import clear_errors
from pieli.text.json_encoding import encode

if TYPE_CHECKING:
    from pieli.model.checks import CaseResult, Check, Step
    from pieli.model.results import Part


def calc(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A TOML file of [[case]] tables.")],
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the results as JSON and nothing else.")
    ] = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write a document to print there, and the sheets of whole members."),
    ] = None,
) -> None:
    """Make single calculations without a model, and print their steps."""
    with clear_errors():
        from pieli.api.calculating import run_cases, write_cases
        from pieli.io.settings_file import read_cases

        cases = read_cases(file)
        try:
            results = run_cases(cases)
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
        written = write_cases(cases, results, out) if out else []
    if as_json:
        print(json.dumps(json.loads(encode(results)), indent=1))
    else:
        print("\n\n".join("\n".join(_lines(result)) for result in results))
        if written:
            print(f"\nWritten to {out}: {', '.join(path.name for path in written)}")
    raise typer.Exit(int(any(result.status == "fail" for result in results)))


def _lines(result: "CaseResult") -> Iterator[str]:
    from pieli.model.cases import MemberResult  # Here, so that `pieli --help` does not wait for numpy.

    yield f"{result.name} ({', '.join(filter(None, (result.kind, result.code)))})"
    yield from (f"    {_step(step)}" for step in result.steps)
    if isinstance(result, MemberResult):
        yield from (line for part in result.element.parts for line in _part_lines(part))
    else:
        for check in result.checks:
            yield f"  {check.id}: {'; '.join(filter(None, (check.clause, check.combination)))}"
            yield from (f"    {_step(step)}" for step in (*check.inputs, *check.steps))
            yield f"    {_verdict(check)} {check.note}".rstrip()
    yield from (f"  {key} = {value:.6g}" for key, value in result.values.items())
    yield from (f"  Not checked: {reason}" for reason in result.not_checked)
    yield from (f"  Note: {note}" for note in result.notes)


def _part_lines(part: "Part") -> Iterator[str]:
    """A member has too many steps for a terminal, so they are left to the document."""
    yield f"  {part.id} ({part.role}), {part.status.replace('_', ' ')}: {part.reinforcement}"
    shown = (check for check in part.checks if not (check.detailing and check.holds))
    yield from (f"    {check.id}: {_verdict(check)}" for check in shown)
    if part.status == "fail":
        yield f"    {part.reason}"


def _verdict(check: "Check") -> str:
    ratio = f"{check.demand:.5g} / {check.capacity:.5g} {check.unit}".strip()
    return f"{'OK' if check.holds else 'FAILS'}: {ratio}, utilisation {check.utilisation:.3f}."


def _step(step: "Step") -> str:
    return " = ".join(filter(None, (step.symbol, step.formula, f"{step.value:.5g} {step.unit}".strip())))
