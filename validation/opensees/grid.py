"""The lines of one conforming grid through a whole building."""

from itertools import pairwise

import numpy as np
import shapely

CELL, CORNER_CELL = 400.0, 90.0
"""mm. The largest cell, and that on each side of an opening's edge."""
END_LINES = (45.0, 130.0, 300.0)
"""mm inside each edge of a wall. Forces gather at its corners."""


def plan_lines(building, axis, refinement):
    edges = [edge for box in (building.floor, *building.shafts) for edge in box[axis::2]]
    edges += [
        centre[axis] + side * building.column_width / 2 for centre in building.columns for side in (-1, 1)
    ]
    for wall in building.walls:
        across = [wall.line, wall.line + eccentricity_of(building, wall)]
        edges += [wall.start, wall.end] if wall.axis == axis else across
        for opening in wall.openings if wall.axis == axis else ():
            edges += [jamb + step * CORNER_CELL for jamb in opening[::2] for step in (-1, 0, 1)]
    # Where one strip ends against another, the wall on them is prised, and needs short cells.
    butts = [end for strip in building.strips if strip.axis == axis == 1 for end in (strip.start, strip.end)]
    edges += [end + step * END_LINES[0] for end in butts for step in (-1, 0, 1)]
    lines = _divided(edges, 1)
    ends = (
        end
        for wall in building.walls
        for step in END_LINES * (wall.axis == axis)
        for end in (wall.start + step, wall.end - step)
    )
    return _divided(_with_lines(lines, ends), refinement)


def wall_levels(building, refinement):
    top = building.clear_height
    edges = [0.0, top]
    for opening in {opening for wall in building.walls for opening in wall.openings}:
        edges += [y + step * CORNER_CELL for y in opening[1::2] if y for step in (-1, 0, 1)]
    near_floors = [level for step in (*END_LINES, 500.0) for level in (step, top - step)]
    return _divided(_with_lines(edges, near_floors), refinement)


def eccentricity_of(building, wall):
    """A slab that ends on a wall presses it as a triangle."""
    thickness, middle = building.wall_thickness, (wall.start + wall.end) / 2
    left, right = (shapely.contains_xy(building.plan, *wall.point(middle, z)) for z in (-500, 500))
    return (int(right) - int(left)) * thickness / 6


def _divided(edges, refinement):
    edges = np.unique(np.round(edges, 1))
    counts = refinement * np.ceil(np.diff(edges) / CELL - 0.01).astype(int)
    parts = (np.linspace(*ends, n, endpoint=False) for ends, n in zip(pairwise(edges), counts, strict=True))
    return np.concatenate([*parts, edges[-1:]]).round(1)


def _with_lines(lines, others):
    """With each of the others that leaves no sliver."""
    lines = list(lines)
    for line in others:
        lines += [line] * bool(abs(np.subtract(lines, line)).min() > 20)
    return lines


def within(lines, low, high):
    return lines[(lines > low - 0.5) & (lines < high + 0.5)]


def tributary(lines):
    return np.diff([lines[0], *(lines[1:] + lines[:-1]) / 2, lines[-1]])
