"""A pier or panel as a reinforced wall: the choice of its mesh, and the checks on it."""

from collections.abc import Iterator

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import (
    BeamSection,
    Buckling,
    ColumnSection,
    MeshRules,
    check_column,
    column_utilisations,
)
from pieli.checks.members.shared import Notation, all_hold, bar_area, noting, parse_bars, round_down
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.in_plane import in_plane_of
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.plan_bending import (
    check_mesh_in_plan,
    check_plain_in_plan,
    greatest_in_plan,
    plan_sums,
)
from pieli.checks.members.wall.recesses import check_rebate, is_cut_by_recess, left_by_chase
from pieli.checks.members.wall.restraint import check_restraint
from pieli.checks.members.wall.room import within
from pieli.checks.members.wall.shear import check_lateral_shear
from pieli.checks.members.wall.strips import (
    METRE,
    Strips,
    buckling_length,
    first_order_sums,
    led_by,
    strips_of,
)
from pieli.checks.members.wall.trial import Trial, lightest_allowed
from pieli.model.actions import Array, Combinations
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.forces import PierForces, WallPart
from pieli.text.messages import say

_SPACINGS = (300.0, 250.0, 200.0, 150.0, 125.0, 100.0)
_CUT = say("It needs a mesh, and a recess too deep for the bars to pass cuts it.")


class Mesh(Struct, frozen=True):
    """The bars of each layer of a wall."""

    vertical: Notation
    horizontal: Notation
    links: Notation | None = None
    """Round each pair of vertical bars, where there is so much steel that the code asks for them."""

    def describe(self, central: bool) -> str:
        if central:
            return say(
                "one central layer, {vertical} vertical, {horizontal} horizontal",
                vertical=self.vertical,
                horizontal=self.horizontal,
            )
        if self.links:
            return say(
                "both faces {vertical} vertical, {horizontal} horizontal, links {links}",
                vertical=self.vertical,
                horizontal=self.horizontal,
                links=self.links,
            )
        return say(
            "both faces {vertical} vertical, {horizontal} horizontal",
            vertical=self.vertical,
            horizontal=self.horizontal,
        )


class MeshTrial(Trial, kw_only=True):
    mesh: Mesh
    section: ColumnSection
    shear_ties: bool = False
    """Its horizontal bars carry shear in its plane, and so are anchored round its end bars."""


def per_length(bars: Notation) -> float:
    """The area of steel per length of wall, in one layer."""
    return bar_area(bars.diameter) / (bars.spacing or METRE)


def spaced_bars(sizes: tuple[float, ...], spacings: tuple[float, ...] = _SPACINGS) -> tuple[Notation, ...]:
    """Every size at every usual spacing, from the lightest up."""
    choices = (Notation(float(size), None, spacing) for size in set(sizes) for spacing in spacings)
    return tuple(sorted(choices, key=lambda bars: (round(per_length(bars), 4), bars.diameter)))


def mesh_choices(basis: WallBasis) -> tuple[Notation, ...]:
    """Those of the office's sizes and spacings, from its least mesh up."""
    stock = basis.settings.bars
    choices = spaced_bars(stock.mesh_mm, tuple(map(float, stock.spacings_mm or _SPACINGS)))
    if basis.least_mesh is None:
        return choices
    least = parse_bars(basis.least_mesh, needs="spacing")
    least = Notation(least.diameter, None, least.spacing)
    return least, *(bars for bars in choices if per_length(bars) > per_length(least) * 1.001)


def lightest_horizontal(basis: WallBasis, area: float, spacing: float) -> Notation:
    """Bars with at least this area per length and at most this spacing, or else the heaviest.

    They are the outermost bars, so those that the cover is enough for come first. Of those, bars that can be
    bent into a U within the wall come before others, as its ends may need that.
    """
    choices, materials, fallback = mesh_choices(basis), basis.materials, []
    for bars in choices:
        size = bars.diameter
        is_enough = per_length(bars) >= area and (bars.spacing or 0) <= spacing
        if is_enough and all_hold(check_restraint(basis, bars)):
            has_room = (basis.thickness - size) / 2 - basis.cover >= materials.bender().radius(size)
            if materials.covers(size) and has_room:
                return bars
            fallback.append(bars)
    return min(fallback, key=lambda bars: not materials.covers(bars.diameter), default=choices[-1])


