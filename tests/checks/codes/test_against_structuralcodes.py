import pytest

pytest.importorskip("structuralcodes")

from validation.sections import BLOCK, EXPLAINED, FAMILIES, TOLERANCE, UNPIVOTED, differences


@pytest.mark.parametrize("family", FAMILIES)
def test_random_cases_agree(family):
    for name, found in differences(family, 8, seed=2).items():
        if name not in EXPLAINED:
            assert max(map(abs, found)) <= TOLERANCE, name
        assert name != UNPIVOTED or max(found) < 0, "the pivot can only lower the resistance"
        assert name != BLOCK or max(found) < 0.02
