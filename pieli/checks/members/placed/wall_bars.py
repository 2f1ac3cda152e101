"""The model's bars in one wall, and the layers that they make in each of its parts."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import shapely
from shapely.affinity import translate

from pieli.checks.idealisation.tolerances import BAR_END_ZONE, PLACING_TOLERANCE
from pieli.checks.members.placed.anchoring import Bond
from pieli.checks.members.placed.layer import Interval, Layer, layer_of
from pieli.checks.members.placed.legs import Leg, LocalBars, X, Y, Z
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.room import PLAY, SHORTEST_BAR, Room
from pieli.model.forces import WallPart
from pieli.model.geometry import regions_of

_MIDDLE = 0.1
"""Of the thickness. A bar this near to the middle plane is at neither face."""


class Faces(NamedTuple):
    """The bars that run one way: a layer at each face, or one alone."""

    layers: tuple[Layer, ...]

    @property
    def lighter(self) -> Layer:
        return min(self.layers, key=lambda layer: layer.density)

    @property
    def heavier(self) -> Layer:
        return max(self.layers, key=lambda layer: layer.density)

    @property
    def differ(self) -> bool:
        """They were meant to, as at the two faces of a retaining wall."""
        usual = [layer.usual_density for layer in self.layers]
        return max(usual) > 1.1 * min(usual)

    @property
    def arm(self) -> float:
        """From the middle plane to the bars that are in tension, whichever way the wall bends."""
        least = min(abs(layer.depth) for layer in self.layers)
        return round(least if len(self.layers) > 1 else -least, 1) + 0.0

    @property
    def widest(self) -> float:
        return max(layer.widest for layer in self.layers)


class WallBars:
    def __init__(self, basis: WallBasis, bars: LocalBars, thickness: float = 0.0) -> None:
        """With a `thickness`, only the bars within that count."""
        self.basis, self.bars, self.half = basis, bars, (thickness or basis.wall.thickness) / 2
        self.upright, self.level = self.within(bars.legs(Y)), self.within(bars.legs(X))
        self.bond = Bond(basis.materials, basis.cover)
        self.poor_bond = Bond(basis.materials, basis.cover, good=False)
        self._horizontal: dict[str, Faces | None] = {}
        self._zone = BAR_END_ZONE + basis.cover + PLACING_TOLERANCE
        """A bar that stops this near to an edge, as one does under a pocket, reaches it."""
        self._zone += SHORTEST_BAR * bool(basis.room.slopes(100.0))

    def within(self, legs: Sequence[Leg]) -> list[Leg]:
        return [leg for leg in legs if abs(leg.at[Z]) < self.half]

    def bond_at(self, y: float) -> Bond:
        return self.bond if self.basis.has_good_bond(y) else self.poor_bond

    def room_in(self, part: WallPart) -> Room:
        """Without what a bevel takes of it."""
        bevels = [
            shapely.Polygon(bevel.outline_mm) for bevel in self.basis.wall.bevels if not bevel.mitred_with
        ]
        return Room(
            regions_of(part.region.polygon() - shapely.union_all(bevels).buffer(PLAY, join_style="mitre"))
            if bevels
            else [part.region]
        )

    def high_enough(self, part: WallPart, x0: float, x1: float) -> Interval:
        """This range of x, less any tip under a slope that is too low for an upright bar."""
        outline = shapely.Polygon(part.region.outline_mm)
        high = outline.intersection(translate(outline, 0.0, SHORTEST_BAR + 2 * self.basis.cover))
        if not (high.area and self.basis.room.slopes(100.0)):
            return x0, x1
        start, end = max(x0, high.bounds[0]), min(x1, high.bounds[2])
        return (start, end) if start < end else (x0, x1)

    def standing(self, part: WallPart) -> list[Leg]:
        """The upright legs in a part. One that stops at its edge or at a hole is taken to go on."""
        (x0, y0, x1, y1), own = part.bounds, self.room_in(part)
        inside = (leg for leg in self.upright if x0 < leg.at[X] < x1 and leg.low < y1 and y0 < leg.high)
        return [self._continued(leg, own.upright, leg.at[X]) for leg in inside]

    def lying(self, part: WallPart) -> list[Leg]:
        """The same for level legs, which stop only at the wall's own edges."""
        x0, y0, x1, y1 = part.bounds
        inside = (leg for leg in self.level if y0 < leg.at[Y] < y1 and leg.low < x1 and x0 < leg.high)
        return [self._continued(leg, self.basis.room.level, leg.at[Y]) for leg in inside]

    def horizontal_faces(self, part: WallPart) -> Faces | None:
        if part.id not in self._horizontal:
            x0, y0, x1, y1 = part.bounds
            bond = self.bond_at((y0 + y1) / 2)
            self._horizontal[part.id] = self.faces(self.lying(part), Y, (y0, y1), (x0, x1), bond)
        return self._horizontal[part.id]

    def _continued(self, leg: Leg, search: Callable[[float, float], list[Interval]], at: float) -> Leg:
        """Across a hole it goes on halfway, to meet the leg on the other side, if there is room for one."""
        free = search(at, self.basis.cover + leg.bar / 2) or search(at, 0.0)
        shortest = SHORTEST_BAR + 2 * self.basis.cover
        free = [(low, high) for low, high in free if high - low >= shortest or leg.crosses((low + high) / 2)]
        for number, (low, high) in enumerate(free):
            if low - self._zone <= leg.low <= low + self._zone < leg.high:
                meets = (low + free[number - 1][1]) / 2 - 1 if number else -math.inf
                leg = leg._replace(low=min(meets, leg.low), before=math.inf)
            if leg.low < high - self._zone <= leg.high <= high + self._zone:
                meets = (high + free[number + 1][0]) / 2 + 1 if number + 1 < len(free) else math.inf
                leg = leg._replace(high=max(meets, leg.high), after=math.inf)
        return leg

    def faces(
        self, legs: Sequence[Leg], across: int, breadth: Interval, length: Interval, bond: Bond
    ) -> Faces | None:
        """Two layers if the bars make them, and else all of them as one."""
        middle = _MIDDLE * 2 * self.half
        sides = ([leg for leg in legs if side * leg.at[Z] > middle] for side in (-1, 1))
        both = [layer for side in sides if (layer := layer_of(side, across, breadth, length, bond))]
        alone = layer_of(legs, across, breadth, length, bond) if len(both) < 2 or _is_sparse(both) else None
        if len(both) == 2 and (alone is None or alone.widest > max(layer.widest for layer in both) / 3):
            return Faces(tuple(both))
        return Faces((alone,)) if alone else None


def _is_sparse(both: Sequence[Layer]) -> bool:
    """One face may have no more than the bars along the edges."""
    return max(layer.widest for layer in both) > 500
