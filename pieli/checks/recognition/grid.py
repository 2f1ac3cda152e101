"""A square grid through the main walls and columns, for a model that has none."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import count, product
from typing import NamedTuple

import numpy as np
import shapely

from pieli.checks.recognition.outlines import tenth
from pieli.model.actions import Array
from pieli.model.geometry import Point2
from pieli.model.structure import Column, Grid, GridLine, Member, Wall

_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
"""Without I and O, which read as digits."""
_BETWEEN_BUILDINGS = 20_000.0
"""mm. Members that are further apart than this have grids of their own."""
_IN_LINE = 150.0
"""mm. Members whose middles are this near to a line stand on it."""
_LEAST_SPACING = 2000.0
"""mm. The tags of closer lines would overlap on a plan."""
_COLUMN_LENGTH = 3000.0
"""mm. A column counts as much as this length of wall."""
_LEAST_SHARE = 0.1
"""Of the most that stands on any line. An inner line with less is left out."""
_OVERRUN = 1500.0
"""mm. How far a line runs on past the members."""
_SQUARE = math.sin(math.radians(1))
"""A wall at less than this angle to an axis runs along it."""


class _Upright(NamedTuple):
    """A column, or a straight run of wall, in plan."""

    start: Point2
    end: Point2
    direction: Point2
    weight: float


def made_grids(members: Sequence[Member]) -> tuple[Grid, ...]:
    """One for each building. Numbers run along its x and letters along its y, and no tag repeats."""
    uprights = [upright for member in members if member.carries for upright in _uprights(member)]
    numbers = map(str, count(1))
    letters = ("".join(tag) for size in count(1) for tag in product(_LETTERS, repeat=size))
    grids = []
    for building in _buildings(uprights):
        x = dx, dy = _main_direction(building)
        y = -dy, dx
        grids.append(
            Grid("", (*_lines(building, x, y, numbers), *_lines(building, y, x, letters)), made=True)
        )
    return tuple(grids)


def _uprights(member: Member) -> Iterator[_Upright]:
    if isinstance(member, Column):
        centre = member.run.to_world(member.width / 2)[:2]
        yield _Upright(centre, centre, member.run.direction, _COLUMN_LENGTH)
    for run in member.runs if isinstance(member, Wall) else ():
        start, end = (run.to_world(x)[:2] for x in (run.start_mm, run.end_mm))
        yield _Upright(start, end, run.direction, run.end_mm - run.start_mm)


def _buildings(uprights: Sequence[_Upright]) -> list[list[_Upright]]:
    if not uprights:
        return []
    ends = np.array([(upright.start, upright.end) for upright in uprights])
    low, high = ends.min(axis=1) - _BETWEEN_BUILDINGS / 2, ends.max(axis=1) + _BETWEEN_BUILDINGS / 2
    sites = shapely.get_parts(shapely.union_all(shapely.box(*low.T, *high.T)))
    return [
        [uprights[index] for index in np.flatnonzero(shapely.contains_xy(site, *ends[:, 0].T)).tolist()]
        for site in sorted(sites, key=lambda site: site.bounds)
    ]


def _main_direction(uprights: Sequence[_Upright]) -> Point2:
    """The direction, within 45° of world x, that most members are square to."""
    turns = np.array([complex(*upright.direction) ** 4 for upright in uprights]).round(9)
    weights = np.array([upright.weight for upright in uprights])
    best = max(np.unique(turns), key=lambda turn: weights[abs(turns - turn) < _SQUARE].sum())
    angle = cmath.phase(best) / 4
    return math.cos(angle), math.sin(angle)


def _lines(
    uprights: Sequence[_Upright], across: Point2, along: Point2, tags: Iterator[str]
) -> Iterator[GridLine]:
    ends = np.array([(upright.start, upright.end) for upright in uprights])
    offsets, reaches = ends @ across, ends @ along
    weights = np.array([upright.weight for upright in uprights])
    is_along = np.ptp(offsets, axis=1) <= _SQUARE * weights
    # Where nothing runs this way, the outermost ends of the walls still need lines to be measured from.
    places = (
        _busiest(offsets[is_along].mean(axis=1), weights[is_along])
        if is_along.any()
        else _busiest(np.array([offsets.min(), offsets.max()]), np.ones(2))
    )
    for place in places:
        points = np.outer((reaches.min() - _OVERRUN, reaches.max() + _OVERRUN), along) + place * np.array(
            across
        )
        yield GridLine(next(tags), tuple((tenth(x), tenth(y)) for x, y in points.tolist()))


def _busiest(offsets: Array, weights: Array) -> list[float]:
    """The places where most stands, no closer than the least spacing."""
    places = np.unique(offsets.round(1))
    totals = np.array([(weights * (1 - abs(offsets - place) / _IN_LINE).clip(0)).sum() for place in places])
    chosen: list[float] = []
    for index in np.argsort(-totals.round(), kind="stable"):
        is_main = totals[index] >= _LEAST_SHARE * totals.max() or index in (0, len(places) - 1)
        if is_main and all(abs(places[index] - place) >= _LEAST_SPACING for place in chosen):
            chosen.append(float(places[index]))
    return sorted(chosen)
