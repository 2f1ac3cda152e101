"""A column in fire."""

import math
from dataclasses import dataclass

from pieli.checks.codes.fire import FireVerdict
from pieli.checks.members.column.cages import ColumnCage, cage_for
from pieli.checks.members.column.lifts import ColumnTask, DesignLift, design_lift
from pieli.checks.members.column.shaft import Shaft
from pieli.checks.members.shared.fire import column_in_fire, fire_class

_THIN_BAR, _MANY_BARS = 12.0, 8


@dataclass(frozen=True, eq=False)
class ColumnFire:
    """The time that it must stand, and its lifts under the combinations for fire."""

    minutes: int
    one_face: bool
    lifts: tuple[DesignLift, ...]

    def verdicts(self, cage: ColumnCage, level: float | None = None) -> list[FireVerdict]:
        """One for each way that a lift may buckle."""
        return [
            column_in_fire(
                cage.shaft.materials.code,
                cage.section,
                mode.buckling,
                mode.loads,
                lift.combinations.names,
                axis_distance=cage.inset,
                minutes=self.minutes,
                one_face=self.one_face,
                level=level,
            )
            for lift in self.lifts
            for mode in lift.modes
        ]

    def bars_may_help(self, cage: ColumnCage) -> bool:
        """Whether it would stand with no load and many thin bars, which is the best that any cage can do."""
        best = cage_for(cage.shaft, _THIN_BAR, cage.link, max(cage.count, _MANY_BARS))
        return all(not found.outside and found.shortfall < math.inf for found in self.verdicts(best, 0.0))


def fire_of(task: ColumnTask, shaft: Shaft) -> ColumnFire | None:
    """None where no class is asked of it."""
    asked = fire_class(task.member, task.settings)
    if asked is None:
        return None
    combinations = task.code.actions.fire_combinations(task.actions)
    lifts = tuple(design_lift(task, shaft, lift, combinations) for lift in task.loads.lifts)
    return ColumnFire(asked.minutes, task.settings.fire.exposed_faces == "one", lifts)
