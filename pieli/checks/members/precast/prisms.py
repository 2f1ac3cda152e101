"""The handling of columns and footings: even beams that lie on their loops."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import shapely

from pieli.checks.members.precast.handled import Handled, handling_of, loop_check
from pieli.checks.members.precast.loops import FOUR_AT
from pieli.checks.members.precast.young import BEST_OVERHANG, Verified, YoungUnit, on_supports, shares_of
from pieli.checks.members.shared import round_down
from pieli.model.actions import Array
from pieli.model.forces import Loaded
from pieli.model.precast import LiftingLoop, PrecastUnit
from pieli.model.structure import Column, Footing
from pieli.text.messages import say

_STRIPS = 100
_ERECTION_OVERHANG = 1 - math.sqrt(0.5)
"""Of the length. A column that turns about its foot bends least when it is held this far below its top."""
_FOOTING_OVERHANGS = (BEST_OVERHANG, 0.16, 0.12, 0.08)
"""Of the length, in the order tried. Loops nearer the ends hog it less, and its bars are at the bottom."""
_MORE_PAIRS = (6, 8, 12)
"""Of loops, for a long strip. Each pair lifts an equal length by its middle."""
_FOOTING_INSET = 150.0
"""The least from an edge to a loop."""


def column_unit(column: Column, loads: Loaded) -> PrecastUnit:
    x, z = shapely.Polygon(column.section).centroid.coords[0] if column.section else (column.width / 2, 0.0)
    area = column.width * column.height / 1e6
    centre = x, column.height / 2, z
    return PrecastUnit(
        prefix="P", mass_kg=0.0, centre_of_gravity_mm=centre, gross_area_m2=area, net_area_m2=area
    )


def handle_column(column: Column, young: YoungUnit) -> Handled | str:
    """It is cast lying, lifted by two loops in its front, and stood up by a point below its top."""
    if column.section:
        return say("Its section is a polygon, so its handling is not checked.")
    height, weight, choices = column.height, column.weight, young.choices
    edges = np.linspace(0, height, _STRIPS + 1)
    bars, sides = young.crossing(1, (edges[:-1] + edges[1:]) / 2), (column.width, column.depth)
    ways = [
        (size / 2 + sign * offsets, size, other / (2 if column.round else 1))
        for offsets, size, other in (
            (bars.places[:, 0] - sides[0] / 2, *sides),
            (bars.places[:, 2], *sides[::-1]),
        )
        for sign in (-1, 1)
    ]
    by_bars = np.array([min(young.bars_resist(forces, *way) for way in ways) for forces in bars.forces])
    modulus = math.pi * column.width**3 / 32 if column.round else max(sides) * min(sides) ** 2 / 6
    inset, hole = round_down(BEST_OVERHANG * height, 50), height - round_down(_ERECTION_OVERHANG * height, 50)
    stuck = weight + choices.adhesion_kPa / 1000 * height * (column.width + 2 * column.depth)
    swung, ys = weight * choices.dynamic_factor, (inset, height - inset)
    stages = ("demoulding", stuck, ys), ("lifting", swung, ys), ("tilting", swung, (0.0, hole))
    force = max(stuck, swung) / 2 / math.cos(young.spread) / 1000
    loops = [LiftingLoop((column.width / 2, y, column.depth / 2), force) for y in ys]
    loops.append(LiftingLoop((column.width / 2, hole, 0.0), swung / 1000, for_erection=True))
    squeeze = math.tan(young.spread) / 2 * column.depth / 2
    verified = [
        _lying(
            id,
            young,
            weight,
            _moments(edges, load, at, squeeze * load * (at is ys)),
            modulus,
            lambda i, _: by_bars[i],
        )
        for id, load, at in stages
    ]
    return Handled(handling_of(young, loops), [*verified, *loop_check(young, loops, weight)])


def footing_unit(footing: Footing, loads: Loaded) -> PrecastUnit:
    volume, moment, level = 0.0, 0.0, 0.0
    for length, width, height in ((footing.length, footing.width, footing.height), *footing.steps):
        volume, moment = (
            volume + length * width * height,
            moment + length * width * height * (level + height / 2),
        )
        level += height
    area, centre = footing.length * footing.width / 1e6, (footing.length / 2, moment / volume, 0.0)
    return PrecastUnit(
        prefix="A", mass_kg=0.0, centre_of_gravity_mm=centre, gross_area_m2=area, net_area_m2=area
    )


def handle_footing(footing: Footing, young: YoungUnit) -> Handled | str:
    """It is cast upright and lifted by pairs of loops, of which only one in each counts."""
    if footing.blocks or footing.upstands or footing.form == "other":
        return say("It is no plain or stepped block, so its handling is not checked.")
    length = footing.length
    insets = (
        min(max(round_down(share * length, 50), _FOOTING_INSET), length / 3) for share in _FOOTING_OVERHANGS
    )
    rows = [[inset, length - inset] for inset in insets]
    arms = [round_down(share * length, 50) for share in FOUR_AT]
    rows.append(sorted(length / 2 + side * arm for arm in arms for side in (-1, 1)))
    rows += [[length * (index + 0.5) / pairs for index in range(pairs)] for pairs in _MORE_PAIRS]
    return min((_lifted(footing, young, xs) for xs in rows), key=lambda handled: max(handled.usage, 1.0))


def _lifted(footing: Footing, young: YoungUnit, xs: Sequence[float]) -> Handled:
    """By a pair of loops at each x. More than two pairs hang from a lifting beam."""
    length, width, height, choices = footing.length, footing.width, footing.height, young.choices
    stuck = footing.weight + choices.adhesion_kPa / 1000 * length * width
    swung = footing.weight * choices.dynamic_factor
    z = width / 2 - min(max(round_down(BEST_OVERHANG * width, 50), _FOOTING_INSET), width / 3)
    force = max(stuck, swung) / len(xs) / math.cos(young.spread) / 1000

    def top_at(x: float) -> float:
        return height + sum(
            high for long, wide, high in footing.steps if abs(2 * x - length) < long and 2 * z < wide
        )

    loops = [LiftingLoop((x, top_at(x), side * z), force) for x in xs for side in (-1, 1)]
    edges = np.linspace(0, length, _STRIPS + 1)
    bars = young.crossing(0, (edges[:-1] + edges[1:]) / 2)
    volumes = np.full(_STRIPS, width * height)
    for long, wide, high in footing.steps:
        volumes += wide * high * (np.abs(edges[:-1] + edges[1:] - length) < long)

    def by_bars(strip: int, is_sagging: bool) -> float:
        depths = height - bars.places[:, 1] if is_sagging else bars.places[:, 1]
        return young.bars_resist(bars.forces[strip], depths, height, width)

    squeeze = math.tan(young.spread) / 2 * (top_at(xs[0]) - height / 2) * (len(xs) == 2)
    verified = [
        _lying(
            id,
            young,
            footing.weight,
            _moments(edges, load, xs, squeeze * load, volumes),
            width * height**2 / 6,
            by_bars,
        )
        for id, load in (("demoulding", stuck), ("lifting", swung))
    ]
    return Handled(
        handling_of(young, loops, spreader=len(xs) > 2),
        [*verified, *loop_check(young, loops, footing.weight)],
    )


def _moments(
    edges: Array, load: float, supports: Sequence[float], by_slings: float, spread: Array | None = None
) -> Array:
    """Sagging and hogging in each strip. Leaning slings add to the sagging between the loops."""
    weights = np.full(_STRIPS, load / _STRIPS) if spread is None else load * spread / spread.sum()
    reactions = [share * load for share in shares_of(supports, float(edges[-1]) / 2)]
    _, moments = on_supports(edges, weights, supports, reactions)
    between = (edges[1:] > supports[0]) & (edges[:-1] < supports[-1])
    return np.column_stack([moments.max(axis=1) + by_slings * between, -moments.min(axis=1)]).clip(0)


def _lying(
    id: str,
    young: YoungUnit,
    weight: float,
    moments: Array,
    modulus: float,
    by_bars: Callable[[int, bool], float],
) -> Verified:
    cases = [(float(moments[i, way]), by_bars(i, not way)) for i in range(_STRIPS) for way in (0, 1)]
    moment, resistance = max(cases, key=lambda case: case[0] / max(case[1], modulus * young.plain_strength))
    work = young.working(weight)
    if id == "demoulding":
        work("q", young.choices.adhesion_kPa / 1000, "kPa")
    else:
        work("ψ_dyn", young.choices.dynamic_factor)
    return Verified(young.bending_check(id, work, moment, modulus, resistance), (0.0, 0.0))
