"""The lintels, piers and columns of an element, each as its bars and a section through them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pieli.drawings.context.site import face_of
from pieli.drawings.paper.shapes import Box
from pieli.drawings.sheets.bars import extent
from pieli.drawings.sheets.column import column_cuts, column_outline
from pieli.drawings.sheets.sections import Cut, Met, bars_met, stretches
from pieli.drawings.sheets.subject import Subject
from pieli.drawings.sheets.wall_details import pier_level
from pieli.model.bars import BarSet
from pieli.model.geometry import Ring

_NEAR_MM = 150.0


class CageSection(NamedTuple):
    name: str
    """The id of its part."""
    bars: Sequence[BarSet]
    cut: Cut
    outline: Ring
    met: Sequence[Met]
    opening: Box | None = None
    """That under a lintel."""


def _is_level(bars: BarSet) -> bool:
    return len({y for _, y, _ in bars.points_mm}) == 1


def lintels(subject: Subject) -> Iterator[CageSection]:
    """Rows of upright links that hold the same main bars are one lintel."""
    bars, geometry = subject.element.bars, subject.geometry
    chords = [(row, extent(row)) for row in bars if row.role in ("bottom", "top")]
    cages: dict[tuple[BarSet, ...], list[BarSet]] = {}
    for links in (row for row in bars if row.role in ("link", "tie") and not _is_level(row)):
        box = extent(links)
        held = tuple(
            row
            for row, span in chords
            if span.left <= box.centre[0] <= span.right and box.bottom < _level_of(row) < box.top
        )
        if held:
            cages.setdefault(held, []).append(links)
    half, cover = geometry.thickness_mm / 2, subject.cover_mm
    for held, rows in cages.items():
        box = Box.around([corner for row in rows for corner in extent(row).corners])
        bottom, top = box.bottom - cover - rows[0].diameter_mm / 2, box.top + cover + rows[0].diameter_mm / 2
        section = Box(-half, bottom, half, top)
        sides = [row for row in bars if row.role == "horizontal" and row.part == rows[0].part != ""]
        sides = [row for row in sides if extent(row).meets(box)]
        openings = (Box.around(opening.outline_mm) for opening in geometry.openings)
        under = [gap for gap in openings if gap.meets(box.grown(_NEAR_MM)) and gap.top < box.centre[1]]
        cut, own = Cut(0, box.centre[0], section), [*held, *rows, *sides]
        opening = max(under, key=lambda gap: gap.width, default=None)
        yield CageSection(rows[0].part, own, cut, section.corners, bars_met(own, cut), opening)


def _level_of(chord: BarSet) -> float:
    """That of its longest level leg."""
    legs = zip(chord.points_mm[:-1], chord.points_mm[1:], strict=True)
    return max(legs, key=lambda leg: abs(leg[1][0] - leg[0][0]))[0][1]


def piers(subject: Subject) -> Iterator[CageSection]:
    geometry = subject.geometry
    for part in subject.element.parts:
        own = [row for row in subject.element.bars if row.part == part.id]
        links = [row for row in own if row.role in ("link", "tie") and _is_level(row)]
        main = [row for row in own if row.role == "main"]
        if not (links and main):
            continue
        box, half = Box.around(part.outline_mm), geometry.thickness_mm / 2
        y = pier_level(subject, box)
        spans = [(max(a, box.left), min(b, box.right)) for a, b in stretches(face_of(geometry), 1, y)]
        left, right = max(spans, key=lambda span: span[1] - span[0], default=box[::2])
        section = Box(left, -half, right, half)
        cut = Cut(1, y, section)
        yield CageSection(part.id, [*main, *links], cut, section.corners, bars_met([*main, *links], cut))


def columns(subject: Subject) -> Iterator[CageSection]:
    """One for each length of it in which the bars differ."""
    bars = subject.element.bars
    for cut in column_cuts(subject):
        yield CageSection("", bars, cut, column_outline(subject.geometry), bars_met(bars, cut))
