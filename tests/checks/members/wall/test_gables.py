"""Sound gable walls round an attic floor keep their pass as their bars are drawn."""

import pytest

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.model.settings import Settings
from tests.support.structures import slab, structure, wall

WINDOW = [(1000, 900, 2500, 2100)]


@pytest.mark.parametrize(
    ("length", "top", "openings"),
    [
        pytest.param(8000, [(8000, 2800), (4000, 5000), (0, 2800)], [], id="nothing bears on its head"),
        pytest.param(6000, [(6000, 5500), (0, 3000)], [], id="one slope"),
        pytest.param(11_000, [(11_000, 2800), (5500, 4300), (0, 2800)], [], id="tips too low for a bar"),
        pytest.param(8000, [(8000, 3200), (4000, 3400), (0, 3200)], WINDOW, id="laps in a narrow pier"),
        pytest.param(6000, [(6000, 4350), (0, 2850)], [], id="bars that begin under the floor"),
    ],
)
def test_a_gable_passes_with_its_ties_to_the_floor(length, top, openings):
    members = [
        wall("gable", (0, 0), (length, 0), outline=[(0, 0), (length, 0), *top], openings=openings),
        wall("back", (0, 5000), (length, 5000)),
        *(wall(f"side {x}", (x, 100), (x, 4900)) for x in (100, length - 100)),
        slab("floor", (0, 100, length, 5100)),
    ]
    results = assess(structure(*members), Settings(), design_code(Settings()))
    gable = next(element for element in results.elements if element.key == "gable")
    assert gable.status == "pass", gable.reason
    (tie,) = (check for part in gable.parts for check in part.checks if check.id == "floor_tie")
    assert tie.demand == pytest.approx(20 * length / 1000)
