"""The ground under a footing, by EN 1997-1, whatever code the concrete follows."""

from pieli.checks.members.footing.ground.base import (
    PERMANENT,
    Base,
    GroundCombinations,
    JoinedBase,
    RigidBase,
    RowChoice,
    combined,
    only,
)
from pieli.checks.members.footing.ground.bearing import bearing, bearing_load
from pieli.checks.members.footing.ground.settlement import Settlement, settlement
from pieli.checks.members.footing.ground.soil import (
    CONCRETE,
    WATER,
    Ground,
    ground_of,
    soil_assumptions,
    soil_inputs,
)
from pieli.checks.members.footing.ground.stability import (
    eccentricity,
    overturning,
    sliding,
    sliding_force,
    uplift,
)
from pieli.checks.members.footing.ground.sweep import Sweep

__all__ = [
    "CONCRETE",
    "PERMANENT",
    "WATER",
    "Base",
    "Ground",
    "GroundCombinations",
    "JoinedBase",
    "RigidBase",
    "RowChoice",
    "Settlement",
    "Sweep",
    "bearing",
    "bearing_load",
    "combined",
    "eccentricity",
    "ground_of",
    "only",
    "overturning",
    "resistance_and_stability",
    "settlement",
    "sliding",
    "sliding_force",
    "soil_assumptions",
    "soil_inputs",
    "uplift",
]


def resistance_and_stability(
    base: RigidBase, ground: Ground, rules: GroundCombinations, as_it_slides: Base | None = None
) -> list[Sweep]:
    """Each result has a `utilisation` for a search, and writes its `check()` when asked."""
    return [
        bearing(base, ground, rules),
        sliding(as_it_slides or base, ground, rules),
        overturning(base, rules, [1] if base.is_strip else [0, 1]),
        eccentricity(base, rules),
        *uplift(base, rules),
    ]
