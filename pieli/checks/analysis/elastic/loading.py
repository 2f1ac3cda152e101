"""The loads of a building on its analytical model."""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np
import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.elastic.mesh import Indices, Meshes, ShellMesh
from pieli.checks.analysis.statics import Takedown
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import Bar, Body, Shell
from pieli.checks.idealisation.bearings import Bodies, nearest_body
from pieli.checks.idealisation.bodies import in_plane_of, is_open_frame
from pieli.checks.idealisation.contacts import AxisSegment, BeamNode, Node, SlabNode, WallNode
from pieli.checks.loads import BuildingLoads, Load
from pieli.checks.loads.cases import DOWN, AreaLoad, LoadCases, PointLoads, push
from pieli.model.actions import Action, Array

BodyLoad = PointLoads | AreaLoad


def own_loads(
    node: Node, bodies: Bodies, meshes: Meshes, loads: BuildingLoads, cases: LoadCases
) -> Iterator[BodyLoad]:
    """Its weight, and what lies on it or presses against it."""
    permanent = cases.unit(Action("permanent"))
    for body in bodies[node]:
        yield _weight(body, permanent)
        mesh = meshes.of[body]
        if isinstance(node, SlabNode) and isinstance(body, Shell):
            yield from _on_slab(node, body, loads, cases)
        if isinstance(node, WallNode) and isinstance(mesh, ShellMesh):
            yield from _earth(node, mesh, loads, cases)


def handed_loads(
    node: Node, bodies: Bodies, takedown: Takedown, cases: LoadCases, sagging: Collection[Node]
) -> Iterator[BodyLoad]:
    """The rows of the load table, and what members with no stiffness hand to it, as statics found them.

    What a row replaces arrives through the joints, and is taken off again here. So is all that stands on
    a member that is `sagging`, which hands its load down as one with no stiffness does.
    """
    for load in takedown.received[node]:
        is_handed = load.sender not in bodies or load.sender in sagging
        if sign := is_handed - (node in sagging):
            yield from _handed(
                node, bodies[node], _at_leg(node, load), sign * cases.from_statics(load.forces)
            )
        if load.sender not in bodies:
            yield from _turning_and_pushing(node, bodies[node], load, cases)
    for load in takedown.replaced[node]:
        if load.sender in bodies and load.sender not in sagging:
            yield from _handed(node, bodies[node], load, -cases.from_statics(load.forces))


def _at_leg(node: Node, load: Load) -> Load:
    """Statics puts the load of an open frame at its centre, which may be far from what it stands on."""
    if load.sender is None or not is_open_frame(load.sender):
        return load
    return replace(load, points=np.array([node.nearest((x, y)) for x, y in load.points.tolist()]))


def leaning(
    loads: Sequence[BodyLoad], axes: Array, inclination: float, cases: LoadCases
) -> Iterator[BodyLoad]:
    """EN 1992-1-1 5.2(8): each weight above the footings pushes the building by its lean."""
    weights = {"permanent": cases.of_type("permanent"), "variable": cases.of_type("imposed", "snow")}
    for name, axis in zip("XY", axes, strict=True):
        leans = (np.outer(of, cases.unit(Action("imperfection", load, name))) for load, of in weights.items())
        share = inclination * sum(leans)
        for load in loads:
            if load.direction is not DOWN or load.body.node.is_footing:
                continue
            if isinstance(load, AreaLoad):
                yield AreaLoad(load.body, load.area, push(axis), load.pressure @ share)
            else:
                yield PointLoads(load.body, load.points, push(axis), load.amounts @ share, load.on_face)


def _weight(body: Body, permanent: Array) -> BodyLoad:
    if isinstance(body, Shell):
        return AreaLoad(body, body.shape, DOWN, body.weight / body.shape.area * permanent)
    points = body.to_world(_along(body.length)[:, None] + body.length / 2) if isinstance(body, Bar) else None
    points = body.origin[None] if points is None else points
    return PointLoads(
        body, points, DOWN, np.tile(body.weight / len(points) * permanent, (len(points), 1)), True
    )


def _along(length: float) -> Array:
    """The middles of equal pieces of a length, from its centre."""
    count = max(math.ceil(length / tolerances.LOAD_SPACING - tolerances.PIECE_COUNT_SLACK), 1)
    return np.asarray(length * ((np.arange(count) + 0.5) / count - 0.5))


def _on_slab(slab: SlabNode, shell: Shell, loads: BuildingLoads, cases: LoadCases) -> Iterator[AreaLoad]:
    kept, flatness = loads.kept.get(slab, 1.0), shell.axes[2, 2]
    patches = [(patch.area, cases.from_statics(patch.pressure * kept)) for patch in loads.patches[slab]]
    for plan, pressure in (*patches, *_shared_concrete(slab, cases)):
        area = shell.shape
        if plan is not slab.shape:
            area = area.intersection(in_plane_of(shell.origin, shell.axes, plan))
        if area.area > 1.0:
            yield AreaLoad(shell, area, DOWN, pressure * flatness)


