import pytest

from pieli.model.settings import name_matches


@pytest.mark.parametrize(
    "typed", ["PÄÄTY [1]", "pa\u0308a\u0308ty [1]", " Pääty\u00a0[1]", "Pääty  [?]", "P*"]
)
def test_a_name_matches_however_it_was_typed(typed):
    assert name_matches(typed, "Pääty [1]")


@pytest.mark.parametrize("typed", ["Paaty [1]", "Pääty 1", "Pääty[1]", "Pääty"])
def test_another_name_does_not(typed):
    assert not name_matches(typed, "Pääty [1]")
