"""The pieces of a strip: those under its walls, and those that its point loads could punch."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from msgspec.structs import replace as changed

from pieli.checks.idealisation.contacts.plan import joined
from pieli.checks.idealisation.tolerances import BRIDGED_GAP, LONGEST_UNBENT_GAP
from pieli.checks.members.footing.loading import METRE, FootingBody, Stem
from pieli.geometry.groups import linked_groups


def piece_of(strip: FootingBody, length: float) -> FootingBody:
    steps = tuple((length, width, height) for _, width, height in strip.steps)
    return FootingBody((length, strip.size[1]), strip.height, strip.depth, steps)


def is_point_load(stem: Stem, strip_length: float) -> bool:
    return not stem.is_wall or stem.size[0] < min(METRE, strip_length) / 2


def acting_as_one(stems: Sequence[Stem], strip_length: float) -> list[list[Stem]]:
    """Each wall along the strip, with its other piers and with the walls and columns that adjoin it."""

    def are_joined(first: Stem, second: Stem) -> bool:
        gap = abs(first.centre[0] - second.centre[0]) - (first.size[0] + second.size[0]) / 2
        return gap <= BRIDGED_GAP or (first.key == second.key and first.height > 0)

    groups = linked_groups(range(len(stems)), lambda i, j: are_joined(stems[i], stems[j]))
    in_order = [[stems[i] for i in sorted(group)] for group in groups]
    return [group for group in in_order if not all(is_point_load(stem, strip_length) for stem in group)]


def needs_springs(stems: Sequence[Stem], strip_length: float, between_walls: bool) -> bool:
    """Whether the strip bends along its length: under a column, a lone cross wall, or a wide gap."""
    in_walls = {stem for group in acting_as_one(stems, strip_length) for stem in group}
    if any(not stem.is_wall or stem not in in_walls for stem in stems):
        return True
    covered = joined((s.centre[0] - s.size[0] / 2, s.centre[0] + s.size[0] / 2) for s in stems)
    return between_walls and any(
        after[0] - before[1] > LONGEST_UNBENT_GAP for before, after in pairwise(covered)
    )


def as_pads(
    strip: FootingBody, stems: Sequence[Stem], spread: float
) -> Iterator[tuple[FootingBody, list[Stem]]]:
    """The piece round each column, or round those that are close together, with them in its own axes.

    A strip that is little wider than the column cannot punch, and fails in shear as a beam.
    """
    length, height = strip.size[0], strip.total_height
    columns = [stem for stem in stems if not stem.is_wall and strip.size[1] - stem.size[1] > height]

    def are_close(first: Stem, second: Stem) -> bool:
        return abs(first.centre[0] - second.centre[0]) - (first.size[0] + second.size[0]) / 2 < 2 * height

    for group in linked_groups(columns, are_close):
        reaches = [(stem.centre[0], max(spread, stem.size[0] + 4 * height) / 2) for stem in group]
        start = max(min(x - reach for x, reach in reaches), -length / 2)
        end = min(max(x + reach for x, reach in reaches), length / 2)
        if end - start >= 1:
            yield piece_of(strip, end - start), [_moved(stem, (start + end) / 2) for stem in group]


def _moved(stem: Stem, origin: float) -> Stem:
    return replace(stem, footing_loads=tuple(changed(load, x=load.x - origin) for load in stem.footing_loads))
