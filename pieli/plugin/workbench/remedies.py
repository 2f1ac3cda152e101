"""The advice on an element that a setting can try, as settings."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from pieli.model.geometry import bounds_of
from pieli.model.results import Element, Part
from pieli.text.messages import Message, arranged, say

Values = dict[str, object]

_SIZE_STEP = 50
_MARGIN = 1.15
"""On a guessed size, which also attracts more force."""
_MOST_GUESSED = 2.0
"""A greater utilisation says little of the size that is needed."""


class OfferedRemedy(NamedTuple):
    text: str
    values: Values
    """By dotted key."""


def _deeper_lintel(element: Element, part: Part, advised: Mapping[str, Any]) -> Values:
    """The opening under it is made lower."""
    x0, y0, x1, y1 = bounds_of(part.outline_mm)
    boxes = (
        [bounds_of(opening.outline_mm) for opening in element.geometry.openings] if element.geometry else []
    )
    under = [box for box in boxes if x0 <= (box[0] + box[2]) / 2 <= x1 and abs(box[3] - y0) <= 1]
    if len(under) != 1 or advised["depth"] <= y1 - y0:
        return {}
    left, bottom, right, top = under[0]
    at = [round((left + right) / 2), round((bottom + top) / 2)]
    return {"geometry.openings": [{"at_mm": at, "height_mm": round(y1 - advised["depth"] - bottom)}]}


BY_TEMPLATE: dict[str, Callable[[Element, Part, Mapping[str, Any]], Values]] = {
    "A thickness of {size:.0f} mm would hold.": lambda _, __, v: {"geometry.thickness_mm": v["size"]},
    "Concrete {concrete} would hold.": lambda _, __, v: {"concrete.strength_class": str(v["concrete"])},
    "It needs a cover of at least {cover:g} mm.": lambda _, __, v: {"concrete.cover_mm": v["cover"]},
    "A lintel {depth:.0f} mm deep would hold.": _deeper_lintel,
}


def remedies_for(element: Element) -> list[OfferedRemedy]:
    """Those of its worst part first."""
    failed = sorted(
        (part for part in element.parts if part.status == "fail"), key=lambda p: -(p.utilisation or 0)
    )
    offered = {
        str(message): OfferedRemedy(arranged("{part}: {advice}", part=part.id, advice=message), values)
        for part in failed
        for message in _messages_in(part.reason)
        if message.template.text in BY_TEMPLATE
        and (values := BY_TEMPLATE[message.template.text](element, part, message.values))
    }
    return [*offered.values(), *_proposed_footing(element)] or [*_larger_size(element)]


def _larger_size(element: Element) -> Iterator[OfferedRemedy]:
    """Where the design names no size that holds: a guess from the utilisation, for a check to judge."""
    shape, reason = element.geometry, (element.reason or "").lower()
    if shape is None or element.status != "fail":
        return
    excess = min(element.utilisation or 0.0, _MOST_GUESSED) * _MARGIN

    def grown(size: float, factor: float) -> int:
        return math.ceil(size * factor / _SIZE_STEP) * _SIZE_STEP

    if element.kind == "footing" and "a thicker footing" in reason:
        sizes = {"thickness_mm": grown(shape.height_mm, excess)}
    elif element.kind == "column" and "a larger section" in reason and not shape.section_mm:
        sides = {"width_mm": shape.length_mm, "depth_mm": shape.thickness_mm}
        sides = {"diameter_mm": shape.length_mm} if shape.round else sides
        sizes = {key: grown(side, math.sqrt(excess)) for key, side in sides.items()}
    else:
        return
    size = " × ".join(map(str, sizes.values()))
    text = (
        say("A thickness of {size} mm may hold.", size=size)
        if element.kind == "footing"
        else say("A section of {size} mm may hold.", size=f"Ø{size}" if shape.round else size)
    )
    yield OfferedRemedy(text, {f"geometry.{key}": value for key, value in sizes.items()})


def _messages_in(text: object) -> Iterator[Message]:
    if isinstance(text, Message):
        yield text
        for value in text.values.values():
            yield from _messages_in(value)


def _proposed_footing(element: Element) -> Iterator[OfferedRemedy]:
    proposal = element.proposal
    if proposal is None or proposal.piles_mm or (element.kind == "footing" and element.status != "fail"):
        return
    (length, width), thickness = proposal.size_mm, proposal.thickness_mm
    prefix = "geometry." if element.kind == "footing" else "geometry.footing_"
    values: Values = {f"{prefix}width_mm": width, f"{prefix}thickness_mm": thickness}
    if proposal.form == "pad":
        values[f"{prefix}length_mm"] = length
    sides = (length, width, thickness) if proposal.form == "pad" else (width, thickness)
    size = " × ".join(f"{side:.0f}" for side in sides)
    yield OfferedRemedy(say("The proposed footing is {size} mm.", size=size), values)
