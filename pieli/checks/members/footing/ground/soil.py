"""The soil round a footing, in N and mm, and what Pieli assumes where the settings are silent."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from pieli.model.checks import Input
from pieli.model.settings import Settings, Soil, SoilLayer
from pieli.text.messages import say

KPA = 1e-3
KN_M3 = 1e-6
WATER = 10 * KN_M3
CONCRETE = 25 * KN_M3

SAND_MODULUS_NUMBER = 250.0
SAND_STRESS_EXPONENT = 0.5
"""Janbu's parameters of the medium dense sand that is assumed where no layers are given."""
ROCK_RESISTANCE_KPA = 3000.0
"""The design resistance that is assumed for rock: a cautious value for hard rock that is jointed."""


@dataclass(frozen=True, kw_only=True)
class Ground:
    """Characteristic values. Angles are in radians and depths from ground level."""

    friction_angle: float
    cohesion: float
    undrained_strength: float | None
    base_friction_angle: float
    unit_weight: float
    """Of the soil beside and on the footing, above groundwater."""
    unit_weight_under: float
    """Of the soil under the footing, above groundwater."""
    submerged_unit_weight: float
    groundwater: float
    tilt: float
    layers: tuple[SoilLayer, ...] = ()
    settlement_limit: float = 40.0
    resistance: float | None = None
    """A design bearing resistance, which takes the place of the one that the strength gives."""
    is_rock: bool = False

    @property
    def settles(self) -> bool:
        """A given resistance is taken to limit the settlement too, unless the layers are known."""
        return not self.is_rock and (self.resistance is None or bool(self.layers))

    def effective_stress(self, depth: float) -> float:
        dry = min(depth, self.groundwater)
        return self.unit_weight * dry + self.submerged_unit_weight * (depth - dry)

    def water_pressure(self, depth: float) -> float:
        return WATER * max(depth - self.groundwater, 0.0)

    def weight_under(self, depth: float) -> tuple[float, float]:
        """How far below a base the groundwater is, and how much heavier the soil above it weighs."""
        return max(self.groundwater - depth, 0.0), self.unit_weight_under - self.submerged_unit_weight


def ground_of(soil: Soil, depth: float, precast: bool = False) -> Ground:
    """The ground at a footing whose underside is `depth` down."""
    base_friction = soil.base_friction_angle_deg
    if base_friction is None:
        base_friction = soil.friction_angle_deg * (2 / 3 if precast else 1)  # EN 1997-1 6.5.3(10)
    strength = None if soil.rock else soil.undrained_strength_kPa
    resistance = soil.bearing_resistance_kPa or (ROCK_RESISTANCE_KPA if soil.rock else None)
    return Ground(
        friction_angle=math.radians(soil.friction_angle_deg),
        cohesion=soil.cohesion_kPa * KPA,
        undrained_strength=None if strength is None else strength * KPA,
        base_friction_angle=math.radians(base_friction),
        unit_weight=soil.unit_weight_kN_m3 * KN_M3,
        unit_weight_under=soil.unit_weight_kN_m3 * KN_M3,
        submerged_unit_weight=soil.submerged_unit_weight_kN_m3 * KN_M3,
        groundwater=depth if soil.groundwater_depth_mm is None else soil.groundwater_depth_mm,
        tilt=math.radians(soil.base_tilt_deg),
        layers=soil.layers,
        settlement_limit=soil.settlement_limit_mm,
        resistance=None if resistance is None else resistance * KPA,
        is_rock=soil.rock,
    )


def soil_assumptions(settings: Settings) -> tuple[str, ...]:
    """What the ground checks rest on that the engineer has not stated."""
    soil, found = settings.soil, []
    if soil.rock or soil.bearing_resistance_kPa is not None:
        return tuple(_with_resistance(settings))
    if soil.undrained_strength_kPa is None and settings.source("soil.friction_angle_deg") == "default":
        found.append(
            say(
                "The soil is assumed, not known: friction angle {friction_angle:g}°, cohesion "
                "{cohesion:g} kPa, unit weight {unit_weight:g} kN/m³ "
                "({submerged:g} kN/m³ under water).",
                friction_angle=soil.friction_angle_deg,
                cohesion=soil.cohesion_kPa,
                unit_weight=soil.unit_weight_kN_m3,
                submerged=soil.submerged_unit_weight_kN_m3,
            )
        )
    if soil.groundwater_depth_mm is None:
        found.append(say("Groundwater is assumed at the underside of each footing."))
    if not soil.layers and soil.undrained_strength_kPa is None:
        found.append(
            say(
                "Settlement assumes medium dense sand with modulus number {modulus_number:g} and "
                "stress exponent {stress_exponent:g}.",
                modulus_number=SAND_MODULUS_NUMBER,
                stress_exponent=SAND_STRESS_EXPONENT,
            )
        )
    return tuple(found)


def _with_resistance(settings: Settings) -> Iterator[str]:
    soil, ground = settings.soil, ground_of(settings.soil, 0.0)
    if soil.bearing_resistance_kPa is None:
        yield say("The rock is assumed to bear {resistance:g} kPa.", resistance=ROCK_RESISTANCE_KPA)
    elif not soil.rock and not soil.layers:
        yield say("The given bearing resistance is taken to keep the settlement within its limit.")
    sources = {settings.source(f"soil.{key}friction_angle_deg") for key in ("", "base_")}
    if ground.undrained_strength is None and sources == {"default"}:
        yield say("Sliding assumes a friction angle of {angle:g}°.", angle=soil.friction_angle_deg)
    if soil.groundwater_depth_mm is None:
        yield say("Groundwater is assumed at the underside of each footing.")


def soil_inputs(settings: Settings, ground: Ground) -> tuple[Input, ...]:
    soil = settings.soil

    def stated(name: str, key: str, unit: str, value: float | str | None = None) -> Input:
        shown = getattr(soil, key) if value is None else value
        return Input(name, shown, unit, settings.source(f"soil.{key}"))

    if ground.undrained_strength is None:
        base_friction = round(math.degrees(ground.base_friction_angle), 1)
        strength = [
            stated(say("Friction angle of the soil"), "friction_angle_deg", "°"),
            stated(say("Cohesion of the soil"), "cohesion_kPa", "kPa"),
            stated(say("Friction angle at the base"), "base_friction_angle_deg", "°", base_friction),
        ]
    else:
        strength = [stated(say("Undrained shear strength"), "undrained_strength_kPa", "kPa")]
    if ground.resistance is not None:
        resistance = round(ground.resistance / KPA, 3)
        strength.insert(0, stated(say("Bearing resistance"), "bearing_resistance_kPa", "kPa", resistance))
    settling = [
        stated(say("Soil layers"), "layers", "", len(soil.layers) or say("medium dense sand")),
        stated(say("Settlement limit"), "settlement_limit_mm", "mm"),
    ]
    return (
        stated(say("Design approach"), "approach", ""),
        *strength,
        stated(say("Unit weight of the soil"), "unit_weight_kN_m3", "kN/m³"),
        stated(say("Unit weight of the soil under water"), "submerged_unit_weight_kN_m3", "kN/m³"),
        stated(say("Depth to groundwater"), "groundwater_depth_mm", "mm", round(ground.groundwater)),
        stated(say("Tilt of the base"), "base_tilt_deg", "°"),
        *(settling if ground.settles else ()),
    )
