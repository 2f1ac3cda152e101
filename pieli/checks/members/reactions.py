"""The loads on the foundations, as a geotechnical designer needs them."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from pieli.checks.codes import DesignCode
from pieli.model.actions import Action, Array
from pieli.model.geometry import Point3
from pieli.model.results import FoundationLoad

_TYPES = ("permanent", "earth", "imposed", "roof", "snow", "wind")


def foundation_load(
    kind: Literal["wall", "column", "pile"],
    key: str,
    ends: tuple[Point3, Point3],
    axial: Array,
    horizontal: Array,
    moment: Array,
    actions: tuple[Action, ...],
    code: DesignCode,
) -> FoundationLoad:
    """`axial` is cases by actions, and the others have their two directions before that."""
    sets = code.ground.ground_sets(actions)
    service, design = sets.characteristic.factors.T, sets.design.factors.T
    start, end = ((round(x, 1) + 0.0, round(y, 1) + 0.0, round(z, 1) + 0.0) for x, y, z in ends)
    return FoundationLoad(
        kind=kind,
        key=key,
        start_mm=start,
        end_mm=end,
        by_action_kN={name: _shown(force) for name, force in by_type(axial[:1], actions)},
        characteristic_kN=_shown((axial @ service).max()),
        design_kN=_shown((axial @ design).max()),
        least_design_kN=_shown((axial @ design).min()),
        horizontal_characteristic_kN=_shown(np.hypot(*(horizontal @ service)).max()),
        horizontal_design_kN=_shown(np.hypot(*(horizontal @ design)).max()),
        moment_design_kNm=_shown(np.hypot(*(moment @ design)).max() / 1e3),
    )


def by_type(axial: Array, actions: Sequence[Action]) -> Iterator[tuple[str, float]]:
    """The greatest of each type of action in either analysis, from forces by places by actions."""
    for name in _TYPES:
        own = [action for action in actions if action.type == name and action.category != "twist"]
        totals = [
            axial @ [a in own and a.analysis in ("", analysis) and a.case in ("", case) for a in actions]
            for analysis in ("statics", "elastic")
            for case in {action.case for action in own}
        ]
        if totals and np.abs(totals).max() >= 50.0:
            yield name, float(np.max(totals) if np.max(totals) > 0 else np.min(totals))


def _shown(force: float) -> float:
    return round(float(force) / 1e3, 1) + 0.0
