"""What the files say of the buildings as wholes."""

import zipfile

import ezdxf
import ifcopenshell.util.element
import pytest
from msgspec.structs import replace

import pieli
from pieli.io.bcf.topics import topics_of
from pieli.io.reinforced import reinforce
from tests.support.ifc_builder import IfcModel
from tests.support.stability import analysed, building, overturning
from tests.support.workbook import read_workbook
from validation.sheets import texts


@pytest.mark.parametrize(
    ("language", "words"), [("en", "Braced by others"), ("fi", "Muiden rakenteiden jäykistämä")]
)
@pytest.mark.parametrize("braced", [True, False])
def test_bracing_by_others_is_on_every_sheet_in_the_schedule_and_in_bcf(tmp_path, braced, language, words):
    pieli.write(analysed(braced_by_others=braced, language=language), tmp_path, outputs="dxf,xlsx,bcf")
    sheets = [" ".join(texts(ezdxf.readfile(path).modelspace())) for path in tmp_path.glob("drawings/*.dxf")]
    book = read_workbook(tmp_path / "schedule.xlsx")
    pages = [str(rows) for rows in book.values()]
    with zipfile.ZipFile(tmp_path / "issues.bcf") as archive:
        topics = " ".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".bcf"))
    assert len(sheets) == 4
    assert {words in text for text in (*sheets, *pages, topics)} == {braced}


@pytest.mark.parametrize("braced", [True, False])
def test_bracing_by_others_is_among_the_verdicts_in_ifc(braced):
    model = IfcModel()
    model.wall((0, 0), (4000, 0))
    reinforce(model.file, replace(pieli.check(model.file), braced_by_others=braced))
    verdict = ifcopenshell.util.element.get_pset(model.file.by_type("IfcWall")[0], "Pieli_Verdict")
    assert verdict.get("Bracing", "").startswith("Braced by others") == braced


def test_a_failing_building_is_a_topic_with_its_members():
    (topic,) = topics_of(analysed(building(), overturning(name="Tower")))
    assert (topic.title, topic.type, topic.label) == ("Fails as a whole: Tower", "Error", "stability")
    assert topic.description.splitlines() == ["It overturns.", "overturning, EN 1990 6.4.2: 126 > 100 kNm"]
    assert topic.global_ids == ("W-1", "W-2", "C-1")


def test_a_buildings_topic_outlives_its_figures_and_is_its_own():
    first, second = topics_of(analysed(overturning(), overturning()))
    assert first.guid != second.guid
    assert topics_of(analysed(overturning(sway_mm=9.0)))[0].guid == first.guid


def test_the_schedule_gives_each_buildings_verdict(tmp_path):
    pieli.write(analysed(overturning()), tmp_path, outputs="xlsx")
    notes = read_workbook(tmp_path / "schedule.xlsx")["Notes"]
    assert notes[1] == ["Overall stability", "Main house fails as a whole. It overturns."]


def test_the_analysis_is_stored_and_read_back(tmp_path):
    pieli.write(analysed(overturning(), braced_by_others=True, language="fi"), tmp_path, outputs="json")
    stored = pieli.read_results(tmp_path)
    assert (stored.stability, stored.braced_by_others) == ((overturning(),), True)
