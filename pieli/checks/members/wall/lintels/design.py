"""The choice of the bars of a span."""

from collections.abc import Iterator
from itertools import islice

from pieli.checks.codes import Links
from pieli.checks.members.shared import Notation, spaces_in
from pieli.checks.members.wall.across import across_lintel
from pieli.checks.members.wall.job import Job
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import deep
from pieli.checks.members.wall.lintels.cage import (
    Cage,
    Chord,
    chord_of,
    link_width,
    stock_chords,
    stock_links,
)
from pieli.checks.members.wall.lintels.frame import frame_of
from pieli.checks.members.wall.lintels.verify import Member, SpanTrial, verify_span
from pieli.checks.members.wall.mesh import lightest_horizontal, per_length
from pieli.model.forces import Span, WallPart
from pieli.text.messages import say

_MOST_TRIES = 12
_BEYOND_BARS = frozenset({"bearing", "shear", "suspension", "room_for_bars"})
"""More bars along the span do not cure these."""
_SIDE_BARS_FROM = 600.0
"""A beam this deep has bars on its sides, as a deep beam has."""


def design_span(
    job: Job,
    layers: Layers,
    part: WallPart,
    span: Span,
    mesh: Notation | None,
    *,
    on_plain: bool,
    deeper: float = 0.0,
    verdict_only: bool = False,
) -> SpanTrial:
    """With the given bars, or the lightest that hold. If none does, with those that come nearest."""
    frame = frame_of(job, part, span, deeper)
    member = Member(job, layers, frame, across_lintel(job, part, span), mesh, on_plain, verdict_only)
    trial = _search(member, linked=True)
    if not trial.holds:
        may_omit = not job.settings.reinforcement.lintel_links and member.may_omit_links(trial.cage.main)
        if may_omit and (bare := _search(member, linked=False)).holds:
            trial = bare
        elif not deeper and (reason := _beyond_the_model(job, trial)):
            # Its concrete is not shown to be too weak, only that this simple model does not prove it.
            trial.unchecked.append(reason)
            trial.checks = [check for check in trial.checks if check.holds]
    trial.summary = _describe(trial)
    return trial


def _beyond_the_model(job: Job, trial: SpanTrial) -> str | None:
    frame, span = trial.frame, trial.frame.span
    if frame.pierced:
        return say("A hole or recess leaves too little solid depth, so it needs a design of its own.")
    near = job.anchorage(trial.cage.main.bar, False)
    at_bend = any(span.x0 - near < run.start_mm < span.x1 + near for run in job.wall.runs[1:])
    if at_bend and all(check.id == "anchorage" for check in trial.failures):
        return say("Its bars would have to be anchored round a bend in plan.")
    return None


def _search(member: Member, *, linked: bool) -> SpanTrial:
    tried = []
    for main in islice(_main_chords(member), _MOST_TRIES):
        tried.append(trial := verify_span(member, _cage(member, main, linked)))
        if trial.holds:
            return trial
        if any(check.id in _BEYOND_BARS and not check.holds for check in trial.checks):
            break
    return min(tried, key=lambda each: (not each.fits, round(each.worst, 2)))


def _choices(member: Member, key: str, link: float) -> tuple[Chord, ...]:
    job = member.job
    if given := job.given(key, "count"):
        return (chord_of(job.materials, member.layers, given.diameter, given.count or 1, link),)
    return stock_chords(job.materials, member.layers, job.settings.bars.main_mm, link)


def _main_chords(member: Member) -> Iterator[Chord]:
    """Those that resist the moment; failing any, the one that resists most."""
    job, frame, found = member.job, member.frame, False
    given = job.given("lintel_links", "spacing")
    link = given.diameter if given else float(min(job.settings.bars.link_mm))
    chords = _choices(member, "lintel_top" if frame.cantilever else "lintel_bottom", link)
    least = frame.moment.value / (job.materials.steel.design_strength * (frame.height + frame.slab))
    for chord in chords:
        enough = chord.area >= least and chord.extent <= 0.55 * frame.height
        if enough and member.resistance(chord, frame.slab) >= frame.moment.value:
            rules = member.rules(chord)
            if rules.min_steel.allows(chord.area) and rules.max_steel.allows(chord.area):
                found = True
                yield chord
    if not found:
        fitting = [chord for chord in chords if chord.extent <= 0.55 * frame.height] or chords[:1]
        yield max(
            fitting,
            key=lambda c: round(min(member.resistance(c, frame.slab) / max(frame.moment.value, 1), 1), 2),
        )


