import pytest

from pieli.runtime.workers import map_in_order


def doubled(number):
    return 2 * number


@pytest.mark.parametrize("workers", [0, 1, 2])
@pytest.mark.parametrize("count", [0, 1, 9, 128, 129, 1001])
def test_workers_lose_and_repeat_nothing(count, workers):
    assert list(map_in_order(doubled, range(count), workers)) == list(range(0, 2 * count, 2))
