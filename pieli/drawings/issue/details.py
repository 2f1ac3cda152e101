"""Typical details: one real example of each way in which the cast-in-place elements end and meet."""

from collections.abc import Iterator, Sequence

from pieli.drawings.context.junctions import UPRIGHT_JOINT, Junction, junctions_of
from pieli.drawings.issue.wall_types import TabledWall
from pieli.drawings.sheets.junction_view import junction_bars
from pieli.drawings.sheets.sections import bars_met
from pieli.drawings.sheets.subject import Subject
from pieli.model.results import Element
from pieli.text.messages import say

_TELLING_ROLES = frozenset({"vertical", "starter", "corner"})
"""Junctions of one name get a detail each where they differ in having these bars."""
_MOST_VARIANTS = 3
_LOWEST_MM = 1500.0
"""A lower wall is a kerb or a beam, and is typical of nothing."""


def typical_junctions(subjects: Sequence[Subject]) -> list[Junction]:
    """The plainest example of the commonest variants of each, from the corners and ends to the joints."""
    variants: dict[tuple[int, str], dict[object, list[tuple[int, Junction]]]] = {}
    for subject in (subject for subject in subjects if subject.geometry.height_mm >= _LOWEST_MM):
        for junction in junctions_of(subject.surroundings.element, subject.site):
            if junction.name == UPRIGHT_JOINT or not all(map(_is_issued, junction.elements)):
                continue
            if roles := {seen.bars.role for seen in bars_met(junction_bars(junction), junction.cut)}:
                of_name = variants.setdefault((-junction.cut.axis, junction.name), {})
                clutter = len(roles) + len(junction.seen)
                of_name.setdefault(_TELLING_ROLES & roles, []).append((clutter, junction))
    return [
        min(alike, key=lambda example: example[0])[1]
        for name in sorted(variants)
        for alike in sorted(variants[name].values(), key=len, reverse=True)[:_MOST_VARIANTS]
    ]


def _is_issued(element: Element) -> bool:
    return element.is_cleared and element.specification is not None and not element.specification.precast


def typical_walls(walls: Sequence[TabledWall]) -> Iterator[tuple[str, TabledWall]]:
    """A short wall with mesh, one without and one with an opening, of those that have no elevation."""
    examples: dict[str, list[TabledWall]] = {}
    for wall in walls:
        if wall.is_typical and wall.subject.element.bars:
            solid = say("Typical wall with mesh") if wall.type.vertical else say("Typical wall without mesh")
            name: str = say("Typical opening") if wall.subject.geometry.openings else solid
            examples.setdefault(name, []).append(wall)
    for name, alike in sorted(examples.items(), key=lambda item: item[0]):
        yield name, min(alike, key=_oddness)


def _oddness(wall: TabledWall) -> float:
    """The best example is about 4 × 3 m, and has few rows of bars."""
    geometry = wall.subject.geometry
    size = abs(geometry.length_mm - 4000) + 3 * abs(geometry.height_mm - 3000)
    clutter = len(wall.subject.element.bars) + 5 * len(wall.subject.element.adjoining_bars)
    return size + 3000 * (not wall.lintels) + 200 * clutter
