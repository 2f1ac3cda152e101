"""A pier as a slender column: the choice of its bars and links, and the checks on them."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import (
    BeamSection,
    Buckling,
    ColumnRules,
    ColumnSection,
    Links,
    Working,
    check_column,
    column_utilisations,
)
from pieli.checks.members.shared import (
    Notation,
    all_hold,
    bar_area,
    centred,
    in_row,
    noted,
    noting,
    round_down,
    round_up,
    spaces_in,
)
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.in_plane import in_plane_of
from pieli.checks.members.wall.layers import Layers, each_face
from pieli.checks.members.wall.mesh_bars import projects, stretches
from pieli.checks.members.wall.pier_strip import solid_strip
from pieli.checks.members.wall.recesses import check_rebate
from pieli.checks.members.wall.room import Room, holding, within
from pieli.checks.members.wall.shear import check_lateral_shear, check_worst_shear
from pieli.checks.members.wall.strips import buckling_length, first_order_sums, led_by, strips_of
from pieli.checks.members.wall.trial import Trial, first_holding, lightest_allowed
from pieli.checks.members.wall.twisting import check_link_spacing, torsion_of_pier
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.forces import PierForces, WallPart
from pieli.text.messages import say

_WIDEST_SPACING = 400.0
_CLOSER_LINKS = (200.0, 150.0, 125.0, 100.0, 75.0)


class PierCage(Struct, frozen=True):
    """The main bars and links of a pier."""

    bar: float
    per_face: int
    link: float
    spacing: float = 0.0
    end_spacing: float = 0.0
    """Of the links next to a floor and along a lap."""

    @property
    def area(self) -> float:
        return 2 * self.per_face * bar_area(self.bar)


class PierTrial(Trial, kw_only=True):
    cage: PierCage
    pier: "ColumnPier"
    section: ColumnSection


def _stock(sizes: tuple[float, ...], least: int) -> Sequence[tuple[float, int]]:
    """Bar sizes and counts per face, from the lightest up. A bar beyond the `least` counts as heavier."""

    def weight(choice: tuple[float, int]) -> tuple[float, float, int]:
        bar, per_face = choice
        return bar_area(bar) * (per_face + 0.6 * (per_face - least)), bar, per_face

    return sorted(product(map(float, set(sizes)), range(least, least + 3)), key=weight)


class ColumnPier:
    """Verifies one pier, under any bars."""

    def __init__(self, basis: WallBasis, part: WallPart, pier_forces: PierForces, wider: float = 0.0) -> None:
        """`wider` adds to its width and keeps its forces, to find what width would hold."""
        self.basis, self.part, self.pier_forces, self.own = basis, part, pier_forces, Room([part.region])
        self.bender = basis.materials.bender(part.id)
        self.x0, self.x1, self.middle = solid_strip(basis.room, self.own, part)
        self.width, self.thickness = self.x1 - self.x0 + wider, basis.thickness
        self.length, self.steps = buckling_length(basis, pier_forces, as_wall=False)
        # Forces are scaled up where the takedown found less concrete than the bars stand in.
        scaled_to = max(self.width - wider, float(pier_forces.widths[0]), 1.0)
        self.strips = strips_of(basis, part, pier_forces, basis.ultimate, scaled_to, as_wall=False)
        self.loads, self.axial = self.strips.column_loads(), float(self.strips.base_axial.max())
        self.torsion = torsion_of_pier(basis, pier_forces, self.width)
        self._points = len(self.loads.axial)
        self.loads = self.torsion.with_pull(self.loads) if self.torsion else self.loads
        self.in_plane, method = in_plane_of(basis, part, pier_forces), basis.settings.method
        braced = pier_forces.held_top and method.column_ends not in ("cantilever", "sway")
        creep = basis.settings.concrete.creep_ratio
        self.buckling = Buckling((self.length, self.length), pier_forces.clear_height, creep, braced)

    @property
    def takes_links(self) -> bool:
        """Whether four bars and a closed link fit at all."""
        basis = self.basis
        link = min(basis.settings.bars.link_mm)
        cage = PierCage(min(basis.settings.bars.main_mm), 2, link)
        return self._width_needed(cage) <= self.width and self._depth_needed(cage, link) <= basis.thickness

    def design(self, layers: Layers) -> PierTrial:
        """The given bars, or the lightest that hold."""
        cages = (self._linked(bar, per_face, layers) for bar, per_face in self._choices())
        return lightest_allowed(cages, layers, self._allows, self.carries, self.verify, self.basis.cap)

    def heavier(self, cage: PierCage, layers: Layers) -> Iterator[PierTrial]:
        """Those with more steel that the rules allow, from the lightest up."""
        for other in (self._linked(bar, per_face, layers) for bar, per_face in self._choices()):
            if other.area > cage.area and self._allows(other, layers):
                yield self.verify(other, layers)

    def carries(self, cage: PierCage, layers: Layers) -> bool:
        """A quick look at compression and bending alone."""
        section = self._section(cage, layers)
        return bool(column_utilisations(self.basis.code, section, self.buckling, self.loads).max() <= 1.0)

    def verify(self, cage: PierCage, layers: Layers) -> PierTrial:
        basis, section = self.basis, self._section(cage, layers)
        main, links = Notation(cage.bar, 2 * cage.per_face), Notation(cage.link, None, cage.spacing)
        summary = say("{main}, links {links}", main=main, links=links)
        trial = PierTrial(cage=cage, pier=self, section=section, summary=summary)
        trial.outer, trial.vertical_bar = max(layers.outer, cage.link), cage.bar
        with noting(trial.unchecked):
            verdict = check_column(basis.code, section, self.buckling, self.loads, self.strips.names)
            trial.checks += [led_by(verdict.checks[0], self.steps), *verdict.checks[1:]]
            if verdict.governing >= self._points:
                trial.checks = [
                    noted(check, say("It includes the pull T·u_k/(2·A_k) of torsion."))
                    for check in trial.checks
                ]
            trial.charts = verdict.charts
            axial, row = self.strips.axial_effects(verdict.governing % self._points)
            _, *moments = first_order_sums(basis, self.strips, per_metre=False)
            trial.state([basis.force_sum("N_Ed_kN", axial / 1e3, row), *moments])
            trial.state(self.in_plane.sums() if self.in_plane else ())
            trial.forces["M_Ed_kNm"] = verdict.design_moments[1] / 1e6
            trial.forces["M_Ed,x_kNm"] = verdict.design_moments[0] / 1e6
        with noting(trial.unchecked):
            trial.checks += self._check_shear(cage, section)
        with noting(trial.unchecked):
            trial.checks += self._check_rules(cage, section, layers)
            trial.checks += check_rebate(basis, self.part, self.strips)
        return trial

    def bars(self, cage: PierCage, layers: Layers) -> list[BarSet]:
        """The main bars and links in their places, or none where the pier has no room for them."""
        basis, xs = self.basis, self._positions(cage, self.width)
        xs = [(self.x0 + self.x1) / 2 + x for x in xs]
        cover = min(basis.materials.cover_beside(cage.bar), basis.cover + cage.link)
        reaches = [
            holding(stretches(basis, self.own, self.part, x, cage.bar, cover), self.middle) for x in xs
        ]
        if None in reaches or not layers.vertical(cage.bar):
            return []
        ends = [(low, low + round_down(high - low, 10)) for low, high in filter(None, reaches)]
        rows = [(xs[0], *ends[0], len(xs))]
        if len(set(ends)) > 1:
            rows = [
                (x, low, low + round_down(high - low, 50), 1) for x, (low, high) in zip(xs, ends, strict=True)
            ]
        bars: list[BarSet] = []
        for x, low, high, count in rows:
            bar = self.bender.straight("main", cage.bar, (x, low, 0.0), (x, high, 0.0))
            bar = in_row(replace(bar, projects=projects(basis, bar)), count, (self._pitch(cage), 0.0, 0.0))
            bars += each_face(bar, layers.vertical(cage.bar))
        return [*bars, *self._links(cage, layers, xs)]

    def _choices(self) -> Sequence[tuple[float, int]]:
        """Bar size and bars per face, from the lightest up."""
        if given := self.basis.given("pier_bars", "count"):
            if (given.count or 0) % 2:
                raise NotCheckedError(
                    say("The given bars {given} cannot be shared equally by two faces.", given=given)
                )
            return [(given.diameter, (given.count or 0) // 2)]
        least = max(spaces_in(self.width - 2 * self.basis.edge_distance, _WIDEST_SPACING) + 1, 2)
        return _stock(self.basis.settings.bars.main_mm, least)

    def _linked(self, bar: float, per_face: int, layers: Layers) -> PierCage:
        given, sizes = self.basis.given("pier_links", "spacing"), sorted(self.basis.settings.bars.link_mm)
        rules = self._rules(PierCage(bar, per_face, sizes[0]), layers)
        widest = min(
            rules.max_link_spacing.value,
            _WIDEST_SPACING,
            self.torsion.widest_links if self.torsion else math.inf,
        )
        size = next((size for size in sizes if rules.min_link.allows(size)), sizes[-1])
        links = given or Notation(float(size), None, max(round_down(widest, 25), 25.0))
        closer = max(round_down(widest * rules.end_spacing_factor, 25 if widest > 160 else 10), 20.0)
        spacing = links.spacing or widest
        cage = PierCage(bar, per_face, links.diameter, spacing, min(spacing, closer))
        return cage if given or self.in_plane is None else self._linked_for_shear(cage, layers)

    def _linked_for_shear(self, least: PierCage, layers: Layers) -> PierCage:
        """The cage with the lightest links that carry its shear, or else with the heaviest."""

        def holds(cage: PierCage) -> bool:
            return all_hold(self._check_shear(cage, self._section(cage, layers)))

        if holds(least):
            return least
        sizes = [float(size) for size in self.basis.settings.bars.link_mm if size >= least.link]
        sizes = [size for size in sizes if self._allows(replace(least, link=size), layers)]
        spacings = [least.spacing, *(spacing for spacing in _CLOSER_LINKS if spacing < least.spacing)]
        cages = [
            replace(least, link=size, spacing=spacing, end_spacing=min(least.end_spacing, spacing))
            for size, spacing in product(sizes, spacings)
        ]
        cages.sort(key=lambda cage: bar_area(cage.link) / cage.spacing)
        cages = [least, *(cage for cage in cages if cage != least)]
        return first_holding(cages, lambda cage: cage != least and holds(cage)) or cages[-1]

    def _check_shear(self, cage: PierCage, section: ColumnSection) -> list[Check]:
        """Across the wall, and in its plane with the two bars at one side in tension."""
        (x, z, area), links = section.bars[-1], Links(cage.link, 2, cage.spacing)
        concrete, steel, width, thickness = section.concrete, section.steel, self.width, self.thickness
        across = BeamSection(concrete, steel, width, thickness, thickness / 2 + z, cage.area / 2, cage.bar)
        checks = check_lateral_shear(self.basis, across, links, self.strips)
        if self.in_plane is None:
            return checks
        along = BeamSection(concrete, steel, thickness, width, width / 2 + x, 2 * area, cage.bar)
        axial = np.concatenate([self.in_plane.foot.axial, self.in_plane.head.axial])
        (in_plane,) = check_worst_shear(self.basis, along, links, np.maximum(self.in_plane.shear, 1.0), axial)
        checks.append(replace(in_plane, id="in_plane_shear"))
        if self.torsion:
            checks.append(self.torsion.check(along, across, links))
            if math.isfinite(widest := self.torsion.widest_links):
                checks.append(check_link_spacing(cage.spacing, widest))
        return checks

    def _allows(self, cage: PierCage, layers: Layers) -> bool:
        if self._width_needed(cage) > self.width:
            return False
        rules = self._rules(cage, layers)
        return (
            rules.min_steel.allows(cage.area)
            and rules.max_steel.allows(cage.area)
            and rules.min_bar.allows(cage.bar)
            and rules.max_spacing.allows(self._pitch(cage))
            and self.basis.materials.least_cover(cage.bar).allows(self.basis.cover + cage.link)
            and self._depth_needed(cage, max(layers.outer, cage.link)) <= self.basis.thickness
        )

    def _rules(self, cage: PierCage, layers: Layers) -> ColumnRules:
        """The detailing rules for a column with these bars."""
        return self.basis.code.concrete.column_rules(
            self._section(cage, layers), cage.bar, self.length, self.axial
        )

    def _corner(self, cage: PierCage) -> float:
        """The distance from a side of the pier to the centre of a bar that clears the bend of the link."""
        return (
            self.basis.cover + cage.link / 2 + max(self.bender.radius(cage.link), (cage.link + cage.bar) / 2)
        )

    def _pitch(self, cage: PierCage) -> float:
        return max(self.width - 2 * self._corner(cage), 0.0) / max(cage.per_face - 1, 1)

    def _positions(self, cage: PierCage, width: float) -> list[float]:
        if cage.per_face == 1:
            return [0.0]
        half = max(width / 2 - self._corner(cage), 0.0)
        return [half * (2 * i / (cage.per_face - 1) - 1) for i in range(cage.per_face)]

    def _section(self, cage: PierCage, layers: Layers) -> ColumnSection:
        z = max(layers.face - max(layers.outer, cage.link) - cage.bar / 2, 0.0)
        width, area, materials = self.width, bar_area(cage.bar), self.basis.materials
        xs = self._positions(cage, width)
        bars = tuple((x, side, area) for side in (-z, z) for x in xs)
        return ColumnSection(materials.concrete, materials.steel, width, self.thickness, bars)

    def _width_needed(self, cage: PierCage) -> float:
        pitch = cage.bar + self.basis.materials.clear_spacing(cage.bar, "vertical").value
        link = 2 * self.basis.cover + cage.link + self.bender.narrowest_link(cage.link)
        return max(2 * self._corner(cage) + (cage.per_face - 1) * pitch, link)

    def _depth_needed(self, cage: PierCage, outer: float) -> float:
        bars = 2 * cage.bar + self.basis.materials.clear_spacing(cage.bar, "vertical").value
        return 2 * (self.basis.cover + outer) + max(bars, self.bender.narrowest_link(cage.link) - cage.link)

    def _check_rules(self, cage: PierCage, section: ColumnSection, layers: Layers) -> list[Check]:
        basis, rules, outer = self.basis, self._rules(cage, layers), max(layers.outer, cage.link)
        checks = [
            *rules.min_steel.checks(cage.area),
            *rules.max_steel.checks(cage.area),
            *rules.min_bar.checks(cage.bar),
            *rules.min_count.checks(2 * cage.per_face),
            *rules.max_spacing.checks(max(self._pitch(cage), 2 * section.bars[-1][1])),
            *rules.min_link.checks(cage.link),
            *rules.max_link_spacing.checks(cage.spacing),
            *basis.materials.least_cover(cage.link).checks(basis.cover),
            *basis.check_fit(self._width_needed(cage), self.width),
            *basis.check_fit(self._depth_needed(cage, outer), basis.thickness),
        ]
        if basis.bar_governs_cover(cage.bar, cage.link):
            checks += basis.materials.least_cover(cage.bar).checks(basis.cover + cage.link)
        return checks

    def _links(self, cage: PierCage, layers: Layers, xs: list[float]) -> list[BarSet]:
        """Links, closer together at both ends, with a cross tie on each bar that is too far from a corner."""
        basis, size = self.basis, cage.link
        _, y0, _, y1 = self.part.bounds
        free = basis.room.upright((self.x0 + self.x1) / 2, self.width / 2, basis.cover + size * 1.5)
        reach = holding(within(free, y0 + basis.cover + size, y1 - basis.cover - size), self.middle)
        if reach is None or self._width_needed(cage) > self.width:
            return []
        z, inset = layers.face - layers.outer + size / 2, basis.cover + size / 2
        rules, pitch = self._rules(cage, layers), self._pitch(cage)
        last = len(xs) - 1
        tied = [x for i, x in enumerate(xs) if not rules.max_unheld_distance.allows(min(i, last - i) * pitch)]
        bars = []
        for y, count, spacing in self._link_rows(cage, reach[0] + 2 * size, reach[1] - 2 * size):
            link = self.bender.link(size, "xz", y, (self.x0 + inset, -z), (self.x1 - inset, z))
            bars.append(in_row(link, count, (0.0, spacing, 0.0)))
            for x in tied:
                # The hooks turn towards the middle of the pier.
                sign = 1.0 if x > (self.x0 + self.x1) / 2 else -1.0
                leg = x + sign * max(self.bender.radius(size), (size + cage.bar) / 2)
                tie = self.bender.cross_tie(size, "xz", y + size, (leg, -sign * z), (leg, sign * z))
                bars.append(in_row(tie, count, (0.0, spacing, 0.0)))
        return bars

    def _link_rows(self, cage: PierCage, low: float, high: float) -> list[tuple[float, int, float]]:
        """Start, count and spacing of each row."""
        close, side = cage.end_spacing, max(self.width, self.thickness)
        lapped = self.basis.lap(cage.bar) if cage.bar > 14 else 0.0
        below, above = spaces_in(max(side, lapped), close), spaces_in(side, close)
        first, last = low + below * close, high - above * close
        count = spaces_in(last - first, cage.spacing) - 1
        if close >= cage.spacing or count < 2:
            start, count = centred(low, high, close)
            return [(start, count, close)]
        start = round_up((first + last - (count - 1) * cage.spacing) / 2, 1)
        return [(low, below + 1, close), (start, count, cage.spacing), (last, above + 1, close)]


def check_lap(basis: WallBasis, bars: Sequence[BarSet]) -> list[Check]:
    """The lap of a pier's main bars into the wall above, if they project."""
    projecting = [row for row in bars if row.role == "main" and row.projects]
    if not projecting:
        return []
    first, work = projecting[0], Working()
    # A bar longer than stock is in several pieces at one x.
    top = max(row.points_mm[-1][1] for row in projecting if row.points_mm[0][0] == first.points_mm[0][0])
    needed = basis.code.concrete.lap(basis.anchored(first.diameter_mm), 100.0, work).length
    return [work.check("lap", needed, top - basis.next_base - basis.cover, "mm", detailing=True)]
