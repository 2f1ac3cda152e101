"""Any value of any key gives an answer that can be followed, or an error that names a key."""

import math
import random

import pytest
from msgspec import inspect

from pieli.checks.aids.calc import _kind, run_case
from pieli.model.errors import InputError
from pieli.text.json_encoding import encode
from tests.support.calculator import wrong_steps

BAR = {"concrete": "C25/30", "bar_mm": 16, "cover_mm": 30}
BEAM = {"concrete": "C30/37", "width_mm": 200, "effective_depth_mm": 360, "height_mm": 400}
CRACKED = {"concrete": "C30/37", "width_mm": 300, "height_mm": 500, "bar_mm": 16, "cover_mm": 30}
COLUMN = {"concrete": "C30/37", "bar_mm": 20, "cover_mm": 30, "axial_kN": 900}
SITE = {"height_mm": 12_000, "size_mm": [12_000, 30_000]}
WALL = {"concrete": "C25/30", "thickness_mm": 180, "length_mm": 4000, "height_mm": 2800, "axial_kN": 900}
LINKS = {"shear_kN": 90, "link_mm": 8, "link_spacing_mm": 200}
PATCH = {"loaded_area_mm": [100, 200], "spread_area_mm": [400, 450]}
STEP = {"step_mm": 2000, "roof_widths_mm": [9000, 5000]}
BY_KIND = {
    "anchorage": [
        BAR | {"end": "hook", "force_kN": 60, "available_length_mm": 300, "pressure_MPa": 2},
        BAR | {"transverse_steel_mm2": 200, "transverse_position": "corner", "end": "loop"},
        BAR | {"welded_bar_mm": 20, "welded_length_mm": 150},
        BAR | {"bar_mm": 8, "welded_bar_mm": 8, "welded_length_mm": 150, "link_hook_deg": 90},
        BAR | {"plate_mm": [60, 80], "spread_area_mm": [150, 150]},
    ],
    "lap": [BAR | {"bar_mm": 25, "gap_mm": 80, "lapped_percent": 40, "available_length_mm": 900}],
    "local_compression": [PATCH | {"concrete": "C30/37", "force_kN": 500, "height_mm": 200}],
    "bending": [
        BEAM | {"moment_kNm": 50, "span_mm": 4000},
        BEAM | {"moment_kNm": 50, "bars": 2, "bar_mm": 16},
    ],
    "shear": [
        BEAM | {"shear_kN": 90, "tension_steel_mm2": 400, "axial_kN": 50, "load_distance_mm": 400},
        BEAM | LINKS | {"link_angle_deg": 60},
        BEAM | LINKS | {"load_distance_mm": 300},
    ],
    "cracking": [
        CRACKED | {"bars": 3, "moment_kNm": 60, "exposure": "XC3"},
        CRACKED | {"spacing_mm": 250, "moment_kNm": 20, "axial_kN": -30, "exposure": "XC1"},
    ],
    "column": [
        COLUMN | {"width_mm": 300, "depth_mm": 400, "height_mm": 5000, "moment_kNm": [10, 30]},
        COLUMN | {"diameter_mm": 400, "bars": 6, "height_mm": 3000, "ends": "cantilever"},
    ],
    "plain_wall": [
        WALL | {"supported_edges": 3, "eccentricity_mm": 20, "creep_eccentricity_mm": 5, "shear_kN": 50}
    ],
    "minimum_steel": [
        {"concrete": "C25/30", "member": member, "width_mm": 900, "thickness_mm": 200}
        for member in ("wall", "column", "beam", "footing", "deep_beam")
    ],
    "combination": [{"actions": [{"type": "permanent", "axial_kN": 9}, {"type": "snow", "axial_kN": 2}]}],
    "snow": [
        STEP | {"ground_snow_kPa": 2.5, "upper_pitch_deg": 20},
        {"ground_snow_kPa": 2.5, "pitch_deg": 40, "valley": True, "step_mm": 900},
    ],
    "wind": [
        SITE | {"terrain": "III", "slope_mm": [10_000, 80_000], "opening_ratio": 0.6},
        SITE | {"terrain": "0", "dominant_zone": "D", "area_m2": 12},
    ],
}
CASES = [{"kind": kind, **case} for kind, cases in BY_KIND.items() for case in cases]
NAMES = [f"{case['kind']}-{number}" for number, case in enumerate(CASES)]


