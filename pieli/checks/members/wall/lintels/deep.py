"""A deep beam or cantilever as struts and ties: one tie, and a strut to each support with its web ties."""

import math

from pieli.checks.codes import SILENT, Working
from pieli.checks.members.wall.job import Job
from pieli.checks.members.wall.lintels.cage import Chord
from pieli.checks.members.wall.lintels.frame import Frame, Support
from pieli.model.checks import Check

_DEEPEST_BLOCK = 0.45
"""Of the effective depth, so that the tie yields before the top node crushes."""
_TIE_FORCE = f"min(A_s·f_yd, {_DEEPEST_BLOCK}·d·b·σ_node)"
_FLATTEST = 2.0
"""A longer shear span over the lever arm is carried by the web ties alone."""


def tie_resistance(job: Job, frame: Frame, tie: Chord, work: Working = SILENT) -> tuple[float, float]:
    """The moment that the tie and the node opposite it resist, and their lever arm."""
    code, d = job.code, frame.height - tie.centroid
    f_yd = code.concrete.tie_strength(job.materials.steel, work)
    sigma = code.concrete.node_strength(job.materials.concrete, 0, work)
    elastic = code.concrete.deep_beam_lever_arm(frame.length, d, frame.cantilever, work)
    b, a_s = work("b", job.thickness, "mm"), work("A_s", tie.area, "mm²")
    work("σ_node", sigma, "MPa")
    force = min(a_s * work("f_yd", f_yd, "MPa"), _DEEPEST_BLOCK * d * b * sigma)
    work("F_t", force, "kN", _TIE_FORCE)
    arm = work("z_t", min(elastic, d - force / (2 * b * sigma)), "mm", "min(z, d − F_t/(2·b·σ_node))")
    return work("M_Rd", force * arm, "kNm", "F_t·z_t"), arm


def check_tie(job: Job, frame: Frame, tie: Chord, id: str, moment: float, combination: str) -> Check:
    work = Working()
    return work.check(id, moment, tie_resistance(job, frame, tie, work)[0], "kNm", combination)


def web_needed(support: Support, arm: float) -> float:
    """The force per length that vertical web bars must take."""
    a = min(support.shear_span, _FLATTEST * arm)
    return 0.0 if a <= arm / 2 else support.shear.value * (2 * a / arm - 1) / 3 / (0.85 * a - arm / 4)


def check_strut(job: Job, support: Support, tie: Chord, arm: float, web: float) -> Check:
    """The shear that the strut and the web ties pass to a support. `web` is their area per length.

    The share of the web ties, and the length that they count over, are those of the CEB-FIP Model Code
    1990 for a load near a support.
    """
    work = Working()
    sigma = job.code.concrete.strut_strength(job.materials.concrete, True, work)
    z, b = work("z_t", arm, "mm"), work("b", job.thickness, "mm")
    a = min(work("a_v", support.shear_span, "mm"), _FLATTEST * z)
    work("a", a, "mm", f"min(a_v, {_FLATTEST:g}·z_t)")
    theta = math.atan2(z, a)
    work("θ", math.degrees(theta), "°", "atan(z_t/a)")
    bearing, u = work("a_1", support.bearing, "mm"), work("u", 2 * tie.centroid, "mm")
    width = work("a_2", bearing * math.sin(theta) + u * math.cos(theta), "mm", "a_1·sin(θ) + u·cos(θ)")
    resistance = work("V_Rd,max", sigma * b * width * math.sin(theta), "kN", "σ·b·a_2·sin(θ)")
    work("σ", sigma, "MPa")
    if a > z / 2:
        pull = work("a_sw", web, "mm²/m") * work(
            "f_yd", job.code.concrete.tie_strength(job.materials.steel), "MPa"
        )
        ties = pull * (0.85 * a - z / 4) * 3 / (2 * a / z - 1)
        work("V_Rd,s", ties, "kN", "3·a_sw·f_yd·(0.85·a − z_t/4)/(2·a/z_t − 1)")
        resistance = work("V_Rd", min(resistance, ties), "kN", "min(V_Rd,max, V_Rd,s)")
    return work.check("shear", support.shear.value, resistance, "kN", support.shear.combination)


def check_node(job: Job, support: Support) -> Check:
    """The bearing face of the node that anchors the tie."""
    work = Working()
    sigma = work("σ", job.code.concrete.node_strength(job.materials.concrete, 1, work), "MPa")
    area = work("a_1", support.bearing, "mm") * work("b", job.thickness, "mm")
    resistance = work("F_Rd", sigma * area, "kN", "σ·a_1·b")
    return work.check("bearing", support.reaction.value, resistance, "kN", support.reaction.combination)
