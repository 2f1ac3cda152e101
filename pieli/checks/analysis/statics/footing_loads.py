"""What a wall or column puts on its footing."""

import math

import numpy as np

from pieli.checks.idealisation.contacts.plan import AxisSegment
from pieli.checks.loads.load import Load
from pieli.geometry.sections import properties_of
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Ring
from pieli.model.structure import Column, Member

_STRETCH = 700.0
"""The least length of wall in one footing load, where there is that much."""


def footing_loads_of(load: Load, base: AxisSegment) -> list[FootingLoad]:
    """The footing loads in the axes of `base`. A wall gives one for each stretch of about a metre."""
    axes, nothing = base.axes(), np.zeros((2, load.forces.shape[1] - 1))
    local = (load.points - base.origin) @ axes
    moment = nothing if load.moment is None else axes @ load.moment[:, :-1]
    horizontal = nothing if load.horizontal is None else axes @ load.horizontal[:, :-1]
    key, forces, lengths = load.source.key if load.source else "", load.forces[:, :-1], load.lengths.tolist()
    if load.concentrated or not sum(lengths):
        length, width = base.extent(load.direction, load.size)
        is_round = isinstance(load.source, Column) and load.source.round
        outline, scale = _polygon_of(load.source, base)
        return [
            FootingLoad(
                key=key,
                x=float(local[0, 0]),
                z=float(local[0, 1]),
                length=load.size[0] if is_round else max(scale * length, 100.0),
                width=load.size[0] if is_round else max(scale * width, 100.0),
                round=is_round,
                outline=outline,
                axial=forces.sum(axis=0),
                moment=moment + (local - local[0]).T @ forces,
                horizontal=horizontal,
            )
        ]
    footing_loads, whole, places = [], sum(lengths), local.tolist()
    for start, stop in _stretches(lengths):
        size = sum(lengths[start:stop])
        length, width = base.extent(load.direction, (size, load.size[1]))
        x, z = (sum(places[i][axis] * lengths[i] for i in range(start, stop)) / size for axis in (0, 1))
        footing_load = FootingLoad(
            key=key,
            x=x,
            z=z,
            length=length,
            width=width,
            is_wall=True,
            axial=forces[start:stop].sum(axis=0),
            moment=moment * (size / whole),
            horizontal=horizontal * (size / whole),
        )
        footing_loads.append(footing_load)
    return footing_loads


def _polygon_of(member: Member | None, base: AxisSegment) -> tuple[Ring, float]:
    """A polygonal column's section in the axes of `base`, and what scales its extent to the same area."""
    if not isinstance(member, Column) or not member.section:
        return (), 1.0
    outline = tuple(base.local(member.run.to_world(x, 0.0, z)[:2]) for x, z in member.section)
    return outline, math.sqrt(properties_of(member.section).area / (member.width * member.depth))


def _stretches(lengths: list[float]) -> list[tuple[int, int]]:
    """Ranges of rows, as equal in length as the rows allow."""
    count = max(int(sum(lengths) / _STRETCH), 1)
    step, reached, cuts = sum(lengths) / count, 0.0, [0]
    for i, length in enumerate(lengths):
        if i and reached + length / 2 > step * len(cuts) + 0.01:
            cuts.append(i)
        reached += length
    return list(zip(cuts, (*cuts[1:], len(lengths)), strict=True))
