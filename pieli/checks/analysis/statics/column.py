"""A column between two floors."""

import numpy as np

from pieli.checks.analysis.statics.account import Account
from pieli.checks.analysis.statics.line_member import Foot
from pieli.checks.analysis.statics.plan import AxisSegment, Interval
from pieli.checks.analysis.statics.upright import UprightNode
from pieli.checks.idealisation.tolerances import WHOLE_CONTACT_SHARE
from pieli.checks.loads.ledger import Ledger
from pieli.model.actions import Array
from pieli.model.forces import Contact, Lift
from pieli.model.geometry import area_of
from pieli.model.settings import Settings
from pieli.model.structure import Column
from pieli.text.messages import say

_CARRY_OVER = {"fixed": -0.5, "fixed_pinned": -0.5}
"""The share of the top moment that reaches the base of a braced column."""


def segment_of(column: Column) -> AxisSegment:
    return AxisSegment.along(column.run, 0.0, column.width, column.depth)


class ColumnNode(UprightNode):
    kind = "column"
    member: Column

    def __init__(self, account: Account, column: Column, settings: Settings, y0: float, y1: float) -> None:
        segment, bottom = segment_of(column), column.run.origin_mm[2]
        super().__init__(account, settings, [segment], bottom + y0, bottom + y1)
        self.feet = [Foot(segment, 0.0, column.width, (self.bottom, self.bottom))]
        self.y0, self.y1 = y0, y1
        self.wind = 0.0, 0.0
        """Per height, along x and z."""
        self.contacts: list[Contact] = []
        self.lift: Lift | None = None

    def bearing(self, x0: float, x1: float, levels: tuple[float, float], below: float) -> list[Interval]:
        level, least = sum(levels) / 2, self.bottom + min(self.tolerance, 100.0)
        return [(x0, x1)] if least < level <= self.top + below else []

    def nearest(self, point: tuple[float, float]) -> tuple[float, float]:
        return self.segments[0].point(self.x1 / 2)

    def carry(self, ledger: Ledger) -> None:
        column, segment = self.member, self.segments[0]
        _, total = self.collect(ledger, column.weight * (self.y1 - self.y0) / column.height)
        moment, horizontal = self._forces(ledger, total)
        supports = self.usable_supports()
        if not supports:
            self.fall(ledger, total)
            return
        for support in supports:
            share = (support.x1 - support.x0) / sum(other.x1 - other.x0 for other in supports)
            load = self.load_on(
                support, np.array([(support.x0 + support.x1) / 2]), np.zeros(1), share * total[None]
            )
            load.concentrated = True
            if self.is_fixed_to(support.bearer):
                load.moment, load.horizontal = (
                    share * segment.axes() @ moment,
                    share * segment.axes() @ horizontal,
                )
            self.send(ledger, support, load)

    def _forces(self, ledger: Ledger, axial: Array) -> tuple[Array, Array]:
        """Work out the lift. Give the moment and the horizontal force on what it stands on."""
        height, ends = self.free_height, self.settings.method.column_ends
        top, given, push = self._at_top(ledger)
        braced = self.held and ends not in ("cantilever", "sway")
        sway = np.where((top + given) @ ledger.permanent < -1.0, -1.0, 1.0)[:, None]
        along = np.where(abs(given) > 1.0, np.sign(given), sway)
        wind = along * np.outer(self.wind, ledger.wind if self.keep is None else ledger.wind * self.keep)
        if braced:
            base, span = _CARRY_OVER.get(ends, 0.0) * top, wind * height**2 / 8
            horizontal = (base - top) / height - wind * height / 2
            base = base - span * (ends in _CARRY_OVER)
        else:
            base, span = top + (push + wind * height / 2) * height, np.zeros_like(top)
            horizontal = wind * height
        base, horizontal = base + given, horizontal + push
        self._note_contact(axial[:-1])
        self.lift = Lift(
            y0=self.y0,
            y1=self.y1,
            clear_height=height,
            held_top=self.held,
            axial=axial[:-1],
            top_moment=(top + given)[:, :-1],
            bottom_moment=base[:, :-1],
            span_moment=span[:, :-1],
            shear=horizontal[:, :-1],
            contacts=tuple(self.contacts),
        )
        return base, horizontal + self._lean(ledger, axial, horizontal)

    def _note_contact(self, axial: Array) -> None:
        """Note a partial contact with the column below, and doubt a centre that is off what carries it.

        A wall below gets no contact, since it has a check of its own for what bears on it.
        """
        below = next(
            (support.bearer for support in self.supports if isinstance(support.bearer, UprightNode)), None
        )
        if below is None or below.member is self.member or below.member.material.family != "concrete":
            return
        own, other = area_of(self.member.plan), area_of(below.member.plan)
        if not other.dwithin(own.centroid, 1.0):
            self.account.doubt(say("Its centre is off the wall or column that it stands on."))
        shared = own.intersection(other).area
        if isinstance(below, ColumnNode) and shared < WHOLE_CONTACT_SHARE * min(own.area, other.area):
            self.contacts.append(Contact(shared, axial, at_top=False))
            below.contacts.append(Contact(shared, axial, at_top=True))

    def _at_top(self, ledger: Ledger) -> tuple[Array, Array, Array]:
        """The moment of what bears on it, that of the load table, and the horizontal force."""
        segment, (top, given, push) = self.segments[0], np.zeros((3, 2, ledger.size))
        axes, centre, half = segment.axes(), segment.point(self.x1 / 2), np.array((self.x1 / 2, segment.half))
        for load in self.inbox:
            top += ((load.points - centre) @ axes).clip(-half, half).T @ load.forces
            if load.moment is not None:
                moment = given if load.kind == "table" else top
                moment += axes @ load.moment
            if load.horizontal is not None:
                push += axes @ load.horizontal
        return top, given, push

    def _lean(self, ledger: Ledger, axial: Array, horizontal: Array) -> Array:
        """A column out of plumb pushes its footing (EN 1992-1-1 5.2), here the way it is pushed already."""
        lasting = horizontal @ ledger.permanent
        size = float(np.hypot(*lasting))
        direction = lasting / size if size > 1.0 else np.array((1.0, 0.0))
        return np.outer(direction * ledger.inclination(self.free_height), axial)
