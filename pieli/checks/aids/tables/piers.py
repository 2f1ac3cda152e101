"""N-M charts of piers that are designed as columns."""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from pieli.checks.aids.tables.basis import Basis, constant_moment, greatest, squash_bound
from pieli.checks.aids.tables.specimens import standing
from pieli.checks.codes import check_column, column_utilisations
from pieli.checks.codes.section import diagram
from pieli.checks.idealisation.split import pier_class
from pieli.checks.members.wall.piers import ColumnPier
from pieli.model.actions import Array
from pieli.model.aids import Curves, Interaction, Points, Request, Topic
from pieli.model.errors import NotCheckedError
from pieli.model.settings import Reinforcement
from pieli.text.messages import message_of, say

_THICKNESSES = (180.0, 200.0)
_WIDTHS = (250.0, 300.0, 400.0)
_HEIGHTS = (2800.0,)
_BARS = (10, 12, 16)
_POINTS = 41
_SAMPLES = 8
"""How often the resistance is sampled between two points of a curve."""


def pier_topic(request: Request, basis: Basis) -> Topic:
    sizes = list(
        product(request.heights or _HEIGHTS, request.thicknesses or _THICKNESSES, request.widths or _WIDTHS)
    )
    charts = []
    for done, (height, thickness, width) in enumerate(sizes):
        basis.progress(say("Piers"), done, len(sizes))
        charts.append(_chart(basis, (width, height, thickness), request.pier_bars or _usual_bars(width)))
    notes = (
        say("A design force and its first-order moment across the wall must lie inside the solid curve."),
        say("The moment is the same over the height. Imperfection and buckling both ways are included."),
        *basis.buckling_notes(as_wall=False),
        say("The dashed curve is the section alone, against which the whole design moment is set."),
        say("Its dots are centric compression, zero strain at one face, balanced failure and pure bending."),
    )
    return Topic(title=say("Piers"), notes=notes, charts=tuple(charts))


def _usual_bars(width: float) -> tuple[str, ...]:
    """At most 300 mm apart along each face, which every code allows."""
    count = 2 * (math.ceil((width - 50) / 300) + 1)
    return tuple(f"{count}T{bar}" for bar in _BARS)


def _chart(basis: Basis, size: tuple[float, float, float], bars: tuple[str, ...]) -> Interaction:
    width, height, thickness = size
    title = say(
        "{width:g} mm wide, {thickness:g} mm thick, {height:g} mm high",
        width=width,
        thickness=thickness,
        height=height,
    )
    if pier_class(width, thickness, height) == "wall":
        return Interaction(title=title, curves=(), notes=(say("This pier is a wall: see the wall tables."),))
    curves, notes = [], []
    for notation in bars:
        try:
            curves.append(_curves(basis, size, notation))
        except NotCheckedError as error:
            notes.append(say("No curve for {bars}: {reason}", bars=notation, reason=message_of(error)))
    return Interaction(title=title, curves=tuple(curves), notes=tuple(notes))


def _curves(basis: Basis, size: tuple[float, float, float], bars: str) -> Curves:
    job, part, upright = standing(basis, "column", size, Reinforcement(pier_bars=bars))
    pier, layers = ColumnPier(job, part, upright), job.layers()
    trial = pier.design(layers)
    if objection := basis.objection_to(trial):
        raise NotCheckedError(objection)
    code, section = job.code, pier._section(trial.cage, layers)
    member, alone = (
        (code, section, pier.buckling),
        diagram(section, 1, code.concrete.law(section.concrete, section.steel)),
    )

    def utilisations(axial: Array, moment: Array) -> Array:
        # The least steel of a column may grow with its force.
        rules = (
            code.concrete.column_rules(section, trial.cage.bar, pier.length, force)
            for force in axial.tolist()
        )
        enough = np.array([rule.min_steel.allows(section.steel_area) for rule in rules])
        return np.where(enough, column_utilisations(*member, constant_moment(axial, moment)), np.inf)

    most = greatest(lambda n: utilisations(n, 0 * n), squash_bound(section))
    # Closer together towards the top, where the curve turns.
    axial = most * np.sin(np.linspace(0, np.pi / 2, _POINTS))

    def resistance(forces: Array) -> Array:
        bound = np.full_like(forces, alone.moment.max())
        return greatest(lambda m: column_utilisations(*member, constant_moment(forces, m)), bound)

    moment = _inscribed(resistance, axial)
    basis.objection(check_column(*member, constant_moment(axial, moment), ("",)).checks)
    forces = np.union1d(np.linspace(0, alone.axial[-1], _POINTS), [n for _, n in alone.key_points])
    return Curves(
        label=trial.summary,
        member=_points(np.append(moment, 0.0), np.append(axial, most)),
        section=_points(alone.moment_resistance(forces), forces),
        key_points=_points(*np.array(alone.key_points).T),
    )


def _inscribed(resistance: Callable[[Array], Array], axial: Array) -> Array:
    """Moments at these forces, such that the straight lines between them stay inside the curve too.

    The curve is hollow where buckling governs, and steps in at a slenderness limit.
    """
    forces = np.linspace(axial[:-1], axial[1:], _SAMPLES + 1)
    moments = resistance(forces.ravel()).reshape(forces.shape)
    # A step may lie anywhere between two samples, so the first takes the value after it.
    falls = moments[:-1] - moments[1:]
    steps = falls > 3 * np.abs(np.median(falls, axis=0))
    floor = np.vstack([np.where(steps, moments[1:], moments[:-1]), moments[-1:]])
    excess = (np.linspace(moments[0], moments[-1], _SAMPLES + 1) - floor).max(axis=0)
    either_side = np.maximum(np.append(excess, 0.0), np.append(0.0, excess))
    inside: Array = np.maximum(np.append(moments[0], moments[-1, -1]) - either_side, 0.0)
    return inside


def _points(moment: Array, axial: Array) -> Points:
    """The points of a curve in kNm and kN, rounded down."""
    pairs = zip((np.floor(moment / 1e4) / 100).tolist(), (np.floor(axial / 1e2) / 10).tolist(), strict=True)
    return tuple(dict.fromkeys(pairs))
