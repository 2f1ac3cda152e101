"""What the sheets say."""

import math
import re

import ezdxf
import pytest
from msgspec.structs import replace

from pieli.model.geometry import Run, rectangle
from pieli.model.results import Proposal
from pieli.model.structure import Recess
from tests.support.sheets import WINDOW, column, drawn, footing, wall
from validation.sheets import texts


def said(folder, *elements, **fields):
    return texts(drawn(folder, *elements, **fields).modelspace())


def after(found, label, count=1):
    start = found.index(label) + 1
    return found[start : start + count]


def test_call_outs_give_count_size_spacing_and_length(tmp_path):
    """Piers of 1000 and 1500 mm hold 5 and 8 vertical bars a face. Lintel bars are 1500 + 2 · 400 long."""
    assert {"26T10 k200 L=2750", "2T16 L=2300", "2T10 L=2300"} <= set(said(tmp_path, wall()))


def test_call_outs_account_for_every_bar(tmp_path):
    element = wall(length=8000, openings=[WINDOW, (3300, 0, 4300, 2100), (5000, 900, 6500, 2300)])
    counts = [re.fullmatch(r"(\d+)T.* L=\d+", text) for text in said(tmp_path, element)]
    assert sum(int(match[1]) for match in counts if match) == sum(bars.count for bars in element.bars)


def test_the_schedule_has_one_row_for_each_mark(tmp_path):
    """4T20 of 3675 mm: 4 · 3.675 · 2.466 = 36.3 kg. Links: 400 - 2 · 25 = 350 mm outside."""
    found = said(tmp_path, column())
    assert after(found, "kg", 6) == ["1", "4", "20", "A", "3675", "36.3"]
    assert "350 + 350 + 350" in " ".join(found)


def test_identical_elements_show_their_count_and_the_worst_figures(tmp_path):
    first = column()
    harder = replace(first.parts[0], utilisation=0.871)
    second = column(
        key="b", storey="First floor", utilisation=0.871, parts=(harder,), base_reaction_kN={"imposed": 80}
    )
    document = drawn(tmp_path, first, second)
    found, mass = texts(document.modelspace()), sum(bars.mass_kg for bars in first.bars)
    assert after(found, "Steel in one element, kg") == [f"{mass:.1f}"]
    assert after(found, "Steel in all 2 elements, kg") == [f"{2 * mass:.1f}"]
    assert "87 %" in found
    assert re.search("Ground floor: 1 .*; First floor: 1 ", " ".join(found))
    assert "G 476, Q 80 kN" in " ".join(found)
    assert after(texts(document.paperspace()), "Qty") == ["2"]


def test_equal_lintels_share_a_section(tmp_path):
    openings = [WINDOW, (3300, 0, 4300, 2100), (5000, 900, 6500, 2300)]
    assert {"Lintel L1, L3", "Lintel L2"} <= set(said(tmp_path, wall(length=8000, openings=openings)))


@pytest.mark.parametrize(("status", "verdict"), [("fail", "FAILS"), ("not_checked", "NOT CHECKED")])
@pytest.mark.parametrize("build", [wall, column, footing])
def test_what_does_not_pass_cannot_be_built_or_ordered(tmp_path, build, status, verdict):
    document = drawn(tmp_path, build(status=status, reason="The pier is too narrow."))
    found = texts(document.modelspace())
    assert f"{verdict} - NOT FOR CONSTRUCTION" in set(found) & set(texts(document.paperspace()))
    assert "The pier is too narrow." in found
    assert not [text for text in found if "L=" in text or "kg" in text]
    assert document.modelspace().query("LINE[layer=='NOT-FOR-CONSTRUCTION']")


def test_a_failed_part_is_hatched_and_never_reads_as_100_percent(tmp_path):
    parts = wall().parts
    failed = replace(parts[0], status="fail", utilisation=1.001, reason="Make it wider.")
    space = drawn(tmp_path, wall(status="fail", parts=(failed, *parts[1:]))).modelspace()
    assert {"P1 101 %", "FAILS. Make it wider."} <= set(texts(space))
    ends = [
        end.x for line in space.query("LINE[layer=='FAILED-HATCH']") for end in (line.dxf.start, line.dxf.end)
    ]
    assert (min(ends), max(ends)) == (10_000, 11_000)


