"""The design forces of a pier or panel, and its buckling length."""

from functools import lru_cache

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import ColumnLoads, DesignCode, Working
from pieli.checks.members.wall.job import Job
from pieli.model.actions import Array, Combinations
from pieli.model.arrays import combined, nonzero
from pieli.model.checks import Check, Step
from pieli.model.forces import PierForces, WallPart
from pieli.model.settings import Method

METRE = 1000.0
_NEXT_TO_NOTHING = 1.0
"""A force in N that is only rounding."""


class Strips(Struct, frozen=True, eq=False, gc=False):
    """Forces at each point of strips by combinations, flattened, all scaled to one width."""

    width: float
    names: tuple[str, ...]
    held_top: bool
    base_axial: Array
    top_axial: Array
    top_moment: Array
    span_moment: Array
    shear: Array
    in_plane_moment: Array

    @property
    def moment(self) -> Array:
        """The greatest first-order moment below the top, as a magnitude."""
        share = 0.6 if self.held_top else 1.0
        return np.abs(share * self.top_moment + self.span_moment)

    @property
    def least_axial(self) -> Array:
        """Where that moment acts."""
        return (self.base_axial + self.top_axial) / 2 if self.held_top else self.base_axial

    def name(self, point: int) -> str:
        return self.names[point % len(self.names)]

    def column_loads(self) -> ColumnLoads:
        """Every point twice: with the force at the base, and with the least that goes with the moment."""
        count = len(self.base_axial)
        top, bottom, span = np.zeros((3, 2, 2, count))
        top[0], top[1] = self.in_plane_moment, self.top_moment
        bottom[0] = self.in_plane_moment
        if self.held_top:
            span[1] = self.span_moment
        else:
            bottom[1] = self.top_moment + self.span_moment
        axial = np.concatenate([self.base_axial, self.least_axial])
        return ColumnLoads(axial, top.reshape(2, -1), bottom.reshape(2, -1), span.reshape(2, -1))


def strips_of(
    job: Job, part: WallPart, upright: PierForces, combinations: Combinations, width: float, *, as_wall: bool
) -> Strips:
    """In a wall, an in-plane moment becomes more force at one end of its strip and less at the other."""
    widths = np.maximum(upright.widths, 1.0)[:, None]
    effects = [upright.axial, upright.top_axial, upright.top_moment, upright.span_moment, upright.shear]
    scaled = np.array([*effects, upright.in_plane_moment])
    scaled *= width / widths
    forces = combined(scaled, combinations.factors)
    np.putmask(forces, np.abs(forces) < _NEXT_TO_NOTHING, 0.0)
    if (offset := (job.wall.thickness - part.thickness) / 2) > 0:
        # A recess moves the centre of the section, to a side that is not known.
        forces[2] += np.copysign(offset * forces[1], forces[2])
    if as_wall and nonzero(forces[5]):
        change = np.zeros_like(forces)
        change[:2] = 6 * forces[5] / widths
        forces = np.concatenate([forces + change, forces - change], axis=1)
        forces[5] = 0.0
    flat = forces.reshape(6, -1)
    return Strips(
        width, combinations.names, upright.held_top, flat[0], flat[1], flat[2], flat[3], flat[4], flat[5]
    )


def buckling_length(job: Job, upright: PierForces, *, as_wall: bool) -> tuple[float, tuple[Step, ...]]:
    """With the steps that lead to it."""
    method, sides = (
        job.settings.method,
        (upright.held_sides, upright.held_length if upright.held_sides else 0.0),
    )
    return _buckling_length(
        job.code, method, upright.clear_height, upright.held_top, sides if as_wall else None
    )


@lru_cache(maxsize=1024)
def _buckling_length(
    code: DesignCode, method: Method, height: float, held_top: bool, sides: tuple[int, float] | None
) -> tuple[float, tuple[Step, ...]]:
    work = Working()
    if method.buckling_factor is not None:
        length = work("β", method.buckling_factor) * work("l_w", height, "mm")
        work("l_0", length, "mm", "β·l_w")
    elif sides:
        length = code.concrete.wall_buckling_length(height, *sides, held_top, work)
    else:
        length = code.concrete.column_buckling_length(
            height, method.stated_ends if held_top else "cantilever", work
        )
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
