"""Where concrete alone carries a footing's bending and shear."""

import numpy as np

from pieli.checks.codes import Working
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.statics import BendingDirection, PeakForce, StepSection
from pieli.model.checks import Check
from pieli.model.errors import RuleMissingError
from pieli.text.messages import say

_NO_MOMENT = 1e4
"""Rounding, in Nmm."""


def works_plain(basis: FootingBasis, direction: BendingDirection) -> bool:
    """Whether the underside needs no bars in this direction. It does where the code has no such rule."""
    code, concrete = basis.code, basis.materials.concrete
    try:
        return all(
            found.value <= code.concrete.plain_footing_resistance(concrete, tier.breadth, tier.height)
            for tier, found in zip(direction.tiers, direction.sagging, strict=True)
        ) and all(check.holds for check in _shear_checks(basis, direction))
    except RuleMissingError:
        return False


def plain_checks(basis: FootingBasis, direction: BendingDirection) -> list[Check]:
    bending = [
        _bending_check(basis, direction, tier, found, say("As plain concrete."))
        for tier, found in zip(direction.tiers, direction.sagging, strict=True)
    ]
    return [*bending, *_shear_checks(basis, direction)]


def plain_top_checks(basis: FootingBasis, direction: BendingDirection) -> list[Check] | None:
    """Of tension at the top, if there is any. None where it needs bars."""
    found = max(direction.hogging, default=PeakForce(0.0))
    if found.value < _NO_MOMENT:
        return []
    try:
        check = _bending_check(basis, direction, direction.lowest, found, say("The top has no bars."))
    except RuleMissingError:
        return None
    return [check] if check.holds else None


def _bending_check(
    basis: FootingBasis, direction: BendingDirection, tier: StepSection, found: PeakForce, note: str
) -> Check:
    work = Working()
    direction.record(work, found, "M_Ed", "kNm")
    work.note(note)
    resistance = basis.code.concrete.plain_footing_resistance(
        basis.materials.concrete, tier.breadth, tier.height, work
    )
    return work.check("bending", found.value, resistance, "kNm", direction.ultimate.names[found.combination])


def _shear_checks(basis: FootingBasis, direction: BendingDirection) -> list[Check]:
    """At half the height from each face, where a crack at 45° would cross the middle."""
    checks = []
    for tier in direction.tiers:
        if (found := direction.shear(tier, tier.height / 2)).value:
            work, area = Working(), tier.breadth * tier.height
            direction.record(work, found, "V_Ed", "kN")
            work.note(say("As plain concrete."))
            resistance = basis.code.concrete.plain_shear_resistance(
                basis.materials.concrete, area, np.zeros(1), work
            )
            name = direction.ultimate.names[found.combination]
            checks.append(work.check("shear", found.value, resistance.item(), "kN", name))
    return checks
