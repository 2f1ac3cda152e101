"""The analytical model: shells, bars and blocks, the joints between them, and the ground's springs.

Nothing is moved to make members meet. A joint lies where the force passes, and reaches the nearest point
of each member's middle plane or axis by a rigid offset.
"""

from typing import Literal

import numpy as np
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts import Node
from pieli.checks.idealisation.split import ElevationBox
from pieli.model.actions import Array

UP = np.array((0.0, 0.0, 1.0))

ALONG, UPWARD, ACROSS, ABOUT_LINE, ABOUT_UPWARD, ABOUT_ACROSS = range(6)
"""The six ways in which a level joint can move. In an upright one, `UPWARD` runs along the first wall."""

Construction = Literal["cast", "unchecked", "precast", "stated"]
"""Whether a joint could be fixed if need be: with bars, by assumption, or not at all in the last two."""


class Body(Struct, frozen=True, eq=False, kw_only=True):
    """A member, or a storey of it, or one straight run of that."""

    node: Node
    origin: Array
    axes: Array
    """Its own x, y and z, as rows of world vectors."""
    weight: float

    def to_local(self, points: Array) -> Array:
        return np.asarray((points - self.origin) @ self.axes.T)

    def to_world(self, points: Array) -> Array:
        """From its x, or x and y, or all three."""
        return np.asarray(self.origin + points @ self.axes[: points.shape[-1]])


class Shell(Body, frozen=True, eq=False, kw_only=True):
    """A wall or slab on its middle plane. A wall keeps the x and y of its elevation."""

    shape: BaseGeometry
    thickness: float
    modulus: float
    membrane_share: float
    bending_share: float
    """Of the uncracked stiffness."""
    cell: float
    """The largest side of an element."""
    spans_along_x: bool = False
    """It is a one-way slab."""
    lintels: tuple[ElevationBox, ...] = ()
    lintel_share: float = 1.0


class Rigidities(Struct, frozen=True):
    """EA, GJ, EI about y and z, and the shear rigidities along y and z."""

    axial: float
    torsion: float
    bending_y: float
    bending_z: float
    shear_y: float
    shear_z: float


class Bar(Body, frozen=True, eq=False, kw_only=True):
    """A column, beam or strip footing along its own x axis. Its width lies along y."""

    length: float
    rigidities: Rigidities
    cell: float


class RigidBlock(Body, frozen=True, eq=False, kw_only=True):
    """A pad, or anything with no shape that a shell or bar would fit. Its origin is its centre."""


class Joint(Struct, frozen=True, eq=False, kw_only=True):
    """Springs between two bodies, or between one and the ground, along a line or at a point."""

    role: Literal["bearing", "side", "ground", "prop"]
    """In a bearing the first body bears on the second. A prop is a support that holds it sideways."""
    first: Body
    second: Body | None
    start: Array
    end: Array
    axes: Array
    pieces: int
    """It has one spring to each piece of its length. A joint of one piece is a point."""
    breaks: tuple[float, ...] = ()
    """In shares of its length: where its pieces meet, if they are not equal."""
    stiffness: Array
    """Of the whole joint in the six ways, where it is fixed."""
    released: frozenset[int] = frozenset()
    construction: Construction = "cast"
    needed: bool = False
    """It would be a hinge, but the structure cannot stand without its moment."""
    width: float = 0.0
    """Of the ground that it bears on."""
    notional: bool = False
    """It stands for a footing that is not modelled, or for piles."""
    is_pile: bool = False

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))

    @property
    def piece_ends(self) -> Array:
        """In shares of its length, from 0 to 1."""
        return np.array((0.0, *self.breaks, 1.0)) if self.breaks else np.arange(self.pieces + 1) / self.pieces

    @property
    def break_points(self) -> Array:
        """The same ends of its pieces, in the world."""
        return np.asarray(self.start + np.outer(self.piece_ends, self.end - self.start))

    @property
    def nodes(self) -> tuple[Node, ...]:
        return (self.first.node, self.second.node) if self.second else (self.first.node,)


class AnalyticalModel(Struct, frozen=True, eq=False):
    """One building."""

    bodies: tuple[Body, ...]
    joints: tuple[Joint, ...]


def level_axes(direction: Array | tuple[float, float]) -> Array:
    """Along a direction in plan, upward and across, as a wall's own axes are."""
    dx, dy = direction
    return np.array(((dx, dy, 0.0), (0.0, 0.0, 1.0), (dy, -dx, 0.0)))
