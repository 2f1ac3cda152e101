"""The concrete that carries a span, and its design forces."""

from typing import NamedTuple

import numpy as np
import shapely
from msgspec import Struct

from pieli.checks.idealisation.split import lintel_class
from pieli.checks.idealisation.tolerances import GIRDER_LIFTS
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.lintels.forces import (
    Bending,
    PeakForce,
    SpanForces,
    bending_of,
    enlarged,
    forces_of,
    peak_of,
)
from pieli.checks.members.wall.lintels.torsion import Torsion, torsion_of
from pieli.checks.members.wall.room import PLAY, Interval, Room, holding, longest, within
from pieli.model.actions import Action, Array
from pieli.model.errors import NotCheckedError
from pieli.model.forces import Span, WallPart
from pieli.model.geometry import regions_of
from pieli.text.messages import say

_LEAST_DEEP_ZONE = 600.0
_TAILS = 150.0, 300.0
_HIGHEST_REBATE = 50.0
_UNIT_WEIGHT = 25e-6
"""Of the concrete that advice adds."""


class LintelSupport(NamedTuple):
    end: int
    """Its station: 0 at the left and -1 at the right."""
    face: float
    outward: float
    """The sign of x away from the span."""
    length: float
    """The length of wall to anchor in."""
    bearing: float
    reaction: PeakForce


class LintelBeam(Struct, frozen=True, eq=False, kw_only=True):
    """The beam that carries a span, in the wall and any slab that is cast on it, and its design forces."""

    span: Span
    room: Room
    """The wall, and the slab where that counts."""
    y0: float
    y1: float
    """The solid band that holds the bars."""
    height: float
    slab: float
    """The part of that height which is in the slab."""
    length: float
    deep: bool
    cantilever: bool
    pierced: bool
    """A hole or recess leaves less than the whole depth."""
    supports: tuple[LintelSupport, ...]
    forces: SpanForces
    """About the middle of the band."""
    sections: tuple[Array, Array]
    """The moments and axial forces that the chords answer to: sections by actions."""
    ultimate: Bending
    characteristic: Bending
    lasting: Bending
    """Those in each ultimate, characteristic and quasi-permanent combination."""
    at_faces: Bending
    """The ultimate forces that pass into the supports, left and right."""
    shears: Array
    """Ultimate combinations by stations."""
    shear: PeakForce
    hung: PeakForce
    """The load per length that hangs from the soffit."""
    torsion: Torsion | None
    """Its pull is in `ultimate` and `at_faces`."""

    @property
    def clear(self) -> float:
        return self.span.x1 - self.span.x0


def beam_of(basis: WallBasis, part: WallPart, span: Span, deeper: float = 0.0) -> LintelBeam:
    """`deeper` lowers the soffit, with the longer span and the weight that follow, to find what holds."""
    lengths = span.left_support, span.right_support
    if max(lengths) <= 0:
        raise NotCheckedError(say("It has no support at either end."))
    if span.in_girder and not any(action.analysis == "elastic" for action in basis.actions):
        raise NotCheckedError(say("It spans across its openings, and only an elastic analysis can tell how."))
    cantilever, (y0, y1) = min(lengths) <= 0, _solid_band(basis, span)
    pierced = y1 - y0 < span.y1 - span.y0 - 2 * PLAY
    y0 = _over_rebates(basis.room, span, y0, y1) + _over_chords(basis, part, span)
    length, forces = _deepened(basis, span, deeper)
    whole = length * (2 if cantilever else 1)
    # Concrete higher up than the span is long takes no part in it.
    greatest = max(whole, _LEAST_DEEP_ZONE)
    slab = span.slab_depth if y1 > span.y1 - PLAY else 0.0
    slab = slab if y1 + slab - y0 + deeper <= greatest else 0.0
    room = _with_slab(basis.room, span, slab) if slab else basis.room
    y1 = _under_slope(room, span, y0, y1 + slab)
    slab = slab if y1 > span.y1 + slab - PLAY else 0.0
    y1 = y1 if slab else min(y1, span.y1)
    depth = y1 - y0 + deeper
    height, deep = min(depth, greatest), lintel_class(whole, depth) == "deep_beam"
    y1 = min(y1, y0 + height)

    if slab and not span.in_girder:
        forces = forces.with_slab(span.y1 - span.y0, slab)
    forces = forces.about((span.y0 + span.y1 - y0 - y1) / 2)
    sections = forces.moment, forces.axial
    if deep and not cantilever:
        sections = forces.on_ties(basis.code.concrete.deep_beam_lever_arm(length, height))
    shears = basis.ultimate.factors @ forces.shear.T
    ultimate = bending_of(*sections, basis.ultimate)
    at_faces = bending_of(forces.end_moments, forces.axial[[0, -1]], basis.ultimate)
    if torsion := torsion_of(basis, span, height, shears):
        ultimate, at_faces = torsion.pulling(ultimate), torsion.pulling(at_faces, [0, -1])
    return LintelBeam(
        span=span,
        room=room if slab else basis.room,
        y0=y0,
        y1=y1,
        height=height,
        slab=slab,
        length=length,
        deep=deep,
        cantilever=cantilever,
        pierced=pierced,
        supports=_supports(basis, part, span, forces, height),
        forces=forces,
        sections=sections,
        ultimate=ultimate,
        characteristic=bending_of(*sections, basis.characteristic),
        lasting=bending_of(*sections, basis.quasi_permanent),
        at_faces=at_faces,
        shears=shears,
        shear=peak_of(np.abs(shears), basis.ultimate),
        hung=_hung(basis, span, y0, height),
        torsion=torsion,
    )


