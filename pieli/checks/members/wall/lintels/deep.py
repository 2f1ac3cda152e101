"""A deep beam or cantilever as struts and ties: a tie along each edge, and struts with their web ties."""

import math

import numpy as np

from pieli.checks.codes import SILENT, Working
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.lintels.beam import LintelBeam, LintelSupport
from pieli.checks.members.wall.lintels.cage import Chord
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.text.messages import say

_DEEPEST_BLOCK = 0.45
"""Of the effective depth, so that the tie yields before the top node crushes."""
_TIE_FORCE = f"min(A_s·f_yd, {_DEEPEST_BLOCK}·d·b·σ_node)"
_FLATTEST = 2.0
"""A longer shear span over the lever arm is carried by the web ties alone."""
_NEXT_TO_NOTHING = 1e-9


def tie_resistance(
    basis: WallBasis, beam: LintelBeam, d: float, area: float, work: Working = SILENT
) -> tuple[float, float]:
    """The moment that a tie at depth d and the node opposite it resist, and their lever arm."""
    code = basis.code
    f_yd = code.concrete.tie_strength(basis.materials.steel, work)
    sigma = code.concrete.node_strength(basis.materials.concrete, 0, work)
    z = code.concrete.deep_beam_lever_arm(beam.length, d, beam.cantilever, work)
    b = work("b", basis.thickness, "mm")
    a_s = work("A_s", area, "mm²")
    work("σ_node", sigma, "MPa")
    work("f_yd", f_yd, "MPa")
    f_t = work("F_t", min(a_s * f_yd, _DEEPEST_BLOCK * d * b * sigma), "kN", _TIE_FORCE)
    z_t = work("z_t", min(z, d - f_t / (2 * b * sigma)), "mm", "min(z, d − F_t/(2·b·σ_node))")
    m_rd = work("M_Rd", f_t * z_t, "kNm", "F_t·z_t")
    return m_rd, z_t


def check_shear(basis: WallBasis, beam: LintelBeam, tie: Chord, arm: float, web: float) -> Check:
    """The shear at the worse support. `web` is the area of the web ties per length.

    The load of the span goes down struts to the supports, and the coupling shear crosses from one support to
    the other. The two fields of stress lie on each other, so their shares add.
    """
    factors, forces = basis.ultimate.factors, beam.forces
    moments = factors @ (forces.moment if beam.cantilever else forces.spanning_moment).T
    rise = np.maximum(moments.max(axis=1), 0.0) - np.minimum(moments.min(axis=1), 0.0)
    coupling = factors @ forces.coupling_shear * (not beam.cantilever)
    coupled = np.abs(coupling) / max(_coupling_resistance(basis, beam, arm, web), _NEXT_TO_NOTHING)
    cases = []
    for support in beam.supports:
        shears = np.abs(beam.shears[:, support.end] - coupling)
        spans = rise / np.maximum(shears, 1.0)
        resistances = _strut_resistance(basis, support, tie, arm, web, spans)
        shares = shears / np.maximum(resistances, _NEXT_TO_NOTHING) + coupled
        row = int(shares.argmax())
        cases.append((shares.item(row), support, row, shears.item(row), spans[row : row + 1]))
    share, support, row, shear, shear_span = max(cases, key=lambda case: case[0])

    work = Working()
    resistance = _strut_resistance(basis, support, tie, arm, web, shear_span, work).item()
    if v_c := abs(coupling.item(row)):
        work.note(
            say("The end moments add the coupling shear V_Ed,k to the shear V_Ed,0 of the span's load.")
        )
        work("V_Ed,0", shear, "kN")
        work("V_Ed,k", v_c, "kN")
        _coupling_resistance(basis, beam, arm, web, work)
        work("Σ", share, "", "V_Ed,0/V_Rd + V_Ed,k/V_Rd,k")
        shear, resistance = shear + v_c, (shear + v_c) / share
    return work.check("shear", shear, resistance, "kN", basis.ultimate.names[row])


