"""Whether imposed load on alternate bays can govern a wall. It seldom does, and doubles the combinations."""

from functools import lru_cache

import numpy as np

from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_CROSS_MOMENT
from pieli.model.actions import Action, Combinations, is_pattern
from pieli.model.forces import LoadedWall, PierForces


def ultimate_combinations(loads: LoadedWall, actions: tuple[Action, ...], code: DesignCode) -> Combinations:
    """With alternate bays for a wall that overhangs, or that they bend across its thickness."""
    every = code.actions.combinations(actions, "ultimate")
    patterns = tuple(index for index, action in enumerate(actions) if is_pattern(action))
    overhangs = any(
        not (span.left_support and span.right_support) for part in loads.parts for span in part.spans
    )
    if (
        not patterns
        or overhangs
        or any(_is_bent(part.upright, actions) for part in loads.parts if part.upright)
    ):
        return every
    return _without(every, patterns)


def _is_bent(pier: PierForces, actions: tuple[Action, ...]) -> bool:
    """By a set of bays more than by all of them."""
    patterns = [is_pattern(action) for action in actions]
    imposed = [action.type == "imposed" and action.analysis == "elastic" for action in actions]
    moments = [moment for moment in (pier.top_moment, pier.base_moment) if moment is not None]
    gains = [abs(moment[:, patterns]).max(axis=1) - abs(moment[:, imposed].sum(axis=1)) for moment in moments]
    return bool((np.array(gains) > NEGLIGIBLE_CROSS_MOMENT * pier.widths).any())


@lru_cache(maxsize=64)
def _without(combinations: Combinations, columns: tuple[int, ...]) -> Combinations:
    rows = np.flatnonzero(~combinations.factors[:, columns].any(axis=1))
    return Combinations(tuple(combinations.names[row] for row in rows), combinations.factors[rows])
