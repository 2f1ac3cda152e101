"""Where slabs meet walls, beams and columns, and which slabs lie on the ground."""

from collections import defaultdict
from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.statics.column import ColumnNode
from pieli.checks.analysis.statics.line_member import LineMember, Touch
from pieli.checks.analysis.statics.plan import AxisSegment, grown, joined, near_pairs, stretches_in
from pieli.checks.analysis.statics.restraint import RUNS_PAST
from pieli.checks.analysis.statics.site import Block
from pieli.checks.analysis.statics.slab import SlabNode, SlabSupport
from pieli.checks.analysis.statics.upright import UprightNode
from pieli.model.structure import Column, Member, Wall

_FLOOR_ZONE = 700.0
_BASEMENT = 1800.0
"""A space this high under a slab is a room, not fill."""


def touches_of(
    members: Sequence[tuple[Member, Sequence[AxisSegment]]], slabs: Sequence[SlabNode]
) -> list[list[Touch]]:
    """For each member, the slabs that reach it in plan at about its own levels."""
    sticks = [(i, member, stick) for i, (member, own) in enumerate(members) for stick in own]
    margin = max((slab.tolerance for slab in slabs), default=0.0)
    boxes = [
        stick.bounds(m.bottom - _FLOOR_ZONE - margin, m.top + _FLOOR_ZONE + margin, margin + _cladding(m))
        for _, m, stick in sticks
    ]
    found: list[list[Touch]] = [[] for _ in members]
    lines, areas, cache = [], [], {}
    for i, j in near_pairs(boxes, [slab.bounds for slab in slabs]):
        (owner, member, stick), slab = sticks[i], slabs[j]
        if isinstance(member, Column):
            if shapely.dwithin(slab.shape, stick.polygon(), slab.tolerance + 0.5):
                level = slab.underside(stick.point(stick.x1 / 2))
                found[owner].append(Touch(stick, stick.x0, stick.x1, (level, level), slab))
            continue
        key = j, round(stick.half + _cladding(member))
        if key not in cache:
            cache[key] = grown(slab.shape, key[1] + slab.tolerance + 1)
        lines.append((owner, stick, slab))
        areas.append(cache[key])
    for (owner, stick, slab), stretches in zip(
        lines, stretches_in([s for _, s, _ in lines], areas), strict=True
    ):
        for x0, x1 in stretches:
            if x1 - x0 > 2:
                levels = slab.underside(stick.point(x0)), slab.underside(stick.point(x1))
                found[owner].append(Touch(stick, x0, x1, levels, slab))
    return found


def _cladding(member: Member) -> float:
    """A slab may stop at the face of the layers on a wall's core."""
    return member.overall_thickness - member.thickness if isinstance(member, Wall) else 0.0


def floor_levels(member: Member, length: float, touches: Sequence[Touch]) -> list[float]:
    """The world z of the top of each floor that a wall or column runs past, and that holds half of it."""
    flat = [t for t in touches if t.slab.slope < 0.06 and t.slab.member.carries]
    ranked = sorted(flat, key=lambda touch: max(touch.levels) + touch.slab.depth)
    groups: list[tuple[float, list[Touch]]] = []
    for touch in ranked:
        top = max(touch.levels) + touch.slab.depth
        if groups and top - groups[-1][0] <= RUNS_PAST:
            groups[-1][1].append(touch)
        else:
            groups.append((top, [touch]))
    levels = []
    for _, group in groups:
        top = max(group[-1].levels) + group[-1].slab.depth
        underside = min(min(touch.levels) for touch in group)
        covered = sum(x1 - x0 for x0, x1 in joined((touch.x0, touch.x1) for touch in group))
        if (
            covered >= length / 2 - 1
            and member.bottom + RUNS_PAST < underside
            and top < member.top - RUNS_PAST
        ):
            levels.append(top)
    return levels


def support_slabs(node: LineMember, only: SlabNode | None = None) -> None:
    """Make it a support of each slab whose underside it reaches."""
    for touch in node.touches:
        slab, stick = touch.slab, touch.stick
        x0, x1 = max(touch.x0, node.x0), min(touch.x1, node.x1)
        if x1 - x0 <= 2 or only not in (None, slab):
            continue
        levels = touch.level(x0), touch.level(x1)
        below = slab.tolerance + slab.slope * stick.half + min(slab.lining, 300.0) + 0.5
        stretches = node.bearing(x0, x1, levels, below)
        if node.kind == "beam" and not stretches:
            stretches = node.bearing(x0, x1, (levels[0] + slab.depth / 2, levels[1] + slab.depth / 2), 0.0)
        for a, b in stretches:
            level = touch.level((a + b) / 2)
            if b - a <= 2:
                continue
            node.borne.add(slab)
            if isinstance(node, UprightNode):
                node.holds.append((a, b, max(touch.level(a), touch.level(b))))
            shared = min(node.top, level + slab.depth) - max(level, node.bottom)
            overlap = max(shared, 0.0) if node.member.material.family == "concrete" else 0.0
            if isinstance(node, ColumnNode):
                centre, half = stick.point(stick.x1 / 2), (stick.x1 / 2, stick.half)
                slab.supports.append(SlabSupport(node, centre, centre, stick.direction, half, level, overlap))
            else:
                ends = stick.point(a), stick.point(b)
                slab.supports.append(
                    SlabSupport(node, *ends, stick.direction, (0.0, stick.half), level, overlap)
                )


def bed_slabs(slabs: Sequence[SlabNode], blocks: dict[str, Block]) -> None:
    """A slab at ground level bears on the ground, but for the part that has a basement under it."""
    low = [s for s in slabs if s.member.on_ground or blocks[s.member.key].is_low(s.bottom, s.settings)]
    under: dict[int, list[BaseGeometry]] = defaultdict(list)
    reach = [(*s.bounds[:2], s.bottom - 10_000, *s.bounds[3:5], s.bottom - _BASEMENT) for s in low]
    for i, j in near_pairs(reach, [slab.bounds for slab in slabs]):
        under[i].append(slabs[j].outline)
    for i, slab in enumerate(low):
        if slab.member.one_way and slab.supports and not slab.member.on_ground:
            continue
        tall = [each for each in slab.supports if each.level - each.node.bottom >= _BASEMENT]
        if not under[i] and tall:
            under[i].append(
                shapely.multipoints([p for each in tall for p in (each.start, each.end)]).convex_hull
            )
        void = shapely.union_all([grown(each, 400.0) for each in under[i]]).intersection(slab.shape)
        if slab.supports and void.area > 0.9 * slab.shape.area:
            continue
        slab.grounded = True
        is_void = tall and void.area > 4e6
        slab.suspended = shapely.union_all([p for p in shapely.get_parts(void) if p.area and is_void])
        near = grown(slab.suspended, 400.0)
        slab.supports = [
            s for s in slab.supports if is_void and near.intersects(shapely.LineString([s.start, s.end]))
        ]
