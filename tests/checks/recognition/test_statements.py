"""What the model's property sets state: strength, exposure, cover, casting, fire rating and status."""

import pytest

import pieli
from pieli.checks.recognition.statements import fire_minutes
from tests.support.ifc_builder import IfcModel, rectangle
from tests.support.property_sets import on_material, on_type, state
from tests.support.recognised import structure_of

GENERAL = "Pset_ConcreteElementGeneral"
BY_SCHEMA = {
    "IFC2X3": {"EnvironmentalClass": "XC4 XF1", "ConcreteCoverAtLinks": 45.0, "ConstructionType": "Precast"},
    "IFC4": {"ExposureClass": ["XF1", "XC4"], "ConcreteCover": 45.0, "ConstructionMethod": "Precast"},
    "IFC4X3_ADD2": {"ExposureClass": "XC4/XF1", "ConcreteCover": 45.0, "CastingMethod": ["PRECAST"]},
}


def one_wall(material="Concrete C30/37", name="Wall", **options):
    model = IfcModel(**options)
    return model, model.wall((0, 0), (2000, 0), material=material, name=name)


@pytest.mark.parametrize("put", [state, on_type])
@pytest.mark.parametrize("schema", BY_SCHEMA)
def test_the_standard_sets_of_each_schema(schema, put):
    model, wall = one_wall("Concrete", schema=schema)
    put(model, wall, GENERAL, StrengthClass=["C35/45"], FireRating="REI 90", **BY_SCHEMA[schema])
    (wall,) = structure_of(model).walls
    assert (wall.material.strength_class, wall.exposure, wall.cover) == ("C35/45", "XC4, XF1", 45)
    assert (wall.precast, wall.fire_rating, wall.fire_minutes) == (True, "REI 90", 90)


def test_the_occurrence_comes_before_its_type_and_a_standard_set_before_another():
    model, wall = one_wall(name="Precast wall")
    on_type(model, wall, GENERAL, ExposureClass="XC1", ConcreteCover=30.0, FireRating="R60")
    state(model, wall, GENERAL, ExposureClass="XD1", CastingMethod=["INSITU"], FireRating="Fire Rating")
    state(model, wall, "Office", ExposureClass="XC2")
    (wall,) = structure_of(model).walls
    assert (wall.exposure, wall.cover, wall.precast, wall.fire_minutes) == ("XD1", 30, False, 60)


@pytest.mark.parametrize(
    ("unit", "written"), [("m", 0.04), ("cm", 4.0), ("m", 40.0), ("mm", 0.04), ("m", "40 mm"), ("mm", "4 cm")]
)
def test_cover_in_any_unit(unit, written):
    model, wall = one_wall(unit=unit)
    state(model, wall, GENERAL, ConcreteCover=written, ConcreteCoverAtMainBars=60.0)
    assert structure_of(model).walls[0].cover == 40


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
@pytest.mark.parametrize(("strength", "grade"), [(16e6, "C16/20"), (35.0, "C35/45"), (3.5e6, "C8/10")])
def test_strength_on_the_material(schema, strength, grade):
    model, _ = one_wall("Mix 7", schema=schema)
    on_material(model, "Mix 7", strength)
    assert structure_of(model).walls[0].material.strength_class == grade


@pytest.mark.parametrize(("text", "grade"), [("30/37", "C30/37"), ("c35/45", "C35/45"), ("30", "C25/30")])
def test_a_strength_class_however_it_is_written(text, grade):
    model, wall = one_wall("Concrete")
    state(model, wall, GENERAL, StrengthClass=text)
    assert structure_of(model).walls[0].material.strength_class == grade


@pytest.mark.parametrize(
    ("stated", "settled"),
    [
        ({"ExposureClass": "Severe"}, {"concrete": {"exposure": "XC4"}}),
        ({"ConcreteCover": 900.0}, {"concrete": {"cover_mm": 40}}),
        ({"StrengthClass": "LC25/28"}, {"recognition": {"materials": {"Concrete": "C25/30"}}}),
    ],
    ids=str,
)
def test_what_cannot_be_used_does_not_pass_until_the_settings_settle_it(stated, settled):
    model, wall = one_wall("Concrete")
    state(model, wall, GENERAL, **stated)
    assert pieli.check(model.file).elements[0].status == "not_checked"
    assert pieli.check(model.file, settings=settled).elements[0].status == "pass"


