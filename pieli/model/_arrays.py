"""Questions about a whole array, several times quicker than numpy's reductions where it is small."""

import numpy as np

from pieli.model._actions import Array

nonzero = np.count_nonzero
"""How many are: it stands for `any`."""


def greatest(values: Array) -> float:
    return values.item(int(values.argmax()))


def least(values: Array) -> float:
    return values.item(int(values.argmin()))
