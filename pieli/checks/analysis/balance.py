"""What the supports receive against what was applied, for every load case."""

from collections.abc import Sequence

import numpy as np

from pieli.checks.analysis.display import as_point, as_resultant
from pieli.checks.analysis.elastic.lumping import moved
from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.idealisation.tolerances import BALANCE_TOLERANCE, SOLVER_NOISE
from pieli.model.actions import Action, label_of
from pieli.model.analysis import Balance
from pieli.model.forces import CaseTotals


def totals_of(solution: Solution) -> list[CaseTotals]:
    return [
        CaseTotals(case, solution.centre, solution.applied[:, index], solution.supported[:, index])
        for index, case in solution.loaded_cases
    ]


def unbalanced_cases(solution: Solution) -> list[Action]:
    """Forces are measured against the size of the case's loads, and moments against that times its reach.

    A case may be nothing but rounding, as the wind on a sliver of roof is, and is measured against that.
    """
    reach = np.linalg.norm(solution.meshes.points - solution.centre, axis=1).mean()
    gaps = np.linalg.norm((solution.applied - solution.supported).reshape(2, 3, -1), axis=1)
    sizes = np.maximum(solution.load_sizes, SOLVER_NOISE * solution.load_sizes.max())
    allowed = BALANCE_TOLERANCE * np.outer((1.0, max(reach, 1000.0)), sizes)
    return [case for index, case in solution.loaded_cases if not (gaps <= allowed)[:, index].all()]


def balance_rows(totals: Sequence[CaseTotals]) -> tuple[Balance, ...]:
    """Summed over the buildings, about the point under the first of them."""
    rows = []
    for case in dict.fromkeys(total.action for total in totals):
        own, at = [total for total in totals if total.action == case], totals[0].at
        forces = np.array([np.column_stack((total.applied, total.supported)) for total in own])
        applied, supported = moved(forces, np.array([total.at for total in own]), at).sum(axis=0).T
        rows.append(Balance(*label_of(case), as_point(at), as_resultant(applied), as_resultant(supported)))
    return tuple(rows)
