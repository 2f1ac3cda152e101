"""What wind and soil do to a strip of wall that spans from floor to floor, or stands as a cantilever."""

import math

import numpy as np

from pieli.checks.analysis.statics.wall import WallNode
from pieli.checks.loads.ledger import Ledger
from pieli.model.actions import Action, Array
from pieli.model.settings import Soil

_WATER = 10e-6
"""Its unit weight, in N/mm³."""
_STEPS = 24

Effects = Array
"""Five rows, per width and by action. Signs are those of `PierForces` and `FootingLoad`."""
MOMENT, SHEAR, PRESSURE, BASE_MOMENT, BASE_PUSH = range(5)


def wind_effects(pressure: Array, height: float, held: bool) -> Effects:
    """The sign of `pressure` is that of the moment that it causes."""
    moment, shear = (height**2 / 8, height / 2) if held else (height**2 / 2, height)
    per_pressure: Array = np.array((moment, shear, 1.0, *((0.0, 0.0) if held else (moment, shear))))
    return per_pressure[:, None] * pressure


def at_rest(soil: Soil) -> float:
    """The coefficient of earth pressure at rest, EN 1997-1 (9.1)."""
    return 1 - math.sin(math.radians(soil.friction_angle_deg))


def earth_effects(
    node: WallNode, ledger: Ledger, height: float, held: bool, y0: float | None = None
) -> Effects:
    """The effects of the soil at rest, its water and the surcharge, from `y0` or the foot of the wall up."""
    rows = np.zeros((5, ledger.size))
    if node.soil is None:
        return rows
    soil, step = node.settings.soil, height / _STEPS
    ys = (np.arange(_STEPS) + 0.5) * step
    foot = node.soil.level - (node.bottom if y0 is None else node.datum + y0)
    depths = np.maximum(foot - np.append(ys, 0.0), 0.0)
    wet = np.maximum(
        depths - (math.inf if soil.groundwater_depth_mm is None else soil.groundwater_depth_mm), 0.0
    )
    vertical = ((depths - wet) * soil.unit_weight_kN_m3 + wet * soil.submerged_unit_weight_kN_m3) * 1e-6
    buried = np.append(((foot - ys) / step + 0.5).clip(0.0, 1.0), float(foot > 0))
    pressures = {
        Action("earth"): at_rest(soil) * vertical + _WATER * wet,
        Action("imposed", ledger.settings.loads.use_category): at_rest(soil)
        * soil.surcharge_kPa
        / 1000
        * buried,
    }
    for action, pressure in pressures.items():
        forces = pressure[:-1] * step
        if held:
            base = forces @ (1 - ys / height)
            shears = base - np.cumsum(forces) + forces / 2
            effects = float(np.cumsum(shears * step).max()), base, pressure[-1], 0.0, 0.0
        else:
            effects = -forces @ ys, -forces.sum(), pressure[-1], -forces @ ys, -forces.sum()
        rows[:, ledger.actions.index(action)] = node.soil.side * np.array(effects)
    return rows
