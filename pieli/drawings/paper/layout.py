"""Lay blocks out on the smallest paper that holds them."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count, product
from typing import Literal, NamedTuple

from pieli.drawings.paper.shapes import Box, Viewport
from pieli.drawings.paper.view import Block
from pieli.model.geometry import Point2

MARGIN = 10.0
_PAPERS = {
    "A3": (420.0, 297.0),
    "630×297": (630.0, 297.0),
    "A2": (594.0, 420.0),
    "841×297": (841.0, 297.0),
    "841×420": (841.0, 420.0),
    "A1": (841.0, 594.0),
    "1189×420": (1189.0, 420.0),
    "1189×594": (1189.0, 594.0),
    "A0": (1189.0, 841.0),
}
"""By area. The long ones suit long walls and buildings, and fold to A4 as the others do."""
_MOSTLY_BLANK = 0.45
"""A sheet of which less is covered is cut down, where its views allow."""
_CUT_SIDES = (210.0, 297.0, 420.0, 594.0, 630.0, 841.0)
"""Those of the usual papers, so that a sheet that is cut to any two of them still folds to A4."""
_GAPS = (14.0, 9.0, 5.0)
INSET = 3.0
"""Between the border and the tables."""
_TABLE_GAP = 4.0
_VIEWPORT_MARGIN = 1.0
_MOST_PASSED = 6
"""So many blocks that do not fit a sheet are left to the next before the sheet is closed."""

_Corner = Literal["top left", "top right", "bottom right", "reading order"]
_PREFERENCES: dict[_Corner, Callable[[Box], Point2]] = {
    "top left": lambda room: (room.left, -room.top),
    "top right": lambda room: (-room.right, -room.top),
    "bottom right": lambda room: (-room.right, room.bottom),
    "reading order": lambda room: (-room.top, room.left),
}
"""Of the free rectangles that hold a block, that with the least is taken."""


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


def lay_out(choices: Choices, tables: Sequence[Block], corner: Point2, low: bool = False) -> Layout:
    """Tables go down the right-hand side, or if `low` next to what stands in the bottom right corner."""
    for paper, size in _papers():
        inner = Box(0, 0, *size).grown(-MARGIN - INSET)
        for views in choices(inner):
            if layout := _on_paper(paper, size, views, tables, corner, low):
                covered = sum(view.box.width * view.box.height for view in layout.viewports)
                is_blank = covered < _MOSTLY_BLANK * inner.width * inner.height
                smaller = _cut_papers(size, covered) if is_blank else ()
                fitting = (_on_paper(*small, views, tables, corner, low) for small in smaller)
                return next(filter(None, fitting), layout)
    raise AssertionError("The papers grow without end.")


def _cut_papers(size: Point2, covered: float) -> Iterator[tuple[str, Point2]]:
    """Those that are smaller than a paper and might hold an area, from the smallest."""
    names = {sides: name for name, sides in _PAPERS.items()} | {(297.0, 210.0): "A4"}
    sizes = product({*_CUT_SIDES, size[0]}, _CUT_SIDES)
    for width, height in sorted(sizes, key=lambda sides: (math.prod(sides), sides[1])):
        if covered < width * height < math.prod(size) and height < 1.5 * width and width + height > 420:
            yield names.get((width, height), f"{width:.0f}×{height:.0f}"), (width, height)


def _on_paper(
    paper: str, size: Point2, views: Views, tables: Sequence[Block], corner: Point2, low: bool
) -> Layout | None:
    packings = (_pack(views, tables, size, corner, gap, low) for gap in _GAPS)
    if not (places := next(filter(None, packings), None)):
        return None
    blocks = [*views.main, *views.details, *tables]
    scales = sorted({block.scale for block in blocks if block.scale}, reverse=True)
    viewports = [_viewport(block, places[block], max(scales, default=1)) for block in blocks]
    return Layout(paper, size, viewports, scales)


def paged(
    blocks: Sequence[Block], notes: Sequence[Block], corner: Point2, in_columns: bool
) -> Iterator[list[Block]]:
    """As many as each A1 holds, nearly in their order. One that is larger makes its sheet larger."""
    waiting = list(blocks)
    while waiting:
        sizes = (size for _, size in _papers() if size[1] >= _PAPERS["A1"][1])
        size = next(
            size for size in sizes if _pack(Views([], waiting[:1]), notes, size, corner, _GAPS[1], True)
        )
        room, page, passed = _Room(size, corner), [], 0
        for note in notes:
            room.place(note, "bottom right")
        for block in waiting:
            if room.place(block, "top left" if in_columns else "reading order", _GAPS[1]):
                page.append(block)
            elif in_columns or (passed := passed + 1) > _MOST_PASSED:
                break
        page = page or waiting[:1]
        waiting = [block for block in waiting if block not in page]
        yield page


def _papers() -> Iterator[tuple[str, Point2]]:
    yield from _PAPERS.items()
    for step in count(1):
        width = _PAPERS["A0"][0] + 420 * step
        for height in (420.0, 594.0, 841.0 + 297 * (step // 3)):
            yield f"{width:.0f}×{height:.0f}", (width, height)


def _viewport(block: Block, place: Box, table_scale: int) -> Viewport:
    box = block.box
    shift = place.left - box.left, place.top - box.top
    return Viewport(block.shapes, box.grown(_VIEWPORT_MARGIN), shift, block.scale or table_scale)


class _Room:
    """What is still free of a sheet."""

    def __init__(self, size: Point2, corner: Point2) -> None:
        inner = Box(0, 0, *size).grown(-MARGIN - INSET)
        taken = Box(inner.right - corner[0], 0, size[0], MARGIN + corner[1])
        self._free = _without([inner], taken.grown(_TABLE_GAP))
        self.places: dict[Block, Box] = {}

    def place(self, block: Block, corner: _Corner, gap: float = _GAPS[-1]) -> bool:
        is_table = corner.endswith("right")
        margin = gap - _GAPS[-1]
        width, height = block.box.width + margin, block.box.height + margin
        rooms = [room for room in self._free if room.width >= width and room.height >= height]
        if not rooms:
            return False
        room = min(rooms, key=_PREFERENCES[corner])
        left = room.right - width if is_table else room.left
        top = room.bottom + height if corner == "bottom right" else room.top
        taken = Box(left, top - height, left + width, top)
        self.places[block] = taken.grown(-margin / 2)
        self._free = _without(self._free, taken.grown(_TABLE_GAP if is_table else _GAPS[-1]))
        if corner == "top left" and not block.scale:  # Tables are read in order, so none goes back a column.
            self._free = _without(self._free, Box(-math.inf, -math.inf, left, math.inf))
        return True


def _pack(
    views: Views, tables: Sequence[Block], size: Point2, corner: Point2, gap: float, low: bool
) -> dict[Block, Box] | None:
    room = _Room(size, corner)
    fits = (
        all(room.place(table, "bottom right") for table in tables if low)
        and all(room.place(view, "top left", gap) for view in views.main)
        and all(room.place(table, "top right") for table in tables if not low)
        and all(room.place(view, "reading order", gap) for view in views.details)
    )
    return room.places if fits else None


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
