"""A pier or panel that bends in plan, about an upright axis."""

import math

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import SILENT, BeamSection, Working, check_bending
from pieli.checks.members.shared.sums import first_greatest
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.recesses import left_by_chase
from pieli.checks.members.wall.strips import METRE
from pieli.model.analysis import ForceSum
from pieli.model.checks import Check
from pieli.model.forces import PierForces, WallPart


def plan_sums(basis: WallBasis, pier_forces: PierForces) -> list[ForceSum]:
    """The greatest moment in plan, if the wall has any."""
    moments = pier_forces.plan_moments
    if moments is None or not moments.any():
        return []
    section = first_greatest(np.abs(moments @ basis.ultimate.factors.T).max(axis=1))
    return [basis.force_sum("m_Ed,plan_kNm_per_m", moments[section] / 1e3)]


def check_plain_in_plan(basis: WallBasis, part: WallPart, pier_forces: PierForces) -> list[Check]:
    """A metre of the height, uncracked, at its thinnest."""
    moment, combination = greatest_in_plan(basis, pier_forces)
    if not moment:
        return []
    work = Working()
    work("M_Ed", moment, "kNm")
    m_rd = uncracked_moment(basis, METRE, min(left_by_chase(basis, part) or math.inf, part.thickness), work)
    return [work.check("plan_bending", moment, m_rd, "kNm", combination)]


def check_mesh_in_plan(basis: WallBasis, pier_forces: PierForces, section: BeamSection) -> Check:
    """A metre of the height, with the horizontal bars of one face."""
    return replace(
        check_bending(basis.code, section, *greatest_in_plan(basis, pier_forces)), id="plan_bending"
    )


def greatest_in_plan(basis: WallBasis, pier_forces: PierForces) -> tuple[float, str]:
    """The magnitude of the moment on a metre of the height, and its combination."""
    if pier_forces.plan_moments is None or not pier_forces.plan_moments.size:
        return 0.0, ""
    moments = np.abs(pier_forces.plan_moments @ basis.ultimate.factors.T).max(axis=0) * METRE
    return float(moments.max()), basis.ultimate.names[first_greatest(moments)]


def uncracked_moment(basis: WallBasis, width: float, thickness: float, work: Working = SILENT) -> float:
    """The design moment at which plain concrete cracks, with no credit for compression."""
    f_t = work("f_t", basis.code.concrete.plain_tensile_strength(basis.materials.concrete, work), "MPa")
    modulus = work("b", width, "mm") * work("h", thickness, "mm") ** 2 / 6
    return work("M_Rd", f_t * modulus, "kNm", "f_t·b·h²/6")
