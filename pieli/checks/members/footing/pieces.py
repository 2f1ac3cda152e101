"""The pieces of a strip that are each checked as a pad: those under point loads, and those under walls."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from msgspec.structs import replace as changed

from pieli.checks.idealisation.tolerances import BRIDGED_GAP
from pieli.checks.members.footing.loading import METRE, FootingBody, Stem
from pieli.geometry.groups import linked_groups

SPREADS = (1000.0, 1500.0, 2000.0, 3000.0, 4000.0)
"""The lengths of strip that a point load is tried on."""


class StripPiece(NamedTuple):
    """The length of a strip that carries one point load, as a pad would."""

    length: float
    stem: Stem
    """Measured from the piece's centre."""
    alone: bool
    """No wall along the strip joins it, so the ground under the piece takes its moments."""


def piece_of(strip: FootingBody, length: float) -> FootingBody:
    steps = tuple((length, width, height) for _, width, height in strip.steps)
    return FootingBody((length, strip.size[1]), strip.height, strip.depth, steps)


def is_point_load(stem: Stem, strip_length: float) -> bool:
    return not stem.is_wall or stem.size[0] < min(METRE, strip_length) / 2


def spread_of(stem: Stem, strip_length: float, spread: float) -> float:
    """The length that carries a point load. It is centred on the load, so the strip's end cuts it short."""
    room = strip_length - 2 * abs(stem.centre[0])
    return max(min(max(spread, stem.size[0]), room), min(stem.size[0], strip_length))


def acting_as_one(stems: Sequence[Stem], strip_length: float) -> list[list[Stem]]:
    """Each wall along the strip, with its other piers and with the walls and columns that adjoin it."""

    def are_joined(first: Stem, second: Stem) -> bool:
        gap = abs(first.centre[0] - second.centre[0]) - (first.size[0] + second.size[0]) / 2
        return gap <= BRIDGED_GAP or (first.key == second.key and first.height > 0)

    groups = linked_groups(range(len(stems)), lambda i, j: are_joined(stems[i], stems[j]))
    joined = [[stems[i] for i in sorted(group)] for group in groups]
    return [group for group in joined if not all(is_point_load(stem, strip_length) for stem in group)]


def as_pads(stems: Sequence[Stem], strip_length: float, spread: float) -> Iterator[StripPiece]:
    """The piece of strip that carries each point load.

    Where pieces overlap their forces add up, so each load takes the share of its neighbours that gives
    the shear that they cause under it.
    """
    in_walls = {stem for group in acting_as_one(stems, strip_length) for stem in group}
    points = [stem for stem in stems if is_point_load(stem, strip_length)]
    lengths = [spread_of(stem, strip_length, spread) for stem in points]
    for stem, length in zip(points, lengths, strict=True):
        middle = stem.centre[0]
        shares = [
            (other, 1 - 2 * abs(other.centre[0] - middle) / reach)
            for other, reach in zip(points, lengths, strict=True)
            if other is not stem
        ]
        added = sum(other.forces[0] * share for other, share in shares if share > 0)
        footing_loads = tuple(
            changed(load, x=load.x - middle, axial=load.axial + added / len(stem.footing_loads))
            for load in stem.footing_loads
        )
        yield StripPiece(length, replace(stem, footing_loads=footing_loads), stem not in in_walls)
