"""Shear in a reinforced pier or panel that is checked as a beam is."""

from collections.abc import Callable
from functools import cache

import numpy as np

from pieli.checks.codes import BeamSection, Links, ShearOptions, check_shear
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_STRESS
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.strips import Strips
from pieli.model.actions import Array
from pieli.model.checks import Check


def check_lateral_shear(
    basis: WallBasis, section: BeamSection, links: Links | None, strips: Strips
) -> list[Check]:
    """The shear across the wall, with the least axial force that goes with it."""
    shear, axial = np.abs(strips.shear), strips.top_axial if strips.held_top else strips.base_axial
    negligible = (axial < 0) & (shear <= NEGLIGIBLE_STRESS * section.width * section.height)
    return check_worst_shear(basis, section, links, np.where(negligible, 0.0, shear), axial)


def check_worst_shear(
    basis: WallBasis, section: BeamSection, links: Links | None, shear: Array, axial: Array
) -> list[Check]:
    """The worst point. One cannot govern if another has both more shear and less compression."""
    order = np.lexsort((axial, -shear))
    least_before = np.minimum.accumulate(np.concatenate([[np.inf], axial[order][:-1]]))
    points = order[(axial[order] < least_before) & (shear[order] > 0)].tolist()
    if not points:
        return []

    @cache
    def resistance(index: int) -> float:
        options = ShearOptions(axial.item(points[index]))
        return max(basis.code.concrete.shear_resistance(section, links, options).total, 1e-9)

    point, names = points[_worst(shear[points].tolist(), resistance)], basis.ultimate.names
    options = ShearOptions(axial.item(point))
    return [check_shear(basis.code, section, links, shear.item(point), names[point % len(names)], options)]


def _worst(shears: list[float], resistance: Callable[[int], float]) -> int:
    """The index of the greatest ratio. Both fall along the list, so a range is bounded by its two ends."""
    worst, ranges = 0, [(0, len(shears) - 1)]
    while ranges:
        first, last = ranges.pop()
        if shears[first] / resistance(last) <= shears[worst] / resistance(worst):
            continue
        if first == last:
            worst = first
        else:
            middle = (first + last) // 2
            ranges += [(middle + 1, last), (first, middle)]
    return worst
