"""How a wall is split, by EN 1992-1-1 5.3.1 and 12.6.5.1, and what its lintels carry."""

import numpy as np
import pytest

from tests.support.structures import slab, structure, taken_down, wall


def parts(*openings, length=8000, **others):
    path = taken_down(structure(wall("W", (0, 0), (length, 0), openings=openings, **others)))
    return path.walls["W"].parts


def kinds(*openings, **others):
    return sorted((part.role, part.designed_as or "") for part in parts(*openings, **others))


def test_a_wall_with_a_small_opening_is_one_panel():
    assert kinds((2000, 1000, 2400, 1400)) == [("panel", "wall")]


def test_a_door_leaves_two_piers_and_a_deep_beam():
    assert kinds((2000, 0, 3000, 2100)) == [("lintel", "deep_beam"), ("pier", "wall"), ("pier", "wall")]


def test_a_wide_window_has_a_beam_and_a_sill():
    assert {("lintel", "beam"), ("sill", "")} < set(kinds((2000, 900, 4400, 2400)))


@pytest.mark.parametrize(("width", "designed_as"), [(800, "column"), (810, "wall")])
def test_a_pier_is_a_column_up_to_four_thicknesses(width, designed_as):
    found = parts((2000, 0, 3000, 2100), (3000 + width, 0, 5000, 2100))
    (middle,) = (part for part in found if part.role == "pier" and part.region.polygon().bounds[0] == 3000)
    assert middle.designed_as == designed_as


def test_openings_too_close_for_a_pier_share_one_lintel():
    (lintel,) = (part for part in parts((2000, 0, 3000, 2100), (3050, 0, 4000, 2100)) if part.spans)
    assert (lintel.spans[0].x0, lintel.spans[0].x1) == (2000, 4000)


def test_an_opening_at_a_free_end_leaves_a_cantilever():
    (lintel,) = (part for part in parts((7000, 0, 8000, 2100)) if part.spans)
    assert lintel.spans[0].right_support == 0


def permanent_span(clear, finishes):
    """Of a 400 mm lintel in the middle of a wall that carries 3.1 m of a 200 mm roof."""
    opening = (4000 - clear / 2, 0, 4000 + clear / 2, 2400)
    building = structure(
        wall("A", (0, 0), (8000, 0), openings=[opening]),
        wall("B", (0, 6000), (8000, 6000)),
        slab("S", (0, -100, 8000, 6100)),
    )
    path = taken_down(building, loads={"roof_finishes_kPa": finishes})
    (span,) = (span for part in path.walls["A"].parts for span in part.spans)
    permanent = np.array([action.type == "permanent" for action in path.actions])
    return (span.moment @ permanent).max(), np.abs(span.shear @ permanent).max()


def test_a_lintel_carries_its_roof_and_itself():
    line = 3.1 * (5 + 1) + 0.2 * 0.4 * 25
    moment, _ = permanent_span(2400, 1.0)
    # The roof is cast on it, so each support acts (400 + 200)/2 past its face.
    assert moment == pytest.approx(line * 3000**2 / 8, rel=0.01)


def test_a_lintels_demand_never_falls_with_more_span_or_load():
    grid = np.array([[permanent_span(clear, load) for load in (0, 1, 4)] for clear in range(900, 4600, 600)])
    assert (np.diff(grid, axis=0) > 0).all()
    assert (np.diff(grid, axis=1) > 0).all()


def beside_a_step(step, low, mirrored=False):
    """The wall's parts, where its top steps up to 2800 at a window from x = 2000 to 3000."""
    outline = [(0, 0), (5000, 0), (5000, 2800), (step, 2800), (step, low), (0, low)]
    outline = [(5000 - x, y) for x, y in reversed(outline)] if mirrored else outline
    return parts((2000, 900, 3000, 2100), length=5000, outline=outline)


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize(("step", "low"), [(2000, 2000), (2000, 2100), (2000, 2150), (1950, 2000)])
def test_a_lintel_that_misses_the_lower_pier_is_a_cantilever_from_the_higher(step, low, mirrored):
    """It weighs 3.5 kN, and its support acts half its depth of 700 mm past the face."""
    (span,) = (span for part in beside_a_step(step, low, mirrored) for span in part.spans)
    assert (span.left_support, span.right_support) == ((2000, 0) if mirrored else (0, 2000))
    assert span.moment[:, 0].min() == pytest.approx(-3500 * (500 + 350))


@pytest.mark.parametrize(("step", "low"), [(1700, 2000), (2000, 2400)])
def test_a_lintel_that_reaches_the_lower_pier_is_a_span(step, low):
    (span,) = (span for part in beside_a_step(step, low) for span in part.spans)
    assert span.left_support == span.right_support == 2000
