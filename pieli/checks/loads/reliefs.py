"""Imposed load that is taken off again: on alternate bays, and for the number of storeys."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.bodies import main_direction
from pieli.checks.idealisation.contacts import Graph, Node, SlabNode, UprightNode
from pieli.checks.idealisation.tolerances import DEEPEST_FLOOR, LEAST_BAY, LEAST_CANTILEVER
from pieli.checks.loads.load import Patch
from pieli.checks.loads.schedule import Schedule
from pieli.checks.loads.uses import areas_of
from pieli.model.actions import STOREYS, Action, Array

Bays = Mapping[SlabNode, Mapping[Action, BaseGeometry]]


def alternate_bays(graph: Graph, imposed: set[SlabNode]) -> Bays:
    """Each floor in odd and even strips along both axes. The strips meet at inner columns and cantilevers."""
    floors: dict[object, list[SlabNode]] = defaultdict(list)
    for slab in graph.slabs:
        if slab in imposed and slab.supports and slab.member.use != "stair" and slab.settings.loads.patterns:
            floors[graph.buildings[slab.member.key]].append(slab)
    bays: dict[SlabNode, Mapping[Action, BaseGeometry]] = {}
    for building, slabs in floors.items():
        dx, dy = main_direction(shapely.MultiPolygon(list(shapely.get_parts([slab.shape for slab in slabs]))))
        axes = np.array(((dx, dy), (-dy, dx)))
        columns = [node for node in graph.columns if node.is_designed]
        columns = [node for node in columns if graph.buildings[node.member.key] is building]
        for floor in _by_level(slabs):
            low, high = floor[0].bottom - DEEPEST_FLOOR, floor[-1].top + DEEPEST_FLOOR
            heads = [node.centre() for node in columns if low <= node.top <= high]
            strips = dict(_strips(floor, np.reshape(heads, (-1, 2)), axes))
            bays |= dict.fromkeys(floor, strips)
    return bays


def load_bays(bays: Bays, schedule: Schedule) -> None:
    """Repeat the imposed load of each strip as an action of its own."""
    imposed = schedule.of_type("imposed")
    for slab, strips in bays.items():
        schedule.patches[slab] += [
            Patch(area, schedule.vector(action, pressure))
            for patch in schedule.patches[slab]
            if (pressure := float(patch.pressure @ imposed))
            for action, strip in strips.items()
            if not (area := areas_of(patch.area.intersection(strip))).is_empty
        ]


def storey_reductions(graph: Graph, schedule: Schedule) -> dict[Node, dict[str, float]]:
    """For each wall and column that has any: 1 − α_n by use category."""
    if not any(action.case == STOREYS for action in schedule.actions):
        return {}
    levels: dict[Node, set[tuple[str, float]]] = defaultdict(set)
    reductions = {}
    for node in graph.order:
        if isinstance(node, SlabNode) and node.member.use != "stair":
            loaded = sum((patch.pressure for patch in schedule.patches[node]), np.zeros(schedule.size))
            actions = (action for action, load in zip(schedule.actions, loaded, strict=False) if load)
            levels[node] |= {(action.category, node.top) for action in actions if action.type == "imposed"}
        for bearer in filter(node.can_use, set(node.bearers())):
            levels[bearer] |= levels[node]
        is_reduced = isinstance(node, UprightNode) and node.settings.loads.storey_reduction
        if is_reduced and (shares := dict(_reductions(node, levels[node], schedule))):
            reductions[node] = shares
    return reductions


def _reductions(
    node: Node, floors: set[tuple[str, float]], schedule: Schedule
) -> Iterator[tuple[str, float]]:
    for category in sorted({category for category, _ in floors}):
        levels = sorted(level for own, level in floors if own == category)
        storeys = 1 + sum(upper - lower > 2 * DEEPEST_FLOOR for lower, upper in pairwise(levels))
        if (factor := schedule.code.actions.storey_reduction(category, storeys, schedule.work)) < 1:
            schedule.note_reduction(node, category, storeys, factor)
            yield category, 1 - factor


def _by_level(slabs: Sequence[SlabNode]) -> list[list[SlabNode]]:
    floors: list[list[SlabNode]] = []
    for slab in sorted(slabs, key=lambda slab: slab.top):
        if not floors or slab.top - floors[-1][0].top > DEEPEST_FLOOR:
            floors.append([])
        floors[-1].append(slab)
    return floors


def _strips(floor: Sequence[SlabNode], columns: Array, axes: Array) -> Iterator[tuple[Action, BaseGeometry]]:
    supports = [support for slab in floor for support in slab.supports if support.node.kind != "slab"]
    if not supports:
        return
    held = np.array([end for support in supports for end in (support.start, support.end)]) @ axes.T
    corners = shapely.get_coordinates([slab.suspended for slab in floor]) @ axes.T
    low, high = corners.min(axis=0) - LEAST_BAY, corners.max(axis=0) + LEAST_BAY
    for axis, name in enumerate("XY"):
        lines = _lines(corners[:, axis], held[:, axis], columns @ axes[axis])
        boxes = []
        for start, end in pairwise((low[axis], *lines, high[axis])) if lines else ():
            (x0, x1), (y0, y1) = ((start, end) if axis == i else (low[i], high[i]) for i in (0, 1))
            boxes.append(shapely.transform(shapely.box(x0, y0, x1, y1), lambda points: points @ axes))
        for number in (1, 2) if boxes else ():
            yield Action("relief", case=f"{name}{number}"), shapely.multipolygons(boxes[number - 1 :: 2])


def _lines(floor: Array, supports: Array, columns: Array) -> list[float]:
    """Along one axis: the outermost supports where the floor overhangs them, and the columns between."""
    first, last = float(supports.min()), float(supports.max())
    lines = [first]
    for place in sorted(columns.tolist()):
        if lines[-1] + LEAST_BAY <= place <= last - LEAST_BAY:
            lines.append(place)
    start = [first] if first - floor.min() > LEAST_CANTILEVER else []
    is_apart = not start or last - first > LEAST_CANTILEVER
    return [*start, *lines[1:], *([last] if is_apart and floor.max() - last > LEAST_CANTILEVER else [])]
