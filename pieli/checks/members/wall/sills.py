"""A sill, or another part that carries no floor, under wind and earth."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from pieli.checks.codes import BeamSection, check_bending
from pieli.checks.idealisation.split import nib_width
from pieli.checks.members.shared import Materials, Notation, all_hold, bar_area, noting
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.kerbs import is_kerb, verify_kerb
from pieli.checks.members.wall.lateral import LateralLoad, check_sideways_shear, lateral_load
from pieli.checks.members.wall.layers import Layers, each_face
from pieli.checks.members.wall.mesh import ReinforcedWall, per_length, spaced_bars
from pieli.checks.members.wall.mesh_bars import anchored_stretch, rows_between
from pieli.checks.members.wall.room import PLAY, longest, within
from pieli.checks.members.wall.sill_coupling import check_fixed_to
from pieli.checks.members.wall.trial import Trial, lightest
from pieli.model.actions import Array
from pieli.model.errors import NotCheckedError
from pieli.model.forces import PierForces, WallPart
from pieli.text.messages import say

EDGE_BARS_ONLY = say("edge bars only")
LEAST_PIER = 100.0


def design_sill(
    basis: WallBasis,
    layers: Layers,
    part: WallPart,
    horizontal: Notation | None,
    make: "SillMaker | None" = None,
) -> Trial:
    """A sill spans between its piers, on its edge bars or a mesh. Failing that it stands on its floor.

    `make` gives a sill that verifies the bars that it has, in place of one that designs them.
    """
    x0, y0, x1, _ = part.bounds
    if not all_hold(check_fixed_to(basis, part)):
        if y0 > part.storey_bottom + 1:
            raise NotCheckedError(say("Nothing is known to hold it against the member that is fixed to it."))
        pressure = np.zeros(len(basis.actions)) if part.pressure is None else part.pressure
        return (make or Sill)(basis, layers, part, pressure).standing(horizontal)
    is_nib = x1 - x0 < nib_width(basis.wall.thickness)
    if part.pressure is None or not part.pressure.any() or is_nib:
        return Trial(checks=[*basis.check_cover()], summary=EDGE_BARS_ONLY)
    sill = (make or Sill)(basis, layers, part, part.pressure)
    trial: Trial | None = None
    if sill.piers:
        trial = sill.between_piers(horizontal)
        if trial.holds:
            return trial
    if sill.y0 > part.storey_bottom + 1:
        if trial is None:
            raise NotCheckedError(say("Nothing is known to hold it against the pressure across the wall."))
        return trial
    standing = sill.standing(horizontal)
    return standing if trial is None or standing.worst < trial.worst else trial


class Sill:
    def __init__(self, basis: WallBasis, layers: Layers, part: WallPart, pressure: Array) -> None:
        self.basis, self.layers, self.part, self.pressure = basis, layers, part, pressure
        self.x0, self.y0, self.x1, y1 = part.bounds
        middle, side = (self.x0 + self.x1) / 2, max((self.x1 - self.x0) / 2 - PLAY, 0.0)
        self.height = y1 - self.y0
        above = [low for low, _ in basis.room.upright(middle) if low > y1 + 1]
        self.opening = (min([*above, part.storey_top]) - y1) / 2
        """The height of opening whose load it takes."""
        self.band = longest(within(basis.room.upright(middle, side), self.y0, y1))
        self.top_bar, self.piers = None, 0
        if self.band and self.band[1] - self.band[0] >= 2 * basis.edge_distance:
            y = self.band[1] - basis.edge_distance - basis.edge_bar / 2
            if ends := anchored_stretch(basis, basis.edge_bar, y, (self.x0, self.x1)):
                points = (ends[0], y, 0.0), (ends[1], y, 0.0)
                self.top_bar = basis.materials.bender(part.id).straight("trimming", basis.edge_bar, *points)
                self.reaches = [
                    reach for reach in (self.x0 - ends[0], ends[1] - self.x1) if reach >= LEAST_PIER
                ]
                self.piers = len(self.reaches)

    def between_piers(self, mesh: Notation | None) -> Trial:
        """`mesh` runs through the whole storey. If it is too light here, the trial asks for a heavier one."""
        basis, given = self.basis, self.basis.given("wall_horizontal", "spacing")
        choices = [given] if given else [mesh, *_heavier(basis.materials, basis.settings.bars.mesh_mm, mesh)]
        return lightest(choices, lambda bars: self._verify(bars, own=mesh is None))

    @cached_property
    def _lateral(self) -> LateralLoad:
        size = self.x1 - self.x0, self.height + self.opening
        return lateral_load(self.basis, self.pressure, *size, cantilever=self.piers == 1)

    def _verify(self, bars: Notation | None, *, own: bool) -> Trial:
        basis, layers, t = self.basis, self.layers, self.basis.thickness
        assert self.top_bar
        assert self.band
        trial = Trial(horizontal=bars, summary=EDGE_BARS_ONLY)
        depths = layers.inner(basis.edge_bar)
        trial.bars = each_face(self.top_bar, depths) if depths else []
        steel = [(basis.edge_bar, bar_area(basis.edge_bar), _arm(depths))] if depths else []
        if bars and (depths := layers.holding(bars.diameter).horizontal(bars.diameter)):
            heights = self.band[0], self.band[1] - basis.edge_distance
            rows = rows_between(
                basis, layers.holding(bars.diameter), self.part.id, bars, (self.x0, self.x1), heights
            )
            through = [row for row in rows if self._reaches_piers(row.points_mm[0][0], row.points_mm[1][0])]
            count = sum(row.count for row in through) / len(depths)
            steel.append((bars.diameter, count * bar_area(bars.diameter), _arm(depths)))
            trial.bars += rows if own else []
            trial.outer = bars.diameter
            trial.summary = say("horizontal bars {bars}", bars=bars)
        area = sum(layer_area for _, layer_area, _ in steel)
        if not area:
            trial.checks += basis.check_fit(layers.thickness_for(basis.edge_bar) + 2 * basis.cover, t)
            return trial
        # A short end anchors only part of a bar's force: all a cantilever has, and more than a span needs.
        anchored = min(min(self.reaches) / basis.anchorage(max(bar for bar, _, _ in steel), False), 1.0)
        self.check_across(trial, steel, anchored, bars.spacing if bars else None)
        trial.checks += (
            basis.materials.least_cover(bars.diameter).checks(basis.cover) if bars else basis.check_cover()
        )
        return trial

    def check_across(
        self,
        trial: Trial,
        steel: Sequence[tuple[float, float, float]],
        anchored: float,
        spacing: float | None,
    ) -> None:
        """Adds its forces and checks. `steel` is the size, area and arm of each layer in tension."""
        assert self.band
        basis, lateral, t = self.basis, self._lateral, self.basis.thickness
        area = sum(layer_area for _, layer_area, _ in steel)
        depth = t / 2 + sum(layer_area * arm for _, layer_area, arm in steel) / area
        bar, width = steel[-1][0], self.band[1] - self.band[0]
        materials = basis.materials
        counted = area * anchored if self.piers == 1 else area
        section = BeamSection(
            materials.concrete,
            materials.steel,
            width,
            t,
            depth,
            counted,
            bar,
            t - depth - bar / 2,
            spacing or width,
        )
        pressure, combination = lateral.greatest(basis.ultimate)
        effects = {"M_Ed_kNm": self.pressure * lateral.moment_factor / 1e6, "p_Ed_kPa": self.pressure * 1e3}
        trial.state(basis.force_sum(name, by_action) for name, by_action in effects.items())
        with noting(trial.unchecked):
            trial.checks.append(
                check_bending(basis.code, section, pressure * lateral.moment_factor, combination)
            )
            trial.checks.append(check_sideways_shear(basis, section, lateral))
            lasting, combination = lateral.greatest(basis.quasi_permanent)
            if lasting:
                moments = (
                    lasting * lateral.moment_factor,
                    lateral.greatest(basis.characteristic)[0] * lateral.moment_factor,
                )
                trial.checks += basis.code.concrete.crack_checks(
                    section, materials.exposure, *moments, combination
                )

    def _reaches_piers(self, left: float, right: float) -> bool:
        return (self.x0 - left >= LEAST_PIER) + (right - self.x1 >= LEAST_PIER) >= self.piers

    def standing(self, horizontal: Notation | None) -> Trial:
        """A metre of it as a cantilever, with no credit for its weight.

        It is checked under each member that is fixed to it, and under all of them together.
        """
        width, h = max(self.x1 - self.x0, 1.0), self.height
        fixed = (
            np.zeros((1, len(self.pressure))) if self.part.sill_moments is None else self.part.sill_moments
        )
        fixed = np.vstack((fixed, fixed.sum(axis=0))) if len(fixed) > 1 else fixed
        pressure, nothing = np.tile(self.pressure * width, (len(fixed), 1)), np.zeros_like(fixed)
        pier_forces = PierForces(
            clear_height=h,
            held_top=False,
            held_sides=0,
            held_length=0.0,
            widths=np.full(len(fixed), width),
            axial=nothing,
            top_axial=nothing,
            top_moment=fixed * width,
            span_moment=pressure * (h * (h / 2 + self.opening)),
            shear=pressure * (h + self.opening),
            in_plane_moment=nothing,
        )
        if is_kerb(self.basis, self.part):
            return verify_kerb(self.basis, self.part, pier_forces)
        return self._standing(pier_forces, horizontal)

    def _standing(self, forces: PierForces, horizontal: Notation | None) -> Trial:
        return ReinforcedWall(self.basis, self.part, forces).design(self.layers, horizontal)


SillMaker = Callable[[WallBasis, Layers, WallPart, Array], Sill]


def _heavier(materials: Materials, sizes: tuple[float, ...], mesh: Notation | None) -> tuple[Notation, ...]:
    least, covered = per_length(mesh) if mesh else 0.0, tuple(filter(materials.covers, sizes)) or sizes
    return tuple(bars for bars in spaced_bars(covered) if bars.diameter <= 12 and per_length(bars) > least)


def _arm(depths: tuple[float, ...]) -> float:
    """The distance from the middle plane to the bars on the tension side, which may be either."""
    return depths[-1] if len(depths) > 1 else -abs(depths[0])
