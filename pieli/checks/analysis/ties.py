"""What the ties of each building must hold: its class, its floors, and each member's share of a storey."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import mode
from typing import TypeVar

import numpy as np
import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.codes import DesignCode, Working, bar_area
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.bodies import is_concrete
from pieli.checks.idealisation.contacts import Node, SlabNode
from pieli.checks.idealisation.contacts.upright import UprightNode
from pieli.model.actions import Action
from pieli.model.errors import RuleMissingError
from pieli.model.forces import Loaded, LoadPath, TiedBuilding, TiedFloor, Tying
from pieli.model.geometry import area_of, regions_of
from pieli.model.results import FloorTies, LoadSource
from pieli.model.settings import Settings

LoadedType = TypeVar("LoadedType", bound=Loaded)
_SPAN_SAMPLES = 40
"""Along each side of a floor, in the search for the place that is farthest from a support."""


def with_ties(
    path: LoadPath, buildings: Sequence[Sequence[Node]], code: DesignCode, settings: Settings
) -> LoadPath:
    """Under a code that has no rule for ties, the path as it is."""
    tyings: dict[str, Tying] = {}
    floors: list[FloorTies] = []
    for nodes in buildings:
        try:
            building = _Building(nodes, path, code, settings)
        except RuleMissingError:
            return path
        tyings |= building.tyings()
        floors += building.floor_ties()

    def tied(members: Mapping[str, LoadedType]) -> dict[str, LoadedType]:
        return {key: replace(loaded, tying=tyings.get(key)) for key, loaded in members.items()}

    checks = (check for floor in floors for check in floor.checks)
    return replace(
        path,
        walls=tied(path.walls),
        columns=tied(path.columns),
        floor_ties=tuple(floors),
        unconfirmed=tuple(sorted({*path.unconfirmed}.union(*(check.unconfirmed for check in checks)))),
    )


class _Building:
    def __init__(self, nodes: Sequence[Node], path: LoadPath, code: DesignCode, settings: Settings) -> None:
        self.path, self.code, self.settings = path, code, settings
        self.uprights = [node for node in nodes if isinstance(node, UprightNode)]
        self.tops = {node.member.key: node.top for node in nodes}
        slabs = [node for node in nodes if isinstance(node, SlabNode) and _is_floor(node)]
        base = min(node.bottom for node in self.uprights or nodes)
        self.levels = _levels(slabs, base)
        tops = [base, *(max(slab.top for slab in level) for level in self.levels)]
        self.tied = TiedBuilding(
            storeys=len(self.levels),
            height=tops[-1] - base,
            consequence_class=settings.consequence_class,
            stated_class=settings.method.tie_class,
        )
        self.name = code.actions.tie_class(self.tied)
        self.floors = {
            slab: self._floor(slab, tops[index + 1] - tops[index])
            for index, level in enumerate(self.levels)
            for slab in level
        }

    def _floor(self, slab: SlabNode, storey_height: float) -> TiedFloor:
        loads, actions = slab.settings.loads, self.code.actions
        imposed = actions.imposed_load(loads.use_category)
        if loads.imposed_kPa is not None:
            imposed = loads.imposed_kPa / 1e3
        lasting = actions.fire_combinations((Action("imposed", loads.use_category),)).factors.max()
        holds_bars = is_concrete(slab) and slab.slope <= tolerances.LEVEL_FLOOR_SLOPE
        return TiedFloor(
            plan=slab.member.plan if holds_bars else (),
            bottom=slab.top - slab.depth,
            top=slab.bottom + slab.depth,
            storey_height=storey_height,
            span=_span(slab),
            permanent=slab.member.weight / slab.shape.area + loads.finishes_kPa / 1e3,
            imposed=float(lasting * imposed),
        )

    def tyings(self) -> dict[str, Tying]:
        by_key: dict[str, list[UprightNode]] = defaultdict(list)
        for node in self.uprights:
            by_key[node.member.key].append(node)
        factors = {"permanent": 1.0}
        accidental = self.code.actions.fire_combinations(self.path.actions).factors.max(axis=0)
        for action, factor in zip(self.path.actions, accidental.tolist(), strict=True):
            if action.type in ("imposed", "roof", "snow"):
                factors[action.type] = max(factors.get(action.type, 0.0), factor)
        return {
            key: self._tying(nodes, loaded.sources, factors)
            for key, nodes in by_key.items()
            if (loaded := self.path.walls.get(key) or self.path.columns.get(key))
        }

    def _tying(
        self, nodes: Sequence[UprightNode], sources: Sequence[LoadSource], factors: Mapping[str, float]
    ) -> Tying:
        """`nodes` are the storeys of one member."""
        loads, height = dict.fromkeys(nodes, 0.0), sum(node.top - node.bottom for node in nodes)
        for source in sources:
            force = 1e3 * sum(factors.get(name, 0.0) * amount for name, amount in source.load_kN.items())
            if source.kind == "self":
                for node in nodes:
                    loads[node] += force * (node.top - node.bottom) / height
            elif source.kind in ("slab", "beam"):
                level = self.tops.get(source.key, nodes[-1].top)
                loads[min(nodes, key=lambda node: abs(node.top - level))] += force
        slabs = dict.fromkeys(
            slab
            for node in nodes
            for slab in (*(touch.slab for touch in node.touches), *sorted(node.borne, key=_key))
            if slab in self.floors
            and node.bottom + tolerances.LOWEST_TIED_FLOOR < slab.top
            and self.floors[slab].bottom <= node.top + node.tolerance
        )
        carried = [area_of(source.tributary) for source in sources if source.tributary]
        sides = shapely.get_coordinates(shapely.oriented_envelope(shapely.GeometryCollection(carried)))
        served = np.linalg.norm(np.diff(sides, axis=0), axis=1).max(initial=0.0)
        return Tying(
            building=self.tied,
            floors=tuple(self.floors[slab] for slab in slabs),
            storey_load=max(loads.values()),
            served_width=float(served) or max((self.floors[slab].span for slab in slabs), default=0.0),
        )

    def floor_ties(self) -> Iterator[FloorTies]:
        """Each level takes the ties of the slab that needs the most."""
        steel = self.code.concrete.steel(self.settings.bars.grade)
        for level in self.levels:
            slabs = [slab for slab in level if is_concrete(slab)]
            under = [support.node.member.storey for slab in slabs for support in slab.supports]
            if not under:
                continue
            floors, work = [self.floors[slab] for slab in slabs], Working()
            worst = max(floors, key=lambda floor: self.code.actions.ties_in_floor(self.tied, floor))
            peripheral, internal = self.code.actions.ties_in_floor(self.tied, worst, work)
            internal = max(self.code.actions.ties_in_floor(self.tied, floor)[1] for floor in floors)
            if not peripheral:
                continue
            f_yk = work("f_yk", steel.strength, "MPa")
            count, size = _bars_for(peripheral / f_yk, self.settings.bars.main_mm)
            a_s = work("A_s", count * bar_area(size), "mm²")
            resistance = work("F_Rd", a_s * f_yk, "kN", "A_s·f_yk")
            yield FloorTies(
                storey=mode(sorted(under)),
                level_mm=round(max(slab.top for slab in slabs), 1),
                building_class=self.name,
                peripheral_kN=round(peripheral / 1e3, 1),
                peripheral_bars=f"{count}T{size:g}",
                peripheral_lines_mm=tuple(region.outline_mm for region in regions_of(_within_edge(slabs))),
                internal_kN_per_m=round(float(internal), 1),
                internal_mm2_per_m=float(math.ceil(internal * 1e3 / f_yk - 1e-6)),
                checks=(work.check("peripheral_tie", peripheral, resistance, "kN", detailing=True),),
            )


def _key(node: Node) -> str:
    return node.member.key


def _is_floor(slab: SlabNode) -> bool:
    return bool(slab.supports) and slab.member.use in ("floor", "roof") and not slab.suspended.is_empty


def _levels(slabs: Sequence[SlabNode], base: float) -> list[list[SlabNode]]:
    """The slabs of each storey, from the bottom up. Landings and steps in a floor make no storey."""
    levels: list[list[SlabNode]] = []
    for slab in sorted(slabs, key=lambda slab: (round(slab.top), _key(slab))):
        if slab.top - (levels[-1][0].top if levels else base) >= tolerances.LOWEST_TIED_STOREY:
            levels.append([slab])
        elif levels:
            levels[-1].append(slab)
    return levels


def _span(slab: SlabNode) -> float:
    """Twice the farthest that any place in it is from a support, to the next 100 mm."""
    ends = [(support.start, support.end) for support in slab.supports]
    supports = shapely.multilinestrings(shapely.linestrings(ends))
    corner, along, _, across = shapely.get_coordinates(shapely.oriented_envelope(slab.suspended))[:4]
    shares = np.linspace(0, 1, _SPAN_SAMPLES + 1)[:, None]
    places = ((corner + shares * (along - corner))[:, None] + shares * (across - corner)).reshape(-1, 2)
    places = places[shapely.contains_xy(slab.suspended.buffer(1), *places.T)]
    farthest = float(shapely.distance(supports, shapely.points(places)).max(initial=0.0))
    return math.ceil(farthest / 50 - 0.01) * 100.0


def _within_edge(slabs: Sequence[SlabNode]) -> BaseGeometry:
    """The floor, less the strip that its peripheral tie lies inside."""
    gap = tolerances.BRIDGED_FLOOR_JOINT
    whole = shapely.union_all([slab.suspended.buffer(gap, join_style="mitre") for slab in slabs])
    return whole.buffer(-gap - tolerances.PERIPHERAL_TIE_INSET, join_style="mitre").simplify(10)


def _bars_for(area: float, sizes: Sequence[float]) -> tuple[int, float]:
    """The count and size of the lightest two bars that have this area, or else of more of the heaviest."""
    size = min((size for size in sizes if 2 * bar_area(size) >= area), default=max(sizes))
    return max(math.ceil(area / bar_area(size)), 2), size
