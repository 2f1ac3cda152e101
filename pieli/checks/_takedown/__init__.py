"""Taking loads down from the roof to the ground. `docs/loads.md` describes the method."""

import math
from collections.abc import Iterable, Sequence

from msgspec.structs import astuple, replace

from pieli.checks._codes import DesignCode
from pieli.checks._takedown.column import ColumnNode
from pieli.checks._takedown.coupling import couple
from pieli.checks._takedown.footing import BaseNode
from pieli.checks._takedown.graph import Graph
from pieli.checks._takedown.islands import islands_of
from pieli.checks._takedown.ledger import Ledger
from pieli.checks._takedown.node import Node
from pieli.checks._takedown.order import top_down
from pieli.checks._takedown.outcome import founding_depths, loaded_columns, loaded_footings, loaded_walls
from pieli.checks._takedown.statements import assumptions, doubt_under_lost_slabs
from pieli.checks._takedown.surfaces import load_surfaces
from pieli.checks._takedown.table import apply_table
from pieli.checks._takedown.wall import WallNode
from pieli.checks._takedown.wall_forces import carry_wall
from pieli.checks._takedown.weather import find_exposure, load_faces
from pieli.model._forces import GivenLoad, LoadPath
from pieli.model._progress import Progress, silent
from pieli.model._results import Equilibrium
from pieli.model._settings import Settings
from pieli.model._structure import Structure

__all__ = ["Takedown"]

_STAGE = "Taking loads down"


class Takedown:
    """Finds what rests on what and puts the loads on. Each island then takes its own down, once."""

    def __init__(
        self,
        structure: Structure,
        settings: Settings,
        code: DesignCode,
        given: Sequence[GivenLoad] = (),
        progress: Progress = silent,
    ) -> None:
        progress(_STAGE, 0, len(structure.members))
        graph = Graph(structure, settings)
        walls = [wall for wall in graph.walls if wall.is_designed]
        columns = [column for column in graph.columns if column.is_designed]
        exposed = find_exposure(walls, columns, graph.slabs, graph.blocks)
        ledger = Ledger(structure, settings, code, given, earth=any(wall.soil for wall in walls))
        graph.link(ledger)
        load_surfaces(graph.slabs, structure.walls, graph.blocks, ledger)
        load_faces(walls, exposed, graph.blocks, ledger)
        apply_table(given, structure, graph.nodes, ledger)
        doubt_under_lost_slabs(structure, graph)
        self._ledger, self._openings, self._depths = ledger, graph.openings, founding_depths(graph)
        self._nodes = islands_of(graph.nodes)
        self.islands = [frozenset(node.member.key for node in nodes) for nodes in self._nodes]
        """The keys of the members in each. No load passes from one to another."""
        self._common = LoadPath(
            actions=ledger.actions,
            equilibrium=ledger.equilibrium(),
            findings=tuple(ledger.findings.values()),
            assumptions=assumptions(structure, graph, ledger),
            unconfirmed=tuple(sorted({*ledger.work.unconfirmed, *code.unconfirmed_factors(ledger.actions)})),
        )

    def carry(self, island: int, progress: Progress = silent) -> LoadPath:
        nodes, ledger = self._nodes[island], self._ledger.branch()
        _carry(nodes, ledger, progress)
        return LoadPath(
            actions=ledger.actions,
            walls=loaded_walls([n for n in nodes if isinstance(n, WallNode)], self._openings, ledger),
            columns=loaded_columns([n for n in nodes if isinstance(n, ColumnNode)], ledger),
            footings=loaded_footings([n for n in nodes if isinstance(n, BaseNode)], self._depths, ledger),
            equilibrium=ledger.equilibrium(),
            findings=tuple(each for key, each in ledger.findings.items() if key not in self._ledger.findings),
        )

    def joined(self, islands: Iterable[LoadPath]) -> LoadPath:
        """With what belongs to no island. The sums are exact, so they do not depend on the order."""
        paths = [self._common, *islands]
        forces = zip(*(astuple(path.equilibrium) for path in paths), strict=True)
        return replace(
            self._common,
            walls={key: each for path in paths for key, each in path.walls.items()},
            columns={key: each for path in paths for key, each in path.columns.items()},
            footings={key: each for path in paths for key, each in path.footings.items()},
            equilibrium=Equilibrium(*(round(math.fsum(each), 3) + 0.0 for each in forces)),
            findings=tuple(each for path in paths for each in path.findings),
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
