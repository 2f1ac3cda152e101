"""Finding what is near what."""

import random
from itertools import product

import pytest

from pieli.checks.idealisation.contacts.plan import near_pairs


def box(chance):
    low = [chance.randrange(0, 20_000, 500) for _ in range(3)]
    return *low, *(corner + chance.randrange(0, 6000, 500) for corner in low)


@pytest.mark.parametrize("count", [30, 350], ids=["all tried", "indexed"])
def test_boxes_that_overlap_or_touch_are_paired_in_order(count):
    chance = random.Random(count)
    first, second = ([box(chance) for _ in range(count)] for _ in range(2))
    assert near_pairs(first, second) == [
        (i, j)
        for (i, a), (j, b) in product(enumerate(first), enumerate(second))
        if all(a[k] <= b[k + 3] and b[k] <= a[k + 3] for k in range(3))
    ]
