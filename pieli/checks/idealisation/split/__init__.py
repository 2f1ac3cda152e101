"""Splitting a wall into storeys, and each storey into the piers, lintels, sills and panels that tile it."""

from pieli.checks.idealisation.split.openings import WIDE, nib_width
from pieli.checks.idealisation.split.outline import ElevationBox, OutlineSlice
from pieli.checks.idealisation.split.pieces import (
    Crossing,
    Nibs,
    Portion,
    WallPiece,
    lintel_class,
    pier_class,
    split_wall,
)

__all__ = [
    "WIDE",
    "Crossing",
    "ElevationBox",
    "Nibs",
    "OutlineSlice",
    "Portion",
    "WallPiece",
    "lintel_class",
    "nib_width",
    "pier_class",
    "split_wall",
]
