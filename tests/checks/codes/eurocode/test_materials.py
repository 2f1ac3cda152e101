import pytest

from pieli.model.errors import InputError
from tests.support.eurocode import B500, EC2, FI


@pytest.mark.parametrize(
    ("name", "f_ctm", "e_cm", "eps_c2", "eps_cu2", "n"),
    [
        ("C12/15", 1.6, 27, 2.0, 3.5, 2.0),
        ("C30/37", 2.9, 33, 2.0, 3.5, 2.0),
        ("C50/60", 4.1, 37, 2.0, 3.5, 2.0),
        ("C55/67", 4.2, 38, 2.2, 3.1, 1.75),
        ("C70/85", 4.6, 41, 2.4, 2.7, 1.45),
        ("C90/105", 5.0, 44, 2.6, 2.6, 1.4),
    ],
)
def test_table_3_1(name, f_ctm, e_cm, eps_c2, eps_cu2, n):
    concrete = EC2.concrete.strength_class(name)
    law = EC2.concrete.law(concrete, B500)
    assert round(concrete.modulus / 1000) == e_cm
    found = concrete.tensile_strength, law.peak_strain * 1000, law.ultimate_strain * 1000, law.exponent
    assert found == pytest.approx((f_ctm, eps_c2, eps_cu2, n), abs=0.05)


def test_design_strengths_of_juntunen_7_1():
    concrete = FI.concrete.strength_class(" c40/50")
    found = concrete.design_strength, concrete.design_tensile_strength, FI.concrete.steel().design_strength
    assert found == pytest.approx((22.67, 1.637, 434.78), rel=0.001)
    assert EC2.concrete.strength_class("C40/50").design_strength == pytest.approx(40 / 1.5)


@pytest.mark.parametrize(
    ("name", "taken"),
    [
        ("C28/35", "C25/30"),
        ("C32/40", "C30/37"),
        ("C30/35", "C25/30"),
        ("C25/30-2", "C25/30"),
        ("C100/115", "C90/105"),
        ("B35", "C25/30"),
        ("B22,5", "C16/20"),
        ("K40", "C30/37"),
        ("K45-1", "C35/45"),
        ("C30", "C25/30"),
        ("35 MPa", "C25/30"),
        ("37 N/mm²", "C30/37"),
    ],
)
def test_an_odd_class_is_mapped_down_and_said_so(name, taken):
    concrete, note = FI.concrete.map_concrete(name)
    assert concrete.name == taken
    assert f"{name} is taken as {taken}" in note


def test_a_class_of_the_code_needs_no_word():
    assert FI.concrete.map_concrete("C30/37") == (FI.concrete.strength_class("C30/37"), None)


@pytest.mark.parametrize("name", ["C8/10", "K10", "LC25/28", "strong", ""])
def test_what_reaches_no_class_is_refused(name):
    with pytest.raises(InputError, match="not a concrete class"):
        FI.concrete.map_concrete(name)


def test_finnish_grades_belong_to_the_finnish_annex():
    assert FI.concrete.steel("a500hw").strength == 500
    with pytest.raises(InputError, match="not a steel grade of EC2"):
        EC2.concrete.steel("A500HW")
