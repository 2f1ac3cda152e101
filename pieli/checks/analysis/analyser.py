"""Both analyses of a structure, island by island."""

import logging
import math
from collections.abc import Iterator, Sequence

from msgspec.structs import astuple, replace

from pieli.checks.analysis.balance import totals_of
from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.analysis.forces.grillage import acting_together
from pieli.checks.analysis.forces.merging import Merger
from pieli.checks.analysis.forces.sliding import tied_by_walls
from pieli.checks.analysis.names import names_of
from pieli.checks.analysis.stability import stability_of
from pieli.checks.analysis.statics import STAGE, Takedown, take_down
from pieli.checks.analysis.ties import with_ties
from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.buildings import idealise, structural_nodes
from pieli.checks.idealisation.contacts import Graph, Node, Remarks, buildings_of, islands_of
from pieli.checks.idealisation.subgrade import subgrade_modulus
from pieli.checks.loads import ActionVectors, BuildingLoads, addressed, building_loads
from pieli.model.analysis import Stability
from pieli.model.errors import InputError, NotCheckedError
from pieli.model.forces import GivenLoad, LoadPath
from pieli.model.results import Equilibrium
from pieli.model.settings import Settings
from pieli.model.structure import Column, Footing, Structure, Wall
from pieli.runtime.progress import Progress, silent
from pieli.text.messages import message_of, say, sentences

_log = logging.getLogger("pieli")


class Analyser:
    """Parts a structure into islands, each of which is analysed on its own."""

    def __init__(
        self, structure: Structure, settings: Settings, code: DesignCode, given: Sequence[GivenLoad] = ()
    ) -> None:
        self._structure, self._settings, self._code = structure, settings, code
        self._buildings, self._rows = buildings_of(structure), addressed(given, structure)
        self.islands = islands_of(structure, self._buildings, settings)

    def analyse(self, island: Structure, progress: Progress = silent) -> LoadPath:
        progress(STAGE, 0, len(island.members))
        graph = Graph(island, self._buildings, self._settings)
        loads = building_loads(graph, island, self._settings, self._code, self._rows)
        takedown = take_down(graph, loads, self._structure, self._code, progress)
        buildings = [nodes for nodes in structural_nodes(graph) if any(map(_is_designed, nodes))]
        remarks, solved, verdicts = Remarks(), [], []
        for done, nodes in enumerate(buildings):
            progress("Analysing", done, len(buildings))
            solution, verdict = self._building(nodes, graph, loads, takedown, remarks)
            solved += [solution] if solution else []
            verdicts.append(self._with_all_floors(verdict, nodes))
        for node, doubt in loads.environment.doubts():
            remarks.doubt(node.member, doubt)
        _doubt_what_is_left_out(graph, buildings, takedown.path, remarks)
        solutions = {node: solution for solution in solved for node in solution.bodies}
        path = Merger(loads, solutions, remarks).path(takedown.path, graph)
        path = with_ties(path, buildings, self._code, self._settings)
        return replace(
            path,
            footings=acting_together(
                tied_by_walls(path.footings, graph, path.actions), graph.bases, self._code
            ),
            findings=(*path.findings, *remarks.findings),
            grounds=tuple(loads.environment.ground_statements()),
            assumptions=(
                *path.assumptions,
                *loads.environment.water_statements(),
                *_assumptions(solved, self._settings),
            ),
            unconfirmed=tuple(
                sorted({*path.unconfirmed}.union(*(found.work.unconfirmed for found in solved)))
            ),
            case_totals=tuple(total for solution in solved for total in totals_of(solution)),
            stability=tuple(verdicts),
        )

    def _with_all_floors(self, verdict: Stability, nodes: Sequence[Node]) -> Stability:
        """A missing floor would both load the building and hold it together, so nothing is proven."""
        if self._structure.under_missing_floors.isdisjoint(node.member.key for node in nodes):
            return verdict
        reason = say("The model lacks a floor or roof of it: model that, or set slabs.assumed_thickness_mm.")
        return replace(verdict, status="not_checked", reason=sentences(reason, verdict.reason))

    def _building(
        self, nodes: Sequence[Node], graph: Graph, loads: BuildingLoads, takedown: Takedown, remarks: Remarks
    ) -> tuple[Solution | None, Stability]:
        """One that cannot be analysed costs its own members their verdicts, and no others."""
        permanent = ActionVectors(loads.actions).permanent
        try:
            model = idealise(
                nodes, graph, self._code, {n: float(takedown.totals[n] @ permanent) for n in nodes}
            )
            solution = Solution(model, graph, loads, takedown, self._code)
            return solution, stability_of(
                solution, self._structure.storeys, self._settings, self._code, remarks
            )
        except (NotCheckedError, InputError) as error:
            reason = message_of(error)
        except Exception as error:
            _log.debug("The analysis of a building stopped", exc_info=True)
            reason = say(
                "The analysis of the building with {names} stopped on an internal error: {cause}.",
                names=names_of(nodes),
                cause=f"{type(error).__name__}: {error}",
            )
        for node in nodes:
            remarks.doubt(node.member, reason)
        return None, Stability(name="", status="not_checked", reason=reason)


