"""The pressure of groundwater under a building."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import Shell
from pieli.checks.idealisation.bearings import Bodies, nearest_body
from pieli.checks.idealisation.bodies import in_plane_of
from pieli.checks.idealisation.contacts import BuildingExtent, Graph, Node, SlabNode, UprightNode, WallNode
from pieli.checks.idealisation.contacts.plan import footprint
from pieli.checks.loads.cases import UPWARD, AreaLoad, PointLoads
from pieli.checks.loads.earth import WATER, water_level
from pieli.checks.loads.surroundings import Surroundings
from pieli.model.actions import Array
from pieli.text.messages import say

_MOST_POINTS = 10_000


class Uplift(NamedTuple):
    """On the part of a member that has no other under it."""

    node: Node | None
    """Nothing where a basement has no floor in the model."""
    area: BaseGeometry
    pressure: float
    is_sealed: bool = True
    """It is under a basement, not beside one."""


def uplifts_of(
    building: BuildingExtent, graph: Graph, retaining: Sequence[WallNode], surroundings: Surroundings
) -> list[Uplift]:
    """Its basements are taken as watertight. Outside them, water lifts only the concrete that is in it."""
    nodes = [
        node
        for node in (*graph.bases, *graph.slabs, *retaining)
        if graph.buildings[node.member.key] is building and node.bottom < water_level(building, node.settings)
    ]
    if not nodes:
        return []
    dry = _dry_plan(retaining, [node for node in nodes if isinstance(node, SlabNode)], surroundings)
    uplifts = []
    counted: BaseGeometry = shapely.Polygon()
    for node in sorted(nodes, key=lambda node: node.bottom):
        plan, water = footprint(node.member.plan), water_level(building, node.settings)
        plan = node.outline if isinstance(node, SlabNode) else plan
        uplifts += [
            Uplift(node, plan.intersection(dry).difference(counted), WATER * (water - node.bottom)),
            Uplift(node, plan.difference(dry), WATER * (min(water, node.top) - node.bottom), False),
        ]
        counted = counted.union(plan)
    if walls := [node for node in nodes if isinstance(node, WallNode)]:
        head = max(water_level(building, wall.settings) - wall.bottom for wall in walls)
        wet = _dry_plan(walls, (), surroundings)
        uplifts.append(Uplift(None, wet.difference(counted), WATER * head))
    return [uplift for uplift in uplifts if uplift.area.area > 1.0]


def _dry_plan(
    walls: Sequence[WallNode], floors: Sequence[SlabNode], surroundings: Surroundings
) -> BaseGeometry:
    enclosures = [surroundings.around(wall, (wall.bottom + wall.top) / 2) for wall in walls]
    plans = [found.rooms if found.is_closed else found.hull for found in enclosures]
    distinct = list({id(plan): plan for plan in plans}.values())
    return shapely.union_all([shapely.Polygon(), *(distinct or [floor.outline for floor in floors])])


def water_statement(uplifts: Sequence[Uplift]) -> str | None:
    floors = [
        uplift.pressure for uplift in uplifts if uplift.is_sealed and isinstance(uplift.node, SlabNode | None)
    ]
    if not floors:
        return None
    return say(
        "Groundwater presses up under the floor with {pressure:.1f} kPa at the most. The floor is taken as "
        "watertight and tied to its walls and columns: design it for that.",
        pressure=1000 * max(floors),
    )


def water_loads(uplifts: Sequence[Uplift], bodies: Bodies, case: Array) -> Iterator[PointLoads | AreaLoad]:
    """Under floors. The check of a footing has the water under that footing."""
    for floor, area, pressure, _ in uplifts:
        if not isinstance(floor, SlabNode):
            continue
        for shell in (body for body in bodies.get(floor, ()) if isinstance(body, Shell)):
            part = shell.shape.intersection(in_plane_of(shell.origin, shell.axes, area))
            if part.area > 1.0:
                yield AreaLoad(shell, part, UPWARD, pressure * shell.axes[2, 2] * case)
        bedded = area.difference(floor.suspended) if floor in bodies else area
        left_over = pressure - floor.member.weight / floor.shape.area
        if left_over > 0 and bedded.area > 1.0:
            yield from _on_feet(floor, bedded, left_over * case, bodies)


def _on_feet(floor: SlabNode, area: BaseGeometry, pressure: Array, bodies: Bodies) -> Iterator[PointLoads]:
    """What the weight of a floor on the ground does not hold down goes to the nearest wall or column."""
    reach = floor.top + tolerances.FLOOR_AT_FOOT
    uprights = [n for n in bodies if isinstance(n, UprightNode) and n.bottom < reach and n.top > floor.top]
    if not uprights:
        return
    feet = [_foot_points(node, floor) for node in uprights]
    samples = _samples(area)
    nearest = KDTree(np.concatenate(feet)[:, :2]).query(samples)[1]
    areas = np.bincount(nearest, minlength=sum(map(len, feet))) * area.area / len(samples)
    shares = np.split(areas, np.cumsum([len(points) for points in feet]))
    for node, points, share in zip(uprights, feet, shares, strict=False):
        for index in np.flatnonzero(share).tolist():
            body = nearest_body(bodies[node], points[index])
            yield PointLoads(body, points[index, None], UPWARD, share[index] * pressure[None])


def _foot_points(node: UprightNode, floor: SlabNode) -> Array:
    points = []
    for foot in node.feet:
        count = max(round((foot.x1 - foot.x0) / tolerances.WIND_CELL), 1) if isinstance(node, WallNode) else 1
        xs = foot.x0 + (foot.x1 - foot.x0) * (np.arange(count) + 0.5) / count
        points += [(*foot.segment.point(x), max(foot.level(x), floor.bottom)) for x in xs.tolist()]
    return np.array(points).reshape(-1, 3)


def _samples(area: BaseGeometry) -> Array:
    """Points that each stand for as much of it, on a grid along its own sides."""
    corner, first, _, last = shapely.get_coordinates(shapely.oriented_envelope(area))[:4]
    sides = np.array((first - corner, last - corner))
    lengths = np.linalg.norm(sides, axis=1)
    cell = max(tolerances.LOAD_SPACING, float(np.sqrt(lengths.prod() / _MOST_POINTS)))
    us, vs = ((np.arange(count) + 0.5) / count for count in np.ceil(lengths / cell).astype(int))
    points = corner + np.stack(np.meshgrid(us, vs), axis=-1).reshape(-1, 2) @ sides
    inside = points[shapely.intersects_xy(area, *points.T)]
    return np.asarray(inside if len(inside) else shapely.get_coordinates(area.representative_point()))
