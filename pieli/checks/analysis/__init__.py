"""From loads to the forces in each member."""

import math
from collections.abc import Sequence

from msgspec.structs import astuple

from pieli.checks.analysis.statics import STAGE, take_down
from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.contacts import Graph, buildings_of, islands_of
from pieli.checks.loads import addressed, building_loads
from pieli.model.forces import GivenLoad, LoadPath
from pieli.model.results import Equilibrium
from pieli.model.settings import Settings
from pieli.model.structure import Structure
from pieli.runtime.progress import Progress, silent

__all__ = ["Analyser", "totals"]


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
        return take_down(graph, loads, self._structure, self._code, progress).path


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