def extreme(info, pick):
    """A value of this type, most often at an end of its range."""
    match info:
        case inspect.UnionType():
            return extreme(
                pick.choice([option for option in info.types if option != inspect.NoneType()]), pick
            )
        case inspect.LiteralType():
            return pick.choice(info.values)
        case inspect.BoolType():
            return True
        case inspect.IntType():
            return pick.choice((info.ge, info.le))
        case inspect.FloatType():
            low = info.gt + 1e-9 if info.ge is None else info.ge
            return pick.choice((low, info.le, max(low, 0), min(max(low, 10 ** pick.uniform(-2, 4)), info.le)))
        case inspect.TupleType():
            return [extreme(item_type, pick) for item_type in info.item_types]
        case inspect.VarTupleType():
            return [extreme(info.item_type, pick) for _ in range(2)]
        case inspect.StructType():
            return {
                field.name: extreme(field.type, pick) for field in info.fields if field.name != "category"
            }
    return pick.choice(("C12/15", "C55/67", "C90/105", "B600B", "B400B"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("usual", CASES, ids=NAMES)
def test_extreme_values_give_numbers_or_name_a_key(usual):
    fields, pick = inspect.type_info(_kind(usual["kind"], usual, "EC2").table).fields, random.Random(1)
    answered = 0
    for _ in range(60):
        changed = {field.name: extreme(field.type, pick) for field in pick.sample(fields, pick.randint(1, 2))}
        case = usual | changed | {"code": pick.choice(("EC2", "EC2-FI"))}
        try:
            result = run_case(case)
        except InputError as error:
            complaint = str(error)
        else:
            answered += 1
            assert b"null" not in encode(result), case
            assert all(math.isfinite(check.utilisation) for check in result.checks), case
            continue
        assert any(field.name in complaint for field in fields), complaint
    assert answered >= 10


@pytest.mark.parametrize("case", CASES, ids=NAMES)
def test_every_printed_formula_gives_its_printed_value(case):
    result = run_case(case)
    assert result.steps or result.checks
    assert not wrong_steps(result.steps)
    for check in result.checks:
        assert check.clause
        assert not wrong_steps((*check.inputs, *check.steps))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"widht_mm": 200}, "unknown key 'widht_mm'. Did you mean 'width_mm'?"),
        ({"cod": "EC2"}, "Did you mean 'code'?"),
        ({"kind": "sheer"}, "kind cannot be 'sheer'. Did you mean 'shear'?"),
        ({"code": "ACI"}, "code: 'ACI' is unknown"),
        ({"width_mm": -200}, "width_mm must be a number >= 1"),
        ({"width_mm": "wide"}, "width_mm must be a number"),
        ({"shear_kN": math.nan}, "shear_kN must be a finite number"),
        ({"concrete": "C31/38"}, "concrete: 'C31/38' is not a concrete class of EC2-FI"),
        ({"concrete": "K30-2"}, "concrete: 'K30-2' is not a concrete class"),
        ({"steel": "A400"}, "steel: 'A400' is not a steel grade"),
        ({"height_mm": 300}, "effective_depth_mm must be less than height_mm"),
        ({"cot_theta": 3}, "cot_theta must be from 1 to 2.5"),
        ({"link_mm": 8}, "link_mm needs link_spacing_mm"),
        ({"consequence_class": "CC4"}, "consequence_class cannot be 'CC4'"),
        ({"annex": {"shear": {"crd": 0.1}}}, "annex: unknown key 'shear.crd'"),
    ],
)
def test_bad_input_names_the_case_and_the_key(change, complaint):
    with pytest.raises(InputError, match="case 'Lintel'") as caught:
        run_case({"name": "Lintel", "kind": "shear", **BEAM, "shear_kN": 50} | change)
    assert complaint in str(caught.value)


def test_a_missing_key_is_named():
    with pytest.raises(InputError, match="'shear_kN' is missing"):
        run_case({"kind": "shear", **BEAM})


def test_too_many_cases_are_refused_at_once():
    categories = ("A", "B", "C1", "C2", "C3", "C4", "C5", "D1", "D2", "E1", "F", "G")
    actions = [
        {"type": "imposed", "category": category, "case": case} for category in categories for case in "ab"
    ]
    with pytest.raises(InputError, match=r"actions: .* fewer cases"):
        run_case({"kind": "combination", "actions": actions})