def test_notes_give_materials_soil_and_what_is_not_covered(tmp_path):
    assumptions = (*(f"Assumption {i}." for i in range(9)), "The soil is taken as medium dense sand.")
    notes = " ".join(said(tmp_path, footing(assumptions=("Its own.",)), assumptions=assumptions))
    for expected in (
        "C30/37",
        "XC1",
        "B500B",
        "cover 25 mm",
        "Sheet S-001",
        "Its own.",
        "dense sand",
        "fire design",
    ):
        assert expected in notes


def test_a_proposal_says_that_it_is_one(tmp_path):
    found = said(tmp_path, column(proposal=Proposal("pad", (1500, 1400), 400, "8T12 each way", 0.9)))
    assert {"Proposed footing", "A PROPOSAL ONLY", "Pad footing 1500 × 1400 × 400 mm, 90 %"} <= set(found)


def test_a_bent_wall_gets_a_plan_and_a_recess_its_depth(tmp_path):
    runs = Run((0, 0, 0), (1, 0), 0, 3000), Run((3000, 0, 0), (0, 1), 3000, 4000)
    geometry = replace(wall().geometry, runs=runs, recesses=(Recess(rectangle(3200, 500, 3600, 900), 120),))
    assert {"Plan", "x = 3000", "120 mm of wall left"} <= set(said(tmp_path, wall(geometry=geometry)))


def test_finnish(tmp_path):
    document = drawn(tmp_path, wall(), language="fi")
    assert {"Raudoitus", "Leikkaus A-A", "Raudoiteluettelo", "Pieli P1"} <= set(texts(document.modelspace()))
    assert "Seinä W-1" in texts(document.paperspace())


def test_a_key_plan_has_marks_utilisation_and_reactions_in_world_coordinates(tmp_path):
    far = (2_685_000_000, 1_250_000_000)
    lost = wall("W-9", geometry=None, drawing=None, parts=(), status="not_checked", reason="It has no body.")
    drawn(tmp_path, wall(at=far), lost, column(storey="First floor"))
    ground = ezdxf.readfile(tmp_path / "drawings/plan-01.dxf").modelspace()
    assert {"Key plan Ground floor", "W-1  62 %", "G 476, Q 50", "It has no body."} <= set(texts(ground))
    corners = {
        point for outline in ground.query("LWPOLYLINE[layer=='CONCRETE']") for point in outline.vertices()
    }
    assert (far[0] + 4000, far[1] + 100) in corners
    assert "C-1  62 %" in texts(ezdxf.readfile(tmp_path / "drawings/plan-02.dxf").modelspace())


def test_a_storey_too_large_for_one_sheet_is_divided(tmp_path):
    drawn(tmp_path, wall(), wall("W-2", at=(900_000, 0)))
    second = texts(ezdxf.readfile(tmp_path / "drawings/plan-02.dxf").modelspace())
    assert {"Key plan 2/2 Ground floor", "W-2  62 %"} <= set(second)
    assert "W-1  62 %" not in second


def measured(document):
    return sorted(
        round(dimension.get_measurement()) for dimension in document.modelspace().query("DIMENSION")
    )


def test_a_round_notch_is_dimensioned_by_its_extremes(tmp_path):
    plain = wall(openings=(), bars=())
    arc = [(100 * math.sin(i * math.pi / 8), 1000 + 100 * math.cos(i * math.pi / 8)) for i in range(9)]
    face = replace(plain.geometry.face[0], outline_mm=((0, 0), (4000, 0), (4000, 2800), (0, 2800), *arc))
    found = measured(drawn(tmp_path, replace(plain, geometry=replace(plain.geometry, face=(face,)))))
    assert found[0] == 100
    assert {900, 1700, 3900} <= set(found)


def test_members_in_line_on_a_footing_are_drawn_and_dimensioned_as_one(tmp_path):
    whole = footing()
    pieces = rectangle(800, -200, 930, 200), rectangle(930, -200, 1200, 200)
    split = replace(whole, geometry=replace(whole.geometry, carried=pieces))
    one, two = drawn(tmp_path / "one", whole), drawn(tmp_path / "two", split)
    assert measured(two) == measured(one)
    assert len(two.modelspace().query("*[layer=='HIDDEN']")) == 3, "in the plan and in each section"
