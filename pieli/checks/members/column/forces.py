"""The design forces that a column's result states, and what it tells its footing."""

from collections.abc import Iterator

import numpy as np

from pieli.checks.codes import ColumnVerdict
from pieli.checks.codes.members import Axis
from pieli.checks.members.column.cages import ColumnCage
from pieli.checks.members.column.lifts import AXES, BucklingMode, DesignLift
from pieli.checks.members.shared.sums import force_sum
from pieli.model.actions import Action, Array
from pieli.model.analysis import ForceSum

SWAY_KEYS = ("e_sway_x_mm", "e_sway_z_mm")
"""The design forces that tell a footing what the analysis lacks of imperfection and second order."""

_HEAVY = 0.5
"""Of the greatest axial force. Under less, a long lever arm is a small moment and does not count."""


def governing_forces(
    lift: DesignLift, mode: BucklingMode, verdict: ColumnVerdict, actions: tuple[Action, ...]
) -> tuple[dict[str, float], list[ForceSum]]:
    """The forces of the governing combination, and how those of the first order add up."""
    at_top, row = divmod(verdict.governing, len(lift.combinations.names))
    effects = {"N_Ed_kN": (lift.top_axial if at_top else mode.effects.axial) / 1e3}
    factors = lift.combinations.factors[row]
    effects |= {key: values for key, values in _bending(lift, mode) if round(float(values @ factors), 1)}
    forces = {key: float(values @ factors) for key, values in effects.items()}
    m_x, m_z = verdict.design_moments
    return (
        {"N_Ed_kN": forces["N_Ed_kN"], "M_Ed_x_kNm": m_x / 1e6, "M_Ed_z_kNm": m_z / 1e6} | forces,
        [force_sum(key, values, actions, lift.combinations, row) for key, values in effects.items()],
    )


def _bending(lift: DesignLift, mode: BucklingMode) -> Iterator[tuple[str, Array]]:
    for axis, name in zip(AXES, "xz", strict=True):
        yield f"M_top_{name}_kNm", mode.effects.top[axis] / 1e6
        yield f"M_base_{name}_kNm", mode.effects.bottom[axis] / 1e6
        yield f"M_span_{name}_kNm", mode.effects.span[axis] / 1e6
        yield f"V_Ed_{name}_kN", lift.forces.shear[axis] / 1e3


def sway_eccentricities(cage: ColumnCage, lift: DesignLift, actions: tuple[Action, ...]) -> dict[str, float]:
    """What a column with a fixed base adds there to the moments of the analysis, over its axial force."""
    axial = lift.modes[0].loads.axial
    heavy = np.flatnonzero(axial >= max(_HEAVY * axial.max(), 1.0))
    levers = [
        max(
            float((_added_moment(cage, lift, mode, axis, actions)[heavy] / axial[heavy]).max(initial=0.0))
            for mode in lift.modes
        )
        for axis in AXES
    ]
    levers = [max(levers)] * 2 if cage.shaft.turn else levers
    levers = [min(levers[axis], lift.longest_buckling_length) * lift.is_fixed_at_base(axis) for axis in AXES]
    return dict(zip(SWAY_KEYS, levers, strict=True)) if any(levers) else {}


def _added_moment(
    cage: ColumnCage, lift: DesignLift, mode: BucklingMode, axis: Axis, actions: tuple[Action, ...]
) -> Array:
    """A braced lift adds half of its own second order, since the analysis has the building's and its lean.

    An unbraced one adds its second order and imperfection, less as much of each as the analysis has.
    """
    loads, rules = mode.loads, cage.shaft.materials.code.concrete
    moments = rules.column_moments(cage.section, mode.buckling, loads, axis)
    if mode.buckling.is_braced(axis):
        return moments.second_order / 2
    leans = np.array([action.type == "imperfection" for action in actions])
    lean = np.tile(np.abs(lift.combinations.factors @ (mode.effects.bottom[axis] * leans)), 2)
    sway = np.abs(lift.modes[0].loads.bottom[axis]) - np.abs(loads.bottom[axis])
    first_order = np.maximum(np.abs(loads.top[axis]), np.abs(loads.bottom[axis])) + np.abs(loads.span[axis])
    imperfection = moments.design - moments.without_imperfection
    return np.asarray(moments.design - first_order - np.maximum(sway, 0.0) - np.minimum(lean, imperfection))
