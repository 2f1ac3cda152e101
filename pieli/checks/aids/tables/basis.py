"""What every table of one run rests on, and the search for the greatest load."""

import math
from collections.abc import Callable, Iterable

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import ColumnLoads, ColumnSection, DesignCode
from pieli.checks.members.shared import specify, worst_of
from pieli.checks.members.wall.trial import Trial
from pieli.model.actions import Array
from pieli.model.aids import Cell
from pieli.model.checks import Check
from pieli.model.errors import InputError, NotCheckedError
from pieli.model.settings import Settings
from pieli.model.structure import Member
from pieli.runtime.progress import Progress
from pieli.text.check_names import check_name
from pieli.text.messages import message_of, say, sentences

INDOORS = Member(key="table", global_id="table", name="table", ifc_class="IfcWall")
"""Stands for a wall that only the settings say anything about."""

_HALVINGS = 16


class Basis:
    def __init__(self, code: DesignCode, settings: Settings, progress: Progress) -> None:
        concrete = settings.concrete
        named = replace(concrete, strength_class=concrete.strength_class or concrete.default_strength_class)
        self.code, self.settings, self.progress = code, replace(settings, concrete=named), progress
        try:
            self.materials = specify(INDOORS, code, self.settings)
        except NotCheckedError as error:
            raise InputError(message_of(error)) from None
        self.unconfirmed = set(
            self.materials.least_cover(0.0).unconfirmed if concrete.cover_mm is None else ()
        )

    def assumptions(self) -> tuple[str, ...]:
        annex = self.code.assumptions() if self.settings.annex else ()
        review = say("The tables are for a responsible engineer to review.")
        return *annex, *self.materials.assumptions, review

    def objection(self, checks: Iterable[Check]) -> str:
        """Why a member with these checks is not allowed, if it is not."""
        checks = list(checks)
        self.unconfirmed.update(key for check in checks for key in check.unconfirmed)
        worst = worst_of(checks)
        return (
            ""
            if worst is None or worst.holds
            else say("fails the check of {check}", check=check_name(worst.id))
        )

    def objection_to(self, trial: Trial) -> str:
        return self.objection(trial.checks) or sentences(*trial.unchecked)

    def cells(self, finds: Iterable[Iterable[Callable[[], Cell]]]) -> tuple[tuple[Cell, ...], ...]:
        return tuple(tuple(map(_cell, row)) for row in finds)

    def buckling_notes(self, *, as_wall: bool) -> tuple[str, ...]:
        method = self.settings.method
        if method.buckling_factor is not None:
            factor = method.buckling_factor
        else:
            factor = (
                1.0
                if as_wall
                else self.code.concrete.column_buckling_length(1000.0, method.stated_ends) / 1000
            )
        if factor == 1:
            return (say("The buckling length is the clear height."),)
        return (say("The buckling length is {factor:g} times the clear height.", factor=factor),)


def _cell(find: Callable[[], Cell]) -> Cell:
    """A member outside the code's rules has no value."""
    try:
        return find()
    except NotCheckedError as error:
        return Cell(None, message_of(error))


def greatest(utilisations: Callable[[Array], Array], most: Array) -> Array:
    """For each bound, the greatest value up to it whose utilisation is at most 1, by halving."""
    low, high = np.zeros_like(most), most
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        holds = utilisations(middle) <= 1.0
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    return low


def squash_bound(section: ColumnSection) -> Array:
    """An axial force that is more than the section resists, to start a search from."""
    steel = section.steel_area * section.steel.strength
    return np.array([section.concrete_area * section.concrete.strength + steel])


def constant_moment(axial: Array, moment: Array) -> ColumnLoads:
    """Loads with the same moment across the thickness at both ends."""
    ends = np.stack([np.zeros_like(moment), moment])
    return ColumnLoads(axial, ends, ends, np.zeros_like(ends))


def rounded_down(value: float) -> float:
    """The value rounded down to three figures, and no finer than a tenth."""
    step = 10.0 ** max(math.floor(math.log10(max(value, 1.0))) - 2, -1)
    return round(math.floor(value / step + 1e-9) * step, 1)
