"""The ground under a strip: on its worst metre, under each wall, and as a whole."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pieli.checks.members.footing.ground import (
    Base,
    Ground,
    GroundCombinations,
    RigidBase,
    Sweep,
    bearing,
    eccentricity,
    overturning,
    sliding,
    uplift,
)
from pieli.checks.members.footing.loading import METRE, FootingBody, base_of, pad_loads
from pieli.checks.members.footing.pieces import piece_of
from pieli.checks.members.footing.stretches import StiffWall, StripLoads, StripMetres, WallMetres
from pieli.text.messages import say, sentences


def strip_resistance_and_stability(
    body: FootingBody,
    wholes: Sequence[RigidBase],
    as_it_slides: Base,
    metres: StripMetres,
    ground: Ground,
    rules: GroundCombinations,
) -> Iterator[Sweep]:
    """`wholes` are the strip under its own loads and, where it meets others, with what they pass too.

    It slides as a whole. On springs it also tips and lifts as a whole, with its neighbours' help if need be.
    """
    yield bearing(metres, ground, rules)
    yield _noted(sliding(as_it_slides, ground, rules), say("On the whole strip."))
    yield eccentricity(metres, rules)
    if isinstance(metres, WallMetres):
        yield from _under_walls(body, wholes[0], metres, ground, rules)
        return
    ways = [[*(overturning(base, rules, [axis]) for axis in (1, 0)), *uplift(base, rules)] for base in wholes]
    steadiest = min(ways, key=lambda sweeps: max(sweep.utilisation for sweep in sweeps))
    yield from (_noted(sweep, say("On the whole strip.")) for sweep in steadiest)


def _under_walls(
    body: FootingBody, whole: RigidBase, metres: WallMetres, ground: Ground, rules: GroundCombinations
) -> Iterator[Sweep]:
    """A wall tips as a whole, and is checked on its resultant."""
    strip = metres.strip
    for wall in strip.walls:
        start, end = _extent(strip, wall, body.total_height)
        toes = [toe for toe in strip.toes if start < toe.x < end]
        loads = pad_loads(wall.stems, toes, origin=((start + end) / 2, 0.0))
        base = _tied(base_of(piece_of(body, end - start), loads, ground), whole, rules)
        found = [bearing(base, ground, rules), *(overturning(base, rules, [axis]) for axis in (1, 0))]
        place = say(
            "On the strip under a wall, from {start:.0f} to {end:.0f} mm along it.",
            start=start + strip.length / 2,
            end=end + strip.length / 2,
        )
        yield from (_noted(sweep, place) for sweep in (*found, *uplift(base, rules)))


def _extent(strip: StripLoads, wall: StiffWall, height: float) -> tuple[float, float]:
    """The load spreads at 45° through the strip past the wall's ends, and over a metre at least."""
    start, end = strip.edges[wall.cells[0]], strip.edges[wall.cells[-1] + 1]
    beyond = max(height, (METRE - (end - start)) / 2)
    return max(start - beyond, -strip.length / 2), min(end + beyond, strip.length / 2)


def _tied(piece: RigidBase, whole: RigidBase, rules: GroundCombinations) -> RigidBase:
    """A piece takes the force along the strip in proportion to its lasting load."""
    own, total = (
        base.forces(rules.quasi_permanent, rules.permanent).vertical.max() for base in (piece, whole)
    )
    effects = piece.effects.copy()
    effects[3] = whole.effects[3, 0] * min(max(own, 0.0) / max(total, 1.0), 1.0)
    return replace(piece, effects=effects)


def _noted(sweep: Sweep, sentence: str) -> Sweep:
    return replace(sweep, note=sentences(sentence, sweep.note))
