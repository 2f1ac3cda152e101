"""The order of the bars through the thickness, the same all over a wall so that no two layers cross.

From each face inwards: horizontal mesh and the links of piers; all vertical bars; the horizontal bars
of lintels and edges; diagonals. A wall too thin for that has its vertical bars in the middle, with the
mesh on one side of them and the other horizontal bars on the other.
"""

from msgspec import Struct
from msgspec.structs import replace

from pieli.model.bars import BarSet

Depths = tuple[float, ...]
"""Values of z."""

LINK_ALLOWANCE = 12.0
"""Bars along an edge lie this far inside the cover, so that they pass within any link there."""


class Layers(Struct, frozen=True):
    face: float
    """The z at which the cover ends."""
    gap: float
    """The least clear distance between the bars of the two faces."""
    outer: float
    """The thickness of the outermost layer."""
    vertical_bar: float
    """The diameter of the thickest vertical bar."""
    central: bool
    """The wall is too thin for a layer at each face."""

    @property
    def share(self) -> float:
        """Rules are for each of two faces, so a central layer counts half at each."""
        return 0.5 if self.central else 1.0

    def holding(self, outer: float) -> "Layers":
        """These layers, with room for a bar of this diameter in the outermost layer."""
        return self if outer <= self.outer else replace(self, outer=outer)

    def thickness_for(self, bar: float) -> float:
        """The thickness that one inner bar needs, between the covers."""
        return self.vertical_bar + 2 * bar if self.central else 2 * (self.face - self.inner_face) + bar

    def horizontal(self, bar: float) -> Depths:
        if self.central:
            return self._beside((self.vertical_bar + bar) / 2, bar)
        return self._pair(self.face - self.outer + bar / 2, bar)

    def vertical(self, bar: float) -> Depths:
        return self._beside(0.0, bar) if self.central else self._pair(self.face - self.outer - bar / 2, bar)

    @property
    def inner_face(self) -> float:
        """The z within which the bars of lintels pass the vertical bars."""
        return self.face - self.outer - max(self.vertical_bar, LINK_ALLOWANCE)

    def inner(self, bar: float, deeper: float = 0.0) -> Depths:
        """A pair where there is room, else one bar in the middle, else none."""
        if self.central:
            return self._beside(-(self.vertical_bar + bar) / 2 - deeper, bar)
        z = self.inner_face - deeper - bar / 2
        return self._pair(z, bar) or ((0.0,) if z >= 0 else ())

    def _pair(self, z: float, bar: float) -> Depths:
        return (-z, z) if 2 * z - bar >= max(self.gap, bar) - 1e-6 else ()

    def _beside(self, z: float, bar: float) -> Depths:
        return (z,) if abs(z) + bar / 2 <= self.face + 1e-6 else ()


def each_face(bar: BarSet, depths: Depths) -> list[BarSet]:
    """A bar or row that lies at z = 0, at each of these depths. A single bar becomes one set."""
    rows = [replace(bar, points_mm=tuple((x, y, z) for x, y, _ in bar.points_mm)) for z in depths]
    if bar.count > 1 or len(depths) < 2:
        return rows
    return [replace(rows[0], count=len(depths), step_mm=(0.0, 0.0, depths[1] - depths[0]))]
