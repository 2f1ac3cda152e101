"""Where slabs meet walls, beams and columns, and which slabs lie on the ground."""

from collections import defaultdict
from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts.column import ColumnNode
from pieli.checks.idealisation.contacts.line_member import LineMember, Touch
from pieli.checks.idealisation.contacts.plan import (
    AxisSegment,
    Interval,
    grown,
    joined,
    near_pairs,
    stretches_in,
)
from pieli.checks.idealisation.contacts.site import BuildingExtent
from pieli.checks.idealisation.contacts.slab import SlabNode, SlabSupport
from pieli.checks.idealisation.contacts.upright import UprightNode
from pieli.checks.idealisation.tolerances import (
    BASEMENT_HEADROOM,
    LEAST_BASEMENT_AREA,
    LEAST_CRAWL_SPACE,
    LEAST_FLOOR_BEARING,
    LEAST_PLINTH_HEIGHT,
    LEVEL_FLOOR_SLOPE,
    LONGEST_REACH,
    RUNS_PAST_FLOOR,
    SLAB_SEARCH_HEIGHT,
)
from pieli.model.structure import Column, Member, Wall


def touches_of(
    members: Sequence[tuple[Member, Sequence[AxisSegment]]], slabs: Sequence[SlabNode]
) -> list[list[Touch]]:
    """For each member, the slabs that reach it in plan at about its own levels."""
    segments = [(i, member, segment) for i, (member, own) in enumerate(members) for segment in own]
    margin = max((slab.tolerance for slab in slabs), default=0.0)
    boxes = [
        segment.bounds(
            m.bottom - SLAB_SEARCH_HEIGHT - margin, m.top + SLAB_SEARCH_HEIGHT + margin, margin + _cladding(m)
        )
        for _, m, segment in segments
    ]
    found: list[list[Touch]] = [[] for _ in members]
    lines, areas, cache = [], [], {}
    for i, j in near_pairs(boxes, [slab.bounds for slab in slabs]):
        (owner, member, segment), slab = segments[i], slabs[j]
        if isinstance(member, Column):
            if shapely.dwithin(slab.shape, segment.polygon(), slab.tolerance + 0.5):
                level = slab.underside(segment.point(segment.x1 / 2))
                found[owner].append(Touch(segment, segment.x0, segment.x1, (level, level), slab))
            continue
        key = j, round(segment.half + _cladding(member))
        if key not in cache:
            cache[key] = grown(slab.shape, key[1] + slab.tolerance + 1)
        lines.append((owner, segment, slab))
        areas.append(cache[key])
    for (owner, segment, slab), stretches in zip(
        lines, stretches_in([s for _, s, _ in lines], areas), strict=True
    ):
        for x0, x1 in stretches:
            if x1 - x0 > 2:
                levels = slab.underside(segment.point(x0)), slab.underside(segment.point(x1))
                found[owner].append(Touch(segment, x0, x1, levels, slab))
    return found


def _cladding(member: Member) -> float:
    """A slab may stop at the face of the layers on a wall's core."""
    return member.overall_thickness - member.thickness if isinstance(member, Wall) else 0.0


def covered_at(touch: Touch, z: float) -> list[Interval]:
    """The stretches of a touch over which the slab itself reaches this z of the member."""
    line = AxisSegment(touch.segment.point(0.0, z), touch.segment.direction, touch.x0, touch.x1, 0.0)
    return stretches_in([line], [touch.slab.shape])[0]


def floor_levels(member: Member, length: float, touches: Sequence[Touch]) -> list[float]:
    """The world z of the top of each floor that a wall or column runs past, and that holds half of it."""
    flat = [t for t in touches if t.slab.slope < LEVEL_FLOOR_SLOPE and t.slab.member.carries]
    ranked = sorted(flat, key=lambda touch: max(touch.levels) + touch.slab.depth)
    groups: list[tuple[float, list[Touch]]] = []
    for touch in ranked:
        top = max(touch.levels) + touch.slab.depth
        if groups and top - groups[-1][0] <= RUNS_PAST_FLOOR:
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
            and member.bottom + RUNS_PAST_FLOOR < underside
            and top < member.top - RUNS_PAST_FLOOR
        ):
            levels.append(top)
    return levels


