"""The bars and links of a column's section, and where they lie."""

from pieli.checks.members.column.cages.cage import LAP_ENDS, BarRow, ColumnCage, Web, lap_length
from pieli.checks.members.column.cages.circular import CircularCage
from pieli.checks.members.column.cages.polygonal import PolygonalCage
from pieli.checks.members.column.cages.rectangular import RectangularCage
from pieli.checks.members.column.shaft import Shaft

__all__ = ["LAP_ENDS", "BarRow", "ColumnCage", "Web", "cage_for", "lap_length"]


def cage_for(shaft: Shaft, bar: float, link: float, count: int | None = None) -> ColumnCage:
    """A cage of the shaft's shape. Without a count it has the fewest bars that are usual."""
    shape = PolygonalCage if shaft.outline else CircularCage if shaft.round else RectangularCage
    cage = shape(shaft, bar, count or 0, link)
    return cage if count else cage.with_count(cage.fewest_bars)
