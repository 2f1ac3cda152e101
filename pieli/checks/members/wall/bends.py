"""The bars through a slight bend in plan."""

import math

from msgspec.structs import replace

from pieli.checks.members.shared import round_down
from pieli.checks.members.wall.basis import WallBasis
from pieli.model.bars import BarSet
from pieli.model.geometry import run_at


def bars_through_bend(basis: WallBasis, x: float, size: float, depth: float, reach: float) -> list[BarSet]:
    """Three at a level, which `reach` no further than this from the bend at `x`.

    One follows the outer face. A bar round the inner corner would straighten and burst its cover, so
    the two of that face cross, and each goes on towards the outer face of the other run.

    Paths are complex: from the bend, with the first run along the real axis and the second turning
    towards +i. Each lies mostly in the run whose axes it is in, which is how that run is known.
    """
    (ax, ay), (bx, by) = (run_at(basis.wall.runs, x + side).direction for side in (-1.0, 1.0))
    way, inner_side = (
        complex(ax * bx + ay * by, abs(ay * bx - ax * by)),
        math.copysign(1.0, ay * bx - ax * by),
    )
    bender, mitre, across = basis.materials.bender(), depth * way.imag / (1 + way.real), 2 * depth / way.imag
    outer, inner, leg = complex(mitre, -depth), complex(-mitre, depth), leg_past_bend(depth, reach)
    back = round_down(reach - mitre, 10)
    if across < leg:
        rest = max(round_down(back - across, 10), bender.shortest_leg(size))
        crossing = [inner - across * way - rest, inner - across * way, inner + leg * way]
    else:
        crossing = [inner - back, inner + leg]
    mirrored = [complex(-point.real, point.imag) for point in crossing]
    return [
        replace(bender.bent("corner", size, points), projects=True)
        for path in ([outer - back, outer, outer + leg * way], crossing, mirrored)
        for points in [[(round(x + at.real, 3), 0.0, round(inner_side * at.imag, 3)) for at in path]]
    ]


def leg_past_bend(depth: float, reach: float) -> float:
    """The length that each of them has, at least, on either side of the bend."""
    return round_down(reach - 5 * depth, 10)
