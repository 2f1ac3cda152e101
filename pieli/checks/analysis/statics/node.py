"""The members as a graph: each takes loads from those above it, and hands them to its bearers."""

from collections.abc import Iterable, Iterator

import numpy as np
from msgspec import Struct

from pieli.checks.analysis.statics.account import Account, SourceKind
from pieli.checks.analysis.statics.plan import Bounds
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_MISSING_LOAD
from pieli.checks.loads.ledger import MISSING, Ledger
from pieli.model.actions import Array
from pieli.model.checks import Input
from pieli.model.geometry import Point2, Region
from pieli.model.settings import Settings
from pieli.model.structure import Member
from pieli.text.messages import joined, say


class Load(Struct, kw_only=True, eq=False):
    """Forces that one member hands to another, in world coordinates."""

    source: Member | None
    """Nothing for a row of the load table."""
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
    joined: bool = False
    """It passes between two walls that are one membrane."""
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


class Node:
    """A member, or the part of a wall or column that lies between two floors."""

    kind: SourceKind
    is_footing = False

    def __init__(self, account: Account, settings: Settings, bounds: Bounds) -> None:
        self.account, self.member, self.bounds = account, account.member, bounds
        self.settings = settings.for_member(self.member)
        self.tolerance = self.settings.slabs.support_tolerance_mm
        self.bottom, self.top = bounds[2], bounds[5]
        self.inbox: list[Load] = []
        self.grounded = False
        """At least part of it stands on the ground."""
        self.standing = False
        """Its load can reach the ground."""
        self.done = False
        self.suspects: list[Node] = []
        """If it has no support: the members that may really carry it."""
        self.causes: frozenset[str] = frozenset()
        self.keep: Array | None = None
        """Zero for the actions that the load table replaces."""

    def bearers(self) -> Iterator["Node"]:
        """Every member that it may hand load to."""
        return iter(())

    def carry(self, ledger: Ledger) -> None:
        """Work out its forces from all that it has been handed, and hand them on."""
        raise NotImplementedError

    def nearest(self, point: Point2) -> Point2:
        """Where it would take a load from this point."""
        return self.centre()

    def can_use(self, bearer: "Node") -> bool:
        return not bearer.done and (bearer.standing or not self.standing)

    def hand(self, bearer: "Node", load: Load) -> None:
        if self.causes and load.forces[:, MISSING].any():
            load.causes = self.causes
        bearer.inbox.append(load)

    def collect(self, ledger: Ledger, weight: float) -> tuple[Array, Array]:
        """Enter what it has been handed in its account. Give its own weight, and all its load."""
        own = ledger.weight(weight)
        ledger.applied += weight
        self.account.add(self.member, "self", own)
        total = own.copy()
        for load in self.inbox:
            foreign = load.source is not self.member
            if self.keep is not None and foreign and load.kind != "table":
                ledger.applied -= ledger.total(load.forces * (1 - self.keep))
                load.forces = load.forces * self.keep
                load.moment = None if load.moment is None else load.moment * self.keep
                load.horizontal = None if load.horizontal is None else load.horizontal * self.keep
            force = load.forces.sum(axis=0)
            total += force
            self.causes |= load.causes
            if foreign:
                self.account.add(load.source, load.kind, force, load.tributary, load.inputs)
        if self.causes and total[MISSING] > NEGLIGIBLE_MISSING_LOAD * (total @ ledger.permanent):
            self.account.doubt(missing_load(self.causes))
        return own, total

    def drop(self, ledger: Ledger, force: Array) -> None:
        """Count its load as unsupported, and warn the members that may really carry it."""
        ledger.unsupported += ledger.total(force)
        self.warn(self.suspects, ledger.total(force) + force[MISSING], ledger)

    def warn(self, suspects: list["Node"], force: float, ledger: Ledger) -> None:
        causes = frozenset({self.member.name or self.member.global_id})
        share = np.zeros(ledger.size)
        share[MISSING] = force / max(len(suspects), 1)
        for suspect in suspects:
            if suspect.done:
                suspect.account.doubt(missing_load(causes))
            else:
                load = point_load(self.member, self.kind, suspect.nearest(self.centre()), share, suspect.top)
                load.causes = causes
                suspect.inbox.append(load)

    def centre(self) -> Point2:
        return (self.bounds[0] + self.bounds[3]) / 2, (self.bounds[1] + self.bounds[4]) / 2


def missing_load(causes: frozenset[str]) -> str:
    """The doubt on a member that may lack the load of these elements. It names three at most."""
    names = joined(", ", [*sorted(causes)[:3], *(["…"] if len(causes) > 3 else [])])
    return say(
        "It may be missing load from elements that have no support or could not be read: {names}.",
        names=names,
    )
