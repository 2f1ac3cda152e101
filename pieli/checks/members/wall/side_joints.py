"""The upright joint between two walls, and the bars that tie it where the two are cast together."""

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import Joint, Working
from pieli.checks.codes.members import Surface
from pieli.checks.codes.working import Sweeping
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_STRESS, TOUCHING_GAP
from pieli.checks.members.shared import Notation, bar_area, centred, in_row, round_down
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.layers import Layers, each_face
from pieli.checks.members.wall.mesh import spaced_bars
from pieli.checks.members.wall.plan_bending import uncracked_moment
from pieli.checks.members.wall.resultant import worst_point
from pieli.checks.members.wall.room import Interval, holding, longest, within
from pieli.checks.members.wall.trial import Trial, lightest
from pieli.model.checks import Check
from pieli.model.forces import SideJoint
from pieli.text.messages import say


def design_side_joint(basis: WallBasis, layers: Layers, joint: SideJoint) -> Trial:
    """With no bars if that holds, and else with the lightest. One that no bars can hold is not checked."""
    loaded = _LoadedSide(basis, layers, joint)
    trial = bare = loaded.without_bars()
    if not trial.holds and joint.cast:
        sizes = tuple(size for size in basis.settings.bars.mesh_mm if loaded.has_room_for(size))
        trial = lightest(spaced_bars(sizes), loaded.with_bars) if sizes else bare
    if trial.holds:
        return trial
    reason = say("Its joint with {other} needs bars that Pieli cannot draw.", other=joint.other)
    return Trial(unchecked=[reason])


class _LoadedSide:
    """At the wall's end the joint is one section of it. Elsewhere there is a section on each side."""

    def __init__(self, basis: WallBasis, layers: Layers, joint: SideJoint) -> None:
        self.basis, self.layers, self.joint = basis, layers, joint
        wall, factors = basis.wall, basis.ultimate.factors
        self.inwards = 1.0 if 2 * joint.x < wall.length else -1.0
        self.to_end = min(joint.x, wall.length - joint.x)
        self.other = joint.other_thickness or wall.thickness
        self.sections = 2 if joint.cast and self.to_end > self.other + wall.thickness else 1
        self.height = max(joint.y1 - joint.y0, 1.0) * self.sections
        self.area = self.height * wall.thickness
        self.shear, self.moment = np.abs(factors @ joint.shear), np.abs(factors @ joint.moment)
        self.axial = -(factors @ joint.tension)
        self.axial[(self.axial < 0) & (self.axial >= -NEGLIGIBLE_STRESS * self.area)] = 0.0

    def without_bars(self) -> Trial:
        """Walls cast together are plain concrete. Between others only cohesion and friction count."""
        if not self.joint.cast:
            return Trial(checks=[self._check_sliding("smooth", 0.0)])
        basis, sweep, work = self.basis, Sweeping(), Working()
        concrete = basis.materials.concrete
        resistance = basis.code.concrete.plain_shear_resistance(concrete, self.area, self.axial, sweep)
        checks = [worst_point(basis, "joint_shear", self.shear, resistance, "kN", sweep)]
        m_rd = uncracked_moment(basis, self.height, basis.wall.thickness, work)
        return Trial(checks=[*checks, *self._check_bending(m_rd, work)])

    def has_room_for(self, bar: float) -> bool:
        depths = self.layers.inner(bar)
        return len(depths) == 2 and depths[1] >= self.basis.materials.bender().radius(bar)

    def with_bars(self, bars: Notation) -> Trial:
        """U-bars into the other wall, or straight bars past it. They count as far as they are anchored."""
        basis, size, bender = self.basis, bars.diameter, self.basis.materials.bender()
        depths, lap = self.layers.inner(size), basis.lap(size, False)
        face = self._face()
        levels, (left, right) = self._room(bars, face)
        if self.sections == 2:
            reach = round_down(min(self.other / 2 + lap, self.joint.x - left, right - self.joint.x), 10)
            ends = ((self.joint.x + side * reach, 0.0, 0.0) for side in (-1, 1))
            shape, anchored = bender.straight("horizontal", size, *ends), reach - self.other / 2
        else:
            leg = round_down(min(lap, right - face if self.inwards > 0 else face - left), 10)
            loop = round_down(self.other - basis.materials.cover_beside(size) - size / 2 - 1, 5)
            tip, turn = face + self.inwards * leg, face - self.inwards * loop
            corners = zip((tip, turn, turn, tip), (depths[0], *depths, depths[1]), strict=True)
            shape = bender.bent("horizontal", size, [(x, 0.0, z) for x, z in corners])
            shape, anchored = replace(shape, projects=self.to_end <= TOUCHING_GAP), min(leg, loop + depths[1])
        if not levels or anchored <= 0:
            return self.without_bars()
        shape = replace(shape, points_mm=tuple((x, levels[0], z) for x, _, z in shape.points_mm))
        row = in_row(shape, len(levels), (0.0, bars.spacing or 0.0, 0.0))
        work = Working()
        f_yd = basis.code.concrete.tie_strength(basis.materials.steel, work)
        k_b = work("k_b", min(anchored / basis.anchorage(size, False), 1.0))
        a_s = work("A_s", self.sections * len(levels) * bar_area(size), "mm²")
        z = work("z", 2 * depths[1], "mm")
        pull = work("N_t,Ed", max(-self.axial.item(int(self.moment.argmax())), 0.0), "kN")
        m_rd = work(
            "M_Rd", max(k_b * a_s * f_yd - pull / 2, 0.0) * z, "kNm", "max(k_b·A_s·f_yd − N_t,Ed/2, 0)·z"
        )
        checks = [self._check_sliding("rough", 2 * k_b * a_s), *self._check_bending(m_rd, work)]
        return Trial(checks=checks, bars=each_face(row, depths) if self.sections == 2 else [row])

    def _face(self) -> float:
        """The x of the other wall's near face: this wall's own end, if it stops against the other."""
        end = 0.0 if self.inwards > 0 else self.basis.wall.length
        if self.sections == 2:
            return self.joint.x
        return end if self.to_end <= TOUCHING_GAP else end + self.inwards * self.other

    def _room(self, bars: Notation, face: float) -> tuple[list[float], Interval]:
        """The levels of the bars, and the stretch of x that has concrete at all of them."""
        basis, spacing, side = self.basis, bars.spacing or 1.0, self.basis.end_inset(bars.diameter)
        inside = face + self.inwards * 2 * side
        heights = longest(within(basis.room.upright(inside, side, side), self.joint.y0, self.joint.y1))
        if heights is None:
            return [], (face, face)
        first, count = centred(*heights, spacing)
        levels = [first + index * spacing for index in range(count)]
        free = [holding(basis.room.level(y, side - 1, basis.cover), inside) or (face, face) for y in levels]
        return levels, (max(left for left, _ in free), min(right for _, right in free))

    def _check_sliding(self, surface: Surface, steel_area: float) -> Check:
        basis, sweep = self.basis, Sweeping()
        joint = Joint(basis.materials.concrete, basis.materials.steel, self.area, surface, steel_area)
        closed = np.full_like(self.axial, self.area)
        resistance = basis.code.concrete.joint_resistance(joint, self.axial, closed, sweep)
        return worst_point(basis, "joint_shear", self.shear, resistance, "kN", sweep)

    def _check_bending(self, resistance: float, work: Working) -> list[Check]:
        row = int(self.moment.argmax())
        moment = work("M_Ed", self.moment.item(row), "kNm")
        return (
            [work.check("joint_bending", moment, resistance, "kNm", self.basis.ultimate.names[row])]
            if moment
            else []
        )
