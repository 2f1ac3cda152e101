"""The actions on a building, and the loads of each on its members."""

from collections.abc import Mapping, Sequence

import numpy as np
from msgspec import Struct

from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.contacts import ColumnNode, Graph, Node, SlabNode, WallNode
from pieli.checks.loads.actions import EARTH, LOCAL_WIND, MISSING, PERMANENT, ActionVectors, actions_of
from pieli.checks.loads.backfill import Backfill
from pieli.checks.loads.earth import soil_pressure, surcharge_pressure
from pieli.checks.loads.environment import Environment
from pieli.checks.loads.floors import Floors
from pieli.checks.loads.load import Load, Patch
from pieli.checks.loads.reliefs import storey_reductions
from pieli.checks.loads.schedule import Schedule
from pieli.checks.loads.statements import floor_assumptions
from pieli.checks.loads.table import addressed, apply_table
from pieli.checks.loads.weather import Exposure
from pieli.model.actions import Action, Array
from pieli.model.checks import Input
from pieli.model.forces import GivenLoad
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.model.structure import Member, Structure

__all__ = [
    "EARTH",
    "LOCAL_WIND",
    "MISSING",
    "PERMANENT",
    "ActionVectors",
    "Backfill",
    "BuildingLoads",
    "Exposure",
    "Load",
    "Patch",
    "addressed",
    "building_loads",
]


class BuildingLoads(Struct, frozen=True, eq=False, kw_only=True):
    """Every load but the members' own weight. Force vectors hold each action and then `MISSING`."""

    actions: tuple[Action, ...]
    patches: Mapping[SlabNode, Sequence[Patch]]
    """For every slab, before `kept`."""
    exposure: Mapping[WallNode, Exposure]
    """For every wall, whatever its material, and for every curtain wall."""
    exposed_columns: Mapping[ColumnNode, Point2]
    """Those out of doors, with the local wind per height along their x and z."""
    environment: Environment
    """The soil, the water and the wind on cladding and roofs."""
    table: Mapping[Node, Sequence[Load]]
    """The rows of the load table and the weight of fittings, on the nodes that have any."""
    kept: Mapping[Node, Array]
    """On the nodes where the table replaces actions: zero for those, and one for the others."""
    surcharge: Action
    """The action that the load on the ground belongs to."""
    inputs: Mapping[Node, Sequence[Input]]
    """What a node's loads were worked out from. They travel down with its load."""
    own_inputs: Mapping[Node, Sequence[Input]]
    """Those that do not travel."""
    reductions: Mapping[Node, Mapping[str, float]]
    """On the walls and columns whose imposed load is reduced for storeys: 1 − α_n by use category."""
    assumptions: tuple[str, ...]
    settings_used: frozenset[tuple[str, str]]
    """The key of a slab, and a stated setting that one of its loads rests on."""
    unconfirmed: tuple[str, ...]
    """Keys of the code's unconfirmed values that the loads used."""

    def earth_pressure(self, wall: WallNode, backfill: Backfill, levels: Array) -> Array:
        """A force vector for each level: soil, water and surcharge."""
        pressure, soil = np.zeros((*levels.shape, len(self.actions) + 1)), wall.settings.soil
        water = self.environment.water_level(wall)
        pressure[..., self.actions.index(EARTH)] = soil_pressure(soil, backfill, water, levels)
        pressure[..., self.actions.index(self.surcharge)] = surcharge_pressure(soil, backfill, levels)
        return pressure


def building_loads(
    graph: Graph,
    structure: Structure,
    settings: Settings,
    code: DesignCode,
    rows: Sequence[tuple[GivenLoad, Member]] = (),
) -> BuildingLoads:
    """The loads on the structure that the graph was made of. Rows on other members only add their actions."""
    environment = Environment(graph, structure.fittings)
    actions = actions_of(structure, settings, code, [row for row, _ in rows], environment.has_earth)
    floors = Floors(graph, structure, code)
    actions += floors.actions(actions)
    schedule = Schedule(actions, settings, code)
    environment.load(floors.load(schedule), schedule)
    keys = {member.key for member in structure.members}
    apply_table([(row, member) for row, member in rows if member.key in keys], graph.nodes, schedule)
    reductions = storey_reductions(graph, schedule)
    return BuildingLoads(
        actions=actions,
        patches={slab: schedule.patches[slab] for slab in graph.slabs},
        exposure=environment.exposure,
        exposed_columns=environment.column_winds,
        environment=environment,
        table=dict(schedule.table),
        kept=schedule.kept,
        surcharge=Action("imposed", settings.loads.use_category),
        inputs=dict(schedule.inputs),
        own_inputs=dict(schedule.own_inputs),
        reductions=reductions,
        assumptions=tuple(floor_assumptions(structure, schedule)),
        settings_used=frozenset(schedule.settings_used),
        unconfirmed=tuple(sorted({*schedule.work.unconfirmed, *code.actions.unconfirmed_factors(actions)})),
    )
