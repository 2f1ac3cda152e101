"""The upright joint between two walls, and the bars that tie it where the two are cast together."""

import math
from itertools import chain
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import Joint, Working
from pieli.checks.codes.working import Sweeping
from pieli.checks.idealisation.tolerances import (
    CORNER_TURN,
    FARTHEST_RESULTANT,
    NARROWING,
    NEGLIGIBLE_STRESS,
    NOMINAL_JOINT_SPACING,
)
from pieli.checks.members.shared import Notation, bar_area, centred, in_row, round_down, round_up
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.bends import bars_through_bend, leg_past_bend
from pieli.checks.members.wall.fixings import check_behind, side_fixings
from pieli.checks.members.wall.layers import Depths, Layers
from pieli.checks.members.wall.loops import design_loops, pull_on
from pieli.checks.members.wall.mesh import per_length, spaced_bars
from pieli.checks.members.wall.plan_bending import uncracked_moment
from pieli.checks.members.wall.resultant import worst_point
from pieli.checks.members.wall.room import Interval, holding, longest, room_of, within
from pieli.checks.members.wall.trial import Trial, lightest
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.forces import SideJoint
from pieli.model.geometry import run_at
from pieli.model.structure import Wall
from pieli.text.messages import say

_SPACINGS = (300.0, 250.0, 200.0, 150.0, 125.0, 100.0, 75.0)
"""mm. They go closer than a mesh, since a low joint has room for few bars."""
_LEAST_ANCHORED = 0.5
"""Of its strength. A bar through a bend that would have less is left out."""


def design_side_joint(basis: WallBasis, layers: Layers, joint: SideJoint, mesh: Notation | None) -> Trial:
    """With the lightest bars that hold it, and at a wall's end no fewer than lap with its `mesh`.

    One that no bars can hold is not checked.
    """
    if not joint.cast:
        trial = _between_units(basis, layers, joint, mesh)
    elif joint.bend >= CORNER_TURN:
        left, right = (LoadedSide(basis, layers, joint, way).design(mesh) for way in (-1.0, 1.0))
        trial = Trial(checks=[*left.checks, *right.checks], bars=[*left.bars, *right.bars])
    else:
        trial = LoadedSide(basis, layers, joint).design(mesh)
    if trial.holds:
        return trial
    reason = say("Its joint with {other} needs bars that Pieli cannot draw.", other=joint.other)
    return Trial(unchecked=[reason])


def _between_units(basis: WallBasis, layers: Layers, joint: SideJoint, mesh: Notation | None) -> Trial:
    """Loops in grout, or steel fixings for a pull that is too much for those or for the wall behind them."""
    loops = design_loops(basis, layers, joint)
    if pull_on(basis, joint).max() <= 0:
        return loops
    behind = check_behind(basis, joint, mesh, 1 if layers.central else 2)
    if loops.holds and behind.holds:
        return replace(loops, checks=[*loops.checks, behind])
    is_left = joint.keyed and not loops.holds
    return (
        loops
        if is_left or not basis.materials.specification.precast
        else side_fixings(basis, layers, joint, behind)
    )


class _Tie(NamedTuple):
    """The bars at one level, and the share of their strength that is anchored."""

    bars: list[BarSet]
    one_face: float
    """Where those of one face pull."""
    both_faces: float


