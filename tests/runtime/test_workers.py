import pytest

from pieli.model.steps import in_step
from pieli.runtime.workers import map_in_groups


def test_works_take_each_step_together_and_keep_their_order():
    taken = []

    def work(name, steps):
        for step in range(steps):
            taken.append(f"{name}{step}")
            yield
        return name

    assert in_step([work("a", 3), work("b", 0), work("c", 2)]) == ["a", "b", "c"]
    assert taken == ["a0", "c0", "a1", "c1", "a2"]


def doubled(numbers):
    return [2 * each for each in numbers]


@pytest.mark.parametrize("workers", [0, 1, 2])
@pytest.mark.parametrize("count", [0, 1, 9, 128, 129, 1001])
def test_groups_lose_and_repeat_nothing(count, workers):
    assert list(map_in_groups(doubled, range(count), workers)) == list(range(0, 2 * count, 2))
