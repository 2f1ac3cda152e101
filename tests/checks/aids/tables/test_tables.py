"""The design aids, by hand. The usual concrete is C25/30, which is K30-2 under B4 and B30 under SP52."""

import math

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.api.tabulating import write_tables
from pieli.checks.aids.calc import run_case
from pieli.checks.aids.tables import design_aids, parse_request
from pieli.checks.codes import CODES, design_code
from pieli.model.errors import InputError
from pieli.model.settings import Settings
from tests.support.workbook import read_workbook

SMALL = {
    "thicknesses": "200",
    "heights": "2800",
    "spans": "1800",
    "depths": "400",
    "widths": "300",
    "lintel_bars": "2T12",
    "pier_bars": "4T12",
    "diameters": "16",
}


def aids(code, topic, annex=None, **options):
    settings = Settings(code, annex or {})
    return design_aids(parse_request(SMALL | {"topics": topic} | options), settings, design_code(settings))


def topic(code, name, **options):
    return aids(code, name, **options).topics[0]


def column(grid):
    return [row[0].value for row in grid.cells]


@pytest.mark.parametrize(
    ("code", "by_hand"),
    [
        # e = 25 + 2800/400, and Φ of EN 1992-1-1 (12.11).
        ("EC2-FI", 0.7 * 25 / 1.5 * 200 * (1.14 * (1 - 64 / 200) - 0.02 * 14)),
        ("EC2", 0.8 * 25 / 1.5 * 200 * (1.14 * (1 - 64 / 200) - 0.02 * 14)),
        # e = 25 + 200/20 + 2800/500.
        ("B4", 21 / 2.3 * 200 * (1 - 81.2 / 200) / (1 + 0.001 * 14**2)),
    ],
)
def test_a_plain_wall_is_rounded_down(code, by_hand):
    (found,) = column(topic(code, "walls", eccentricities="25").grids[0])
    assert 0.99 * by_hand < found <= by_hand


def test_a_wall_that_is_too_slender_has_a_reason_and_no_value():
    ((cell,),) = topic("EC2-FI", "walls", thicknesses="120", heights="3000").grids[0].cells
    assert (cell.value, cell.because) == (None, "fails the check of slenderness")


@pytest.mark.parametrize(
    ("code", "f_cd", "f_yd", "cover", "span"),
    [
        ("EC2-FI", 0.85 * 25 / 1.5, 500 / 1.15, 20, 2200),
        ("B4", 14, 500 / 1.2, 20, 1890),
        ("SP52", 0.81 * 17, 355, 20, 1890),
    ],
)
def test_a_lintel_limited_by_bending(code, f_cd, f_yd, cover, span):
    ((cell,),) = topic(code, "lintels").grids[0].cells
    force, d = 2 * math.pi * 6**2 * f_yd, 400 - cover - 8 - 6
    by_hand = 8 * force * (d - force / (2 * 200 * f_cd)) / span**2
    assert cell.because == "bending"
    assert 0.99 * by_hand < cell.value <= by_hand


def test_lengths_of_the_appendix_of_lehtonen():
    # B4's lap of a 16 mm bar in K30-2, half of them lapped: 975 mm as printed, 971 mm unrounded.
    anchorages, laps, *_ = topic("B4", "anchorage").grids
    assert column(laps)[1] == 980
    assert column(anchorages)[0] == 540


def test_eurocode_lengths_in_good_and_poor_bond():
    # f_bd = 2.693 and l_b,rqd = 645.7; α_2 = 1 − 0.15·(20 − 16)/16, and none in compression.
    good, _, poor, _, mandrels = topic("EC2-FI", "anchorage").grids
    assert (column(good)[0], column(good)[3], column(poor)[3], *column(mandrels)) == (630, 650, 930, 72)


def test_a_code_with_one_bond_strength_has_one_set_of_lengths():
    # 355·16/(4·2.5·0.9·1.15) = 549.
    anchorages, _, _ = topic("SP52", "anchorage").grids
    assert column(anchorages)[0] == 550


def test_the_lines_of_a_pier_chart_stay_inside_the_step_at_the_slenderness_limit():
    (curves,) = topic("EC2-FI", "piers", pier_bars="4T16").charts[0].curves
    moments, forces = np.array(curves.member).T
    pier = {"kind": "column", "concrete": "C25/30", "width_mm": 300, "depth_mm": 200, "bar_mm": 16}
    pier |= {"cover_mm": 22, "link_mm": 6, "effective_length_mm": [2800, 2800]}

    def utilisation(force):
        moment = [0.0, float(np.interp(force, forces[:-1], moments[:-1]))]
        checks = run_case(
            pier | {"axial_kN": force, "moment_kNm": moment, "bottom_moment_kNm": moment}
        ).checks
        return max(check.utilisation for check in checks if not check.detailing)

    found = [utilisation(force) for force in np.linspace(1, forces[-1], 150).tolist()]
    assert max(found) < 1.001
    assert np.median(found) > 0.99


def test_the_section_of_a_pier_chart_ends_at_its_squash_load():
    (curves,) = topic("EC2-FI", "piers").charts[0].curves
    by_hand = 60 * 0.85 * 25 / 1.5 + 0.4524 * 400
    assert max(force for _, force in curves.section) == pytest.approx(by_hand, rel=1e-3)


def test_the_usual_bars_of_a_wide_pier_are_close_enough_for_b4():
    (chart,) = topic("B4", "piers", widths="400", pier_bars=None).charts
    assert [curve.label[:4] for curve in chart.curves] == ["6T10", "6T12", "6T16"]


def test_lintel_tables_list_the_unconfirmed_load_factors_behind_their_service_load():
    assert any(sentence.startswith("B4 load factors") for sentence in aids("B4", "lintels").unconfirmed)


def test_an_annex_is_among_the_assumptions():
    found = aids("EC2", "anchorage", annex={"materials": {"alpha_cc": 0.9}})
    assert any("alpha_cc = 0.9" in sentence for sentence in found.assumptions)


@pytest.mark.parametrize("code", CODES)
def test_the_workbook_and_the_pages_hold_the_same_numbers(code, tmp_path):
    found, (book, pages) = write_tables(parse_request(SMALL), tmp_path, code=code)
    sheets, text = read_workbook(book), pages.read_text(encoding="utf-8")
    assert "<polyline" in text
    for topic in found.topics:
        numbers = {cell for row in sheets[topic.title] for cell in row}
        values = {value for grid in topic.grids for value in column(grid) if value is not None}
        assert values <= numbers
        assert all(f">{value:g}<sup>" in text for value in values)


def test_finnish(tmp_path):
    settings = replace(Settings("SP52"), language="fi")
    _, (book, pages) = write_tables(parse_request(SMALL), tmp_path, settings=settings)
    assert "Aukkopalkit" in read_workbook(book)
    assert "mikä tahansa sijainti" in pages.read_text(encoding="utf-8")


def test_lists_and_ranges_mix():
    assert parse_request({"heights": "2400:3000:300, 2500"}).heights == (2400, 2500, 2700, 3000)


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("heights", "2.8"),
        ("spans", "900:300:100"),
        ("depths", "x"),
        ("pier_bars", "5T12"),
        ("topics", "wals"),
    ],
)
def test_an_unusable_option_is_named(key, text):
    with pytest.raises(InputError, match=f"--{key.replace('_', '-')}: "):
        parse_request({key: text})
