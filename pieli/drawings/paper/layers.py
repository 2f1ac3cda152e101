"""The layers. Line weight and line type carry the meaning, so a sheet plots well in black and white."""

from enum import Enum
from typing import NamedTuple

LINETYPES = {"DASHED": (2.0, 1.0), "CENTER": (6.0, 1.0, 1.0, 1.0)}
"""Dashes and gaps by turns, in mm on paper."""

Colour = tuple[int, int, int]
_RED = (200, 0, 0)


class Pen(NamedTuple):
    description: str
    weight: float
    colour_index: int
    """On screen in CAD."""
    linetype: str = "Continuous"
    ink: Colour = (0, 0, 0)
    """In the PDF."""


class Layer(Enum):
    CONCRETE = Pen("Outline of the concrete", 0.35, 7)
    CONCRETE_CUT = Pen("Outline of cut concrete", 0.5, 7)
    CONCRETE_FILL = Pen("Shading of cut concrete", 0.13, 254, ink=(232, 232, 232))
    BEYOND = Pen("Edges seen beyond a cut, and members that are not designed", 0.18, 8, ink=(90, 90, 90))
    HIDDEN = Pen("Recesses and the members that a footing carries", 0.25, 8, "DASHED")
    OPENINGS = Pen("Crosses in openings", 0.13, 8, ink=(130, 130, 130))
    SLABS = Pen("Edges of slabs on key plans", 0.13, 9, ink=(170, 170, 170))
    ADJOINING = Pen("Slabs, walls and footings that adjoin the element", 0.18, 8, ink=(120, 120, 120))
    ADJOINING_FILL = Pen("Shading of what adjoins", 0.13, 255, ink=(244, 244, 244))
    ADJOINING_HIDDEN = Pen("Members that abut a face of the element", 0.13, 8, "DASHED", (150, 150, 150))
    GRID = Pen("Grid lines", 0.13, 8, "CENTER", (110, 110, 110))
    GRID_TAGS = Pen("Tags of grid lines", 0.18, 7)
    LEVELS = Pen("Levels", 0.13, 7)
    SOIL = Pen("Soil against a wall", 0.13, 34, ink=(120, 85, 40))
    PARTS = Pen("Piers, lintels, sills and panels", 0.18, 8, "DASHED", (70, 70, 70))
    BARS_MAIN = Pen("Main, trimming, diagonal and starter bars", 0.5, 202, ink=(0, 45, 130))
    BARS_MESH = Pen("Mesh and edge bars", 0.35, 150, ink=(0, 45, 130))
    BARS_LINKS = Pen("Links and ties", 0.25, 94, ink=(0, 45, 130))
    MESH_SHEETS = Pen("Outlines of sheets of welded mesh", 0.25, 140, ink=(0, 120, 170))
    BARS_ADJOINING = Pen("Bars that another sheet schedules", 0.25, 151, "DASHED", (70, 110, 190))
    LIFTING = Pen("Lifting loops, struts and the centre of gravity", 0.35, 96, ink=(0, 105, 60))
    CALLOUTS = Pen("Bar marks, leaders and the extent of rows of bars", 0.13, 7)
    DIMENSIONS = Pen("Dimensions", 0.13, 7)
    SECTIONS = Pen("Where sections are cut", 0.35, 7)
    AXES = Pen("Centre lines, and the lines where a wall bends", 0.13, 7, "CENTER")
    TEXT = Pen("Titles, labels and notes", 0.18, 7)
    TABLES = Pen("Rules of tables", 0.13, 7)
    PROPOSAL = Pen("Proposed footings", 0.5, 30, "DASHED", (170, 80, 0))
    NOT_FOR_CONSTRUCTION = Pen("What failed or was not checked", 0.35, 1, ink=_RED)
    FAILED_HATCH = Pen("Hatching of parts that failed or were not checked", 0.13, 1, ink=_RED)
    REVISIONS = Pen("Clouds round what the last revision changed", 0.25, 6, ink=(190, 0, 130))
    FRAME = Pen("Border and title block", 0.5, 7)

    def __init__(self, *pen: object) -> None:
        self.pen: Pen = self._value_
        self.title = self._name_.replace("_", "-")

    __hash__ = object.__hash__
