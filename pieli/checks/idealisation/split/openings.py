"""Which openings count as one, and which of them split the wall (EN 1992-1-1 12.6.5.1)."""

from collections.abc import Callable, Sequence

from msgspec import Struct

from pieli.checks.idealisation.split.outline import HAIR, ElevationBox, box_around

WIDE = 600.0
"""An opening this wide has the wall over it checked as a lintel, however low it is."""
NOTCH = -1
"""Stands for the position of a notch in the wall's outline, which is not among its openings."""


class OpeningGroup(Struct):
    """One opening, or several that count as one."""

    box: ElevationBox
    area: float
    openings: list[int]
    """Positions in the wall's openings."""
    significant: bool = False


def _least_pier(thickness: float) -> float:
    return max(100.0, thickness / 2)


def sliver_width(thickness: float) -> float:
    """A narrower strip of wall cannot be reinforced, and is not relied on. It allows for rounding."""
    return _least_pier(thickness) - 0.5


def nib_width(thickness: float) -> float:
    """At a corner, a narrower strip is little more than the end of the other wall."""
    return thickness + _least_pier(thickness)


def classify(
    voids: Sequence[OpeningGroup],
    wall: ElevationBox,
    thickness: float,
    area_at: Callable[[ElevationBox], float],
) -> list[OpeningGroup]:
    """Group the openings of one storey-high wall. `area_at` gives the area of the run around a box."""
    gap = sliver_width(thickness)
    merged = _merged(voids, lambda a, b: max(a.box.gaps(b.box)) < gap)
    for void in merged:
        is_large = void.box.height > wall.height / 3 or void.area > area_at(void.box) / 10
        void.significant = is_large or _leaves_a_cantilever(void.box, wall, gap)

    def share_a_span(a: OpeningGroup, b: OpeningGroup) -> bool:
        if a.box.gaps(b.box)[0] >= gap or not (_is_spanned(a) and _is_spanned(b)):
            return False
        small, large = sorted((a, b), key=lambda void: void.significant)
        inside = large.box.x0 <= small.box.x0 and small.box.x1 <= large.box.x1
        return small.significant or not (large.significant and inside and small.box.y1 <= large.box.y0)

    return sorted(_merged(merged, share_a_span), key=lambda void: void.box)


def _leaves_a_cantilever(opening: ElevationBox, wall: ElevationBox, gap: float) -> bool:
    """At an end of the wall. A cantilever counts as half of a span."""
    beside = min(opening.x0 - wall.x0, wall.x1 - opening.x1)
    return beside < gap and opening.width + beside >= WIDE / 2 and opening.y1 < wall.y1 - HAIR


def _is_spanned(void: OpeningGroup) -> bool:
    return void.significant or void.box.width >= WIDE


def _merged(
    voids: Sequence[OpeningGroup], belong_together: Callable[[OpeningGroup, OpeningGroup], bool]
) -> list[OpeningGroup]:
    groups: list[OpeningGroup] = []
    for void in voids:
        while near := [group for group in groups if belong_together(group, void)]:
            groups = [group for group in groups if group not in near]
            near.append(void)
            void = OpeningGroup(
                box_around(group.box for group in near),
                sum(group.area for group in near),
                [index for group in near for index in group.openings],
                any(group.significant for group in near),
            )
        groups.append(void)
    return groups
