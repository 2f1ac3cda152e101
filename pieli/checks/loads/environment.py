"""The soil, water and weather round the buildings of one graph."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts import BuildingExtent, ColumnNode, Graph, Node, SlabNode, WallNode
from pieli.checks.idealisation.tolerances import GROUND_STEP, SHELTERED_HEIGHT
from pieli.checks.loads.cladding import Cladding
from pieli.checks.loads.curtain_walls import curtain_walls
from pieli.checks.loads.earth import ground_statement, soil_inputs, soil_statement, water_level
from pieli.checks.loads.load import Patch
from pieli.checks.loads.roof_wind import RoofWind, roof_winds
from pieli.checks.loads.schedule import Schedule
from pieli.checks.loads.surroundings import Surroundings
from pieli.checks.loads.water import uplifts_of, water_statement
from pieli.checks.loads.weather import is_out_of_doors, load_columns, load_walls, open_columns, wall_exposure
from pieli.model.checks import Input
from pieli.model.geometry import Point2
from pieli.model.results import Earth
from pieli.model.structure import Fitting
from pieli.text.messages import say

_DRY = say(
    "The groundwater is taken to be under the basement. Set soil.groundwater_depth_mm if it is higher."
)
_UNDER_A_DOUBT = say("A wall that it carries may retain soil: set soil.side for that wall in an override.")


class Environment:
    """Finds what is against each member. `load` then works out the wind."""

    def __init__(self, graph: Graph, fittings: Sequence[Fitting]) -> None:
        walls = [*graph.walls, *curtain_walls(fittings, graph)]
        self._graph, self._surroundings = graph, Surroundings(graph, walls)
        self.cladding = Cladding(graph, walls)
        self.exposure = {
            wall: wall_exposure(wall, self._building(wall), self._surroundings) for wall in walls
        }
        self._open_columns = open_columns(graph, self._surroundings)
        self._retaining: dict[BuildingExtent, list[WallNode]] = defaultdict(list)
        for wall in (wall for wall, faces in self.exposure.items() if faces.backfills):
            self._retaining[self._building(wall)].append(wall)
        self.uplifts = {
            building: uplifts_of(building, graph, self._retaining[building], self._surroundings)
            for building in dict.fromkeys(map(self._building, graph.nodes))
        }
        self.column_winds: dict[ColumnNode, Point2] = {}
        """The local wind per height, along x and z."""
        self.clad_columns: frozenset[ColumnNode] = frozenset()
        self.roof_winds: dict[SlabNode, list[RoofWind]] = {}

    def _building(self, node: Node) -> BuildingExtent:
        return self._graph.buildings[node.member.key]

    def _ground(self, node: Node) -> float:
        return self._building(node).ground_level(node.settings)

    def water_level(self, node: Node) -> float:
        return water_level(self._building(node), node.settings)

    @property
    def has_earth(self) -> bool:
        """Whether soil or water presses on any wall or floor."""
        under_floors = (uplift for uplifts in self.uplifts.values() for uplift in uplifts)
        return any(self._retaining.values()) or any(isinstance(up.node, SlabNode) for up in under_floors)

    def load(self, roofs: Mapping[SlabNode, BaseGeometry], schedule: Schedule) -> None:
        """`roofs` are the parts of slabs that have no other above them."""
        buildings = self._graph.buildings
        self.exposure = load_walls(self.exposure, buildings, schedule)
        clad = self.cladding.on_columns({wall: faces.wind for wall, faces in self.exposure.items()})
        self.clad_columns = frozenset(clad)
        stated = [column for column in self._graph.columns if column.settings.wind.net_pressure_kPa]
        self.column_winds = load_columns([*self._open_columns, *stated], clad, buildings, schedule)
        self.roof_winds = roof_winds(roofs, buildings, self._surroundings, schedule)
        for wall, faces in self.exposure.items():
            if faces.backfills and wall.is_designed:
                schedule.own_inputs[wall] += soil_inputs(wall, faces.backfills, self._building(wall))
        for slab, roof in roofs.items():
            self._bury(slab, roof.intersection(slab.suspended), schedule)

    def _bury(self, slab: SlabNode, roof: BaseGeometry, schedule: Schedule) -> None:
        """A deck that lies deeper than its finishes would reach carries soil, unless walls keep it off."""
        cover, soil = self._ground(slab) - slab.top - slab.build_up, slab.settings.soil
        if cover <= GROUND_STEP or slab.member.use == "stair":
            return
        roof = roof.difference(
            self._surroundings.enclosure(self._building(slab), slab.top + GROUND_STEP).rooms
        )
        if roof.area > 1.0:
            pressure = soil.unit_weight_kN_m3 * 1e-6 * cover
            schedule.patches[slab].append(Patch(roof, schedule.vector(schedule.finishes, pressure)))
            source = slab.settings.source("soil.unit_weight_kN_m3")
            schedule.inputs[slab].append(
                Input(say("Soil on the deck"), round(1000 * pressure, 2), "kPa", source)
            )

    def is_out_of_doors(self, node: Node) -> bool:
        if isinstance(node, WallNode):
            return is_out_of_doors(node, self.exposure[node], self._ground(node), self._graph)
        if not isinstance(node, ColumnNode) or node in self.clad_columns:
            return False
        return self._open_columns.get(node, False) and node.top > self._ground(node) + SHELTERED_HEIGHT

    def statements_on(self, node: Node) -> list[str]:
        if not isinstance(node, WallNode):
            return []
        return [soil_statement(node, backfill) for backfill in self.exposure[node].backfills]

    def earth_against(self, node: Node) -> list[Earth]:
        backfills = self.exposure[node].backfills if isinstance(node, WallNode) else ()
        return [
            Earth(soil.side, *(float(round(mm)) for mm in (soil.level, soil.x0, soil.x1)))
            for soil in backfills
        ]

    def ground_statements(self) -> Iterator[str]:
        """For each building that has a wall or column."""
        graph = self._graph
        for building in dict.fromkeys(self._building(node) for node in (*graph.walls, *graph.columns)):
            yield ground_statement(building, graph.settings, self._retaining[building])

    def water_statements(self) -> Iterator[str]:
        for building, uplifts in self.uplifts.items():
            walls = self._retaining[building]
            if wet := water_statement(uplifts):
                yield wet
            elif walls and all(wall.settings.soil.groundwater_depth_mm is None for wall in walls):
                yield _DRY

    def water_depth(self, footing: Node, founding_depth: float) -> float | None:
        """Under the surface that it is founded from, where that is a basement's floor and not the ground."""
        soil, surface = footing.settings.soil, footing.bottom + founding_depth
        if soil.groundwater_depth_mm is None or soil.founding_depth_mm is not None:
            return None
        return max(surface - self.water_level(footing), 0.0) if surface < self._ground(footing) - 1 else None

    def doubts(self) -> Iterator[tuple[Node, str]]:
        """On each wall whose soil is not known, and on all that is under it."""
        for wall, faces in self.exposure.items():
            if faces.doubt:
                yield wall, faces.doubt
                under = list(dict.fromkeys(wall.bearers()))
                for node in under:
                    under += [bearer for bearer in dict.fromkeys(node.bearers()) if bearer not in under]
                yield from ((node, _UNDER_A_DOUBT) for node in under if node.member is not wall.member)
