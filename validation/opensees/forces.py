"""The section forces of a solved building, keyed by kind, member and place."""

import math
from itertools import pairwise, product

import numpy as np
from scipy.interpolate import CubicSpline

from validation.opensees.grid import within
from validation.opensees.model import UNIT_WEIGHT
from validation.random_buildings import FOOTING_HEIGHT, PAD_WIDTH, STRIP_WIDTH

CORNER_ZONE = 400.0
"""mm from a floor. There a corner passes a peak from wall to wall, which grows with each finer mesh."""


def forces_of(model, case):
    forces = dict((*_column_forces(model, case), *_footing_forces(model, case), *_sway(model, case)))
    for wall in model.building.walls:
        level, upright = _cell_forces(model, wall)
        forces |= (*_pier_forces(model, wall, level), *_lintel_forces(model, wall, upright))
    return forces


def _ends(middles, values, ends):
    """Values at the middles of some cells, carried straight on to the two ends."""
    return [
        values[i] + (values[j] - values[i]) * (end - middles[i]) / (middles[j] - middles[i])
        for end, i, j in ((ends[0], 0, 1), (ends[1], -1, -2))
    ]


def _cell_forces(model, wall):
    """Across the level and the upright line through each cell's middle: what the upper and the right
    half put on the other, as the forces along the wall and upward and their moment about that middle."""
    cells = model.cells[wall]
    nodal = np.zeros((*cells.shape, 4, 6))
    nodal[cells > 0] = np.reshape([model.ops.eleForce(int(tag)) for tag in cells[cells > 0]], (-1, 4, 6))
    along, upward = nodal[..., wall.axis], nodal[..., 2]
    x = np.diff(model.stations(wall))[:, None, None] * (-0.5, 0.5, 0.5, -0.5)
    y = np.diff(model.levels)[:, None] * (-0.5, -0.5, 0.5, 0.5)
    moment = (nodal[..., 3] if wall.axis else -nodal[..., 4]) + x * upward - y * along
    forces = np.stack((along, upward, moment), axis=-1)
    level, upright = forces[:, :, [2, 3]].sum(axis=2), forces[:, :, [1, 2]].sum(axis=2)
    # The arms beside its top and its ends carry the shear of the floor and of the corners.
    upright[:, -1, 1] += [model.ops.eleForce(tag, 9) for tag in model.arms[wall, (0, 0, 1)]]
    for column, sense in ((0, -1), (-1, 1)):
        level[column, :, 0] += [model.ops.eleForce(tag, 8) for tag in model.arms[wall, (0, sense, 0)]] or 0.0
    return level, upright


def _pier_forces(model, wall, cells):
    stations, top = model.stations(wall), model.building.clear_height
    x, y = ((lines[1:] + lines[:-1]) / 2 for lines in (stations, model.levels))
    for left, right in pairwise((None, *wall.openings, None)):
        x0, x1 = left.end if left else wall.start, right.start if right else wall.end
        foot = max((opening.sill for opening in (left, right) if opening), default=0)
        head = min((opening.head for opening in (left, right) if opening), default=top)
        columns, rows = (x0 < x) & (x < x1), (foot < y) & (y < head)
        own = cells[columns][:, rows]
        sections = own.sum(axis=0)
        sections[:, 2] += (x[columns] - (x0 + x1) / 2) @ own[..., 1]
        for at, sense, links in model.corners[wall]:
            if x0 <= at <= x1:
                forces = -sense * np.array([model.ops.eleForce(link)[6:9] for link in links])
                sections += _evened(model.levels, forces[:, [wall.axis, 2]], at - (x0 + x1) / 2)[rows]
        ends = _ends(y[rows], sections, (foot, head))
        for level, (along, upward, moment) in zip((foot, head), ends, strict=True):
            place = wall.key, round(x0 - wall.start), round(level)
            yield ("pier axial force", *place), -upward
            yield ("pier shear", *place), along
            yield ("pier moment", *place), -moment


