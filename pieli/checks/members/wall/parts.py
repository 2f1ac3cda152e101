"""The design of one part of a wall: its body, the spans in it and the loads that bear on it."""

from collections.abc import Sequence
from operator import attrgetter

from msgspec import Struct, field
from msgspec.structs import replace

from pieli.checks.members.shared import Notation, all_hold, make_part, noting
from pieli.checks.members.wall.advice import Change, advise
from pieli.checks.members.wall.bearings import verify_bearings
from pieli.checks.members.wall.job import Job, Trial, job_of
from pieli.checks.members.wall.kerbs import is_kerb, verify_kerb
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import SpanTrial, design_span
from pieli.checks.members.wall.mesh import ReinforcedWall
from pieli.checks.members.wall.piers import ColumnPier
from pieli.checks.members.wall.plain import PlainTrial, verify_plain
from pieli.checks.members.wall.recesses import check_crushing
from pieli.checks.members.wall.sills import design_sill
from pieli.checks.members.wall.strips import METRE, strips_of
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.forces import PierForces, Span, WallPart
from pieli.model.results import Part
from pieli.model.settings import Reinforcement
from pieli.text.messages import say

_FLAT = 100.0
"""A lower piece of wall holds no bars and cannot bend."""
_WORST = attrgetter("worst")


class PartDesign(Struct, eq=False):
    part: WallPart
    body: Trial = field(default_factory=Trial)
    """As a pier, panel or sill."""
    spans: list[SpanTrial] = field(default_factory=list)
    bearings: Trial = field(default_factory=Trial)
    unchecked: list[str] = field(default_factory=list)

    @property
    def trials(self) -> list[Trial]:
        return [self.body, *self.spans, self.bearings]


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
        return Trial(unchecked=[str(error)])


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
        or any(c.id in ("cover", "room_for_bars") for c in reinforced.failures)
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


def design_spans(
    job: Job, layers: Layers, design: PartDesign, all: Sequence[PartDesign], mesh: Notation | None
) -> None:
    """Once the piers are designed, since a plain one bears less."""
    part = design.part
    design.spans, design.unchecked = [], []
    for span in part.spans:
        with noting(design.unchecked):
            on_plain = _bears_on_plain(part, span, all)
            design.spans.append(design_span(job, layers, part, span, mesh, on_plain=on_plain))
    design.bearings = verify_bearings(job, layers, part, plain=isinstance(design.body, PlainTrial))


def _bears_on_plain(part: WallPart, span: Span, designs: Sequence[PartDesign]) -> bool:
    for design in designs:
        if isinstance(design.body, PlainTrial) and design.part.storey_bottom == part.storey_bottom:
            x0, _, x1, _ = design.part.bounds
            if x0 - 2 <= span.x1 and span.x0 <= x1 + 2:
                return True
    return False


def part_of(job: Job, layers: Layers, design: PartDesign, mesh: Notation | None) -> Part:
    """The verdict. Of several spans or bearings in one part, each check is recorded where it is worst."""
    part, body, trials, spans = design.part, design.body, design.trials, design.spans
    others: list[Check] = []
    summaries: dict[str, None] = {}
    unchecked = [*design.unchecked]
    for trial in trials:
        others += trial.checks if trial is not body else ()
        unchecked += trial.unchecked
        summaries[trial.summary] = None
    checks = body.checks + (_governing(others) if len(spans) > 1 or design.bearings.checks else others)
    governing = max(spans, key=_WORST) if len(spans) > 1 else spans[0] if spans else None
    failed = None if all_hold(checks) else max(trials, key=_WORST)
    designed_as = part.designed_as
    if governing and part.upright is None:
        designed_as = "deep_beam" if governing.frame.deep else "beam"
    return make_part(
        part.id,
        part.role,
        designed_as,
        part.region.outline_mm,
        checks,
        unchecked=unchecked,
        advice=_advice(job, design, failed, mesh, layers) if failed else "",
        reinforcement="; ".join(filter(None, summaries)),
        design_forces=governing.forces | body.forces if governing else body.forces,
        charts=body.charts,
    )


def _governing(checks: Sequence[Check]) -> list[Check]:
    worst: dict[tuple[str, str], Check] = {}
    for check in checks:
        key = check.id, check.clause
        if key not in worst or check.utilisation > worst[key].utilisation:
            worst[key] = check
    return list(worst.values())


def _advice(job: Job, design: PartDesign, failed: Trial, mesh: Notation | None, layers: Layers) -> str:
    part, plain = design.part, isinstance(design.body, PlainTrial)

    def attempt(change: Change) -> Trial:
        other, its_part = _changed(job, part, change)
        its_layers = replace(other.layers(), outer=layers.outer, upright=layers.upright)
        if isinstance(failed, SpanTrial):
            span, on_plain = failed.frame.span, failed.on_plain
            return design_span(
                other,
                its_layers,
                its_part,
                span,
                mesh,
                on_plain=on_plain,
                deeper=change.larger,
                verdict_only=True,
            )
        if failed is design.body:
            return design_body(other, its_layers, its_part, None, change.larger)
        return verify_bearings(other, its_layers, its_part, plain=plain, longer=change.larger)

    if isinstance(failed, SpanTrial):
        depth = failed.frame.span.y1 - failed.frame.span.y0
        most = min(failed.frame.span.y0 - part.storey_bottom - 1, 1500.0) if part.role != "sill" else 0.0
        advice = advise(
            job,
            failed,
            attempt,
            lambda gain: say("A lintel {depth:.0f} mm deep would hold.", depth=depth + gain),
            most,
        )
        if {check.id for check in failed.failures} & {"bearing", "anchorage"}:
            return f"{say('It needs a wider pier to bear on.')} {advice}"
        return advice
    if failed is not design.body:
        return advise(
            job,
            failed,
            attempt,
            lambda gain: say("A bearing {gain:.0f} mm longer would hold.", gain=gain),
            600.0,
        )
    x0, _, x1, _ = part.bounds
    most = 4 * job.wall.thickness - (x1 - x0) if part.designed_as == "column" else 0.0
    return advise(
        job,
        failed,
        attempt,
        lambda gain: say("A pier {width:.0f} mm wide would hold.", width=x1 - x0 + gain),
        most,
    )


def _changed(job: Job, part: WallPart, change: Change) -> tuple[Job, WallPart]:
    """A thicker wall weighs more, and a slab bears on it further from its middle."""
    wall, settings = job.wall, job.settings
    if change.concrete:
        settings = replace(settings, concrete=replace(settings.concrete, strength_class=change.concrete))
    if change.free_bars:
        settings = replace(settings, reinforcement=Reinforcement())
    if change.thicker:
        growth, upright = change.thicker / wall.thickness, part.upright
        recesses = tuple(replace(r, remaining_mm=r.remaining_mm + change.thicker) for r in wall.recesses)
        wall = replace(wall, thickness=wall.thickness + change.thicker, recesses=recesses)
        if upright:
            own = (upright.axial - upright.top_axial).clip(0.0)
            upright = replace(
                upright, axial=upright.axial + growth * own, top_moment=upright.top_moment * (1 + growth)
            )
        part = replace(part, thickness=part.thickness + change.thicker, upright=upright)
    return job_of(wall, job.loads, job.actions, job.code, settings, job.behind), part
