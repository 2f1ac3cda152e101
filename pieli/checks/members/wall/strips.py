"""The design forces of a pier or panel, and its buckling length."""

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import ColumnLoads, Working
from pieli.checks.members.wall.basis import WallBasis
from pieli.model.actions import Array, Combinations
from pieli.model.checks import Check, Step
from pieli.model.forces import PierForces, WallPart

METRE = 1000.0
_NEXT_TO_NOTHING = 1.0
"""A force in N that is only rounding."""


class Strips(Struct, frozen=True, eq=False):
    """Design forces, scaled to one width. Each array has a point for every strip in every combination."""

    width: float
    names: tuple[str, ...]
    held_top: bool
    base_axial: Array
    top_axial: Array
    top_moment: Array
    base_moment: Array
    span_moment: Array
    """What load across the wall adds at mid-height to the line between the end moments."""
    shear: Array
    in_plane_moment: Array

    @property
    def moment(self) -> Array:
        """The first-order moment that buckling adds to, as a magnitude.

        Between floors it is the greatest in the middle fifth of the height; in a free wall, anywhere.
        """
        return self._greatest_between(0.4, 0.6) if self.held_top else self.greatest_moment

    @property
    def greatest_moment(self) -> Array:
        """The greatest first-order moment at any height, as a magnitude."""
        return self._greatest_between(0.0, 1.0)

    def _greatest_between(self, low: float, high: float) -> Array:
        rise, bulge = self.top_moment - self.base_moment, 4 * self.span_moment
        peak = np.clip(0.5 + rise / (2 * bulge + 1e-9), low, high)
        moments = [self.base_moment + at * (rise + bulge * (1 - at)) for at in (low, peak, high)]
        return np.asarray(np.abs(moments).max(axis=0))

    @property
    def least_axial(self) -> Array:
        """The axial force where that moment acts."""
        return (self.base_axial + self.top_axial) / 2 if self.held_top else self.base_axial

    def name(self, point: int) -> str:
        """The name of a point's combination."""
        return self.names[point % len(self.names)]

    def column_loads(self) -> ColumnLoads:
        """Every point twice: with the force at the base, and with the least that goes with the moment."""
        count = len(self.base_axial)
        top, bottom, span = np.zeros((3, 2, 2, count))
        top[0], top[1] = self.in_plane_moment, self.top_moment
        bottom[0], bottom[1] = self.in_plane_moment, self.base_moment
        span[1] = self.span_moment
        axial = np.concatenate([self.base_axial, self.least_axial])
        return ColumnLoads(axial, top.reshape(2, -1), bottom.reshape(2, -1), span.reshape(2, -1))


def strips_of(
    basis: WallBasis,
    part: WallPart,
    pier_forces: PierForces,
    combinations: Combinations,
    width: float,
    *,
    as_wall: bool,
) -> Strips:
    """In a wall, an in-plane moment becomes more force at one end of its strip and less at the other."""
    widths = np.maximum(pier_forces.widths, 1.0)[:, None]
    per_action = np.array(
        [
            pier_forces.axial,
            pier_forces.top_axial,
            pier_forces.top_moment,
            *_base_and_span_moments(pier_forces),
            pier_forces.shear,
            pier_forces.in_plane_moment,
        ]
    )
    # Kinds of force, by strips, by combinations.
    forces = np.tensordot(per_action * (width / widths), combinations.factors.T, axes=1)
    forces[np.abs(forces) < _NEXT_TO_NOTHING] = 0.0
    _, top_axial, top_moment, base_moment, _, _, in_plane_moment = forces
    if (offset := (basis.wall.thickness - part.thickness) / 2) > 0:
        # A recess moves the centre of the section, to a side that is not known.
        shift = np.copysign(offset * top_axial, top_moment)
        top_moment += shift
        if not pier_forces.held_top:
            base_moment += shift
    if as_wall and in_plane_moment.any():
        change = np.zeros_like(forces)
        change[:2] = 6 * in_plane_moment / widths  # Of the axial force, at the base and at the top.
        in_plane_moment[:] = 0.0
        forces = np.concatenate([forces + change, forces - change], axis=1)
    return Strips(width, combinations.names, pier_forces.held_top, *forces.reshape(len(forces), -1))


def _base_and_span_moments(pier_forces: PierForces) -> tuple[Array, Array]:
    """Without a moment at its base, a pier is hinged there if its top is held, and else a cantilever."""
    top, span = pier_forces.top_moment, pier_forces.span_moment
    if pier_forces.base_moment is not None:
        return pier_forces.base_moment, span
    return (np.zeros_like(span), span) if pier_forces.held_top else (top + span, np.zeros_like(span))


def buckling_length(
    basis: WallBasis, pier_forces: PierForces, *, as_wall: bool
) -> tuple[float, tuple[Step, ...]]:
    """The buckling length, and the steps that lead to it."""
    method, rules, work = basis.settings.method, basis.code.concrete, Working()
    height, held_top = pier_forces.clear_height, pier_forces.held_top
    if method.buckling_factor is not None:
        beta = work("β", method.buckling_factor)
        l_w = work("l_w", height, "mm")
        length = work("l_0", beta * l_w, "mm", "β·l_w")
    elif as_wall:
        held_length = pier_forces.held_length if pier_forces.held_sides else 0.0
        length = rules.wall_buckling_length(height, pier_forces.held_sides, held_length, held_top, work)
    else:
        length = rules.column_buckling_length(height, method.stated_ends if held_top else "cantilever", work)
    return length, (*work.inputs.values(), *work.steps.values())


def led_by(check: Check, steps: tuple[Step, ...]) -> Check:
    """The check, beginning with the steps that gave one of its inputs."""
    derived = {step.symbol: step for step in steps if step.formula}
    symbols = {step.symbol for step in check.steps}
    if not symbols.isdisjoint(derived):
        return check
    symbols.update([step.symbol for step in check.inputs])
    inputs = [step for step in check.inputs if step.symbol not in derived]
    inputs += [step for step in steps if not step.formula and step.symbol not in symbols]
    return replace(check, inputs=tuple(inputs), steps=(*derived.values(), *check.steps))
