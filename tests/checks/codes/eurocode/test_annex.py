import re

import pytest

from pieli.checks.codes import Working, design_code
from pieli.model.actions import Action
from pieli.model.errors import InputError
from pieli.model.settings import Settings
from pieli.text.messages import translate
from tests.support.eurocode import EC2, FI


def annexed(base="EC2", **annex):
    return design_code(Settings(code=base, annex=annex))


def test_a_choice_reaches_the_rules_and_leaves_the_shipped_code_alone():
    code = annexed(materials={"alpha_cc": 0.9}, steel_MPa={"K500C-T": 500})
    assert code.concrete.strength_class("C30/37").design_strength == pytest.approx(18)
    assert code.concrete.steel("k500c-t").strength == 500
    assert EC2.concrete.strength_class("C30/37").design_strength == 20
    assert "materials.alpha_cc = 0.9" in code.assumptions()[0]


def test_an_annex_may_have_a_name_and_start_from_the_finnish_one():
    code = annexed("EC2-FI", name="EC2-AX", wind={"speed_m_s": 26})
    assert code.name == "EC2-AX"
    assert code.concrete.strength_class("C30/37") == FI.concrete.strength_class("C30/37")
    assert code.assumptions() == (
        "The annex EC2-AX is EC2-FI with these national choices: wind.speed_m_s = 26.",
    )


def test_both_expressions_with_variable_actions():
    code = annexed(combinations={"expressions": "6.10a, 6.10b"})
    factors = code.actions.combinations(
        (Action("permanent"), Action("imposed", "B")), "ultimate"
    ).factors.tolist()
    assert [1.35, 1.05] in factors
    assert [1.1475, 1.5] in factors


def test_a_value_that_the_user_gives_is_no_longer_unconfirmed():
    work = Working()
    annexed("EC2-FI", imposed_kPa={"A": 2.0}).actions.imposed_load("A", work)
    assert not work.unconfirmed


@pytest.mark.parametrize("code", [EC2, FI], ids=lambda code: code.name)
def test_every_shipped_value_is_one_that_a_user_could_give(code):
    assert annexed(**code.concrete.choices).concrete.choices == code.concrete.choices
    assert code.concrete.unconfirmed.keys() <= code.concrete.choices.keys()


@pytest.mark.parametrize(
    ("annex", "complaint"),
    [
        ({"materials": {"gama_c": 1.4}}, "unknown key 'materials.gama_c'. Did you mean 'materials.gamma_c'?"),
        ({"gamma_c": 1.4}, "Did you mean 'materials.gamma_c'?"),
        ({"materials": 1.4}, "It is a table"),
        ({"materials": {"gamma_c": 0.5}}, "materials.gamma_c must be a number from 1 to 3"),
        ({"materials": {"gamma_c": float("nan")}}, "materials.gamma_c must be a number"),
        ({"materials": {"gamma_c": True}}, "materials.gamma_c must be a number"),
        ({"psi": {"A": [0.7, 0.5]}}, "psi.A must be a list of 3 numbers"),
        ({"punching": {"by_column_size": 1}}, "must be true or false"),
        ({"combinations": {"expressions": "6.11"}}, "combinations.expressions must be one of"),
        ({"shear": {"cot_theta_min": 2.8}}, "cot_theta_min must not be more than shear.cot_theta_max"),
        ({"name": "B4", "wind": {"speed_m_s": 26}}, "name must be like 'EC2-SE'"),
        ({"name": "ec2-fi", "wind": {"speed_m_s": 26}}, "name must be like 'EC2-SE'"),
        ({"name": "EC2-SE"}, "has a name but no choices"),
    ],
)
def test_a_bad_annex_is_refused_by_its_key(annex, complaint):
    with pytest.raises(InputError, match=re.escape(complaint)):
        annexed(**annex)


@pytest.mark.parametrize("code", [EC2, FI], ids=lambda code: code.name)
def test_every_unconfirmed_value_is_described_in_both_languages(code):
    sentences = code.describe_unconfirmed(f"{code.name}:{key}" for key in code.concrete.unconfirmed)
    assert len(sentences) == len(code.concrete.unconfirmed)
    assert not [sentence for sentence in sentences if "the " in translate(sentence, "fi")]


def test_finnish_stairs_and_balconies_follow_the_use_of_their_floors():
    """Stairs: 2, 3 and 6 kPa by category, and never less than the floor."""
    stairs = {"A": 2.0, "B": 3.0, "C1": 3.0, "C3": 4.0, "C5": 6.0, "D2": 6.0}
    assert {use: round(1000 * FI.actions.stair_load(use), 3) for use in stairs} == stairs
    assert 1000 * EC2.actions.stair_load("D2") == pytest.approx(5.0)
    assert 1000 * FI.actions.imposed_load("balcony") == pytest.approx(2.5)
