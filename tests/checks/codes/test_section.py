import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pieli.checks.codes import ColumnSection, mesh_bars, rectangle_bars, ring_bars
from pieli.checks.codes.section import diagram
from tests.support.eurocode import B500, C30, FI

LAW = FI.concrete.law(C30, B500)
PIER = ColumnSection(C30, B500, 300, 400, mesh_bars(400, 50, 1000))


def test_key_points_against_the_parabola_by_hand():
    # The stress block fills 17/21 of its depth, with its resultant at 99/238 of that.
    def block(x):
        return 17 / 21 * 17 * 300 * x, 200 - 99 / 238 * x

    squash, decompression, balanced, bending = diagram(PIER, 1, LAW).key_points
    assert squash == pytest.approx((0, 17 * 120_000 + 2000 * 400))
    force, arm = block(400)
    assert decompression == pytest.approx((force * arm + 150e3 * (434.78 - 87.5), force + 1e3 * 522.28), 1e-4)
    force, arm = block(350 * 3.5 / (3.5 + 2.1739))
    assert balanced == pytest.approx((force * arm + 300e3 * 434.78, force), 1e-4)
    # At x = 65.35 mm the concrete takes 270 kN and the top bars 164 kN, which balance the bottom bars.
    force, arm = block(65.35)
    assert bending == pytest.approx((force * arm + 150e3 * (434.78 + 164.4), 0), 2e-3)


def test_plain_concrete_has_a_diagram_too():
    curve = diagram(ColumnSection(C30, B500, 300, 400, ()), 1, LAW)
    force = 17 / 21 * 17 * 300 * 200
    assert curve.moment_resistance(np.array([-1.0, force])) == pytest.approx(
        [0, force * (200 - 200 * 99 / 238)]
    )


def test_a_circle_squashes_at_its_own_area():
    section = ColumnSection(C30, B500, 400, 400, ring_bars(400, 50, 20, 6), round=True)
    assert diagram(section, 0, LAW).axial[-1] == pytest.approx(math.pi * (200**2 * 17 + 600 * 400), 1e-6)


def test_outside_the_diagram_utilisation_is_the_factor_on_both_forces():
    curve = diagram(PIER, 1, LAW)
    forces = np.linspace(curve.axial[0], curve.axial[-1], 9)
    assert curve.utilisation(1.5 * forces, 1.5 * curve.moment_resistance(forces)) == pytest.approx(1.5)


sizes, bars = st.floats(150, 900), st.sampled_from((10, 16, 25))
classes = st.sampled_from(("C12/15", "C30/37", "C55/67", "C90/105"))


@given(sizes, sizes, bars, classes, st.sampled_from(("B400B", "B600B")))
def test_a_turned_section_has_the_same_diagram(width, depth, bar, strength, grade):
    concrete, steel = FI.concrete.strength_class(strength), FI.concrete.steel(grade)
    law = FI.concrete.law(concrete, steel)
    one = ColumnSection(concrete, steel, width, depth, rectangle_bars(width, depth, 45, bar, 3, 2))
    other = ColumnSection(concrete, steel, depth, width, rectangle_bars(depth, width, 45, bar, 2, 3))
    first, second = diagram(one, 0, law), diagram(other, 1, law)
    assert (np.diff(first.axial) >= 0).all()
    assert first.moment_resistance(second.axial) == pytest.approx(second.moment, abs=1.0)


@given(sizes, sizes, st.floats(100, 2000))
def test_more_steel_or_stronger_concrete_never_resists_less(width, depth, area):
    def curve(concrete, area):
        section = ColumnSection(concrete, B500, width, depth, mesh_bars(depth, 40, area))
        return diagram(section, 1, FI.concrete.law(concrete, B500))

    weak = curve(C30, area)
    for strong in (curve(C30, 1.2 * area), curve(FI.concrete.strength_class("C35/45"), area)):
        assert (strong.moment_resistance(weak.axial) >= weak.moment * 0.999 - 1).all()
