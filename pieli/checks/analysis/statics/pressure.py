"""What wind and soil do to a strip of wall that spans from floor to floor, or stands as a cantilever."""

import numpy as np

from pieli.checks.analysis.statics.ledger import Ledger
from pieli.checks.idealisation.contacts import WallNode
from pieli.model.actions import Array

_STEPS = 24

Effects = Array
"""Five rows, per width and by action. Signs are those of `PierForces` and `FootingLoad`."""
MOMENT, SHEAR, PRESSURE, BASE_MOMENT, BASE_PUSH = range(5)


def wind_effects(pressure: Array, height: float, held: bool) -> Effects:
    """The sign of `pressure` is that of the moment that it causes."""
    moment, shear = (height**2 / 8, height / 2) if held else (height**2 / 2, height)
    per_pressure: Array = np.array((moment, shear, 1.0, *((0.0, 0.0) if held else (moment, shear))))
    return per_pressure[:, None] * pressure


def earth_effects(
    node: WallNode, ledger: Ledger, height: float, held: bool, y0: float | None = None
) -> Effects:
    """The effects of the soil at rest, its water and the surcharge, from `y0` or the foot of the wall up."""
    backfill, nothing = ledger.loads.exposure[node].backfill, np.zeros(ledger.size)
    if backfill is None:
        return np.zeros((5, ledger.size))
    step = height / _STEPS
    ys = (np.arange(_STEPS) + 0.5) * step
    foot = node.bottom if y0 is None else node.datum + y0
    depth = backfill.level - foot
    # The step at the surface takes the surcharge on the share of it that is buried.
    buried = np.append(((depth - ys) / step + 0.5).clip(0.0, 1.0), float(depth > 0))
    levels = np.minimum(foot + np.append(ys, 0.0), backfill.level)
    pressure = ledger.loads.earth_pressure(node, backfill, levels)
    pressure *= np.where(ledger.lasting, 1.0, buried[:, None])
    forces = pressure[:-1] * step
    if held:
        base = (1 - ys / height) @ forces
        shears = base - forces.cumsum(axis=0) + forces / 2
        effects = (shears * step).cumsum(axis=0).max(axis=0), base, pressure[-1], nothing, nothing
    else:
        moment, push = -ys @ forces, -forces.sum(axis=0)
        effects = moment, push, pressure[-1], moment, push
    return backfill.side * np.array(effects)
