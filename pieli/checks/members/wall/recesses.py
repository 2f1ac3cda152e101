"""Recesses in a reinforced pier or panel that are too deep for its bars to pass behind."""

import numpy as np

from pieli.checks.codes import LoadedArea, check_bearing
from pieli.checks.idealisation.split import WIDE
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.room import PLAY, within
from pieli.checks.members.wall.strips import Strips
from pieli.model.checks import Check
from pieli.model.forces import WallPart
from pieli.model.geometry import bounds_of

END_ZONE = 350.0
"""A rebate for a slab within this of either end shortens the bars, and leaves the section as it is."""


def is_cut_by_recess(basis: WallBasis, part: WallPart) -> bool:
    """Whether a recess that thins the part lies away from its ends."""
    if part.thickness >= basis.thickness:
        return False
    x0, y0, x1, y1 = part.bounds
    boxes = (
        bounds_of(recess.outline_mm)
        for recess in basis.wall.recesses
        if recess.remaining_mm < basis.thickness
    )
    # A narrow one has come off the bearing length, as a hole does.
    least = PLAY if part.designed_as == "column" else min(WIDE, (x1 - x0) / 4)
    return any(
        min(right, x1) - max(left, x0) >= least and low < y1 - END_ZONE and high > y0 + END_ZONE
        for left, low, right, high in boxes
    )


def left_by_chase(basis: WallBasis, part: WallPart) -> float | None:
    """The least thickness at an upright chase that cuts most of the part's level bars between its ends."""
    x0, y0, x1, y1 = part.bounds
    left = []
    for recess in basis.wall.recesses:
        start, low, end, high = bounds_of(recess.outline_mm)
        x, low, high = (start + end) / 2, max(low, y0), min(high, y1)
        if x0 + END_ZONE < x < x1 - END_ZONE and high - low > (y1 - y0) / 2:
            passed = sum(top - bottom for bottom, top in within(basis.room.upright(x), y0, y1))
            left += [recess.remaining_mm] * (passed < (y1 - y0) / 2)
    return min(left, default=None)


def check_rebate(basis: WallBasis, part: WallPart, strips: Strips) -> list[Check]:
    """What a rebate leaves of the thickness must bear the whole force as plain concrete."""
    return [] if part.thickness >= basis.thickness else check_crushing(basis, part, strips)


def check_crushing(basis: WallBasis, part: WallPart, strips: Strips) -> list[Check]:
    point, size = int(np.argmax(strips.base_axial)), (strips.width, max(part.thickness, 1.0))
    area = LoadedArea(basis.plain_concrete(), size, size)
    return [check_bearing(basis.code, area, float(strips.base_axial[point]), strips.name(point))]
