"""The model's level bars under a concentrated load, against splitting."""

from pieli.checks.codes import LoadedArea, Working
from pieli.checks.members.placed.legs import Y
from pieli.checks.members.placed.wall_bars import WallBars
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.bearings import SplittingTies, check_splitting, splitting_zone
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.trial import Trial
from pieli.model.forces import Bearing, WallPart

_BESIDE_THE_ZONE = 30.0


def splitting_ties(wall: WallBars) -> SplittingTies:
    """Bars that are too few count for nothing, and the load then does not spread."""

    def tie(
        basis: WallBasis,
        _: Layers,
        part: WallPart,
        bearing: Bearing,
        area: LoadedArea,
        splitting: tuple[float, str],
        work: Working,
    ) -> Trial | None:
        bottom, top = splitting_zone(basis, part, bearing, area)
        legs = (leg for leg in wall.level if bottom - _BESIDE_THE_ZONE <= leg.at[Y] <= top + _BESIDE_THE_ZONE)
        closed = (
            leg._replace(before=1e4, after=1e4) if min(leg.before, leg.after) > wall.half else leg
            for leg in legs
        )
        bars = wall.poor_bond.through(closed, bearing.x)
        if not (whole := sum(bar.leg.area for bar in bars)):
            return None
        check = check_splitting(basis, whole, sum(bar.area for bar in bars) / whole, splitting, work)
        return Trial(checks=[check]) if check.holds else None

    return tie
