"""`pieli diff`."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pieli.plugin.cli.terminal import clear_errors
from pieli.text.json_encoding import encode

if TYPE_CHECKING:
    from pieli.checks.assessment.revisions import Drawings, Revised, Revision


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier results.json, or its folder.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The later one.")],
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the differences as JSON and nothing else.")
    ] = False,
) -> None:
    """Show what changed between two runs, and which drawings to reissue."""
    with clear_errors():
        from pieli.checks.assessment.revisions import compare_results
        from pieli.io.printable import printable
        from pieli.io.results_file import read_results

        revision = compare_results(read_results(old), read_results(new))
    if as_json:
        print(json.dumps(json.loads(encode(revision)), indent=1))
    else:
        print(printable("\n".join(_lines(revision))))


def _lines(revision: "Revision") -> Iterator[str]:
    groups = {"Added": revision.added, "Removed": revision.removed, "Changed": revision.changed}
    if revision.old_code != revision.new_code:
        yield f"The code has changed from {revision.old_code} to {revision.new_code}.\n"
    for title, elements in groups.items():
        if elements:
            yield title
            yield from _elements(elements)
            yield ""
    counts = ", ".join(f"{len(elements)} {title.lower()}" for title, elements in groups.items())
    yield f"Elements: {counts}, {revision.unchanged} unchanged."
    yield from _drawings(revision.drawings)
    if renamed := sum(
        any(change.aspect == "mark" for change in element.changes) for element in revision.changed
    ):
        yield f"Elements with another mark: {renamed}. `pieli check --previous OLD` keeps marks where it can."


def _elements(elements: Sequence["Revised"]) -> Iterator[str]:
    for element in elements:
        facts = ", ".join(filter(None, (element.storey, element.global_id, element.status.replace("_", " "))))
        yield f"  {element.mark or '-':<6} {element.name or element.kind} ({facts})"
        yield from (f"         {change.aspect}: {change.detail}" for change in element.changes)


def _drawings(drawings: "Drawings") -> Iterator[str]:
    lists = {
        "Drawings to reissue": drawings.reissue,
        "  of which only the stated loads differ": drawings.loads_only,
        "New drawings": drawings.add,
        "Drawings to withdraw": drawings.withdraw,
        "Key plans to reissue": [storey or "no storey" for storey in drawings.key_plans],
        "Sheets with a new revision": drawings.revised,
    }
    yield from (f"{title}: {', '.join(names)}" for title, names in lists.items() if names)
    if not any(lists.values()):
        yield "No drawing needs to be reissued."
