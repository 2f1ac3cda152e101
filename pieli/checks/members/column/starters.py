"""Whether a column has starters, where they stand, and what they resist."""

from collections.abc import Iterator, Sequence

import numpy as np

from pieli.checks.codes import AnchoredBar, ColumnSection, bar_area
from pieli.checks.idealisation.tolerances import FOOTING_MAT
from pieli.checks.members.column.cages import ColumnCage
from pieli.checks.members.column.joint_section import joint_holds
from pieli.checks.members.column.lifts import ColumnTask, DesignLift
from pieli.checks.members.column.sections import section_with
from pieli.checks.members.shared import Materials
from pieli.checks.members.shared.starters import is_concrete
from pieli.model.geometry import Point2
from pieli.model.structure import Footing

_LEAST_SOCKET = 100.0


def takes_starters(task: ColumnTask, materials: Materials) -> bool:
    """It stands on concrete or on a foundation that the model lacks, and no socket holds it."""
    key = task.loads.bearer
    if key is None or (materials.specification.precast and stands_in_socket(task)):
        return False
    return key not in task.bearers or is_concrete(task.bearers[key])


def stands_in_socket(task: ColumnTask) -> bool:
    """The footing's design then holds it."""
    footing = task.bearers.get(task.loads.bearer or "")
    return isinstance(footing, Footing) and any(
        upstand.wall and footing.run.origin_mm[2] + upstand.block.top > task.member.bottom + _LEAST_SOCKET
        for upstand in footing.upstands
    )


def starter_places(cage: ColumnCage) -> Iterator[tuple[Point2, Point2]]:
    """One diameter inside each bar, each with the way into the column."""
    for row in cage.rows():
        (x, z), (dx, dz) = row.first, row.inwards
        for index in range(row.number):
            yield (x + dx * cage.bar + index * row.step[0], z + dz * cage.bar + index * row.step[2]), (dx, dz)


def section_at_base(cage: ColumnCage, places: Sequence[Point2] = ()) -> ColumnSection:
    """With starters in these `places`, or else in their usual ones."""
    places = places or [place for place, _ in starter_places(cage)]
    return section_with(cage.shaft, np.array(places), [bar_area(cage.bar)] * len(places))


def is_anchored_in_footing(task: ColumnTask, cage: ColumnCage, lift: DesignLift) -> bool:
    """Whether its base holds with as much of its starters as a footing under it is deep enough for.

    This only guides the choice of bars. The footing's own design verifies them.
    """
    footing, materials = task.bearers.get(task.loads.bearer or ""), cage.shaft.materials
    if not (isinstance(footing, Footing) and takes_starters(task, materials)):
        return True
    needed = task.code.concrete.anchorage(AnchoredBar(materials.concrete, materials.steel, cage.bar)).design
    share = max(task.member.bottom - footing.bottom - FOOTING_MAT, 0.0) / needed
    return share >= 1 or joint_holds(task.code, section_at_base(cage), lift, share=share)
