"""Blocks of text and tables. They are written from the top down, so their y is negative."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from pieli.drawings.paper.font import SMALL, text_width, wrapped
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Align, Box, Line, Text
from pieli.drawings.paper.view import Block

WIDTH = 130.0
"""Of the title block and the tables above it, so that they line up."""
TALLEST = 215.0
"""A longer table goes on in another block."""
NEW_LINE = "\N{LINE SEPARATOR}"
"""Within a cell."""
_HEADING = 2.5
_LEADING = 1.6
"""In text heights."""
_PADDING = 1.0
_WIDER_IN_CAD = 1.16
"""A program that lacks Arial, such as LibreCAD, writes up to this much wider."""


class TableColumn(NamedTuple):
    heading: str
    width: float
    align: Align = "left"


class TextTable:
    """Text and table rows under a heading, in as many blocks as they need."""

    def __init__(
        self,
        heading: str,
        columns: Sequence[TableColumn] = (),
        *,
        width: float = WIDTH,
        tallest: float = TALLEST,
        letters: float = SMALL,
    ) -> None:
        self.blocks: list[Block] = []
        self._heading, self.columns, self._tallest = heading, columns, tallest
        self._letters, self._y = letters, 0.0
        self._width = sum(column.width for column in columns) or width
        self._start_block()

    @property
    def block(self) -> Block:
        return self.blocks[-1]

    def paragraph(self, label: str, text: str, indent: float = 24, layer: Layer = Layer.TEXT) -> None:
        """With a bold label in the margin."""
        labels, lines = (
            _wrapped(label, indent - 1, self._letters, True),
            _wrapped(text, self._width - indent, self._letters),
        )
        top = self._advance(max(len(lines), len(labels)) * self._letters * _LEADING + 0.6)
        write_lines(self.block, labels, 0, top - 0.6, self._letters, bold=True)
        write_lines(self.block, lines, indent, top - 0.6, self._letters, layer)

    def row(
        self, cells: Sequence[str], least_height: float = 0, bold: bool = False, layer: Layer = Layer.TEXT
    ) -> list[Box]:
        """Returns the box of each cell."""
        texts = [
            [
                line
                for text in cell.split(NEW_LINE)
                for line in _wrapped(text, column.width - 2 * _PADDING, self._letters, bold)
            ]
            for cell, column in zip(cells, self.columns, strict=True)
        ]
        height = max(least_height, max(map(len, texts)) * self._letters * _LEADING + 1.2)
        top = self._advance(height)
        edges = list(accumulate((column.width for column in self.columns), initial=0.0))
        boxes = [Box(edges[i], top - height, edges[i + 1], top) for i in range(len(texts))]
        for lines, column, box in zip(texts, self.columns, boxes, strict=True):
            x = {"left": box.left + _PADDING, "centre": box.centre[0], "right": box.right - _PADDING}
            y = box.centre[1] + len(lines) * self._letters * _LEADING / 2
            write_lines(self.block, lines, x[column.align], y, self._letters, layer, bold, column.align)
        self._rule()
        return boxes

    def total(self, label: str, figure: str) -> None:
        """A last row, with its figure under the last column."""
        top, self._y = self._y - 0.6, self._y - self._letters * _LEADING - 1.2
        write_lines(
            self.block,
            [label],
            self._width - self.columns[-1].width - 3,
            top,
            self._letters,
            bold=True,
            align="right",
        )
        write_lines(
            self.block, [figure], self._width - _PADDING, top, self._letters, bold=True, align="right"
        )

    def _advance(self, height: float) -> float:
        if height - self._y > self._tallest and self._y < -self._tallest / 4:
            self._start_block()
        self._y -= height
        return self._y + height

    def _start_block(self) -> None:
        self.blocks.append(Block())
        heading = f"{self._heading} ({len(self.blocks)})" if len(self.blocks) > 1 else self._heading
        self.block.add(Text(Layer.TEXT, heading, 0, -_HEADING, _HEADING, bold=True))
        self._y = -_HEADING - 1.5
        self._rule()
        if self.columns:
            self.row([column.heading for column in self.columns], bold=True)

    def _rule(self) -> None:
        self.block.add(Line(Layer.TABLES, [(0, self._y), (self._width, self._y)]))


def _wrapped(text: str, width: float, height: float, bold: bool = False) -> tuple[str, ...]:
    """With room to spare for a wider font, but never so much that a word is broken for it."""
    longest = max((text_width(word, height, bold) for word in text.split()), default=0.0)
    return wrapped(text, min(max(width / _WIDER_IN_CAD, longest + 0.01), width), height, bold)


def write_lines(
    block: Block,
    lines: Sequence[str],
    x: float,
    top: float,
    height: float,
    layer: Layer = Layer.TEXT,
    bold: bool = False,
    align: Align = "left",
) -> float:
    """Returns the y under the last line."""
    for line in lines:
        top -= height * _LEADING
        block.add(Text(layer, line, x, top + height * (_LEADING - 1) / 2, height, align, bold))
    return top
