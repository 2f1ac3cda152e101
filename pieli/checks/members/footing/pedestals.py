"""Pedestals that are off a footing's centre or modelled apart from it, and sockets."""

from collections.abc import Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.ground import CONCRETE, combined
from pieli.checks.members.footing.loading import about, forces_of
from pieli.checks.members.footing.steps import plain_block
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.forces import FootingLoad
from pieli.model.structure import Footing, FootingBlock, Upstand
from pieli.text.messages import say

_PEDESTAL = say("A pedestal, on the area that is centred on the resultant.")
_NEEDS_BARS = say("A pedestal needs a design of its own, as a column or a wall.")


def on_the_base(footing: Footing, seats: Sequence[FootingLoad], permanent: int) -> list[FootingLoad]:
    """The loads where they reach the base. Each upstand weighs through what stands on it, or by itself."""
    if not footing.upstands:
        return list(seats)
    rise = footing.top - footing.run.origin_mm[2] - footing.height
    lowered = [replace(seat, moment=seat.moment + rise * seat.horizontal) for seat in seats]
    for block, _ in footing.upstands:
        x, z = _centre(block)
        index = min(range(len(lowered)), key=lambda i: np.hypot(lowered[i].x - x, lowered[i].z - z))
        seat = lowered[index]
        weight = _weight(block) * (np.arange(len(seat.axial)) == permanent)
        moment = seat.moment + np.outer((x - seat.x, z - seat.z), weight)
        lowered[index] = replace(seat, axial=seat.axial + weight, moment=moment)
    return lowered


def upstand_checks(
    basis: FootingBasis, upstands: Sequence[Upstand], seats: Sequence[FootingLoad], unchecked: list[str]
) -> Iterator[Check]:
    """A pedestal is plain concrete. A socket that has no design is left to the engineer, with its force."""
    top = max((block.top for block, _ in upstands), default=0.0)
    for block, wall in upstands:
        on_it = [seat for seat in seats if block.x0 <= seat.x <= block.x1 and block.z0 <= seat.z <= block.z1]
        if not on_it:
            continue
        forces, rise = _combined(basis, block, on_it), top - block.bottom
        size = block.x1 - block.x0, block.z1 - block.z0
        if wall:
            unchecked.append(_socket_force(forces, block.top - block.bottom))
        elif check := plain_block(basis, size, rise, forces, _PEDESTAL):
            yield check
        else:
            unchecked.append(_NEEDS_BARS)


def _combined(basis: FootingBasis, block: FootingBlock, seats: Sequence[FootingLoad]) -> Array:
    """Six forces by combinations, about its centre and with its weight."""
    forces = about(_centre(block), np.array([(seat.x, seat.z) for seat in seats]), forces_of(seats)[:, None])
    forces[0, :, basis.permanent] += _weight(block)
    return combined(forces, basis.ultimate.factors)[:, 0]


def _socket_force(forces: Array, depth: float) -> str:
    """On a smooth socket, with the upper force a sixth of the depth down and the lower one a sixth up."""
    force = (1.5 * np.abs(forces[1:3]) / depth + 1.25 * np.abs(forces[3:5])).max()
    return say(
        "The walls of its socket are not designed. The column presses on them with up to {force:.0f} kN.",
        force=force / 1e3,
    )


def _centre(block: FootingBlock) -> tuple[float, float]:
    return (block.x0 + block.x1) / 2, (block.z0 + block.z1) / 2


def _weight(block: FootingBlock) -> float:
    return CONCRETE * (block.x1 - block.x0) * (block.z1 - block.z0) * (block.top - block.bottom)
