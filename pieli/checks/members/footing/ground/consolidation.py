"""The course of settlement in time, by Terzaghi's one-dimensional consolidation."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np

Drainage = Literal["both", "one", "one_rising", "one_falling"]
"""Through both faces of a stratum, or through one: with the added stress even, or growing from zero or
falling to zero with the distance from that face."""

_ROOTS = np.pi * (np.arange(400) + 0.5)
_SIGNS = (-1.0) ** np.arange(400)


class Stratum(NamedTuple):
    """Adjoining layers that drain as one."""

    years: float
    """H²/c_v over its whole thickness; zero where it settles at once."""
    settlement: float


def strata(slices: Iterable[tuple[float, float | None, float]]) -> list[Stratum]:
    """From each slice's thickness, coefficient of consolidation in m² a year, and final settlement."""
    found = []
    for _, group in groupby(slices, key=lambda soil_slice: soil_slice[1] is None):
        parts = list(group)
        root = sum(thickness / 1000 / math.sqrt(c_v) for thickness, c_v, _ in parts if c_v)
        found.append(Stratum(root**2, sum(settlement for _, _, settlement in parts)))
    return found


def degree(time_factor: float, drainage: Drainage = "both") -> float:
    """The mean degree of consolidation U at T_v."""
    if time_factor <= 0:
        return 0.0
    decay = np.exp(-(_ROOTS**2) * time_factor)
    even = 1 - float((2 / _ROOTS**2) @ decay)
    rising = 1 - float((4 * _SIGNS / _ROOTS**3) @ decay)
    return max({"one_rising": rising, "one_falling": 2 * even - rising}.get(drainage, even), 0.0)


def course(layers: Sequence[Stratum], years: float, drainage: Drainage = "both") -> float:
    """The settlement after a time."""
    quicker = 4 if drainage == "both" else 1
    return sum(
        stratum.settlement * (degree(quicker * years / stratum.years, drainage) if stratum.years else 1.0)
        for stratum in layers
    )


def years_to(layers: Sequence[Stratum], share: float, drainage: Drainage = "both") -> float:
    """How long it takes until that share of the final settlement has happened."""
    wanted = share * sum(stratum.settlement for stratum in layers)
    early, late = 0.0, 10 * max(stratum.years for stratum in layers)
    for _ in range(50):
        middle = (early + late) / 2
        early, late = (middle, late) if course(layers, middle, drainage) < wanted else (early, middle)
    return early
