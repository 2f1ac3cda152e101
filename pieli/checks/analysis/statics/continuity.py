"""What each support of a two-way slab takes beyond its tributary area, when the slab bends as a plate."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.statics.plan import Indices
from pieli.checks.analysis.statics.plate import plate_reactions
from pieli.checks.analysis.statics.rivals import most_with_rivals
from pieli.checks.analysis.statics.strips import MOST_SURPLUS
from pieli.checks.analysis.statics.tributary import Division
from pieli.model.actions import Array

_IN_LINE = 500.0
_FULL_ARM = 2000.0
"""Supports this far apart act fully as a couple, and those half as far not at all."""
_MOST_WITH_RIVALS = 2 * MOST_SURPLUS + 1
"""A rival has about half of the tributary area that the support would have alone."""


def plate_ratios(
    shape: BaseGeometry, division: Division, areas: Array, starts: Array, ends: Array, halves: Array
) -> Array:
    """For each support, the load that it gains over that of its tributary area. `areas` is by piece."""
    clamped = plate_reactions(shape, division)
    reactions = clamped - _couples(clamped, division)
    taken, tributary = np.array(
        [np.bincount(division.owner, each, len(starts)) for each in (reactions, areas)]
    )
    with_rivals = np.zeros(len(starts))
    for i, most in most_with_rivals(clamped, division, starts, ends, halves).items():
        with_rivals[i] = min(most / max(tributary[i], 1.0) - 1, _MOST_WITH_RIVALS)
    columns, lines = _in_line(starts, ends)
    shares = 1 / np.bincount(columns)[columns]
    for each in (taken, tributary):
        np.add.at(each, lines, shares * each[columns])
    ratios = (taken / np.maximum(tributary, 1.0) - 1).clip(0.0, MOST_SURPLUS)
    ratios[columns] = 0.0
    np.add.at(ratios, columns, shares * ratios[lines])
    return np.asarray(np.maximum(ratios, with_rivals))


def _couples(reactions: Array, division: Division) -> Array:
    """By piece: the net pull of each support that holds the plate down, and the pressure close by against it.

    Over so short an arm the two give way, or the slab lifts. The forces add up to nothing.
    """
    owner, points = division.owner, division.points
    pressures, pulls = np.maximum(reactions, 0.0), np.maximum(-reactions, 0.0)
    net = -np.bincount(owner, reactions) / np.maximum(np.bincount(owner, pulls), 1.0)
    pulls *= np.maximum(net, 0.0)[owner]
    places, pulling = np.asarray(shapely.points(points)), np.flatnonzero(pulls)
    which, near = shapely.STRtree(places).query(places[pulling], "dwithin", _FULL_ARM)
    pull = pulling[which]
    nearness = np.minimum(2 - 2 * np.hypot(*(points[pull] - points[near]).T) / _FULL_ARM, 1.0)
    offered = pressures[near] * nearness
    used = offered * np.minimum(pulls[pull] / np.maximum(np.bincount(pull, offered)[pull], 1.0), 1.0)
    return np.asarray(np.bincount(near, used, len(points)) - np.bincount(pull, used, len(points)), float)


def _in_line(starts: Array, ends: Array) -> tuple[Indices, Indices]:
    """Each column with each wall or beam beside it. How they share the load is not for a plate to tell."""
    is_column = (starts == ends).all(axis=1)
    columns, lines = np.flatnonzero(is_column), np.flatnonzero(~is_column)
    tree = shapely.STRtree(np.asarray(shapely.linestrings(np.stack((starts[lines], ends[lines]), axis=1))))
    column, line = tree.query(shapely.points(starts[columns]), "dwithin", _IN_LINE)
    return columns[column], lines[line]
