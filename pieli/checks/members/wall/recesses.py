"""Recesses in a reinforced pier or panel that are too deep for its bars to pass behind."""

import numpy as np

from pieli.checks.codes import LoadedArea, check_bearing
from pieli.checks.idealisation.split import WIDE
from pieli.checks.members.wall.job import Job
from pieli.checks.members.wall.room import PLAY
from pieli.checks.members.wall.strips import Strips
from pieli.model.checks import Check
from pieli.model.forces import WallPart
from pieli.model.geometry import bounds_of

END_ZONE = 350.0
"""A rebate for a slab within this of either end shortens the bars, and leaves the section as it is."""


def is_cut_by_recess(job: Job, part: WallPart) -> bool:
    """Whether one that thins the part lies away from its ends."""
    if part.thickness >= job.thickness:
        return False
    x0, y0, x1, y1 = part.bounds
    boxes = (bounds_of(each.outline_mm) for each in job.wall.recesses if each.remaining_mm < job.thickness)
    # A narrow one has come off the bearing length, as a hole does.
    least = PLAY if part.designed_as == "column" else min(WIDE, (x1 - x0) / 4)
    return any(
        min(right, x1) - max(left, x0) >= least and low < y1 - END_ZONE and high > y0 + END_ZONE
        for left, low, right, high in boxes
    )


def check_rebate(job: Job, part: WallPart, strips: Strips) -> list[Check]:
    """What a rebate leaves of the thickness must bear the whole force as plain concrete."""
    return [] if part.thickness >= job.thickness else check_crushing(job, part, strips)


def check_crushing(job: Job, part: WallPart, strips: Strips) -> list[Check]:
    point, size = int(np.argmax(strips.base_axial)), (strips.width, max(part.thickness, 1.0))
    area = LoadedArea(job.plain_concrete(), size, size)
    return [check_bearing(job.code, area, float(strips.base_axial[point]), strips.name(point))]