def _deepened(basis: WallBasis, span: Span, deeper: float) -> tuple[float, SpanForces]:
    """The effective span and the forces, once the soffit is this much lower."""
    forces = forces_of(span, basis.actions)
    if not deeper:
        return span.length, forces
    lengths, clear = (span.left_support, span.right_support), span.x1 - span.x0
    depth = span.y1 - span.y0 + span.slab_depth
    length = span.length * basis.code.concrete.effective_span(clear, depth + deeper, lengths)
    length /= basis.code.concrete.effective_span(clear, depth, lengths)
    is_weight = np.array([action == Action("permanent") for action in basis.actions])
    return length, enlarged(forces, span, length, is_weight * _UNIT_WEIGHT * basis.wall.thickness * deeper)


def _with_slab(room: Room, span: Span, slab: float) -> Room:
    """The wall, and the slab that lies on it as far as the wall runs straight."""
    x0, x1 = holding(room.reach, (span.x0 + span.x1) / 2) or (span.x0, span.x1)
    start, end = span.slab_ends or (x0, x1)
    strip = shapely.box(max(x0, start), span.y1 - PLAY, min(x1, end), span.y1 + slab)
    whole = shapely.union_all([strip, *(shapely.make_valid(region.polygon()) for region in room.regions)])
    return Room(regions_of(shapely.simplify(whole, 0.05)))


def _supports(
    basis: WallBasis, part: WallPart, span: Span, forces: SpanForces, height: float
) -> tuple[LintelSupport, ...]:
    left, right = span.x0 + span.insets[0], span.x1 - span.insets[1]
    ends = (0, left, -1.0, span.left_support), (-1, right, 1.0, span.right_support)
    return tuple(
        LintelSupport(
            end,
            face,
            outward,
            length,
            bearing=min(_own_share(basis, part, face, outward, length), height),
            reaction=peak_of(basis.ultimate.factors @ forces.reactions[end], basis.ultimate),
        )
        for end, face, outward, length in ends
        if length > 0
    )


def _solid_band(basis: WallBasis, span: Span) -> Interval:
    """The deepest band that no hole or deep recess cuts anywhere along the span."""
    corner = basis.wall.thickness / 2
    if any(span.x0 - corner < run.start_mm < span.x1 + corner for run in basis.wall.runs[1:]):
        raise NotCheckedError(say("It spans round or up to a bend in plan, which needs a design of its own."))
    middle, side = (span.x0 + span.x1) / 2, (span.x1 - span.x0) / 2 - PLAY
    band = longest(within(basis.room.upright(middle, max(side, 0.0)), span.y0, span.y1))
    if band is None:
        raise NotCheckedError(say("A hole or recess cuts through its whole depth, so no bar can pass."))
    return band


def _over_rebates(room: Room, span: Span, y0: float, y1: float) -> float:
    """The bottom bars rise over a low groove or rebate in the wall's underside, where that bears."""
    bottoms = [y0]
    for face, outward, length in ((span.x0, -1, span.left_support), (span.x1, 1, span.right_support)):
        for tail in _TAILS if length > 0 else ():
            beside = holding(room.upright(face + outward * min(length - PLAY, tail)), (y0 + y1) / 2)
            if beside and y0 + PLAY < beside[0] <= y0 + min(_HIGHEST_REBATE, (y1 - y0) / 10):
                bottoms.append(beside[0])
    return max(bottoms)


def _over_chords(basis: WallBasis, part: WallPart, span: Span) -> float:
    """In a girder, a pier's bottom bars pass over those of its sills, and over or under the next pier's.

    They stay low where load hangs from it, since its links must reach that.
    """
    if not (span.in_girder and part.upright and part.role == "pier") or span.hung.any():
        return 0.0
    before = sum(
        other.role == "pier" and other.bounds[0] < part.bounds[0]
        for other in basis.loads.parts
        if other.storey_bottom == part.storey_bottom
    )
    return GIRDER_LIFTS[before % 2]


def _under_slope(room: Room, span: Span, y0: float, y1: float) -> float:
    """The top bars need concrete beyond the faces, so they drop where the top of the wall does."""
    tops = [y1]
    for face, outward, length in ((span.x0, -1, span.left_support), (span.x1, 1, span.right_support)):
        for tail in _TAILS:
            beside = holding(room.upright(face + outward * min(length - PLAY, tail)), y0 + PLAY)
            if beside and beside[1] > (y0 + y1) / 2:
                tops.append(beside[1])
    return min(tops)


def _own_share(basis: WallBasis, part: WallPart, face: float, outward: float, length: float) -> float:
    """The bearing length, which is half of a pier that another span bears on from its far side."""
    for other in basis.loads.parts:
        for span in other.spans if other.storey_bottom == part.storey_bottom else ():
            gap = span.x0 - face if outward > 0 else face - span.x1
            if 0 < gap < 2 * length:
                length = gap / 2
    return length


def _hung(basis: WallBasis, span: Span, soffit: float, height: float) -> PeakForce:
    """A beam that frames in low down hangs on the links within half a depth of its sides."""
    if not span.hung.any():
        return PeakForce(0.0, "")
    if soffit > span.y0 + PLAY:
        raise NotCheckedError(say("Load hangs from it below a hole or recess, which links cannot pass."))
    clear = span.x1 - span.x0
    intensity = span.hung @ basis.ultimate.factors.T / clear
    for bearing in span.bearings:
        if bearing.y < soffit + height / 2:
            force, reach = bearing.force @ basis.ultimate.factors.T, min(bearing.length + height, clear)
            intensity = np.maximum(intensity, intensity + force * (1 / reach - 1 / clear))
    return peak_of(intensity, basis.ultimate)
