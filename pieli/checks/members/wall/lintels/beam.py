"""The concrete that carries a span, and its design forces."""

from typing import NamedTuple

import numpy as np
from msgspec import Struct

from pieli.checks.idealisation.split import lintel_class
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.room import PLAY, Interval, holding, longest, within
from pieli.model.actions import Array, Combinations
from pieli.model.errors import NotCheckedError
from pieli.model.forces import Span, WallPart
from pieli.text.messages import say

_LEAST_DEEP_ZONE = 600.0
_TAILS = 150.0, 300.0
_DESIGN_WEIGHT = 1.5 * 25e-6
"""The unit weight of the concrete that advice adds, with more than any code's load factor."""


class PeakForce(NamedTuple):
    """The greatest value of a force, and the combination that gives it."""

    value: float
    combination: str


class LintelSupport(NamedTuple):
    face: float
    outward: float
    """The sign of x away from the span."""
    length: float
    """The length of wall to anchor in."""
    bearing: float
    shear: PeakForce
    shear_span: float
    """The greatest moment over this shear, in the same combination."""
    reaction: PeakForce


class LintelBeam(Struct, frozen=True, eq=False, kw_only=True):
    """The beam within the wall that carries a span, and its design forces, all as magnitudes.

    The main moment sags a span and hogs a cantilever.
    """

    span: Span
    y0: float
    y1: float
    """The solid band that holds the bars."""
    height: float
    slab: float
    """The depth of slab that counts in sagging."""
    length: float
    deep: bool
    cantilever: bool
    pierced: bool
    """A hole or recess leaves less than the whole depth."""
    supports: tuple[LintelSupport, ...]
    moments: Array
    """The main one of each ultimate combination."""
    moment: PeakForce
    reverse: PeakForce
    """The moment of the opposite sign."""
    lasting: PeakForce
    """The quasi-permanent moment."""
    service: float
    """The characteristic moment."""
    shear: PeakForce
    hung: PeakForce
    """The load per length that hangs from the soffit."""

    @property
    def clear(self) -> float:
        return self.span.x1 - self.span.x0


def peak_of(values: Array, combinations: Combinations) -> PeakForce:
    """The first axis follows the combinations. Of equal values, the first combination's counts."""
    index, names = int(values.argmax()), combinations.names
    value = values.item(index)
    return PeakForce(value if value >= 0.0 else 0.0, names[index * len(names) // values.size])


def beam_of(basis: WallBasis, part: WallPart, span: Span, deeper: float = 0.0) -> LintelBeam:
    """`deeper` lowers the soffit, with the longer span and the weight that follow, to find what holds."""
    lengths, clear = (span.left_support, span.right_support), span.x1 - span.x0
    if max(lengths) <= 0:
        raise NotCheckedError(say("It has no support at either end."))
    cantilever, (y0, y1) = min(lengths) <= 0, _solid_band(basis, span)
    pierced, y1 = y1 - y0 < span.y1 - span.y0 - 2 * PLAY, _under_slope(basis, span, y0, y1)
    depth = y1 - y0 + deeper
    length = span.length
    if deeper:
        length *= basis.code.concrete.effective_span(clear, depth, lengths)
        length /= basis.code.concrete.effective_span(clear, span.y1 - span.y0, lengths)
    whole = length * (2 if cantilever else 1)
    # Concrete higher up than the span is long takes no part in it.
    height = min(depth, max(whole, _LEAST_DEEP_ZONE))
    deep = lintel_class(whole, depth) == "deep_beam"

    weight = _DESIGN_WEIGHT * basis.wall.thickness * deeper
    bending = span.moment.T * ((-1 if cantilever else 1) * (length / span.length) ** 2)
    ultimate, added = basis.ultimate, weight * whole**2 / 8
    factors = ultimate.factors
    stations, shears = factors.dot(bending), np.abs(factors.dot(span.shear.T))
    moments, reactions = stations.max(axis=1), span.reactions.dot(factors.T)
    lasting, service = basis.quasi_permanent.factors.dot(bending), basis.characteristic.factors.dot(bending)
    if deeper:
        moments, lasting, service = moments + added, lasting + added, service + added
        shears, reactions = shears + weight * whole / 2, reactions + weight * whole / 2
    supports = []
    for end, face, outward in ((0, span.x0, -1.0), (-1, span.x1, 1.0)):
        if lengths[end] > 0:
            index = int(shears[:, end].argmax())
            shear = PeakForce(shears.item(index, end), ultimate.names[index])
            bearing = min(_own_share(basis, part, face, outward, lengths[end]), height)
            arm = max(moments.item(index), 0.0) / max(shear.value, 1.0)
            reaction = peak_of(reactions[end], ultimate)
            supports.append(LintelSupport(face, outward, lengths[end], bearing, shear, arm, reaction))
    at_top = y1 > span.y1 - PLAY and part.role == "lintel" and not (deep or cantilever)
    return LintelBeam(
        span=span,
        y0=y0,
        y1=min(y1, y0 + height),
        height=height,
        slab=basis.settings.method.lintel_slab_depth_mm if at_top else 0.0,
        length=length,
        deep=deep,
        cantilever=cantilever,
        pierced=pierced,
        supports=tuple(supports),
        moments=moments,
        moment=peak_of(moments, ultimate),
        reverse=peak_of(-stations, ultimate),
        lasting=peak_of(lasting, basis.quasi_permanent),
        service=max(float(service.max()), 0.0),
        shear=peak_of(shears, ultimate),
        hung=_hung(basis, span, y0, height),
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


def _under_slope(basis: WallBasis, span: Span, y0: float, y1: float) -> float:
    """The top bars need concrete beyond the faces, so they drop where the top of the wall does."""
    tops = [y1]
    for face, outward, length in ((span.x0, -1, span.left_support), (span.x1, 1, span.right_support)):
        for tail in _TAILS:
            beside = holding(basis.room.upright(face + outward * min(length - PLAY, tail)), y0 + PLAY)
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
