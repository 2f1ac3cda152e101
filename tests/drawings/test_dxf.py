"""What a CAD program finds in the written files."""

import math

import ezdxf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pieli.drawings.paper.view import SCALES
from pieli.model.settings import TitleBlock
from tests.support.sheets import column, drawn, footing, wall
from validation.sheets import overlapping_labels, texts

ELEMENTS = {"wall": wall(), "column": column(), "round": column(round=True), "footing": footing()}


@pytest.fixture(scope="module")
def documents(tmp_path_factory):
    return {name: drawn(tmp_path_factory.mktemp(name), element) for name, element in ELEMENTS.items()}


def figures(document):
    return {
        texts(dimension.get_geometry_block())[0] for dimension in document.modelspace().query("DIMENSION")
    }


@pytest.mark.parametrize("name", ELEMENTS)
def test_audits_with_no_errors_and_no_fixes(documents, name):
    audit = documents[name].audit()
    assert (audit.errors, audit.fixes) == ([], [])
    assert documents[name].units == ezdxf.units.MM


@pytest.mark.parametrize("name", ELEMENTS)
def test_every_dimension_reads_what_it_measures(documents, name):
    for dimension in documents[name].modelspace().query("DIMENSION"):
        assert texts(dimension.get_geometry_block()) == [f"{dimension.get_measurement():.0f}"]
        assert dimension.override().get("dimlfac") == 1


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("wall", {"1000", "1500", "4000", "900", "1400", "500", "2800", "200"}),
        ("column", {"400", "3000", "700"}),
        ("footing", {"2000", "1600", "800", "700", "500", "300"}),
    ],
)
def test_sizes_are_dimensioned(documents, name, expected):
    assert expected <= figures(documents[name])


def test_the_wall_is_full_size_with_its_origin_at_the_datum(documents):
    outlines = documents["wall"].modelspace().query("LWPOLYLINE[layer=='CONCRETE']")
    corners = [set(outline.vertices()) for outline in outlines]
    assert {(10_000, 10_000), (14_000, 10_000), (14_000, 12_800), (10_000, 12_800)} in corners
    assert {(11_000, 10_900), (12_500, 10_900), (12_500, 12_300), (11_000, 12_300)} in corners


def test_a_link_has_its_real_bends(documents):
    """Three right angles and two hooks of 135°, on a radius of (4.5 + 1) · 8 / 2 = 22 mm."""
    link = documents["column"].modelspace().query("LWPOLYLINE[layer=='BARS-LINKS']").last
    arcs = [piece for piece in link.virtual_entities() if piece.dxftype() == "ARC"]
    turns = sorted((arc.dxf.end_angle - arc.dxf.start_angle) % 360 for arc in arcs)
    assert turns == pytest.approx([90, 90, 90, 135, 135], abs=0.1)
    assert [arc.dxf.radius for arc in arcs] == pytest.approx([22] * 5, abs=0.05)


@pytest.mark.parametrize("name", ELEMENTS)
def test_viewports_are_at_standard_scales_and_apart_within_a3(documents, name):
    paper = documents[name].paperspace()
    right, top = paper.dxf.paper_width - 10, paper.dxf.paper_height - 10
    assert right <= 410
    assert top <= 287
    viewports = [viewport for viewport in paper.viewports() if viewport.dxf.id != 1]
    assert {round(viewport.dxf.view_height / viewport.dxf.height, 6) for viewport in viewports} <= set(SCALES)
    for viewport in viewports:
        (x, y, _), width, height = viewport.dxf.center, viewport.dxf.width, viewport.dxf.height
        assert 10 < x - width / 2 < x + width / 2 < right
        assert 10 < y - height / 2 < y + height / 2 < top
    limits = [viewport.get_modelspace_limits() for viewport in viewports]
    for text in documents[name].modelspace().query("TEXT"):
        x, y, _ = text.dxf.insert
        assert sum(x0 <= x <= x1 and y0 <= y <= y1 for x0, y0, x1, y1 in limits) == 1, text.dxf.text


def test_everything_is_on_a_named_layer_with_a_weight(documents):
    document = documents["wall"]
    used = {entity.dxf.layer for entity in document.modelspace()}
    assert all(document.layers.get(name).dxf.lineweight > 0 for name in used)
    assert {"CONCRETE", "BARS-MAIN", "BARS-MESH", "BARS-LINKS", "DIMENSIONS", "CALLOUTS"} <= used


def test_a_long_wall_gets_larger_paper(tmp_path):
    windows = [(x, 900, x + 1500, 2300) for x in range(1000, 58_000, 3000)]
    document = drawn(tmp_path, wall(length=60_000, openings=windows))
    assert document.paperspace().dxf.paper_width == 1189 + 420, "60 m at 1:50, and its tables"
    assert "60000" in figures(document)


def test_the_title_block_comes_from_the_settings(tmp_path):
    block = TitleBlock("Kerrostalo", "2417", "Office Oy", "AB", "CD", "2026-12-21", "B")
    found = texts(drawn(tmp_path, wall(), title_block=block, project="From the model").paperspace())
    assert {"Kerrostalo", "2417", "Office Oy", "AB", "CD", "2026-12-21", "B", "Wall W-1", "A3"} <= set(found)


@pytest.mark.parametrize(
    "name", ["Väliseinä Ø Ööri Стена", r"{\fArial|b1;x}\P\C1;", "100%%c %%u %<a>%", r"a^Jb \U+0041 c\\"]
)
def test_names_stay_text(tmp_path, name):
    document = drawn(tmp_path, wall(name=name), project=name)
    assert name in texts(document.paperspace())
    assert f"{name} (W-1)" in texts(document.modelspace())


def test_control_characters_cannot_break_the_file(tmp_path):
    assert "a 0 EOF b" in texts(drawn(tmp_path, wall(), project="a\n  0\nEOF\x00b\ud800").paperspace())


@st.composite
def walls(draw):
    openings, x = [], 0
    for _ in range(draw(st.integers(1, 5))):
        x += draw(st.integers(150, 1500))
        width, sill = draw(st.integers(200, 2500)), draw(st.sampled_from([0, 120, 900, 1500]))
        openings.append((x, sill, x + width, draw(st.integers(1900, 2600))))
        x += width
    return wall(length=x + draw(st.integers(150, 1500)), openings=openings)


@settings(max_examples=8)
@given(walls())
def test_no_labels_overlap_on_random_walls(tmp_path_factory, element):
    document = drawn(tmp_path_factory.mktemp("wall"), element)
    touching, total = overlapping_labels(document)
    assert touching == []
    assert total > 100
    assert all(math.isfinite(value) for value in document.header["$EXTMAX"])
