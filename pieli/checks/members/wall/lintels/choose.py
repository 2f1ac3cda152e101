"""The choice of the bars of a span."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from pieli.checks.codes import Links
from pieli.checks.members.shared import Notation, spaces_in
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.lateral import lateral_load_on_lintel
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import deep
from pieli.checks.members.wall.lintels.beam import beam_of
from pieli.checks.members.wall.lintels.cage import (
    Chord,
    LintelCage,
    chord_of,
    link_width,
    stock_chords,
    stock_links,
)
from pieli.checks.members.wall.lintels.verify import ReinforcedLintel, SpanTrial, verify_span
from pieli.checks.members.wall.mesh import lightest_horizontal, per_length
from pieli.model.forces import Span, WallPart
from pieli.text.messages import say

_MOST_TRIES = 12
_BEYOND_BARS = frozenset({"bearing", "shear", "suspension", "room_for_bars"})
"""More bars along the span do not cure these."""
_SIDE_BARS_FROM = 600.0
"""A beam this deep has bars on its sides, as a deep beam has."""


def design_span(
    basis: WallBasis,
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
    beam = beam_of(basis, part, span, deeper)
    lintel = ReinforcedLintel(
        basis, layers, beam, lateral_load_on_lintel(basis, part, span), mesh, on_plain, verdict_only
    )
    trial = _search(lintel, linked=True)
    if not trial.holds:
        may_omit = not basis.settings.reinforcement.lintel_links and lintel.may_omit_links(trial.cage.main)
        if may_omit and (bare := _search(lintel, linked=False)).holds:
            trial = bare
        elif not deeper and (reason := _beyond_the_model(basis, trial)):
            # Its concrete is not shown to be too weak, only that this simple model does not prove it.
            trial.unchecked.append(reason)
            trial.checks = [check for check in trial.checks if check.holds]
    trial.summary = _describe(trial)
    return trial


def _beyond_the_model(basis: WallBasis, trial: SpanTrial) -> str | None:
    beam, span = trial.beam, trial.beam.span
    if beam.pierced:
        return say("A hole or recess leaves too little solid depth, so it needs a design of its own.")
    near = basis.anchorage(trial.cage.main.bar, False)
    at_bend = any(span.x0 - near < run.start_mm < span.x1 + near for run in basis.wall.runs[1:])
    if at_bend and all(check.id == "anchorage" for check in trial.failures):
        return say("Its bars would have to be anchored round a bend in plan.")
    return None


def _search(lintel: ReinforcedLintel, *, linked: bool) -> SpanTrial:
    tried = []
    for main in islice(_main_chords(lintel), _MOST_TRIES):
        trial = verify_span(lintel, _cage(lintel, main, linked))
        tried.append(trial)
        if trial.holds:
            return trial
        if any(check.id in _BEYOND_BARS and not check.holds for check in trial.checks):
            break
    return min(tried, key=lambda trial: (not trial.fits, round(trial.worst, 2)))


def _choices(lintel: ReinforcedLintel, key: str, link: float) -> tuple[Chord, ...]:
    basis = lintel.basis
    if given := basis.given(key, "count"):
        return (chord_of(basis.materials, lintel.layers, given.diameter, given.count or 1, link),)
    return stock_chords(basis.materials, lintel.layers, basis.settings.bars.main_mm, link)


def _main_chords(lintel: ReinforcedLintel) -> Iterator[Chord]:
    """The chords that resist the moment; failing any, the one that resists most."""
    basis, beam, found = lintel.basis, lintel.beam, False
    given = basis.given("lintel_links", "spacing")
    link = given.diameter if given else float(min(basis.settings.bars.link_mm))
    chords = _choices(lintel, "lintel_top" if beam.cantilever else "lintel_bottom", link)
    least = beam.moment.value / (basis.materials.steel.design_strength * (beam.height + beam.slab))
    for chord in chords:
        enough = chord.area >= least and chord.extent <= 0.55 * beam.height
        if enough and lintel.resistance(chord, beam.slab) >= beam.moment.value:
            rules = lintel.rules(chord)
            if rules.min_steel.allows(chord.area) and rules.max_steel.allows(chord.area):
                found = True
                yield chord
    if not found:
        fitting = [chord for chord in chords if chord.extent <= 0.55 * beam.height] or chords[:1]
        yield max(
            fitting,
            key=lambda chord: round(
                min(lintel.resistance(chord, beam.slab) / max(beam.moment.value, 1), 1), 2
            ),
        )


def _cage(lintel: ReinforcedLintel, main: Chord, linked: bool) -> LintelCage:
    basis, beam, links = lintel.basis, lintel.beam, None
    if linked:
        links, main = _links(lintel, main)
    link = links.diameter if links else 0.0
    main = chord_of(basis.materials, lintel.layers, main.bar, main.count, link)
    rules = lintel.rules(main)
    moment = lintel.reverse(rules).value
    least = rules.min_steel.value if beam.reverse.value > 0 or not (beam.deep or beam.cantilever) else 0.0
    chords = _choices(lintel, "lintel_bottom" if beam.cantilever else "lintel_top", link)
    if lintel.lateral:
        # The outer bars of both chords resist the load across the wall.
        least = max(least, lintel.lateral.steel_needed(basis) * main.rows[0] - main.area)
    other = next(
        (
            chord
            for chord in chords
            if chord.area >= least and chord.extent <= beam.height / 2 and lintel.resistance(chord) >= moment
        ),
        chords[0],
    )
    return LintelCage(main, other, links, _side_bars(lintel, main, other))


class _LinkLimits(NamedTuple):
    """What follows from one size of link."""

    chord: Chord
    """The main chord, lying inside these links."""
    legs: int
    fits: bool
    least_area: float
    """Per length."""
    widest_spacing: float


def _links(lintel: ReinforcedLintel, main: Chord) -> tuple[Links, Chord]:
    """The lightest links that fit, keep the rules and carry the shear; otherwise the strongest that fit."""
    basis, beam = lintel.basis, lintel.beam
    given = basis.given("lintel_links", "spacing")
    too_weak: list[tuple[Links, Chord]] = []
    by_size: dict[float, _LinkLimits] = {}
    choices = (given,) if given else stock_links(basis.materials, basis.settings.bars.link_mm)
    for choice in choices:
        size, spacing = choice.diameter, choice.spacing or 1.0
        if size not in by_size:
            by_size[size] = _link_limits(lintel, main, size)
        limits = by_size[size]
        links = Links(size, limits.legs, spacing)
        if limits.fits and spacing <= limits.widest_spacing and links.area_per_length >= limits.least_area:
            if beam.deep or _shear_resistance(lintel, links, limits.chord) >= beam.shear.value:
                return links, limits.chord
            too_weak.append((links, limits.chord))
    if too_weak:
        return max(too_weak, key=lambda pair: round(_shear_resistance(lintel, *pair) / beam.shear.value, 2))
    size = max((size for size, limits in by_size.items() if limits.fits), default=min(by_size))
    closest = min(choice.spacing or 1.0 for choice in choices if choice.diameter == size)
    return Links(size, by_size[size].legs, closest), by_size[size].chord


def _link_limits(lintel: ReinforcedLintel, main: Chord, size: float) -> _LinkLimits:
    basis, beam = lintel.basis, lintel.beam
    chord = chord_of(basis.materials, lintel.layers, main.bar, main.count, size)
    width = link_width(lintel.layers, size)
    if beam.deep:
        web, arm = lintel.web_rules(), lintel.tie(chord)[1]
        pull = max(deep.web_needed(support, arm) for support in beam.supports) + beam.hung.value
        least = max(
            2 * web.min_vertical.value, pull / basis.code.concrete.tie_strength(basis.materials.steel) * 1.001
        )
        legs, widest = 2, web.max_vertical_spacing.value
    else:
        rules = lintel.rules(chord)
        least = max(rules.min_links.value, beam.hung.value / basis.materials.steel.design_strength)
        legs, widest = max(spaces_in(width, rules.max_leg_spacing.value) + 1, 2), rules.max_link_spacing.value
    if width < basis.materials.bender().narrowest_link(size):
        legs = 1
    fits = all(needed <= there + 1e-6 for needed, there in lintel.link_room(Links(size, legs, 1.0)))
    fits = fits and lintel.rules(chord).min_link.allows(size)
    return _LinkLimits(chord, legs, fits, least * (1 - 1e-9), widest)


def _shear_resistance(lintel: ReinforcedLintel, links: Links, chord: Chord) -> float:
    return lintel.basis.code.concrete.shear_resistance(lintel.section(chord), lintel.spare(links)).total


def _side_bars(lintel: ReinforcedLintel, main: Chord, other: Chord) -> Notation | None:
    """None where the chords themselves are no further apart than side bars would be."""
    basis, beam = lintel.basis, lintel.beam
    if not beam.deep and beam.height < _SIDE_BARS_FROM:
        return None
    web = lintel.web_rules()
    widest = min(web.max_horizontal_spacing.value, 300.0)
    if beam.height - main.extent - other.extent <= widest:
        return None
    least, mesh = web.min_horizontal.value / lintel.layers.share, lintel.mesh
    if mesh and per_length(mesh) >= least and (mesh.spacing or 0.0) <= widest:
        return mesh
    return lightest_horizontal(basis, least, widest)


def _describe(trial: SpanTrial) -> str:
    cage = trial.cage
    bottom, top = (cage.other, cage.main) if trial.beam.cantilever else (cage.main, cage.other)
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