def support_slabs(node: LineMember, only: SlabNode | None = None) -> None:
    """Make it a support of each slab whose underside it reaches."""
    for touch in node.touches:
        slab, segment = touch.slab, touch.segment
        x0, x1 = max(touch.x0, node.x0), min(touch.x1, node.x1)
        if x1 - x0 <= 2 or only not in (None, slab):
            continue
        levels = touch.level(x0), touch.level(x1)
        below = slab.tolerance + slab.slope * segment.half + min(slab.lining, 300.0) + 0.5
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
                centre, half = segment.point(segment.x1 / 2), (segment.x1 / 2, segment.half)
                slab.supports.append(
                    SlabSupport(node, centre, centre, segment.direction, half, level, overlap)
                )
            else:
                ends = segment.point(a), segment.point(b)
                slab.supports.append(
                    SlabSupport(node, *ends, segment.direction, (0.0, segment.half), level, overlap)
                )


def bed_slabs(slabs: Sequence[SlabNode], buildings: dict[str, BuildingExtent]) -> None:
    """A slab at ground level bears on the ground, unless it rests on walls or has a basement under it."""
    low = [slab for slab in slabs if _may_be_bedded(slab, buildings[slab.member.key])]
    under: dict[int, list[BaseGeometry]] = defaultdict(list)
    reach = [(*s.bounds[:2], s.bottom - 10_000, *s.bounds[3:5], s.bottom - BASEMENT_HEADROOM) for s in low]
    for i, j in near_pairs(reach, [slab.bounds for slab in slabs]):
        under[i].append(slabs[j].outline)
    for i, slab in enumerate(low):
        if slab.settings.slabs.on_ground:
            slab.grounded, slab.suspended, slab.supports = True, shapely.Polygon(), []
            continue
        if (slab.one_way and slab.supports and not slab.member.on_ground) or _spans_between_plinths(slab):
            continue
        tall = [
            support for support in slab.supports if support.level - support.node.bottom >= BASEMENT_HEADROOM
        ]
        if not under[i] and tall:
            under[i].append(
                shapely.multipoints([p for support in tall for p in (support.start, support.end)]).convex_hull
            )
        void = shapely.union_all([grown(outline, 400.0) for outline in under[i]]).intersection(slab.shape)
        if slab.supports and void.area > 0.9 * slab.shape.area:
            continue
        slab.grounded = True
        is_void = tall and void.area > LEAST_BASEMENT_AREA
        slab.suspended = shapely.union_all([p for p in shapely.get_parts(void) if p.area and is_void])
        near = grown(slab.suspended, 400.0)
        slab.supports = [
            s for s in slab.supports if is_void and near.intersects(shapely.LineString([s.start, s.end]))
        ]


def _may_be_bedded(slab: SlabNode, building: BuildingExtent) -> bool:
    stated = slab.settings.slabs.on_ground
    return stated is not False and (slab.member.on_ground or building.is_low(slab.bottom, slab.settings))


def _spans_between_plinths(slab: SlabNode) -> bool:
    """Whether it rests on walls or beams, and can span between them. The fill under it may settle."""
    least = LEAST_CRAWL_SPACE if slab.member.on_ground else LEAST_PLINTH_HEIGHT
    lines = [
        line
        for support in slab.supports
        if support.node.kind == "beam"
        or (support.node.kind == "wall" and support.level - support.node.bottom >= least)
        if _bears_on(slab, line := shapely.LineString([support.start, support.end]), support.half[1])
    ]
    if not lines or not slab.member.carries:
        return False
    reach, supports = LONGEST_REACH * slab.member.thickness, shapely.multilinestrings(lines)
    beyond = slab.shape.difference(supports.buffer(reach, quad_segs=4))
    overhang = slab.shape.difference(grown(supports.convex_hull, reach / 2))
    return bool(beyond.union(overhang).area < 0.02 * slab.shape.area)


def _bears_on(slab: SlabNode, line: shapely.LineString, half_width: float) -> bool:
    core = line.buffer(max(half_width - LEAST_FLOOR_BEARING, 1.0), cap_style="flat")
    return bool(slab.shape.intersection(core).length > line.length)
