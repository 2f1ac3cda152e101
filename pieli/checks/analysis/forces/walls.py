"""A wall with the forces of both analyses."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from msgspec.structs import replace

from pieli.checks.analysis.elastic.cuts import WallCuts
from pieli.checks.analysis.elastic.shell import FX, FY, FZ, MX, MY, MZ
from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.analysis.forces.edges import unheld_edges
from pieli.checks.analysis.forces.layout import ActionLayout
from pieli.checks.analysis.forces.piers import elastic_pier, merged_pier
from pieli.checks.analysis.forces.spans import merged_span
from pieli.checks.analysis.forces.twisting import has_own_floor, moments_on_sill, needs_torsion
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import ABOUT_LINE, ALONG, UP, Joint, Shell
from pieli.checks.idealisation.contacts import WallNode
from pieli.checks.idealisation.contacts.plan import joined
from pieli.checks.idealisation.fixity import construction_of
from pieli.checks.loads import BuildingLoads
from pieli.model.actions import Array
from pieli.model.forces import BaseJoint, Bearing, PierForces, SideJoint, WallPart
from pieli.model.structure import Member


class WallForces:
    """Those of one storey of a wall. Without a solution it has only those of statics."""

    def __init__(
        self, wall: WallNode, solution: Solution | None, loads: BuildingLoads, layout: ActionLayout
    ) -> None:
        self._wall, self._solution, self._layout = wall, solution, layout
        self._cuts = WallCuts(solution, wall) if solution else None
        self._is_twisted = solution is not None and needs_torsion(wall, solution)
        self._is_bare = not (
            solution is None or wall.held or solution.borne_by(wall) or loads.table.get(wall)
        )
        exposure = loads.exposure[wall]
        self._pressed = {
            name for name, acts in (("wind", exposure.wind), ("earth", exposure.backfill)) if acts
        }
        pushes = (load.horizontal for load in loads.table.get(wall, ()) if load.horizontal is not None)
        self._given_shear = (
            wall.segments[0].direction @ sum(pushes, np.zeros((2, len(loads.actions) + 1)))[:, :-1]
        )
        self._bearings: dict[Bearing, Bearing] = {}

    def part(self, part: WallPart) -> WallPart:
        upright = part.upright and self._pier(part, part.upright)
        # The mesh of a pier that stands by twisting is designed for the torsion of its spans.
        is_twisted = self._is_twisted and (upright is None or upright.twisting is None)
        merged = partial(merged_span, cuts=self._cuts, layout=self._layout, is_twisted=is_twisted)
        return replace(
            part,
            upright=upright,
            spans=tuple(
                replace(
                    merged(span), bearings=self._borne(span.bearings), unheld=unheld_edges(self._wall, span)
                )
                for span in part.spans
            ),
            coupling=part.coupling and merged(part.coupling),
            pressure=None if part.pressure is None else self._layout.in_both(part.pressure),
            on_sill=self._borne(part.on_sill),
            sill_moments=self._moments_on_sill(part),
        )

    def _pier(self, part: WallPart, statics: PierForces) -> PierForces:
        piers = [portion for portion in self._wall.piece.portions if portion.upright]
        pier = next(portion for portion in piers if portion.id == part.id)
        assert statics.edges is not None
        twists = pier.upright == "wall" and self._stands_by_twisting(spans_a_gap=bool(part.spans))
        elastic = (
            elastic_pier(self._cuts, self._wall, pier, statics.edges, twists=twists) if self._cuts else None
        )
        shear = self._given_shear * pier.box.width / sum(other.box.width for other in piers)
        merged = merged_pier(statics, elastic, pier, self._layout, self._pressed, shear)
        if elastic and self._is_twisted and pier.upright == "column":
            torsions = np.array([forces[MY] for _, forces in elastic.ends])
            merged = replace(merged, torsion=self._layout.merged(None, torsions))
        return replace(merged, bearings=self._borne(statics.bearings), bare_top=self._is_bare)

    def _moments_on_sill(self, part: WallPart) -> Array | None:
        """A sill that spans carries it as torsion."""
        if self._solution is None or part.role != "sill" or part.spans:
            return None
        moments = moments_on_sill(self._wall, self._solution, part)
        return None if moments is None else self._layout.merged(None, moments)

    def _stands_by_twisting(self, *, spans_a_gap: bool) -> bool:
        """A wall between two floors, or on a fixed base, is designed to carry its load without twisting.

        Any other is designed for a moment that a gap or a hinge under it, or a hinge on it, cannot pass.
        """
        wall, solution = self._wall, self._solution
        if solution is None or has_own_floor(wall):
            return False
        under = () if wall.held and wall.stacked else solution.bearings_of(wall)
        over = (
            joint for joint in solution.borne_by(wall) if wall.stacked and joint.first.node.kind == "wall"
        )
        return spans_a_gap or any(ABOUT_LINE in solution.released[joint] for joint in (*under, *over))

    def _borne(self, bearings: Sequence[Bearing]) -> tuple[Bearing, ...]:
        for bearing in bearings:
            if bearing not in self._bearings:
                self._bearings[bearing] = self._with_elastic(bearing)
        return tuple(self._bearings[bearing] for bearing in bearings)

    def _with_elastic(self, bearing: Bearing) -> Bearing:
        """A load with no joint there, such as the load table's, is the same in both analyses."""
        wall, solution = self._wall, self._solution
        place = np.array((*wall.segment_at(bearing.x).point(bearing.x), wall.datum + bearing.y))

        def distance(joint: Joint) -> float:
            return float(np.linalg.norm(((joint.start + joint.end) / 2 - place) * (1, 1, 0.5)))

        joints = solution.borne_by(wall) if solution else []
        named = [joint for joint in joints if joint.first.node.member.name == bearing.source]
        joint = min(named, key=distance, default=None)
        if solution is None or joint is None or distance(joint) > tolerances.BEARING_MATCH:
            return replace(bearing, force=self._layout.in_both(bearing.force))
        return replace(
            bearing,
            force=self._layout.merged(bearing.force, -solution.joint_forces([joint], place)[2]),
            floor=max(joint.first.node.bottom - float(place[2]), 0.0),
            is_cast_column=joint.first.node.kind == "column"
            and construction_of(joint.first.node, wall) == "cast",
        )

    def base_joints(self, parts: Sequence[WallPart]) -> Iterator[BaseJoint]:
        """`parts` are as statics left them."""
        wall, solution = self._wall, self._solution
        if solution is None:
            return
        for shell in solution.bodies[wall]:
            lines = [
                joint for joint in solution.bearings_of(wall) if joint.first is shell and joint.pieces > 1
            ]
            ranges = {
                joint: tuple(shell.to_local(np.array((joint.start, joint.end)))[:, 0]) for joint in lines
            }
            for x0, x1 in joined(ranges.values(), tolerances.BRIDGED_GAP):
                joints = [joint for joint, (start, _) in ranges.items() if x0 - 1 <= start < x1]
                longest = max(joints, key=lambda joint: round(joint.length))
                y = float(shell.to_local((longest.start + longest.end) / 2)[1])
                world = solution.joint_forces(joints, shell.to_world(np.array(((x0 + x1) / 2, y))))
                forces = np.kron(np.eye(2), shell.axes) @ world
                axial, moment = self._statics_on(parts, x0, x1)
                bearer = longest.second.node.member if longest.second else None
                yield BaseJoint(
                    x0=float(x0),
                    x1=float(x1),
                    y=y,
                    axial=self._layout.merged(axial, -forces[FY]),
                    shear=self._layout.merged(
                        self._given_shear * (x1 - x0) / (wall.x1 - wall.x0), forces[FX]
                    ),
                    moment=self._layout.merged(moment, -forces[MZ]),
                    cross_shear=self._layout.merged(None, forces[FZ]),
                    cross_moment=self._layout.merged(None, forces[MX]),
                    fixed=ABOUT_LINE not in solution.released[longest],
                    monolithic=bearer is wall.member,
                    bearer=bearer.key if bearer else "",
                    other_bearers=self._other_bearers(joints, bearer, wall.datum + y),
                )

    def _other_bearers(self, joints: Sequence[Joint], bearer: Member | None, level: float) -> tuple[str, ...]:
        """With every slab whose top it stands on, since the joint may be to the build-up beside it."""
        touched = {touch.slab for touch in self._wall.touches}
        slabs = touched.union(*([layer for layer, _, _ in slab.layers] for slab in touched))
        keys = {slab.member.key for slab in slabs if abs(slab.top - level) <= tolerances.TOUCHING_GAP}
        keys |= {joint.second.node.member.key for joint in joints if joint.second}
        return tuple(sorted(keys - {bearer.key})) if bearer else ()

    def _statics_on(self, parts: Sequence[WallPart], x0: float, x1: float) -> tuple[Array, Array]:
        """The force of the piers that stand on a stretch, and its moment about the middle."""
        axial, moment = np.zeros((2, len(self._given_shear)))
        for pier in (part.upright for part in parts if part.upright):
            assert pier.edges is not None
            edges = pier.edges.clip(x0, x1)
            shares = np.diff(edges) / np.diff(pier.edges)
            axial += shares @ pier.axial
            moment += (shares * (edges[1:] + edges[:-1] - x0 - x1) / 2) @ pier.axial
        return axial, moment

    def side_joints(self) -> Iterator[SideJoint]:
        """Two walls that meet it at one place pass each other what they do not pass to it."""
        wall, solution = self._wall, self._solution
        if solution is None:
            return
        places: list[list[Joint]] = []
        for joint in solution.joints_of(wall):
            is_between_walls = joint.second and all(isinstance(node, WallNode) for node in joint.nodes)
            is_relied_on = ALONG not in solution.released[joint] or joint.construction == "precast"
            if joint.role == "side" and is_between_walls and joint.length and is_relied_on:
                if place := next((place for place in places if _is_one_junction(place[0], joint)), None):
                    place.append(joint)
                else:
                    places.append([joint])
        yield from (self._side_joint(solution, joints) for joints in places)

    def _side_joint(self, solution: Solution, joints: Sequence[Joint]) -> SideJoint:
        wall, joint = self._wall, joints[0]
        assert joint.second is not None
        own, other = (joint.first, joint.second)[:: 1 if joint.first.node is wall else -1]
        assert isinstance(other, Shell)
        assert isinstance(other.node, WallNode)
        middle = (joint.start + joint.end) / 2
        forces = np.sum(
            [solution.joint_forces([one], middle) * (1 if one.second is own else -1) for one in joints],
            axis=0,
        )
        x = min(max(float(own.to_local(middle)[0]), wall.x0), wall.x1)
        outward = own.axes[0] * (1 if 2 * x > wall.x0 + wall.x1 else -1)
        sine = abs(float(own.axes[2] @ other.axes[0]))
        turn, thickness = math.degrees(math.asin(min(sine, 1.0))), other.node.member.thickness
        width, bend, side, across = None, 0.0, 0.0, float(other.to_local(own.to_world(np.array((x, 0.0))))[2])
        if other.node is wall:
            bend = math.degrees(math.acos(min(max(float(own.axes[0] @ other.axes[0]), -1.0), 1.0)))
        elif turn < tolerances.IN_LINE_TURN:
            width = max(thickness * (1 - 2 * sine) - 2 * abs(across), 1.0)
            x = wall.x1 + thickness / 2 if 2 * x > wall.x0 + wall.x1 else wall.x0 - thickness / 2
        else:
            x -= across / float(own.axes[0] @ other.axes[2])
            thickness = (
                max(thickness - wall.member.thickness * math.cos(math.radians(turn)), thickness / 2) / sine
            )
            ends = [own.to_local(other.to_world(np.array((at, 0.0))))[2] for at in other.shape.bounds[::2]]
            side = math.copysign(1.0, max(ends, key=abs)) if wall.x0 < x < wall.x1 else 0.0
        return SideJoint(
            x=round(float(x), 1),
            width=width and round(width, 1),
            bend=round(bend, 1),
            side=side,
            keyed=ALONG not in solution.released[joint],
            y0=float(joint.start[2] - wall.datum),
            y1=float(joint.end[2] - wall.datum),
            other=other.node.member.name,
            other_key=other.node.member.key,
            other_thickness=round(thickness, 1),
            cast=joint.construction == "cast",
            shear=self._layout.merged(None, UP @ forces[:3]),
            tension=self._layout.merged(None, outward @ forces[:3]),
            moment=self._layout.merged(None, UP @ forces[3:]),
        )


def _is_one_junction(first: Joint, second: Joint) -> bool:
    """Whether they join one run of a wall to two others, in cast concrete and over the same height."""
    bodies = {first.first, first.second, second.first, second.second}
    nodes = {*first.nodes, *second.nodes}
    gap = max(np.linalg.norm(first.start - second.start), np.linalg.norm(first.end - second.end))
    is_cast = first.construction == second.construction == "cast"
    return is_cast and len(bodies) == len(nodes) == 3 and bool(gap <= tolerances.JUNCTION_SIZE)
