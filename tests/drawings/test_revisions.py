"""Only a sheet that has changed gets the new letter, a row and a cloud."""

import ezdxf
import pytest
from msgspec.structs import replace

import pieli
from pieli.drawings.revisions import next_letter, revised
from pieli.model.settings import TitleBlock
from tests.support.sheets import column, results, wall
from validation.sheets import texts


def issue(letter, *elements):
    return results(*elements, title_block=TitleBlock(revision=letter, date=f"date {letter}"))


def letters(issued):
    return {sheet.number: "".join(revision.letter for revision in sheet.revisions) for sheet in issued.sheets}


@pytest.fixture(scope="module")
def second(tmp_path_factory):
    """The wall's window is lowered by 300 mm, and the column only carries more."""
    folder = tmp_path_factory.mktemp("revised")
    harder = column(utilisation=0.9, base_reaction_kN={"permanent": 900.0})
    later = issue("B", wall(openings=[(1000, 600, 2500, 2300)]), harder)
    pieli.write(later, folder, outputs="json,dxf,bvbs", previous=issue("A", wall(), column()))
    return folder


def test_a_changed_sheet_has_the_letter_a_row_and_a_cloud_round_the_change(second):
    document = ezdxf.readfile(second / "drawings/W-1.dxf")
    frame = texts(document.paperspace())
    assert frame.count("B") == frame.count("date B") == 2
    assert any("Elevation" in text for text in frame)
    clouds = [
        list(cloud.vertices()) for cloud in document.modelspace().query("LWPOLYLINE[layer=='REVISIONS']")
    ]
    sill = 10_000 + 1750, 10_000 + 600
    assert any(
        all(min(at) < to < max(at) for at, to in zip(zip(*cloud, strict=True), sill, strict=True))
        for cloud in clouds
    )


def test_other_forces_alone_revise_nothing(second):
    document = ezdxf.readfile(second / "drawings/C-1.dxf")
    assert {"A", "date A"} <= set(texts(document.paperspace()))
    assert not document.modelspace().query("*[layer=='REVISIONS']")
    lines = (second / "bars.abs").read_text().splitlines()
    assert {tuple(line.split("@")[2:4]) for line in lines} == {("rW-1", "iB"), ("rC-1", "iA")}


def test_the_history_goes_on_through_stored_results(second):
    before = pieli.read_results(second)
    block = TitleBlock(revision="C")
    third = revised(
        replace(before, elements=(*before.elements, wall("W-2", at=(0, 8000))), title_block=block), before
    )
    found = letters(third)
    assert [found[number] for number in ("W-1", "C-1", "W-2", "S-101", "S-001")] == [
        "AB",
        "A",
        "C",
        "AC",
        "ABC",
    ]
    assert third.history_of("W-1").clouds == before.history_of("W-1").clouds


def test_one_more_of_a_mark_revises_its_sheet():
    first = issue("A", column())
    assert letters(revised(issue("B", column(), column(key="twin")), first))["C-1"] == "AB"
    assert set(letters(revised(issue("B", column()), first)).values()) == {"A"}


@pytest.mark.parametrize(
    ("stated", "last", "expected"),
    [("", "", "A"), ("", "H", "J"), ("B", "B", "C"), ("D", "B", "D"), ("", "P09", "P10"), ("", "Z", "ZA")],
)
def test_the_next_letter(stated, last, expected):
    assert next_letter(stated, issue(last)) == expected
