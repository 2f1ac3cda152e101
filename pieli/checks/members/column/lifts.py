"""Each storey of a column under every ultimate combination, in each way that it may buckle."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pieli.checks.codes import Buckling, ColumnLoads, Working
from pieli.checks.codes.members import Axis, Ends, FlexibleEnds, NamedEnds
from pieli.checks.idealisation.tolerances import ANALYSED_JOINT_FLEXIBILITY, NEGLIGIBLE_PULL
from pieli.checks.members.column.shaft import Shaft
from pieli.checks.members.task import DesignTask
from pieli.model.actions import Action, Array, Combinations
from pieli.model.checks import Source
from pieli.model.forces import Lift, LoadedColumn, Sway
from pieli.model.settings import Settings
from pieli.model.structure import Column
from pieli.text.messages import say

ColumnTask = DesignTask[Column, LoadedColumn]
AXES: tuple[Axis, Axis] = (0, 1)
_UNBRACED: tuple[NamedEnds, ...] = ("cantilever", "sway")
_ENDS = {
    "pinned": say("pinned at both ends"),
    "fixed": say("fixed at both ends"),
    "fixed_pinned": say("fixed at one end and pinned at the other"),
    "cantilever": say("fixed at the base and free at the top"),
    "sway": say("fixed at both ends and free to sway"),
}


class BucklingLength(NamedTuple):
    """Towards x or z, with where it came from."""

    length: float
    braced: bool
    basis: str
    source: Source
    notes: tuple[str, ...] = ()
    """What the code's rule says of itself, such as that it is borrowed."""


@dataclass(frozen=True, eq=False)
class BucklingMode:
    """A lift's buckling lengths, and the moments that go with them, on the section's principal axes."""

    lengths: tuple[BucklingLength, BucklingLength]
    buckling: Buckling
    effects: ColumnLoads
    """By actions, with the axial force at the base."""
    loads: ColumnLoads
    """By combinations, first with the axial force at the base and then with that at the top."""


@dataclass(frozen=True, eq=False)
class DesignLift:
    forces: Lift
    ends: tuple[Ends, Ends]
    """Towards x and z."""
    modes: tuple[BucklingMode, ...]
    """The first has the lift's own moments. One that holds the building's sway has a second."""
    top_axial: Array
    """By actions."""
    combinations: Combinations

    @cached_property
    def shear(self) -> Array:
        """The magnitudes towards x and z, by combinations, at the end that has more."""
        ends = (shear for shear in (self.forces.shear, self.forces.top_shear) if shear is not None)
        return np.asarray(np.abs(np.array([*ends]) @ self.combinations.factors.T).max(axis=0))

    @cached_property
    def least_axial(self) -> Array:
        """By combinations."""
        return self.combinations.factors @ self.top_axial

    @property
    def is_pulled(self) -> bool:
        return bool(self.least_axial.min() < -NEGLIGIBLE_PULL)

    @property
    def longest_buckling_length(self) -> float:
        return max(length.length for mode in self.modes for length in mode.lengths)

    def is_fixed_at_base(self, axis: Axis) -> bool:
        ends = self.ends[axis]
        return math.isfinite(ends.base) if isinstance(ends, FlexibleEnds) else ends != "pinned"

    @property
    def is_fixed_at_top(self) -> bool:
        return any(
            math.isfinite(ends.top) if isinstance(ends, FlexibleEnds) else ends in ("fixed", "sway")
            for ends in self.ends
        )


