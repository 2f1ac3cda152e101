"""A node's turn in the takedown: it gathers the loads from above, and hands them to its bearers."""

from typing import Generic, TypeVar

import numpy as np
from msgspec.structs import replace

from pieli.checks.analysis.statics.ledger import Ledger
from pieli.checks.idealisation.contacts import Node
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_MISSING_LOAD
from pieli.checks.loads.actions import MISSING
from pieli.checks.loads.load import Load, point_load
from pieli.model.actions import Array
from pieli.model.structure import Finding
from pieli.text.messages import joined, say

AnyNode = TypeVar("AnyNode", bound=Node, covariant=True)


class Carrier(Generic[AnyNode]):
    def __init__(self, node: AnyNode, ledger: Ledger) -> None:
        self.node, self.ledger = node, ledger
        self.inbox, self.account = ledger.received[node], ledger.accounts[node.member.key]
        self.kept = ledger.loads.kept.get(node)
        self.causes: frozenset[str] = frozenset()
        """The elements whose load it may be missing."""

    def report(self, finding: Finding, detail: str = "") -> None:
        self.ledger.remarks.report(finding, self.node.member, detail)

    def doubt(self, sentence: str) -> None:
        self.ledger.remarks.doubt(self.node.member, sentence)

    def hand(self, bearer: Node, load: Load) -> None:
        load.sender = self.node
        if self.causes and load.forces[:, MISSING].any():
            load.causes = self.causes
        self.ledger.received[bearer].append(load)

    def collect(self, weight: float) -> tuple[Array, Array]:
        """Enter what it has been handed in its account. Give its own weight, and all its load."""
        ledger, member = self.ledger, self.node.member
        own = ledger.weight(weight)
        ledger.applied += weight
        self.account.add(member, "self", own)
        total = own.copy()
        for index, load in enumerate(self.inbox):
            foreign = load.source is not member
            if self.kept is not None and foreign and load.kind != "table":
                taken_away = _scaled(load, 1 - self.kept)
                ledger.replaced[self.node].append(taken_away)
                ledger.applied -= ledger.total(taken_away.forces)
                self.inbox[index] = _scaled(load, self.kept)
            force = self.inbox[index].forces.sum(axis=0)
            total += force
            self.causes |= load.causes
            if foreign:
                self.account.add(load.source, load.kind, force, load.tributary, load.inputs)
        if self.causes and total[MISSING] > NEGLIGIBLE_MISSING_LOAD * (total @ ledger.permanent):
            self.doubt(missing_load(self.causes))
        ledger.totals[self.node] = total.copy()
        return own, total

    def drop(self, force: Array) -> None:
        """Count its load as unsupported, and warn the members that may really carry it."""
        self.ledger.unsupported += self.ledger.total(force)
        self.warn(self.node.suspects, self.ledger.total(force) + force[MISSING])

    def warn(self, suspects: list[Node], force: float) -> None:
        node, member = self.node, self.node.member
        causes = frozenset({member.name or member.global_id})
        share = np.zeros(self.ledger.size)
        share[MISSING] = force / max(len(suspects), 1)
        for suspect in suspects:
            if suspect.rank <= node.rank:
                self.ledger.remarks.doubt(suspect.member, missing_load(causes))
            else:
                load = point_load(member, node.kind, suspect.nearest(node.centre()), share, suspect.top)
                self.ledger.received[suspect].append(replace(load, sender=node, causes=causes))


def _scaled(load: Load, factors: Array) -> Load:
    return replace(
        load,
        forces=load.forces * factors,
        moment=None if load.moment is None else load.moment * factors,
        horizontal=None if load.horizontal is None else load.horizontal * factors,
    )


def missing_load(causes: frozenset[str]) -> str:
    """The doubt on a member that may lack the load of these elements. It names three at most."""
    names = joined(", ", [*sorted(causes)[:3], *(["…"] if len(causes) > 3 else [])])
    return say(
        "It may be missing load from elements that have no support or could not be read: {names}.",
        names=names,
    )