def test_exposure_in_the_name_of_the_material():
    assert structure_of(one_wall("Betoni C35/45 XC3,4 XF1")[0]).walls[0].exposure == "XC3, XC4, XF1"


def test_design_takes_what_the_model_states_below_the_settings():
    model, wall = one_wall("Concrete C35/45")
    state(model, wall, GENERAL, ExposureClass="XD3", ConcreteCover=60.0, ConstructionMethod="In-Situ")
    names = "Exposure class", "Nominal cover", "Construction"

    def inputs(**concrete):
        (element,) = pieli.check(model.file, settings={"concrete": concrete}).elements
        return [(given.value, given.source) for given in element.inputs if given.name in names]

    assert inputs() == [("XD3", "model"), (60, "model"), ("cast in place", "model")]
    assert inputs(exposure="XC2", cover_mm=40, precast=True) == [
        ("XC2", "settings"),
        (40, "settings"),
        ("precast", "settings"),
    ]


def test_fire_ratings():
    times = {
        60: ("REI 60", "R60", "60", "60 minutes", "1 HR", "1", "EI2 60-C", "hochfeuerhemmend", "-/60/60"),
        90: ("F90-A", "REI-M 90", "1.5 h", "1 1/2 hours", "90/60/60", "R60, REI90", "REI 90 A2-s1,d0"),
        0: ("0", "R0", "Not rated", "NR"),
        None: ("", "A2-s1,d0", "P1", "See the fire report", "EN 13501"),
    }
    for minutes, ratings in times.items():
        assert {rating: fire_minutes(rating) for rating in ratings} == dict.fromkeys(ratings, minutes)


@pytest.mark.parametrize(
    "status",
    [{"Status": ["DEMOLISH"]}, {"Renovation Status": "To Be Demolished"}, {"Phase Demolished": "Phase 2"}],
    ids=str,
)
def test_what_is_demolished_neither_carries_nor_weighs(status):
    model, old = one_wall(name="old")
    kept = model.wall((0, 0), (2000, 0), name="new")
    state(model, kept, "Pset_WallCommon", Status=["EXISTING"], PhaseDemolished="None")
    state(model, kept, "Phasing", PhaseDemolished=False)
    for element in (old, model.slab(rectangle(0, -100, 2000, 3000))):
        state(model, element, "Pset_WallCommon", **status)
    structure = structure_of(model)
    assert [(member.name, member.carries, member.weight > 0) for member in structure.members] == [
        ("new", True, True),
        ("old", False, False),
    ]
    assert "duplicate-member" not in {finding.code for finding in structure.findings}
    assert any("demolished" in sentence and "2" in sentence for sentence in structure.assumptions)
    assert len(structure_of(model, load_bearing=True).slabs) == 1


def test_parts_take_the_statements_of_their_assembly():
    model, wall = one_wall()
    unit = model.rooted("IfcElementAssembly")
    model.aggregate(unit, [wall])
    state(model, unit, GENERAL, ExposureClass="XC3", AssemblyPlace=["FACTORY"])
    (wall,) = structure_of(model).walls
    assert (wall.exposure, wall.precast) == ("XC3", True)


def test_the_wall_that_is_kept_takes_the_fire_rating_of_its_duplicate():
    (architects, wall), (engineers, _) = one_wall("Concrete"), one_wall(seed=1)
    state(architects, wall, "Pset_WallCommon", FireRating="REI 120")
    kept = [wall for wall in structure_of(architects, engineers).walls if wall.carries]
    assert [(wall.material.strength_class, wall.fire_minutes) for wall in kept] == [("C30/37", 120)]


def test_a_railing_to_be_demolished_weighs_nothing():
    model, _ = one_wall()
    railing = model.element([model.box(0, 0, 2800, 2000, 50, 3800)], ifc_class="IfcRailing")
    assert len(structure_of(model).fittings) == 1
    state(model, railing, "Pset_RailingCommon", Status=["DEMOLISH"])
    assert structure_of(model).fittings == ()
