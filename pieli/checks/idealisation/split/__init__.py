"""Splitting a wall into storeys, and each storey into the piers, lintels, sills and panels that tile it."""

from pieli.checks.idealisation.split.openings import WIDE, nib_width
from pieli.checks.idealisation.split.outline import Box, OutlineSlice
from pieli.checks.idealisation.split.pieces import (
    Crossing,
    Nibs,
    Piece,
    Portion,
    lintel_class,
    pier_class,
    split_wall,
)

__all__ = [
    "WIDE",
    "Box",
    "Crossing",
    "Nibs",
    "OutlineSlice",
    "Piece",
    "Portion",
    "lintel_class",
    "nib_width",
    "pier_class",
    "split_wall",
]
