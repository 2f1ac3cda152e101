"""A socket of 900 mm with walls of 200 mm, round a column of 400 mm."""

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.codes import design_code
from pieli.checks.members.registry import FOOTING
from pieli.checks.members.task import DesignTask
from pieli.model.forces import LoadedFooting
from pieli.model.structure import FootingBlock, Upstand
from tests.support import structures
from tests.support.frame import ACTIONS, check_of, checks_of, column_load, points_of, settings_of


def socketed(moment, depth=600, wall=200):
    settings, block = settings_of(), FootingBlock(1050, 1950, -450, 450, 600, 600 + depth)
    pad = structures.footing(
        "F", (0, 0), length=3000, width=3000, height=600, upstands=(Upstand(block, wall),)
    )
    loads = LoadedFooting(
        reaction=np.zeros(3), seats=(column_load(1500, 800, moment=(moment, 0)),), depth=1500
    )
    return FOOTING.design(
        DesignTask(replace(pad, top=depth), loads, ACTIONS, design_code(settings), settings)
    )


def test_its_links_and_hairpins_take_the_thrust():
    """F = 1.5·1.35·60/0.6 = 202.5 kN. The wall in front has an arm of 350 − 100 mm over 0.9·(200 − 30 − 6):
    101.25·250/147.6 = 171.5 kN. A corner takes 101.25 kN·500 mm/(0.9·800 mm) = 70.3 kN, or a little more
    where several hairpins shorten that lever.
    """
    design = socketed(60)
    links, hairpins = checks_of(design, "tie")
    assert links.demand == pytest.approx(171.5, rel=0.015)
    assert 70.3 <= hairpins.demand < 76
    assert design.parts[0].status == "pass"
    points = np.vstack([points_of(bars) for bars in design.bars if bars.role in ("link", "vertical")])
    from_centre = np.abs(points[:, ::2] - (1500, 0)).max(axis=1)
    assert 250 + 30 <= from_centre.min() < from_centre.max() <= 450 - 30


def test_a_great_moment_or_a_shallow_socket_fails():
    assert not check_of(socketed(250), "tie").holds
    assert not check_of(socketed(10, depth=400), "socket_depth").holds


def test_walls_too_thin_for_bars_are_left_to_the_engineer():
    (part,) = socketed(60, wall=100).parts
    assert (part.status, "socket" in part.reason) == ("not_checked", True)
