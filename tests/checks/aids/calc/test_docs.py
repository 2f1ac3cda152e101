"""The examples of the pages on calculations and annexes run, and the pages name every key."""

import re
import tomllib
from pathlib import Path

import pytest
from msgspec import inspect

import pieli
from pieli.checks.aids.calc import _kinds, run_case
from tests.support.eurocode import EC2, FI
from tests.support.house import house

DOCS = Path(__file__).parents[4] / "docs"
CALC, ANNEX, CODES = ((DOCS / f"{name}.md").read_text("utf-8") for name in ("calc", "annex", "codes"))


def examples(page):
    return re.findall(r"```toml\n(.*?)```", page, re.DOTALL)


def test_the_example_cases_hold():
    results = [run_case(case) for case in tomllib.loads(examples(CALC)[0])["case"]]
    assert [all(check.holds for check in result.checks) for result in results] == [True, True]


@pytest.mark.parametrize("kind", sorted(_kinds("EC2")))
def test_every_kind_and_key_is_described(kind):
    assert f"`{kind}`" in CALC
    if section := re.search(rf"## `{kind}`\n(.*?)(\n## |\Z)", CALC, re.DOTALL):
        keys = {field.name for field in inspect.type_info(_kinds("EC2")[kind].table).fields}
        assert not keys - {"concrete", "steel"} - set(re.findall(r"`(\w+)`", section[1]))


@pytest.mark.parametrize(("code", "kind"), [(code, kind) for code in ("B4", "SP52") for kind in _kinds(code)])
def test_every_key_that_a_code_adds_is_described(code, kind):
    shared = None if kind == "modular_ratio" else _kinds("EC2").get(kind)
    own = set(_kinds(code)[kind].table.__struct_fields__) - set(
        shared.table.__struct_fields__ if shared else ()
    )
    assert not own - {"concrete", "steel"} - set(re.findall(r"`(\w+)`", CODES))


def test_the_modular_ratio_example():
    result = run_case(tomllib.loads(examples(CODES)[0])["case"][0])
    assert round(result.values["required_steel_mm2"]) == 7228


def test_every_national_choice_is_described():
    listed = set(re.findall(r"`\.?(?:\w+\.)?(\w+)`", ANNEX))
    by_class = ("stair_kPa", "least_strength_MPa")
    named = [
        key.split(".")[: 1 if key.startswith(by_class) else 2]
        for key in EC2.concrete.choices
        if not key.startswith(("steel_MPa", "imposed_kPa", "psi"))
    ]
    assert not {name for parts in named for name in parts[:2]} - listed
    assert all(
        f".{key.partition('.')[2]}`" in ANNEX or key.startswith(by_class)
        for key in (*EC2.concrete.unconfirmed, *FI.concrete.unconfirmed)
    )


def test_the_example_annex_governs_a_model(tmp_path):
    annex, settings = examples(ANNEX)
    (tmp_path / "my-annex.toml").write_text(annex, encoding="utf-8")
    (tmp_path / "pieli.toml").write_text(settings, encoding="utf-8")
    results = pieli.check(house().file, settings=tmp_path / "pieli.toml")
    checks = [check for element in results.elements for part in element.parts for check in part.checks]
    assert results.code == "EC2-XX"
    assert any("materials.alpha_cc = 0.9" in sentence for sentence in results.assumptions)
    assert any(check.combination.startswith("6.10b: 1.2 G") for check in checks)
    assert (
        max(step.value for check in checks for step in check.inputs if step.symbol == "f_cd")
        == 0.9 * 30 / 1.5
    )