class LoadedSide:
    """At the wall's end the joint is one section of it. Elsewhere there is a section on each side."""

    def __init__(self, basis: WallBasis, layers: Layers, joint: SideJoint, run: float = 0.0) -> None:
        """At a bend in plan, `run` is the way in x towards the run that the bars lap into."""
        self.basis, self.layers, self.joint = basis, layers, joint
        wall, factors = basis.wall, basis.ultimate.factors
        self.inwards = run or (1.0 if 2 * joint.x < wall.length else -1.0)
        self.is_slight_bend = 0 < joint.bend < CORNER_TURN
        self.to_end = 0.0 if joint.bend else min(joint.x, wall.length - joint.x)
        self.other = joint.other_thickness or wall.thickness
        self.sections = 2 if self.to_end > self.other + wall.thickness else 1
        self.height = max(joint.y1 - joint.y0, 1.0) * self.sections
        self.area = self.height * wall.thickness
        self.shear, self.moment = np.abs(factors @ joint.shear), np.abs(factors @ joint.moment)
        self.axial = -(factors @ joint.tension)
        self.axial[(self.axial < 0) & (self.axial >= -NEGLIGIBLE_STRESS * self.area)] = 0.0

    def design(self, mesh: Notation | None) -> Trial:
        """Where the concrete holds alone, the least bars are there all the same, and are not counted."""
        bare, stock = self.without_bars(), self.basis.settings.bars.mesh_mm
        sizes = tuple(size for size in stock if self._depths(size))
        if not sizes:
            return bare
        least = Notation(float(min(sizes)), None, mesh.spacing if mesh else NOMINAL_JOINT_SPACING)
        if mesh and self._depths(mesh.diameter):
            least = mesh
        if bare.holds:
            bars = self.with_bars(least).bars if self.sections == 1 else []
            note = say("No bars are drawn through its slight bends in plan, which hold without.")
            return replace(bare, bars=bars, assumptions=[note] * (self.is_slight_bend and not bars))
        heavier = [bars for bars in spaced_bars(sizes, _SPACINGS) if per_length(bars) > per_length(least)]
        trial = lightest([least, *heavier], self.with_bars, self.basis.cap)
        # A thicker bar may be anchored less, so that a heavier choice is not always a stronger one.
        return next((one for one in chain([trial], map(self.with_bars, heavier)) if one.holds), trial)

    def without_bars(self) -> Trial:
        """Walls cast together are plain concrete."""
        basis, sweep, work = self.basis, Sweeping(), Working()
        concrete = basis.materials.concrete
        resistance = basis.code.concrete.plain_shear_resistance(concrete, self.area, self.axial, sweep)
        checks = [worst_point(basis, "joint_shear", self.shear, resistance, "kN", sweep)]
        m_rd = uncracked_moment(basis, self.height, basis.wall.thickness, work)
        return Trial(checks=[*checks, *self._check_bending(m_rd, work)])

    def _cover(self, bar: float) -> float:
        """A bar through the joint has that of both walls."""
        return max(self.basis.materials.cover_beside(bar), self.basis.cover_through(self.joint))

    def _depths(self, bar: float) -> Depths:
        """Inside the upright bars, or else in the layer of the horizontal mesh: where a loop can be bent."""
        layers, materials = self.layers, self.basis.materials
        outer = layers.horizontal(bar) if bar <= layers.outer and materials.covers(bar) else ()
        pairs = (pair for pair in (layers.inner(bar), outer) if len(pair) == 2)
        widest = min(self.joint.width or math.inf, self.basis.wall.thickness) / 2 - self._cover(bar) - bar / 2
        depths = (min(pair[1], widest) for pair in pairs)
        return next(((-z, z) for z in depths if z >= materials.bender().radius(bar)), ())

    def with_bars(self, bars: Notation) -> Trial:
        """U-bars into the other wall, or straight bars past it. They count as far as they are anchored."""
        levels, room = self._room(bars, self.inwards)
        make = self._kinked if self.is_slight_bend else self._straight if self.sections == 2 else self._looped
        tie = make(bars, room)
        if not levels or tie.one_face <= 0:
            return self.without_bars()
        step, first = (0.0, bars.spacing or 0.0, 0.0), levels[0]
        rows = [
            in_row(
                replace(bar, points_mm=tuple((x, first, z) for x, _, z in bar.points_mm)), len(levels), step
            )
            for bar in tie.bars
        ]
        area = self.sections * len(levels) * bar_area(bars.diameter)
        arm = self._depths(bars.diameter)[1] - NARROWING * (self.sections == 1)
        checks = self.checks_with(area, tie.one_face, arm, 2 * area * min(tie.both_faces, 1.0))
        return Trial(checks=checks, bars=rows)

    def checks_with(self, area: float, anchored: float, arm: float, both_faces: float) -> list[Check]:
        """With this area at one face, `arm` from the middle, and this anchored area at the two together."""
        basis, work = self.basis, Working()
        f_yd = basis.code.concrete.tie_strength(basis.materials.steel, work)
        k_b = work("k_b", min(anchored, 1.0))
        a_s = work("A_s", area, "mm²")
        z = work("z", FARTHEST_RESULTANT * basis.wall.thickness + arm, "mm")
        n_t = work("N_t,Ed", np.maximum(-self.axial, 0.0).item(int(self.moment.argmax())), "kN")
        m_rd = work(
            "M_Rd", max(k_b * a_s * f_yd - n_t / 2, 0.0) * z, "kNm", "max(k_b·A_s·f_yd − N_t,Ed/2, 0)·z"
        )
        return [self._check_sliding(both_faces), *self._check_bending(m_rd, work)]

    def _straight(self, bars: Notation, room: Interval) -> _Tie:
        basis, size, x = self.basis, bars.diameter, self.joint.x
        reach = round_down(min(self.other / 2 + basis.lap(size, False), x - room[0], room[1] - x), 10)
        bender, depths = basis.materials.bender(), self._depths(size)
        faces = [bender.straight("corner", size, (x - reach, 0.0, z), (x + reach, 0.0, z)) for z in depths]
        anchored = (reach - self.other / 2) / basis.anchorage(size, False)
        return _Tie(faces, anchored, anchored)

    def _kinked(self, bars: Notation, room: Interval) -> _Tie:
        """Short runs, such as the facets of a curved wall, have no room for them."""
        basis, size, x = self.basis, bars.diameter, self.joint.x
        ends, depth = (*room, *self._room(bars, -self.inwards)[1]), self._depths(size)[1]
        reach = min(basis.lap(size, False) + 5 * depth, x - min(ends), max(ends) - x)
        anchored = leg_past_bend(depth, reach) / basis.anchorage(size, False)
        if anchored < _LEAST_ANCHORED:
            return _Tie([], 0.0, 0.0)
        return _Tie(bars_through_bend(basis, x, size, depth, reach), anchored, anchored)

    def _looped(self, bars: Notation, room: Interval) -> _Tie:
        """A leg that pulls alone is anchored all round the loop. Two that pull together share the loop."""
        basis, size, face = self.basis, bars.diameter, self.face
        near, far = self._depths(size)
        available = room[1] - face if self.inwards > 0 else face - room[0]
        leg = round_down(min(basis.lap(size, False), available), 10)
        depth = abs(self.joint.x - face) + self.other / 2
        loop = round_down(depth - self._cover(size) - size / 2 - 1, 5)
        if leg < basis.materials.bender().shortest_leg(size):
            return _Tie([], 0.0, 0.0)
        if (longer := round_up(leg + loop, 100) - loop) <= available:
            leg = longer
        tip, turn = face + self.inwards * leg, face - self.inwards * loop
        points = [(tip, 0.0, near), (turn, 0.0, near), (turn, 0.0, far), (tip, 0.0, far)]
        bar = basis.materials.bender().bent("corner", size, points)
        gap, straight = (bars.spacing or 0.0) - size, basis.anchorage(size, False)
        as_loop = replace(basis.anchored(size, False), end="loop", cover=gap / 2, clear_spacing=gap)
        return _Tie(
            [replace(bar, projects=self.to_end < self.other / 2 - 1)],
            min(leg, 2 * (loop + far)) / straight,
            min(leg / straight, (loop + size / 2) / basis.code.concrete.anchorage(as_loop).projected),
        )

    @property
    def face(self) -> float:
        """The x of the other wall's near face: this wall's own end, if it stops against the other."""
        if self.sections == 2 or self.is_slight_bend:
            return self.joint.x
        return min(max(self.joint.x + self.inwards * self.other / 2, 0.0), self.basis.wall.length)

    def _room(self, bars: Notation, way: float) -> tuple[list[float], Interval]:
        """The levels of the bars, and the stretch of x that has concrete at all of them, that `way`."""
        basis, spacing, side = self.basis, bars.spacing or 1.0, self.basis.end_inset(bars.diameter)
        face = self.face
        inside = face + way * 2 * side
        solid = within(basis.room.upright(inside, side, side), self.joint.y0, self.joint.y1)
        if self.joint.bend:
            beyond = basis.room.upright(2 * self.joint.x - inside, side, side)
            solid = [stretch for low, high in beyond for stretch in within(solid, low, high)]
        elif self.sections == 1:
            solid = within(solid, *self._in_junction(side))
        heights = longest(solid)
        if heights is None:
            return [], (face, face)
        # Clear of the bars along the wall's edges.
        first, count = centred(heights[0] + 4 * side / 3, heights[1] - 4 * side / 3, spacing)
        levels = [first + index * spacing for index in range(count)]
        free = [holding(basis.room.level(y, side - 1, basis.cover), inside) or (face, face) for y in levels]
        return levels, (max(left for left, _ in free), min(right for _, right in free))

    def _in_junction(self, side: float) -> Interval:
        """The heights between which a loop is in concrete, though either wall slopes or is bevelled there."""
        basis, joint = self.basis, self.joint
        wall, other = basis.wall, basis.neighbours.get(joint.other_key)
        crown = joint.x - self.inwards * max(self.other / 2 - side, 0.0)
        found = [basis.room.upright((crown + self.face) / 2, abs(crown - self.face) / 2, side)]
        if isinstance(other, Wall) and len(other.runs) == 1:
            room, rise = room_of(other, 0.0, other.thickness, {}), other.bottom - wall.bottom
            for z in (side - wall.thickness / 2, wall.thickness / 2 - side):
                x, _, _ = other.runs[0].to_local(*run_at(wall.runs, crown).to_world(crown, 0.0, z))
                found.append([(low + rise, high + rise) for low, high in room.upright(x, 0.0, side)])
        low = max((stretches[0][0] for stretches in found if stretches), default=-math.inf)
        return low, min((stretches[-1][1] for stretches in found if stretches), default=math.inf)

    def _check_sliding(self, steel_area: float) -> Check:
        basis, sweep = self.basis, Sweeping()
        joint = Joint(basis.materials.concrete, basis.materials.steel, self.area, "rough", steel_area)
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
