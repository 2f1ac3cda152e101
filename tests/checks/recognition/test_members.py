"""Columns, footings and slabs in the forms that exporters give them."""

import pytest

from tests.support.ifc_builder import CONCRETE, IfcModel, rectangle
from tests.support.recognised import decisions, structure_of

PAD = rectangle(-750, -750, 750, 750)


def size(footing):
    return footing.form, footing.length, footing.width, footing.height


@pytest.mark.parametrize(("mirror", "y"), [(None, 2500), ((0, -1, 0), 1500)])
def test_a_mapped_column_is_where_its_solid_is(mirror, y):
    model = IfcModel(unit="m")
    shown = model.mapped([model.box(-100, 175, 0, 100, 325, 1400)], to=(7000, 2000, 0), y=mirror, scale=2.0)
    model.element([shown], ifc_class="IfcColumn", at=(1000, 0, 0))
    (column,) = structure_of(model).columns
    assert (column.width, column.depth, column.height) == (400, 300, 2800)
    assert column.run.to_world(200) == pytest.approx((8000, y, 0))


def test_a_round_column():
    model = IfcModel()
    model.column((0, 0), diameter=400)
    (column,) = structure_of(model).columns
    assert (column.round, column.width) == (True, 400)
    assert column.weight == pytest.approx(8796, rel=0.005)  # π × 0.2² × 2.8 m³ × 25 kN/m³


def test_a_corbel_only_weighs():
    model = IfcModel()
    items = [model.box(-200, -200, 0, 200, 200, 4000), model.box(200, -200, 3000, 500, 200, 3400)]
    model.element(items, ifc_class="IfcColumn")
    (column,) = structure_of(model).columns
    assert (column.width, column.depth, column.weight) == (400, 400, 16_000 + 1200)


def column_of_outline(outline):
    model = IfcModel()
    model.element([model.extrusion(model.profile(outline), 3000)], ifc_class="IfcColumn", at=(1000, 2000, 0))
    return structure_of(model).columns[0]


@pytest.mark.parametrize("heel", [[(0, 0)], [(0, 15), (15, 0)]], ids=["sharp", "chamfered"])
def test_an_l_shaped_column_keeps_its_section(heel):
    corners = [(700, 0), (700, 250), (250, 250), (250, 500), (0, 500)]
    column = column_of_outline([*heel, *corners])
    assert (column.width, column.depth, column.blocked) == (700, 500, None)
    in_world = {column.run.to_world(x, 0, z)[:2] for x, z in column.section}
    assert in_world == {(x + 1000, y + 2000) for x, y in [(0, 0), *corners]}


def test_a_rebate_that_no_cage_can_follow_leaves_a_rectangle():
    column = column_of_outline([(0, 0), (400, 0), (400, 60), (340, 60), (340, 300), (0, 300)])
    assert (column.width, column.depth, column.section) == (340, 300, ())


def test_a_hollow_column_is_not_taken_as_solid():
    model = IfcModel()
    model.opening(model.column((0, 0), width=400, depth=400), [model.box(-120, -120, -1, 120, 120, 2801)])
    assert structure_of(model).columns[0].blocked


def test_the_cladding_of_a_layered_column_is_not_taken_as_concrete():
    model = IfcModel()
    model.column((0, 0), width=400, depth=400, layers=[("Plaster", 50), (CONCRETE, 300), ("Plaster", 50)])
    assert structure_of(model).columns[0].doubts


@pytest.mark.parametrize(
    "options",
    [{"predefined_type": "BASESLAB"}, {"predefined_type": "FLOOR"}, {"name": "Fundament", "material": None}],
    ids=str,
)
def test_a_pad_exported_as_a_slab(options):
    model = IfcModel()
    model.column((0, 0))
    model.slab(PAD, bottom=-500, thickness=500, **options)
    (footing,) = structure_of(model).footings
    assert (size(footing), footing.blocked) == (("pad", 1500, 1500, 500), None)
    assert "Taken as a footing" in decisions(footing)


def test_a_strip_exported_as_a_beam():
    model = IfcModel()
    model.wall((0, 0), (5000, 0))
    model.beam((0, 0), (5000, 0), bottom=-300, width=600, depth=300)
    model.beam((0, 0), (5000, 0), bottom=2800, width=600, depth=300)
    structure = structure_of(model)
    assert [size(footing) for footing in structure.footings] == [("strip", 5000, 600, 300)]
    assert [beam.bottom for beam in structure.beams] == [2800]


