"""Design aids: what is asked for, and the tables and charts that answer it."""

from typing import Literal

from msgspec import Struct

from pieli.model.checks import Input
from pieli.model.language import Language

TopicName = Literal["classification", "walls", "lintels", "piers", "anchorage"]
Sizes = tuple[float, ...]
Points = tuple[tuple[float, float], ...]


class Request(Struct, frozen=True, kw_only=True):
    """Sizes are in mm. Each topic has its own usual ones for those that are left empty."""

    topics: tuple[TopicName, ...]
    thicknesses: Sizes = ()
    heights: Sizes = ()
    eccentricities: Sizes = ()
    spans: Sizes = ()
    depths: Sizes = ()
    widths: Sizes = ()
    diameters: Sizes = ()
    meshes: tuple[str, ...] = ()
    lintel_bars: tuple[str, ...] = ()
    lintel_links: str | None = None
    pier_bars: tuple[str, ...] = ()


class Cell(Struct, frozen=True):
    value: float | None
    """Rounded to the safe side. None where the member is not allowed."""
    because: str = ""
    """What limits the value, or why there is none. Writers show it as a letter with a key."""


class Grid(Struct, frozen=True, kw_only=True):
    title: str
    row_title: str
    column_title: str
    rows: tuple[float | str, ...]
    columns: tuple[float | str, ...]
    cells: tuple[tuple[Cell, ...], ...]


class Curves(Struct, frozen=True, kw_only=True):
    """For one set of bars. Points are (M in kNm, N in kN)."""

    label: str
    member: Points
    """The first-order moment that the slender member takes."""
    section: Points
    key_points: Points


class Interaction(Struct, frozen=True, kw_only=True):
    title: str
    curves: tuple[Curves, ...]
    notes: tuple[str, ...] = ()
    """Why some of the bars that were asked for have no curves."""


class Decision(Struct, frozen=True):
    """Yes leads to the outcome, and no to the next decision."""

    question: str
    outcome: str


class Flow(Struct, frozen=True):
    title: str
    decisions: tuple[Decision, ...]
    otherwise: str


class Topic(Struct, frozen=True, kw_only=True):
    title: str
    notes: tuple[str, ...]
    grids: tuple[Grid, ...] = ()
    charts: tuple[Interaction, ...] = ()
    flows: tuple[Flow, ...] = ()


class Aids(Struct, frozen=True, kw_only=True):
    code: str
    language: Language
    inputs: tuple[Input, ...]
    topics: tuple[Topic, ...]
    assumptions: tuple[str, ...]
    unconfirmed: tuple[str, ...]
    not_covered: tuple[str, ...]
