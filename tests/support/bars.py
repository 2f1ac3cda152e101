"""Bars for an `IfcModel`, in its site's axes."""

import math
from itertools import pairwise

import numpy as np

from pieli.model.model_bars import MemberBars, ModelBar, PlacedBar


def polyline(model, points):
    return model.new("IfcPolyline", [model.point(point) for point in points])


def swept(model, curve, diameter, *parameters):
    radius = model.point((diameter / 2, 0)).Coordinates[0]
    return model.new("IfcSweptDiskSolid", curve, radius, None, *parameters)


def product(model, items, ifc_class="IfcReinforcingBar", **stated):
    shape = model.shape(items)
    return model.rooted(ifc_class, ObjectPlacement=model.placement((0, 0, 0)), Representation=shape, **stated)


def bar(model, diameter, *points, **stated):
    return product(model, [swept(model, polyline(model, points), diameter)], **stated)


def row(model, diameter, points, count, step):
    """One product for equal bars."""
    lines = ([tuple(a + n * b for a, b in zip(p, step, strict=True)) for p in points] for n in range(count))
    return product(model, [swept(model, polyline(model, line), diameter) for line in lines])


def links(model, centre, side, levels, diameter=8):
    """Square links, `side` between their centre lines, with hooks at one corner."""
    (x, y), h = centre, side / 2
    plan = [(h - 50, h - 50), (h, h), (-h, h), (-h, -h), (h, -h), (h, h), (h - 50, h - 50)]
    lines = ([(x + u, y + v, z) for u, v in plan] for z in levels)
    return product(model, [swept(model, polyline(model, line), diameter) for line in lines])


def corners(centre, side):
    return [(centre[0] + a * side / 2, centre[1] + b * side / 2) for a in (-1, 1) for b in (-1, 1)]


def tube_faces(rings):
    """Quadrilaterals between rings of points, and a cap at each end."""
    count = len(rings[0])
    sides = [
        [[a[i], a[(i + 1) % count], b[(i + 1) % count], b[i]]]
        for a, b in pairwise(rings)
        for i in range(count)
    ]
    return [[rings[0][::-1]], *sides, [rings[-1]]]


def ring(centre, first, second, count=8):
    turns = [math.tau * i / count for i in range(count)]
    return [
        tuple(c + a * math.cos(t) + b * math.sin(t) for c, a, b in zip(centre, first, second, strict=True))
        for t in turns
    ]


def as_the_models(run, rows):
    """Rows in a member's own axes, as bars that lie wholly in its concrete."""
    lines = (
        (row.diameter_mm, np.array([run.to_world(*point) for point in row.centre_line(4) + offset]))
        for row in rows
        for offset in row.offsets()
    )
    return MemberBars(own=tuple(PlacedBar(ModelBar("", size, line), line) for size, line in lines))
