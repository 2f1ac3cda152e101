"""The ground under a footing, by EN 1997-1, whatever code the concrete follows."""

from pieli.checks.members.footing.ground.base import PERMANENT, Base, GroundCombinations, combined
from pieli.checks.members.footing.ground.bearing import bearing
from pieli.checks.members.footing.ground.settlement import Settlement, settlement
from pieli.checks.members.footing.ground.soil import (
    CONCRETE,
    WATER,
    Ground,
    ground_of,
    soil_assumptions,
    soil_inputs,
)
from pieli.checks.members.footing.ground.stability import eccentricity, overturning, sliding, uplift
from pieli.checks.members.footing.ground.sweep import Sweep
from pieli.checks.members.shared import noting

__all__ = [
    "CONCRETE",
    "PERMANENT",
    "WATER",
    "Base",
    "Ground",
    "GroundCombinations",
    "Settlement",
    "Sweep",
    "bearing",
    "combined",
    "ground_of",
    "resistance_and_stability",
    "soil_assumptions",
    "soil_inputs",
    "verify_ground",
]


def resistance_and_stability(base: Base, ground: Ground, rules: GroundCombinations) -> list[Sweep]:
    found = [
        bearing(base, ground, rules),
        sliding(base, ground, rules),
        overturning(base, rules),
        eccentricity(base, rules),
    ]
    return [*found, uplift(base, rules)] if (base.effects[0] < 0).any() else found


def verify_ground(
    base: Base, ground: Ground, rules: GroundCombinations, unchecked: list[str]
) -> list[Sweep | Settlement]:
    """Each result has a `utilisation` for a search, and writes its `check()` when asked."""
    found: list[Sweep | Settlement] = [*resistance_and_stability(base, ground, rules)]
    with noting(unchecked):
        found.append(settlement(base, ground, rules))
    return found
