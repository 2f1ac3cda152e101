"""The line load that a lintel carries, by span, depth and bars, from the lintel check of a model."""

import math
from functools import partial
from itertools import product

from pieli.checks.aids.tables.basis import Basis, rounded_down
from pieli.checks.aids.tables.specimens import ACTIONS, PIER, doorway, uniformly_loaded
from pieli.checks.codes import BeamSection
from pieli.checks.members.shared import Notation, round_down, worst_of
from pieli.checks.members.wall.lintels import SpanTrial, design_span
from pieli.model.aids import Cell, Grid, Request, Topic
from pieli.model.settings import Reinforcement
from pieli.text.check_names import check_name
from pieli.text.messages import say

_LOADS = 1.0, 20_000.0
"""The range searched, in N/mm."""

_THICKNESSES = (200.0,)
_DEPTHS = (300.0, 400.0, 500.0, 700.0)
_SPANS = (900.0, 1200.0, 1500.0, 1800.0, 2100.0, 2400.0, 3000.0, 3600.0)
_BARS = ("2T10", "2T12", "2T16", "2T20")


def lintel_topic(request: Request, basis: Basis) -> Topic:
    spans, bars = request.spans or _SPANS, request.lintel_bars or _BARS
    sections = list(product(request.thicknesses or _THICKNESSES, request.depths or _DEPTHS))
    grids = []
    for done, (thickness, depth) in enumerate(sections):
        basis.progress(say("Lintels"), done, len(sections))
        links = request.lintel_links or _usual_links(basis, thickness, depth)
        given = [Reinforcement(lintel_bottom=chord, lintel_top=chord, lintel_links=links) for chord in bars]
        finds = [
            [partial(_greatest_load, basis, (span, depth, thickness), reinforcement) for span in spans]
            for reinforcement in given
        ]
        grids.append(
            Grid(
                title=say(
                    "{thickness:g} mm thick, {depth:g} mm deep, links {links}: design load in kN/m",
                    thickness=thickness,
                    depth=depth,
                    links=links,
                ),
                row_title=say("Bottom and top"),
                column_title=say("Clear span, mm"),
                rows=bars,
                columns=spans,
                cells=basis.cells(finds),
            )
        )
    notes = (
        say("The greatest uniform design load on the top of a lintel, its own weight included."),
        say("It bears on {pier:g} mm of plain wall at each end, and nothing loads it sideways.", pier=PIER),
        say("For cracks and deflection, all of the load is taken as permanent."),
        say("The bars may need bends or U-bars at their ends, and a deep lintel bars on its sides."),
        say("The letter after a value names the check that limits it."),
    )
    return Topic(title=say("Lintels"), notes=notes, grids=tuple(grids))


def _usual_links(basis: Basis, thickness: float, depth: float) -> str:
    """8 mm links at up to 200 mm, as far apart as the code lets them be over two layers of bars."""
    materials = basis.materials
    effective_depth = max(depth - materials.cover - 45, depth / 2)
    rules = basis.code.concrete.beam_rules(
        BeamSection(materials.concrete, materials.steel, thickness, depth, effective_depth)
    )
    return str(Notation(8.0, None, min(max(round_down(rules.max_link_spacing.value, 25), 50.0), 200.0)))


def _greatest_load(basis: Basis, size: tuple[float, float, float], bars: Reinforcement) -> Cell:
    job, lintel = doorway(basis, size, bars)
    basis.unconfirmed.update(basis.code.actions.unconfirmed_factors(ACTIONS))

    def trial(load: float) -> SpanTrial:
        return design_span(
            job, job.layers(), lintel, uniformly_loaded(job, lintel, load), None, on_plain=True
        )

    low, high = _LOADS
    if objection := basis.objection_to(trial(low)):
        return Cell(None, objection)
    while high > 1.002 * low:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if trial(middle).passes else (low, middle)
    load = rounded_down(low)
    if objection := basis.objection_to(trial(load)):
        return Cell(None, objection)
    limit = worst_of(trial(high).checks)
    return Cell(load, check_name(limit.id) if limit else "")
