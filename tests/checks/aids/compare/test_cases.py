"""Case files under several codes. The figures are those printed in the two theses that `examples/` names."""

import tomllib
from functools import cache
from pathlib import Path

import pytest

from pieli.checks.aids.compare import compare_cases, parse_codes
from pieli.model.errors import InputError
from pieli.plugin.cli.side_by_side import case_lines

EXAMPLES = Path(__file__).parents[4] / "examples"
ANCHORAGE = {"name": "Bar", "kind": "anchorage", "concrete": "C30/37", "steel": "B500B", "bar_mm": 16}


@cache
def example(file, *codes):
    cases = tomllib.loads((EXAMPLES / file).read_text(encoding="utf-8"))["case"]
    return {case.name: case for case in compare_cases(cases, codes)}


def pair(case, key):
    return tuple(result.values[key] for result in case.results.values())


def anchorage(name, key):
    return pair(example("anchorage-ec2-b4.toml")[name], key)


def appendix(name):
    return example("sp52-b4.toml", "SP52", "B4")[name]


@pytest.mark.parametrize(
    ("table", "cot", "forces", "basic", "design"),
    [
        (6, 2.5, (162.38, 68.25), (239, 88), (208, 160)),
        (6, 1, (64.95, 68.25), (96, 88), (160, 160)),
        (7, 2.5, (40.15, 16.9), (148, 54), (104, 80)),
        (7, 1, (16.06, 16.9), (59, 54), (100, 80)),
    ],
)
def test_tables_6_and_7(table, cot, forces, basic, design):
    assert anchorage(f"Table {table}: force, cot {cot}", "support_tension_kN") == pytest.approx(
        forces, rel=1e-3
    )
    assert anchorage(f"Table {table}: length, cot {cot}", "basic_length_mm") == pytest.approx(basic, abs=1)
    assert anchorage(f"Table {table}: length, cot {cot}", "design_length_mm") == pytest.approx(design, abs=1)


def test_the_differences_that_the_thesis_quotes():
    cases = example("anchorage-ec2-b4.toml")
    assert cases["Table 6: force, cot 2.5"].differences_percent["B4"]["support_tension_kN"] == pytest.approx(
        -58, abs=0.5
    )
    assert cases["Table 6: force, cot 1"].differences_percent["B4"]["support_tension_kN"] == pytest.approx(
        5, abs=0.5
    )
    assert cases["Table 6: length, cot 2.5"].differences_percent["B4"]["basic_length_mm"] == pytest.approx(
        -63, abs=0.5
    )


def test_table_8_with_the_eurocodes_own_shift():
    assert anchorage("Table 8: force", "support_tension_kN") == pytest.approx((24.7 / 0.9, 39.06))
    assert anchorage("Table 8: length", "basic_length_mm") == pytest.approx((87, 80), abs=1)
    assert anchorage("Table 8: length", "design_length_mm") == (100, 100)


def test_table_9_with_the_bend_measured_on_its_centre_line():
    assert anchorage("Table 9: straight", "anchored_force_kN") == pytest.approx((32.459, 37.267), rel=0.005)
    # The Eurocode's bar is 334 mm long, not the printed 327; the Finnish mandrel adds 2 mm more.
    assert anchorage("Table 9: bend", "anchored_force_kN") == pytest.approx(
        (44.41 * 336 / 327, 47.248), rel=0.005
    )


@pytest.mark.parametrize(
    ("percent", "factors", "lengths"),
    [
        (20, (1.0, 1.0, 1.2), (240, 209, 250)),
        (33, (1.15, 1.2, 1.6), (275, 250, 334)),
        (50, (1.41, 1.3, 1.8), (337, 271, 375)),
        (100, (1.5, 1.5, 2.0), (359, 313, 417)),
    ],
)
def test_tables_10_and_11(percent, factors, lengths):
    for key, printed in (("lap_factor", factors), ("lap_length_mm", lengths)):
        a, b = (anchorage(f"Table 11: {percent} % lapped, column {column}", key) for column in "ab")
        assert (*a, b[1]) == pytest.approx(printed, rel=0.007)


@pytest.mark.parametrize(
    ("name", "key", "printed"),
    [
        ("Anchorage", "design_length_mm", (670, 611)),
        ("Lap", "lap_length_mm", (727, 975)),
        ("Least steel of a wall", "steel_per_face_mm2", (291, 171)),
        ("Shear", "concrete_resistance_kN", (37.8, 42.1)),
        ("Shear", "link_resistance_kN", (43.9, 55.1)),
        ("Shear", "resistance_kN", (81.7, 97.2)),
    ],
)
def test_the_appendix(name, key, printed):
    assert pair(appendix(name), key) == pytest.approx(printed, rel=0.008)


def test_the_appendix_beam_fails_in_shear_under_sp52_only():
    assert appendix("Shear").status == {"SP52": "fail", "B4": "pass"}
    assert appendix("Shear").utilisation["B4"] == pytest.approx(90 / 97.2, abs=0.005)


