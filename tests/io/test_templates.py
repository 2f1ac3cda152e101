"""The block of unconfirmed values that `pieli init` writes."""

import tomllib

import pytest

from pieli.checks.codes import design_code
from pieli.io.templates import settings_template
from pieli.model.settings import Settings
from pieli.model.structure import Structure

CHOICES = design_code(Settings()).concrete.choices_to_confirm()


@pytest.mark.parametrize("code", ["EC2", "EC2-FI"])
def test_each_unconfirmed_value_has_a_clause(code):
    choices = design_code(Settings(code=code)).concrete.choices_to_confirm()
    assert [choice.key for choice in choices if not choice.clause.startswith("EN ")] == []


def test_the_block_confirms_them_all_and_changes_none():
    settings, _, block = settings_template(Structure(), CHOICES).partition("\n# [annex]\n")
    assert "buckling.theta_0_unbraced" in block
    assert "EN 1992-1-1 5.2(5)" in block
    edited = "\n".join([settings, "[annex]", *(line.removeprefix("# ") for line in block.splitlines())])
    rules = design_code(Settings(annex=tomllib.loads(edited)["annex"])).concrete
    assert rules.choices_to_confirm() == ()
    assert rules.choices == design_code(Settings()).concrete.choices
