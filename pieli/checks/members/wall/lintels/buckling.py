"""Lateral buckling of the spans of a part, where no floor holds the edge that is compressed."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from pieli.checks.codes import UnheldBeam, Working
from pieli.checks.members.shared import noting
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.lintels.beam import LintelBeam
from pieli.checks.members.wall.trial import Trial
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.forces import Span, WallPart
from pieli.text.messages import say

_TOP, _BOTTOM = 0, 1


def verify_lateral_buckling(basis: WallBasis, part: WallPart, beams: Sequence[LintelBeam]) -> Trial:
    """The rule is only sufficient, so a span that does not meet it is not checked, and does not fail."""
    trial, checks = Trial(), list[Check]()
    for beam in (beam for beam in beams if beam.span is not part.coupling):
        with noting(trial.unchecked):
            checks += () if beam.span.in_girder and part.upright else _alone(basis, beam)
            checks += _as_girder(basis, part, beam) if beam.span.in_girder else ()
    if worst := max(
        checks, key=lambda check: (not check.holds, not check.detailing, check.utilisation), default=None
    ):
        if worst.holds:
            trial.checks.append(worst)
        else:
            trial.unchecked.append(
                say(
                    "It may buckle sideways, as no floor holds its compressed edge. "
                    "It needs a thicker wall, or a design of its own."
                )
            )
    return trial


def _alone(basis: WallBasis, beam: LintelBeam) -> Iterator[Check]:
    edge, unheld = _BOTTOM if beam.cantilever else _TOP, beam.span.unheld
    if unheld[edge]:
        length = unheld[edge] * beam.length * (2 if beam.cantilever else 1)
        member = _unheld(basis, beam.span, length, beam.height, (beam.height,), not unheld[1 - edge])
        moments, axial = (basis.ultimate.factors @ own.T for own in (beam.forces.moment, beam.forces.axial))
        yield _check(basis, member, np.abs(moments), axial)


def _as_girder(basis: WallBasis, part: WallPart, beam: LintelBeam) -> Iterator[Check]:
    """The whole wall between its supports, as stiff as its chords are at the weakest opening.

    It hogs where it overhangs, and so its bottom edge takes twice the length.
    """
    members = [
        (other, span)
        for other in basis.loads.parts
        for span in other.spans
        if span.in_girder and other.storey_bottom == part.storey_bottom
    ]
    at_openings: dict[int, list[float]] = {}
    for span in (span for other, span in members if not other.upright):
        at_openings.setdefault(round(span.x0), []).append(span.y1 - span.y0)
    height = max(span.y1 for _, span in members) - min(span.y0 for _, span in members)
    chords = tuple(min(at_openings.values(), key=sum, default=[height]))
    length, span = max(span.length for _, span in members), beam.span
    is_free = [
        any(span.unheld[edge] for other, span in members if other.role != inner)
        for edge, inner in ((_TOP, "sill"), (_BOTTOM, "lintel"))
    ]
    arm = 0.0 if part.upright else (height - sum(chords) / 2) * (-1 if part.role == "sill" else 1)
    moments = basis.ultimate.factors @ (span.moment + arm * (0.0 if span.axial is None else span.axial)).T
    for edge, factor, sense in ((_TOP, 1, 1), (_BOTTOM, 2, -1)):
        if is_free[edge]:
            member = _unheld(basis, span, factor * length, height, chords, not is_free[1 - edge])
            yield _check(basis, member, np.maximum(sense * moments, 0.0), 0 * moments)


def _unheld(
    basis: WallBasis, span: Span, length: float, height: float, chords: tuple[float, ...], held: bool
) -> UnheldBeam:
    creep = basis.settings.concrete.creep_ratio
    return UnheldBeam(basis.materials.concrete, _thickness(basis, span), height, chords, length, creep, held)


def _thickness(basis: WallBasis, span: Span) -> float:
    """That of a solid span as stiff. A recess counts as if it ran up it at midspan, which costs double."""
    box, whole = shapely.box(span.x0, span.y0, span.x1, span.y1), basis.wall.thickness
    flexibility, least = whole**-3, whole
    for recess in basis.wall.recesses:
        if area := shapely.make_valid(shapely.Polygon(recess.outline_mm)).intersection(box).area:
            left = max(recess.remaining_mm, 1.0)
            flexibility, least = flexibility + 2 * area / box.area * (left**-3 - whole**-3), min(least, left)
    return float(max(flexibility ** (-1 / 3), least))


def _check(basis: WallBasis, member: UnheldBeam, moments: Array, axial: Array) -> Check:
    """The forces are combinations by stations."""
    rule, names = basis.code.concrete.lateral_buckling_check, basis.ultimate.names
    return rule(member, moments.max(axis=1), axial.max(axis=1), names, Working())
