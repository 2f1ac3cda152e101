import math

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.codes import PunchedSlab
from tests.support.calculator import wrong_steps
from tests.support.eurocode import B500, C30, EC2, FI

PAD = PunchedSlab(C30, B500, (3000, 3000), (400, 400), 450, (0.004, 0.004))
FORCE = 2e6
STRENGTH = 0.12 * (1 + (200 / 450) ** 0.5) * 12 ** (1 / 3)


def punch(code, slab=PAD, moments=(0.0, 0.0)):
    pressure = np.array([FORCE / math.prod(slab.size)])
    return code.concrete.punching(slab, np.array([FORCE]), np.array(moments)[:, None], pressure, ("only",))


def by_hand(strength, moment=0.0, core=400.0, radius=0.0):
    """(6.48) to (6.51) on every whole millimetre within 2d, with W of (6.41) at that distance."""
    a = np.arange(1.0, 901.0)
    r = a + radius
    u, area = 4 * core + 2 * math.pi * r, core**2 + 4 * core * r + math.pi * r**2
    modulus = 1.5 * core**2 + 2 * core * r + 4 * r**2 + math.pi * r * core
    stress = (FORCE * (1 - area / 9e6) / u + 0.6 * moment / modulus) / 450
    return (stress / (strength * 900 / a)).max()


@pytest.mark.parametrize("moment", [0.0, 300e6])
def test_the_worst_perimeter_within_2d(moment):
    within, _ = punch(EC2, moments=(0.0, moment))
    assert within.utilisation == pytest.approx(by_hand(STRENGTH, moment), abs=0.002)
    assert not wrong_steps((*within.inputs, *within.steps))


def test_a_round_column():
    within, face = punch(EC2, replace(PAD, round=True))
    assert within.utilisation == pytest.approx(by_hand(STRENGTH, core=0, radius=200), abs=0.002)
    assert face.demand == pytest.approx(FORCE / (math.pi * 400 * 450), rel=0.001)


def test_the_finnish_coefficient_follows_the_columns_size_and_is_unconfirmed():
    within, _ = punch(FI)
    c_rd = 0.2 * (400 / 450 + 1.5) / (400 / 450 + 4)
    assert within.utilisation == pytest.approx(by_hand(STRENGTH * c_rd / 0.12), abs=0.002)
    assert len(FI.describe_unconfirmed(within.unconfirmed)) == 2


def test_crushing_at_the_face():
    _, face = punch(EC2)
    assert (face.demand, face.capacity) == pytest.approx((FORCE / (1600 * 450), 0.4 * 0.528 * 17), rel=0.001)
    assert not wrong_steps((*face.inputs, *face.steps))


def test_a_column_at_an_edge_loses_that_side():
    (central, _), (edge, face) = punch(EC2), punch(EC2, replace(PAD, offset=(1300, 0)))
    assert edge.utilisation > 1.5 * central.utilisation
    assert {step.symbol: step.value for step in face.inputs}["u_0"] == 400 + 800


def test_a_pad_no_wider_than_its_column_cannot_punch():
    assert punch(EC2, replace(PAD, size=(3000, 400))) == ()
