"""The pressure of soil and groundwater on a wall."""

import math

import numpy as np

from pieli.model.actions import Array
from pieli.model.settings import Soil

_WATER = 10e-6
"""Its unit weight, in N/mm³."""


def at_rest(soil: Soil) -> float:
    """The coefficient of earth pressure at rest, EN 1997-1 (9.1)."""
    return 1 - math.sin(math.radians(soil.friction_angle_deg))


def soil_pressure(soil: Soil, depths: Array) -> Array:
    """That of the soil at rest and of its water, at these depths under the ground."""
    water_table = math.inf if soil.groundwater_depth_mm is None else soil.groundwater_depth_mm
    wet = np.maximum(depths - water_table, 0.0)
    dry = np.maximum(depths, 0.0) - wet
    vertical = (dry * soil.unit_weight_kN_m3 + wet * soil.submerged_unit_weight_kN_m3) * 1e-6
    return np.asarray(at_rest(soil) * vertical + _WATER * wet)


def surcharge_pressure(soil: Soil, depths: Array) -> Array:
    """That of the load on the ground, from the surface down."""
    return np.where(depths >= 0, at_rest(soil) * soil.surcharge_kPa / 1000, 0.0)
