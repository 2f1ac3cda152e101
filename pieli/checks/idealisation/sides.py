"""The joints between members that stand or lie side by side."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, product

import numpy as np
import shapely

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import (
    ABOUT_ACROSS,
    ABOUT_LINE,
    ABOUT_UPWARD,
    ALONG,
    UP,
    UPWARD,
    Body,
    Joint,
    Shell,
    level_axes,
)
from pieli.checks.idealisation.bearings import Bodies, nearest_body
from pieli.checks.idealisation.contacts import BeamNode, ColumnNode, Graph, LineMember, SlabNode, WallNode
from pieli.checks.idealisation.contacts.neighbours import Neighbour
from pieli.checks.idealisation.contacts.plan import Interval, grown, joined, near_pairs
from pieli.checks.idealisation.fixity import Fixity, construction_of
from pieli.checks.idealisation.springs import joint_between, line_axes
from pieli.model.actions import Array

_TURNS = (ABOUT_LINE, ABOUT_UPWARD, ABOUT_ACROSS)
_UPRIGHT_RELEASES = {"fixed": (), "hinged": _TURNS, "sliding": (ALONG, *_TURNS)}


def side_joints(graph: Graph, bodies: Bodies) -> Iterator[Joint]:
    rank = {node: index for index, node in enumerate(graph.line_members)}
    for node in (node for node in graph.line_members if node in bodies):
        if isinstance(node, WallNode):
            yield from _bends(node, bodies[node])
        for neighbour in graph.neighbours.get(node, ()):
            other = neighbour.node
            if other not in bodies:
                continue
            if isinstance(node, WallNode) and isinstance(other, ColumnNode):
                yield from _wall_against_column(node, neighbour, bodies)
            elif isinstance(node, WallNode) and isinstance(other, WallNode) and rank[node] < rank[other]:
                yield from _between_walls(node, other, neighbour, bodies)
            elif isinstance(node, BeamNode) and isinstance(other, BeamNode) and rank[node] < rank[other]:
                yield from _between_beams(node, other, neighbour, bodies)
    yield from _between_slabs([slab for slab in graph.slabs if slab in bodies], bodies)


def _bends(wall: WallNode, shells: Sequence[Body]) -> Iterator[Joint]:
    """The runs of one wall are one piece of concrete."""
    fixity = Fixity(True, construction_of(wall, wall))
    for before, after in pairwise(wall.segments):
        x, point = after.x0, np.array(after.point(after.x0))
        ending = _solid(shells, np.array(before.point(x - min(x - before.x0, 4.0) / 2)), 0.0)
        beginning = _solid(shells, np.array(after.point(x + min(after.x1 - x, 4.0) / 2)), 0.0)
        yield from _upright_joints(ending, beginning, point, fixity, (), shortest=1.0)


def _between_walls(wall: WallNode, other: WallNode, neighbour: Neighbour, bodies: Bodies) -> Iterator[Joint]:
    """Cast walls are one. Any others only steady each other, since nothing is known to key their joint."""
    met, construction = neighbour.meeting, construction_of(wall, other)
    if met.parallel and met.x1 - met.x0 > tolerances.LONGEST_BEARING_IN_LINE:
        return
    if met.parallel and abs(met.offset) > sum(neighbour.halves()) - tolerances.TOUCHING_GAP:
        return
    linings = max(node.member.overall_thickness - node.member.thickness for node in (wall, other))
    is_cast = construction == "cast"
    kind = "sliding" if not is_cast else "fixed" if met.gap <= tolerances.TOUCHING_GAP + linings else "open"
    for choices in (other.settings.analysis, wall.settings.analysis):
        if choices.side_joints != "auto" or not choices.braces:
            kind, construction = "open" if choices.side_joints == "auto" else choices.side_joints, "stated"
    if kind == "open":
        return
    own, theirs = neighbour.own.point((met.x0 + met.x1) / 2), neighbour.other.point(met.at)
    inset = tolerances.SIDE_CONTACT_INSET
    first, second = _solid(bodies[wall], np.array(own), inset), _solid(bodies[other], np.array(theirs), inset)
    fixity = Fixity(kind == "fixed", construction)
    yield from _upright_joints(first, second, _junction(neighbour), fixity, _UPRIGHT_RELEASES[kind])


def _junction(neighbour: Neighbour) -> Array:
    """Where the middle planes of two walls cross, or half-way between those that continue each other.

    Anywhere else, the shear of the joint would have an arm on one wall's face, and twist it.
    """
    own, other, met = neighbour.own, neighbour.other, neighbour.meeting
    here, there = np.array(own.point((met.x0 + met.x1) / 2)), np.array(other.point(met.at))
    directions = np.column_stack((own.direction, other.direction))
    if abs(np.linalg.det(directions)) < math.sin(math.radians(tolerances.IN_LINE_TURN)):
        return np.asarray((here + there) / 2)
    return np.asarray(here + directions[:, 0] * np.linalg.solve(directions, there - here)[0])


def _wall_against_column(wall: WallNode, neighbour: Neighbour, bodies: Bodies) -> Iterator[Joint]:
    """The column holds the wall across its plane. In that plane each stands by itself."""
    column, met = neighbour.node, neighbour.meeting
    if "open" in (wall.settings.analysis.side_joints, column.settings.analysis.side_joints):
        return
    point = np.array(neighbour.own.point((met.x0 + met.x1) / 2))
    first = _solid(bodies[wall], point, tolerances.SIDE_CONTACT_INSET)
    second = [(bodies[column][0], (column.bottom, column.top))]
    fixity = Fixity(False, construction_of(wall, column))
    yield from _upright_joints(first, second, point, fixity, (ALONG, UPWARD, *_TURNS))


def _solid(shells: Sequence[Body], point: Array, inset: float) -> list[tuple[Body, Interval]]:
    """The ranges of world z over which the run of a wall that is nearest to a point in plan is solid."""
    places = []
    for shell in shells:
        assert isinstance(shell, Shell)
        (x, _, z), (x0, y0, x1, y1) = shell.to_local(np.array((*point, 0.0))), shell.shape.bounds
        inside = min(max(x, x0 + min(inset, (x1 - x0) / 2)), x1 - min(inset, (x1 - x0) / 2))
        line = shapely.LineString([(inside, y0 - 1), (inside, y1 + 1)])
        places.append((math.hypot(max(x0 - x, x - x1, 0.0), z), shell, line))
    nearest = min(distance for distance, _, _ in places)
    return [
        (shell, (shell.origin[2] + low, shell.origin[2] + high))
        for distance, shell, line in places
        if distance < nearest + 0.5
        for low, high in joined(
            part.bounds[1::2] for part in shapely.get_parts(line.intersection(shell.shape)) if part.length
        )
    ]


def _upright_joints(
    first: Sequence[tuple[Body, Interval]],
    second: Sequence[tuple[Body, Interval]],
    point: Array,
    fixity: Fixity,
    released: Sequence[int],
    shortest: float = tolerances.SHORTEST_LINE_JOINT,
) -> Iterator[Joint]:
    for (body, own), (other, theirs) in product(first, second):
        low, high = max(own[0], theirs[0]), min(own[1], theirs[1])
        if high - low >= shortest and body is not other:
            axes = np.array((UP, body.axes[0], np.cross(UP, body.axes[0])))
            ends = np.array((*point, low)), np.array((*point, high))
            yield joint_between("side", (body, other), ends, axes, fixity, released)


def _between_beams(beam: BeamNode, other: BeamNode, neighbour: Neighbour, bodies: Bodies) -> Iterator[Joint]:
    """Cast beams that meet end to end are continuous."""
    met = neighbour.meeting
    x = (met.x0 + met.x1) / 2
    level = beam.feet[0].level(x) + beam.member.depth / 2
    in_line = met.parallel and abs(met.offset) < max(neighbour.halves())
    is_end = met.x1 - met.x0 <= tolerances.LONGEST_BEARING_IN_LINE and met.gap <= tolerances.TOUCHING_GAP
    if in_line and is_end and _spans_level(other, met.at, level) and construction_of(beam, other) == "cast":
        point, axes = np.array((*neighbour.own.point(x), level)), level_axes(neighbour.own.direction)
        pair = bodies[beam][0], bodies[other][0]
        yield joint_between("side", pair, (point, point), axes, Fixity(True, "cast"), ())


def _spans_level(beam: BeamNode, x: float, level: float) -> bool:
    return 0 <= level - beam.feet[0].level(x) <= beam.member.depth


def _between_slabs(slabs: Sequence[SlabNode], bodies: Bodies) -> Iterator[Joint]:
    """The slabs of one floor are tied into a diaphragm, and each spans by itself."""
    reach = [
        (*np.subtract(slab.bounds[:3], slab.tolerance), *np.add(slab.bounds[3:], slab.tolerance))
        for slab in slabs
    ]
    for i, j in near_pairs(reach, [slab.bounds for slab in slabs]):
        slab, other = slabs[i], slabs[j]
        if i < j and other not in slab.bearers() and slab not in other.bearers():
            for start, end in _shared_edges(slab, other):
                axes = line_axes(start, end, np.cross(end - start, UP))
                middle = (start + end) / 2
                pair = nearest_body(bodies[slab], middle), nearest_body(bodies[other], middle)
                fixity = Fixity(False, construction_of(slab, other))
                yield joint_between("side", pair, (start, end), axes, fixity, (UPWARD, *_TURNS))


def _shared_edges(slab: SlabNode, other: SlabNode) -> Iterator[tuple[Array, Array]]:
    near = slab.suspended.boundary.intersection(grown(other.suspended, slab.tolerance + 1))
    for edge in shapely.get_parts(shapely.line_merge(near)):
        corners = shapely.get_coordinates(shapely.simplify(edge, tolerances.LEAST_SUPPORT_LENGTH))
        for start, end in pairwise(corners):
            step = slab.underside((start + end) / 2) - other.underside((start + end) / 2)
            is_level = -slab.depth < step < other.depth
            if is_level and math.dist(start, end) > 2 * slab.tolerance + tolerances.TOUCHING_GAP:
                yield (
                    np.array((*start, slab.underside(start) + slab.depth / 2)),
                    np.array((*end, slab.underside(end) + slab.depth / 2)),
                )


def loose_parts(bodies: Bodies) -> Iterator[Joint]:
    """Separate parts of one wall or slab, tied only if one of them would have nothing else to hold it."""
    for node, parts in bodies.items():
        if len(parts) < 2 or (isinstance(node, LineMember) and len(parts) == len(node.segments)):
            continue
        outlines = {part: _outline(part) for part in parts}
        tied = {parts[0]}
        gaps = sorted(
            (_closest(outlines[first], outlines[second]), i, j)
            for (i, first), (j, second) in combinations(enumerate(parts), 2)
        )
        while len(tied) < len(parts):
            (_, place), i, j = next(gap for gap in gaps if (parts[gap[1]] in tied) != (parts[gap[2]] in tied))
            tied |= {parts[i], parts[j]}
            point, fixity = np.array(place), Fixity(False, construction_of(node, node))
            yield joint_between("side", (parts[i], parts[j]), (point, point), np.eye(3), fixity, range(6))


def _outline(body: Body) -> Array:
    assert isinstance(body, Shell)
    return body.to_world(shapely.get_coordinates(body.shape.convex_hull))


def _closest(first: Array, second: Array) -> tuple[float, tuple[float, ...]]:
    distances = np.linalg.norm(first[:, None] - second, axis=2)
    i, j = np.unravel_index(distances.argmin(), distances.shape)
    return round(float(distances[i, j])), tuple((first[i] + second[j]) / 2)
