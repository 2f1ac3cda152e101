"""A slab as a plate under an even load, against closed forms. Reactions are shares of the whole load."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from shapely import affinity

from pieli.checks.analysis.statics.continuity import plate_ratios
from pieli.checks.analysis.statics.plate import plate_reactions
from pieli.checks.analysis.statics.rivals import most_with_rivals
from pieli.checks.analysis.statics.tributary import two_way


def divided(shape, supports):
    starts, ends = np.array(supports, dtype=float).swapaxes(0, 1)
    return two_way(shape, starts, ends), starts, ends


def shares(shape, supports):
    division, _, _ = divided(shape, supports)
    return np.bincount(division.owner, plate_reactions(shape, division)) / shape.area


def ratios(shape, supports):
    division, starts, ends = divided(shape, supports)
    areas = shapely.area(division.pieces) * division.shares
    return plate_ratios(shape, division, areas, starts, ends, np.full(len(starts), 100.0))


def round_the_edge(shape):
    return list(pairwise(shape.exterior.coords))


@pytest.mark.parametrize("degrees", [0, 30, 90])
def test_two_equal_spans_at_any_angle_to_the_grid(degrees):
    def turned(geometry):
        return affinity.rotate(geometry, degrees, origin=(0, 0))

    walls = [turned(shapely.LineString([(x, 0), (x, 12_000)])).coords[:] for x in (0, 6000, 12_000)]
    found = shares(turned(shapely.box(0, 0, 12_000, 12_000)), walls)
    assert found == pytest.approx([3 / 16, 10 / 16, 3 / 16], abs=0.005)


def test_a_column_under_the_middle_of_a_round_slab():
    """Timoshenko's deflections under an even and a central load cancel at (5 + ν)/(4·(3 + ν))."""
    disc = shapely.Point(0, 0).buffer(6000)
    found = shares(disc, [((0, 0), (0, 0)), *round_the_edge(disc)])
    assert found[0] == pytest.approx(5.2 / (4 * 3.2), rel=0.02)
    assert found.sum() == pytest.approx(1, rel=1e-3)


def test_a_column_where_beams_cross_gains_no_more_than_the_beams():
    """A rigid line beside a column is one support. Apart, the column would draw several times its area."""
    shape = shapely.box(0, 0, 12_000, 12_000)
    middle = (6000, 6000)
    beams = [(end, middle) for end in ((0, 6000), (6000, 0), (12_000, 6000), (6000, 12_000))]
    alone = ratios(shape, [*beams, *round_the_edge(shape)])[:4]
    together = ratios(shape, [*beams, *round_the_edge(shape), (middle, middle)])
    assert alone.min() > 0.2
    assert together[[0, 1, 2, 3, -1]] == pytest.approx(alone[0], abs=0.02)


@pytest.mark.parametrize(
    ("other", "are_rivals"),
    [
        (((3500, 3300), (6000, 3300)), True),
        (((4500, 3000), (4500, 3000)), True),
        (((2500, 3500), (2500, 3500)), True),
        (((3500, 3200), (6000, 3200)), False),
        (((4150, 3000), (4150, 3000)), False),
        (((1000, 3400), (4000, 3400)), False),
        (((4300, 1000), (4300, 5000)), False),
        (((3500, 3800), (6000, 3800)), False),
    ],
    ids=["lap", "column ahead", "column aside", "touching", "column touching", "joists", "crossing", "far"],
)
def test_only_supports_that_come_close_without_touching_contest_a_load(other, are_rivals):
    division, starts, ends = divided(shapely.box(0, 0, 7000, 6000), [((1000, 3000), (4000, 3000)), other])
    contested = most_with_rivals(np.ones(len(division.owner)), division, starts, ends, np.full(2, 100.0))
    assert sorted(contested) == ([0, 1] if are_rivals else [])