def design_lift(task: ColumnTask, shaft: Shaft, lift: Lift, combinations: Combinations) -> DesignLift:
    """The analysis has the building's second order in a lift's own moments, so they go with a braced length.

    A lift that holds the sway is also an unbraced member, under the moments of the first order.
    """
    weight = task.member.weight * (lift.y1 - lift.y0) / task.member.height
    own_weight = weight * np.array([action == Action("permanent") for action in task.actions])
    top_axial = lift.axial - own_weight if lift.top_axial is None else lift.top_axial
    settings, ends = task.settings, (_ends(lift, 0, task.settings), _ends(lift, 1, task.settings))

    def mode(lengths: list[BucklingLength], top: Array, bottom: Array) -> BucklingMode:
        if shaft.turn:
            # Its principal axes lie between x and z, so each takes the worse of the two.
            longest = max(lengths, key=lambda length: length.length)
            lengths = [longest._replace(braced=all(length.braced for length in lengths))] * 2
        x, z = lengths
        effects = ColumnLoads(
            lift.axial,
            shaft.principal_moments(top, lift.axial),
            shaft.principal_moments(bottom, lift.axial),
            shaft.principal_axes @ lift.span_moment,
        )
        factors = combinations.factors.T
        axial = np.concatenate([lift.axial @ factors, top_axial @ factors])
        moments = (np.tile(moment @ factors, 2) for moment in (effects.top, effects.bottom, effects.span))
        creep = settings.concrete.creep_ratio
        buckling = Buckling((x.length, z.length), lift.clear_height, creep, (x.braced, z.braced))
        return BucklingMode((x, z), buckling, effects, ColumnLoads(axial, *moments))

    own = [_length(task, lift, ends[axis]) for axis in AXES]
    if lift.sway is None:
        modes = [mode(own, lift.top_moment, lift.bottom_moment)]
    else:
        sways = np.array([[length is not None] for length in lift.sway.buckling_lengths])
        unbraced = [_sway_length(task, lift, lift.sway, axis, own[axis]) for axis in AXES]
        held = [
            _braced_length(task, lift) if lift.held_top and not length.braced else length for length in own
        ]
        modes = [
            mode(held, lift.top_moment, lift.bottom_moment),
            mode(
                unbraced,
                np.where(sways, lift.sway.top_moment, lift.top_moment),
                np.where(sways, lift.sway.bottom_moment, lift.bottom_moment),
            ),
        ]
    return DesignLift(lift, ends, tuple(modes), top_axial, combinations)


def _ends(lift: Lift, axis: Axis, settings: Settings) -> Ends:
    if lift.flexibilities is None or settings.method.column_ends != "analysis":
        return settings.method.stated_ends if lift.held_top else "cantilever"
    base, top = lift.flexibilities[axis]
    return FlexibleEnds(base, top) if lift.held_top else FlexibleEnds(base, math.inf, braced=False)


def _length(task: ColumnTask, lift: Lift, ends: Ends) -> BucklingLength:
    settings, work = task.settings, Working()
    braced = ends.braced if isinstance(ends, FlexibleEnds) else ends not in _UNBRACED
    if factor := settings.method.buckling_factor:
        basis = say("{factor:g} times the clear height", factor=factor)
        return BucklingLength(factor * lift.clear_height, braced, basis, "settings")
    length = task.code.concrete.column_buckling_length(lift.clear_height, ends, work)
    if isinstance(ends, FlexibleEnds):
        basis = say(
            "{clause}, with the joints of the analysis: {base} at the base and {top} at the top",
            clause=work.clause,
            base=_joint(ends.base),
            top=_joint(ends.top) if lift.held_top else say("no restraint"),
        )
        return BucklingLength(length, braced, basis, "model", tuple(work.notes))
    source = settings.source("method.column_ends") if ends == settings.method.stated_ends else "model"
    return BucklingLength(length, braced, _ENDS[ends], source)


def _joint(flexibility: float) -> str:
    return say("a hinge") if math.isinf(flexibility) else say("k = {k:.2f}", k=flexibility)


def _braced_length(task: ColumnTask, lift: Lift) -> BucklingLength:
    """Where the settings state an unbraced length: the longest that a braced member can have."""
    length = task.code.concrete.column_buckling_length(lift.clear_height, "pinned")
    return BucklingLength(length, True, _ENDS["pinned"], "default")


def _sway_length(task: ColumnTask, lift: Lift, sway: Sway, axis: Axis, own: BucklingLength) -> BucklingLength:
    """The analysis gives it, unless the settings state a factor or ends that are unbraced."""
    length = sway.buckling_lengths[axis]
    if length is None:
        return own
    if task.settings.method.buckling_factor or task.settings.method.column_ends in _UNBRACED:
        return own._replace(braced=False)
    joints = lift.flexibilities[axis] if lift.flexibilities else (math.inf, math.inf)
    if math.isfinite(min(joints)):
        # The analysis may have a rigid joint, which no real one is.
        base, top = (k if math.isinf(k) else ANALYSED_JOINT_FLEXIBILITY for k in joints)
        stiffest = _length(task, lift, FlexibleEnds(base, top, braced=False))
        if stiffest.length > length:
            return stiffest
    return BucklingLength(length, False, say("the sway of the building in the analysis"), "model")
