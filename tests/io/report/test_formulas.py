"""Every formula line, recomputed from the numbers that are shown, gives the result that is shown."""

from collections import Counter
from functools import cache
from itertools import product

import pytest
from msgspec.structs import replace

from pieli.checks.aids.calc import run_case
from pieli.model.checks import Step
from tests.support.calculator import wrong_steps


def _loads(permanent, **wind):
    return [{"type": "permanent"} | permanent, {"type": "wind"} | wind]


WALL = {"kind": "wall", "concrete": "C30/37", "length_mm": 4000, "height_mm": 3000, "thickness_mm": 200}
COLUMN = {"kind": "column", "concrete": "C30/37", "height_mm": 4000}
PAD = {"kind": "pad", "concrete": "C30/37", "depth_mm": 1200, "column_mm": [300, 400]}
DOOR = {"left_mm": 400, "width_mm": 900, "height_mm": 2100}
WINDOW = {"left_mm": 1900, "bottom_mm": 900, "width_mm": 1500, "height_mm": 1650}
BEAM_END = {"type": "imposed", "axial_kN": 200, "position_mm": 1600, "bearing_mm": [200, 150]}
MEMBERS = [
    WALL | {"held_edges": "both", "fire": "REI 90", "loads": _loads({"line_kN_m": 300})},
    WALL | {"held_edges": "left", "soil_height_mm": 2800, "loads": _loads({}, horizontal_kN=[200, 0])},
    WALL | {"held_top": False, "wind_kPa": 1, "thickness_mm": 100, "height_mm": 1500, "loads": []},
    WALL
    | {"openings": [DOOR, WINDOW], "wind_kPa": 1, "fire": "R60", "base": "ground"}
    | {"loads": [*_loads({"line_kN_m": 80, "eccentricity_mm": 30}, horizontal_kN=[40, 0]), BEAM_END]},
    COLUMN
    | {"width_mm": 300, "depth_mm": 400, "fire": "R90", "ends": "fixed"}
    | {"loads": _loads({"axial_kN": 900, "moment_kNm": [20, 40]})},
    COLUMN
    | {"diameter_mm": 450, "ends": "cantilever", "loads": _loads({"axial_kN": 200}, horizontal_kN=[20, 9])},
    PAD
    | {"size_mm": [2400, 2000], "thickness_mm": 450, "column_offset_mm": [200, 0]}
    | {"loads": _loads({"axial_kN": 900}, horizontal_kN=[30, 10], moment_kNm=[150, 40])},
    PAD
    | {"size_mm": [900, 900], "thickness_mm": 600, "soil": {"undrained_strength_kPa": 80}}
    | {"loads": _loads({"axial_kN": 100}, horizontal_kN=[5, 0])},
    PAD
    | {"size_mm": [2400, 2400], "thickness_mm": 400, "soil": {"bearing_resistance_kPa": 300}}
    | {"loads": _loads({"axial_kN": 15}, axial_kN=-60)},
    WALL
    | {"precast": True, "consequence_class": "CC3", "openings": [DOOR]}
    | {"loads": _loads({"line_kN_m": 40})},
    COLUMN | {"precast": True, "width_mm": 280, "depth_mm": 280, "loads": _loads({"axial_kN": 400})},
]


@cache
def answer(number, code):
    return run_case(MEMBERS[number], code)


def faults_in(checks):
    return [fault for steps in {c.inputs + c.steps for c in checks} for fault in wrong_steps(steps)]


def test_the_calculator_notices_a_wrong_value_a_wrong_sign_and_a_missing_number():
    given = Step("V", 15, "kN"), Step("A", 2, "m²"), Step("p", 268.5, "kPa")
    right = Step("V_red", -522, "kN", "V − p·A")
    assert wrong_steps((*given, right)) == []
    assert len(wrong_steps((*given, replace(right, value=522)))) == 1
    assert len(wrong_steps((*given, replace(right, value=-524)))) == 1
    assert wrong_steps((*given[1:], right)) == [(right, "no number for V")]


@pytest.mark.parametrize(
    ("number", "code"), [*product(range(len(MEMBERS)), ["EC2-FI"]), *product((0, 2, 4, 8), ("B4", "SP52"))]
)
def test_of_walls_columns_and_pads(number, code):
    checks = answer(number, code).checks
    assert checks
    assert faults_in(checks) == []


def test_of_a_whole_building(demo_results):
    parts = (part for element in demo_results.elements for part in element.parts)
    assert faults_in(check for owner in (*parts, *demo_results.stability) for check in owner.checks) == []


def test_checks_that_are_named_alike_say_which_they_are(visit):
    elements = [
        replace(answer(n, "EC2-FI").element, key=f"M-{n}", mark=f"M-{n}") for n in range(len(MEMBERS))
    ]
    page = visit(replace(answer(0, "EC2-FI").results, elements=tuple(elements)))
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    parts = page.locator(".paper section.part").all()
    assert len(parts) > len(MEMBERS)
    for part in parts:
        names = part.locator(".check .name").evaluate_all(
            "all => all.map(name => name.firstChild.data + name.querySelector('.which')?.textContent)"
        )
        assert [name for name, count in Counter(names).items() if count > 1] == []


def test_a_point_load_names_its_source():
    assert any("Under loads[3], at 1600 mm." in check.note for check in answer(3, "EC2-FI").checks)


def test_earth_pressure_is_among_the_loads(visit):
    page = visit(answer(1, "EC2-FI").results, "#element/W-1")
    # K_0 = 1 − sin 34° = 0.441, on 18 kN/m³ × 2.8 m and on 5 kPa.
    assert page.locator("main .lateral td.number").all_text_contents() == ["22.22\u00a0kPa", "2.2\u00a0kPa"]
