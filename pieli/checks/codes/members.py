"""What the rules of a design code are asked about: materials, sections, bars and loads, in N and mm."""

import math
from typing import Literal

import numpy as np
from msgspec import Struct

from pieli.geometry.sections import least_width, limbs_of, properties_of
from pieli.model.actions import Array
from pieli.model.geometry import Ring

Surface = Literal["very_smooth", "smooth", "rough"]
NamedEnds = Literal["pinned", "fixed", "fixed_pinned", "cantilever", "sway"]
Axis = Literal[0, 1]
"""0 bends a section along its width (x), 1 along its depth (z), which is a wall's thickness."""


def bar_area(diameter: float) -> float:
    return math.pi * diameter * diameter / 4


class Concrete(Struct, frozen=True, cache_hash=True):
    name: str
    strength: float
    """Characteristic, in compression."""
    design_strength: float
    tensile_strength: float
    """The one that the code cracks a section with."""
    design_tensile_strength: float
    modulus: float


class Steel(Struct, frozen=True, cache_hash=True):
    name: str
    strength: float
    """Characteristic yield."""
    design_strength: float
    modulus: float = 200_000.0


class Links(Struct, frozen=True, gc=False):
    diameter: float
    legs: int
    spacing: float
    angle_deg: float = 90.0

    @property
    def area_per_length(self) -> float:
        return self.legs * bar_area(self.diameter) / self.spacing


class BeamSection(Struct, frozen=True, cache_hash=True, gc=False):
    """A rectangle in bending: a lintel, a footing or a strip of wall."""

    concrete: Concrete
    steel: Steel
    width: float
    height: float
    effective_depth: float
    area: float = 0.0
    """Of the tension bars."""
    bar: float = 0.0
    cover: float = 0.0
    """To the tension bars."""
    spacing: float = 0.0
    """Between their centres."""

    def bare(self) -> "BeamSection":
        """The same section without its bars."""
        return BeamSection(self.concrete, self.steel, self.width, self.height, self.effective_depth)


class ColumnSection(Struct, frozen=True, cache_hash=True, gc=False):
    """A column, a pier or a strip of wall. Without an `outline`, its bars are symmetric about both axes."""

    concrete: Concrete
    steel: Steel
    width: float
    depth: float
    bars: tuple[tuple[float, float, float], ...]
    """x, z and area of each bar or layer, from the centre."""
    round: bool = False
    outline: Ring = ()
    """Of a polygon. Then x and z are the principal axes, and `width` and `depth` its extent along them."""

    @property
    def concrete_area(self) -> float:
        if self.outline:
            return properties_of(self.outline).area
        return bar_area(self.width) if self.round else self.width * self.depth

    @property
    def steel_area(self) -> float:
        return sum([area for _, _, area in self.bars])

    @property
    def least_side(self) -> float:
        """A polygon's is the thickness of its thinnest limb."""
        return min(map(least_width, limbs_of(self.outline))) if self.outline else min(self.width, self.depth)

    def size(self, axis: Axis) -> float:
        return self.depth if axis else self.width

    def gyration_radius(self, axis: Axis) -> float:
        if self.outline:
            return math.sqrt(properties_of(self.outline).inertias[axis] / self.concrete_area)
        return self.size(axis) / (4 if self.round else math.sqrt(12))


def rectangle_bars(
    width: float, depth: float, inset: float, bar: float, along_width: int, along_depth: int
) -> tuple[tuple[float, float, float], ...]:
    """Bars round a rectangle, their centres `inset` from the faces. Both counts include the corners."""
    xs = np.linspace(inset - width / 2, width / 2 - inset, along_width).tolist()
    zs = np.linspace(inset - depth / 2, depth / 2 - inset, along_depth).tolist()
    return tuple(
        (x, z, bar_area(bar)) for x in xs for z in zs if x in (xs[0], xs[-1]) or z in (zs[0], zs[-1])
    )


def ring_bars(
    diameter: float, inset: float, bar: float, count: int
) -> tuple[tuple[float, float, float], ...]:
    """Bars on a circle, the first on the x axis."""
    radius, turn = diameter / 2 - inset, math.tau / count
    return tuple(
        (radius * math.cos(i * turn), radius * math.sin(i * turn), bar_area(bar)) for i in range(count)
    )


def mesh_bars(thickness: float, inset: float, area_per_face: float) -> tuple[tuple[float, float, float], ...]:
    """A layer at each face of a wall."""
    return (0.0, inset - thickness / 2, area_per_face), (0.0, thickness / 2 - inset, area_per_face)


class FlexibleEnds(Struct, frozen=True):
    """Ends that turn against springs: k of EN 1992-1-1 5.8.3.2(3), infinite at a hinge or a free end."""

    base: float
    top: float
    braced: bool = True

    @property
    def stiffest_named(self) -> NamedEnds:
        """What they would be if each spring were rigid."""
        hinges = math.isinf(self.base) + math.isinf(self.top)
        if not self.braced:
            return "cantilever" if hinges else "sway"
        return "pinned" if hinges == 2 else "fixed_pinned" if hinges else "fixed"


Ends = NamedEnds | FlexibleEnds


class Buckling(Struct, frozen=True):
    lengths: tuple[float | None, float | None]
    """The buckling length for each axis. `None` leaves that axis out, as along a wall."""
    clear_height: float
    creep_ratio: float
    braced: bool | tuple[bool, bool] = True
    """For both axes, or for each."""
    has_end_moments: bool = True
    """False where only the greatest moment is known, and not how it runs along the member."""

    def is_braced(self, axis: Axis) -> bool:
        return self.braced[axis] if isinstance(self.braced, tuple) else self.braced


