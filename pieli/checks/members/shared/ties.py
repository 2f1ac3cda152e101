"""The ties of a wall or column: bars bent into a floor, and the check of any tie."""

from collections.abc import Sequence

import shapely
from msgspec.structs import replace

from pieli.checks.codes import AnchoredBar, Working
from pieli.checks.members.shared.materials import Materials
from pieli.checks.members.shared.notation import round_up
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.forces import TiedFloor
from pieli.model.geometry import Point2, Run, area_of
from pieli.text.messages import say

UNTIED = say(
    "Its tie to a floor is not designed where that is not level concrete, or leaves the bar no room."
)
_SAME_FLOOR = 600.0
"""Slabs whose tops are this near are one floor, so a member between them is not at its edge."""


class FloorEdges:
    """Where the floors of a member lie beside it."""

    def __init__(self, floors: Sequence[TiedFloor]) -> None:
        self._plans = {floor: area_of(floor.plan) for floor in floors if floor.plan}
        shapely.prepare([*self._plans.values()])

    def holds(self, floor: TiedFloor, run: Run, point: Point2) -> bool:
        """Whether this floor has concrete at a point of the member's x and z."""
        return floor in self._plans and bool(
            shapely.contains_xy(self._plans[floor], *run.to_world(point[0], 0.0, point[1])[:2])
        )

    def goes_on(self, floor: TiedFloor, run: Run, point: Point2) -> bool:
        """The same for any slab at about its level."""
        level = (other for other in self._plans if abs(other.top - floor.top) <= _SAME_FLOOR)
        return any(self.holds(other, run, point) for other in level)


def tie_anchorage(materials: Materials, size: float, *, good_bond: bool = True) -> float:
    """Of a straight bar at full stress, with no credit for its cover."""
    bar = AnchoredBar(materials.concrete, materials.steel, size, good_bond=good_bond)
    return round_up(materials.code.concrete.anchorage(bar).design, 50)


def floor_tie(
    materials: Materials, size: float, at: Point2, way: Point2, heights: tuple[float, float], reach: float
) -> BarSet:
    """It rises between two heights at `at`, and runs `reach` along `way` in the member's x and z."""
    (x, z), (dx, dz), (low, level) = at, way, heights
    points = [(x, low, z), (x, level, z), (x + dx * reach, level, z + dz * reach)]
    return replace(materials.bender().bent("floor_tie", size, points), projects=True)


def check_tie(id: str, force: float, area: float, materials: Materials, work: Working) -> Check:
    """Ties act at their characteristic strength, and may be bars that do other work too (9.10.1)."""
    a_s, f_yk = work("A_s", area, "mm²"), work("f_yk", materials.steel.strength, "MPa")
    return work.check(id, force, work("F_Rd", a_s * f_yk, "kN", "A_s·f_yk"), "kN", detailing=True)
