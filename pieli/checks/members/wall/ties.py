"""A wall's vertical ties, from which a storey can hang if the wall under it is lost."""

import math
from collections.abc import Iterable, Iterator, Sequence

from pieli.checks.codes import Working
from pieli.checks.members.shared import Notation, bar_area
from pieli.checks.members.shared.rows import singles
from pieli.checks.members.shared.ties import check_tie
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.choice import WallChoice
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.mesh import Mesh, spaced_bars
from pieli.checks.members.wall.mesh_bars import vertical_bars
from pieli.checks.members.wall.starters import UPRIGHT
from pieli.checks.members.wall.trial import Trial, first_holding
from pieli.model.bars import BarSet
from pieli.model.forces import WallPart
from pieli.text.messages import say

_UPRIGHT_SPACINGS = (2400.0, 1200.0, 600.0, 300.0, 150.0)
_LOWEST_STOREY = 1500.0


def vertical_tie_force(basis: WallBasis, work: Working | None = None) -> float:
    if (tying := basis.loads.tying) is None:
        return 0.0
    return basis.code.actions.vertical_tie(tying.building, tying.storey_load, work or Working())


def vertical_tie_bars(choice: WallChoice, placed: Sequence[BarSet]) -> list[BarSet]:
    """What each storey needs besides the upright bars that it has."""
    needed = vertical_tie_force(choice.basis) / choice.basis.materials.steel.strength
    return [
        row
        for storey in choice.storeys
        if needed
        and (piers := hanging_piers(chosen.part for chosen in storey.parts))
        and (lacking := needed - _upright_area(piers, placed)) > 0
        for row in _added(choice.basis, choice.layers, piers, lacking)
    ]


def _added(basis: WallBasis, layers: Layers, piers: Sequence[WallPart], area: float) -> list[BarSet]:
    """The lightest rows with this area, or else the heaviest. None is thicker than its layer."""
    stock = {*basis.settings.bars.main_mm, basis.edge_bar}
    sizes = tuple(size for size in stock if basis.edge_bar <= size <= max(layers.vertical_bar, 12.0))
    walls = [pier for pier in piers if pier.designed_as == "wall"]

    def rows(bars: Notation) -> list[BarSet]:
        return [row for pier in walls for row in vertical_bars(basis, layers, pier, Mesh(bars, bars))]

    choices = spaced_bars(sizes, _UPRIGHT_SPACINGS)
    return rows(first_holding(choices, lambda bars: _upright_area(piers, rows(bars)) >= area) or choices[-1])


def verify_vertical_ties(
    choice: WallChoice, bars: Sequence[BarSet], through_joints: dict[float, float]
) -> Iterator[tuple[str, Trial]]:
    """`through_joints` has the area of the bars through the joints under each storey that can have any."""
    basis = choice.basis
    for storey in choice.storeys:
        work, piers = Working(), hanging_piers(chosen.part for chosen in storey.parts)
        if not piers or not (force := vertical_tie_force(basis, work)):
            continue
        area = min(_upright_area(piers, bars), through_joints.get(piers[0].storey_bottom, math.inf))
        check = check_tie("vertical_tie", force, area, basis.materials, work)
        reason = say("Its vertical ties need more bars than Pieli finds room for.")
        widest = max(piers, key=lambda pier: pier.bounds[2] - pier.bounds[0])
        yield widest.id, Trial(checks=[check]) if check.holds else Trial(unchecked=[reason])


def hanging_piers(parts: Iterable[WallPart]) -> list[WallPart]:
    """Those of a storey that is high enough for a floor to hang from."""
    return [part for part in parts if part.upright and part.storey_top - part.storey_bottom >= _LOWEST_STOREY]


def _upright_area(piers: Sequence[WallPart], bars: Sequence[BarSet]) -> float:
    """Of the bars that run up the piers: the least at three heights, so that no lap counts twice."""
    area = 0.0
    for pier in piers:
        x0, y0, x1, y1 = pier.bounds
        own = [
            bar
            for row in bars
            if row.role in UPRIGHT and abs(row.points_mm[0][0] - row.points_mm[-1][0]) <= 2 * row.diameter_mm
            for bar in singles(row)
            if x0 < bar.points_mm[0][0] < x1
        ]
        area += min(
            sum(bar_area(bar.diameter_mm) for bar in own if bar.points_mm[0][1] < y < bar.points_mm[-1][1])
            for y in (y0 + share * (y1 - y0) for share in (0.1, 0.4, 0.7))
        )
    return area
