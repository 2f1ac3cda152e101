"""What an element is made of, how strong it is, and whether it carries."""

import pytest

import pieli
from pieli.checks.recognition.strength import strength_class
from pieli.checks.recognition.vocabulary import Vocabulary
from pieli.model.errors import InputError
from pieli.model.settings import Recognition
from tests.support.ifc_builder import CONCRETE, IfcModel
from tests.support.recognised import codes, structure_of

WORDS = Vocabulary(Recognition())
FAMILIES = {
    "concrete": (
        "Concrete, Cast-in-Place gray|Teräsbetoni|Platsgjuten betong|Stahlbeton|Gewapend beton|"
        "Hormigón armado|Calcestruzzo|Béton armé|Железобетон|"
        "钢筋混凝土|鉄筋コンクリート|C30/37|HormigÃ³n|Áåòîí"
    ),
    "masonry": (
        "Concrete Masonry Units|Porenbeton|Leichtbeton - Mauerwerk|Bloque de Hormigón|混凝土砌块|"
        "Kevytsoraharkko|Бетон D600/B3.5"
    ),
    "finish": "Concrete roof tile|Primer for concrete|Грунтовка по бетону|Betonimaali",
    "unknown": "<Unnamed>|Default|C23|",
}


def wall_of(**options):
    model = IfcModel()
    model.wall((0, 0), (5000, 0), **options)
    structure = structure_of(model)
    return structure.walls[0], codes(structure)


@pytest.mark.parametrize("family", FAMILIES)
def test_names_in_many_languages_and_their_false_friends(family):
    assert [name for name in FAMILIES[family].split("|") if WORDS.material(name).family != family] == []


@pytest.mark.parametrize(
    ("name", "grade"),
    [
        ("Beton C20/25", "C20/25"),
        ("C30-37", "C30/37"),
        ("Concrete_C45_55", "C45/55"),
        ("Betong B35", "B35"),
        ("Concrete 35 MPa", "C35/45"),
        ("C30-200mm", "C25/30"),
        ("4000 psi", "C25/30"),  # 27.6 MPa
        ("C35/45 or C25/30", "C25/30"),
        ("C23", None),
        ("D600/B3.5", None),
        ("Concrete 30/37 cm", None),
        ("B30x60", None),
    ],
)
def test_strength_classes_and_their_look_alikes(name, grade):
    assert strength_class(name) == grade


def test_the_weaker_of_two_classes_counts_and_a_mark_is_no_class():
    wall, found = wall_of(material="Concrete C35/45", type_name="Wall C25/30")
    assert wall.material.strength_class == "C25/30"
    assert "contradictory-material" in found
    wall, found = wall_of(material="Concrete", name="C50")
    assert wall.material.strength_class is None
    assert "missing-strength-class" in found


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_material_and_flag_on_the_type_only(schema):
    model = IfcModel(schema=schema)
    wall = model.wall((0, 0), (5000, 0), material=None, load_bearing=None)
    flag = model.new("IfcPropertySingleValue", "LoadBearing", None, model.new("IfcBoolean", True))
    its_type = model.rooted(
        "IfcWallType", HasPropertySets=[model.rooted("IfcPropertySet", HasProperties=[flag])]
    )
    model.assign(its_type, CONCRETE)
    model.rooted("IfcRelDefinesByType", RelatedObjects=[wall], RelatingType=its_type)
    (wall,) = structure_of(model).walls
    assert (wall.material.strength_class, wall.load_bearing_flag) == ("C30/37", True)


@pytest.mark.parametrize("kind", ["list", "constituents", "profiles", "profile usage"])
def test_each_kind_of_material_set(kind):
    model = IfcModel()
    concrete = model.material(CONCRETE)
    profiles = model.new(
        "IfcMaterialProfileSet", None, None, [model.new("IfcMaterialProfile", Material=concrete)]
    )
    constituents = [model.new("IfcMaterialConstituent", Material=concrete)]
    assigned = {
        "list": model.new("IfcMaterialList", [model.material("Rebar B500B"), concrete]),
        "constituents": model.new("IfcMaterialConstituentSet", None, None, constituents),
        "profiles": profiles,
        "profile usage": model.new("IfcMaterialProfileSetUsage", profiles),
    }[kind]
    column = model.column((0, 0), material=None)
    model.rooted("IfcRelAssociatesMaterial", RelatedObjects=[column], RelatingMaterial=assigned)
    (column,) = structure_of(model).columns
    assert (column.material.strength_class, column.blocked, column.doubts) == ("C30/37", None, ())


