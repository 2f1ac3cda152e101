"""EN 1992-1-1 5.9: lateral buckling of a slender beam, in persistent situations."""

import math
from collections.abc import Sequence

import numpy as np

from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.members import UnheldBeam
from pieli.checks.codes.working import Working
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.text.messages import say

_CRACKED = 0.25
"""Of the uncracked stiffness, sideways and in torsion: that of a compression zone a quarter as deep."""
_GAMMA_CE = 1.2
"""On the modulus, 5.8.6(3)."""
_NEGLIGIBLE_SECOND_ORDER = 0.1
"""5.8.2(6)."""


def lateral_buckling_check(
    code: Annexed, beam: UnheldBeam, moments: Array, axial: Array, names: Sequence[str], work: Working
) -> Check:
    """By (5.40a), or else by how much the loads add to a bow: 1/(1 − Σ) times.

    The forces are by combination. The moments compress the edge that is not held.
    """
    work.cite("EN 1992-1-1 5.9")
    l_0t, b, h = work("l_0t", beam.length, "mm"), work("b", beam.width, "mm"), work("h", beam.height, "mm")
    limit = 50 / (h / b) ** (1 / 3)
    if h / b <= 2.5 and l_0t / b <= limit:
        work("λ", l_0t / b, "", "l_0t/b")
        work("λ_lim", limit, "", "50/(h/b)^(1/3)")
        return work.check("lateral_buckling", l_0t / b, limit, "", detailing=True)
    work.note(say("It is past the limits of (5.40a), so its second order must be under 10 % (5.8.2(6))."))
    m_cr, n_cr = _critical_forces(beam, work)
    shares = (moments / m_cr) ** 2 + np.maximum(axial, 0.0) / n_cr
    row = int(shares.argmax())
    work("M_Ed", moments.item(row), "kNm")
    work("N_Ed", max(axial.item(row), 0.0), "kN")
    share = work("Σ", shares.item(row), "", "(M_Ed/M_cr)² + N_Ed/N_cr")
    return work.check("lateral_buckling", share, _NEGLIGIBLE_SECOND_ORDER, "", names[row])


def _critical_forces(beam: UnheldBeam, work: Working) -> tuple[float, float]:
    """Between fork supports, under a constant moment and with the load on its top."""
    l_0t, b, h = beam.length, beam.width, beam.height
    e_cm, phi = work("E_cm", beam.concrete.modulus, "MPa"), work("φ_ef", beam.creep_ratio)
    e = work(
        "E", _CRACKED * e_cm / (_GAMMA_CE * (1 + phi)), "MPa", f"{_CRACKED}·E_cm/({_GAMMA_CE}·(1 + φ_ef))"
    )
    g = work("G", e / 2.4, "MPa", "E/2.4")
    i_y = work("I_y", sum(beam.chords) * b**3 / 12, "mm⁴")
    i_t = work("I_t", sum(_torsion_constant(b, depth) for depth in beam.chords), "mm⁴")
    n_cr = work("N_cr", math.pi**2 * e * i_y / l_0t**2, "kN", "π²·E·I_y/l_0t²")
    a = work("a", 0.55 * h / 2, "mm", "0.55·h/2")
    m_cr, formula = n_cr * (math.sqrt(g * i_t / n_cr + a**2) - a), "N_cr·(√(G·I_t/N_cr + a²) − a)"
    if beam.holds_other_edge:
        # It can only twist about that edge. The 1.5 allows for load that stands a whole depth from there.
        m_cr, formula = max(m_cr, g * i_t / (1.5 * h)), f"max({formula}, G·I_t/(1.5·h))"
    return work("M_cr", m_cr, "kNm", formula), n_cr


def _torsion_constant(*sides: float) -> float:
    """Of a rectangle."""
    short, long = sorted(sides)
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
