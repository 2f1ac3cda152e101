"""Walls under the forces that the analysis of a whole building gives them."""

import pytest

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from tests.support.structures import slab, structure, wall
from tests.support.walls import settings_of


def checked(*members, storeys=(0,), **tables):
    settings = settings_of(**tables)
    results = assess(structure(*members, storeys=storeys), settings, design_code(settings))
    return results, {element.key: element for element in results.elements}


def ring(length, width, **kind):
    half = kind.get("thickness", 200) / 2
    return [
        wall("S", (-half, 0), (length + half, 0), **kind),
        wall("N", (-half, width), (length + half, width), **kind),
        wall("W", (0, half), (0, width - half), **kind),
        wall("E", (length, half), (length, width - half), **kind),
    ]


def permanent_reaction(element):
    return -sum(row.force_kN[2] for row in element.base_forces if row.action == "permanent")


def test_a_balcony_halfway_up_a_wall_is_designed_for():
    """(1.15·6 + 1.5·2.5)·2²/2 = 21 kNm/m enters at mid-height, and one side takes at least half."""
    roof = slab("R", (-80, -80, 8080, 6080), bottom=6000)
    balcony = slab("B", (0, -2080, 8000, -80), bottom=3000)
    _, walls = checked(*ring(8000, 6000, thickness=160, height=6000), roof, balcony)
    assert walls["S"].status == "pass"
    assert max(part.design_forces["M_0Ed_kNm_per_m"] for part in walls["S"].parts) > 10


def test_a_floor_that_sags_too_far_hands_its_load_down_by_statics():
    """100 mm over 10 m each way sags 0.004·3.5·10 000⁴/(0.25·33 000·100³/12·1000) = 200 mm."""
    results, walls = checked(*ring(10_000, 10_000), slab("R", (-100, -100, 10_100, 10_100), thickness=100))
    (building,) = results.stability
    assert building.status == "not_checked"
    assert "sag more than 100 mm" in building.reason
    assert "relies-on-unchecked" in {finding.code for finding in results.findings}
    by_statics = sum(element.base_reaction_kN["permanent"] for element in walls.values())
    assert sum(map(permanent_reaction, walls.values())) == pytest.approx(by_statics, rel=1e-3)


def test_an_overhang_levers_on_its_walls_however_it_sags():
    """The middle of the slab lies 2.5 m south of the middle of the walls."""
    results, walls = checked(*ring(6000, 6000), slab("R", (-100, -5100, 6100, 6100), thickness=150))
    assert "sag" not in (results.stability[0].reason or "")
    rows = [row for element in walls.values() for row in element.base_forces if row.action == "permanent"]
    about_middle = sum(row.moment_kNm[0] + row.force_kN[2] * (row.at_mm[1] / 1000 - 3) for row in rows)
    assert about_middle > 0.15 * 25 * 6.2 * 11.2 * 2.5
