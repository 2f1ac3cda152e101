"""Load that may be missing, and what keeps a member from passing. The 8 m wall here weighs 112 kN."""

import pytest
import shapely

from pieli.checks.assessment import assess
from pieli.checks.assessment.verdicts import element_of
from pieli.checks.codes import design_code
from pieli.model.checks import Check
from pieli.model.geometry import rectangle, regions_of
from pieli.model.results import Design, Part
from pieli.model.settings import Settings
from pieli.model.structure import Unshaped
from tests.support.structures import beam, column, structure, taken_down, wall

WALL = wall("wall", (0, 0), (8000, 0))


def unshaped(kind, **known):
    return Unshaped(key="odd", global_id="odd", name="odd", ifc_class="IfcMember", kind=kind, **known)


def over_the_wall(kind, weight, bottom):
    plan = regions_of(shapely.box(3900, -100, 4100, 100))
    return unshaped(kind, plan=plan, weight=weight, bottom=bottom, top=3800)


def is_doubted(*others):
    path = taken_down(structure(WALL, *others, storeys=(0, 3000)))
    return any("may be missing load" in doubt for doubt in path.walls["wall"].doubts)


@pytest.mark.parametrize(("weight", "doubted"), [(1050, False), (1200, True)])
def test_a_hundredth_of_the_permanent_load_may_be_missing(weight, doubted):
    """A beam hangs in the air over the wall. The limit is 0.01·112 = 1.12 kN."""
    assert is_doubted(over_the_wall("beam", weight, bottom=3500)) == doubted


@pytest.mark.parametrize(("weight", "doubted"), [(105, False), (120, True)])
def test_a_prop_of_unknown_shape_may_carry_ten_times_its_weight(weight, doubted):
    """It stands between the wall and a weightless beam. 10·G passes 0.01·(112 kN + G) at G = 112 N."""
    posts = [column(f"at {y}", (4000, y), height=3800) for y in (-3000, 3000)]
    girder = beam("girder", (4000, -3000), (4000, 3000), bottom=3800, weight=0.0)
    assert is_doubted(over_the_wall("column", weight, bottom=2800), girder, *posts) == doubted


def test_a_slab_that_could_not_be_read_may_bear_on_the_storey_below():
    assert is_doubted(unshaped("slab", storey="Level 1"))
    assert not is_doubted(unshaped("slab", storey="Level 1", carries=False))


@pytest.mark.parametrize(("supported", "tips"), [(6600, True), (6700, False)])
def test_an_overhang_must_be_outweighed_with_the_factors_of_equilibrium(supported, tips):
    """A wall of 10 m turns about x = p, which is half its height of 2.8 m inside the end of its support.

    1.1·(10 − p)² passes 0.9·p² below p = 5.25 m, so it needs 5.25 + 1.4 = 6.65 m of support.
    """
    walls = wall("lower", (0, 0), (supported, 0)), wall("upper", (0, 0), (10_000, 0), bottom=2800)
    doubts = taken_down(structure(*walls, storeys=(0, 2800))).walls["upper"].doubts
    assert any("would tip" in doubt for doubt in doubts) == tips


@pytest.mark.parametrize(("weight", "status"), [(1050, "pass"), (1200, "not_checked")])
def test_a_wall_that_may_be_missing_load_does_not_pass(weight, status):
    building = structure(WALL, over_the_wall("beam", weight, bottom=3500))
    (element,) = assess(building, Settings(), design_code(Settings())).elements
    assert {element.status, *(part.status for part in element.parts)} == {status}


def verdict_on(*parts):
    """The status of the wall if its design gave parts with these statuses and utilisations."""
    designed = tuple(
        Part(
            id=f"P{number}",
            role="pier",
            designed_as="wall",
            outline_mm=rectangle(0, 0, 8000, 2800),
            status=status,
            utilisation=utilisation,
            checks=(Check("shear", "6.2", "", 100 * utilisation, 100.0, "kN", utilisation),),
        )
        for number, (status, utilisation) in enumerate(parts, 1)
    )
    return element_of(WALL, taken_down(structure(WALL)), Design(parts=designed)).status


def test_a_thousandth_over_the_resistance_fails():
    assert verdict_on(("pass", 1.0)) == "pass"
    assert verdict_on(("pass", 1.001)) == "fail"


def test_one_part_that_is_not_checked_keeps_the_wall_from_passing_but_not_from_failing():
    assert verdict_on(("pass", 0.5), ("not_checked", 0.5)) == "not_checked"
    assert verdict_on(("not_checked", 0.5), ("fail", 1.2)) == "fail"
