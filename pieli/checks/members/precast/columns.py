"""The handling of a column: it is cast lying, lifted by two loops, and stood up by a point below its top."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from pieli.checks.members.precast.handled import Handled, handling_of, loop_check
from pieli.checks.members.precast.prisms import STRIPS, lying_check, strip_moments
from pieli.checks.members.precast.young import BEST_OVERHANG, MOST_COMPRESSED, YoungUnit
from pieli.checks.members.shared import round_down
from pieli.model.actions import Array
from pieli.model.forces import Loaded
from pieli.model.geometry import rectangle
from pieli.model.precast import LiftingLoop, PrecastUnit
from pieli.model.structure import Column

_ERECTION_OVERHANG = 1 - math.sqrt(0.5)
"""Of the length. A column that turns about its foot bends least when it is held this far below its top."""


def column_unit(column: Column, loads: Loaded) -> PrecastUnit:
    x, z = _section(column).centroid.coords[0]
    area, centre = column.width * column.height / 1e6, (x, column.height / 2, z)
    return PrecastUnit(
        prefix="P", mass_kg=0.0, centre_of_gravity_mm=centre, gross_area_m2=area, net_area_m2=area
    )


def handle_column(column: Column, young: YoungUnit) -> Handled:
    """It may lie on any side."""
    height, weight, choices, section = column.height, column.weight, young.choices, _section(column)
    edges = np.linspace(0, height, STRIPS + 1)
    bars = young.crossing(1, (edges[:-1] + edges[1:]) / 2)
    ways = list(_ways_to_bend(column, bars.places[:, ::2]))
    by_bars = np.array([min(young.bars_resist(forces, *way) for way in ways) for forces in bars.forces])
    inset, hole = round_down(BEST_OVERHANG * height, 50), height - round_down(_ERECTION_OVERHANG * height, 50)
    in_mould = section.length if column.section else column.width + 2 * column.depth
    stuck = weight + choices.adhesion_kPa / 1000 * height * in_mould
    swung, ys = weight * choices.dynamic_factor, (inset, height - inset)
    stages = ("demoulding", stuck, ys), ("lifting", swung, ys), ("tilting", swung, (0.0, hole))
    force, (x, z) = max(stuck, swung) / 2 / math.cos(young.spread) / 1000, section.centroid.coords[0]
    _, back, _, front = section.intersection(shapely.LineString([(x, -1e6), (x, 1e6)])).bounds
    loops = [LiftingLoop((x, y, front), force) for y in ys]
    loops.append(LiftingLoop((x, hole, (back + front) / 2), swung / 1000, for_erection=True))
    squeeze, modulus = math.tan(young.spread) / 2 * abs(front - z), _least_modulus(column)
    verified = [
        lying_check(
            id,
            young,
            weight,
            strip_moments(edges, load, at, squeeze * load * (at is ys)),
            modulus,
            lambda strip, _: by_bars[strip],
        )
        for id, load, at in stages
    ]
    return Handled(handling_of(young, loops), [*verified, *loop_check(young, loops, weight)])


def _section(column: Column) -> shapely.Polygon:
    """In x and z. For a round one, the square about it."""
    return shapely.Polygon(column.section or rectangle(0, -column.depth / 2, column.width, column.depth / 2))


def _ways_to_bend(column: Column, places: Array) -> Iterator[tuple[Array, float, float]]:
    """For each side that may be compressed: the depths of the bars, the height, and the compressed width."""
    corners, count = np.array(_section(column).exterior.coords), 8 if column.section else 4
    for angle in np.arange(count) * 2 * math.pi / count:
        turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
        turned = shapely.Polygon(corners @ turn)
        near, _, far, _ = turned.bounds
        deep = MOST_COMPRESSED * (far - near) / 2
        width = turned.intersection(shapely.box(near, -1e6, near + deep, 1e6)).area / deep
        yield (places @ turn)[:, 0] - near, far - near, width / (2 if column.round else 1)


def _least_modulus(column: Column) -> float:
    """A polygon bends about no principal axis when it lies, so its least is for a moment in any direction."""
    if column.round:
        return math.pi * column.width**3 / 32
    if not column.section:
        return max(column.width, column.depth) * min(column.width, column.depth) ** 2 / 6
    a = np.array(column.section) - _section(column).centroid.coords[0]
    b = np.roll(a, -1, axis=0)
    areas = (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2
    inertia = sum((corner * areas[:, None]).T @ corner for corner in (a, b, a + b)) / 12
    return 1 / float(np.linalg.norm(np.linalg.solve(inertia, a.T), axis=0).max())
