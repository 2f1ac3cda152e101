"""EN 1991-1-4: wind on walls and roofs."""

import math

import numpy as np

from pieli.checks.codes.answers import WindZones
from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.working import SILENT, Working
from pieli.model.errors import InputError
from pieli.model.settings import Wind

_TERRAINS = {"0": (3, 1000), "I": (10, 1000), "II": (50, 2000), "III": (300, 5000), "IV": (1000, 10_000)}
"""Roughness length and least height, table 4.1."""
_HIGHEST = 200_000
_INTERNAL = 0.2, -0.3


def peak_pressure(code: Annexed, wind: Wind, height: float, work: Working = SILENT) -> float:
    """(4.3) to (4.8). The orography factor is on the pressure, as in RIL 201-1-2017."""
    if height > _HIGHEST:
        raise InputError(f"EN 1991-1-4 gives wind up to a height of 200 m, not {height / 1000:.0f} m.")
    work.cite("EN 1991-1-4 4.5")
    speed = code.choice("wind.speed_m_s", work) if wind.speed_m_s is None else wind.speed_m_s
    v_b, rho = work("v_b", speed, "m/s"), work("ρ", code.choice("wind.air_density_kg_m3"), "kg/m³")
    z_0, z_min = _TERRAINS[wind.terrain]
    z = work("z", float(max(height, z_min)), "m")
    work("z_0", float(z_0), "m")
    if wind.terrain == "0":
        k_r = work("k_r", code.choice("wind.sea_terrain_factor", work))
    else:
        k_r = work("k_r", 0.19 * math.pow(z_0 / 50, 0.07), "", "0.19·(z_0/(0.05 m))^(0.07)")
    v_m = work("v_m", k_r * math.log(z / z_0) * v_b, "m/s", "k_r·ln(z/z_0)·v_b")
    i_v = work("I_v", 1 / math.log(z / z_0), "", "1/ln(z/z_0)")
    gamma_d = work("γ_D", wind.orography_factor)
    return work("q_p", gamma_d * (1 + 7 * i_v) * rho * v_m**2 / 2e6, "kPa", "γ_D·(1 + 7·I_v)·ρ·v_m²/2")


def orography_factor(height: float, length: float, distance: float, ridge: bool) -> float:
    """γ_D of RIL 201-1-2017, at `distance` downwind of the crest of a slope of this height and length."""
    slope = height / length
    if slope < 0.05:
        return 1.0
    fading = distance if distance < 0 else -(0.47 if ridge else 0.33) * distance
    return 1 + 2.8 * slope * max(1 + fading / length, 0.0)


def wind_zones(code: Annexed, height: float, breadth: float, depth: float) -> WindZones:
    """Table 7.1 for areas of 10 m², figure 7.5, and note 2 of 7.2.9(6)."""
    ratio, ratios = height / max(depth, 1.0), (0.25, 1.0, 5.0)
    windward = float(np.interp(ratio, ratios, (0.7, 0.8, 0.8)))
    leeward = float(np.interp(ratio, ratios, (-0.3, -0.5, -0.7)))
    e = min(breadth, 2 * height)
    external = {"A": -1.2, "B": -0.8, "C": -0.5, "D": windward, "E": leeward}
    return WindZones(external, (min(e / 5, depth), min(e, depth)), _INTERNAL)


def roof_edge(code: Annexed, height: float, breadth: float) -> float:
    """e/10 of figure 7.6."""
    return min(breadth, 2 * height) / 10


def roof_coefficients(code: Annexed, zone: str, slope: float, work: Working = SILENT) -> tuple[float, float]:
    """Tables 7.2 to 7.4 with the inner pressure, and table 7.6 for a canopy that may be blocked."""
    up = code.choice(f"wind.suction_{zone}", work)
    if zone != "canopy":
        return up + max(_INTERNAL), 0.0
    alpha = math.degrees(math.atan(slope))
    pressure = code.choice("wind.pressure_canopy", work)
    return up + 0.1 * min(alpha / 5, 1.0), pressure + min(alpha, 30.0) / 30


def internal_coefficient(opening_ratio: float, height: float, depth: float) -> float:
    """Figure 7.13, for evenly spread openings, of which `opening_ratio` are under suction."""
    low = np.interp(opening_ratio, (0.33, 0.9), (0.35, -0.3))
    tall = np.interp(opening_ratio, (0.33, 0.95), (0.35, -0.5))
    return float(np.interp(height / depth, (0.25, 1.0), (low, tall)))


def dominant_coefficient(external: float, dominance: float) -> float:
    """(7.1) and (7.2), behind a face with `dominance` times the openings of all the others."""
    return external * float(np.interp(dominance, (2.0, 3.0), (0.75, 0.9)))
