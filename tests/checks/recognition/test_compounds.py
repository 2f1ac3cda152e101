"""What the words in and beside "concrete" make of it, in many languages."""

import pytest

import pieli
from pieli.checks.recognition.vocabulary import Vocabulary
from pieli.model.settings import Recognition
from tests.support.ifc_builder import IfcModel
from tests.support.recognised import structure_of

WORDS = Vocabulary(Recognition())
KINDS = {
    "aerated": (
        "Vaahtobetoni|Kevytbetoni|Skumbetong|Porebetong|Cellbetong|Gassbetong|Skumbeton|Poorbetoon|"
        "Gaasbetoon|Akytbetonis|Akytasis betonas|Dujų betonas|Putų betonas|Gāzbetons|Putubetons|"
        "Beton komórkowy|Pianobeton|Pórobeton|Pěnobeton|Pórusbeton|Beton celular|Concreto celular|"
        "Betão celular|Hormigón espumado|Béton mousse|Concrete, foamed|Foam_Concrete|Gaz beton|Frauðsteypa|"
        "Бетон пористый|FoamConcrete"
    ),
    "lightweight_concrete": (
        "Lättklinkerbetong|Letbeton|Letklinkerbeton|Lettklinkerbetong|Kergbetoon|Keramzitbetonis|"
        "Vieglbetons|Lengvasis betonas|Beton lekki|Keramzytobeton|Lehký beton|Könnyűbeton|Beton ușor|"
        "Betão leve|Concreto leve|Hormigón aligerado|Béton allégé|Hormigón de arlita|"
        "Concrete, cast in place, lightweight|Lightweight aggregate concrete|Light concrete|"
        "Konstruktionsleichtbeton|Styrobeton|Perlitbeton|Léttsteypa|Beton, leicht|EPS-betoni|Betong lätt"
    ),
    "blockwork": (
        "Betonghålsten|Betonblokke|Betongblokk|Betoniharkko|Betoonplokk|Betoniniai blokeliai|Betona bloki|"
        "Bloczek betonowy|Pustak betonowy|Betonová tvárnice|Bloco de concreto|Blocos de betão|Betonsten|"
        "Betonikivi|Betonblöcke|Бетонные блоки"
    ),
    "composite": "No-fines concrete|Béton de chanvre|Hampabetong|Träbetong|Polimerobeton|Dränbeton|Gipsbeton",
    "lean_concrete": "Chudy beton|Concreto magro|Füllbeton",
}
ORDINARY = (
    "Teräsbetoni|Paikallavalubetoni|Betonielementti|Teräsbetoniseinä|Vesitiivis betoni|Valmisbetoni|"
    "Betoninen|Platsgjuten betong|Anläggningsbetong|Betongvägg|Armerad betong|Plasstøpt betong|"
    "Konstruksjonsbetong|Jernbeton|Insitubeton|Betonvæg|Raudbetoon|Gelžbetonis|Betonas|Dzelzsbetons|Żelbet|"
    "Ściana betonowa|Železobeton|Vasbeton|Betonarme|Beton armat|Steinsteypa|Stahlbeton|"
    "Stahlbetonfertigteil|WU-Beton|Sichtbeton|Ortbetonwand|Spannbeton|Stahlfaserbeton|Betonstütze|"
    "Prefabbeton|Gewapend beton|Betonwanden|Béton armé|Betão armado|Concreto armado|Железобетон|"
    "Железобетонная стена|Залізобетон|Concrete, light grey|DefaultConcrete|Concrete - Normal Weight|"
    "Stone - concrete|Low carbon concrete|Watertight concrete|Concrete wall with light steel frame|"
    "Steel fibre concrete|Concrete Level 2|Concrete cellar wall|Calcestruzzo piano terra|Steen - beton|"
    "Beton 200 + Dämmung 100|Brick on concrete|Concrete 200 + EPS|Concrete + gypsum|C30|K40|K40-2|B35 M45|"
    "B25|4000Psi|C30 XC4"
)


@pytest.mark.parametrize("kind", KINDS)
def test_concretes_that_are_not_structural(kind):
    read = {name: WORDS.material(name).kind for name in KINDS[kind].split("|")}
    assert {name: found for name, found in read.items() if found != kind} == {}


def test_ordinary_concrete_is_not_doubted():
    read = {name: WORDS.material(name) for name in ORDINARY.split("|")}
    assert {name: it.kind for name, it in read.items() if it.kind != "concrete" or it.strange_word} == {}


@pytest.mark.parametrize(
    "name", ["pedestal", "Installation", "Terassi", "Isolated footing", "Wall without", "M20", "C24", "B500B"]
)
def test_a_word_that_only_holds_a_material_is_none(name):
    assert WORDS.material(name).family == "unknown"


@pytest.mark.parametrize("name", ["Konstruktionsstål", "Stal", "Rakenneteräs", "TERAS S355"])
def test_steel_with_and_without_its_accents(name):
    assert WORDS.material(name).family == "steel"


def test_a_mark_is_no_material():
    assert WORDS.mentioned("C30").family == "unknown"


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"material": "Turvebetoni"}, "not_checked"),
        ({"material": None, "name": "Zorgbetongvägg"}, "not_checked"),
        ({"material": "Beton", "name": "Letbeton 200"}, "not_checked"),
        ({"material": "Turvebetoni C30/37"}, "pass"),
        ({"material": "K40"}, "pass"),
    ],
    ids=str,
)
def test_an_unknown_compound_passes_only_with_a_class(options, status):
    model = IfcModel()
    model.wall((0, 0), (2000, 0), **options)
    assert pieli.check(model.file).elements[0].status == status


def test_the_settings_settle_an_unknown_compound():
    model = IfcModel()
    model.wall((0, 0), (2000, 0), material="Turvebetoni")
    assert "recognition.materials" in structure_of(model).walls[0].doubts[0]
    assert structure_of(model, materials={"Turve*": "C25/30"}).walls[0].doubts == ()
