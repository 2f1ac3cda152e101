"""The bends of the model's bars, and the hooks or laps that close its links."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
import shapely

from pieli.checks.codes import AnchoredBar, Working
from pieli.checks.idealisation.tolerances import DRAWN_TOLERANCE
from pieli.checks.members.placed.verdicts import Measured, as_drawn
from pieli.checks.members.shared import Materials
from pieli.geometry.bends import LONGEST_CHORD
from pieli.model.bars import BarSet
from pieli.model.checks import Check

_TWO_HOOKS = 420.0
"""Degrees. A closed link that turns less in all has ends that lap, or only meet."""
_ALL_ROUND = 260.0
"""Degrees. A bar that turns less one way is a loop, though its ends may come close together."""
_HOOKED_TIE = 215.0
"""Degrees. A short bar that turns less in all is a hairpin, and no cross tie."""


def bend_checks(rows: Iterable[BarSet], materials: Materials) -> Iterator[Measured]:
    for row in rows:
        x, y, _ = (np.mean(row.points_mm, axis=0) + row.offsets().mean(axis=0)).tolist()
        yield from (Measured(x, y, check) for check in (*_mandrel(row, materials), *_ends(row, materials)))


def is_schematic(row: BarSet) -> bool:
    """Whether it is drawn with sharp corners, or as a link whose ends only meet."""
    return len(row.points_mm) > 2 and (not row.mandrel_mm or _only_meets(row))


def _mandrel(row: BarSet, materials: Materials) -> Iterable[Check]:
    if not row.mandrel_mm:
        return ()
    is_link = row.role in ("link", "tie")
    return as_drawn(
        materials.code.concrete.mandrel(materials.steel, row.diameter_mm, is_link), row.mandrel_mm
    )


def _ends(row: BarSet, materials: Materials) -> Iterator[Check]:
    if row.role not in ("link", "tie") or _only_meets(row):
        return
    rules, turn = materials.code.concrete, abs(sum(row.angles_deg))
    if row.shape != "O" and turn >= (_TWO_HOOKS if row.role == "link" else _HOOKED_TIE):
        for angle, tail in (_hook(row, way) for way in (1, -1)):
            yield from as_drawn(rules.link_tail(row.diameter_mm, angle), tail)
    elif row.role == "link" and _ALL_ROUND < turn < 720:
        work = Working()
        needed = rules.lap(AnchoredBar(materials.concrete, materials.steel, row.diameter_mm), 100.0, work)
        yield work.check(
            "link_anchorage", needed.length, _overlap(row) + DRAWN_TOLERANCE, "mm", detailing=True
        )


def _hook(row: BarSet, way: int) -> tuple[float, float]:
    """The angle of the bend at one end, which may be given as several corners, and the straight beyond it."""
    angles = [abs(angle) for angle in row.angles_deg[::way]]
    radius = row.bend_radius_mm if row.mandrel_mm else 0.0
    in_bends = [0.0, *(radius * math.tan(math.radians(min(angle, 150.0)) / 2) for angle in angles), 0.0]
    legs = zip(pairwise(row.points_mm[::way]), pairwise(in_bends), strict=True)
    tail, *straights = (math.dist(*leg) - sum(ends) for leg, ends in legs)
    count = next(
        n for n, length in enumerate([*straights, math.inf], 1) if length > LONGEST_CHORD * row.diameter_mm
    )
    return 5.0 * round(sum(angles[:count]) / 5), tail


def _overlap(row: BarSet) -> float:
    """How much longer a link is than the way round it."""
    line = row.centre_line()
    flat = (line - line[0]) @ np.linalg.svd(line - line.mean(axis=0), full_matrices=False)[2][:2].T
    return float(shapely.LineString(flat).length - shapely.MultiPoint(flat).convex_hull.length)


def _only_meets(row: BarSet) -> bool:
    meets = math.dist(row.points_mm[0], row.points_mm[-1]) <= 2 * row.diameter_mm
    return meets and _overlap(row) <= 2 * row.diameter_mm