def totals(islands: Sequence[LoadPath]) -> LoadPath:
    """What the islands add up to, without their forces. The buildings are numbered through."""
    forces = zip(*(astuple(path.equilibrium) for path in islands), strict=True)
    verdicts = enumerate((verdict for path in islands for verdict in path.stability), 1)
    return LoadPath(
        actions=(),
        equilibrium=Equilibrium(*(round(math.fsum(amounts), 3) + 0.0 for amounts in forces)),
        findings=tuple(finding for path in islands for finding in path.findings),
        assumptions=tuple(dict.fromkeys(assumption for path in islands for assumption in path.assumptions)),
        grounds=tuple(dict.fromkeys(ground for path in islands for ground in path.grounds)),
        unconfirmed=tuple(sorted({key for path in islands for key in path.unconfirmed})),
        settings_used=frozenset(used for path in islands for used in path.settings_used),
        case_totals=tuple(total for path in islands for total in path.case_totals),
        floor_ties=tuple(floor for path in islands for floor in path.floor_ties),
        stability=tuple(replace(v, name=say("Building {number}", number=number)) for number, v in verdicts),
    )


def _is_designed(node: Node) -> bool:
    member = node.member
    return isinstance(member, Wall | Column | Footing) and not (member.out_of_scope or member.blocked)


def _doubt_what_is_left_out(
    graph: Graph, buildings: Sequence[Sequence[Node]], statics: LoadPath, remarks: Remarks
) -> None:
    """Unless statics has said why already."""
    analysed = {node for nodes in buildings for node in nodes}
    doubted = {key for loaded in (statics.walls, statics.columns) for key in loaded if loaded[key].doubts}
    for node in graph.nodes:
        if _is_designed(node) and node not in analysed and node.member.key not in doubted:
            remarks.doubt(
                node.member, say("Its load has no path to the ground, so it is in no building's analysis.")
            )


def _assumptions(solved: Sequence[Solution], settings: Settings) -> Iterator[str]:
    if not solved:
        return
    yield say(
        "Wind in terrain category {terrain} acts on the whole building, and the space under each floor is "
        "taken as enclosed.",
        terrain=settings.wind.terrain,
    )
    yield say(
        "The ground is springs of {modulus:g} MN/m³, and concrete has its cracked stiffness.",
        modulus=subgrade_modulus(settings),
    )
    yield say("Floors are tied in their plane, and to the walls and columns that they bear on.")
    joints = [joint for solution in solved for joint in solution.model.joints]
    if any(joint.role == "side" and joint.construction == "cast" and not joint.released for joint in joints):
        yield say("Concrete walls that touch are cast together, unless they are precast.")
    propped = list(dict.fromkeys(joint.first.node for joint in joints if joint.role == "prop"))
    stated = [n for n in propped if n.settings.analysis.held_at_mm or n.settings.analysis.held_along_mm]
    if any(node.kind == "wall" and node not in stated for node in propped):
        yield say("A concrete floor on the ground props the walls of its basement.")
    if stated:
        yield say(
            "The settings say that something outside the model holds these: {names}.", names=names_of(stated)
        )
