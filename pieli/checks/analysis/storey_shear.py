"""How the walls and columns of each storey share the wind above it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.idealisation.contacts import UprightNode
from pieli.model.actions import TWIST, label_of
from pieli.model.analysis import StoreyShear
from pieli.model.structure import Storey

_CUT_HEIGHT = 1000.0
"""mm above a storey's level, which is clear of its floor and of the plinths in it."""
_LEAST_SHEAR = 50.0
"""N. Less rounds to nothing in the results."""


def storey_shears(solution: Solution, storeys: Sequence[Storey]) -> Iterator[StoreyShear]:
    """By the forces at the bases of the members that cross each storey."""
    uprights = [node for node in solution.bodies if isinstance(node, UprightNode)]
    at_base = {
        node: solution.joint_forces(solution.bearings_of(node), solution.centre, first_order=True)[:2]
        for node in uprights
    }
    for index, case in solution.loaded_cases:
        pushed = solution.applied[:2, index]
        if case.type != "wind" or case.category == TWIST or np.hypot(*pushed) < _LEAST_SHEAR:
            continue
        for storey in storeys:
            shares: dict[str, float] = defaultdict(float)
            for node in (
                node for node in uprights if node.bottom < storey.elevation_mm + _CUT_HEIGHT <= node.top
            ):
                shares[node.member.key] += float(at_base[node][:, index] @ pushed / np.hypot(*pushed))
            shown = {
                key: round(shear / 1e3, 2) for key, shear in shares.items() if abs(shear) >= _LEAST_SHEAR
            }
            if shown:
                total = round(sum(shown.values()), 2) + 0.0
                yield StoreyShear(*label_of(case), storey.name, round(storey.elevation_mm, 1), total, shown)
