"""Findings on the model's bars, which need no forces."""

import zipfile

import pytest

import pieli
from pieli.api.reviewing import review
from pieli.io.ids import write_ids
from tests.support.bars import bar, corners, links, product, row
from tests.support.ifc_builder import IfcModel, rectangle


def found(model):
    """By code, the GlobalIds of each finding."""
    return {finding.code: set(finding.global_ids) for finding in review([model.file]).findings}


def beam_with_bars(**options):
    """300 wide and 400 deep from z = 2400. XC1 asks for 20 mm of cover, or 26 beside a 16 mm bar."""
    model = IfcModel(**options)
    model.storey("Ground", 0)
    beam = model.beam((0, 0), (4000, 0))
    row(model, 16, [(30, -100, 2440), (3970, -100, 2440)], 3, (0, 100, 0))
    return model, beam


def test_sound_bars_raise_nothing():
    model, _ = beam_with_bars(rotation=31, unit="m")
    assert not [code for code in found(model) if "bar" in code]


@pytest.mark.parametrize(
    ("code", "diameter", "points"),
    [
        ("bar-cover", 16, [(30, 118, 2600), (3970, 118, 2600)]),  # 150 - 118 - 8 = 24 < 26
        ("bar-cover", 10, [(15, 0, 2600), (3000, 0, 2600)]),
        ("bar-outside-concrete", 10, [(3000, 0, 2600), (4300, 0, 2600)]),
        ("bar-outside-concrete", 10, [(500, 0, 2600), (500, 0, 2900), (900, 0, 2900), (900, 0, 2600)]),
        ("clashing-bars", 10, [(2000, -120, 2445), (2000, 120, 2445)]),
        ("bar-without-host", 10, [(0, 900, 2600), (900, 900, 2600)]),
    ],
)
def test_a_faulty_bar_is_selected(code, diameter, points):
    model, _ = beam_with_bars(rotation=31)
    faulty = bar(model, diameter, *points)
    findings = found(model)
    assert faulty.GlobalId in findings[code]
    assert {other for other in findings if "bar" in other} == {code}


def test_a_copy_is_no_clash_and_a_wrong_diameter_is_told():
    model, _ = beam_with_bars()
    bar(model, 16, (3970, 0, 2440), (30, 0, 2440), NominalDiameter=12.0)
    assert {code for code in found(model) if "bar" in code} == {"duplicate-bar", "bar-diameter"}


def test_a_face_against_other_concrete_needs_no_cover():
    model, _ = beam_with_bars()
    model.slab(rectangle(0, -1000, 4000, 1000), bottom=2800)
    bar(model, 10, (100, 0, 2790), (3900, 0, 2790))
    assert "bar-cover" not in found(model)


def test_a_bare_member_among_reinforced_ones():
    model, _ = beam_with_bars()
    bare = model.beam((0, 2000), (4000, 2000))
    model.slab(rectangle(0, 0, 4000, 2000))
    assert found(model)["no-bars"] == {bare.GlobalId}


@pytest.mark.parametrize("has_starters", [False, True])
def test_a_column_needs_starters(has_starters):
    model = IfcModel()
    model.column((0, 0))
    model.footing((0, 0))
    links(model, (0, 0), 230, range(50, 2800, 150))
    for x, y in corners((0, 0), 200):
        bar(model, 16, (x, y, 30), (x, y, 2770))
        if has_starters:
            bar(model, 16, (0.8 * x, 0.8 * y, -400), (0.8 * x, 0.8 * y, 800))
    assert ("missing-starter" in found(model)) != has_starters


@pytest.mark.parametrize("is_trimmed", [False, True])
def test_an_opening_needs_a_bar_along_each_side(is_trimmed):
    model = IfcModel()
    model.wall((0, 0), (4000, 0), openings=[(1000, 0, 2000, 2100)])
    for x in (940, 2060):
        bar(model, 10, (x, 0, 30), (x, 0, 2770))
    bar(model, 10, (500, 30, 2160 if is_trimmed else 2400), (2500, 30, 2160 if is_trimmed else 2400))
    assert ("untrimmed-opening" in found(model)) != is_trimmed


def test_a_bar_across_an_opening():
    model = IfcModel()
    model.wall((0, 0), (4000, 0), openings=[(1000, 900, 2000, 2100)])
    across = bar(model, 10, (30, 0, 1500), (3970, 0, 1500))
    assert across.GlobalId in found(model)["bar-through-opening"]


def test_the_bcf_selects_the_bars(tmp_path):
    model, _ = beam_with_bars()
    unread = product(model, [model.box(0, 0, 2500, 900, 100, 2600)])
    pieli.write(review([model.file]), tmp_path, outputs="bcf")
    with zipfile.ZipFile(tmp_path / "issues.bcf") as archive:
        views = [archive.read(name).decode() for name in archive.namelist() if name.endswith(".bcfv")]
    assert any(f'IfcGuid="{unread.GlobalId}"' in view for view in views)


def test_a_review_checks_an_ids(tmp_path):
    pytest.importorskip("ifctester")
    model = IfcModel()
    model.storey("Ground", 0)
    model.wall((0, 0), (4000, 0), external=False)
    bare = model.wall((0, 3000), (4000, 3000), material=None, external=False)
    write_ids(tmp_path / "client.ids")
    results = review([model.write(tmp_path / "model.ifc")], ids=tmp_path / "client.ids")
    unmet = {id for f in results.findings if f.code == "ids-requirement" for id in f.global_ids}
    assert unmet == {bare.GlobalId}
    assert results.review_only
    assert not any(element.status == "pass" for element in results.elements)
    for text in ("no XML", "<ids/>"):
        (tmp_path / "client.ids").write_text(text)
        with pytest.raises(pieli.InputError, match="not a valid IDS"):
            review([tmp_path / "model.ifc"], ids=tmp_path / "client.ids")
