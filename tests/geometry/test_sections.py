import math

import pytest
import shapely

from pieli.geometry.sections import angles_of, limbs_of, properties_of
from pieli.model.geometry import bounds_of

ELL = (0, 0), (600, 0), (600, 200), (200, 200), (200, 600), (0, 600)


def test_an_equal_angle_by_hand():
    # Legs of 600 × 200 and 200 × 400: x_c = (120·300 + 80·100)/200 = 220. About that,
    # I = 200·600³/12 + 120000·80² + 400·200³/12 + 80000·120², and I_xz = −120000·80·120 − 80000·120·180.
    properties = properties_of(ELL)
    assert (properties.area, *properties.centroid) == pytest.approx((200_000, 220, 220))
    assert (*properties.inertias, properties.product) == pytest.approx(
        (5.78667e9, 5.78667e9, -2.88e9), rel=1e-5
    )
    assert abs(properties.principal_turn) == math.pi / 4


def test_the_principal_axes_of_a_turned_rectangle_are_its_sides():
    turned = shapely.affinity.rotate(shapely.box(0, 0, 600, 200), 20).exterior.coords[:-1]
    assert math.degrees(properties_of(tuple(turned)).principal_turn) == pytest.approx(20)


def test_the_limbs_of_an_l_overlap_in_its_heel():
    assert {bounds_of(limb) for limb in limbs_of(ELL)} == {(0, 0, 600, 200), (0, 0, 200, 600)}


def test_the_limbs_of_a_skew_corner_are_convex_and_fill_it():
    skew = (0, 0), (600, 0), (600, 250), (144.3, 250), (-83.5, 644.6), (-300, 519.6)
    limbs = limbs_of(skew)
    assert [angles_of(limb).max() < math.pi for limb in limbs] == [True, True]
    whole = shapely.union_all([shapely.Polygon(limb) for limb in limbs])
    assert whole.area == pytest.approx(properties_of(skew).area, rel=1e-3)
