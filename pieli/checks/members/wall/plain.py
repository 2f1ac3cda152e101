"""A pier or panel as plain concrete."""

import numpy as np

from pieli.checks.codes import PlainWall, check_plain_wall
from pieli.checks.codes.working import Sweeping
from pieli.checks.members.shared import noting
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.strips import METRE, Strips, buckling_length, led_by, strips_of
from pieli.checks.members.wall.trial import Trial
from pieli.model.checks import Check
from pieli.model.forces import PierForces, WallPart
from pieli.text.messages import say


class PlainTrial(Trial, kw_only=True):
    """Plain concrete. Its edge bars are not counted."""


def verify_plain(
    basis: WallBasis, part: WallPart, pier_forces: PierForces, *, as_wall: bool = True
) -> PlainTrial:
    """A metre of a wall, or the whole of a narrower one. A column is verified about both axes."""
    trial = PlainTrial(summary=say("plain concrete"))
    whole = float(pier_forces.widths.max())
    width = METRE if len(pier_forces.widths) > 1 or whole > METRE else max(whole, 1.0)
    strips = strips_of(basis, part, pier_forces, basis.ultimate, width, as_wall=True)
    creep = basis.settings.method.creep_eccentricity_mm
    with noting(trial.unchecked):
        length, steps = buckling_length(basis, pier_forces, as_wall=as_wall)
        wall = PlainWall(basis.materials.concrete, width, part.thickness, length, creep)
        axial = np.concatenate([strips.base_axial, strips.least_axial, strips.top_axial])
        moments = np.concatenate([strips.greatest_moment, strips.moment, np.abs(strips.top_moment)])
        trial.checks.append(led_by(check_plain_wall(basis.code, wall, axial, moments, strips.names), steps))
        thickness, slenderness = basis.code.concrete.plain_wall_limits()
        least_side = part.thickness if as_wall else min(part.thickness, width)
        trial.checks += [*thickness.checks(part.thickness), *slenderness.checks(length / least_side)]
        if least_side < part.thickness:
            turned = PlainWall(wall.concrete, part.thickness, width, length, creep)
            centric = np.zeros_like(strips.base_axial)
            trial.checks.append(
                check_plain_wall(basis.code, turned, strips.base_axial, centric, strips.names)
            )
        if trial.holds and strips.shear.any():
            trial.checks.append(_check_shear(basis, wall, strips))
        trial.checks += basis.check_cover()
        trial.forces = forces_of(strips, per_metre=width == METRE)
    return trial


def forces_of(strips: Strips, *, per_metre: bool) -> dict[str, float]:
    """The greatest first-order axial force and moment, as the results show them."""
    unit = "_per_m" if per_metre else ""
    axial = float(strips.base_axial.max())
    moment = float(strips.greatest_moment.max())
    return {f"N_Ed_kN{unit}": axial / 1e3, f"M_0Ed_kNm{unit}": moment / 1e6}


def _check_shear(basis: WallBasis, wall: PlainWall, strips: Strips) -> Check:
    """At the end with the least force, on the part of the thickness that stays in compression there."""
    if strips.held_top:
        axial, moment = strips.top_axial, np.abs(strips.top_moment)
    else:
        axial, moment = strips.base_axial, strips.moment
    eccentricity = float((moment / np.maximum(axial, 1.0)).max())
    area = wall.length * min(max(3 * (wall.thickness / 2 - eccentricity), 1.0), wall.thickness)
    shear, sweep = np.abs(strips.shear), Sweeping()
    resistance = basis.code.concrete.plain_shear_resistance(wall.concrete, area, axial, sweep)
    point = int((shear / np.maximum(resistance, 1e-9)).argmax())
    return sweep.at(point).check("shear", shear.item(point), resistance.item(point), "kN", strips.name(point))
