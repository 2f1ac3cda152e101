"""What the design of every part of one wall works from."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from operator import attrgetter
from typing import TypeVar

import numpy as np
from msgspec import Struct, field
from msgspec.structs import replace

from pieli.checks.codes import AnchoredBar, Concrete, DesignCode, PlainWall, Working
from pieli.checks.members.shared import Materials, Notation, lapped, parse_bars, round_up, specify
from pieli.checks.members.wall.layers import LINK_ALLOWANCE, Depths, Layers
from pieli.checks.members.wall.room import Room, room_of
from pieli.model.actions import Action, Combinations
from pieli.model.bars import BarSet
from pieli.model.checks import Chart, Check
from pieli.model.forces import LoadedWall
from pieli.model.geometry import Point3
from pieli.model.settings import Settings
from pieli.model.structure import Wall

_EDGE_BAR = 10.0
_SHALLOW = 0.1
"""Of the thickness. The bars pass behind a recess this deep, and stop at a deeper one."""
_UTILISATION = attrgetter("utilisation")

Candidate = TypeVar("Candidate")
Outcome = TypeVar("Outcome", bound="Trial")


class Job(Struct, frozen=True, eq=False, kw_only=True):
    wall: Wall
    loads: LoadedWall
    actions: tuple[Action, ...]
    settings: Settings
    materials: Materials
    code: DesignCode
    room: Room
    cover: float
    edge_distance: float
    """From an edge of the concrete to the side of a bar along it."""
    thickness: float
    """What there is for bars: the core less its shallow recesses, whichever face they are in."""
    ultimate: Combinations
    characteristic: Combinations
    quasi_permanent: Combinations
    edge_bar: float
    buried: bool
    """Earth presses on it."""
    behind: float

    @property
    def next_base(self) -> float:
        """The y at which the wall above begins."""
        return self.wall.height + self.loads.gap_above

    def bar_governs_cover(self, bar: float, outer: float) -> bool:
        """Whether a bar asks for more cover than the one outside it does."""
        return self.materials.least_cover(bar).value - outer > self.materials.least_cover(outer).value

    def laps_above(self, x: float, bar: float) -> bool:
        """Whether a vertical bar at x has a wall above to lap into."""
        side = self.cover + bar / 2 - 1
        covered = any(x0 + side <= x <= x1 - side for x0, x1 in self.loads.stands_above)
        return covered and self.loads.continues_above and not self.materials.specification.precast

    def layers(self) -> Layers:
        """Before any bar is chosen."""
        given, gap = (
            self.given("wall_horizontal", "spacing"),
            self.materials.clear_spacing(self.edge_bar).value,
        )
        mesh = given.diameter if given else float(min(self.settings.bars.mesh_mm))
        outer = max(mesh, self.materials.cover_beside(self.edge_bar) - self.cover)
        face = self.thickness / 2 - self.cover
        return Layers(face, gap, outer, self.edge_bar, 2 * (face - outer - self.edge_bar) < gap)

    def plain_concrete(self) -> Concrete:
        """With the design strength that the code gives it without bars."""
        return _plain_concrete(self.materials, self.wall.thickness)

    def has_good_bond(self, y: float) -> bool:
        """For a level bar. A precast wall is cast lying down, and any other a storey at a time."""
        if self.materials.specification.precast:
            return self.code.concrete.has_good_bond(self.thickness - self.cover, self.thickness)
        part = next((each for each in self.loads.parts if each.storey_bottom <= y <= each.storey_top), None)
        bottom, top = (part.storey_bottom, part.storey_top) if part else (0.0, self.wall.height)
        return self.code.concrete.has_good_bond(y - bottom, top - bottom)

    def given(self, key: str, needs: str) -> Notation | None:
        text = getattr(self.settings.reinforcement, key)
        return None if text is None else parse_bars(text, needs=needs)

    def check_cover(self) -> tuple[Check, ...]:
        """Of a part with edge bars alone. Heavier ones than usual lie deeper."""
        return self.materials.least_cover(min(self.edge_bar, _EDGE_BAR)).checks(self.cover)

    def check_fit(self, needed: float, available: float) -> tuple[Check, ...]:
        """A failed check where bars, with their cover and clear spacing, need more room than there is."""
        if needed <= available + 1e-6:
            return ()
        work = Working()
        work.cite(self.materials.clear_spacing(self.edge_bar).clause)
        work("c_nom", self.cover, "mm")
        return (work.check("room_for_bars", needed, max(available, 0.0), "mm", detailing=True),)

    def anchored(self, bar: float, good_bond: bool = True) -> AnchoredBar:
        return _anchored(self.materials, bar, good_bond)

    def anchorage(self, bar: float, good_bond: bool = True) -> float:
        """Of a straight bar at full stress."""
        return _lengths(self.materials, bar, good_bond)[0]

    def lap(self, bar: float, good_bond: bool = True) -> float:
        """Of bars at full stress that are all lapped at one section."""
        return _lengths(self.materials, bar, good_bond)[1]

    def from_stock(self, bars: Sequence[BarSet]) -> list[BarSet]:
        stock = self.settings.bars.stock_length_mm
        if max(self.wall.length, self.wall.height) * 2 + 2000 < stock:
            return list(bars)
        cut: list[BarSet] = []
        for bar in bars:
            if bar.shape == "U" or sum(map(math.dist, bar.points_mm, bar.points_mm[1:])) <= stock:
                cut.append(bar)
            else:
                cut += lapped(bar, stock, self.lap(bar.diameter_mm, False))
        return cut


def job_of(
    wall: Wall,
    loads: LoadedWall,
    actions: tuple[Action, ...],
    code: DesignCode,
    settings: Settings,
    behind: float = 0.0,
) -> Job:
    """The bars lie `behind` recesses up to this deep."""
    earth = [i for i, action in enumerate(actions) if action.type == "earth"]
    buried = any(part.upright.span_moment[:, earth].any() for part in loads.parts if part.upright and earth)
    materials, shallow = (
        specify(wall, code, settings, in_ground=buried),
        max(_SHALLOW * wall.thickness, behind),
    )
    depths = (wall.thickness - recess.remaining_mm for recess in wall.recesses)
    sizes = sorted(settings.bars.main_mm)
    edge_bar = float(next((size for size in sizes if size >= _EDGE_BAR), sizes[-1]))
    return Job(
        wall=wall,
        loads=loads,
        actions=actions,
        settings=settings,
        materials=materials,
        code=code,
        room=room_of(wall, materials.cover, shallow),
        cover=materials.cover,
        edge_distance=max(materials.cover + LINK_ALLOWANCE, materials.cover_beside(edge_bar)),
        thickness=wall.thickness - 2 * max((depth for depth in depths if depth <= shallow), default=0.0),
        ultimate=code.actions.combinations(actions, "ultimate"),
        characteristic=code.actions.combinations(actions, "characteristic"),
        quasi_permanent=code.actions.combinations(actions, "quasi_permanent"),
        edge_bar=edge_bar,
        buried=buried,
        behind=behind,
    )


class Trial(Struct, kw_only=True):
    """One arrangement of bars, or none, and how it fared."""

    checks: list[Check] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    bars: list[BarSet] = field(default_factory=list)
    summary: str = ""
    forces: dict[str, float] = field(default_factory=dict)
    charts: tuple[Chart, ...] = ()
    horizontal: Notation | None = None
    """The horizontal mesh that it counts on."""
    outer: float = 0.0
    upright: float = 0.0
    """Its thickest bars in those two layers."""

    @property
    def worst(self) -> float:
        return max(map(_UTILISATION, self.checks)) if self.checks else 0.0

    @property
    def holds(self) -> bool:
        return self.worst <= 1.0

    @property
    def passes(self) -> bool:
        return self.holds and not self.unchecked

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if not check.holds]


def first_holding(candidates: Sequence[Candidate], holds: Callable[[Candidate], object]) -> Candidate | None:
    """From the first up, in growing strides and then by halving. Whatever it returns has been tried."""
    if not candidates:
        return None
    failed, held = -1, 0
    while not holds(candidates[held]):
        if held == len(candidates) - 1:
            return None
        failed, held = held, min(2 * held + 1, len(candidates) - 1)
    while held - failed > 1:
        middle = (failed + held) // 2
        failed, held = (failed, middle) if holds(candidates[middle]) else (middle, held)
    return candidates[held]


def lightest(candidates: Sequence[Candidate], verify: Callable[[Candidate], Outcome]) -> Outcome:
    """The first that holds, of candidates that grow stronger; otherwise the best of those tried."""
    tried: dict[int, Outcome] = {}

    def holds(index: int) -> bool:
        tried[index] = verify(candidates[index])
        return tried[index].holds

    first = first_holding(range(len(candidates)), holds)
    return min(tried.values(), key=lambda each: round(each.worst, 2)) if first is None else tried[first]


def lightest_of(
    candidates: Iterator[Candidate],
    layers: Layers,
    allows: Callable[[Candidate, Layers], bool],
    carries: Callable[[Candidate, Layers], bool],
    verify: Callable[[Candidate, Layers], Outcome],
) -> Outcome:
    """Of those that the rules allow. The first usually holds; after it, `carries` skips the hopeless ones."""
    first = next(candidates)
    allowed = (each for each in chain([first], candidates) if allows(each, layers))
    if (trial := verify(next(allowed, first), layers)).holds or not (heavier := list(allowed)):
        return trial
    start = bisect_left(heavier, True, hi=len(heavier) - 1, key=lambda each: carries(each, layers))
    return min(
        trial, lightest(heavier[start:], lambda each: verify(each, layers)), key=lambda each: each.worst
    )


def each_face(bar: BarSet, depths: Depths) -> list[BarSet]:
    """A bar or row that lies at z = 0, at each of these depths. A single bar becomes one set."""
    if not depths:
        return []
    if bar.count > 1 or len(depths) == 1:
        return [_at_depth(bar, z, bar.count, bar.step_mm) for z in depths]
    return [_at_depth(bar, depths[0], len(depths), (0.0, 0.0, depths[1] - depths[0]))]


def _at_depth(bar: BarSet, z: float, count: int, step: Point3) -> BarSet:
    return replace(bar, points_mm=tuple([(x, y, z) for x, y, _ in bar.points_mm]), count=count, step_mm=step)


@lru_cache(maxsize=256)
def _plain_concrete(materials: Materials, thickness: float) -> Concrete:
    strip = PlainWall(materials.concrete, 1.0, thickness, 0.0)
    strength = materials.code.concrete.plain_section_resistance(strip, np.zeros(1)).item() / thickness
    return replace(materials.concrete, design_strength=min(strength, materials.concrete.design_strength))


def _anchored(materials: Materials, bar: float, good_bond: bool) -> AnchoredBar:
    return AnchoredBar(materials.concrete, materials.steel, bar, cover=materials.cover, good_bond=good_bond)


@lru_cache(maxsize=1024)
def _lengths(materials: Materials, bar: float, good_bond: bool) -> tuple[float, float]:
    anchored, code = _anchored(materials, bar, good_bond), materials.code
    return round_up(code.concrete.anchorage(anchored).design, 50), round_up(
        code.concrete.lap(anchored).length, 50
    )
