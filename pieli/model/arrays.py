"""What numpy does too, but takes several times as long over where arrays are small."""

import numpy as np

from pieli.model.actions import Array

nonzero = np.count_nonzero
"""How many are: it stands for `any`."""


def greatest(values: Array) -> float:
    return values.item(int(values.argmax()))


def least(values: Array) -> float:
    return values.item(int(values.argmin()))


def resultant(x: Array, y: Array) -> Array:
    """`hypot`, without its guard against sizes that no force has."""
    return np.sqrt(x * x + y * y)


def combined(effects: Array, factors: Array) -> Array:
    """The last axis from actions to combinations, in one product however many axes there are before it."""
    flat: Array = effects.reshape(-1, effects.shape[-1]).dot(factors.T)
    return flat.reshape(*effects.shape[:-1], -1)