def _cage(member: Member, main: Chord, linked: bool) -> Cage:
    job, frame, links = member.job, member.frame, None
    if linked:
        links, main = _links(member, main)
    link = links.diameter if links else 0.0
    main = chord_of(job.materials, member.layers, main.bar, main.count, link)
    rules = member.rules(main)
    moment = member.reverse(rules).value
    least = rules.min_steel.value if frame.reverse.value > 0 or not (frame.deep or frame.cantilever) else 0.0
    chords = _choices(member, "lintel_bottom" if frame.cantilever else "lintel_top", link)
    if member.across:
        # The outer bars of both chords resist the load across the wall.
        least = max(least, member.across.steel_needed(job) * main.rows[0] - main.area)
    other = next(
        (
            c
            for c in chords
            if c.area >= least and c.extent <= frame.height / 2 and member.resistance(c) >= moment
        ),
        chords[0],
    )
    return Cage(main, other, links, _side_bars(member, main, other))


def _links(member: Member, main: Chord) -> tuple[Links, Chord]:
    """The lightest that fit, keep the rules and carry the shear; otherwise the strongest that fit."""
    job, frame = member.job, member.frame
    given = job.given("lintel_links", "spacing")
    fitting: list[tuple[Links, Chord]] = []
    sized: dict[float, tuple[Chord, int, bool, float, float]] = {}
    choices = (given,) if given else stock_links(job.materials, job.settings.bars.link_mm)
    for choice in choices:
        size, spacing = choice.diameter, choice.spacing or 1.0
        if size not in sized:
            sized[size] = _link_limits(member, main, size)
        chord, legs, fits, least, widest = sized[size]
        links = Links(size, legs, spacing)
        if fits and spacing <= widest and links.area_per_length >= least:
            if frame.deep or _carries(member, chord, links):
                return links, chord
            fitting.append((links, chord))
    if fitting:
        return max(
            fitting, key=lambda each: round(_resistance(member, each[1], each[0]) / frame.shear.value, 2)
        )
    sizes = [size for size in sized if sized[size][2]] or [min(sized)]
    closest = min((c for c in choices if c.diameter == max(sizes)), key=lambda c: c.spacing or 0)
    chord, legs, *_ = sized[closest.diameter]
    return Links(closest.diameter, legs, closest.spacing or 1.0), chord


def _link_limits(member: Member, main: Chord, size: float) -> tuple[Chord, int, bool, float, float]:
    """For links of one size: the chord in them, their legs, their fit, their least area and spacing."""
    job, frame = member.job, member.frame
    chord = chord_of(job.materials, member.layers, main.bar, main.count, size)
    width = link_width(member.layers, size)
    if frame.deep:
        web, arm = member.web_rules(), member.tie(chord)[1]
        pull = max(deep.web_needed(support, arm) for support in frame.supports) + frame.hung.value
        least = max(
            2 * web.min_vertical.value, pull / job.code.concrete.tie_strength(job.materials.steel) * 1.001
        )
        legs, widest = 2, web.max_vertical_spacing.value
    else:
        rules = member.rules(chord)
        least = max(rules.min_links.value, frame.hung.value / job.materials.steel.design_strength)
        legs, widest = max(spaces_in(width, rules.max_leg_spacing.value) + 1, 2), rules.max_link_spacing.value
    if width < job.materials.bender().narrowest_link(size):
        legs = 1
    fits = all(needed <= there + 1e-6 for needed, there in member.link_room(Links(size, legs, 1.0)))
    return chord, legs, fits and member.rules(chord).min_link.allows(size), least * (1 - 1e-9), widest


def _resistance(member: Member, chord: Chord, links: Links) -> float:
    return member.job.code.concrete.shear_resistance(member.section(chord), member.spare(links)).total


def _carries(member: Member, chord: Chord, links: Links) -> bool:
    return _resistance(member, chord, links) >= member.frame.shear.value


def _side_bars(member: Member, main: Chord, other: Chord) -> Notation | None:
    """None where the chords themselves are no further apart than side bars would be."""
    job, frame = member.job, member.frame
    if not frame.deep and frame.height < _SIDE_BARS_FROM:
        return None
    web = member.web_rules()
    widest = min(web.max_horizontal_spacing.value, 300.0)
    if frame.height - main.extent - other.extent <= widest:
        return None
    least, mesh = web.min_horizontal.value / member.layers.share, member.mesh
    if mesh and per_length(mesh) >= least and (mesh.spacing or 0.0) <= widest:
        return mesh
    return lightest_horizontal(job, least, widest)


def _describe(trial: SpanTrial) -> str:
    cage = trial.cage
    bottom, top = (cage.other, cage.main) if trial.frame.cantilever else (cage.main, cage.other)
    if cage.links is None:
        return say("{bottom} bottom, {top} top, no links", bottom=bottom, top=top)
    links = Notation(cage.links.diameter, None, cage.links.spacing)
    if cage.side:
        return say(
            "{bottom} bottom, {top} top, links {links}, sides {side}",
            bottom=bottom,
            top=top,
            links=links,
            side=cage.side,
        )
    return say("{bottom} bottom, {top} top, links {links}", bottom=bottom, top=top, links=links)
