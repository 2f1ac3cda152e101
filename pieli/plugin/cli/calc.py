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
    from pieli.model.checks import CaseResult, Step


def calc(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A TOML file of [[case]] tables.")],
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the results as JSON and nothing else.")
    ] = False,
) -> None:
    """Make single calculations without a model, and print their steps."""
    with clear_errors():
        from pieli.checks.aids.calc import run_case
        from pieli.io.settings_file import read_cases

        cases = read_cases(file)
        try:
            results = [run_case(case) for case in cases]
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
    if as_json:
        print(json.dumps(json.loads(encode(results)), indent=1))
    else:
        print("\n\n".join("\n".join(_lines(result)) for result in results))
    raise typer.Exit(int(any(not check.holds for result in results for check in result.checks)))


def _lines(result: "CaseResult") -> Iterator[str]:
    yield f"{result.name} ({', '.join(filter(None, (result.kind, result.code)))})"
    yield from (f"    {_step(step)}" for step in result.steps)
    for check in result.checks:
        yield f"  {check.id}: {'; '.join(filter(None, (check.clause, check.combination)))}"
        yield from (f"    {_step(step)}" for step in (*check.inputs, *check.steps))
        ratio = f"{check.demand:.5g} / {check.capacity:.5g} {check.unit}".strip()
        verdict = "OK" if check.holds else "FAILS"
        yield f"    {verdict}: {ratio}, utilisation {check.utilisation:.3f}. {check.note}".rstrip()
    yield from (f"  {key} = {value:.6g}" for key, value in result.values.items())
    yield from (f"  Not checked: {reason}" for reason in result.not_checked)
    yield from (f"  Note: {note}" for note in result.notes)


def _step(step: "Step") -> str:
    return " = ".join(filter(None, (step.symbol, step.formula, f"{step.value:.5g} {step.unit}".strip())))
