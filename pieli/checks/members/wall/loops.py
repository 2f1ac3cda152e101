"""The grouted upright joint of a precast wall, and the loops that reach into it."""

import math
from functools import partial

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import Joint
from pieli.checks.codes.working import Sweeping
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_STRESS, NOMINAL_JOINT_SPACING
from pieli.checks.members.shared import Notation, bar_area, centred, round_down, round_up
from pieli.checks.members.shared.rows import gathered
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.mesh import spaced_bars
from pieli.checks.members.wall.resultant import worst_point
from pieli.checks.members.wall.room import holding, longest, within
from pieli.checks.members.wall.trial import Trial, lightest
from pieli.model.actions import Array
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.forces import SideJoint
from pieli.text.messages import say

_SPACINGS = (NOMINAL_JOINT_SPACING, 400.0, 300.0, 200.0)
_HEAVIEST = 10.0
"""A thicker loop cannot be folded out of the mould, or bent within the joint."""
_REACH = 90.0
"""Into the joint: enough to overlap the other unit's loop round a locking bar."""
_CLEAR_OF_EDGE = 200.0


def design_loops(basis: WallBasis, layers: Layers, joint: SideJoint) -> Trial:
    """The lightest loops that hold the pull on the joint, and its shear if it is keyed."""
    sizes = tuple(size for size in basis.settings.bars.mesh_mm if size <= _HEAVIEST) or (basis.edge_bar,)
    trial = lightest(spaced_bars(sizes, _SPACINGS), partial(_verify, basis, layers, joint), basis.cap)
    note = say("Its loops overlap those of the next unit in a grouted pocket, with a bar down through them.")
    return replace(trial, assumptions=[note] * bool(trial.bars))


def _verify(basis: WallBasis, layers: Layers, joint: SideJoint, bars: Notation) -> Trial:
    """The two legs of a loop count as far as they are anchored, and as the concrete in its bend holds."""
    size = bars.diameter
    found = [loop for y in levels_of(basis, joint, bars) if (loop := _loop(basis, layers, joint, size, y))]
    anchored = sum(min(length / basis.anchorage(size), 1.0) for _, length in found)
    area = (
        2 * bar_area(size) * anchored * share_in_bend(basis, size, found[0][0].mandrel_mm) if found else 0.0
    )
    return Trial(checks=check_loops(basis, joint, area), bars=gathered(loop for loop, _ in found))


def pull_on(basis: WallBasis, joint: SideJoint) -> Array:
    """In each combination."""
    pull, face = basis.ultimate.factors @ joint.tension, max(joint.y1 - joint.y0, 1.0) * basis.wall.thickness
    return np.where((pull > 0) & (pull <= NEGLIGIBLE_STRESS * face), 0.0, pull)


def check_loops(basis: WallBasis, joint: SideJoint, area: float) -> list[Check]:
    """With this area of anchored legs."""
    rules, factors = basis.code.concrete, basis.ultimate.factors
    face = max(joint.y1 - joint.y0, 1.0) * basis.wall.thickness
    pull, checks, sweep = pull_on(basis, joint), [], Sweeping()
    if joint.keyed:
        faces = Joint(basis.materials.concrete, basis.materials.steel, face, "smooth", area)
        resistance = rules.joint_resistance(faces, -pull, np.full_like(pull, face), sweep)
        shear = np.abs(factors @ joint.shear)
        checks.append(worst_point(basis, "joint_shear", shear, resistance, "kN", sweep))
    if pull.max() > 0:
        sweep = Sweeping()
        f_yd = rules.tie_strength(basis.materials.steel, sweep)
        n_rd = sweep("N_Rd", np.full_like(pull, sweep("A_s", area, "mm²") * f_yd), "kN", "A_s·f_yd")
        checks.append(worst_point(basis, "joint_tension", pull.clip(0.0), n_rd, "kN", sweep))
    return checks


def share_in_bend(basis: WallBasis, size: float, mandrel: float) -> float:
    """Of the bar's strength: what its bend takes without crushing the grout."""
    return min(mandrel / _full_mandrel(basis, size), 1.0)


def _full_mandrel(basis: WallBasis, size: float) -> float:
    bar = replace(basis.anchored(size), end="loop", cover=_CLEAR_OF_EDGE / 2, clear_spacing=_CLEAR_OF_EDGE)
    return basis.code.concrete.bend_mandrel(bar).value


def levels_of(basis: WallBasis, joint: SideJoint, bars: Notation) -> list[float]:
    spacing, inset = bars.spacing or 1.0, basis.end_inset(bars.diameter)
    x = min(max(joint.x, 2 * inset), basis.wall.length - 2 * inset)
    heights = longest(within(basis.room.upright(x, inset, _CLEAR_OF_EDGE), joint.y0, joint.y1))
    first, count = centred(*heights, spacing) if heights else (0.0, 0)
    return [first + index * spacing for index in range(count)]


def _loop(
    basis: WallBasis, layers: Layers, joint: SideJoint, size: float, y: float
) -> tuple[BarSet, float] | None:
    """Out of the wall's end, or out of the face that the other unit stands against; and a leg's anchorage."""
    wall, bender, inset = basis.wall, basis.materials.bender(), basis.end_inset(size)
    inwards, x = 1.0 if 2 * joint.x < wall.length else -1.0, min(max(joint.x, 0.0), wall.length)
    free = holding(basis.room.level(y, inset, basis.cover), min(max(x, 2 * inset), wall.length - 2 * inset))
    half, mandrel = float(math.ceil(bender.radius(size))), bender.mandrel(size)
    entered = (joint.other_thickness if joint.side else joint.width) or wall.thickness
    if free is None or half + size / 2 > min(layers.face, entered / 2 - basis.cover_through(joint)):
        return None
    room = free[1] - x if inwards > 0 else x - free[0]
    leg = round_down(min(basis.anchorage(size), room - half * abs(joint.side)), 10)
    if leg < bender.shortest_leg(size):
        return None
    if joint.side and not free[0] <= x - half - size / 2 < x + half + size / 2 <= free[1]:
        return None
    if joint.side:
        # Both legs turn along the wall, one behind the other.
        out, back = joint.side * (wall.thickness / 2 + _REACH), -joint.side * size
        outer, inner, tip = (x + inwards * at for at in (-half, half, half + leg))
        plan = [(tip, back), (outer, back), (outer, out), (inner, out), (inner, -back), (tip, -back)]
    else:
        # As wide a bend as its whole strength asks for, or as fits inside the upright bars.
        cover, thickness = basis.cover_through(joint), min(joint.width or math.inf, wall.thickness)
        widest = round_down(2 * (min(layers.inner_face, thickness / 2 - cover) - size) - 1)
        far_face = (
            math.inf if joint.width else (x - joint.x) * inwards + (joint.other_thickness or math.inf) / 2
        )
        reach = round_down(min(_REACH, far_face - cover - size / 2), 5)
        mandrel = max(min(round_up(_full_mandrel(basis, size)), widest), mandrel)
        half = max(half, (mandrel + size + 1) / 2)
        crown, tip = x - inwards * reach, x + inwards * leg
        plan = [(tip, -half), (crown, -half), (crown, half), (tip, half)]
    return replace(
        bender.bent("corner", size, [(u, y, z) for u, z in plan]), projects=True, mandrel_mm=mandrel
    ), leg
