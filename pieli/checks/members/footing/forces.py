"""A footing's design forces, each with the rows that add up to it."""

from collections.abc import Callable, Iterator

import numpy as np

from pieli.checks.members.footing.analysis import FootingAnalysis
from pieli.checks.members.footing.ground import Sweep, bearing_load, sliding_force
from pieli.checks.members.footing.loading import METRE
from pieli.checks.members.footing.statics import BendingDirection, PeakForce
from pieli.checks.members.shared.sums import force_sum
from pieli.model.actions import Action, Array, Combinations
from pieli.model.analysis import ForceSum

_NUDGE = 1e-6


def design_forces(analysis: FootingAnalysis) -> tuple[dict[str, float], list[ForceSum]]:
    """Those of a strip are on its worst metre, but the force that slides it is a mean over its length."""
    found = list(_forces(analysis))
    return {total.name: value for value, total in found}, [total for _, total in found]


def _forces(analysis: FootingAnalysis) -> Iterator[tuple[float, ForceSum]]:
    ground, rules, actions = analysis.ground, analysis.basis.rules, analysis.basis.actions
    per, metres = ("_m", analysis.body.size[0] / METRE) if analysis.is_strip else ("", 1.0)
    first = {sweep.id: sweep for sweep in reversed(analysis.resistance_and_stability)}

    def on_ground(name: str, sweep: Sweep, force: Callable[[Combinations], Array]) -> tuple[float, ForceSum]:
        case, row = sweep.governing_place
        return _summed(name, lambda rows: force(rows)[case] / 1e3, actions, rules.ultimate, row)

    def bending(name: str, peak: PeakForce, direction: BendingDirection) -> tuple[float, ForceSum]:
        def moment(rows: Combinations) -> Array:
            return np.asarray(direction.moments(rows, [peak.section])[0, peak.case] / 1e6)

        force = moment if peak.value else lambda rows: np.zeros(len(rows.names))
        return _summed(name, force, actions, direction.ultimate, peak.combination)

    base, whole = analysis.base, analysis.sliding_base
    yield on_ground(f"V_Ed_kN{per}", first["bearing"], lambda rows: bearing_load(base, ground, rules, rows))
    yield on_ground(
        f"H_Ed_kN{per}",
        first["sliding"],
        lambda rows: sliding_force(whole, whole.forces(rows, rules.permanent), ground).along / metres,
    )
    for name, directions in zip(("M_Ed_x_kNm", f"M_Ed_z_kNm{per}"), analysis.directions, strict=True):
        if peaks := [(peak, direction) for direction in directions for peak in direction.sagging]:
            yield bending(name, *max(peaks, key=lambda pair: pair[0].value))


def _summed(
    name: str,
    force: Callable[[Combinations], Array],
    actions: tuple[Action, ...],
    combinations: Combinations,
    row: int,
) -> tuple[float, ForceSum]:
    """A force in one combination, with each action's effect taken as what a little more of it would add.

    The ground's pressure is not linear in the loads. But it doubles when they all do, so by Euler's
    theorem these effects, times their factors, add up to the force.
    """
    factors = combinations.factors[row]
    nudged = np.vstack([factors, factors + _NUDGE * np.eye(len(factors))])
    values = force(Combinations(("",) * len(nudged), nudged))
    return float(values[0]), force_sum(name, (values[1:] - values[0]) / _NUDGE, actions, combinations, row)
