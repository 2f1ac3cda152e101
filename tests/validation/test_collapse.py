"""The plastic analysis against hand calculations, and a few of the walls that it compares."""

import pytest
import shapely

pytest.importorskip("clarabel")

from pieli.model.bars import BarSet
from validation import collapse
from validation.plastic import Stretch, Wall, collapse_factor


def test_a_plain_block_crushes_at_its_strength():
    top, base = Stretch(0, 1000, 1000), Stretch(0, 1000, 0)
    block = Wall(shapely.box(0, 0, 1000, 1000), 200, [], [], [base], [], [(top, 200 * 17.0)])
    assert collapse_factor(block) == pytest.approx(1, rel=0.01)


def test_a_beam_yields_a_little_above_its_plastic_moment():
    """2T16 at d = 555 mm give 92.6 kNm. The concrete's own tension adds 0.2·200·550²/2 = 6 kNm."""
    ends = (0.0, 45.0, 0.0), (5000.0, 45.0, 0.0)
    chord = BarSet("bottom", "", 16, "B500B", "A", ends, 2, (0.0, 0.0, 100.0))
    links = BarSet(
        "link", "", 12, "B500B", "U", ((50.0, 20.0, 0.0), (50.0, 580.0, 0.0)), 50, (100.0, 0.0, 0.0)
    )
    supports = [Stretch(450, 550, 0), Stretch(4450, 4550, 0)]
    load = Stretch(550, 4450, 600), 8 * 98.6e6 / 3950**2
    beam = Wall(shapely.box(0, 0, 5000, 600), 200, [], [(chord, 0), (links, 0)], supports, [], [load])
    assert 1 < collapse_factor(beam) < 1.2


@pytest.mark.parametrize("seed", [0, 5, 7, 8, 11, 12])
def test_a_wall_that_passes_does_not_collapse(seed):
    _, factor = collapse.collapse_factor(seed)
    assert factor >= 1


@pytest.mark.parametrize("seed", [14879, 14917, 15176])
def test_a_slab_beside_a_slot_does_not_fill_it(seed):
    """A lip of 40 or 50 mm is over the slot."""
    assert holds_or_does_not_pass(seed)


def test_a_heavy_line_load_does_not_arch_over_a_narrow_hole():
    """360 mm of concrete is over a hole 550 mm wide, in a wall that would take 3,300 kN/m without it."""
    assert holds_or_does_not_pass(14074)


def test_a_wall_with_a_stepped_base_and_no_footing_holds_what_it_passes_with():
    assert holds_or_does_not_pass(14439)


def test_a_heavy_cantilever_on_a_pier_with_a_hole_holds_or_does_not_pass():
    assert holds_or_does_not_pass(14942)


def holds_or_does_not_pass(seed):
    found = collapse.collapse_factor(seed)
    return found is None or found[1] >= 0.9
