"""The stiffness of the ground's springs."""

import math

from pieli.checks.idealisation import tolerances
from pieli.model.settings import Settings, Soil

_SAND_ANGLE = 34.0
_SAND_MODULUS_NUMBER = 250.0
_SAND_RESISTANCE_KPA = 400.0
"""The medium dense sand that has `SAND_SUBGRADE`, and about what it bears under an ordinary footing."""
_CLAY_RESISTANCE = 3.3
"""In undrained strengths: (π + 2)/1.55."""


def subgrade_modulus(settings: Settings) -> float:
    """In MN/m³: as it is given, or else that of sand scaled by the best that is known of the soil."""
    if (given := settings.analysis.subgrade_modulus_MN_m3) is not None:
        return float(given)
    if settings.soil.rock:
        return tolerances.ROCK_SUBGRADE
    scaled = tolerances.SAND_SUBGRADE * _against_sand(settings.soil)
    return round(min(max(scaled, tolerances.SOFTEST_SUBGRADE), tolerances.ROCK_SUBGRADE), 1)


def _against_sand(soil: Soil) -> float:
    if soil.layers:
        compliance = sum(layer.thickness_mm / layer.modulus_number for layer in soil.layers)
        return sum(layer.thickness_mm for layer in soil.layers) / compliance / _SAND_MODULUS_NUMBER
    if soil.bearing_resistance_kPa is not None:
        return soil.bearing_resistance_kPa / _SAND_RESISTANCE_KPA
    if soil.undrained_strength_kPa is not None:
        return _CLAY_RESISTANCE * soil.undrained_strength_kPa / _SAND_RESISTANCE_KPA
    return _overburden_factor(soil.friction_angle_deg) / _overburden_factor(_SAND_ANGLE)


def _overburden_factor(friction_angle_deg: float) -> float:
    """N_q of EN 1997-1 D.4."""
    phi = math.radians(friction_angle_deg)
    return math.exp(math.pi * math.tan(phi)) * math.tan(math.pi / 4 + phi / 2) ** 2
