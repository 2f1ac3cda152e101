"""Wind and earth across a sill or lintel, which spans sideways between its piers."""

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import BeamSection, check_shear
from pieli.checks.members.wall.job import Job
from pieli.model.actions import Array, Combinations
from pieli.model.arrays import greatest, nonzero
from pieli.model.checks import Check
from pieli.model.forces import Span, WallPart


class Across(Struct, frozen=True, eq=False, gc=False):
    """What one unit of pressure causes, and the pressure of each action."""

    pressure: Array
    moment_factor: float
    shear_factor: float
    moments: Array
    """The magnitude in each ultimate combination."""

    def greatest(self, combinations: Combinations) -> tuple[float, str]:
        """The pressure, as a magnitude."""
        pressures = np.abs(combinations.factors.dot(self.pressure))
        index = int(pressures.argmax())
        return pressures.item(index), combinations.names[index]

    def steel_needed(self, job: Job) -> float:
        """Roughly, at each face, with half of its strength to spare."""
        return 2 * greatest(self.moments) / (job.materials.steel.design_strength * 0.6 * job.thickness)


def across_span(job: Job, pressure: Array, clear: float, loaded_height: float, *, cantilever: bool) -> Across:
    """Simply supported half a thickness past each face, or fixed at one."""
    length = clear + job.wall.thickness / (2 if cantilever else 1)
    moment = loaded_height * length**2 / (2 if cantilever else 8)
    shear = loaded_height * clear / (1 if cantilever else 2)
    return Across(pressure, moment, shear, np.abs(job.ultimate.factors.dot(pressure)) * moment)


def across_lintel(job: Job, part: WallPart, span: Span) -> Across | None:
    """It takes its own height and half of the opening below, with no help from the slab."""
    if part.pressure is None or not nonzero(part.pressure) or part.upright:
        return None
    top = part.bounds[3]
    below = [high for _, high in job.room.upright((span.x0 + span.x1) / 2) if high < span.y0 - 1]
    height = top - span.y0 + (span.y0 - max([part.storey_bottom, *below])) / 2
    cantilever = min(span.left_support, span.right_support) <= 0
    return across_span(job, part.pressure, span.x1 - span.x0, height, cantilever=cantilever)


def check_across_shear(job: Job, section: BeamSection, across: Across) -> Check:
    pressure, combination = across.greatest(job.ultimate)
    check = check_shear(job.code, section, None, pressure * across.shear_factor, combination)
    return replace(check, id="lateral_shear")
