import pytest

from pieli.api.rechecking import Rechecker
from pieli.checks.aids.calc import run_case
from pieli.checks.analysis.analyser import Analyser
from pieli.checks.assessment.designing import Designer
from pieli.plugin.workbench.fields import BY_KIND, PROJECT, value_from
from pieli.plugin.workbench.remedies import BY_TEMPLATE, remedies_for
from pieli.plugin.workbench.settings_document import SettingsDocument, setting
from tests.support.house import house, named
from tests.support.ifc_builder import IfcModel
from tools.update_catalogues import PACKAGE, templates


def test_each_remedy_is_advice_that_the_design_gives():
    assert BY_TEMPLATE.keys() <= {template.text for template in templates(PACKAGE / "checks" / "members")}


@pytest.mark.parametrize("fields", [*PROJECT.values(), *BY_KIND.values()])
def test_each_field_is_a_setting(fields):
    assert [value_from(field.key, " ", "") for field in fields] == [None] * len(fields)


def test_a_deeper_lintel_and_a_proposed_footing_hold(tmp_path):
    model = house(1, openings=[(2000, 900, 5500, 2700)]).write(tmp_path / "house.ifc")
    document, rechecker = SettingsDocument(tmp_path / "pieli.toml"), Rechecker()
    document.apply(setting({"analysis.braced_by_others": True, "method.lintel_slab_depth_mm": 1}))
    front = named(rechecker.check([model], document.path, None), "Front 1")
    assert front.status == "fail"
    for remedy in remedies_for(front):
        if "deep" in remedy.text or "footing" in remedy.text:
            document.apply(setting(remedy.values, front))
    results = rechecker.check([model], document.path, None)
    assert [part.status for part in named(results, "Front 1").parts if part.role == "lintel"] == ["pass"]
    assert named(results, "Front 1 (footing)").parts


def test_a_change_that_alters_no_force_designs_one_member_again(tmp_path, monkeypatch):
    model = house(1).write(tmp_path / "house.ifc")
    document, rechecker, designed = SettingsDocument(tmp_path / "pieli.toml"), Rechecker(), []
    document.apply(setting({"wind.speed_m_s": 0}))
    front = named(rechecker.check([model], document.path, None), "Front 1")
    changes = {"concrete.cover_mm": 40, "concrete.exposure": "XC4", "reinforcement.lintel_bottom": "2T16"}
    document.apply(setting(changes | {"fire.resistance": "R60", "bars.link_mm": [8]}, front))
    anew, design = Rechecker().check([model], document.path, None), Designer._design
    monkeypatch.setattr(Analyser, "analyse", None)
    monkeypatch.setattr(Designer, "_design", lambda self, m: designed.append(m.name) or design(self, m))
    assert rechecker.check([model], document.path, None) == anew
    assert designed == ["Front 1"]


def test_a_column_that_no_bars_can_save_is_offered_a_larger_section():
    case = {"kind": "column", "concrete": "C30/37", "height_mm": 3000}
    case |= {"loads": [{"type": "permanent", "axial_kN": 2600}]}
    (remedy,) = remedies_for(run_case(case | {"width_mm": 300, "depth_mm": 300}).element)
    sizes = {key.removeprefix("geometry."): size for key, size in remedy.values.items()}
    assert 300 < sizes["width_mm"] == sizes["depth_mm"] <= 500
    assert run_case(case | sizes).status == "pass"


def test_an_exposure_that_the_model_states_is_replaced_and_comes_back_with_no_new_analysis(
    tmp_path, monkeypatch
):
    model = IfcModel()
    model.column((0, 0), material="Concrete C35/45 XD3")
    path, document = model.write(tmp_path / "post.ifc"), SettingsDocument(tmp_path / "pieli.toml")
    rechecker = Rechecker()
    document.apply(setting({"concrete.exposure": "XC1"}))
    assert rechecker.check([path], document.path, None).elements[0].specification.exposure == "XC1"
    monkeypatch.delattr(Analyser, "analyse")
    document.apply(setting({"concrete.exposure": None}))
    assert "XD3" in rechecker.check([path], document.path, None).elements[0].specification.exposure
