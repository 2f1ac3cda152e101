"""Taking loads down from the roof to the ground. `docs/loads.md` describes the method."""

from collections.abc import Sequence

from pieli.checks._codes import DesignCode
from pieli.checks._takedown.coupling import couple
from pieli.checks._takedown.graph import Graph
from pieli.checks._takedown.ledger import Ledger
from pieli.checks._takedown.order import top_down
from pieli.checks._takedown.outcome import loaded_columns, loaded_footings, loaded_walls
from pieli.checks._takedown.statements import assumptions, doubt_under_lost_slabs
from pieli.checks._takedown.surfaces import load_surfaces
from pieli.checks._takedown.table import apply_table
from pieli.checks._takedown.wall import WallNode
from pieli.checks._takedown.wall_forces import carry_wall
from pieli.checks._takedown.weather import find_exposure, load_faces
from pieli.model._forces import GivenLoad, LoadPath
from pieli.model._progress import Progress, silent
from pieli.model._settings import Settings
from pieli.model._structure import Structure

__all__ = ["take_down"]

_STAGE = "Taking loads down"


def take_down(
    structure: Structure,
    settings: Settings,
    code: DesignCode,
    given: Sequence[GivenLoad] = (),
    progress: Progress = silent,
) -> LoadPath:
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
    storeys = []
    for done, node in enumerate(top_down(graph.nodes), 1):
        if not isinstance(node, WallNode):
            node.carry(ledger)
        elif storey := carry_wall(node, ledger):
            storeys.append(storey)
        progress(_STAGE, done, len(graph.nodes))
    couple(storeys, ledger)
    return LoadPath(
        actions=ledger.actions,
        walls=loaded_walls(graph, ledger),
        columns=loaded_columns(graph, ledger),
        footings=loaded_footings(graph, ledger),
        equilibrium=ledger.equilibrium(),
        findings=tuple(ledger.findings[key] for key in sorted(ledger.findings)),
        assumptions=assumptions(structure, graph, ledger),
        unconfirmed=tuple(sorted({*ledger.work.unconfirmed, *code.unconfirmed_factors(ledger.actions)})),
    )
