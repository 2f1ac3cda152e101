"""The actions of a run, and the account of where their load came from and went."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import DesignCode, Working
from pieli.model.actions import Action, Array
from pieli.model.errors import RuleMissingError
from pieli.model.forces import GivenLoad
from pieli.model.results import Equilibrium
from pieli.model.settings import Settings
from pieli.model.structure import Finding, Member, Structure
from pieli.text.messages import arranged

PERMANENT = 0
"""The position of the permanent action in every force vector."""
MISSING = -1
"""Force vectors end in an estimate of load that may be missing. It travels down as real load does."""


class Ledger:
    """A force vector holds the plain actions, then the surplus of each gravity action, then `MISSING`."""

    def __init__(
        self,
        structure: Structure,
        settings: Settings,
        code: DesignCode,
        given: Sequence[GivenLoad],
        earth: bool,
    ) -> None:
        self.settings, self.code, self.work = settings, code, Working()
        categories = {settings.for_member(slab).loads.use_category for slab in structure.slabs}
        self.finishes = finishes = code.actions.finishes()
        gravity = [
            Action("permanent"),
            *([finishes] if finishes.category else []),
            *(Action("imposed", category) for category in sorted(categories | {settings.loads.use_category})),
            Action("roof"),
            Action("snow"),
        ]
        stated = {self.action_of(row) for row in given}
        gravity += sorted(
            action for action in stated.difference(gravity) if action.type not in ("wind", "earth")
        )
        others = stated.difference(gravity) | ({Action("earth")} if earth else set())
        if not any(action.type == "wind" for action in others):
            others.add(Action("wind"))
        plain = (*gravity, *sorted(others))
        self.actions = (*plain, *(replace(action, surplus=True) for action in gravity))
        self.size = len(self.actions) + 1
        self.gravity = slice(0, len(gravity))
        self.plain = slice(0, len(plain))
        self.surplus = slice(len(plain), len(self.actions))
        self.wind = self.of_type("wind")
        self.permanent = self.of_type("permanent")
        self.lasting = self.permanent + self.of_type("earth")
        self.windy = False
        self._types = [action.type for action in plain]
        self.applied = self.grounded = self.unsupported = 0.0
        self.findings: dict[tuple[str, str, str], Finding] = {}

    def action_of(self, row: GivenLoad) -> Action:
        action, category = row.action, self.settings.loads.use_category
        if action.type == "imposed" and category.startswith(action.category):
            return Action("imposed", category, action.case)
        return self.finishes if action.type == "permanent" else action

    def vector(self, action: Action, value: float) -> Array:
        vector = np.zeros(self.size)
        vector[self.actions.index(action)] = value
        return vector

    def weight(self, value: float) -> Array:
        vector = np.zeros(self.size)
        vector[PERMANENT] = value
        return vector

    def of_type(self, type: str, *, surplus: bool = False) -> Array:
        """A vector with 1 for each action of this type, and with `surplus` for their surplus too."""
        chosen = [action.type == type and (surplus or not action.surplus) for action in self.actions]
        return np.array([*chosen, False], dtype=float)

    def total(self, forces: Array) -> float:
        return float(forces[..., self.plain].sum())

    def in_kN(self, force: Array) -> dict[str, float]:
        """The force by type of action, leaving out those that round to nothing."""
        totals: dict[str, float] = {}
        for type, value in zip(self._types, force.tolist(), strict=False):
            if abs(value) >= 5:
                totals[type] = round(totals.get(type, 0.0) + value / 1000, 2)
        return totals

    def equilibrium(self) -> Equilibrium:
        return Equilibrium(self.applied / 1000, self.grounded / 1000, self.unsupported / 1000)

    def as_surplus(self, force: Array) -> Array:
        surplus = np.zeros_like(force)
        surplus[..., self.surplus] = force[..., self.gravity]
        return surplus

    def inclination(self, height: float) -> float:
        """The lean of a column. It is zero if the code has all its imperfections in the rules for members."""
        try:
            return self.code.actions.inclination(height)
        except RuleMissingError:
            return 0.0

    def report(self, finding: Finding, member: Member, detail: str = "") -> None:
        """Raise a kind of finding, given without elements, once for this member."""
        name = member.name
        if member.storey:
            name = arranged("{name} ({storey})", name=name, storey=member.storey)
        details = (arranged("{name}: {detail}", name=name, detail=detail) if detail else name,)
        self.findings.setdefault(
            (finding.code, finding.message, member.key),
            Finding(finding.code, finding.severity, finding.message, (member.global_id,), details),
        )
