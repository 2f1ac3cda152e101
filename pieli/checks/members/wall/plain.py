"""A pier or panel as plain concrete."""

import numpy as np

from pieli.checks.codes import PlainWall, check_plain_wall
from pieli.checks.codes.working import Sweeping
from pieli.checks.members.shared import noting
from pieli.checks.members.wall.job import Job, Trial
from pieli.checks.members.wall.strips import METRE, Strips, buckling_length, led_by, strips_of
from pieli.model.actions import Array
from pieli.model.arrays import greatest, nonzero
from pieli.model.checks import Check
from pieli.model.forces import PierForces, WallPart
from pieli.text.messages import say


class PlainTrial(Trial, kw_only=True):
    """With edge bars, which do not count."""


def verify_plain(job: Job, part: WallPart, upright: PierForces, *, as_wall: bool = True) -> PlainTrial:
    """A metre of a wall, or the whole of a narrower one. A column is verified about both axes."""
    trial = PlainTrial(summary=say("plain concrete"))
    whole = greatest(upright.widths)
    width = METRE if len(upright.widths) > 1 or whole > METRE else max(whole, 1.0)
    strips = strips_of(job, part, upright, job.ultimate, width, as_wall=True)
    creep = job.settings.method.creep_eccentricity_mm
    with noting(trial.unchecked):
        length, steps = buckling_length(job, upright, as_wall=as_wall)
        wall = PlainWall(job.materials.concrete, width, part.thickness, length, creep)
        moment, at_top = strips.moment, np.abs(strips.top_moment)
        axial = np.concatenate([strips.base_axial, strips.least_axial, strips.top_axial])
        moments = np.concatenate([np.maximum(moment, at_top), moment, at_top])
        trial.checks.append(led_by(check_plain_wall(job.code, wall, axial, moments, strips.names), steps))
        thickness, slenderness = job.code.concrete.plain_wall_limits()
        least_side = part.thickness if as_wall else min(part.thickness, width)
        trial.checks += [*thickness.checks(part.thickness), *slenderness.checks(length / least_side)]
        if least_side < part.thickness:
            turned = PlainWall(wall.concrete, part.thickness, width, length, creep)
            centric = np.zeros_like(strips.base_axial)
            trial.checks.append(check_plain_wall(job.code, turned, strips.base_axial, centric, strips.names))
        if trial.holds and nonzero(strips.shear):
            trial.checks.append(_check_shear(job, wall, strips))
        trial.checks += job.check_cover()
        trial.forces = forces_of(strips, per_metre=width == METRE, moments=moments)
    return trial


def forces_of(strips: Strips, *, per_metre: bool, moments: Array | None = None) -> dict[str, float]:
    """The greatest of each first-order force. `moments` are all their magnitudes, where those are at hand."""
    unit = "_per_m" if per_metre else ""
    moment = greatest(np.maximum(strips.moment, np.abs(strips.top_moment)) if moments is None else moments)
    return {f"N_Ed_kN{unit}": greatest(strips.base_axial) / 1e3, f"M_0Ed_kNm{unit}": moment / 1e6}


def _check_shear(job: Job, wall: PlainWall, strips: Strips) -> Check:
    """At the end with the least force, on the part of the thickness that stays in compression there."""
    if strips.held_top:
        axial, moment = strips.top_axial, np.abs(strips.top_moment)
    else:
        axial, moment = strips.base_axial, strips.moment
    eccentricity = greatest(moment / np.maximum(axial, 1.0))
    area = wall.length * min(max(3 * (wall.thickness / 2 - eccentricity), 1.0), wall.thickness)
    shear, sweep = np.abs(strips.shear), Sweeping()
    resistance = job.code.concrete.plain_shear_resistance(wall.concrete, area, axial, sweep)
    point = int((shear / np.maximum(resistance, 1e-9)).argmax())
    return sweep.at(point).check("shear", shear.item(point), resistance.item(point), "kN", strips.name(point))
