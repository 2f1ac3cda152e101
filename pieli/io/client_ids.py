"""A client's Information Delivery Specification, checked by ifctester where that is installed."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pieli.io.ifc import open_model
from pieli.io.text import shown
from pieli.model.errors import InputError
from pieli.model.settings import Limits
from pieli.model.structure import Finding
from pieli.text.messages import arranged, say


def read_ids(path: Path) -> Any:
    try:
        from ifctester import ids
    except ImportError:
        raise InputError("--ids needs the package ifctester: pip install ifctester") from None
    if not path.is_file():
        raise InputError(f"{shown(path)} is no file.")
    try:
        return ids.open(str(path.resolve()), validate=True)
    except Exception as error:  # ifctester passes on those of three XML libraries.
        cause = getattr(getattr(error, "xml_error", error), "reason", None) or str(error).partition("\n")[0]
        raise InputError(f"{shown(path)} is not a valid IDS file: {cause}") from error


def ids_findings(document: Any, models: Sequence[Path], limits: Limits) -> list[Finding]:
    """What an IDS requires to exist may be in any of the files."""
    findings, applied = list[Finding](), set[int]()
    for path in models:
        model = open_model(path, limits)
        document.validate(model)
        for number, specification in enumerate(document.specifications):
            applied |= {number} if specification.applicable_entities else set()
            findings += _failures(specification)
    for number, specification in enumerate(document.specifications):
        if number not in applied and specification.minOccurs != 0:
            message = say(
                "The IDS requires '{name}', and the model has no such element.", name=specification.name
            )
            findings.append(Finding("ids-requirement", "error", message, ()))
    return findings


def _failures(specification: Any) -> Iterator[Finding]:
    if specification.maxOccurs == 0:
        message = say("The IDS prohibits '{name}'.", name=specification.name)
        failed = [(entity, "") for entity in specification.applicable_entities]
    else:
        message = say("Elements do not meet '{name}' of the IDS.", name=specification.name)
        failed = [
            (
                failure["element"],
                f"{facet.to_string('requirement', specification, facet)}. {failure['reason']}",
            )
            for facet in specification.requirements
            for failure in facet.failures
        ]
    for entity, reason in failed:
        name, global_id = getattr(entity, "Name", None) or entity.is_a(), getattr(entity, "GlobalId", None)
        detail = arranged("{name}: {detail}", name=name, detail=reason) if reason else name
        yield Finding("ids-requirement", "error", message, (global_id,) if global_id else (), (detail,))