def _shared_concrete(slab: SlabNode, cases: LoadCases) -> Iterator[tuple[BaseGeometry, Array]]:
    """Concrete that is in both the slab and a support weighs once, so the slab is relieved of it."""
    relief = -slab.member.weight / slab.shape.area / slab.depth * cases.unit(Action("permanent"))
    by_height: dict[int, list[shapely.Polygon]] = {}
    for support in slab.supports:
        if support.overlap >= 1:
            (along, across), length = support.half, math.dist(support.start, support.end)
            plan = AxisSegment(support.start, support.direction, -along, length + along, across).polygon()
            by_height.setdefault(round(support.overlap), []).append(plan)
    counted: BaseGeometry = shapely.Polygon()
    for height, plans in sorted(by_height.items(), reverse=True):
        area = shapely.union_all(plans).difference(counted)
        counted = counted.union(area)
        yield area, height * relief


def _earth(wall: WallNode, mesh: ShellMesh, loads: BuildingLoads, cases: LoadCases) -> Iterator[PointLoads]:
    shell = mesh.body
    for backfill in loads.exposure[wall].backfills:
        buried = shapely.box(backfill.x0, shell.shape.bounds[1] - 1, backfill.x1, backfill.level - wall.datum)
        area = shell.shape.intersection(buried)
        if area.area > 1.0:
            centres, areas = mesh.pieces(area)
            pressures = loads.earth_pressure(wall, backfill, wall.datum + centres[:, 1])
            amounts = cases.from_statics(pressures * loads.kept.get(wall, 1.0)) * areas[:, None]
            direction = push(-backfill.side * shell.axes[2])
            yield PointLoads(shell, shell.to_world(centres), direction, amounts, on_face=True)


def _spread(node: Node, load: Load) -> tuple[Array, Indices, Array]:
    """Points along the line of each force: where they are, which force they share, and their share of it."""
    points, owners, shares = [], [], []
    for index, (point, length) in enumerate(zip(load.points, load.lengths.tolist(), strict=True)):
        direction = load.direction
        if isinstance(node, WallNode | BeamNode) and load.kind != "table":
            direction = node.segment_near(tuple(point)).direction
        places = _along(length)
        points.append(point + np.outer(places, direction))
        owners.append(np.full(len(places), index))
        shares.append(np.full(len(places), 1 / len(places)))
    plan = np.concatenate(points)
    return (
        np.column_stack((plan, np.full(len(plan), load.level))),
        np.concatenate(owners),
        np.concatenate(shares),
    )


def _handed(node: Node, bodies: Sequence[Body], load: Load, amounts: Array) -> Iterator[BodyLoad]:
    if not amounts.any():
        return
    if isinstance(node, SlabNode) and load.kind == "table":
        for shell in (body for body in bodies if isinstance(body, Shell)):
            yield AreaLoad(shell, shell.shape, DOWN, amounts.sum(axis=0) / node.shape.area * shell.axes[2, 2])
        return
    points, owners, shares = _spread(node, load)
    yield PointLoads(
        nearest_body(bodies, points.mean(axis=0)), points, DOWN, amounts[owners] * shares[:, None]
    )


def _turning_and_pushing(
    node: Node, bodies: Sequence[Body], load: Load, cases: LoadCases
) -> Iterator[PointLoads]:
    """A moment along a line of load tilts the vertical force on it."""
    if not any(forces is not None and forces.any() for forces in (load.moment, load.horizontal)):
        return
    points = _spread(node, load)[0]
    body, even = nearest_body(bodies, points.mean(axis=0)), np.full(len(points), 1 / len(points))
    along = np.array(load.direction)
    for direction in (along, np.array((along[1], -along[0]))):
        if load.horizontal is not None:
            amounts = np.outer(even, cases.from_statics(direction @ load.horizontal))
            yield PointLoads(body, points, push(direction), amounts)
        if load.moment is not None:
            moment = cases.from_statics(direction @ load.moment)
            arms = (points - points.mean(axis=0))[:, :2] @ direction
            if np.ptp(arms) > tolerances.SHORTEST_LINE_JOINT:
                yield PointLoads(body, points, DOWN.copy(), np.outer(arms / (arms @ arms), moment))
            else:
                turn = np.array((0.0, 0.0, 0.0, -direction[1], direction[0], 0.0))
                yield PointLoads(body, points, turn, np.outer(even, moment))
