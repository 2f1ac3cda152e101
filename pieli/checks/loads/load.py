"""Forces on a member, and pressures on a slab."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts import Node
from pieli.model.actions import Array
from pieli.model.checks import Input
from pieli.model.geometry import Point2, Region
from pieli.model.structure import Member

SourceKind = Literal["self", "slab", "beam", "wall", "column", "table"]


class Patch(Struct, frozen=True, eq=False):
    """A load per area on part of a slab."""

    area: BaseGeometry
    pressure: Array


class Load(Struct, kw_only=True, eq=False):
    """Forces that one member hands to another, in world coordinates."""

    source: Member | None
    """Nothing for a row of the load table."""
    sender: Node | None = None
    """The node that handed it on. Nothing for a row on the member that it names."""
    row: str = ""
    """Where in the load table it is, if it is."""
    kind: SourceKind
    points: Array
    lengths: Array
    """Each force is spread over this length, along the line of its bearer."""
    forces: Array
    """Points by actions."""
    level: float
    concentrated: bool = False
    direction: Point2 = (1.0, 0.0)
    size: Point2 = (0.0, 0.0)
    """Of the contact, along `direction` and across it. A line of forces has only the second."""
    moment: Array | None = None
    horizontal: Array | None = None
    """Both have two rows, towards world x and y, and are for the whole load."""
    tributary: tuple[Region, ...] = ()
    inputs: Iterable[Input] = ()
    causes: frozenset[str] = frozenset()
    """The elements whose load may be missing from it."""


def point_load(source: Member | None, kind: SourceKind, point: Point2, force: Array, level: float) -> Load:
    return Load(
        source=source,
        kind=kind,
        points=np.array([point]),
        lengths=np.zeros(1),
        forces=force[None],
        level=level,
    )
