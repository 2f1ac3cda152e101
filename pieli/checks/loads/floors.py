"""The loads on floors and roofs. What they are used for is settled first, since that sets the actions."""

from shapely.geometry.base import BaseGeometry

from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.contacts import Graph, SlabNode
from pieli.checks.loads.fittings import load_fittings
from pieli.checks.loads.imposed import follows_spaces
from pieli.checks.loads.reliefs import alternate_bays, load_bays
from pieli.checks.loads.schedule import Schedule
from pieli.checks.loads.surfaces import load_surfaces, surfaces_of
from pieli.checks.recognition.space_names import BALCONY
from pieli.model.actions import STOREYS, Action
from pieli.model.structure import Structure


class Floors:
    def __init__(self, graph: Graph, structure: Structure, code: DesignCode) -> None:
        self._graph, self._structure = graph, structure
        self.surfaces = surfaces_of(graph, structure, code)
        used = {slab for slab, parts in self.surfaces.items() if parts.indoors.area + parts.walked_on.area}
        self._bays = alternate_bays(graph, used)

    def actions(self, present: tuple[Action, ...]) -> tuple[Action, ...]:
        """Those to add: the use categories that spaces tell, and the reliefs of imposed load."""
        zones = (
            zone for slab, parts in self.surfaces.items() if follows_spaces(slab) for zone in parts.zones
        )
        wanted = {Action("imposed", zone.use) for zone in zones if zone.use != BALCONY}
        if any(node.settings.loads.storey_reduction for node in (*self._graph.walls, *self._graph.columns)):
            imposed = [
                action for action in (*present, *wanted) if action.type == "imposed" and not action.case
            ]
            wanted |= {Action("relief", action.category, STOREYS) for action in imposed}
        wanted |= {action for strips in self._bays.values() for action in strips}
        return tuple(sorted(wanted.difference(present)))

    def load(self, schedule: Schedule) -> dict[SlabNode, BaseGeometry]:
        """Gives the parts of the slabs that are open to the sky."""
        roofs = load_surfaces(self.surfaces, self._structure.walls, schedule)
        load_bays(self._bays, schedule)
        load_fittings(self._structure.fittings, self._graph, schedule)
        return roofs
