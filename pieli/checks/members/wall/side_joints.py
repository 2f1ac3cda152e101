"""The upright joint between two walls. No bars are drawn through it, so none are counted."""

import numpy as np

from pieli.checks.codes import Joint
from pieli.checks.codes.working import Sweeping
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_STRESS
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.resultant import worst_point
from pieli.checks.members.wall.trial import Trial
from pieli.model.forces import SideJoint
from pieli.text.messages import say


def verify_side_joint(basis: WallBasis, joint: SideJoint) -> Trial:
    """Walls cast together are plain concrete in shear. Between others only cohesion counts."""
    rules, concrete, factors = basis.code.concrete, basis.materials.concrete, basis.ultimate.factors
    area, sweep = max(joint.y1 - joint.y0, 1.0) * basis.wall.thickness, Sweeping()
    shear, axial = np.abs(factors @ joint.shear), -(factors @ joint.tension)
    axial[(axial < 0) & (axial >= -NEGLIGIBLE_STRESS * area)] = 0.0
    if joint.cast:
        resistance = rules.plain_shear_resistance(concrete, area, axial, sweep)
    else:
        grouted = Joint(concrete, basis.materials.steel, area, "smooth")
        resistance = rules.joint_resistance(grouted, axial, np.full_like(axial, area), sweep)
    check = worst_point(basis, "joint_shear", shear, resistance, "kN", sweep)
    if check.holds:
        return Trial(checks=[check])
    reason = say(
        "Its joint with {other} needs bars for a shear of {shear:.0f} kN, which Pieli does not draw.",
        other=joint.other,
        shear=check.demand,
    )
    return Trial(unchecked=[reason])
