"""EN 1992-1-1 6.2.5: shear at the face between concrete cast at different times."""

import numpy as np

from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.eurocode.materials import cracked_strength
from pieli.checks.codes.members import Joint
from pieli.checks.codes.working import SILENT, Working
from pieli.model.actions import Array


def joint_resistance(
    code: Annexed, joint: Joint, axial: Array, closed: Array, work: Working = SILENT
) -> Array:
    """(6.25) as a force, with α = 90°."""
    work.cite("EN 1992-1-1 6.2.5")
    c = work("c", code.choice(f"joints.c_{joint.surface}", work) if closed.any() else 0.0)
    mu = work("μ", code.choice(f"joints.mu_{joint.surface}", work))
    f_cd = work("f_cd", joint.concrete.design_strength, "MPa")
    f_ctd = work("f_ctd", joint.concrete.design_tensile_strength, "MPa")
    f_yd = work("f_yd", joint.steel.design_strength, "MPa")
    a_i = work("A_i", joint.area, "mm²")
    a_cc = work("A_cc", np.where(axial < 0, 0.0, closed), "mm²")
    a_s = work("A_s", joint.steel_area, "mm²")
    n_ed = work("N_Ed", axial, "kN")
    nu = cracked_strength(joint.concrete, work)
    n_i = work("N_i", np.minimum(n_ed, 0.6 * f_cd * a_i), "kN", "min(N_Ed, 0.6·f_cd·A_i)")
    v_max = work("V_Rd,max", 0.5 * nu * f_cd * a_i, "kN", "0.5·ν·f_cd·A_i")
    v_rdi: Array = np.clip(c * f_ctd * a_cc + mu * (n_i + a_s * f_yd), 0.0, v_max)
    return work("V_Rdi", v_rdi, "kN", "min(max(c·f_ctd·A_cc + μ·(N_i + A_s·f_yd), 0), V_Rd,max)")
