import math

import pytest

from pieli.checks.members.footing.ground.bearing import bearing_factors
from pieli.checks.members.footing.ground.consolidation import degree


@pytest.mark.parametrize(
    ("angle", "expected"),
    [
        (0, (1, 5.14, 0)),
        (10, (2.47, 8.34, 0.52)),
        (20, (6.40, 14.8, 3.93)),
        (27.5, (13.9, 24.8, 13.5)),
        (35, (33.3, 46.1, 45.2)),
        (45, (135, 134, 268)),
    ],
)
def test_bearing_factors_are_those_of_juntunen_table_10(angle, expected):
    assert bearing_factors(math.radians(angle)) == pytest.approx(expected, rel=0.004, abs=0.005)


def test_early_consolidation_follows_the_closed_forms():
    # While the far face is not felt, U = 2·√(T/π) for an even stress, and U = 2·T for one that
    # grows from zero at the drained face.
    assert degree(0.02, "one") == pytest.approx(2 * math.sqrt(0.02 / math.pi), rel=1e-4)
    assert degree(0.02, "one_rising") == pytest.approx(0.04, rel=1e-3)
    assert degree(0.02, "one_falling") == pytest.approx(4 * math.sqrt(0.02 / math.pi) - 0.04, rel=1e-3)
