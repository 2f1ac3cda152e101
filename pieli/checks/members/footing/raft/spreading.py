"""A concrete wall is far stiffer than the raft under it, and evens out the peaks that statics leaves."""

from dataclasses import replace

import numpy as np
from msgspec.structs import replace as changed

from pieli.checks.idealisation.tolerances import STIFF_WALL_REACH
from pieli.checks.members.footing.loading import Stem
from pieli.model.actions import Action


def spread_along(wall: Stem, actions: tuple[Action, ...]) -> Stem:
    """At 45°, with the same resultant. The elastic analysis has the wall's stiffness, and stays as it is."""
    loads, along = wall.footing_loads, int(wall.is_cross_wall)
    places, lengths = np.array([((own.x, own.z)[along], (own.length, own.width)[along]) for own in loads]).T
    if len(loads) < 3:
        return wall
    reach, axial = STIFF_WALL_REACH * wall.height / 2, wall.by_load[0]
    # Two stretches swap equal lengths of their loads, so an even load stays even up to the ends.
    swapped = np.outer(lengths, lengths) * (np.abs(places[:, None] - places) <= reach)
    swapped /= (swapped.sum(axis=1) / lengths).max()
    intensity = axial / lengths[:, None]
    spread = axial + swapped @ intensity - swapped.sum(axis=1)[:, None] * intensity
    arms = places - np.average(places, weights=lengths)
    spread += np.outer(lengths * arms / (lengths @ arms**2), arms @ (axial - spread))
    forces = np.where([action.analysis == "statics" for action in actions], spread, axial)
    return replace(
        wall, footing_loads=tuple(changed(own, axial=force) for own, force in zip(loads, forces, strict=True))
    )