def _evened(levels, forces, arm):
    """What each level section gains if a corner's flow is as even near the floors as it is between.

    `forces` are along the wall and upward, at each level of the corner.
    """
    low, high = CORNER_ZONE, levels[-1] - CORNER_ZONE
    middles = (levels[1:] + levels[:-1]) / 2
    above = np.cumsum(forces[::-1], axis=0)[::-1][1:]
    at_low, at_high = (np.array([np.interp(y, middles, way) for way in above.T]) for y in (low, high))
    line = at_low + np.outer((middles - low) / (high - low), at_high - at_low)
    gains = (line - above) * ((middles < low) | (middles > high))[:, None]
    turning = np.cumsum(gains[:, 0] * np.diff(levels)) - gains[:, 0] * np.diff(levels) / 2
    return np.column_stack(
        (gains, arm * gains[:, 1] + turning - np.interp(low / 2 + high / 2, middles, turning))
    )


def _lintel_forces(model, wall, cells):
    stations, top = model.stations(wall), model.building.clear_height
    x, y = ((lines[1:] + lines[:-1]) / 2 for lines in (stations, model.levels))
    for x0, _, x1, head in wall.openings:
        columns, rows = (x0 < x) & (x < x1), head < y
        own = cells[columns][:, rows]
        sections = own.sum(axis=1)
        sections[:, 2] -= own[..., 0] @ (y[rows] - top - model.building.slab_thickness / 2)
        place = wall.key, round(x0 - wall.start)
        for end, upward in zip(("left", "right"), _ends(x[columns], sections[:, 1], (x0, x1)), strict=True):
            yield ("lintel shear", *place, end), -upward
        lines = within(stations, x0, x1)
        gains = sections[:, 1] * np.diff(lines) / 2
        at_left, at_right = sections[:, 2] + gains, sections[:, 2] - gains
        moments = CubicSpline(lines, [at_left[0], *(at_left[1:] + at_right[:-1]) / 2, at_right[-1]])
        for name, station in (("left", x0), ("middle", (x0 + x1) / 2), ("right", x1)):
            yield ("lintel moment", *place, name), float(moments(station))


def _column_forces(model, case):
    building = model.building
    half_weight = UNIT_WEIGHT * building.column_width**2 * building.clear_height / 2 * (case == "gravity")
    for key, tag in model.bars.items():
        foot, head = np.reshape(model.ops.eleForce(tag), (2, 6))
        yield ("column axial force", key), foot[2] + half_weight
        for end, forces in (("foot", -foot), ("head", head)):
            yield ("column moment", key, end, "X"), forces[4]
            yield ("column moment", key, end, "Y"), -forces[3]


def _footing_forces(model, case):
    """What the ground receives, less the footing's own weight."""
    strips = {strip.name: strip for strip in model.building.strips}
    for key, springs in model.springs.items():
        received = sum(stiffness * model.ops.nodeDisp(node)[:3] for node, stiffness in springs)
        strip = strips.get(key)
        area = (strip.end - strip.start) * STRIP_WIDTH if strip else PAD_WIDTH**2
        weight = UNIT_WEIGHT * FOOTING_HEIGHT * area * (case == "gravity")
        yield ("footing vertical force", key), -received[2] - weight
        for axis, force in zip("XY", received, strict=False):
            yield ("footing horizontal force", key, axis), force


def _sway(model, case):
    """The furthest that a corner of each floor moves in plan."""
    x0, y0, x1, y1 = model.building.floor
    for storey in range(model.building.storeys) if case != "gravity" else ():
        corners = (model.found("slab", *at, model.slab_level(storey)) for at in product((x0, x1), (y0, y1)))
        yield (
            ("sway", f"slab.{storey}"),
            max(math.hypot(*model.ops.nodeDisp(node)[:2]) for node in corners),
        )
