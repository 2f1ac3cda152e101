"""A column with bars that are modelled by hand. It stands on the ground, and its bars stand out below."""

import numpy as np
import pytest

import pieli
from pieli.checks.members.shared import Bender
from pieli.model.bars import BarSet
from tests.support.bars import bar, corners, links, product
from tests.support.ifc_builder import IfcModel

PINNED = {"method": {"column_ends": "pinned"}, "concrete": {"exposure": "XC1"}}
LEVELS = [*range(50, 400, 100), *range(450, 2400, 200), *range(2450, 2800, 100)]


def column(sizes=(16, 16, 16, 16), tops=(2770,) * 4, levels=LEVELS, side=208, **options):
    """300 × 300 of C30/37. Links of 8 mm have 30 mm of cover, and the bars lie 46 mm from the faces."""
    model = IfcModel(**options)
    model.storey("Ground", 0)
    model.column((0, 0), external=False)
    if levels:
        links(model, (0, 0), 232, levels)
    for (x, y), size, top in zip(corners((0, 0), side), sizes, tops, strict=False):
        bar(model, size, (x, y, -700), (x, y, top))
    return model


def checked(model, **options):
    (element,) = pieli.check(model.file, **{"settings": PINNED} | options).elements
    return element


def check_of(element, check_id):
    return max((c for c in element.parts[0].checks if c.id == check_id), key=lambda check: check.utilisation)


def test_its_bars_are_counted_as_by_hand():
    element = checked(column(rotation=25, unit="m"))
    assert (element.status, element.bars_from, element.bars_in_model) == ("pass", "model", 4 + len(LEVELS))
    assert element.parts[0].reinforcement == "4T16, links T8 k200"
    assert check_of(element, "minimum_steel").capacity == pytest.approx(4 * 201.06, abs=0.1)
    assert sum(row.count for row in element.bars if row.role == "main") == 4
    assert sum(row.count for row in element.bars if row.role == "link") == len(LEVELS)


@pytest.mark.parametrize(
    ("damage", "broken"),
    [
        ({"sizes": (16, 16, 16)}, "bar_count"),
        ({"sizes": (6, 6, 6, 6)}, "minimum_steel"),  # 113 mm² < 0.002 · 300² = 180
        ({"tops": (2770, 2770, 2770, 1500)}, "bar_count"),
        ({"levels": [level for level in LEVELS if level != 1250]}, "link_spacing"),  # 400 > 15 · 16
        ({"levels": range(50, 2800, 200)}, "link_spacing"),  # 200 > 0.6 · 240 next to the floors
        ({"side": 240}, "cover"),  # 150 - 120 - 8 = 22 < 16 + 10
    ],
)
def test_damage_fails_the_rule_that_it_breaks(damage, broken):
    element = checked(column(**damage))
    assert element.status == "fail"
    assert not check_of(element, broken).holds


@pytest.mark.parametrize(("lap", "status"), [(900, "pass"), (200, "fail")])
def test_a_lap_shorter_than_the_least_passes_nothing_on(lap, status):
    """l_0,min is 15 · 16 = 240 mm."""
    model = column(tops=(1000 + lap,) * 4)
    for x, y in corners((0, 0), 176):
        bar(model, 16, (x, y, 1000), (x, y, 2770))
    assert checked(model).status == status


def test_a_copy_of_a_bar_adds_no_steel():
    model = column()
    for x, y in corners((0, 0), 208):
        bar(model, 16, (x, y, -700), (x, y, 2770))
    assert check_of(checked(model), "minimum_steel").capacity == pytest.approx(4 * 201.06, abs=0.1)


def test_a_bar_that_cannot_be_read_keeps_it_from_passing():
    model = column()
    product(model, [model.box(-100, -20, 0, 100, 20, 900)])
    assert checked(model).status == "not_checked"


def test_a_weaker_grade_is_not_taken_for_the_codes():
    model = column()
    model.file.by_type("IfcReinforcingBar")[-1].SteelGrade = "Fe 360 X"
    assert "weaker" in checked(model).reason


def test_whose_bars():
    model = column(sizes=(6, 6, 6, 6))
    designed = checked(model, bars="design")
    assert (designed.status, designed.bars_from) == ("pass", "design")
    given = checked(model, bars="design", settings=PINNED | {"reinforcement": {"column_bars": "4T20"}})
    assert given.bars_from == "given"
    with pytest.raises(pieli.InputError, match="auto, model, design"):
        checked(model, bars="theirs")


