"""The joint under a wall: sliding, and the bars that hold it shut where concrete alone cannot."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from pieli.checks.codes import Joint, PlainWall
from pieli.checks.codes.members import Surface
from pieli.checks.codes.working import Sweeping
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_CROSS_MOMENT
from pieli.checks.members.shared import all_hold
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.mesh import spaced_bars
from pieli.checks.members.wall.resultant import Resultant, resultant_of, worst_point
from pieli.checks.members.wall.starters import (
    Anchorage,
    Crossing,
    continued,
    crossings,
    dowels,
    ending_at,
    starters_for,
)
from pieli.checks.members.wall.trial import Trial, first_holding
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.forces import BaseJoint
from pieli.model.structure import Footing, Member
from pieli.text.messages import say

_DOWEL_SPACINGS = (1200.0, 600.0, 400.0, 300.0, 200.0, 150.0, 100.0)
_HEAVIEST_DOWEL = 16.0


class LoadedJoint:
    """Verifies one joint, under any bars. `bearer` is `None` on the ground."""

    def __init__(self, basis: WallBasis, joint: BaseJoint, bearer: Member | None) -> None:
        self.basis, self.joint, self.bearer = basis, joint, bearer
        factors, thickness = basis.ultimate.factors, basis.wall.thickness
        self.along = resultant_of(basis, joint)
        moment = factors @ joint.cross_moment * joint.fixed
        moment[np.abs(moment) <= NEGLIGIBLE_CROSS_MOMENT * self.along.depth] = 0.0
        self.across = Resultant(thickness, self.along.axial, moment)
        self.shear = np.hypot(factors @ joint.shear, factors @ joint.cross_shear)
        self.area = self.along.depth * thickness

    @property
    def _is_on_concrete(self) -> bool:
        return self.bearer is None or self.bearer.material.family in ("concrete", "unknown")

    @property
    def _is_cast(self) -> bool:
        """The wall is cast in place on concrete that is."""
        is_precast = self.basis.materials.specification.precast or (self.bearer and self.bearer.precast)
        return self._is_on_concrete and not is_precast

    @property
    def _is_grouted(self) -> bool:
        """A precast joint on concrete. Dowels hold it from sliding, but do not tie it."""
        return self._is_on_concrete and not (self._is_cast or self.joint.monolithic)

    @property
    def _opens(self) -> bool:
        return bool(self.along.tie.any() or self.across.tie[self.across.moment != 0].any())

    @property
    def _has_footing(self) -> bool:
        """It stands on a footing or on the ground, and so every upright bar gets the footing's starter."""
        on_footing = isinstance(self.bearer, Footing) or not self.joint.bearer
        return on_footing and self._is_cast and not self.joint.monolithic

    @property
    def _anchorage(self) -> Anchorage | None:
        """The concrete that new bars can be set in."""
        if self.joint.monolithic:
            return Anchorage(0.0, self.joint.y)
        if not self._is_on_concrete or (self._is_grouted and self._opens):
            return None
        if self.bearer is None:
            return Anchorage(0.0, self.basis.wall.thickness)
        level = self.basis.wall.bottom + self.joint.y
        return Anchorage(max(level - self.bearer.top, 0.0), level - self.bearer.bottom)

    def bars(self, layers: Layers, placed: Sequence[BarSet]) -> list[BarSet]:
        """The least that it needs: nothing, starters for the wall's own bars, or those and dowels."""
        below = self._anchorage
        if below is None or all_hold(self._checks(self._crossings(placed))):
            return []
        basis, joint = self.basis, self.joint
        runs_on = self._has_footing or joint.monolithic or self._is_grouted
        own = [] if runs_on else starters_for(basis, self._standing(placed), joint, below)
        sizes = [size for size in basis.settings.bars.main_mm if size <= _HEAVIEST_DOWEL] or [basis.edge_bar]
        choices = [None, *spaced_bars(tuple(sizes), _DOWEL_SPACINGS)]

        def added(index: int) -> list[BarSet]:
            choice = choices[index]
            return [*own, *(dowels(basis, layers, choice, joint, below) if choice else ())]

        first = first_holding(
            range(len(choices)),
            lambda index: all_hold(self._checks(self._crossings([*placed, *added(index)]))),
        )
        return added(-1 if first is None else first)

    def verify(self, bars: Sequence[BarSet]) -> Trial:
        """A joint that lacks bars which Pieli cannot draw is not checked."""
        checks = self._checks(self._crossings(bars))
        if all_hold(checks):
            return Trial(checks=checks)
        if self._anchorage:
            reason = say("The joint at its base needs more bars than Pieli finds room for.")
        elif self._is_on_concrete:
            reason = say(
                "The precast joint at its base opens, and needs a tie of {force:.0f} kN, "
                "which Pieli does not design.",
                force=math.ceil(max(self.along.tie.max(), self.across.tie.max()) / 1e3),
            )
        else:
            reason = say(
                "Its base must be tied to a member that is not concrete, which Pieli does not design."
            )
        return Trial(checks=[check for check in checks if check.holds], unchecked=[reason])

    def _standing(self, bars: Sequence[BarSet]) -> list[BarSet]:
        """The upright bars that begin at the joint."""
        return ending_at(self.basis, bars, (self.joint.x0, self.joint.x1), self.joint.y, 0)

    def _crossings(self, bars: Sequence[BarSet]) -> list[Crossing]:
        through = crossings(self.basis, bars, self.joint)
        return through + continued(self._standing(bars)) if self._has_footing else through

    def _checks(self, bars: Sequence[Crossing]) -> list[Check]:
        return [self._check_shear(sum(bar.area for bar in bars)), *self._check_bending(bars)]

    def _check_bending(self, bars: Sequence[Crossing]) -> Iterator[Check]:
        """Along the wall and across it, wherever the resultant passes a toe."""
        middle = (self.joint.x0 + self.joint.x1) / 2
        if self.along.tie.any():
            yield self.along.check_ties(self.basis, "end_tie", [(bar.x - middle, bar.area) for bar in bars])
        if (self._is_grouted or not bars) and (self.along.compressed_share < 1).any():
            yield self._check_bearing()
        if self.across.tie[self.across.moment != 0].any():
            yield self.across.check_ties(self.basis, "joint_bending", [(bar.z, bar.area) for bar in bars])

    def _check_bearing(self) -> Check:
        """Where the joint opens, the whole force bears on the length that is centred on the resultant."""
        along, sweep = self.along, Sweeping()
        section = PlainWall(self.basis.materials.concrete, along.depth, self.across.depth, 0.0)
        n_ed = sweep("N_Ed", np.where(along.compressed_share < 1, along.axial, 0.0).clip(0.0), "kN")
        eccentricity = self.across.eccentricity
        n_rd = self.basis.code.concrete.plain_section_resistance(section, eccentricity, sweep)
        sweep("N_pl", n_rd, "kN", say("the resistance above"))
        sweep("e_x", along.eccentricity, "mm")
        sweep("L", along.depth, "mm")
        resistance = sweep("N_Rd,x", n_rd * along.block_share, "kN", "N_pl·(1 − 2·e_x/L)")
        return worst_point(self.basis, "joint_bearing", n_ed, resistance, "kN", sweep)

    def _check_shear(self, steel_area: float) -> Check:
        """Cohesion counts only where a cast joint stays compressed. Within a wall there is no joint."""
        basis, sweep = self.basis, Sweeping()
        rules, concrete = basis.code.concrete, basis.materials.concrete
        share = self.along.compressed_share * np.where(self.across.moment, self.across.compressed_share, 1.0)
        closed = self.area * share * (self.along.axial >= 0)
        if self.joint.monolithic:
            resistance = rules.plain_shear_resistance(concrete, closed, self.along.axial, sweep)
            if (check := worst_point(basis, "joint_shear", self.shear, resistance, "kN", sweep)).holds:
                return check
            sweep = Sweeping()
        surface: Surface = (
            "rough" if self.joint.monolithic else "smooth" if self._is_on_concrete else "very_smooth"
        )
        joint = Joint(concrete, basis.materials.steel, self.area, surface, steel_area)
        resistance = rules.joint_resistance(joint, self.along.axial, closed * self._is_cast, sweep)
        return worst_point(basis, "joint_shear", self.shear, resistance, "kN", sweep)
