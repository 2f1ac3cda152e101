"""The weight of curtain walls, coverings and railings, put on what holds them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts import Graph, Node, SlabNode, WallNode
from pieli.checks.idealisation.contacts.plan import footprint, grown
from pieli.checks.idealisation.contacts.unsupported import plan_of
from pieli.checks.idealisation.tolerances import (
    FINISH_GAP,
    FITTING_FRAME,
    FITTING_REACH,
    FITTING_SPACING,
    GROUND_STEP,
    HIGHEST_CEILING_VOID,
)
from pieli.checks.loads.load import Load, Patch
from pieli.checks.loads.schedule import Schedule
from pieli.checks.loads.uses import areas_of
from pieli.model.actions import Array
from pieli.model.geometry import Point2
from pieli.model.structure import Fitting


def load_fittings(fittings: Sequence[Fitting], graph: Graph, schedule: Schedule) -> None:
    """One that is near no member is a fence or the like, and stands on the ground."""
    heavy = [fitting for fitting in fittings if fitting.weight > 0]
    nodes: list[Node] = [*graph.slabs, *(node for node in graph.line_members if node.member.carries)]
    if not heavy or not nodes:
        return
    plans = np.array([plan_of(node) for node in nodes], dtype=object)
    tree, floorings = shapely.STRtree(plans), defaultdict(list)
    for fitting in heavy:
        plan = footprint(fitting.plan)
        near = np.sort(tree.query(plan, predicate="dwithin", distance=FITTING_REACH))
        if fitting.kind not in ("flooring", "ceiling"):
            _load_line(fitting, plan, [nodes[i] for i in near], plans[near], graph, schedule)
            continue
        hosts = _hosts(fitting, plan, [slab for i in near if isinstance(slab := nodes[i], SlabNode)])
        pressure = fitting.weight / sum(area.area for _, area in hosts) if hosts else 0.0
        for slab, area in hosts:
            if fitting.kind == "flooring":
                floorings[slab].append((area, pressure))
            else:
                schedule.patches[slab].append(Patch(area, schedule.vector(schedule.finishes, pressure)))
        if not hosts:
            _load_line(fitting, plan, [nodes[i] for i in near], plans[near], graph, schedule)
    for slab, layers in floorings.items():
        _lay(slab, layers, schedule)


def _hosts(
    fitting: Fitting, plan: BaseGeometry, slabs: list[SlabNode]
) -> list[tuple[SlabNode, BaseGeometry]]:
    """The nearest slabs under a flooring or over a ceiling, each with its part."""

    def gap(slab: SlabNode) -> float:
        return slab.top - fitting.top if fitting.kind == "ceiling" else fitting.bottom - slab.bottom

    reach = HIGHEST_CEILING_VOID if fitting.kind == "ceiling" else FINISH_GAP
    hosts = []
    for slab in sorted(slabs, key=gap):
        if 0 <= gap(slab) <= slab.top - slab.bottom + slab.build_up + reach:
            if not (area := areas_of(plan.intersection(slab.shape))).is_empty:
                hosts.append((slab, area))
            plan = plan.difference(slab.shape)
    return hosts


def _lay(slab: SlabNode, layers: list[tuple[BaseGeometry, float]], schedule: Schedule) -> None:
    """A flooring may be only the top of the finishes, so it adds what it weighs beyond their allowance."""
    allowances = schedule.allowances[slab]
    for room in shapely.get_parts(shapely.union_all([area for area, _ in layers])):
        here = [(part, load) for area, load in layers if (part := areas_of(area.intersection(room))).area]
        weight = sum(area.area * pressure for area, pressure in here)
        allowed = sum(area.intersection(room).area * pressure for area, pressure in allowances)
        for area, pressure in here if weight > allowed else ():
            excess = schedule.vector(schedule.finishes, pressure * (1 - allowed / weight))
            schedule.patches[slab].append(Patch(area, excess))


def _load_line(
    fitting: Fitting, plan: BaseGeometry, nodes: list[Node], plans: Array, graph: Graph, schedule: Schedule
) -> None:
    if not nodes:
        return
    points, spans = _stations(fitting, plan)
    distances = shapely.distance(np.asarray(shapely.points(points))[:, None], plans[None, :]).round()
    ground = graph.buildings[nodes[0].member.key].ground_level(nodes[0].settings)
    per_height = fitting.weight / float((spans[:, 1] - spans[:, 0]).sum())
    borne: dict[Node, list[tuple[Point2, float]]] = defaultdict(list)
    for (x, y), (bottom, top), gaps in zip(points.tolist(), spans.tolist(), distances, strict=True):
        seats = _seats(fitting, (x, y), (bottom, top), nodes, gaps, ground)
        limits = [bottom, *(min(max(level, bottom), top) for level, _ in seats[1:]), top]
        for (_, node), low, high in zip(seats, limits, limits[1:], strict=False):
            place = node.nearest((x, y)) if node else (x, y)
            if node and high > low and not (isinstance(node, SlabNode) and node.is_bedded_at(place)):
                borne[node].append((place, per_height * (high - low)))
    for node, forces in borne.items():
        places, weights = zip(*forces, strict=True)
        load = Load(
            source=fitting,
            kind="wall",
            points=np.array(places),
            lengths=np.zeros(len(places)),
            forces=np.outer(weights, schedule.vector(schedule.finishes, 1.0)),
            level=node.top,
        )
        schedule.table[node].append(load)
        schedule.note_fitting(node, fitting)


def _stations(fitting: Fitting, plan: BaseGeometry) -> tuple[Array, Array]:
    """Points evenly round its plan, and the levels between which it is at each."""
    outline: Any = grown(grown(plan, FITTING_FRAME), -FITTING_FRAME).union(plan).boundary
    count = max(math.ceil(outline.length / FITTING_SPACING), 4)
    points = shapely.line_interpolate_point(outline, (np.arange(count) + 0.5) / count, normalized=True)
    spans = np.tile((fitting.bottom, fitting.top), (count, 1))
    if fitting.kind != "railing":
        tree = shapely.STRtree([footprint(panel.plan) for panel in fitting.panels])
        levels = np.array([(panel.bottom, panel.top) for panel in fitting.panels])
        stations, panels = tree.query(points, predicate="dwithin", distance=FITTING_FRAME)
        for station in np.unique(stations):
            here = levels[panels[stations == station]]
            spans[station] = here.min(), here.max()
    spans[:, 1] = np.maximum(spans[:, 1], spans[:, 0] + 1.0)
    return shapely.get_coordinates(points), spans


def _seats(
    fitting: Fitting, point: Point2, span: Point2, nodes: list[Node], gaps: Array, ground: float
) -> list[tuple[float, Node | None]]:
    """What holds it at a point, from the bottom up: each takes it from its own level to the next one's.

    It stands on floors, beams, walls or the ground, which is None. Failing those it hangs on what is nearest.
    """
    (bottom, top), seats = span, []
    for node, gap in zip(nodes, gaps.tolist(), strict=True):
        level = node.underside(point) + node.depth if isinstance(node, SlabNode) else node.top
        is_clad = (
            fitting.kind == "cladding" and isinstance(node, WallNode) and node.top > bottom + GROUND_STEP
        )
        level = max(node.bottom, bottom) if is_clad else level
        is_level = bottom - GROUND_STEP <= level < top - FINISH_GAP
        if node.kind != "column" and gap <= FITTING_REACH and is_level:
            seats.append((not is_clad, gap, -level, node))
    chosen: list[tuple[float, Node | None]] = []
    for *_, depth, node in sorted(seats, key=lambda seat: seat[:3]):
        if all(abs(level + depth) > GROUND_STEP for level, _ in chosen):
            chosen.append((-depth, node))
    chosen.sort(key=lambda seat: seat[0])
    if bottom <= ground + GROUND_STEP and not (chosen and chosen[0][0] <= bottom + GROUND_STEP):
        return [(bottom, None), *chosen]
    apart = [
        gap + max(node.bottom - top, bottom - node.top, 0.0) for node, gap in zip(nodes, gaps, strict=True)
    ]
    return chosen or [(bottom, nodes[int(np.argmin(apart))])]