class ColumnLoads(Struct, frozen=True, eq=False, gc=False):
    """First-order design forces at any number of points, such as combinations or strips by combinations.

    Moments have a row for each axis. The end moments have the same sign in single curvature.
    """

    axial: Array
    top: Array
    bottom: Array
    span: Array
    """What load across the member adds at mid-height."""

    def greatest_between(self, axis: Axis) -> Array:
        """The magnitude where the moment peaks, with the span moment on a parabola."""
        top, bottom, span = self.top[axis], self.bottom[axis], self.span[axis]
        rise, bulge = top - bottom, 4 * span
        at = np.minimum(np.maximum(0.5 + rise / (bulge + bulge + 1e-9), 0.0), 1.0)
        return np.asarray(np.abs(bottom + at * (rise + bulge - bulge * at)))

    def greatest(self, axis: Axis) -> Array:
        """The magnitude at either end or between them."""
        ends = np.maximum(np.abs(self.top[axis]), np.abs(self.bottom[axis]))
        return np.asarray(np.maximum(ends, self.greatest_between(axis)))

    def pick(self, index: int) -> "ColumnLoads":
        one = slice(index, index + 1)
        return ColumnLoads(self.axial[one], self.top[:, one], self.bottom[:, one], self.span[:, one])


class PlainWall(Struct, frozen=True):
    concrete: Concrete
    length: float
    thickness: float
    buckling_length: float
    creep_eccentricity: float = 0.0


class Joint(Struct, frozen=True):
    """A face between concrete cast at different times, and the bars that cross it at right angles."""

    concrete: Concrete
    steel: Steel
    area: float
    surface: Surface
    steel_area: float = 0.0


class Tube(Struct, frozen=True, gc=False):
    """The thin-walled section that carries the torsion of a rectangle, EN 1992-1-1 6.3.2(1)."""

    wall: float
    area: float
    perimeter: float

    @classmethod
    def of(cls, width: float, height: float, least_wall: float = 0.0) -> "Tube":
        wall = min(max(width * height / (2 * (width + height)), least_wall), width / 2, height / 2)
        return cls(wall, (width - wall) * (height - wall), 2 * (width + height - 2 * wall))

    def cracking_torsion(self, concrete: Concrete) -> float:
        return 2 * self.area * self.wall * concrete.design_tensile_strength


class UnheldBeam(Struct, frozen=True, gc=False):
    """A beam whose compressed edge is free to move sideways."""

    concrete: Concrete
    width: float
    height: float
    chords: tuple[float, ...]
    """The depths of its solid concrete: its height, or in a girder those over and under an opening."""
    length: float
    """Between the places where it cannot twist, or twice a cantilever's."""
    creep_ratio: float
    holds_other_edge: bool


class ShearOptions(Struct, frozen=True, gc=False):
    """Each code reads those that it has."""

    axial: float = 0.0
    cot_theta: float | None = None
    """Of the struts; otherwise the one that resists most."""
    method: Literal["inclined", "normal"] = "inclined"
    crack_projection: float | None = None
    """Otherwise the worst."""
    distributed_load: float = 0.0
    """On the top face, in N/mm."""
    load_distance: float | None = None
    """From the face of the support to the point load that causes the shear."""


class PunchedSlab(Struct, frozen=True):
    """A pad under a column. Pairs are along x and z."""

    concrete: Concrete
    steel: Steel
    size: tuple[float, float]
    column: tuple[float, float]
    effective_depth: float
    """The mean of the two layers."""
    steel_ratios: tuple[float, float]
    offset: tuple[float, float] = (0.0, 0.0)
    """Of the column from the centre of the pad."""
    round: bool = False
    depths: tuple[float, float] | None = None
    """The effective depth of each layer, for a code that tells them apart."""
    reach: float = math.inf
    """From the column to the nearest pile. No perimeter lies beyond that."""
    is_pile: bool = False
    """The "column" is a pile, which passes no moment."""


class AnchoredBar(Struct, frozen=True, cache_hash=True, gc=False):
    concrete: Concrete
    steel: Steel
    diameter: float
    stress: float | None = None
    """Otherwise design yield."""
    cover: float | None = None
    """The least to a face; for a hook or loop, across the plane of its bend. Otherwise no credit."""
    clear_spacing: float | None = None
    """To the next bar or lap."""
    good_bond: bool = True
    compression: bool = False
    end: Literal["straight", "bend", "hook", "loop"] = "straight"
    welded_bar: float = 0.0
    """The diameter of a cross bar welded within the length."""
    transverse_area: float = 0.0
    """Of the bars that cross the length without being welded."""
    transverse_position: Literal["corner", "outside", "inside"] = "inside"
    """The bar is in the corner of a link, or the cross bars lie outside or inside it."""
    in_slab: bool = False
    pressure: float = 0.0
    """Across the plane of splitting."""
    lap_gap: float = 0.0
    """Clear, between the two bars of a lap."""

    @property
    def least_cover(self) -> float:
        """The concrete that would split: the cover, or half of the gap to the next bar."""
        cover = self.cover or 0.0
        return cover if self.clear_spacing is None else min(cover, self.clear_spacing / 2)


class LoadedArea(Struct, frozen=True, gc=False):
    """A concentrated load, and the concentric area that there is room to spread it to."""

    concrete: Concrete
    loaded: tuple[float, float]
    spread: tuple[float, float]
    height: float | None = None
    """The depth of concrete that it can spread in; otherwise enough."""