def test_the_appendix_on_cracking_with_the_full_transformed_section():
    # The bars' parallel-axis term raises W from 5.53e6 to 6.024e6 mm³, and B4's from 5.57e6 to 6.14e6.
    # M_crc = 6.024·(1.95 − 20000/83642) is then just above the 10 kNm, and the printed 9.4 just below.
    sp52, b4 = appendix("Cracking").results.values()
    assert sp52.values["cracking_moment_kNm"] == pytest.approx(10.31, rel=1e-3)
    assert b4.values["cracking_force_kN"] == pytest.approx(171.2, rel=1e-3)
    assert b4.values["cracking_ratio"] == pytest.approx(20 / 171.2 + 10 / (1.7 * 6.14 * 2.14), rel=2e-3)


def test_the_appendix_on_crack_width():
    # SP52's 0.131 mm is for a guessed z and ψ_s = 1. Solved, σ_s = 144.5 and ψ_s = 1 − 0.8·13.9/70.
    case = appendix("Crack width")
    sp52, b4 = case.results.values()
    assert sp52.values["crack_spacing_mm"] == pytest.approx(255, abs=0.5)
    assert sp52.values["crack_width_mm"] == pytest.approx(0.131 * 144.5 / 147 * 0.841, rel=0.005)
    assert b4.values["steel_stress_MPa"] == pytest.approx(131.8, rel=2e-3)
    assert case.status == {"SP52": "pass", "B4": "pass"}


def test_a_case_goes_under_every_code_with_materials_of_the_same_strength():
    (case,) = compare_cases([ANCHORAGE])
    assert list(case.results) == ["EC2-FI", "EC2", "B4", "SP52"]
    assert case.results["B4"].notes[:2] == ("C30/37 is taken as K35-2.", "B500B is taken as A500HW.")
    assert case.results["SP52"].values["basic_length_mm"] == pytest.approx(435 * 16 / (4 * 2.5 * 1.3))
    assert set(case.status.values()) == {None}


def test_a_key_that_another_code_lacks_is_dropped_with_a_note():
    written = ANCHORAGE | {"code": "SP52", "concrete": "B30", "steel": "A400", "long_term": True}
    (case,) = compare_cases([written], ["SP52", "B4"])
    assert "B4 has no use for the key long_term." in case.results["B4"].notes


def test_what_another_code_cannot_do_is_not_checked_there():
    moment = {"name": "M", "kind": "inclined_moment", "code": "SP52", "concrete": "B30", "moment_kNm": 1}
    moment |= {"width_mm": 200, "effective_depth_mm": 400, "tension_steel_mm2": 400}
    thick, inclined = compare_cases([ANCHORAGE | {"bar_mm": 50}, moment], ["SP52", "EC2"])
    assert thick.status["SP52"] == inclined.status["EC2"] == "not_checked"
    assert "up to 40 mm" in thick.results["SP52"].not_checked[0]
    assert inclined.status["SP52"] == "pass"


def test_a_case_that_is_wrong_under_its_own_code_is_an_error_under_any():
    with pytest.raises(InputError, match="bar_mm"):
        compare_cases([ANCHORAGE | {"bar_mm": -1}], ["B4"])


def test_a_repeated_name_under_one_code_is_two_cases():
    assert len(compare_cases([ANCHORAGE, ANCHORAGE | {"bar_mm": 20}], ["B4"])) == 2


def test_a_case_with_no_code_stands_alone():
    keys = {"width_mm": 1000, "effective_depth_mm": 950, "modular_ratio": 15, "steel_stress_MPa": 250}
    (case,) = compare_cases([{"kind": "modular_ratio", "moment_kNm": 1500, **keys}], ["B4", "SP52"])
    assert list(case.results) == [""]


def test_codes_are_read_in_any_case_and_a_wrong_one_is_named():
    assert parse_codes("b4, ec2-fi B4") == ("B4", "EC2-FI")
    with pytest.raises(InputError, match="Did you mean 'SP52'"):
        parse_codes("SP53")


def test_a_failed_detailing_rule_is_kept_out_of_the_utilisation():
    case = {"kind": "bending", "concrete": "C30/37", "width_mm": 1000, "effective_depth_mm": 400}
    (compared,) = compare_cases([case | {"moment_kNm": 8.6, "tension_steel_mm2": 100}], ["EC2-FI"])
    # 100 mm² × 435 MPa × 0.399 m = 17.3 kNm, but the least steel is 0.26 × 2.9 / 500 × b·d = 603 mm².
    assert compared.status == {"EC2-FI": "fail"}
    assert compared.utilisation["EC2-FI"] == pytest.approx(0.496, abs=0.003)
    assert any(line.split() == ["detailing", "NOT", "MET"] for line in case_lines([compared]))
