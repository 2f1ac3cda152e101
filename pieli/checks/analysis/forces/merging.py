"""The load path of statics, with the forces of the elastic analysis beside its own."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

import numpy as np
from msgspec.structs import replace

from pieli.checks.analysis.display import base_forces, wall_diagrams
from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.analysis.forces.columns import merged_lift
from pieli.checks.analysis.forces.footings import on_footing, on_ground
from pieli.checks.analysis.forces.heads import floor_above, soffit_over
from pieli.checks.analysis.forces.layout import ActionLayout
from pieli.checks.analysis.forces.toes import with_backfill
from pieli.checks.analysis.forces.walls import WallForces
from pieli.checks.idealisation.contacts import BaseNode, ColumnNode, Graph, Node, Remarks, WallNode
from pieli.checks.idealisation.grillage import footing_of
from pieli.checks.loads import EARTH, BuildingLoads
from pieli.model.actions import Action
from pieli.model.forces import (
    BaseJoint,
    FloorLoad,
    Lift,
    Loaded,
    LoadedColumn,
    LoadedFooting,
    LoadedWall,
    LoadPath,
    SideJoint,
    WallPart,
)
from pieli.model.geometry import regions_of

NodeType = TypeVar("NodeType", bound=Node)


class Merger:
    """`solutions` has the nodes that are in an elastic model that was solved."""

    def __init__(self, loads: BuildingLoads, solutions: Mapping[Node, Solution], remarks: Remarks) -> None:
        self._loads, self._solutions, self._remarks = loads, solutions, remarks
        self._layout = ActionLayout(loads.actions)
        self._statics_alone = self._layout.without_elastic()

    def path(self, statics: LoadPath, graph: Graph) -> LoadPath:
        walls, columns, bases = _by_key(graph.walls), _by_key(graph.columns), _by_key(graph.bases)
        return replace(
            statics,
            actions=self._layout.actions,
            walls={key: self._wall(loaded, walls[key]) for key, loaded in statics.walls.items()},
            columns={key: self._column(loaded, columns[key]) for key, loaded in statics.columns.items()},
            footings={
                key: self._footing(loaded, bases[key][0], walls) for key, loaded in statics.footings.items()
            },
        )

    def _source(self, node: Node) -> tuple[Solution | None, ActionLayout]:
        """Only what is designed needs its forces."""
        solution = None if node.member.out_of_scope or node.member.blocked else self._solutions.get(node)
        return solution, self._layout.stating(self._loads.kept.get(node)) if solution else self._statics_alone

    def _common(self, loaded: Loaded, nodes: Sequence[Node]) -> dict[str, Any]:
        solved = [node for node in nodes if node in self._solutions]
        environment = self._loads.environment
        statements = [statement for node in nodes for statement in environment.statements_on(node)]
        return {
            "assumptions": tuple(dict.fromkeys(statements)),
            "earth": tuple(dict.fromkeys(soil for node in nodes for soil in environment.earth_against(node))),
            "out_of_doors": any(map(environment.is_out_of_doors, nodes)),
            "clear_of_soil": not statements and not any(node in self._loads.table for node in nodes),
            "reaction": self._layout.in_statics(loaded.reaction),
            "doubts": (*loaded.doubts, *self._remarks.doubts.get(nodes[0].member.key, ())),
            "base_forces": base_forces(solved, self._solutions[solved[0]]) if solved else (),
        }

    def _wall(self, loaded: LoadedWall, storeys: Sequence[WallNode]) -> LoadedWall:
        parts: list[WallPart] = []
        base_joints: list[BaseJoint] = []
        side_joints: list[SideJoint] = []
        solved: list[WallNode] = []
        for wall in storeys:
            solution, layout = self._source(wall)
            ids = {portion.id for portion in wall.piece.portions}
            own, forces = (
                [part for part in loaded.parts if part.id in ids],
                WallForces(wall, solution, self._loads, layout),
            )
            parts += [self._reduced_part(forces.part(part), wall) for part in own]
            base_joints += forces.base_joints(own)
            side_joints += forces.side_joints()
            solved += [wall] if solution else []
        grounded = on_ground(loaded.grounded, solved, *self._source(solved[0] if solved else storeys[0]))
        solution = self._source(solved[0])[0] if solved else None
        return replace(
            loaded,
            **self._common(loaded, storeys),
            parts=tuple(parts),
            grounded=with_backfill(
                grounded, wall.member.runs, storeys[0].bottom, {wall.member.key: storeys}, self._loads
            ),
            base_joints=tuple(base_joints),
            side_joints=tuple(side_joints),
            diagrams=wall_diagrams(solved, solution) if solution else (),
        )

    def _column(self, loaded: LoadedColumn, lifts: Sequence[ColumnNode]) -> LoadedColumn:
        return replace(
            loaded,
            **self._common(loaded, lifts),
            lifts=tuple(
                replace(
                    self._reduced_lift(merged_lift(lift, node, *self._source(node)), node),
                    soffit=soffit_over(node, self._source(node)[0]),
                )
                for lift, node in zip(loaded.lifts, lifts, strict=True)
            ),
            bearer=self._bearer(lifts[0]),
            floor_above=floor_above(lifts[-1], self._source(lifts[-1])[0]),
            grounded=on_ground(loaded.grounded, lifts[:1], *self._source(lifts[0])),
        )

    def _bearer(self, column: ColumnNode) -> str | None:
        solution = self._source(column)[0]
        joints = solution.bearings_of(column) if solution else ()
        return next((joint.second.node.member.key if joint.second else "" for joint in joints), None)

    def _reduced_part(self, part: WallPart, wall: WallNode) -> WallPart:
        if part.upright is None or not (shares := self._loads.reductions.get(wall)):
            return part
        axial, top = (
            self._layout.reduced(force, shares) for force in (part.upright.axial, part.upright.top_axial)
        )
        return replace(part, upright=replace(part.upright, axial=axial, top_axial=top))

    def _reduced_lift(self, lift: Lift, column: ColumnNode) -> Lift:
        shares = self._loads.reductions.get(column)
        return replace(lift, axial=self._layout.reduced(lift.axial, shares)) if shares else lift

    def _footing(
        self, loaded: LoadedFooting, base: BaseNode, walls: Mapping[str, Sequence[WallNode]]
    ) -> LoadedFooting:
        seats = on_footing(loaded.seats, base, *self._source(base))
        seats = with_backfill(seats, (footing_of(base).run,), base.top, walls, self._loads)
        water_depth = self._loads.environment.water_depth(base, loaded.depth)
        on_floor = tuple(self._on_raft(base)) if footing_of(base).form == "raft" else ()
        return replace(
            loaded, **self._common(loaded, [base]), seats=seats, water_depth=water_depth, floor_loads=on_floor
        )

    def _on_raft(self, raft: BaseNode) -> Iterator[FloorLoad]:
        loads = self._loads
        for floor in (slab for slab in loads.patches if slab.member.raft == raft.member.key):
            for patch in loads.patches[floor]:
                yield FloorLoad(regions_of(patch.area), self._layout.in_both(patch.pressure[:-1]))
        water = np.array(
            [action == (EARTH if EARTH in loads.actions else Action("permanent")) for action in loads.actions]
        )
        for uplift in chain(*loads.environment.uplifts.values()):
            if uplift.node is raft:
                yield FloorLoad(regions_of(uplift.area), self._layout.in_both(-uplift.pressure * water))


def _by_key(nodes: Sequence[NodeType]) -> dict[str, list[NodeType]]:
    found = defaultdict(list)
    for node in nodes:
        found[node.member.key].append(node)
    return found
