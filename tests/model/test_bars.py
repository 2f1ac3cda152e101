import math

import numpy as np
import pytest

from pieli.model.bars import BarSet
from pieli.model.checks import OFF_SCALE, utilisation


def bar(shape, *points, mandrel=48):
    return BarSet("main", "", 12, "B500B", shape, tuple((x, y, 0) for x, y in points), 10, mandrel_mm=mandrel)


def test_a_right_angle():
    # Outside 400 by 600. Bend radius 24 + 6 = 30: 394 + 594 - 2·30 + 30·π/2 = 975.1 mm, at 0.888 kg/m.
    bent = bar("B", (0, 0), (394, 0), (394, 594))
    assert (bent.legs_mm, bent.angles_deg, bent.length_mm) == ((400, 600), (90,), 975)
    assert bent.mass_kg == pytest.approx(10 * 0.975 * 0.888, rel=1e-3)
    assert np.linalg.norm(np.diff(bent.centre_line(60), axis=0), axis=1).sum() == pytest.approx(
        975.1, abs=0.1
    )


def test_a_crank_turns_both_ways():
    assert bar("X", (0, 0), (300, 0), (400, 100), (700, 100)).angles_deg == (45, -45)


def test_a_ring_is_as_long_as_its_arc():
    points = [(150 * math.cos(i * math.tau / 12), 150 * math.sin(i * math.tau / 12)) for i in range(16)]
    assert bar("O", *points, mandrel=288).length_mm == round(1.25 * math.tau * 150)


@pytest.mark.parametrize(
    ("demand", "capacity", "expected"),
    [
        (1, 2, 0.5),
        (1.0001, 1, 1.001),
        (0, 0, 0),
        (1, 0, OFF_SCALE),
        (1, -1, OFF_SCALE),
        (math.nan, 1, OFF_SCALE),
    ],
)
def test_utilisation_never_rounds_to_a_pass(demand, capacity, expected):
    assert utilisation(demand, capacity) == expected
