"""The bars in the section of a span, and where there is room for them."""

import math
from functools import lru_cache

from msgspec import Struct

from pieli.checks.codes import Links
from pieli.checks.idealisation.tolerances import BAR_OVERLAP
from pieli.checks.members.shared import Materials, Notation, bar_area, spaces_in
from pieli.checks.members.wall.layers import Layers

_MOST_ROWS = 4
_WIDEST_SPACING = 300.0
_LINK_SPACINGS = (300.0, 250.0, 200.0, 150.0, 125.0, 100.0, 75.0, 50.0)


class Chord(Struct, frozen=True):
    """The bars along the top or the bottom, in rows from the face inwards."""

    bar: float
    count: int
    per_row: int
    inset: float
    """From the face to the centre of the first row."""
    pitch: float
    """From row to row."""
    half: float
    """The z of the outer bars of a row, or of a lone bar."""
    rows: tuple[int, ...]
    area: float
    centroid: float
    """From the face."""
    extent: float
    """From the face to the far side of the last row."""
    spacing: float
    """Between the bars of the first row; zero for a lone bar."""

    def __str__(self) -> str:
        return str(Notation(self.bar, self.count))


class LintelCage(Struct, frozen=True):
    """The bars in the section of a lintel."""

    main: Chord
    """At the bottom of a span, and at the top of a cantilever."""
    other: Chord
    links: Links | None
    side: Notation | None
    """Horizontal bars at each face."""


def chord_of(materials: Materials, layers: Layers, bar: float, count: int, link: float) -> Chord:
    """A chord with as many bars in a row as fit. Whether even one does is checked with the cage."""
    gap, depths = materials.clear_spacing(bar, "top").value, layers.inner(bar)
    half = depths[-1] if depths else 0.0
    per_row = max(math.floor(2 * half / (bar + gap) + 1e-6) + 1, 1) if len(depths) > 1 else 1
    if per_row == 1 and len(depths) > 1:
        half = 0.0
    elif per_row > 1 and link:
        half = max(
            min(half, _clear_of_the_bend(materials, layers, bar, link)),
            (min(per_row, count) - 1) * (bar + gap) / 2,
        )
    inset = max(materials.cover + link, materials.cover_beside(bar)) + bar / 2
    rows = tuple(min(per_row, count - first) for first in range(0, count, per_row))
    pitch = math.ceil((bar + gap) / 5) * 5.0
    centroid = inset + pitch * sum(i * row for i, row in enumerate(rows)) / count
    half = 0.0 if count == 1 and per_row > 1 else half
    extent = inset + (len(rows) - 1) * pitch + bar / 2
    spacing = 2 * half / (rows[0] - 1) if rows[0] > 1 else 0.0
    return Chord(
        bar, count, per_row, inset, pitch, half, rows, count * bar_area(bar), centroid, extent, spacing
    )


def _clear_of_the_bend(materials: Materials, layers: Layers, bar: float, link: float) -> float:
    """The greatest z of a bar that lies on a link's level leg, and no more than touches its bend."""
    mandrel = materials.mandrel(link)
    loose, touch = max(mandrel - bar, 0.0) / 2, BAR_OVERLAP - 1
    into_bend = min(math.sqrt(touch * (2 * loose + touch)), loose)
    return float(math.floor((link_width(layers, link) - link - max(mandrel, bar)) / 2 + into_bend))


@lru_cache(maxsize=2048)
def stock_chords(
    materials: Materials, layers: Layers, sizes: tuple[float, ...], link: float
) -> tuple[Chord, ...]:
    """The chords to try, from the lightest up. More bars and more rows count as a little more weight."""
    chords = []
    for bar in [size for size in map(float, set(sizes)) if layers.inner(size)] or [float(min(sizes))]:
        pair = chord_of(materials, layers, bar, 2, link)
        per_row = pair.per_row
        least = min(max(spaces_in(2 * pair.half, _WIDEST_SPACING) + 1, 2), per_row)
        counts = [*range(least, per_row + 1), *([per_row + 2] if per_row > 2 else [])]
        counts += range(2 * per_row, _MOST_ROWS * per_row + 1, per_row)
        chords += [chord_of(materials, layers, bar, count, link) for count in counts]
    return tuple(sorted(chords, key=_weight))


def _weight(chord: Chord) -> tuple[float, float]:
    return chord.area * (1 + 0.06 * chord.count + 0.15 * len(chord.rows)), chord.bar


def stock_links(materials: Materials, sizes: tuple[float, ...]) -> tuple[Notation, ...]:
    """The links to try, from the lightest up, where close spacing counts as a little more weight.

    Sizes that need more cover than there is come last.
    """
    choices = [Notation(size, None, spacing) for size in map(float, set(sizes)) for spacing in _LINK_SPACINGS]

    def order(links: Notation) -> tuple[bool, float, float]:
        size = links.diameter
        return not materials.covers(size), (bar_area(size) + 12) / (links.spacing or 1), size

    return tuple(sorted(choices, key=order))


def link_width(layers: Layers, link: float) -> float:
    """From centre to centre of a closed link's legs, which lie among the wall's vertical bars."""
    return 0.0 if layers.central else 2 * (layers.face - layers.outer) - link
