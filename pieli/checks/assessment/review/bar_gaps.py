"""Where a reinforced model lacks bars: in a whole member, through a joint, or round an opening."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.tolerances import BAR_END_ZONE, LEG_COSINE, TOUCHING_GAP, TRIMMING_DISTANCE
from pieli.checks.members.placed.legs import LocalBars, X, Y, Z, in_axes
from pieli.checks.members.shared.materials import is_precast
from pieli.model.actions import Array
from pieli.model.geometry import Ring, area_of
from pieli.model.model_bars import MemberBars
from pieli.model.settings import Settings
from pieli.model.structure import Column, Finding, Member, Slab, Structure, Wall
from pieli.text.messages import say

_LEAST_OPENING = 300.0
"""mm. A shorter side fits between the bars of a mesh."""
_WIDEST_MESH = 500.0
"""mm. A wall with fewer upright bars than one to this length has edge bars only."""
_MOST_OF_A_SIDE = 0.8


def missing_bars(structure: Structure, settings: Settings) -> Iterator[Finding]:
    concrete = [m for m in structure.members if m.material.family == "concrete" and m.carries and m.plan]
    reinforced = [(m, m.model_bars) for m in concrete if m.model_bars and m.model_bars.own]
    kinds = {type(member) for member, _ in reinforced}
    for member in concrete:
        if type(member) in kinds and not (member.model_bars and member.model_bars.is_reinforced):
            message = say("A concrete member has no bars, where others of its kind have: model them.")
            yield Finding("no-bars", "warning", message, (member.global_id,), (_label(member),))
    plans = shapely.make_valid(np.array([area_of(member.plan) for member in concrete], dtype=object))
    tree = shapely.STRtree(plans)
    for member, bars in reinforced:
        if isinstance(member, Wall | Column) and not is_precast(member, settings.for_member(member)):
            beside = (concrete[number] for number in tree.query(area_of(member.plan), "intersects"))
            if any(other.bottom < member.bottom - TOUCHING_GAP <= other.top for other in beside):
                yield from _starters(member, bars)
        yield from _trimming(member, bars)


def _label(member: Member) -> str:
    return f"{member.name} ({member.storey})"


def _starters(member: Wall | Column, bars: MemberBars) -> Iterator[Finding]:
    is_wall = isinstance(member, Wall)
    runs = member.runs if isinstance(member, Wall) else (member.run,)
    length, depth = (
        (member.length, member.thickness) if isinstance(member, Wall) else (member.width, member.depth)
    )
    local = LocalBars((*bars.own, *bars.near), runs)
    upright = [leg for leg in local.legs(Y) if 0 < leg.at[X] < length and abs(leg.at[Z]) < depth / 2]
    standing = [leg for leg in upright if 0 <= leg.low <= BAR_END_ZONE and leg.high > member.height / 2]
    is_caged = len(standing) > (max(2 * length / _WIDEST_MESH, 4) if is_wall else 0)
    if is_caged and not any(leg.crosses(0.0) for leg in upright):
        message = say("No bar passes through the joint under a reinforced wall or column: add starters.")
        chosen = sorted({local.bars[leg.number].bar.global_id for leg in standing})
        yield Finding("missing-starter", "warning", message, (member.global_id, *chosen), (_label(member),))


def _trimming(member: Member, bars: MemberBars) -> Iterator[Finding]:
    flatten: Callable[[Array], Array]
    if isinstance(member, Wall):
        runs = member.runs
        rings, solid, flatten = member.openings, area_of(member.face), lambda line: in_axes(line, runs)[:, :2]
    elif isinstance(member, Slab):
        rings = tuple(hole for region in member.plan for hole in region.holes_mm)
        solid, flatten = area_of(member.plan), lambda line: line[:, :2]
    else:
        return
    sides = [_sides(ring, solid) for ring in rings]
    if not any(sides):
        return
    lines = [flatten(cover.bar.line) for cover in bars.covers]
    starts, ends = (np.concatenate([line[part] for line in lines]) for part in (slice(-1), slice(1, None)))
    if count := sum(not all(_is_trimmed(side, starts, ends) for side in own) for own in sides):
        message = say("An opening has no bar along one of its sides: add trimming bars.")
        detail = say("{name}, openings: {count}", name=_label(member), count=count)
        yield Finding("untrimmed-opening", "warning", message, (member.global_id,), (detail,))


def _sides(ring: Ring, solid: BaseGeometry) -> list[Array]:
    """Those of the rectangle round an opening that have concrete beyond them."""
    box = shapely.oriented_envelope(shapely.multipoints(ring))
    if not isinstance(box, shapely.Polygon):
        return []
    centre, sides = np.array(box.centroid.coords[0]), []
    for side in map(np.array, pairwise(box.exterior.coords)):
        outward = side.mean(axis=0) - centre
        beyond = side.mean(axis=0) + outward / np.linalg.norm(outward) * TRIMMING_DISTANCE
        if np.linalg.norm(side[1] - side[0]) > _LEAST_OPENING and shapely.contains_xy(solid, *beyond):
            sides.append(side)
    return sides


def _is_trimmed(side: Array, starts: Array, ends: Array) -> bool:
    length = float(np.linalg.norm(side[1] - side[0]))
    way = (side[1] - side[0]) / length
    along: Sequence[Array] = [(points - side[0]) @ way for points in (starts, ends)]
    away = np.abs(((starts + ends) / 2 - side[0]) @ (way[1], -way[0]))
    is_parallel = np.abs(along[1] - along[0]) >= LEG_COSINE * np.linalg.norm(ends - starts, axis=1)
    beside = is_parallel & (away <= TRIMMING_DISTANCE)
    at = np.linspace(0.0, length, 21)[:, None]
    covered = (np.minimum(*along)[beside] <= at) & (at <= np.maximum(*along)[beside])
    return bool(covered.any(axis=1).mean() >= _MOST_OF_A_SIDE)
