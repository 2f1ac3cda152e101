import pytest

from pieli import InputError
from pieli.model.results import Element
from pieli.model.settings import Acceptance
from pieli.plugin.workbench.settings_document import SettingsDocument, accepting, setting, withdrawing

ID = "0123456789abcdefghij_$"
WALL = Element(key=ID, global_id=ID, name='Seinä "A"\n[x]', storey="1", kind="wall", status="fail")
TYPED = [
    "",
    "# Mine\r\n[LOADS]\r\nimposed_kPa = 3  # Offices\r\n# ground_snow_kPa = 2.5\r\n",
    'loads.imposed_kPa = 3\noverrides = [{ storey = "1", concrete = { precast = true } }]  # Mine\n',
    f'[[overrides]]  # Mine\nelement = "{ID}"\nconcrete.cover_mm = 40\n'
    'concrete.precast = true\n\n[wind]\nterrain = "I"',
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "pieli.toml"


@pytest.mark.parametrize("typed", TYPED)
def test_decisions_are_added_to_a_file_however_it_was_typed(path, typed):
    path.write_bytes(typed.encode("utf-8-sig"))
    document, before = SettingsDocument(path), path.read_bytes()
    earlier = document.settings()
    document.apply(setting({"code": "EC2", "loads.ground_snow_kPa": 3.0, "soil.rock": True}))
    document.apply(setting({"geometry.thickness_mm": 220.0, "concrete.cover_mm": 30.0}, WALL))
    document.apply(accepting(WALL, Acceptance(ID, 'By "hand"\nagain', forces={"wind +X_kN": 1.5})))
    settings = document.settings()
    own = settings.for_element(ID, "", "1")
    assert (settings.code, settings.loads.ground_snow_kPa) == ("EC2", 3)
    assert (own.geometry.thickness_mm, own.concrete.cover_mm) == (220, 30)
    assert own.concrete.precast == earlier.for_element(ID, "", "1").concrete.precast
    assert (settings.loads.imposed_kPa, settings.wind) == (earlier.loads.imposed_kPa, earlier.wind)
    assert settings.accepted[0].reason == 'By "hand"\nagain'
    assert ("# Mine" in path.read_text(encoding="utf-8")) == ("# Mine" in typed)
    assert document.settings(withdrawing(WALL)).accepted == ()
    assert (
        document.settings(setting({"concrete.cover_mm": None}, WALL))
        .for_element(ID, "", "1")
        .concrete.cover_mm
        is None
    )
    for _ in range(3):
        document.undo()
    assert path.read_bytes() == before


def test_what_a_text_editor_saved_meanwhile_stays(path):
    document = SettingsDocument(path)
    document.apply(setting({"loads.ground_snow_kPa": 3.0}))
    path.write_text(path.read_text() + "[wind]\nspeed_m_s = 25\n")
    with pytest.raises(InputError, match="edited elsewhere"):
        document.undo()
    document.apply(setting({"loads.ground_snow_kPa": 2.0}))
    assert (document.settings().wind.speed_m_s, document.settings().loads.ground_snow_kPa) == (25, 2)


@pytest.mark.parametrize(("typed", "value"), [("[loads\n", 3.0), ("", -1.0)])
def test_nothing_is_saved_unless_the_result_is_valid(path, typed, value):
    path.write_text(typed)
    with pytest.raises(InputError):
        SettingsDocument(path).apply(setting({"loads.ground_snow_kPa": value}))
    assert path.read_text() == typed
