import msgspec
import pytest

import pieli
from pieli.checks.assessment import assess
from pieli.checks.assessment.acceptance import acceptance_of
from pieli.checks.codes import design_code
from pieli.checks.recognition.trial_sizes import with_trial_sizes
from pieli.io.bar_list import bar_rows
from pieli.io.bcf.topics import topics_of
from pieli.io.settings_file import settings_from
from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from pieli.model.geometry import area_of
from pieli.model.settings import Override, Settings
from tests.support.house import house
from tests.support.ifc_builder import IfcModel
from tests.support.recognised import structure_of
from tests.support.structures import box, column, footing, structure, wall

WINDOW = (1000, 900, 3000, 2300)
WEAK = {"element": "front", "reinforcement": {"lintel_bottom": "1T6"}}


def settings_of(**tables):
    return settings_from(tables, "test", None)


def tried(member, **geometry):
    settings = settings_of(overrides=[{"element": member.name, "geometry": geometry}])
    return with_trial_sizes(structure(member), settings)


def checked(members, given=(), select=(), previous=None, **tables):
    settings = settings_of(**tables)
    building = structure(*members)
    results = assess(building, settings, design_code(settings), given=given, select=select, previous=previous)
    return results, {element.name: element for element in results.elements}


def test_a_thicker_wall_weighs_more_and_is_a_request():
    """60 mm more on 4 × 2.8 m is 16.8 kN."""
    modelled = wall("wall", (0, 0), (4000, 0))
    building = tried(modelled, thickness_mm=260)
    assert building.walls[0].weight - modelled.weight == pytest.approx(16_800)
    assert area_of(building.walls[0].plan).bounds == (0, -130, 4000, 130)
    assert [(f.code, f.details) for f in building.findings] == [
        ("differs-from-model", ("wall: 260 mm in place of 200 mm",))
    ]
    assert tried(modelled, thickness_mm=200).findings == ()


def test_an_opening_is_moved_and_narrowed():
    modelled = wall("wall", (0, 0), (4000, 0), openings=[WINDOW, (3300, 0, 3900, 2100)])
    (moved,) = tried(modelled, openings=[{"at_mm": [2000, 1500], "left_mm": 500, "width_mm": 1000}]).walls
    expected = wall("wall", (0, 0), (4000, 0), openings=[(500, 900, 1500, 2300), (3300, 0, 3900, 2100)])
    assert area_of(moved.face).symmetric_difference(area_of(expected.face)).area < 1
    assert moved.weight == pytest.approx(expected.weight)


def test_a_column_and_a_footing_keep_their_centres():
    (wide,) = tried(column("c", (1000, 2000)), width_mm=500).columns
    assert area_of(wide.plan).bounds == (750, 1850, 1250, 2150)
    assert wide.weight == pytest.approx(0.5 * 0.3 * 2.8 * 25_000)
    (pad,) = tried(footing("f", (0, 0)), length_mm=2000, thickness_mm=600).footings
    assert (area_of(pad.plan).bounds, pad.bottom, pad.top) == ((-1000, -750, 1000, 750), -600, 0)


@pytest.mark.parametrize(
    ("geometry", "message"),
    [
        ({"depth_mm": 300}, "'wall' has no depth_mm"),
        ({"thickness_mm": 0.2}, "thickness_mm must be a number >= 20"),
        ({"footing_width_mm": 600}, "needs footing_thickness_mm"),
        ({"openings": [{"at_mm": [2000, 1500], "left_mm": 3000}]}, "outside 'wall'"),
    ],
)
def test_a_size_that_cannot_be_tried_is_refused(geometry, message):
    with pytest.raises(pieli.InputError, match=message):
        tried(wall("wall", (0, 0), (4000, 0), openings=[WINDOW]), **geometry)


def test_an_adopted_footing_is_checked_and_asked_of_the_architect():
    adopted = {"element": "front", "geometry": {"footing_width_mm": 900, "footing_thickness_mm": 300}}
    results, elements = checked(box(4000, 4000), overrides=[adopted])
    strip = elements["front (footing)"]
    assert (strip.status, strip.geometry.length_mm, strip.geometry.thickness_mm) == ("pass", 4000, 900)
    assert elements["front"].proposal is None
    assert [topic.type for topic in topics_of(results) if topic.label == "differs-from-model"] == ["Request"]


@pytest.fixture(scope="module")
def weak():
    return checked(box(4000, 4000, openings=[WINDOW]), overrides=[WEAK])


