"""The forces in a column between two floors, and what it hands down."""

import numpy as np

from pieli.checks.analysis.statics.line_carrier import LineCarrier
from pieli.checks.idealisation.contacts import (
    ColumnNode,
    UprightNode,
)
from pieli.checks.idealisation.tolerances import WHOLE_CONTACT_SHARE
from pieli.model.actions import Array
from pieli.model.forces import Contact, Lift
from pieli.model.geometry import area_of
from pieli.text.messages import say

_CARRY_OVER = {"fixed": -0.5, "fixed_pinned": -0.5}
"""The share of the top moment that reaches the base of a braced column."""


class ColumnCarrier(LineCarrier[ColumnNode]):
    def carry(self) -> None:
        column, segment = self.node.member, self.node.segments[0]
        own, total = self.collect(column.weight * (self.node.y1 - self.node.y0) / column.height)
        moment, horizontal = self._forces(total, own)
        supports = self.node.usable_supports()
        if not supports:
            self.fall(total)
            return
        for support in supports:
            share = (support.x1 - support.x0) / sum(other.x1 - other.x0 for other in supports)
            load = self.load_on(
                support, np.array([(support.x0 + support.x1) / 2]), np.zeros(1), share * total[None]
            )
            load.concentrated = True
            if self.node.is_fixed_to(support.bearer):
                load.moment, load.horizontal = (
                    share * segment.axes() @ moment,
                    share * segment.axes() @ horizontal,
                )
            self.send(support, load)

    def _forces(self, axial: Array, weight: Array) -> tuple[Array, Array]:
        """Work out the lift. Give the moment and the horizontal force on what it stands on."""
        height, ends = self.node.free_height, self.node.settings.method.column_ends
        top, given, push = self._at_top()
        braced = self.node.held and ends not in ("cantilever", "sway")
        sway = np.where((top + given) @ self.ledger.permanent < -1.0, -1.0, 1.0)[:, None]
        along = np.where(abs(given) > 1.0, np.sign(given), sway)
        wind = along * self._wind()
        if braced:
            base, span = _CARRY_OVER.get(ends, 0.0) * top, wind * height**2 / 8
            horizontal = (base - top) / height - wind * height / 2
            base = base - span * (ends in _CARRY_OVER)
        else:
            base, span = top + (push + wind * height / 2) * height, np.zeros_like(top)
            horizontal = wind * height
        base, horizontal = base + given, horizontal + push
        self._note_contact(axial[:-1])
        self.ledger.lifts[self.node] = Lift(
            y0=self.node.y0,
            y1=self.node.y1,
            clear_height=height,
            held_top=self.node.held,
            axial=axial[:-1],
            top_moment=(top + given)[:, :-1],
            bottom_moment=base[:, :-1],
            span_moment=span[:, :-1],
            shear=horizontal[:, :-1],
            top_shear=(horizontal + (wind if braced else -wind) * height)[:, :-1],
            top_axial=(axial - weight)[:-1],
            contacts=tuple(self.ledger.contacts[self.node]),
        )
        return base, horizontal

    def _wind(self) -> Array:
        """The local wind per height, along x and z."""
        per_height = self.ledger.loads.exposed_columns.get(self.node) if self.node.is_designed else None
        wind = np.outer(per_height or (0.0, 0.0), self.ledger.local_wind)
        return wind if self.kept is None else wind * self.kept

    def _note_contact(self, axial: Array) -> None:
        """Note a partial contact with the column below, and doubt a centre that is off what carries it.

        A wall below gets no contact, since it has a check of its own for what bears on it.
        """
        below = next(
            (support.bearer for support in self.node.supports if isinstance(support.bearer, UprightNode)),
            None,
        )
        if below is None or below.member is self.node.member or below.member.material.family != "concrete":
            return
        plan, other = area_of(self.node.member.plan), area_of(below.member.plan)
        # The base plate of a column that is not concrete is no smaller than its hull.
        own = plan if self.node.member.material.family == "concrete" else plan.convex_hull
        if not other.dwithin(own.centroid, 1.0):
            self.doubt(say("Its centre is off the wall or column that it stands on."))
        shared = own.intersection(other).area
        if isinstance(below, ColumnNode) and shared < WHOLE_CONTACT_SHARE * min(own.area, other.area):
            self.ledger.contacts[self.node].append(Contact(shared, axial, at_top=False))
            self.ledger.contacts[below].append(Contact(shared, axial, at_top=True))

    def _at_top(self) -> tuple[Array, Array, Array]:
        """The moment of what bears on it, that of the load table, and the horizontal force."""
        segment, (top, given, push) = self.node.segments[0], np.zeros((3, 2, self.ledger.size))
        axes, centre, half = (
            segment.axes(),
            segment.point(self.node.x1 / 2),
            np.array((self.node.x1 / 2, segment.half)),
        )
        for load in self.inbox:
            top += ((load.points - centre) @ axes).clip(-half, half).T @ load.forces
            if load.moment is not None:
                moment = given if load.kind == "table" else top
                moment += axes @ load.moment
            if load.horizontal is not None:
                push += axes @ load.horizontal
        return top, given, push
