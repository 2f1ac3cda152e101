"""How each kind of member is drawn."""

from collections.abc import Callable
from typing import NamedTuple

from pieli.drawings.paper.layout import Choices
from pieli.drawings.sheets.column import column_views
from pieli.drawings.sheets.footing import footing_views
from pieli.drawings.sheets.subject import Subject
from pieli.drawings.sheets.wall import wall_views
from pieli.model.geometry import Point2
from pieli.model.structure import Kind


class Depiction(NamedTuple):
    views: Callable[[Subject], Choices]
    """The views on its own sheet."""
    label_anchors: tuple[Point2, ...]
    """Where its label may point on a key plan, as shares of its length and of its thickness off its axis."""
    in_ground: bool = False
    """It lies under the cut of a key plan, so it is not shaded, and its notes describe the soil."""
    has_viewpoint: bool = False
    """A key plan marks the side that its elevation is seen from."""


DEPICTIONS: dict[Kind, Depiction] = {
    "wall": Depiction(wall_views, ((0.5, 0), (0.3, 0), (0.7, 0)), has_viewpoint=True),
    "column": Depiction(column_views, ((0.5, 0),)),
    "footing": Depiction(footing_views, ((0.2, 0.5), (0.2, -0.5), (0.8, 0.5), (0.8, -0.5)), in_ground=True),
}
