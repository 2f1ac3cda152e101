"""A sill, or another part that carries no floor, under wind and earth."""

from functools import lru_cache

import numpy as np

from pieli.checks.codes import BeamSection, check_bending
from pieli.checks.idealisation.split import nib_width
from pieli.checks.members.shared import Materials, Notation, bar_area, noting
from pieli.checks.members.wall.across import Across, across_span, check_across_shear
from pieli.checks.members.wall.job import Job, Trial, each_face, lightest
from pieli.checks.members.wall.kerbs import is_kerb, verify_kerb
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.mesh import ReinforcedWall, per_length, spaced_bars
from pieli.checks.members.wall.mesh_bars import anchored_stretch, rows_between
from pieli.checks.members.wall.room import PLAY, longest, within
from pieli.model.actions import Array
from pieli.model.arrays import nonzero
from pieli.model.errors import NotCheckedError
from pieli.model.forces import PierForces, WallPart
from pieli.text.messages import say

_LEAST_PIER = 100.0


def design_sill(job: Job, layers: Layers, part: WallPart, horizontal: Notation | None) -> Trial:
    """Between its piers on the bars under the opening, then on horizontal bars, then on its floor."""
    x0, _, x1, _ = part.bounds
    is_nib = x1 - x0 < nib_width(job.wall.thickness)
    if part.pressure is None or not nonzero(part.pressure) or is_nib:
        return Trial(checks=[*job.check_cover()], summary=say("edge bars only"))
    sill = _Sill(job, layers, part, part.pressure)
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


class _Sill:
    def __init__(self, job: Job, layers: Layers, part: WallPart, pressure: Array) -> None:
        self.job, self.layers, self.part, self.pressure = job, layers, part, pressure
        self.x0, self.y0, self.x1, y1 = part.bounds
        middle, side = (self.x0 + self.x1) / 2, max((self.x1 - self.x0) / 2 - PLAY, 0.0)
        self.height = y1 - self.y0
        above = [low for low, _ in job.room.upright(middle) if low > y1 + 1]
        self.opening = (min([*above, part.storey_top]) - y1) / 2
        """The height of opening whose load it takes."""
        self.band = longest(within(job.room.upright(middle, side), self.y0, y1))
        self.top_bar, self.piers = None, 0
        if self.band and self.band[1] - self.band[0] >= 2 * job.edge_distance:
            y = self.band[1] - job.edge_distance - job.edge_bar / 2
            if ends := anchored_stretch(job, job.edge_bar, y, (self.x0, self.x1)):
                points = (ends[0], y, 0.0), (ends[1], y, 0.0)
                self.top_bar = job.materials.bender(part.id).straight("trimming", job.edge_bar, *points)
                self.reaches = [r for r in (self.x0 - ends[0], ends[1] - self.x1) if r >= _LEAST_PIER]
                self.piers = len(self.reaches)

    def between_piers(self, mesh: Notation | None) -> Trial:
        """`mesh` runs through the whole storey. If it is too light here, the trial asks for a heavier one."""
        job, given = self.job, self.job.given("wall_horizontal", "spacing")
        across = across_span(
            job, self.pressure, self.x1 - self.x0, self.height + self.opening, cantilever=self.piers == 1
        )
        choices = [given] if given else [mesh, *_heavier(job.materials, job.settings.bars.mesh_mm, mesh)]
        return lightest(choices, lambda bars: self._verify(across, bars, own=mesh is None))

    def _verify(self, across: Across, bars: Notation | None, *, own: bool) -> Trial:
        job, layers, t = self.job, self.layers, self.job.thickness
        assert self.top_bar
        assert self.band
        trial = Trial(horizontal=bars, summary=say("edge bars only"))
        depths = layers.inner(job.edge_bar)
        trial.bars = each_face(self.top_bar, depths) if depths else []
        steel = [(job.edge_bar, bar_area(job.edge_bar), _arm(depths))] if depths else []
        if bars and (depths := layers.holding(bars.diameter).horizontal(bars.diameter)):
            heights = self.band[0], self.band[1] - job.edge_distance
            rows = rows_between(
                job, layers.holding(bars.diameter), self.part.id, bars, (self.x0, self.x1), heights
            )
            through = [row for row in rows if self._reaches_piers(row.points_mm[0][0], row.points_mm[1][0])]
            count = sum(row.count for row in through) / len(depths)
            steel.append((bars.diameter, count * bar_area(bars.diameter), _arm(depths)))
            trial.bars += rows if own else []
            trial.outer = bars.diameter
            trial.summary = say("horizontal bars {bars}", bars=bars)
        area = sum(each for _, each, _ in steel)
        if not area:
            trial.checks += job.check_fit(layers.thickness_for(job.edge_bar) + 2 * job.cover, t)
            return trial
        # A short end anchors only part of a bar's force: all a cantilever has, and more than a span needs.
        anchored = min(min(self.reaches) / job.anchorage(max(bar for bar, _, _ in steel), False), 1.0)
        depth = t / 2 + sum(each * arm for _, each, arm in steel) / area
        bar, width = steel[-1][0], self.band[1] - self.band[0]
        materials, spacing = job.materials, bars.spacing if bars else width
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
        pressure, combination = across.greatest(job.ultimate)
        trial.forces = {"M_Ed_kNm": pressure * across.moment_factor / 1e6, "p_Ed_kPa": pressure * 1e3}
        with noting(trial.unchecked):
            trial.checks.append(
                check_bending(job.code, section, pressure * across.moment_factor, combination)
            )
            trial.checks.append(check_across_shear(job, section, across))
            lasting, combination = across.greatest(job.quasi_permanent)
            if lasting:
                moments = (
                    lasting * across.moment_factor,
                    across.greatest(job.characteristic)[0] * across.moment_factor,
                )
                trial.checks += job.code.concrete.crack_checks(
                    section, materials.exposure, *moments, combination
                )
        trial.checks += materials.least_cover(bars.diameter).checks(job.cover) if bars else job.check_cover()
        return trial

    def _reaches_piers(self, left: float, right: float) -> bool:
        return (self.x0 - left >= _LEAST_PIER) + (right - self.x1 >= _LEAST_PIER) >= self.piers

    def standing(self, horizontal: Notation | None) -> Trial:
        """A metre of it as a cantilever, with no credit for its weight."""
        width, h = max(self.x1 - self.x0, 1.0), self.height
        pressure, nothing = self.pressure[None] * width, np.zeros((1, len(self.pressure)))
        upright = PierForces(
            clear_height=h,
            held_top=False,
            held_sides=0,
            held_length=0.0,
            widths=np.array([width]),
            axial=nothing,
            top_axial=nothing,
            top_moment=nothing,
            span_moment=pressure * (h * (h / 2 + self.opening)),
            shear=pressure * (h + self.opening),
            in_plane_moment=nothing,
        )
        if is_kerb(self.job, self.part):
            return verify_kerb(self.job, self.part, upright)
        return ReinforcedWall(self.job, self.part, upright).design(self.layers, horizontal)


@lru_cache(maxsize=64)
def _heavier(materials: Materials, sizes: tuple[float, ...], mesh: Notation | None) -> tuple[Notation, ...]:
    least, covered = per_length(mesh) if mesh else 0.0, tuple(filter(materials.covers, sizes)) or sizes
    return tuple(each for each in spaced_bars(covered) if each.diameter <= 12 and per_length(each) > least)


def _arm(depths: tuple[float, ...]) -> float:
    """From the middle plane to the bars on the tension side, which may be either."""
    return depths[-1] if len(depths) > 1 else -abs(depths[0])
