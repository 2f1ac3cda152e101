"""What the report needs at once: the summary, and a row and a shape for every member."""

from typing import Any

from msgspec.structs import asdict, replace

from pieli.io.printable import Speaker, printable, speaker
from pieli.io.solids import Prism, prisms_of
from pieli.model.results import Element, Other, Results
from pieli.model.structure import Finding
from pieli.text.catalogue import decimal_mark
from pieli.text.check_names import check_name
from pieli.text.kinds import KIND_NAMES
from pieli.text.whose_bars import bar_account


def index_of(results: Results) -> dict[str, Any]:
    said = speaker(results.language)
    return {
        "language": results.language,
        "decimal_mark": decimal_mark(results.language),
        "kinds": {kind: (said(names.title), said(names.plural)) for kind, names in KIND_NAMES.items()},
        "project": printable(results.project),
        "files": [printable(name) for name in results.files],
        "code": results.code,
        "title_block": {key: printable(text) for key, text in asdict(results.title_block).items()},
        "storeys": [printable(storey.name) for storey in results.storeys],
        "elements": [_member(element) | _verdict(element, said) for element in results.elements],
        "others": [_member(other) for other in results.others],
        "review_only": results.review_only,
        "bar_account": said(bar_account(results.bar_count, results.elements)),
        "equilibrium": results.equilibrium,
        "findings": [_finding(finding, said) for finding in results.findings],
        "assumptions": [said(sentence) for sentence in results.assumptions],
        "unconfirmed": [said(sentence) for sentence in results.unconfirmed],
        "not_covered": [said(subject) for subject in results.not_covered],
    }


def _member(member: Element | Other) -> dict[str, Any]:
    return {
        "key": printable(member.key),
        "global_id": printable(member.global_id),
        "name": printable(member.name),
        "storey": printable(member.storey),
        "kind": member.kind,
        "prisms": [_prism(prism) for prism in prisms_of(member)],
    }


def _verdict(element: Element, said: Speaker) -> dict[str, Any]:
    counted = [
        (check.utilisation, part.id, check.id)
        for part in element.parts
        for check in part.checks
        if not (check.detailing and check.holds)
    ]
    _, part, check = max(counted, key=lambda entry: entry[0], default=(0.0, "", ""))
    return {
        "mark": element.mark or "",
        "status": element.status,
        "reason": said(element.reason or ""),
        "accepted": printable(element.accepted.reason) if element.accepted else "",
        "utilisation": element.utilisation,
        "governing": said(check_name(check)) if check else "",
        "governing_part": part if len(element.parts) > 1 else "",
    }


def _prism(prism: Prism) -> list[Any]:
    """To the millimetre, with each ring as one flat list."""
    rings = [[round(value) for point in ring for value in point] for ring in prism.rings]
    origin, sweep = ([round(value) for value in vector] for vector in (prism.origin, prism.sweep))
    x_axis, y_axis = ([round(value, 6) for value in axis] for axis in (prism.x_axis, prism.y_axis))
    return [rings, origin, x_axis, y_axis, sweep]


def _finding(finding: Finding, said: Speaker) -> Finding:
    return replace(
        finding,
        message=said(finding.message),
        global_ids=tuple(map(printable, finding.global_ids)),
        details=tuple(map(said, finding.details)),
        waived=finding.waived and printable(finding.waived),
    )