def test_accepting_the_part_that_fails_issues_the_element(weak, tmp_path):
    before, front = weak[0], weak[1]["front"]
    (lintel,) = (part for part in front.parts if part.status == "fail")
    acceptance = msgspec.to_builtins(acceptance_of(front, lintel.id, "A steel angle"))
    results, elements = checked(box(4000, 4000, openings=[WINDOW]), overrides=[WEAK], accepted=[acceptance])
    front = elements["front"]
    assert (front.status, front.accepted.reason) == ("fail", f"{lintel.id}: A steel angle")
    assert len(bar_rows(results)) == len(bar_rows(before)) + len({bars.mark for bars in front.bars})
    assert [topic.status for topic in topics_of(results) if topic.label == "failure"] == ["Closed"]
    pieli.write(results, tmp_path, outputs="json,dxf,xlsx")
    sheet = (tmp_path / "drawings" / f"{front.mark}.dxf").read_text(encoding="utf-8")
    assert "A steel angle" in sheet
    assert "NOT FOR CONSTRUCTION" not in sheet
    stored = pieli.read_results(tmp_path)
    assert [element.name for element in stored.elements if element.accepted] == ["front"]


@pytest.mark.parametrize("change", [{"geometry": {"thickness_mm": 205}}, {"loads": {"ground_snow_kPa": 3.5}}])
def test_an_acceptance_lapses_when_the_member_or_its_forces_change(weak, change):
    acceptance = msgspec.to_builtins(acceptance_of(weak[1]["front"], None, "By hand"))
    overrides = [WEAK, {"element": "front" if "geometry" in change else "roof", **change}]
    results, elements = checked(
        box(4000, 4000, openings=[WINDOW]), overrides=overrides, accepted=[acceptance]
    )
    assert not elements["front"].accepted
    assert "acceptance-lapsed" in {finding.code for finding in results.findings}


def test_a_previous_mark_names_its_elements(weak):
    previous, mark = weak[0], weak[1]["front"].mark.lower()
    row = GivenLoad(where="row 2", element=mark, action=Action("permanent"), axial=10_000)
    override = {"element": mark, "concrete": {"strength_class": "C40/50"}}
    _, elements = checked(box(4000, 4000, openings=[WINDOW]), [row], [mark], previous, overrides=[override])
    front = elements["front"]
    assert (front.specification.concrete, elements["back"].status) == ("C40/50", "not_checked")
    assert front.base_reaction_kN["permanent"] - weak[1]["front"].base_reaction_kN[
        "permanent"
    ] == pytest.approx(10)


@pytest.mark.parametrize(
    "member", [column("it", (0, 0), height=6000), wall("it", (0, 0), (4000, 0), height=6000)]
)
def test_what_is_said_to_be_held_is_no_cantilever(member):
    """Under even wind a cantilever has w h²/2. Held at 3 and 6 m it has w h²/32 at most."""

    def moment(**analysis):
        results, elements = checked([member], overrides=[{"element": "it", "analysis": analysis}])
        rows = [row for row in elements["it"].base_forces if row.action == "wind"]
        return max(abs(value) for row in rows for value in row.moment_kNm[:1]), results

    (free, _), (held, results) = moment(braces=True), moment(held_at_mm=[3000, 6000])
    assert held < free / 12
    assert any("holds these: " in sentence for sentence in results.assumptions)


def test_a_raft_that_is_tried_thicker_keeps_its_outline():
    model = IfcModel()
    outline = [(0, 0), (12_000, 0), (12_000, 6000), (6000, 6000), (6000, 12_000), (0, 12_000)]
    model.slab(outline, bottom=-300, thickness=300, name="Raft", predefined_type="BASESLAB")
    for centre in ((3000, 3000), (9000, 3000), (3000, 9000)):
        model.column(centre)
    settings = Settings(overrides=(Override(element="Raft", geometry={"thickness_mm": 500}),))
    (raft,) = with_trial_sizes(structure_of(model), settings).footings
    assert (raft.form, raft.height, raft.top) == ("raft", 500, 0)
    assert area_of(raft.plan).area == pytest.approx(108e6)
    assert raft.weight == pytest.approx(108 * 0.5 * 25e3)


def test_an_acceptance_needs_a_reason():
    with pytest.raises(pieli.InputError, match=r"accepted\[1\]\.reason must not be blank"):
        pieli.check(house(1).file, settings={"accepted": [{"element": "Front 1", "reason": " "}]})
