"""Punching of a pad without shear reinforcement (Juntunen 2012, eq. 151 to 166)."""

import math

import numpy as np

from pieli.checks.codes.b4.materials import DATA
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.members import PunchedSlab
from pieli.checks.codes.national.cone import eccentricities, load_outside, perimeter
from pieli.checks.codes.working import SILENT, Working
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.text.messages import say


def depth_factor(d: float, work: Working = SILENT) -> float:
    """Eq. 157."""
    return work("k", max(1.6 - d / 1000, 1.0), "", "max(1.6 − d/1000, 1)")


def punching_resistance(slab: PunchedSlab, eccentricity: Array, work: Working = SILENT) -> Array:
    """Eq. 154 to 166, with the design tensile strength of whichever code the concrete comes from.

    The slab's steel ratios count only bars that are anchored beyond the cone (eq. 161 and 164).
    """
    work.cite("RakMK B4 2.2.2.7")
    d, f_ctd = slab.effective_depth, work("f_ctd", slab.concrete.design_tensile_strength, "MPa")
    u, a_u = perimeter(slab, work)
    work("A_u", a_u, "m²", say("the area within that perimeter"))
    e = work("e", eccentricity, "m")
    k = depth_factor(d, work)
    beta = work("β", 0.4 / (1 + 1.5 * e / math.sqrt(a_u)), "", "0.4/(1 + 1.5·e/√(A_u))")
    rho_x, rho_y = work("ρ_x", slab.steel_ratios[0]), work("ρ_y", slab.steel_ratios[1])
    largest = DATA("punching", work)["largest_ratio"]
    rho = work("ρ", min(math.sqrt(rho_x * rho_y), largest), "", f"min(√(ρ_x·ρ_y), {largest:g})")
    return work("V_c", k * beta * (1 + 50 * rho) * u * d * f_ctd, "kN", "k·β·(1 + 50·ρ)·u·d·f_ctd")


def punching(
    code: ConcreteRules,
    slab: PunchedSlab,
    axial: Array,
    moments: Array,
    pressure: Array,
    names: tuple[str, ...],
) -> tuple[Check, ...]:
    """The worst combination, with the larger of its two eccentricities."""
    if not perimeter(slab)[0]:
        return ()
    e = np.abs(eccentricities(axial, moments)).max(axis=0)
    ratios = load_outside(slab, axial, moments, pressure) / np.maximum(punching_resistance(slab, e), 1e-9)
    worst = int(ratios.argmax())
    one, work = slice(worst, worst + 1), Working()
    load = load_outside(slab, axial[one], moments[:, one], pressure[one], work)
    resistance = punching_resistance(slab, e[one], work)
    return (work.check("punching", load.item(), resistance.item(), "kN", names[worst]),)