@pytest.mark.parametrize("material", [None, "<Unnamed>", "Copper pipes and fittings"])
def test_the_name_stands_in_for_a_missing_or_absurd_material(material):
    wall, _ = wall_of(material=material, name="Concrete wall - 370")
    assert (wall.material.family, wall.blocked, wall.out_of_scope) == ("concrete", None, None)
    assert any("Concrete wall - 370" in evidence.because for evidence in wall.evidence)


@pytest.mark.parametrize(
    ("options", "status", "code"),
    [
        ({}, "pass", None),
        ({"load_bearing": False}, "pass", "load-bearing-flag"),
        ({"load_bearing": None}, "pass", "load-bearing-flag"),
        ({"material": None}, "not_checked", "missing-material"),
        ({"material": "Brick", "name": "Concrete wall"}, "not_checked", "contradictory-material"),
        ({"name": "Brick wall"}, "not_checked", "contradictory-material"),
        ({"material": "Leichtbeton LC20/22"}, "not_checked", None),
        ({"material": [CONCRETE, "Mineral wool"]}, "not_checked", None),
        ({"name": "Sandwich wall"}, "not_checked", None),
        ({"material": "Concrete Masonry Units"}, "out_of_scope", None),
        ({"thickness": 20}, "out_of_scope", None),
        ({"thickness": 100, "name": "Partition", "load_bearing": False}, "out_of_scope", None),
    ],
    ids=str,
)
def test_only_what_is_known_to_be_concrete_passes(options, status, code):
    model = IfcModel()
    model.wall((0, 0), (5000, 0), **options)
    results = pieli.check(model.file)
    assert [element.status for element in results.elements] == [status]
    assert code in {None, *(finding.code for finding in results.findings)}


@pytest.mark.parametrize("ifc_class", ["IfcWall", "IfcBeam", "IfcBuildingElementProxy"])
def test_a_category_tells_what_a_trade_name_is(ifc_class):
    model = IfcModel()
    model.material("Mix 7").Category = "concrete"
    model.wall((0, 0), (5000, 0), material="Mix 7", name="A1", ifc_class=ifc_class)
    (wall,) = structure_of(model).walls
    assert (wall.material.family, wall.blocked) == ("concrete", None)
    assert any("'concrete'" in evidence.because for evidence in wall.evidence)


def test_categories_choose_the_core_among_layers_and_among_parts():
    model = IfcModel()
    model.material("A").Category, model.material("B").Category = "Concrete C35/45", "Insulation"
    model.wall((0, 0), (5000, 0), layers=[("A", 150), ("B", 250)])
    parts = [
        model.element(
            [model.box(0, y0, 0, 5000, y1, 2800)], ifc_class="IfcBuildingElementPart", material=name
        )
        for name, y0, y1 in (("A", 3000, 3150), ("B", 3150, 3400))
    ]
    model.aggregate(model.element([], ifc_class="IfcWall", material=None), parts)
    walls = structure_of(model).walls
    # 14 m² × (0.15 m × 25 + 0.25 m × 1) kN/m³
    assert [(w.thickness, w.weight, w.material.strength_class) for w in walls] == [
        (150, 56_000, "C35/45")
    ] * 2


@pytest.mark.parametrize(
    ("name", "category", "status"),
    [
        ("Concrete 200", "Block", "not_checked"),
        ("Concrete 200", "Lightweight concrete", "not_checked"),
        ("Concrete 200", "Generic", "pass"),
        ("Porenbeton", "Concrete", "out_of_scope"),
    ],
)
def test_a_category_can_dispute_concrete_but_not_make_it_of_a_false_friend(name, category, status):
    model = IfcModel()
    model.material(name).Category = category
    model.wall((0, 0), (5000, 0), material=name)
    assert pieli.check(model.file).elements[0].status == status
    assert structure_of(model, materials={name: "C30/37"}).walls[0].blocked is None


def test_the_settings_extend_the_vocabulary_and_map_materials():
    model = IfcModel()
    model.wall((0, 0), (5000, 0), material="Raudbetoon")
    model.wall((0, 3000), (5000, 3000), material="Generic 200")
    walls = structure_of(model, vocabulary={"concrete": ["betoon"]}, materials={"generic*": "C35/45"}).walls
    assert [(wall.material.family, wall.material.strength_class) for wall in walls] == [
        ("concrete", None),
        ("concrete", "C35/45"),
    ]
    with pytest.raises(InputError, match="no list 'concret'"):
        structure_of(model, vocabulary={"concret": ["betoon"]})
