"""What the topics are, and the ids that let a tracker recognise them in the next run."""

import re
import uuid
from collections import Counter
from collections.abc import Iterator, Sequence

from msgspec import Struct

from pieli.model.analysis import Stability
from pieli.model.checks import Check
from pieli.model.language import Language
from pieli.model.results import Element, Other, Results
from pieli.model.structure import Finding
from pieli.text.acceptance import acceptance_note
from pieli.text.check_names import check_name
from pieli.text.messages import arranged, say, translate
from pieli.text.stability import BRACED_BY_OTHERS
from pieli.text.whose_bars import whose_bars

_NAMESPACE = uuid.UUID("6f1f0c1e-7b0a-5c5e-9d53-0b6f5a1e7c42")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
_TYPE_AND_PRIORITY = {"error": ("Error", "High"), "warning": ("Warning", "Normal"), "info": ("Info", "Low")}
_SEVERITIES = list(_TYPE_AND_PRIORITY)
_LONGEST_TITLE = 120
_MOST_DETAILS = 100


class BcfTopic(Struct, frozen=True, kw_only=True):
    guid: uuid.UUID
    title: str
    description: str
    type: str
    priority: str
    label: str
    global_ids: tuple[str, ...]
    status: str = "Open"


def topics_of(results: Results) -> list[BcfTopic]:
    """The failed buildings, the failed elements from the worst down, and the findings that are not waived."""
    failed = [element for element in results.elements if element.status == "fail"]
    failed.sort(key=lambda element: (-(element.utilisation or 0), element.key))
    # Findings that differ only in their numbers are one topic, so that its id outlives a change in them.
    alike: dict[str, list[Finding]] = {}
    for finding in results.findings:
        if finding.waived is None:
            alike.setdefault(f"{finding.code}/{_NUMBER.sub('#', finding.message)}", []).append(finding)
    return [
        *_unstable_buildings(results),
        *(_failure(element, results.language) for element in failed),
        *(_finding(identity, findings, results.language) for identity, findings in alike.items()),
        *([_bracing(results.language)] if results.braced_by_others else []),
    ]


def _unstable_buildings(results: Results) -> Iterator[BcfTopic]:
    """Buildings of one name are told apart by their order."""
    members: list[Element | Other] = [*results.elements, *results.others]
    global_ids = {member.key: member.global_id for member in members}
    namesakes: Counter[str] = Counter()
    for building in results.stability:
        namesakes[building.name] += 1
        if building.status == "fail":
            own = (global_ids[member.key] for member in building.members if member.key in global_ids)
            identity = f"{building.name!a}/{namesakes[building.name]}"
            yield _instability(building, identity, tuple(dict.fromkeys(own)), results.language)


def _instability(
    building: Stability, identity: str, global_ids: tuple[str, ...], language: Language
) -> BcfTopic:
    excesses = [_excess(check_name(check.id), check) for check in building.checks if not check.holds]
    return BcfTopic(
        guid=uuid.uuid5(_NAMESPACE, f"stability/{identity}"),
        title=_shortened(translate(say("Fails as a whole: {building}", building=building.name), language)),
        description="\n".join(
            translate(line, language).rstrip() for line in (building.reason or "", *excesses)
        ),
        type="Error",
        priority="High",
        label="stability",
        global_ids=global_ids,
    )


def _bracing(language: Language) -> BcfTopic:
    return BcfTopic(
        guid=uuid.uuid5(_NAMESPACE, "braced-by-others"),
        title=translate(say("Braced by others."), language).rstrip("."),
        description=translate(BRACED_BY_OTHERS, language),
        type="Warning",
        priority="Normal",
        label="braced-by-others",
        global_ids=(),
    )


def _failure(element: Element, language: Language) -> BcfTopic:
    name = " ".join(filter(None, (element.mark, element.name))) or element.global_id
    said = acceptance_note(element), element.reason, whose_bars(element)
    lines = [translate(line, language) for line in said if line]
    if element.storey:
        lines.append(f"{translate(say('Storey'), language)}: {element.storey}")
    lines += [
        translate(_excess(part.id, check), language).rstrip()
        for part in element.parts
        for check in part.checks
        if not check.holds
    ]
    return BcfTopic(
        guid=uuid.uuid5(_NAMESPACE, f"failure/{element.key!a}"),
        title=_shortened(f"{translate(say('Fails its checks'), language)}: {name}"),
        description="\n".join(lines),
        type="Error",
        priority="High",
        label="failure",
        status="Closed" if element.accepted else "Open",
        global_ids=(element.global_id,),
    )


def _excess(subject: str, check: Check) -> str:
    return arranged(
        "{subject}, {clause}: {demand:.5g} > {capacity:.5g} {unit}",
        subject=subject,
        clause=check.clause,
        demand=check.demand,
        capacity=check.capacity,
        unit=check.unit,
    )


def _finding(identity: str, findings: Sequence[Finding], language: Language) -> BcfTopic:
    kind, priority = _TYPE_AND_PRIORITY[
        min((finding.severity for finding in findings), key=_SEVERITIES.index)
    ]
    return BcfTopic(
        guid=uuid.uuid5(_NAMESPACE, f"finding/{identity!a}"),
        title=_shortened(translate(findings[0].message, language)),
        description="\n\n".join(_described(finding, language) for finding in findings),
        type="Request" if findings[0].code == "differs-from-model" else kind,
        priority=priority,
        label=findings[0].code,
        global_ids=tuple(
            dict.fromkeys(global_id for finding in findings for global_id in finding.global_ids)
        ),
    )


def _described(finding: Finding, language: Language) -> str:
    details = [f"– {translate(detail, language)}" for detail in finding.details[:_MOST_DETAILS]]
    if len(finding.details) > _MOST_DETAILS:
        details.append(f"… +{len(finding.details) - _MOST_DETAILS}")
    return "\n".join((translate(finding.message, language), *details))


def _shortened(title: str) -> str:
    title = " ".join(title.split())
    return title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1].rstrip() + "…"
