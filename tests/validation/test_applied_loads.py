"""One building of each kind from the study of applied loads."""

import pytest

from validation.applied_loads import KINDS, deviations, faults


@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_each_action_matches_its_sum(seed):
    _, found = deviations(seed)
    assert {"permanent", "roof", "snow", "uplift"} <= {action for _, action, _ in found}
    assert faults(found) == []
