"""The section of a column with bars in any places."""

import math
from collections.abc import Sequence

import numpy as np

from pieli.checks.codes import ColumnSection
from pieli.checks.idealisation.tolerances import SYMMETRY_TOLERANCE
from pieli.checks.members.column.shaft import Shaft
from pieli.model.actions import Array
from pieli.model.geometry import Ring, rectangle

_CIRCLE_SIDES = 36


def plan_of(shaft: Shaft) -> Ring:
    """In the column's x and z."""
    if shaft.outline or not shaft.round:
        return shaft.outline or rectangle(0.0, -shaft.depth / 2, shaft.width, shaft.depth / 2)
    turns, radius = np.arange(_CIRCLE_SIDES) * math.tau / _CIRCLE_SIDES, shaft.width / 2
    return tuple(zip((radius * (1 + np.cos(turns))).tolist(), (radius * np.sin(turns)).tolist(), strict=True))


def section_with(shaft: Shaft, centres: Array, areas: Sequence[float]) -> ColumnSection:
    """One whose bars are not symmetric is verified as a polygon, in the weaker sense of each moment."""
    materials, points = shaft.materials, shaft.principal_points(centres).round(1).tolist()
    bars = tuple(sorted((x, z, round(area, 2)) for (x, z), area in zip(points, areas, strict=True)))
    if not shaft.outline and (even := _symmetric(np.array(bars), shaft.round)):
        return ColumnSection(materials.concrete, materials.steel, shaft.width, shaft.depth, even, shaft.round)
    corners = shaft.principal_points(np.array(plan_of(shaft)))
    width, depth = np.ptp(corners, axis=0).tolist()
    outline = tuple((x, z) for x, z in corners.tolist())
    return ColumnSection(materials.concrete, materials.steel, width, depth, bars, outline=outline)


def _symmetric(bars: Array, is_round: bool) -> tuple[tuple[float, float, float], ...] | None:
    """Rows of x, z and area, evened out: about both axes, or in a circle. None unless they are nearly so."""
    places, areas = bars[:, 0] + 1j * bars[:, 1], bars[:, 2]
    turned = places * np.exp(1j * math.tau * np.arange(len(bars)) / len(bars))[:, None]
    images = []
    for image in turned if is_round else (places, -places, places.conj(), -places.conj()):
        apart = np.abs(image[None] - places[:, None]) + 1e6 * (np.abs(areas[:, None] / areas - 1) > 0.05)
        if apart.min(axis=1).max() > SYMMETRY_TOLERANCE:
            return None
        images.append((image[apart.argmin(axis=1)], areas[apart.argmin(axis=1)]))
    even = np.mean([image for image, _ in images], axis=0).round(1) + 0.0
    least = np.min([area for _, area in images], axis=0)
    return tuple(sorted(zip(even.real.tolist(), even.imag.tolist(), least.tolist(), strict=True)))
