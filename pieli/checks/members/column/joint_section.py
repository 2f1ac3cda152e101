"""The section of a column at a joint, where only the bars that pass through it count, where they lie."""

from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import (
    Buckling,
    ColumnLoads,
    ColumnSection,
    DesignCode,
    check_column,
    column_utilisations,
)
from pieli.checks.members.column.lifts import DesignLift
from pieli.checks.members.shared import noted
from pieli.model.checks import Check
from pieli.text.messages import say

_ONE_SECTION = Buckling((1.0, 1.0), 1.0, 0.0)
_NO_STEEL = 1e-6
"""A share of the bars that stands for none."""


def joint_holds(
    code: DesignCode, section: ColumnSection, lift: DesignLift, *, at_top: bool = False, share: float = 1.0
) -> bool:
    """With this `share` of the section's bars."""
    scaled = replace(section, bars=tuple((x, z, max(share, _NO_STEEL) * area) for x, z, area in section.bars))
    return all(column_utilisations(code, scaled, *case).max() <= 1 for case in _cases(lift, at_top))


def check_base(code: DesignCode, section: ColumnSection, lift: DesignLift) -> Check:
    """The worst of the section's checks under the forces at a lift's base."""
    verdicts = (check_column(code, section, *case, lift.combinations.names) for case in _cases(lift, False))
    checks = (check for verdict in verdicts for check in verdict.checks)
    worst = replace(max(checks, key=lambda check: check.utilisation), id="joint_bending")
    return noted(worst, say("At its base, with the starters in place of its bars."))


def _cases(lift: DesignLift, at_top: bool) -> Iterator[tuple[Buckling, ColumnLoads]]:
    """An unbraced member has its second order at its ends, and so the joint has it too."""
    for mode in lift.modes:
        loads = mode.loads
        own, other = (loads.top, loads.bottom) if at_top else (loads.bottom, loads.top)
        if all(length.braced for length in mode.lengths):
            yield _ONE_SECTION, ColumnLoads(loads.axial, own, own, 0 * own)
        else:
            other = np.clip(other, -np.abs(own), np.abs(own))
            ends = (own, other) if at_top else (other, own)
            yield mode.buckling, ColumnLoads(loads.axial, *ends, loads.span)