def _strut_resistance(
    basis: WallBasis,
    support: LintelSupport,
    tie: Chord,
    arm: float,
    web: float,
    shear_spans: Array,
    work: Working = SILENT,
) -> Array:
    """The shear that the strut and the web ties pass to a support, for each shear span.

    The share of the web ties, and the length that they count over, are those of the CEB-FIP Model Code
    1990 for a load near a support.
    """
    sigma = basis.code.concrete.strut_strength(basis.materials.concrete, True, work)
    z = work("z_t", arm, "mm")
    b = work("b", basis.thickness, "mm")
    a_v = work("a_v", shear_spans, "mm")
    a = work("a", np.minimum(a_v, _FLATTEST * z), "mm", f"min(a_v, {_FLATTEST:g}·z_t)")
    theta = np.arctan2(z, a)
    work("θ", np.degrees(theta), "°", "90° − atan(a/z_t)")
    a_1 = work("a_1", support.bearing, "mm")
    u = work("u", 2 * tie.centroid, "mm")
    a_2 = work("a_2", a_1 * np.sin(theta) + u * np.cos(theta), "mm", "a_1·sin(θ) + u·cos(θ)")
    v_max: Array = work("V_Rd,max", sigma * b * a_2 * np.sin(theta), "kN", "σ·b·a_2·sin(θ)")
    work("σ", sigma, "MPa")
    needs_web = a > z / 2
    if not needs_web.any():
        return work("V_Rd", v_max, "kN", "V_Rd,max")
    a_sw = work("a_sw", web, "mm²/m")
    f_yd = work("f_yd", basis.code.concrete.tie_strength(basis.materials.steel), "MPa")
    v_rds = 3 * a_sw * f_yd * (0.85 * a - z / 4) / np.where(needs_web, 2 * a / z - 1, 1.0)
    work("V_Rd,s", v_rds, "kN", "3·a_sw·f_yd·(0.85·a − z_t/4)/(2·a/z_t − 1)")
    return work("V_Rd", np.where(needs_web, np.minimum(v_max, v_rds), v_max), "kN", "min(V_Rd,max, V_Rd,s)")


def _coupling_resistance(
    basis: WallBasis, beam: LintelBeam, arm: float, web: float, work: Working = SILENT
) -> float:
    """The shear that crosses the clear span between two upright faces.

    The links carry a truss. The strength that it leaves in the concrete serves a strut from corner to corner,
    which rises by r, and whose nodes take up the rest of the depth.
    """
    sigma = basis.code.concrete.strut_strength(basis.materials.concrete, True)
    b, z = basis.thickness, arm
    h = work("h", beam.height, "mm")
    l_n = work("l_n", beam.clear, "mm")
    a_sw = work("a_sw", web, "mm²/m")
    f_yd = work("f_yd", basis.code.concrete.tie_strength(basis.materials.steel), "MPa")
    psi = work("ψ", a_sw * f_yd / (b * sigma), "", "a_sw·f_yd/(b·σ)")
    cot_phi = min(math.sqrt(max(1 / max(psi, _NEXT_TO_NOTHING) - 1, 1.0)), _FLATTEST, l_n / z)
    work("cot_φ", cot_phi, "", f"min(√(max(1/ψ − 1, 1)), {_FLATTEST:g}, l_n/z_t)")
    beta = work("β", min(psi * (1 + cot_phi**2), 1.0), "", "min(ψ·(1 + cot_φ²), 1)")
    truss = beta * sigma * b * z * cot_phi / (1 + cot_phi**2)
    work("V_Rd,w", truss, "kN", "β·σ·b·z_t·cot_φ/(1 + cot_φ²)")
    r = work("r", min(z, l_n), "mm", "min(z_t, l_n)")
    strut = (1 - beta) * sigma * b * (h - r) * r * l_n / (r**2 + l_n**2)
    work("V_Rd,d", strut, "kN", "(1 − β)·σ·b·(h − r)·r·l_n/(r² + l_n²)")
    return work("V_Rd,k", truss + strut, "kN", "V_Rd,w + V_Rd,d")


def check_node(basis: WallBasis, support: LintelSupport) -> Check:
    """The bearing face of the node that anchors the tie."""
    work = Working()
    sigma = work("σ", basis.code.concrete.node_strength(basis.materials.concrete, 1, work), "MPa")
    a_1 = work("a_1", support.bearing, "mm")
    b = work("b", basis.thickness, "mm")
    resistance = work("F_Rd", sigma * (a_1 * b), "kN", "σ·a_1·b")
    return work.check("bearing", support.reaction.value, resistance, "kN", support.reaction.combination)
