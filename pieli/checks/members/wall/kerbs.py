"""A part too low for a vertical bar, such as an upstand or the threshold of a door."""

import numpy as np

from pieli.checks.codes.working import Sweeping, given
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.in_plane import in_plane_of
from pieli.checks.members.wall.plain import PlainTrial
from pieli.checks.members.wall.recesses import check_crushing
from pieli.checks.members.wall.room import SHORTEST_BAR
from pieli.checks.members.wall.strips import METRE, Strips, first_order_sums, strips_of
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError, RuleMissingError
from pieli.model.forces import PierForces, WallPart
from pieli.text.messages import say

NO_VERTICAL_BARS = say("It needs vertical bars, and has no room for them.")
_TALLEST, _MOST_CRUSHING = 500.0, 0.2
"""The free height and the utilisation in crushing up to which imperfection and buckling are left out."""


class KerbTrial(PlainTrial, kw_only=True):
    """A kerb, which relies on the tensile strength of its concrete."""


def is_kerb(basis: WallBasis, part: WallPart) -> bool:
    _, y0, _, y1 = part.bounds
    return y1 - y0 < SHORTEST_BAR + 2 * basis.cover


def verify_kerb(basis: WallBasis, part: WallPart, pier_forces: PierForces) -> KerbTrial:
    """A metre of it, uncracked and with no credit for its compression."""
    strips = strips_of(basis, part, pier_forces, basis.ultimate, METRE, as_wall=True)
    trial = KerbTrial(summary=say("plain concrete"))
    trial.state(first_order_sums(basis, strips, per_metre=True))
    try:
        trial.checks = _checks_across(basis, part, strips)
    except RuleMissingError:
        raise NotCheckedError(NO_VERTICAL_BARS) from None
    if in_plane := in_plane_of(basis, part, pier_forces):
        trial.checks.append(in_plane.check_plain_shear())
        trial.state(in_plane.sums())
    is_pulled = in_plane.foot.tie.any() or in_plane.head.tie.any() if in_plane else strips.top_axial.min() < 0
    (crushing,) = check_crushing(basis, part, strips)
    is_stocky = pier_forces.clear_height <= _TALLEST and crushing.utilisation <= _MOST_CRUSHING
    if is_pulled or not (is_stocky and trial.holds):
        raise NotCheckedError(NO_VERTICAL_BARS)
    trial.checks += [crushing, *basis.check_cover()]
    return trial


def _checks_across(basis: WallBasis, part: WallPart, strips: Strips) -> list[Check]:
    code, concrete = basis.code, basis.materials.concrete
    moments, shears = strips.greatest_moment, np.abs(strips.shear)
    bent, sheared = int(moments.argmax()), int(shears.argmax())
    work, sweep = given(M_Ed=(moments.item(bent), "kNm")), Sweeping()
    work.note(say("As plain concrete."))
    m_rd = code.concrete.plain_footing_resistance(concrete, METRE, part.thickness, work)
    v_rd = code.concrete.plain_shear_resistance(concrete, METRE * part.thickness, np.zeros(1), sweep).item()
    return [
        work.check("bending", moments.item(bent), m_rd, "kNm", strips.name(bent)),
        sweep.at(0).check("shear", shears.item(sheared), v_rd, "kN", strips.name(sheared)),
    ]
