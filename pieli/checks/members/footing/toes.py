"""The soil that lies on a footing outside a basement wall or a retaining wall."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.loading import FootingBody, Stem
from pieli.model.forces import FootingLoad


def soil_on_toes(basis: FootingBasis, body: FootingBody, stems: Sequence[Stem]) -> Iterator[FootingLoad]:
    """What it weighs beyond the soil that covers the whole footing, beside each stretch of wall."""
    even = basis.ground(body.depth).effective_stress(max(body.depth - body.height, 0.0))
    for load in (load for stem in stems for load in stem.footing_loads if load.backfill):
        side, soil = math.copysign(1.0, load.backfill), abs(load.backfill) + body.total_height
        width = min(body.size[1] / 2 - side * load.z - load.width / 2, body.size[1])
        pressure = basis.ground(soil).effective_stress(soil - body.height) - even
        if width >= 1 and pressure > 0 and load.length >= load.width:
            weight, nothing = np.zeros_like(load.axial), np.zeros_like(load.moment)
            weight[basis.permanent] = pressure * width * load.length
            yield FootingLoad(
                key="",
                x=load.x,
                z=side * (body.size[1] - width) / 2,
                length=load.length,
                width=width,
                axial=weight,
                moment=nothing,
                horizontal=nothing,
            )
