"""A column or footing that lies on its loops, as a beam in equal strips."""

from collections.abc import Callable, Sequence

import numpy as np

from pieli.checks.members.precast.young import Verified, YoungUnit, on_supports, shares_of
from pieli.model.actions import Array

STRIPS = 100


def strip_moments(
    edges: Array, load: float, supports: Sequence[float], by_slings: float, spread: Array | None = None
) -> Array:
    """Sagging and hogging in each strip. Leaning slings add to the sagging between the loops."""
    weights = np.full(STRIPS, load / STRIPS) if spread is None else load * spread / spread.sum()
    centre = float(weights @ (edges[:-1] + edges[1:])) / 2 / load
    reactions = [share * load for share in shares_of(supports, centre)]
    _, moments = on_supports(edges, weights, supports, reactions)
    between = (edges[1:] > supports[0]) & (edges[:-1] < supports[-1])
    return np.column_stack([moments.max(axis=1) + by_slings * between, -moments.min(axis=1)]).clip(0)


def lying_check(
    id: str,
    young: YoungUnit,
    weight: float,
    moments: Array,
    modulus: float,
    by_bars: Callable[[int, bool], float],
) -> Verified:
    cases = [(float(moments[i, way]), by_bars(i, not way)) for i in range(STRIPS) for way in (0, 1)]
    moment, resistance = max(cases, key=lambda case: case[0] / max(case[1], modulus * young.plain_strength))
    work = young.working(weight)
    if id == "demoulding":
        work("q", young.choices.adhesion_kPa / 1000, "kPa")
    else:
        work("ψ_dyn", young.choices.dynamic_factor)
    return Verified(young.bending_check(id, work, moment, modulus, resistance), (0.0, 0.0))
