"""A deep beam or cantilever as struts and ties: one tie, and a strut to each support with its web ties."""

import math

from pieli.checks.codes import SILENT, Working
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.lintels.beam import LintelBeam, LintelSupport
from pieli.checks.members.wall.lintels.cage import Chord
from pieli.model.checks import Check

_DEEPEST_BLOCK = 0.45
"""Of the effective depth, so that the tie yields before the top node crushes."""
_TIE_FORCE = f"min(A_s·f_yd, {_DEEPEST_BLOCK}·d·b·σ_node)"
_FLATTEST = 2.0
"""A longer shear span over the lever arm is carried by the web ties alone."""


def tie_resistance(
    basis: WallBasis, beam: LintelBeam, tie: Chord, work: Working = SILENT
) -> tuple[float, float]:
    """The moment that the tie and the node opposite it resist, and their lever arm."""
    code, d = basis.code, beam.height - tie.centroid
    f_yd = code.concrete.tie_strength(basis.materials.steel, work)
    sigma = code.concrete.node_strength(basis.materials.concrete, 0, work)
    z = code.concrete.deep_beam_lever_arm(beam.length, d, beam.cantilever, work)
    b = work("b", basis.thickness, "mm")
    a_s = work("A_s", tie.area, "mm²")
    work("σ_node", sigma, "MPa")
    work("f_yd", f_yd, "MPa")
    f_t = work("F_t", min(a_s * f_yd, _DEEPEST_BLOCK * d * b * sigma), "kN", _TIE_FORCE)
    z_t = work("z_t", min(z, d - f_t / (2 * b * sigma)), "mm", "min(z, d − F_t/(2·b·σ_node))")
    m_rd = work("M_Rd", f_t * z_t, "kNm", "F_t·z_t")
    return m_rd, z_t


def check_tie(
    basis: WallBasis, beam: LintelBeam, tie: Chord, id: str, moment: float, combination: str
) -> Check:
    work = Working()
    return work.check(id, moment, tie_resistance(basis, beam, tie, work)[0], "kNm", combination)


def web_needed(support: LintelSupport, arm: float) -> float:
    """The force per length that vertical web bars must take."""
    a = min(support.shear_span, _FLATTEST * arm)
    return 0.0 if a <= arm / 2 else support.shear.value * (2 * a / arm - 1) / 3 / (0.85 * a - arm / 4)


def check_strut(basis: WallBasis, support: LintelSupport, tie: Chord, arm: float, web: float) -> Check:
    """The shear that the strut and the web ties pass to a support. `web` is their area per length.

    The share of the web ties, and the length that they count over, are those of the CEB-FIP Model Code
    1990 for a load near a support.
    """
    work = Working()
    sigma = basis.code.concrete.strut_strength(basis.materials.concrete, True, work)
    z = work("z_t", arm, "mm")
    b = work("b", basis.thickness, "mm")
    a_v = work("a_v", support.shear_span, "mm")
    a = work("a", min(a_v, _FLATTEST * z), "mm", f"min(a_v, {_FLATTEST:g}·z_t)")
    theta = math.atan2(z, a)
    work("θ", math.degrees(theta), "°", "atan(z_t/a)")
    a_1 = work("a_1", support.bearing, "mm")
    u = work("u", 2 * tie.centroid, "mm")
    a_2 = work("a_2", a_1 * math.sin(theta) + u * math.cos(theta), "mm", "a_1·sin(θ) + u·cos(θ)")
    resistance = work("V_Rd,max", sigma * b * a_2 * math.sin(theta), "kN", "σ·b·a_2·sin(θ)")
    work("σ", sigma, "MPa")
    if a > z / 2:
        a_sw = work("a_sw", web, "mm²/m")
        f_yd = work("f_yd", basis.code.concrete.tie_strength(basis.materials.steel), "MPa")
        v_rds = a_sw * f_yd * (0.85 * a - z / 4) * 3 / (2 * a / z - 1)
        work("V_Rd,s", v_rds, "kN", "3·a_sw·f_yd·(0.85·a − z_t/4)/(2·a/z_t − 1)")
        resistance = work("V_Rd", min(resistance, v_rds), "kN", "min(V_Rd,max, V_Rd,s)")
    return work.check("shear", support.shear.value, resistance, "kN", support.shear.combination)


def check_node(basis: WallBasis, support: LintelSupport) -> Check:
    """The bearing face of the node that anchors the tie."""
    work = Working()
    sigma = work("σ", basis.code.concrete.node_strength(basis.materials.concrete, 1, work), "MPa")
    a_1 = work("a_1", support.bearing, "mm")
    b = work("b", basis.thickness, "mm")
    resistance = work("F_Rd", sigma * (a_1 * b), "kN", "σ·a_1·b")
    return work.check("bearing", support.reaction.value, resistance, "kN", support.reaction.combination)
