"""EN 1991-1-3: snow on roofs."""

import math

import numpy as np

from pieli.checks.codes.answers import Drift
from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.working import SILENT, Working
from pieli.model.settings import Loads

_UNIT_WEIGHT = 2e-6
_FLAT_SHAPE = 0.8


def snow_load(code: Annexed, loads: Loads, pitch_deg: float = 0.0, work: Working = SILENT) -> float:
    """(5.1) with table 5.2."""
    work.cite("EN 1991-1-3 5.2")
    alpha = work("α", abs(pitch_deg), "°")
    mu_1 = work("μ_1", _slope_shape(alpha), "", "0.8·min(max((60° − α)/(30°), 0), 1)")
    return work("s", mu_1 * _on_site(code, loads, work), "kPa", "μ_1·C_e·C_t·s_k")


def valley_load(code: Annexed, loads: Loads, pitch_deg: float, work: Working = SILENT) -> float:
    """The drifted load in the valley between two slopes of this mean pitch (5.3.4)."""
    alpha = work("α", pitch_deg, "°")
    mu_3 = work("μ_3", min(0.8 + 0.8 * alpha / 30, 1.6), "", "min(0.8 + 0.8·α/(30°), 1.6)")
    return work("s_valley", mu_3 * _on_site(code, loads, work), "kPa", "μ_3·C_e·C_t·s_k")


def snow_drift(
    code: Annexed,
    loads: Loads,
    step: float,
    widths: tuple[float, float] | None = None,
    upper_pitch_deg: float = 0.0,
    work: Working = SILENT,
    lower_area: float = math.inf,
) -> Drift:
    """5.3.6 against a taller building, and 6.2 against a parapet."""
    work.cite("EN 1991-1-3 5.3.6" if widths else "EN 1991-1-3 6.2")
    on_site, h = _on_site(code, loads, work), work("h", max(step, 1.0), "m")
    shortest, longest = code.choice("snow.drift_min_length_mm"), code.choice("snow.drift_max_length_mm")
    l_s = min(max(2 * h, shortest), longest)
    work("l_s", l_s, "m", f"min(max(2·h, {shortest / 1000:g} m), {longest / 1000:g} m)")
    filled = _UNIT_WEIGHT * h / max(loads.ground_snow_kPa / 1000, 1e-12)
    work("γ", _UNIT_WEIGHT * 1e6, "kN/m³")
    if widths is None:
        most = work("μ_max", code.choice("snow.parapet_drift_max"))
        mu_2 = work("μ_2", max(min(filled, most), _FLAT_SHAPE), "", "max(min(γ·h/s_k, μ_max), 0.8)")
    else:
        b_1, b_2 = work("b_1", widths[0], "m"), work("b_2", widths[1], "m")
        most = work("μ_max", _most_blown(code, lower_area))
        mu_w = max(min((b_1 + b_2) / (2 * h), filled, most), _FLAT_SHAPE)
        work("μ_w", mu_w, "", "max(min((b_1 + b_2)/(2·h), γ·h/s_k, μ_max), 0.8)")
        # Half of the snow on the upper roof, all of which is taken to slope this way, slides into a triangle.
        slides = upper_pitch_deg > 15
        mu_s = work("μ_s", _FLAT_SHAPE * b_1 / l_s if slides else 0.0, "", "0.8·b_1/l_s" if slides else "")
        mu_2 = work("μ_2", mu_s + mu_w, "", "μ_s + μ_w")
    return Drift(work("s_drift", mu_2 * on_site, "kPa", "μ_2·C_e·C_t·s_k"), l_s)


def _most_blown(code: Annexed, lower_area: float) -> float:
    most = code.choice("snow.drift_max")
    if not code.choices["snow.drift_max_small_roofs"]:
        return most
    return float(np.interp(min(lower_area, 6e6), (1e6, 2e6, 6e6), (_FLAT_SHAPE, min(1.5, most), most)))


def _slope_shape(alpha: float) -> float:
    return _FLAT_SHAPE * min(max((60 - alpha) / 30, 0.0), 1.0)


def _on_site(code: Annexed, loads: Loads, work: Working) -> float:
    c_e = work("C_e", code.choice(f"snow.exposure.{loads.snow_exposure}", work))
    return c_e * work("C_t", loads.snow_thermal_factor) * work("s_k", loads.ground_snow_kPa / 1000, "kPa")
