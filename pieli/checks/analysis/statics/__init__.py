"""Taking loads down from the roof to the ground. `docs/loads.md` describes the method."""

import math
from collections.abc import Sequence

from msgspec.structs import astuple

from pieli.checks.analysis.statics.coupling import couple
from pieli.checks.analysis.statics.graph import Graph
from pieli.checks.analysis.statics.islands import islands_of
from pieli.checks.analysis.statics.node import Node
from pieli.checks.analysis.statics.order import top_down
from pieli.checks.analysis.statics.outcome import (
    founding_depths,
    loaded_columns,
    loaded_footings,
    loaded_walls,
)
from pieli.checks.analysis.statics.site import buildings_of
from pieli.checks.analysis.statics.statements import assumptions, doubt_under_lost_slabs
from pieli.checks.analysis.statics.surfaces import load_surfaces
from pieli.checks.analysis.statics.table import addressed, apply_table
from pieli.checks.analysis.statics.wall import WallNode
from pieli.checks.analysis.statics.wall_forces import carry_wall
from pieli.checks.analysis.statics.weather import find_exposure, load_faces
from pieli.checks.codes import DesignCode
from pieli.checks.loads.ledger import Ledger
from pieli.model.forces import GivenLoad, LoadPath
from pieli.model.results import Equilibrium
from pieli.model.settings import Settings
from pieli.model.structure import Structure
from pieli.runtime.progress import Progress, silent

__all__ = ["Takedown", "totals"]

_STAGE = "Taking loads down"


class Takedown:
    """Parts a structure into islands, each of which takes its loads down on its own."""

    def __init__(
        self, structure: Structure, settings: Settings, code: DesignCode, given: Sequence[GivenLoad] = ()
    ) -> None:
        self._structure, self._settings, self._code, self._given = structure, settings, code, given
        self._buildings, self._rows = buildings_of(structure), addressed(given, structure)
        self.islands = islands_of(structure, self._buildings, settings)

    def carry(self, island: Structure, progress: Progress = silent) -> LoadPath:
        progress(_STAGE, 0, len(island.members))
        graph = Graph(island, self._buildings, self._settings)
        ledger = self._load(island, graph)
        depths, stated = founding_depths(graph), assumptions(self._structure, graph, ledger)
        unconfirmed = {*ledger.work.unconfirmed, *self._code.actions.unconfirmed_factors(ledger.actions)}
        _carry(graph.nodes, ledger, progress)
        return LoadPath(
            actions=ledger.actions,
            walls=loaded_walls(graph.walls, graph.openings, ledger),
            columns=loaded_columns(graph.columns, ledger),
            footings=loaded_footings(graph.bases, depths, ledger),
            equilibrium=ledger.equilibrium(),
            findings=tuple(ledger.findings.values()),
            assumptions=stated,
            unconfirmed=tuple(sorted(unconfirmed)),
        )

    def _load(self, island: Structure, graph: Graph) -> Ledger:
        """Find what rests on what, and put the loads on."""
        walls = [wall for wall in graph.walls if wall.is_designed]
        columns = [column for column in graph.columns if column.is_designed]
        exposed = find_exposure(walls, columns, graph.slabs, graph.buildings)
        earth = any(wall.soil for wall in walls)
        ledger = Ledger(island, self._settings, self._code, self._given, earth)
        graph.link(ledger)
        load_surfaces(graph.slabs, island.walls, graph.buildings, ledger)
        load_faces(walls, exposed, graph.buildings, ledger)
        keys = {member.key for member in island.members}
        apply_table([(row, member) for row, member in self._rows if member.key in keys], graph.nodes, ledger)
        doubt_under_lost_slabs(self._structure, graph)
        return ledger


def totals(islands: Sequence[LoadPath]) -> LoadPath:
    """What the islands add up to, without their forces."""
    forces = zip(*(astuple(path.equilibrium) for path in islands), strict=True)
    return LoadPath(
        actions=(),
        equilibrium=Equilibrium(*(round(math.fsum(amounts), 3) + 0.0 for amounts in forces)),
        findings=tuple(finding for path in islands for finding in path.findings),
        assumptions=tuple(dict.fromkeys(assumption for path in islands for assumption in path.assumptions)),
        unconfirmed=tuple(sorted({key for path in islands for key in path.unconfirmed})),
    )


def _carry(nodes: Sequence[Node], ledger: Ledger, progress: Progress) -> None:
    storeys = []
    for done, node in enumerate(top_down(nodes), 1):
        if not isinstance(node, WallNode):
            node.carry(ledger)
        elif storey := carry_wall(node, ledger):
            storeys.append(storey)
        node.inbox.clear()
        progress(_STAGE, done, len(nodes))
    couple(storeys, ledger)
