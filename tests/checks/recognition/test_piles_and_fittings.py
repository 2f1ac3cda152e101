"""IfcColumns that are no columns."""

import pytest

import pieli
from tests.support.ifc_builder import IfcModel, rectangle
from tests.support.recognised import structure_of


def site(*levels):
    model = IfcModel()
    for level in levels or (0,):
        model.storey(f"Level {level}", level)
    return model


def piles(model):
    return [member.name for member in structure_of(model).unshaped if member.kind == "pile"]


@pytest.mark.parametrize("name", ["Teräsbetonipaalu", "Bohrpfahl", "Betonpæl", "Estaca", "P1"])
def test_a_column_that_hangs_in_the_ground_is_a_pile_and_is_still_listed(name):
    model = site()
    model.column((0, 0), bottom=-4000, height=4000, name=name)
    assert piles(model) == [name]
    (element,) = pieli.check(model.file).elements
    assert element.status == "out_of_scope"
    assert "Piles" in element.reason


def test_a_column_under_a_footing_is_a_pile_whatever_its_name_and_makes_a_cap_of_it():
    model = site(-6500, 0)
    model.column((0, 0), name="above")
    model.footing((0, 0))
    model.column((0, 0), bottom=-6500, height=6050, name="below")
    assert piles(model) == ["below"]
    assert structure_of(model).footings[0].form == "pile_cap"


@pytest.mark.parametrize("name", ["Pile", "P1"])
def test_both_lengths_of_a_spliced_pile(name):
    model = site()
    for bottom in (-6000, -12000):
        model.column((0, 0), bottom=bottom, height=6000, name=name)
    assert piles(model) == [name, name]


@pytest.mark.parametrize("case", ["on a pad", "on a storey", "in a basement", "on a slab"])
def test_a_real_column_named_pile(case):
    bottom = {"on a pad": -3000, "on a storey": 0, "in a basement": -3000, "on a slab": 3000}[case]
    model = site()
    model.column((0, 0), bottom=bottom, name="Pile")
    if case == "on a pad":
        model.footing((0, 0), top=bottom)
    elif case == "in a basement":
        model.wall((3000, 0), (6000, 0), bottom=bottom)
    elif case == "on a slab":
        model.slab(rectangle(-3000, -3000, 3000, 3000))
    assert (piles(model), len(structure_of(model).columns)) == ([], 1)


def test_a_stub_that_reaches_for_its_footing_is_a_column():
    model = site()
    model.column((0, 0), bottom=-1200, height=1200)
    assert piles(model) == []


@pytest.mark.parametrize(
    ("size", "is_fitting"),
    [
        ((60, 60, 40), True),
        ((24, 24, 800), True),
        ((300, 300, 20), True),
        ((400, 400, 300), False),
        ((90, 90, 2800), False),
    ],
)
def test_a_tiny_column_is_a_fitting(size, is_fitting):
    model = site()
    model.column((0, 0), width=size[0], depth=size[1], height=size[2], material=None)
    for y in (2000, 4000):
        model.wall((0, y), (3000, y))
    (column,) = (member for member in structure_of(model).members if member.ifc_class == "IfcColumn")
    assert (bool(column.out_of_scope), bool(column.blocked)) == (is_fitting, not is_fitting)