@pytest.mark.parametrize("ifc_class", ["IfcFooting", "IfcSlab"])
def test_a_stepped_pad(ifc_class):
    model = IfcModel()
    model.column((0, 0))
    model.footing((0, 0), length=2000, height=400, steps=[(1000, 800, 300)], ifc_class=ifc_class, name="F1")
    (footing,) = structure_of(model).footings
    assert (size(footing), footing.steps) == (("pad", 2000, 1500, 400), ((1000, 800, 300),))


def test_the_insulation_under_a_footing_is_not_taken_as_concrete():
    model = IfcModel()
    model.column((0, 0))
    model.slab(
        PAD, bottom=-500, layers=[("Screed", 30), (CONCRETE, 370), ("XPS", 100)], predefined_type="BASESLAB"
    )
    (footing,) = structure_of(model).footings
    assert (footing.height, footing.run.origin_mm[2], footing.doubts) == (370, -400, ())


def test_a_footing_whose_layers_do_not_match_its_solid_cannot_pass():
    model = IfcModel()
    model.footing((0, 0), height=700, layers=[("XPS", 100), (CONCRETE, 400)])
    assert structure_of(model).footings[0].doubts


@pytest.mark.parametrize("shown_by", ["name", "type", "IfcPile", "IfcSlab"])
def test_a_pile_cap_is_not_designed_as_a_pad(shown_by):
    model = IfcModel()
    model.column((0, 0))
    options = {"name": {"name": "Pile cap"}, "type": {"predefined_type": "PILE_CAP"}}
    model.footing((0, 0), **options.get(shown_by, {}))
    for x in (-450, 450) if shown_by not in options else ():
        kind = "BASESLAB" if shown_by == "IfcSlab" else None
        model.column((x, 0), bottom=-6500, height=6000, ifc_class=shown_by, name="P", predefined_type=kind)
    (footing,) = structure_of(model).footings
    assert footing.form == "pile_cap"
    assert [pile.at for pile in sorted(footing.piles, key=lambda pile: pile.at)] == (
        [] if shown_by in options else [(-450, 0), (450, 0)]
    )


@pytest.mark.parametrize("options", [{"name": "Paving"}, {"name": "Road 1"}])
def test_paving_is_no_footing(options):
    model = IfcModel()
    model.wall((0, 0), (8000, 0))
    model.slab(rectangle(0, -100, 8000, 6000), bottom=-200, **options)
    structure = structure_of(model)
    assert (structure.footings, structure.slabs[0].on_ground) == ((), True)


def test_finishes_stacked_on_a_slab_only_weigh():
    model, floor = IfcModel(), rectangle(0, 0, 5000, 4000)
    for material, bottom, thickness in (
        (CONCRETE, 0, 200),
        ("EPS", 200, 50),
        ("Screed", 250, 60),
        (None, 310, 1),
    ):
        model.slab(floor, bottom=2800 + bottom, thickness=thickness, material=material)
    # 20 m² at 25, 1, 22 and 25 kN/m³
    assert [(slab.carries, slab.weight) for slab in structure_of(model).slabs] == [
        (True, 100_000),
        (False, 1000),
        (False, 26_400),
        (False, 500),
    ]


def test_a_landing_is_a_stair():
    model = IfcModel()
    model.slab(rectangle(0, 0, 2400, 1200), bottom=1400, predefined_type="LANDING")
    assert structure_of(model).slabs[0].use == "stair"


def test_what_is_left_out_is_counted():
    model = IfcModel()
    for ifc_class in ("IfcBuildingElementProxy", "IfcDoor"):
        model.element([model.box(0, 0, 0, 900, 900, 900)], ifc_class=ifc_class, material="Oak", name="Desk")
    structure = structure_of(model)
    assert structure.members == ()
    assert "1 IfcBuildingElementProxy, 1 IfcDoor" in structure.assumptions[-1]


def test_a_concrete_proxy_that_cannot_be_read_is_no_fitting():
    model = IfcModel()
    model.wall((0, 0), (5000, 0))
    model.element([], ifc_class="IfcBuildingElementProxy", name="X1", at=(1000, 0, 2800))
    structure = structure_of(model)
    assert "unreadable-geometry" in {finding.code for finding in structure.findings}
    assert structure.walls[0].doubts