def test_a_bare_column_is_designed_unless_the_models_bars_are_asked_for():
    model = IfcModel()
    model.column((0, 0))
    assert checked(model).bars_from == "design"
    bare = checked(model, bars="model")
    assert (bare.status, bare.bars) == ("not_checked", ())


@pytest.mark.parametrize("mode", ["model", "design"])
def test_the_ifc_gets_no_second_cage(mode, tmp_path):
    model = column()
    pieli.write(
        pieli.check(model.file, settings=PINNED, bars=mode), tmp_path, outputs="ifc", model=model.file
    )
    text = (tmp_path / "reinforced.ifc").read_text()
    assert text.count("IFCREINFORCINGBAR(") == 5
    assert f"'BarsFrom',$,IFCLABEL('{mode}')" in text


@pytest.mark.parametrize("scheduled", [False, True])
def test_the_bending_list_has_them_only_if_asked(scheduled, tmp_path):
    results = pieli.check(column().file, settings=PINNED | {"model_bars": {"scheduled": scheduled}})
    pieli.write(results, tmp_path, outputs="bvbs,dxf,json")
    assert ("BF2D" in (tmp_path / "bars.abs").read_text()) == scheduled
    assert "THE MODEL'S BARS" in (tmp_path / "drawings" / "C-1.dxf").read_text()
    assert pieli.read_results(tmp_path).elements[0].designed_steel_kg > 0


def with_links(mandrel, angle, tail):
    """The column with links of 8 mm whose bends are drawn, and whose two ends turn by `angle`."""
    model, half = column(levels=()), 116
    if angle == 135:
        link = Bender("", lambda _: mandrel, lambda _: tail).link(8, "xy", 0, (-half, -half), (half, half))
    else:
        end = half - (mandrel + 8) / 2 - tail
        plan = (
            (half, end),
            (half, half),
            (-half, half),
            (-half, -half),
            (half, -half),
            (half, half),
            (end, half),
        )
        link = BarSet("link", "", 8, "", "X", tuple((x, y, 0) for x, y in plan), 1, mandrel_mm=mandrel)
    for level in LEVELS:
        bar(model, 8, *(np.add(link.centre_line(), (0, 0, level))).tolist())
    return model


@pytest.mark.parametrize(
    ("link", "broken"),
    [
        ((36, 135, 50), {}),
        ((24, 135, 50), {"mandrel": (36, 24)}),  # 4.5 · 8 in the Finnish annex
        ((36, 135, 35), {"link_tail": (50, 35)}),  # max(5 · 8, 50)
        ((36, 90, 80), {}),
        ((36, 90, 50), {"link_tail": (80, 50)}),  # max(10 · 8, 70)
    ],
)
def test_the_bends_and_hooks_of_links_are_measured(link, broken):
    element = checked(with_links(*link))
    assert {c.id: (c.demand, c.capacity) for c in element.parts[0].checks if not c.holds} == broken
    assert (element.status == "pass") == (not broken)
    assert not any("sharp corners" in sentence for sentence in element.assumptions)


def test_links_with_sharp_corners_are_said_to_be_taken_on_trust():
    assert any("sharp corners" in sentence for sentence in checked(column()).assumptions)


@pytest.mark.parametrize(("apart", "gap"), [(52, None), (44, 12)])
def test_laps_side_by_side_need_a_gap_between_them(apart, gap):
    """Two more bars of 16 mm in each of two faces, each lapped on the side towards the other."""
    model = column()
    for way, y in ((way, y) for way in (-1, 1) for y in (-104, 104)):
        bar(model, 16, (way * (apart + 16) / 2, y, -700), (way * (apart + 16) / 2, y, 1900))
        bar(model, 16, (way * (apart - 16) / 2, y, 1000), (way * (apart - 16) / 2, y, 2770))
    failed = [
        (c.id, c.capacity) for c in checked(model).parts[0].checks if c.id == "clear_spacing" and not c.holds
    ]
    assert set(failed) == ({("clear_spacing", gap)} if gap else set())


def test_the_bar_of_a_beam_needs_its_cover_in_the_column_too():
    """It ends 10 mm from the far face."""
    model = column()
    model.beam((150, 0), (3000, 0), bottom=2400)
    bar(model, 12, (-140, 0, 2600), (2950, 0, 2600))
    cover = check_of(checked(model), "cover")
    assert (cover.demand, cover.capacity) == (20, 10)
