import copy
import pickle

import msgspec
import numpy as np
import pytest

import pieli
from pieli.text.formulas import is_prose, translate_formula
from pieli.text.messages import arranged, joined, message_of, numeral, say, say_plural, sentences, translate


def test_only_a_message_is_translated():
    assert translate(say("Wall"), "fi") == "Seinä"
    assert translate("Wall", "fi") == "Wall"
    assert translate(joined(", ", [say("Wall"), "Wall", "{0}"]), "fi") == "Seinä, Wall, {0}"
    assert translate(sentences(say("Wall"), None, "", say("Column")), "fi") == "Seinä Pilari"
    assert translate(message_of(ValueError(say("Wall"))), "fi") == "Seinä"


def test_numbers_get_the_decimal_comma_and_text_does_not():
    message = arranged("{clause}: {factor:.2f}", clause="6.10b", factor=np.float32(1.15))
    assert (message, translate(message, "fi")) == ("6.10b: 1.15", "6.10b: 1,15")
    assert translate(numeral(-0.6, "+.3f"), "fi") == "-0,600"


@pytest.mark.parametrize(
    ("count", "english", "finnish"),
    [(1, "One element", "Yksi rakenneosa"), (3, "3 elements", "3 rakenneosaa")],
)
def test_the_count_decides_the_form(count, english, finnish):
    message = say_plural("One element", "{count} elements", count)
    assert (message, translate(message, "fi")) == (english, finnish)


def test_a_formula_gets_decimal_commas_and_semicolons_between_its_arguments():
    formula = "max(0.3·l_b,rqd, 10·φ)"
    assert translate_formula(formula, "fi") == "max(0,3·l_b,rqd; 10·φ)"
    assert translate_formula(formula, "en") == formula
    assert translate_formula(say("table 7.2N"), "fi") == "taulukko 7.2N"


def test_prose_is_told_from_symbols():
    assert all(map(is_prose, ("by strain compatibility", "table 7.2N", "1 and 2 at N_Ed/N_Rd = 0.1 and 1")))
    assert not any(map(is_prose, ("", "max(6 mm, φ/4)", "min(A_s·f_yd, 0.45·d·b·σ_node)")))


def test_results_can_be_pickled_copied_compared_and_encoded(demo_results):
    for twin in (pickle.loads(pickle.dumps(demo_results)), copy.deepcopy(demo_results)):
        assert twin == demo_results
        assert translate(twin.assumptions[0], "fi") != twin.assumptions[0]
    encoded = msgspec.json.encode(demo_results, enc_hook=str)
    assert msgspec.json.decode(encoded, type=pieli.Results) == demo_results
