"""Statics that B4 and SP 52-101 both rest on. Each code brings its own strengths and limits."""

import math

import numpy as np

from pieli.checks.codes.elastic import cracked_stiffness
from pieli.checks.codes.members import Axis, BeamSection, ColumnLoads
from pieli.checks.codes.working import Working
from pieli.model.actions import Array
from pieli.model.errors import InputError, NotCheckedError
from pieli.text.messages import say

UNCRACKED = say("The section does not crack under the service load.")


class OutOfRangeError(InputError, NotCheckedError):
    """A value outside a formula's range: unusable in a single calculation, unchecked in a model."""


def require_slenderness(code: str, slenderness: float, limit: float) -> None:
    if slenderness > limit:
        raise OutOfRangeError(
            say(
                "The slenderness is {slenderness:.0f}, and the rules of {code} hold only up to {limit:.0f}.",
                slenderness=slenderness,
                code=code,
                limit=limit,
            )
        )


def first_order_moment(loads: ColumnLoads, axis: Axis, work: Working) -> Array:
    """The largest along the member, with no credit for unequal ends."""
    ends = np.maximum(np.abs(loads.top[axis]), np.abs(loads.bottom[axis]))
    largest: Array = np.maximum(ends, loads.greatest_between(axis))
    return work("M_0", largest, "kNm")


def transformed_section(section: BeamSection, top_area: float = 0.0) -> tuple[float, float, float]:
    """The area, the centroid's distance from the tension face and the section modulus there, uncracked.

    Bars at the other face lie as far in as the tension bars do.
    """
    b, h, d = section.width, section.height, section.effective_depth
    ratio = section.steel.modulus / section.concrete.modulus
    parts = (b * h, h / 2), (ratio * section.area, h - d), (ratio * top_area, d)
    area = sum(part for part, _ in parts)
    y_t = sum(part * y for part, y in parts) / area
    inertia = b * h**3 / 12 + sum(part * (y - y_t) ** 2 for part, y in parts)
    return area, y_t, inertia / y_t


def block_depth(section: BeamSection, moment: float, strength: float) -> float:
    """The rectangular block that resists a moment, over the effective depth. Infinite if none does."""
    mu = moment / (section.width * section.effective_depth**2 * strength)
    return 1 - math.sqrt(1 - 2 * mu) if mu <= 0.5 else math.inf


def tension_factor(section: BeamSection, axial: float, work: Working) -> float:
    """What axial tension leaves of the concrete's shear resistance. Compression earns nothing."""
    if axial >= 0:
        return 1.0
    cracks = section.width * section.height * section.concrete.design_tensile_strength
    work.note(say("Axial tension reduces the concrete's share, to zero when it cracks the section."))
    work("N_t", -axial, "kN")
    work("N_r", cracks, "kN")
    return work("k_t", max(1 + axial / cracks, 0.0), "", "max(1 − N_t/N_r, 0)")


def deflection_limit(
    section: BeamSection, moment: float, modulus: float, span_ratio: float, cantilever: bool, work: Working
) -> float:
    """The span over depth at which a wholly cracked beam deflects its limit under a lasting moment."""
    d = work("d", section.effective_depth, "mm")
    stiffness = max(cracked_stiffness(section, modulus), 1.0)
    work("EI", stiffness / 1e9, "kNm²", say("the long-term stiffness of the cracked section"))
    curvature = work("κ", max(work("M_k", moment, "kNm"), 1.0) / stiffness, "1/m", "M_k/EI")
    work("n", span_ratio)
    # A cantilever may deflect as a span twice as long does; its load is taken at the tip.
    limit, formula = (6.0, "6/(n·κ·d)") if cantilever else (9.6, "48/(5·n·κ·d)")
    return work("(L/d)_lim", min(limit / (span_ratio * curvature * d), 100.0), "", f"min({formula}, 100)")
