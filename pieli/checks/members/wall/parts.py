"""The design of one part of a wall: its body, the spans in it and the loads that bear on it."""

from collections.abc import Sequence

from msgspec.structs import replace

from pieli.checks.members.shared import Notation, noting
from pieli.checks.members.wall.bearings import verify_bearings
from pieli.checks.members.wall.choice import PartChoice
from pieli.checks.members.wall.job import Job, Trial
from pieli.checks.members.wall.kerbs import is_kerb, verify_kerb
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import SpanTrial, design_span
from pieli.checks.members.wall.mesh import ReinforcedWall
from pieli.checks.members.wall.piers import ColumnPier
from pieli.checks.members.wall.plain import PlainTrial, verify_plain
from pieli.checks.members.wall.recesses import check_crushing
from pieli.checks.members.wall.sills import design_sill
from pieli.checks.members.wall.strips import METRE, strips_of
from pieli.model.errors import NotCheckedError
from pieli.model.forces import PierForces, Span, WallPart
from pieli.text.messages import message_of, say

_FLAT = 100.0
"""A lower piece of wall holds no bars and cannot bend."""


def design_body(
    job: Job, layers: Layers, part: WallPart, horizontal: Notation | None, wider: float = 0.0
) -> Trial:
    """`horizontal` is the mesh that runs through the whole storey, if it has one."""
    try:
        if part.upright is None and part.role == "lintel":
            return Trial(unchecked=[] if part.spans else [say("The load on this lintel is not known.")])
        if part.upright is None:
            return design_sill(job, layers, part, horizontal)
        if part.storey_top - part.storey_bottom < _FLAT and not part.spans:
            strips = strips_of(job, part, part.upright, job.ultimate, METRE, as_wall=True)
            return Trial(checks=check_crushing(job, part, strips), summary=say("plain concrete"))
        if part.designed_as == "column":
            return _design_column(job, layers, part, part.upright, wider)
        return _design_wall(job, layers, part, part.upright, horizontal)
    except NotCheckedError as error:
        return Trial(unchecked=[message_of(error)])


def _design_wall(
    job: Job, layers: Layers, part: WallPart, upright: PierForces, horizontal: Notation | None
) -> Trial:
    """Plain first. A given mesh that is too light to count leaves the wall plain."""
    choices = job.settings.reinforcement
    is_given, plain = choices.wall_vertical or choices.wall_horizontal, verify_plain(job, part, upright)
    if plain.passes and upright.bearings:
        crushed = verify_bearings(job, layers, part, plain=True).failures
        plain.checks += [check for check in crushed if check.id == "bearing"]
    if plain.passes and (not is_given or is_kerb(job, part)):
        return plain
    if is_kerb(job, part):
        return verify_kerb(job, part, upright)
    reinforced = ReinforcedWall(job, part, upright).design(layers, horizontal)
    if (
        reinforced.passes
        or not plain.passes
        or any(check.id in ("cover", "room_for_bars") for check in reinforced.failures)
    ):
        return reinforced
    summary = say("plain concrete, with {summary}", summary=reinforced.summary)
    return replace(
        reinforced, checks=plain.checks, unchecked=[], forces=plain.forces, charts=(), summary=summary
    )


def _design_column(job: Job, layers: Layers, part: WallPart, upright: PierForces, wider: float) -> Trial:
    """With a cage. A pier too small for one may still hold as plain concrete."""
    pier = ColumnPier(job, part, upright, wider)
    if not (pier.takes_links or job.settings.reinforcement.pier_bars or wider):
        plain = verify_plain(job, part, upright, as_wall=False)
        if plain.passes:
            return plain
    return pier.design(layers)


def choose_part(
    job: Job,
    layers: Layers,
    part: WallPart,
    body: Trial,
    horizontal: Notation | None,
    plain_piers: Sequence[WallPart],
) -> PartChoice:
    """Adds a part's spans and bearings to its body. A span bears less on one of the `plain_piers`."""
    spans: list[SpanTrial] = []
    unchecked: list[str] = []
    for span in part.spans:
        with noting(unchecked):
            on_plain = any(_bears_on(span, pier) for pier in plain_piers)
            spans.append(design_span(job, layers, part, span, horizontal, on_plain=on_plain))
    bearings = verify_bearings(job, layers, part, plain=isinstance(body, PlainTrial))
    return PartChoice(part, body, tuple(spans), bearings, tuple(unchecked))


def _bears_on(span: Span, pier: WallPart) -> bool:
    x0, _, x1, _ = pier.bounds
    return x0 - 2 <= span.x1 and span.x0 <= x1 + 2
