"""The geometry of punching in a pad: a cone at 45°, and the perimeter halfway down it."""

import math
from typing import NamedTuple

import numpy as np

from pieli.checks.codes.members import PunchedSlab
from pieli.checks.codes.working import SILENT, Working
from pieli.model.actions import Array
from pieli.text.messages import say


def eccentricities(axial: Array, moments: Array) -> Array:
    """The eccentricities from the column's centre, with a row for each direction."""
    return np.asarray(moments / np.maximum(axial, 1.0))


def _depths(slab: PunchedSlab) -> tuple[float, float]:
    """The cone reaches as far along each axis as that layer lies deep."""
    return slab.depths or (slab.effective_depth, slab.effective_depth)


def load_outside(
    slab: PunchedSlab, axial: Array, moments: Array, pressure: Array, work: Working = SILENT
) -> Array:
    """The column's force, less the ground pressure on the part of the effective area under the cone."""
    half, offset = np.array(slab.size)[:, None] / 2, np.array(slab.offset)[:, None]
    reach = (np.array(slab.column) / 2 + _depths(slab))[:, None]
    shift = 2 * (offset + eccentricities(axial, moments))
    low = np.maximum(offset - reach, np.maximum(shift, 0) - half)
    high = np.minimum(offset + reach, np.minimum(shift, 0) + half)
    area = np.maximum(high - low, 0).prod(axis=0) * (math.pi / 4 if slab.round else 1.0)
    work("N", axial, "kN")
    work("p", pressure, "kPa")
    work("A_cone", area, "m²", say("the loaded ground under the punching cone"))
    load: Array = np.maximum(axial - np.maximum(pressure, 0) * area, 0.0)
    return work("V", load, "kN", "max(N − max(p, 0)·A_cone, 0)")


class _PerimeterExtent(NamedTuple):
    """Of the perimeter along one axis, from the column's centre."""

    low: float
    high: float
    ends: tuple[float, ...]
    """Where its sides across this axis lie. One outside the pad is left out."""


def _reaches(slab: PunchedSlab) -> list[_PerimeterExtent]:
    reaches = []
    for size, column, offset, d in zip(slab.size, slab.column, slab.offset, _depths(slab), strict=True):
        half, low, high = (column + d) / 2, -size / 2 - offset, size / 2 - offset
        ends = tuple(end for end in (-half, half) if low < end < high)
        reaches.append(_PerimeterExtent(max(-half, low), min(half, high), ends))
    return reaches


def perimeter_kern(slab: PunchedSlab, axis: int) -> tuple[float, float]:
    """The perimeter's least section modulus over its length, and how far its centre is from the column's."""
    along, across = _reaches(slab)[:: -1 if axis else 1]
    side, middle = along.high - along.low, (along.high + along.low) / 2
    pieces = [(across.high - across.low, end) for end in along.ends] + [(side, middle) for _ in across.ends]
    length = sum(piece for piece, _ in pieces)
    if not length:
        return side / 2, 0.0
    centre = sum(piece * at for piece, at in pieces) / length
    inertia = len(across.ends) * side**3 / 12 + sum(piece * (at - centre) ** 2 for piece, at in pieces)
    # A lone side across the axis is a section in one-way shear, which has a check of its own.
    if not across.ends and len(along.ends) == 1:
        return side / 2, 0.0
    kern = inertia / max(along.high - centre, centre - along.low) / length
    return kern * (0.75 if slab.round else 1.0), abs(centre)


def perimeter(slab: PunchedSlab, work: Working = SILENT) -> tuple[float, float]:
    """The length at d/2 from the column that lies within the pad, and the area that it encloses."""
    reaches = _reaches(slab)
    inside, sides = [len(reach.ends) for reach in reaches], [reach.high - reach.low for reach in reaches]
    shape = math.pi / 4 if slab.round else 1.0
    length = shape * (inside[0] * sides[1] + inside[1] * sides[0])
    work("d", slab.effective_depth, "mm")
    return work("u", length, "mm", say("the perimeter at d/2 from the column")), shape * sides[0] * sides[1]
