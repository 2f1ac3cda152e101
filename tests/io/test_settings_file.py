import pytest

from pieli import InputError
from pieli.io.settings_file import read_cases, read_settings

TEXT = """
[loads]
finishes_kPa = 1.5
imposed_kPa = 3

[title_block]
project = "Ylä-Pielisen koulu"
date = 2026-01-31

[[overrides]]
element = "Wall [A]*"
loads.imposed_kPa = 7.5

[[overrides]]
storey = "ground*"
loads = { imposed_kPa = 4, finishes_kPa = 2 }
"""


@pytest.fixture
def file(tmp_path):
    return tmp_path / "pieli.toml"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_it_opens_however_it_was_saved(file, encoding, newline):
    file.write_bytes(TEXT.replace("\n", newline).encode(encoding))
    block = read_settings(file).title_block
    assert (block.project, block.date) == ("Ylä-Pielisen koulu", "2026-01-31")


def test_an_element_override_wins_over_its_storeys(file):
    file.write_text(TEXT, encoding="utf-8")
    settings = read_settings(file)
    loads = settings.for_element("id", "wall [a] 1", "Ground floor").loads
    assert (loads.imposed_kPa, loads.finishes_kPa) == (7.5, 2)
    assert settings.for_element("id", "Wall A", "Ground floor").loads.imposed_kPa == 4
    assert settings.for_element("id", "Wall A", "Roof").loads.imposed_kPa == 3


def test_a_value_that_repeats_the_default_still_comes_from_the_settings(file):
    file.write_text(TEXT, encoding="utf-8")
    settings = read_settings(file)
    assert settings.source("loads.finishes_kPa") == "settings"
    assert settings.source("loads.ground_snow_kPa") == "default"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[loads]\nfinishes = 1", "unknown key 'loads.finishes'. Did you mean 'finishes_kPa'?"),
        ("imposed_kPa = 1", "Did you mean 'loads.imposed_kPa'?"),
        ("[lods]", "Did you mean 'loads'?"),
        ("[loads]\nimposed_kPa = -2", "loads.imposed_kPa must be a number >= 0.0, not -2."),
        ("[loads]\nimposed_kPa = nan", "loads.imposed_kPa must be a finite number"),
        ("[loads]\nimposed_kPa = true", "loads.imposed_kPa must be a number"),
        ("[loads]\nimposed_kPa = 2,5", "The line is: imposed_kPa = 2,5"),
        ('consequence_class = "C2"', "Did you mean 'CC2'?"),
        ("[wind]\nterrain = 0", 'Write it as "0".'),
        ("[[soil.layers]]\nthickness_mm = 1", "the key 'soil.layers[1].unit_weight_kN_m3' is missing"),
        ("[[overrides]]\nloads.imposed_kPa = 1", "overrides[1] needs a 'storey' or an 'element'"),
        ('[[overrides]]\nstorey = "1"\nbars.main = [8]', "unknown key 'overrides[1].bars.main'"),
        ('annex = "absent.toml"', "absent.toml: there is no such file"),
    ],
)
def test_a_bad_setting_is_named(file, text, message):
    file.write_text(text)
    with pytest.raises(InputError) as error:
        read_settings(file)
    assert message in str(error.value)
    assert str(file.parent) in str(error.value)


@pytest.mark.parametrize("text", ["", "[[cases]]\nkind = 'snow'", "case = 3"])
def test_a_file_without_cases_is_refused(file, text):
    file.write_text(text)
    with pytest.raises(InputError, match="case"):
        read_cases(file)


def test_keys_and_words_are_read_in_any_letter_case(tmp_path):
    (tmp_path / "pieli.toml").write_text(
        'Language = "FI"\nconsequence_class = "cc3"\n[LOADS]\nuse_category = "c3"\nimposed_kpa = 4\n'
        '[[overrides]]\nelement = "Wall A"\nloads.Use_Category = "b"\n'
    )
    settings = read_settings(tmp_path / "pieli.toml")
    assert (settings.language, settings.consequence_class) == ("fi", "CC3")
    assert (settings.loads.use_category, settings.source("loads.imposed_kPa")) == ("C3", "settings")
    assert settings.for_element("", "Wall A", "").loads.use_category == "B"
