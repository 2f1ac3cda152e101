"""The members as a graph, in which each bears on others or on the ground."""

from collections.abc import Iterator
from typing import Literal

from pieli.checks.idealisation.contacts.plan import Bounds
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.model.structure import Member

MemberKind = Literal["slab", "beam", "wall", "column"]


class Node:
    """A member, or the part of a wall or column that lies between two floors."""

    kind: MemberKind
    is_footing = False

    def __init__(self, member: Member, settings: Settings, bounds: Bounds) -> None:
        self.member, self.bounds = member, bounds
        self.settings = settings.for_member(self.member)
        self.tolerance = self.settings.slabs.support_tolerance_mm
        self.bottom, self.top = bounds[2], bounds[5]
        self.grounded = False
        """At least part of it stands on the ground."""
        self.standing = False
        """Its load can reach the ground."""
        self.rank = 0
        """Its place in the order from the top down."""
        self.suspects: list[Node] = []
        """If it has no support: the members that may really carry it."""

    def bearers(self) -> Iterator["Node"]:
        """Every member that it may hand load to."""
        return iter(())

    def nearest(self, point: Point2) -> Point2:
        """Where it would take a load from this point."""
        return self.centre()

    def can_use(self, bearer: "Node") -> bool:
        """Whether it hands load to this bearer, which it does not where a cycle is cut."""
        return bearer.rank > self.rank and (bearer.standing or not self.standing)

    def centre(self) -> Point2:
        return (self.bounds[0] + self.bounds[3]) / 2, (self.bounds[1] + self.bounds[4]) / 2
