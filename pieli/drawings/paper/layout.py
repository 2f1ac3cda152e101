"""Lay blocks out on the smallest paper that holds them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from pieli.drawings.paper.shapes import Box, Viewport
from pieli.drawings.paper.view import Block
from pieli.model.geometry import Point2

MARGIN = 10.0
_PAPERS = {"A3": (420.0, 297.0), "A2": (594.0, 420.0), "A1": (841.0, 594.0), "A0": (1189.0, 841.0)}
_GAPS = (14.0, 9.0, 5.0)
INSET = 3.0
"""Between the border and the tables."""
_TABLE_GAP = 4.0
_VIEWPORT_MARGIN = 1.0


class Views(NamedTuple):
    main: Sequence[Block]
    """Stacked from the top left."""
    details: Sequence[Block] = ()
    """In reading order, in the room that is left."""


Choices = Callable[[Box], Iterable[Views]]
"""Ways to show the same thing in the given room, the best first."""


class Layout(NamedTuple):
    paper: str
    size: Point2
    viewports: list[Viewport]
    scales: list[int]


def lay_out(choices: Choices, tables: Sequence[Block], corner: Point2) -> Layout:
    """Tables go down the right-hand side, above what stands in the bottom right corner."""
    for paper, size in _papers():
        for views in choices(Box(0, 0, *size).grown(-MARGIN - INSET)):
            packings = (_pack(views, tables, size, corner, gap) for gap in _GAPS)
            if places := next(filter(None, packings), None):
                blocks = [*views.main, *views.details, *tables]
                scales = sorted({block.scale for block in blocks if block.scale}, reverse=True)
                return Layout(
                    paper,
                    size,
                    [_viewport(block, places[block], max(scales, default=1)) for block in blocks],
                    scales,
                )
    raise AssertionError("The papers grow without end.")


def _papers() -> Iterator[tuple[str, Point2]]:
    yield from _PAPERS.items()
    width, height = _PAPERS["A0"]
    for step in count(1):
        width, height = (width, height + 297) if step % 3 == 0 else (width + 420, height)
        yield f"{width:.0f}×{height:.0f}", (width, height)


def _viewport(block: Block, place: Box, table_scale: int) -> Viewport:
    box = block.box
    shift = place.left - box.left, place.top - box.top
    return Viewport(block.shapes, box.grown(_VIEWPORT_MARGIN), shift, block.scale or table_scale)


def _pack(
    views: Views, tables: Sequence[Block], size: Point2, corner: Point2, gap: float
) -> dict[Block, Box] | None:
    inner = Box(0, 0, *size).grown(-MARGIN - INSET)
    free = _without([inner], Box(inner.right - corner[0], 0, size[0], MARGIN + corner[1]).grown(_TABLE_GAP))
    margin = gap - _GAPS[-1]
    places: dict[Block, Box] = {}
    groups: list[tuple[Sequence[Block], Callable[[Box], Point2]]] = [
        (views.main, lambda room: (room.left, -room.top)),
        (tables, lambda room: (-room.right, -room.top)),
        (views.details, lambda room: (-room.top, room.left)),
    ]
    for blocks, preference in groups:
        is_table = blocks is tables
        for block in blocks:
            width, height = (
                side + (0 if is_table else margin) for side in (block.box.width, block.box.height)
            )
            rooms = [room for room in free if room.width >= width and room.height >= height]
            if not rooms:
                return None
            room = min(rooms, key=preference)
            left = room.right - width if is_table else room.left
            taken = Box(left, room.top - height, left + width, room.top)
            places[block] = taken if is_table else taken.grown(-margin / 2)
            free = _without(free, taken.grown(_TABLE_GAP if is_table else _GAPS[-1]))
    return places


def _without(free: list[Box], taken: Box) -> list[Box]:
    """The largest free rectangles that remain."""
    kept, pieces = [], []
    for room in free:
        left, bottom, right, top = room
        if taken.left >= right or taken.right <= left or taken.bottom >= top or taken.top <= bottom:
            kept.append(room)
            continue
        pieces += [
            Box(left, bottom, taken.left, top),
            Box(taken.right, bottom, right, top),
            Box(left, bottom, right, taken.bottom),
            Box(left, taken.top, right, top),
        ]
    for piece in sorted(pieces, key=lambda piece: -piece.width * piece.height):
        low, high = (piece.left, piece.bottom), (piece.right, piece.top)
        if min(piece.width, piece.height) > 5 and not any(r.holds(low) and r.holds(high) for r in kept):
            kept.append(piece)
    return kept
