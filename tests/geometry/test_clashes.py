from itertools import combinations, pairwise

import numpy as np
import pytest

from pieli.geometry.clashes import find_clashes


def line(*points):
    return np.array(points, dtype=float)


ALONG_X = line((0, 0, 0), (3000, 0, 0))


def test_crossing_bars_overlap_by_their_radii_less_their_distance():
    (clash,) = find_clashes([ALONG_X, line((1200, -500, 10), (1200, 500, 10))], [12, 16])
    assert clash == (0, 1, pytest.approx(6 + 8 - 10), pytest.approx((1200, 0, 5)))


def test_bars_that_touch_do_not_clash_but_lack_a_gap():
    lapped = [ALONG_X, line((2500, 12, 0), (5000, 12, 0))]
    assert not find_clashes(lapped, [12, 12])
    assert find_clashes(lapped, [12, 12], tolerance=-20)[0].overlap == pytest.approx(0)


def test_bars_of_one_group_are_not_compared():
    found = find_clashes([ALONG_X] * 3, [10] * 3, groups=[7, 7, 2])
    assert [clash[:2] for clash in found] == [(0, 2), (1, 2)]


def test_no_bars_and_a_bar_that_crosses_itself():
    assert not find_clashes([], [])
    assert not find_clashes([line((0, 0, 0), (99, 0, 0), (99, 0, 0), (50, 50, 0), (50, -50, 0))], [10])


def test_random_bars_agree_with_points_sampled_along_them():
    random = np.random.default_rng(1)
    steps = random.normal(size=(30, 4, 3)) * np.array([150, 200, 15, 100])[:, None]
    lines, diameters = list(steps.cumsum(axis=1)), random.choice([20, 32, 40], 30)
    dense = [np.vstack([np.linspace(a, b, 90) for a, b in pairwise(points)]) for points in lines]
    found = {clash[:2]: clash.overlap for clash in find_clashes(lines, diameters)}
    assert len(found) > 5
    for i, j in combinations(range(30), 2):
        distance = np.linalg.norm(dense[i][:, None] - dense[j], axis=2).min()
        sampled = max((diameters[i] + diameters[j]) / 2 - distance, 0)
        assert sampled - 1e-6 <= found.get((i, j), 0) <= sampled + 4
