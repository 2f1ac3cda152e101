"""The few combinations that are likely to govern, which guide the search for a size."""

from collections.abc import Sequence

import numpy as np

from pieli.checks.members.footing.loading import Stem, pad_loads
from pieli.model.actions import Array


def extreme_rows(stems: Sequence[Stem], factors: Array) -> list[int]:
    """The rows of `factors` that load any stretch most, or give the resultant an extreme.

    The extremes are those of each of its six forces, and of each over the vertical one.
    """
    loads = pad_loads(stems)
    resultant = loads.at_underside(0.0)[:, 0] @ factors.T
    leaning = resultant[1:] / np.maximum(resultant[0], 1.0)
    measures = np.vstack([resultant, -resultant, np.abs(leaning), loads.forces[0, 0] @ factors.T])
    return sorted(set(measures.argmax(axis=1).tolist()))
