"""The pressure of soil and groundwater on a wall, and what the results say of it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from pieli.checks.idealisation.contacts import BuildingExtent, WallNode
from pieli.checks.loads.backfill import Backfill, facing
from pieli.model.actions import Array
from pieli.model.checks import Input, Source
from pieli.model.settings import Settings, Soil
from pieli.text.messages import say

WATER = 10e-6
"""Its unit weight, in N/mm³."""


def at_rest(soil: Soil) -> float:
    """The coefficient of earth pressure at rest, EN 1997-1 (9.1)."""
    return 1 - math.sin(math.radians(soil.friction_angle_deg))


def water_level(building: BuildingExtent, settings: Settings) -> float:
    """Unless the settings give it, the groundwater is under everything."""
    depth = settings.soil.groundwater_depth_mm
    return -math.inf if depth is None else building.ground_level(settings) - depth


def soil_pressure(soil: Soil, backfill: Backfill, water: float, levels: Array) -> Array:
    """That of the soil at rest and of its water. Under the soil on the other side it grows no more."""
    levels = np.maximum(levels, backfill.low_level)
    wet = np.maximum(min(water, backfill.level) - levels, 0.0)
    dry = np.maximum(backfill.level - levels, 0.0) - wet
    vertical = (dry * soil.unit_weight_kN_m3 + wet * soil.submerged_unit_weight_kN_m3) * 1e-6
    pressure = at_rest(soil) * vertical + WATER * np.maximum(water - levels, 0.0)
    return np.where(levels < backfill.level, pressure, 0.0)


def surcharge_pressure(soil: Soil, backfill: Backfill, levels: Array) -> Array:
    """That of the load on the ground, from the surface down."""
    return np.where(levels <= backfill.level, at_rest(soil) * soil.surcharge_kPa / 1000, 0.0)


def soil_inputs(wall: WallNode, backfills: Sequence[Backfill], building: BuildingExtent) -> Iterator[Input]:
    settings, soil = wall.settings, wall.settings.soil
    source: Source = "model" if soil.side == "auto" else "settings"
    yield building.ground_input(settings)
    for side in dict.fromkeys(backfill.side for backfill in backfills):
        yield Input(say("Side of the soil"), facing(wall, side), "", source)
    values = (
        (say("Earth pressure coefficient at rest"), round(at_rest(soil), 3), "", "friction_angle_deg"),
        (say("Unit weight of the backfill"), soil.unit_weight_kN_m3, "kN/m³", "unit_weight_kN_m3"),
        (say("Surcharge on the ground"), soil.surcharge_kPa, "kPa", "surcharge_kPa"),
        (say("Depth to groundwater"), soil.groundwater_depth_mm, "mm", "groundwater_depth_mm"),
    )
    for name, value, unit, key in values:
        if value is not None:
            yield Input(name, value, unit, settings.source(f"soil.{key}"))
    foot, deepest = np.array([wall.bottom]), max(backfills, key=lambda fill: fill.level - fill.low_level)
    pressures = {
        say("Earth and water pressure at its foot"): soil_pressure(
            soil, deepest, water_level(building, settings), foot
        ),
        say("Pressure from the surcharge"): surcharge_pressure(soil, deepest, foot),
    }
    for name, pressure in pressures.items():
        yield Input(name, round(1000 * pressure.item(), 2), "kPa", source, lateral=True)


def soil_statement(wall: WallNode, backfill: Backfill) -> str:
    return say(
        "Soil is against the wall's face that looks towards {side}, up to the level {level:+.3f} m.",
        side=facing(wall, backfill.side),
        level=_metres(backfill.level),
    )


def ground_statement(building: BuildingExtent, settings: Settings, retaining: Sequence[WallNode]) -> str:
    """`retaining` are its walls that have soil against them."""
    is_stated = settings.soil.ground_level_mm is not None
    if not retaining:
        soil = say("no wall takes earth pressure")
    elif all(wall.settings.soil.side == "auto" for wall in retaining):
        soil = say("soil presses from outside on the walls under it")
    else:
        soil = say("soil presses on walls from the side that soil.side gives, or else from outside")
    return say(
        "The ground is at {level:+.3f} m ({evidence}), and {soil}. "
        "Set soil.ground_level_mm and soil.side where the site differs.",
        level=_metres(building.ground_level(settings)),
        evidence=say("from the settings") if is_stated else building.evidence,
        soil=soil,
    )


def _metres(level: float) -> float:
    return round(level) / 1000
