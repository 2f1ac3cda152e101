"""An N-M chart, scaled into the box of an SVG."""

import math
from typing import NamedTuple

from pieli.model.aids import Interaction, Points

COLOURS = ("#0b5cad", "#b3410b", "#1b7a3d", "#7a2f9e", "#806000", "#00707a")
LEFT, RIGHT, TOP, BOTTOM = 46, 330, 8, 170
_MOST_TICKS = 9


class Tick(NamedTuple):
    at: float
    value: float


class Trace(NamedTuple):
    number: int
    """Printed on the curve, so that it can be told apart without colour."""
    label: str
    colour: str
    member: Points
    section: Points
    key_points: Points


class Plot(NamedTuple):
    moments: list[Tick]
    forces: list[Tick]
    traces: list[Trace]


def plot(chart: Interaction) -> Plot:
    points = [point for curves in chart.curves for point in curves.section]
    moments, forces = _steps(max(m for m, _ in points)), _steps(max(n for _, n in points))

    def placed(line: Points) -> Points:
        return tuple(
            (
                round(LEFT + (RIGHT - LEFT) * m / moments[-1], 1),
                round(BOTTOM - (BOTTOM - TOP) * n / forces[-1], 1),
            )
            for m, n in line
        )

    return Plot(
        [Tick(placed(((m, 0.0),))[0][0], m) for m in moments],
        [Tick(placed(((0.0, n),))[0][1], n) for n in forces],
        [
            Trace(
                i + 1,
                curves.label,
                COLOURS[i % len(COLOURS)],
                *map(placed, (curves.member, curves.section, curves.key_points)),
            )
            for i, curves in enumerate(chart.curves)
        ],
    )


def _steps(most: float) -> list[float]:
    """Round values from zero to just past the greatest."""
    most = max(most, 1.0)
    power = 10.0 ** math.floor(math.log10(most / _MOST_TICKS))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor * _MOST_TICKS >= most)
    return [round(i * step, 6) for i in range(math.ceil(most / step) + 1)]
