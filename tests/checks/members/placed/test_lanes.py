"""Bars of two sizes that cross a section in one line."""

from pieli.checks.members.placed.legs import LocalBars, Y, Z
from pieli.model.bars import BarSet
from tests.support.bars import as_the_models
from tests.support.structures import wall

RUN = wall("W", (0, 0), (600, 0)).runs[0]


def lane_of(*rows):
    """Each row is a size and its levels. They cross the wall at its end, over a height of 1200 mm."""
    legs = [
        BarSet("link", "", size, "", "A", ((35, y, -70), (35, y, 70)), 1, (0, 0, 0))
        for size, levels in rows
        for y in levels
    ]
    bars = LocalBars(as_the_models(RUN, legs).own, [RUN])
    (lane,) = bars.lanes(Z, 0.0, Y, (0, 1200), lambda points: points[:, Y] > 0)
    return lane


def test_a_few_thinner_u_bars_do_not_weaken_links():
    """The links leave one wider gap, which a U-bar happens to close."""
    links = [y for y in range(50, 1200, 75) if y != 575]
    lane = lane_of((12, links), (8, (160, 575, 990)))
    assert (lane.bar, lane.places) == (12, tuple(links))


def test_a_few_thicker_u_bars_do_not_hide_links():
    """The links are close at both ends, where the U-bars alone would be too far apart."""
    links = (50, 140, 230, 320, 450, 600, 750, 880, 970, 1060, 1150)
    lane = lane_of((6, links), (8, range(100, 1200, 125)))
    assert lane.bar == 6
    assert set(links) <= set(lane.places)


def test_nor_do_many_that_are_further_apart():
    """Those of two joints, nearly at the same levels."""
    lane = lane_of((6, range(70, 1200, 175)), (8, range(100, 1200, 250)), (8, range(125, 1200, 250)))
    assert (lane.bar, lane.widest_gap(0, 1200) <= 175) == (6, True)
