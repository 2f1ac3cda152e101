"""The soil that stands against each stretch of wall, for the footing under it to weigh."""

from collections.abc import Mapping, Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.idealisation.contacts import WallNode
from pieli.checks.loads import BuildingLoads
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Run, run_at


def with_backfill(
    seats: Sequence[FootingLoad],
    runs: tuple[Run, ...],
    top: float,
    walls: Mapping[str, Sequence[WallNode]],
    loads: BuildingLoads,
) -> tuple[FootingLoad, ...]:
    """`runs` are the axes of the seats, and `top` is the level that they bear at."""
    found = []
    for seat in seats:
        run = run_at(runs, seat.x)
        point, (dx, dy) = run.to_world(seat.x, 0.0, seat.z)[:2], run.direction
        outwards, heights = (dy, -dx) if seat.length >= seat.width else (dx, dy), [0.0]
        for wall in walls.get(seat.key, ()):
            segment = wall.segment_near(point)
            facing = float(np.sign(segment.axes()[1] @ outwards))
            heights += [
                facing * soil.side * max(soil.level - top, 0.0)
                for soil in loads.exposure[wall].backfills
                if soil.x0 <= segment.local(point)[0] <= soil.x1
            ]
        found.append(replace(seat, backfill=max(heights, key=abs)) if any(heights) else seat)
    return tuple(found)