def _on_its_bars(basis: WallBasis, part: WallPart, pier_forces: PierForces) -> PierForces:
    """A bevelled end has no bars, so the rest of the part takes its share of the forces."""
    if not basis.wall.bevels:
        return pier_forces
    x0, _, x1, _ = part.bounds
    held = sum(high - low for low, high in within(basis.room.reach, x0, x1))
    return replace(pier_forces, widths=pier_forces.widths * held / (x1 - x0))


class ReinforcedWall:
    """Verifies a metre of one part, under any mesh."""

    def __init__(self, basis: WallBasis, part: WallPart, pier_forces: PierForces) -> None:
        self.basis, self.part, self.pier_forces = basis, part, pier_forces
        self.thickness = basis.thickness
        if is_cut_by_recess(basis, part):
            raise NotCheckedError(_CUT)
        self.length, self.steps = buckling_length(basis, pier_forces, as_wall=True)
        self.strips = strips_of(
            basis, part, _on_its_bars(basis, part, pier_forces), basis.ultimate, METRE, as_wall=True
        )
        self.loads, self.in_plane = self.strips.column_loads(), in_plane_of(basis, part, pier_forces)
        self.plain_in_plan = check_plain_in_plan(basis, part, pier_forces)
        needs_level_bars = not all_hold(self.plain_in_plan) or (
            self.in_plane and self.in_plane.cracked_shear.any()
        )
        if needs_level_bars and left_by_chase(basis, part):
            raise NotCheckedError(_CUT)
        creep = basis.settings.concrete.creep_ratio
        self.buckling = Buckling((None, self.length), pier_forces.clear_height, creep, pier_forces.held_top)

    def design(self, layers: Layers, horizontal: Notation | None) -> MeshTrial:
        """The given mesh, or the lightest that holds. `horizontal` is what the rest of the wall needs."""
        meshes = self._meshes(layers, horizontal)
        return lightest_allowed(meshes, layers, self._allows, self.carries, self.verify, self.basis.cap)

    def heavier(self, mesh: Mesh, layers: Layers) -> Iterator[MeshTrial]:
        """Those with more vertical steel that the rules allow, from the lightest up."""
        for other in self._meshes(layers, mesh.horizontal):
            if per_length(other.vertical) > per_length(mesh.vertical) and self._allows(other, layers):
                yield self.verify(other, layers)

    def _meshes(self, layers: Layers, horizontal: Notation | None) -> Iterator[Mesh]:
        given = self.basis.given("wall_vertical", "spacing")
        verticals = [given] if given else mesh_choices(self.basis)
        return (self._mesh_with(vertical, horizontal, layers) for vertical in verticals)

    def carries(self, mesh: Mesh, layers: Layers) -> bool:
        """A quick look at compression and bending alone."""
        section = self._section(mesh, self._holding(layers, mesh))
        return bool(column_utilisations(self.basis.code, section, self.buckling, self.loads).max() <= 1.0)

    def verify(self, mesh: Mesh, layers: Layers) -> MeshTrial:
        basis, layers = self.basis, self._holding(layers, mesh)
        section, bar = self._section(mesh, layers), mesh.vertical.diameter
        summary = mesh.describe(layers.central)
        trial = MeshTrial(mesh=mesh, section=section, outer=layers.outer, summary=summary)
        trial.horizontal, trial.vertical_bar = mesh.horizontal, mesh.vertical.diameter
        trial.state(first_order_sums(basis, self.strips, per_metre=True))
        trial.state([*(self.in_plane.sums() if self.in_plane else ()), *plan_sums(basis, self.pier_forces)])
        trial.shear_ties = bool(self.in_plane and self.in_plane.cracked_shear.any())
        with noting(trial.unchecked):
            verdict = check_column(basis.code, section, self.buckling, self.loads, self.strips.names)
            trial.checks += [led_by(verdict.checks[0], self.steps), *verdict.checks[1:]]
            trial.charts = verdict.charts
            trial.forces["M_Ed_kNm_per_m"] = verdict.design_moments[1] / 1e6
        _, z, area = section.bars[-1]
        depth, spacing = self.thickness / 2 + z, mesh.vertical.spacing or METRE
        cover = self.thickness - depth - bar / 2
        strip = BeamSection(
            section.concrete, section.steel, METRE, self.thickness, depth, area, bar, cover, spacing
        )
        with noting(trial.unchecked):
            trial.checks += check_lateral_shear(basis, strip, None, self.strips)
        with noting(trial.unchecked):
            trial.checks += self._check_horizontal(mesh, layers)
        with noting(trial.unchecked):
            trial.checks += self._check_cracks(strip)
        with noting(trial.unchecked):
            trial.checks += self._check_rules(mesh, layers)
            trial.checks += check_rebate(basis, self.part, self.strips)
        return trial

    def _mesh_with(self, vertical: Notation, horizontal: Notation | None, layers: Layers) -> Mesh:
        """These vertical bars with the horizontal bars and links that they call for."""
        basis, rules, faces = self.basis, self._rules(vertical, layers), layers.share
        least, widest = rules.min_horizontal.value / faces, rules.max_horizontal_spacing.value
        for_shear = self.in_plane.horizontal_needed() / (2 * faces) if self.in_plane else 0.0
        least = max(least, for_shear + self._needed_in_plan(layers))
        if horizontal is None or per_length(horizontal) < least or (horizontal.spacing or 0) > widest:
            horizontal = lightest_horizontal(basis, least, widest)
        mesh = Mesh(vertical, basis.given("wall_horizontal", "spacing") or horizontal)
        if layers.central or rules.max_untied_vertical.allows(per_length(vertical)):
            return mesh
        ties = basis.code.concrete.column_rules(
            self._section(mesh, layers), vertical.diameter, self.length, 0.0
        )
        sizes = sorted(basis.settings.bars.link_mm)
        size = next((size for size in sizes if ties.min_link.allows(size)), sizes[-1])
        spacing = round_down(min(ties.max_link_spacing.value, 400.0), 25)
        return replace(mesh, links=Notation(float(size), None, spacing))

    def _plan_section(self, layers: Layers, area: float) -> BeamSection:
        """A metre of the height, with this area of horizontal bars per height in tension."""
        z = -(layers.vertical_bar + layers.outer) / 2 if layers.central else layers.face - layers.outer / 2
        concrete, steel = self.basis.materials.concrete, self.basis.materials.steel
        return BeamSection(concrete, steel, METRE, self.thickness, self.thickness / 2 + z, area * METRE)

    def _needed_in_plan(self, layers: Layers) -> float:
        """The area of horizontal bars per height, in one layer, that bending in plan takes."""
        if all_hold(self.plain_in_plan):
            return 0.0
        moment, _ = greatest_in_plan(self.basis, self.pier_forces)
        return self.basis.code.concrete.required_steel(self._plan_section(layers, 0.0), moment) / METRE

    def _check_horizontal(self, mesh: Mesh, layers: Layers) -> list[Check]:
        """Bending in plan, and shear in the wall's plane on the horizontal bars that it leaves."""
        area, checks, faces = per_length(mesh.horizontal), self.plain_in_plan, 2 * layers.share
        if not all_hold(checks):
            checks = [check_mesh_in_plan(self.basis, self.pier_forces, self._plan_section(layers, area))]
        if self.in_plane is None:
            return checks
        left = max(area - self._needed_in_plan(layers), 0.0)
        return [*checks, self.in_plane.check_mesh_shear(left * faces, per_length(mesh.vertical) * faces)]

    def _allows(self, mesh: Mesh, layers: Layers) -> bool:
        rules, area = self._rules(mesh.vertical, layers), per_length(mesh.vertical) * layers.share
        return (
            rules.min_vertical.allows(area)
            and rules.max_vertical.allows(area)
            and rules.max_vertical_spacing.allows(mesh.vertical.spacing or METRE)
            and self._width_needed(mesh, self._holding(layers, mesh)) <= self.basis.thickness
        )

    def _holding(self, layers: Layers, mesh: Mesh) -> Layers:
        """Heavy vertical bars lie as deep as their own cover asks."""
        deeper = self.basis.materials.cover_beside(mesh.vertical.diameter) - self.basis.cover
        return layers.holding(max(mesh.horizontal.diameter, mesh.links.diameter if mesh.links else 0, deeper))

    def _rules(self, vertical: Notation, layers: Layers) -> MeshRules:
        concrete, steel = self.basis.materials.concrete, self.basis.materials.steel
        area = per_length(vertical) * layers.share
        return self.basis.code.concrete.wall_rules(concrete, steel, self.part.thickness, self.length, area)

    def _section(self, mesh: Mesh, layers: Layers) -> ColumnSection:
        materials, area = self.basis.materials, per_length(mesh.vertical) * METRE
        z = max(layers.face - layers.outer - mesh.vertical.diameter / 2, 0.0)
        bars = ((0.0, 0.0, area),) if layers.central else ((0.0, -z, area), (0.0, z, area))
        return ColumnSection(materials.concrete, materials.steel, METRE, self.thickness, bars)

    def _width_needed(self, mesh: Mesh, layers: Layers) -> float:
        bar = max(mesh.vertical.diameter, self.basis.edge_bar)
        if layers.central:
            return 2 * (self.basis.cover + mesh.horizontal.diameter) + bar
        inside = 2 * bar + max(layers.gap, bar)
        if mesh.links:
            size = mesh.links.diameter
            inside = max(inside, self.basis.materials.bender().narrowest_link(size) - size)
        return 2 * (self.basis.cover + layers.outer) + inside

    def _check_cracks(self, strip: BeamSection) -> tuple[Check, ...]:
        """Compression is credited at the kern's edge, and once cracked, at a third of the thickness."""
        lasting, strips = self._net_moments(self.basis.quasi_permanent, strip.height / 3)
        total, _ = self._net_moments(self.basis.characteristic, strip.height / 6)
        if total.max() <= 0:
            return ()
        point = int(np.argmax(lasting))
        long_term = max(float(lasting[point]), 0.0)
        exposure = self.basis.materials.exposure
        return self.basis.code.concrete.crack_checks(
            strip, exposure, long_term, float(total.max()), strips.name(point)
        )

    def _net_moments(self, combinations: Combinations, lever_arm: float) -> tuple[Array, Strips]:
        """The moments less what compression takes off at this lever arm. Tension adds at half the depth."""
        strips = strips_of(self.basis, self.part, self.pier_forces, combinations, METRE, as_wall=True)
        axial, moments = strips.levels()
        return (moments - np.where(axial > 0, lever_arm, self.thickness / 2) * axial).ravel(), strips

    def _check_rules(self, mesh: Mesh, layers: Layers) -> list[Check]:
        basis, rules, faces = self.basis, self._rules(mesh.vertical, layers), layers.share
        vertical, horizontal = mesh.vertical, mesh.horizontal
        checks = [
            *rules.min_vertical.checks(per_length(vertical) * faces),
            *rules.max_vertical.checks(per_length(vertical) * faces),
            *rules.min_horizontal.checks(per_length(horizontal) * faces),
            *rules.max_vertical_spacing.checks(vertical.spacing or METRE),
            *rules.max_horizontal_spacing.checks(horizontal.spacing or METRE),
            *basis.materials.least_cover(horizontal.diameter).checks(basis.cover),
            *basis.check_fit(self._width_needed(mesh, layers), basis.thickness),
        ]
        if basis.bar_governs_cover(vertical.diameter, horizontal.diameter):
            checks += basis.materials.least_cover(vertical.diameter).checks(basis.cover + layers.outer)
        for bars, position in ((vertical, "vertical"), (horizontal, "top")):
            if (clear := (bars.spacing or METRE) - bars.diameter) < 75:
                checks += basis.materials.clear_spacing(bars.diameter, position).checks(clear)
        if mesh.links is None:
            return [*checks, *rules.max_untied_vertical.checks(per_length(vertical) * faces)]
        ties = basis.code.concrete.column_rules(
            self._section(mesh, layers), vertical.diameter, self.length, 0.0
        )
        checks += ties.min_link.checks(mesh.links.diameter)
        return [*checks, *ties.max_link_spacing.checks(mesh.links.spacing or METRE)]
