"""The loads on the foundations, as a geotechnical designer needs them."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.tolerances import AVERAGING_WIDTH
from pieli.checks.members.footing.loading import Stem, gathered
from pieli.model.actions import ANALYSES, TWIST, Action, Array
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Point3, Run, run_at
from pieli.model.results import FoundationLoad

_TYPES = ("permanent", "earth", "imposed", "roof", "snow", "wind")
_NOTHING = 50.0


def standing_loads(
    loads: Sequence[FootingLoad],
    runs: tuple[Run, ...],
    level: float,
    actions: tuple[Action, ...],
    code: DesignCode,
) -> Iterator[FoundationLoad]:
    """One for each column and each unbroken stretch of wall. The loads are in the axes of `runs`."""
    for stem in gathered(loads):
        if not np.isfinite(stem.forces).all():
            continue
        forces, along = stem.forces[:, None], int(stem.is_cross_wall)
        half = np.eye(2)[along] * stem.size[along] / 2 * stem.is_wall
        start, end = (
            (*run_at(runs, x).to_world(x, 0.0, z)[:2], level)
            for x, z in (stem.centre - half, stem.centre + half)
        )
        moment = forces[1:3] * (1 - np.eye(2)[along] * stem.is_wall)[:, None, None]
        kind: Literal["wall", "column"] = "wall" if stem.is_wall else "column"
        whole = foundation_load(kind, stem.key, (start, end), forces[0], forces[3:5], moment, actions, code)
        yield (
            replace(whole, along_wall_kN_m=_per_metre(stem, whole, actions, code)) if stem.is_wall else whole
        )


def _per_metre(
    stem: Stem, whole: FoundationLoad, actions: tuple[Action, ...], code: DesignCode
) -> dict[str, float]:
    along, sets = int(stem.is_cross_wall), code.ground.ground_sets(actions)
    middles, lengths = np.array(
        [((own.x, own.z)[along], (own.length, own.width)[along]) for own in stem.footing_loads]
    ).T
    reach = (AVERAGING_WIDTH + lengths) / 2
    inside = np.clip((reach - np.abs(middles[:, None] - middles)) / np.maximum(lengths, 1.0), 0.0, 1.0)
    axial = 1e3 * inside @ stem.by_load[0] / np.maximum(inside @ lengths, 1.0)[:, None]
    design, metres = axial @ sets.design.factors.T, max(stem.size[along], 1.0) / 1e3
    return {name: _shown(force) for name, force in by_type(axial, actions)} | {
        "characteristic": _shown((axial @ sets.characteristic.factors.T).max()),
        "design": _shown(design.max()),
        "least_design": _shown(design.min()),
        "horizontal_characteristic": round(whole.horizontal_characteristic_kN / metres, 1),
        "horizontal_design": round(whole.horizontal_design_kN / metres, 1),
    }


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
    start, end = (
        (round(x, 1) + 0.0, round(y, 1) + 0.0, round(z, 1) + 0.0) for x, y, z in np.array(ends).tolist()
    )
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


def by_type(axial: Array, actions: tuple[Action, ...]) -> Iterator[tuple[str, float]]:
    """The greatest of each type of action in either analysis, from forces by places by actions."""
    for name in _TYPES:
        totals = axial @ _cases_of(name, actions)
        if np.abs(totals).max(initial=0.0) >= _NOTHING:
            yield name, float(np.max(totals) if np.max(totals) > 0 else np.min(totals))


@lru_cache(maxsize=64)
def _cases_of(name: str, actions: tuple[Action, ...]) -> Array:
    """Actions by the cases of one type in each analysis."""
    own = {action for action in actions if action.type == name and action.category != TWIST}
    rows = [
        [
            action in own and action.analysis in ("", analysis) and action.case in ("", case)
            for action in actions
        ]
        for analysis in ANALYSES
        for case in {action.case for action in own}
    ]
    return np.array(rows, dtype=float).reshape(-1, len(actions)).T


def _shown(force: float) -> float:
    return round(float(force) / 1e3, 1) + 0.0
