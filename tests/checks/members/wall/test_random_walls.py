"""What must hold for any wall."""

from functools import cache
from itertools import combinations

import pytest
import shapely

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.model.geometry import area_of
from pieli.model.settings import Settings
from tests.support.walls import bars_out_of_place, random_wall

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("seed", range(60))]


@cache
def checked(seed):
    settings = Settings(code=("EC2-FI", "EC2-FI", "EC2", "B4", "SP52")[seed % 5])
    results = assess(random_wall(seed), settings, design_code(settings))
    return results, next(element for element in results.elements if element.key == "W")


def test_its_loads_balance_and_its_design_runs_to_the_end(seed):
    results, _ = checked(seed)
    balance = results.equilibrium
    assert balance.applied_kN == pytest.approx(balance.grounded_kN + balance.unsupported_kN, abs=0.2)
    assert not [element.reason for element in results.elements if "internal error" in (element.reason or "")]


def test_its_parts_tile_it(seed):
    _, wall = checked(seed)
    face = area_of(wall.geometry.face)
    parts = [shapely.Polygon(part.outline_mm).intersection(face) for part in wall.parts]
    assert shapely.union_all(parts).symmetric_difference(face).area < 1e-4 * face.area
    assert sum(a.intersection(b).area for a, b in combinations(parts, 2)) < 1e-4 * face.area


def test_its_bars_lie_in_the_concrete_with_their_cover(seed):
    _, wall = checked(seed)
    linked = {part.id for part in wall.parts if "links T" in (part.reinforcement or "")}
    assert linked <= {row.part for row in wall.bars if row.role == "link"} or wall.status != "pass"
    assert wall.bars or wall.status != "pass"
    # A part that fails for lack of room shows the bars that do not fit.
    cramped = {
        p.id for p in wall.parts if any(c.id == "room_for_bars" and c.utilisation > 1 for c in p.checks)
    }
    bars = [row for row in wall.bars if row.part not in cramped]
    assert bars_out_of_place(wall.geometry, bars, wall.specification.cover_mm) == []


def test_the_bars_that_a_part_passed_with_run_its_whole_length(seed):
    """Less a nib at the end of a lintel, and a slope at the top of a pier."""
    _, wall = checked(seed)
    for part in (part for part in wall.parts if part.status == "pass"):
        x0, y0, x1, y1 = shapely.Polygon(part.outline_mm).bounds
        for bars in (row for row in wall.bars if row.part == part.id and row.shape == "A"):
            (ax, ay, _), (bx, by, _) = bars.points_mm
            if part.role == "lintel" and bars.role in ("top", "bottom"):
                assert ax <= x0 + 200 < x1 - 200 <= bx
            if bars.role == "main":
                assert ay <= y0 + 50 < y1 - (x1 - x0) <= by


def test_it_passes_only_if_every_check_holds(seed):
    _, wall = checked(seed)
    holds = all(check.utilisation <= 1 for part in wall.parts for check in part.checks)
    assert wall.status != "pass" or (holds and {part.status for part in wall.parts} == {"pass"})
