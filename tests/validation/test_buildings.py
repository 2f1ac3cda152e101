"""Forces that `validation.opensees` finds in two of the random buildings, in kN and kNm."""

import pytest

from validation.buildings import pieli_forces
from validation.random_buildings import random_building

WALLS_AND_COLUMNS = {
    ("gravity", "pier moment", "S.0", 0, 0): 115.8,
    ("gravity", "pier moment", "S.0", 0, 2760): 34.6,
    ("gravity", "lintel shear", "W.0", 810, "left"): 19.7,
    ("push", "pier shear", "S.0", 0, 0): 60.0,
    ("push", "lintel moment", "N.0", 1890, "right"): -10.7,
}
CORE = {
    ("gravity", "pier moment", "S.0", 1900, 0): -8.6,
    ("gravity", "pier axial force", "E.2", 0, 2800): 51.3,
    ("push", "pier moment", "W.0", 0, 0): 80.7,
    ("push", "pier moment", "W.1", 0, 0): 48.9,
    ("push", "pier shear", "W.1", 0, 2800): 63.5,
    ("twist", "lintel shear", "N.0", 1300, "left"): -27.7,
    ("twist", "lintel moment", "S.0", 1000, "right"): 12.0,
}


@pytest.mark.parametrize(("seed", "expected"), [(7, WALLS_AND_COLUMNS), (8, CORE)])
def test_section_forces_are_within_a_tenth_of_those_of_opensees(seed, expected):
    forces = pieli_forces(random_building(seed))
    found = {
        (case, kind, *place): forces[case][kind, *place] / (1e6 if "moment" in kind else 1e3)
        for case, kind, *place in expected
    }
    assert found == pytest.approx(expected, rel=0.1)
