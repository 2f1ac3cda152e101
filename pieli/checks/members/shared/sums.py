"""A design force as the rows that add up to it."""

from pieli.checks.codes.combinations import analysis_of
from pieli.checks.idealisation.tolerances import SOLVER_NOISE
from pieli.model.actions import Action, Array, Combinations, label_of
from pieli.model.analysis import ForceSum, ForceTerm


def first_greatest(values: Array) -> int:
    """Its flat index. In a symmetric member the first of the equal ones is shown, on any machine."""
    most = values.max()
    return int((values >= most - SOLVER_NOISE * abs(most)).argmax())


def force_sum(
    name: str, effects: Array, actions: tuple[Action, ...], combinations: Combinations, row: int
) -> ForceSum:
    """`effects` has a value for each action, in the unit that `name` ends in. `row` is the combination."""
    terms = tuple(
        ForceTerm(*label_of(action), round(effect, 3) + 0.0, factor)
        for action, effect, factor in zip(
            actions, effects.tolist(), combinations.factors[row].tolist(), strict=True
        )
        if factor and round(effect, 3)
    )
    combination = combinations.names[row]
    return ForceSum(name, combination, analysis_of(combination), terms)
