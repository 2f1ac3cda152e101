"""Marks: identical elements share one, whatever the order of the file."""

import hashlib
import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import count, pairwise

from msgspec.structs import replace

from pieli.checks.members.registry import KINDS
from pieli.model.bars import BarSet
from pieli.model.results import Element, Results
from pieli.model.structure import Storey
from pieli.text.json_encoding import encode

_ENDS_AS_COMMAS = bytes.maketrans(b"]}", b",,")


def with_marks(
    elements: Sequence[Element], storeys: Sequence[Storey], previous: Results | None
) -> tuple[Element, ...]:
    """Mark all that is in scope, from the lowest storey up and the longest first, and sort by mark."""
    levels = {storey.name: level for level, storey in enumerate(storeys)}
    groups: dict[bytes, list[Element]] = {}
    for element in elements:
        if element.status != "out_of_scope":
            groups.setdefault(_identity(element), []).append(element)

    def order(identity: bytes) -> tuple[int, float, str, bytes]:
        lowest = min(levels.get(element.storey, len(levels)) for element in groups[identity])
        geometry = groups[identity][0].geometry
        name = min(element.name for element in groups[identity])
        return lowest, -geometry.length_mm if geometry else 0.0, name, identity

    groups = {identity: groups[identity] for identity in sorted(groups, key=order)}
    earlier = [element for element in (previous.elements if previous else ()) if _number(element)]
    marks = _kept(groups, earlier)
    # A withdrawn mark is not given to another element.
    numbers = {
        kind: count(1 + max((_number(element) for element in earlier if element.kind == kind), default=0))
        for kind in KINDS
    }
    marked = [element for element in elements if element.status == "out_of_scope"]
    for identity, group in groups.items():
        kind = KINDS[group[0].kind]
        mark = marks.get(identity) or f"{kind.prefix}-{next(numbers[kind.name])}"
        marked += [_marked(element, mark) for element in group]
    return tuple(sorted(marked, key=_listing_order))


def _marked(element: Element, mark: str) -> Element:
    """A precast unit that the model does not mark takes the number of this mark."""
    unit = element.unit
    if unit and not unit.mark:
        unit = replace(unit, mark=f"{unit.prefix}-{mark.rpartition('-')[2]}")
    return replace(element, mark=mark, unit=unit)


def _listing_order(element: Element) -> tuple[bool, int, int, str]:
    return not element.mark, list(KINDS).index(element.kind), _number(element), element.key


def _kept(groups: dict[bytes, list[Element]], earlier: list[Element]) -> dict[bytes, str]:
    """The earlier marks that stay. A changed design keeps its own unless an unchanged one still has it."""
    by_key = {(element.kind, element.key): element.mark for element in earlier}
    by_identity = {_identity(element): element.mark for element in earlier if element.mark}
    kept = {identity: by_identity[identity] for identity in groups if identity in by_identity}
    taken = set(kept.values())
    votes = Counter(
        (identity, mark)
        for identity, group in groups.items()
        for element in group
        if (mark := by_key.get((element.kind, element.key)))
    )
    for (identity, mark), _ in sorted(votes.items(), key=lambda vote: (-vote[1], vote[0])):
        if identity not in kept and mark not in taken:
            kept[identity] = mark
            taken.add(mark)
    return kept


def _number(element: Element) -> int:
    """The number in its mark, or zero where the mark is missing or not of the form that Pieli gives."""
    match = re.fullmatch(rf"{KINDS[element.kind].prefix}-([0-9]{{1,9}})", element.mark or "")
    return int(match[1]) if match else 0


def _outline(row: BarSet) -> tuple[object, ...]:
    """Of a neighbour's bars, what a sheet shows: their size, their number and about where they are."""
    return row.role, row.diameter_mm, row.count, *(round(at / 100 + 0.123) for at in row.points_mm[-1][:2])


def _identity(element: Element) -> bytes:
    """A hash of what the drawing shows: all but the element's name, place, loads and proposal."""
    geometry = element.geometry
    if geometry is None:
        return element.key.encode()
    bends = [
        (
            after.start_mm,
            round(math.degrees(math.atan2(*after.direction) - math.atan2(*before.direction))) % 360,
        )
        for before, after in pairwise(geometry.runs)
    ]
    parts = [(part.id, part.role, part.designed_as, part.outline_mm, part.status) for part in element.parts]
    shape = replace(geometry, runs=(), volume_m3=0.0)
    drawn: tuple[object, ...] = element.kind, element.status, shape, bends, element.specification, parts
    drawn += (element.bars,)
    if element.unit:
        drawn += (replace(element.unit, mark="", mass_kg=round(element.unit.mass_kg, -2)),)
    if element.bars_from == "model" or element.bars_in_model:
        drawn += (element.bars_from,)
    if dashed := sorted(_outline(row) for other in element.adjoining_bars for row in other.bars):
        drawn += (dashed,)
    if accepted := [*filter(None, (element.accepted, *(part.accepted for part in element.parts)))]:
        return hashlib.blake2b(encode((drawn, accepted)), digest_size=16).digest()
    # 0, 0.0 and -0.0 are one number.
    text = encode(drawn).translate(_ENDS_AS_COMMAS).replace(b"-0.0,", b"0,").replace(b".0,", b",")
    return hashlib.blake2b(text, digest_size=16).digest()
