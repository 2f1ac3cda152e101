"""Finishes, insulation and toppings that are modelled as slabs of their own."""

from collections import defaultdict
from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts.plan import near_pairs
from pieli.checks.idealisation.contacts.slab import SlabNode
from pieli.checks.idealisation.tolerances import CEILING_GAP, FINISH_GAP


def lay_finishes(slabs: Sequence[SlabNode]) -> list[SlabNode]:
    """Add each layer's weight to the slabs that bear it, and give the slabs that are no layer."""
    ranked = sorted(slabs, key=_precedence)
    reach = [(*s.bounds[:2], s.bottom - 3 * FINISH_GAP, *s.bounds[3:5], s.top + CEILING_GAP) for s in ranked]
    earlier: dict[int, list[SlabNode]] = defaultdict(list)
    for i, j in near_pairs(reach, [slab.bounds for slab in ranked]):
        if j < i:
            earlier[i].append(ranked[j])
    decks: dict[SlabNode, None] = {}
    for i, slab in enumerate(ranked):
        hosts = _hosts(slab, [other for other in earlier[i] if other in decks])
        hosted = sum(area.area for _, area, _ in hosts)
        if hosted < (0.8 if slab.member.carries else 0.5) * slab.shape.area:
            decks[slab] = None
            continue
        for host, area, rise in hosts:
            host.layers.append((slab, area, slab.member.weight / hosted))
            host.build_up = max(host.build_up, rise + slab.depth - host.depth)
            if rise + slab.depth >= -host.lining - 5:
                host.lining = max(host.lining, -rise)
    return [slab for slab in slabs if slab in decks]


def _precedence(slab: SlabNode) -> tuple[bool, float, float, str]:
    carries = slab.member.carries
    return not carries, -round(slab.member.thickness) if carries else 0, round(slab.bottom), slab.member.key


def _hosts(layer: SlabNode, candidates: list[SlabNode]) -> list[tuple[SlabNode, BaseGeometry, float]]:
    """Each slab that bears part of the layer, that part, and how far its underside is above the slab's."""
    over, under = (layer.tolerance, layer.tolerance) if layer.member.carries else (FINISH_GAP, CEILING_GAP)
    found = []
    for host in candidates:
        if layer.member.carries and abs(host.slope - layer.slope) > 0.05:
            continue
        shared = layer.shape.intersection(host.shape)
        if shared.area > 1000:
            point = shared.centroid.coords[0][:2]
            rise = layer.underside(point) - host.underside(point)
            gap = max(rise - host.depth - host.build_up, 0.0)
            if gap <= over and -rise - layer.depth <= under:
                found.append((max(gap, -rise - layer.depth), host, rise))
    hosts, free = [], layer.shape
    for _, host, rise in sorted(found, key=lambda candidate: round(candidate[0])):
        area = shapely.union_all(
            [part for part in shapely.get_parts(free.intersection(host.shape)) if part.area]
        )
        if area.area > 1000:
            hosts.append((host, area, rise))
            free = free.difference(host.shape)
    return hosts
