"""The steps and pedestals of a footing, as plain concrete in compression."""

from collections.abc import Iterator

import numpy as np

from pieli.checks.codes import LoadedArea, Working
from pieli.checks.members.footing.analysis import FootingAnalysis
from pieli.checks.members.footing.loading import METRE, about
from pieli.model.checks import Check
from pieli.text.messages import say

_STOCKY = 3.0
"""A pedestal that is higher than this many widths is a column."""


def step_checks(analysis: FootingAnalysis, unchecked: list[str]) -> Iterator[Check]:
    """Each step's underside must carry its load on the area that is centred on the resultant.

    One that cannot may still work with bars, so it is left unchecked rather than failed.
    """
    basis, body = analysis.basis, analysis.checked_body
    level = body.height
    for number, (length, width, height) in enumerate(body.steps, 1):
        loads, above = analysis.loads(basis.ultimate), body.total_height - level
        on_it = (np.abs(loads.centres) <= (length / 2, width / 2)).all(axis=1)
        forces = about((0.0, 0.0), loads.centres[on_it], loads.forces[:, :, on_it])
        forces[0] += body.weight_above(level) * basis.ultimate.factors[:, basis.permanent]
        forces = forces.reshape(6, -1)
        axial = np.maximum(forces[0], 1e-3)
        eccentricities = np.abs(forces[1:3] + above * forces[3:5]) / axial
        sides = np.maximum(np.array([[length], [width]]) - 2 * eccentricities, 1e-3)
        sides[0] = METRE if analysis.is_strip else sides[0]
        worst, work = int((axial / sides.prod(axis=0)).argmax()), Working()
        work.note(say("Step {number}, on the area that is centred on the resultant.", number=number))
        loaded = float(sides[0, worst]), float(sides[1, worst])
        resistance = basis.code.concrete.bearing_resistance(
            LoadedArea(basis.materials.concrete, loaded, loaded), work
        )
        names = basis.ultimate.names
        check = work.check("pedestal", float(axial[worst]), resistance, "kN", names[worst % len(names)])
        least = width if analysis.is_strip else min(length, width)
        if check.holds and (forces[0] > 0).all() and above <= _STOCKY * least:
            yield check
        else:
            unchecked.append(
                say("Step {number} needs a design of its own, as a column or a wall.", number=number)
            )
        level += height
