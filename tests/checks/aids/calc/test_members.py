"""A whole wall, column or pad without a model."""

import re
import tomllib
from pathlib import Path

import pytest

import pieli
from pieli.checks.aids.calc import run_case
from pieli.checks.aids.compare import compare_cases
from pieli.model.errors import InputError

MANUAL = (Path(pieli.__file__).parents[1] / "docs" / "members-alone.md").read_text("utf-8")
WALL = {"kind": "wall", "concrete": "C30/37", "length_mm": 4000, "height_mm": 3000, "thickness_mm": 200}
COLUMN = {"kind": "column", "concrete": "C30/37", "width_mm": 300, "depth_mm": 400, "height_mm": 3000}
PAD = {"kind": "pad", "concrete": "C30/37", "size_mm": [2000, 2000], "thickness_mm": 500, "depth_mm": 500}
PAD |= {"column_mm": [300, 400]}
DOOR = {"left_mm": 1500, "width_mm": 1000, "height_mm": 2600}


def forces(case, part=0):
    return run_case(case).element.parts[part].design_forces


def test_the_manuals_members_pass_and_have_bars():
    for case in tomllib.loads(re.search(r"```toml\n(.*?)```", MANUAL, re.S)[1])["case"]:
        answer = run_case(case)
        assert (answer.status, answer.element.status) == ("pass", "pass")
        assert answer.values["steel_kg"] > 0


def test_a_lintel_takes_the_line_load_and_fails_with_weak_bars():
    case = WALL | {"openings": [DOOR], "loads": [{"type": "permanent", "line_kN_m": 150}]}
    answer = run_case(case | {"reinforcement": {"lintel_bottom": "2T8"}})
    assert [part.role for part in answer.element.parts] == ["pier", "lintel", "pier"]
    # 6.10a on a span of 1000 + 400 mm: 1.35 × (150 + 0.4 × 0.2 × 25) × 1.4² / 8.
    assert answer.element.parts[1].design_forces["M_Ed_kNm"] == pytest.approx(50.3, rel=0.02)
    assert answer.status == "fail"


@pytest.mark.parametrize(("held", "moment"), [(True, 1.5 * 2 * 3**2 / 8), (False, 1.5 * 2 * 3**2 / 2)])
def test_wind_bends_a_wall_as_a_beam_or_a_cantilever(held, moment):
    found = forces(WALL | {"wind_kPa": 2, "held_top": held})["M_0Ed_kNm_per_m"]
    assert found == pytest.approx(moment, rel=0.02)


def test_an_eccentricity_away_from_the_soil_adds_to_its_moment():
    def moment(eccentricity):
        load = {"type": "permanent", "line_kN_m": 100, "eccentricity_mm": eccentricity}
        return forces(WALL | {"soil_height_mm": 3000, "held_top": False, "loads": [load]})["M_0Ed_kNm_per_m"]

    # The soil is at +y and pushes the top towards -y. At least 2 × 0.9 × 100 kN/m × 0.05 m lie between them.
    assert 9 <= moment(-50) - moment(50) <= 13.6


def test_a_cantilever_column_takes_its_push_at_its_top():
    loads = [{"type": "permanent", "axial_kN": 10}, {"type": "wind", "horizontal_kN": [0, 10]}]
    found = forces(COLUMN | {"ends": "cantilever", "loads": loads})
    assert found["M_base_z_kNm"] == pytest.approx(-1.5 * 10 * 3, rel=0.02)


def test_a_pads_column_has_its_size_and_its_place():
    load = {"type": "permanent", "axial_kN": 600, "moment_kNm": [0, -120]}
    answer = run_case(PAD | {"column_offset_mm": [0, 200], "loads": [load]})
    xs, zs = zip(*answer.element.geometry.carried[0], strict=True)
    assert (min(xs), max(xs), min(zs), max(zs)) == (850, 1150, -400, 0)
    # 600 kN × 0.2 m cancels the moment.
    assert next(check for check in answer.checks if check.id == "eccentricity").utilisation == 0


def test_a_member_is_compared_under_other_codes():
    (compared,) = compare_cases(
        [COLUMN | {"loads": [{"type": "permanent", "axial_kN": 9000}]}], ["EC2", "B4"]
    )
    assert compared.status == {"EC2": "fail", "B4": "fail"}


@pytest.mark.parametrize(
    ("case", "key"),
    [
        (WALL | {"openings": [DOOR | {"height_mm": 3000}]}, r"openings\[1\] needs concrete"),
        (WALL | {"openings": [DOOR, DOOR]}, r"openings\[2\] touches"),
        (WALL | {"loads": [{"type": "snow", "position_mm": 4100}]}, r"loads\[1\].position_mm"),
        (WALL | {"loads": [{"type": "snow", "category": "B"}]}, r"loads\[1\].category"),
        (WALL | {"loads": [{"type": "wind", "horizontal_kN": [0, 5]}]}, r"loads\[1\].horizontal_kN"),
        (WALL | {"soil": {"friction_angle_deg": 30}}, "soil needs soil_height_mm"),
        (WALL | {"fire": "an hour"}, "fire must be"),
        (WALL | {"concrete": "K40"}, "concrete"),
        (WALL | {"reinforcement": {"wall_vertical": "many"}}, "wall_vertical"),
        (WALL | {"reinforcement": {"column_bars": "4T12"}}, "column_bars"),
        (COLUMN | {"diameter_mm": 300, "loads": []}, "or diameter_mm"),
        (COLUMN | {"depth_mm": 1300, "loads": []}, 'kind = "wall"'),
        (PAD | {"column_offset_mm": [900, 0], "loads": []}, "column_offset_mm"),
    ],
)
def test_what_cannot_be_used_is_refused_by_its_key(case, key):
    with pytest.raises(InputError, match=key):
        run_case(case)
