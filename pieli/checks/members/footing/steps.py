"""The steps and pedestals of a footing, as plain concrete in compression."""

from collections.abc import Iterator

import numpy as np

from pieli.checks.codes import LoadedArea, Working
from pieli.checks.members.footing.analysis import FootingAnalysis
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.loading import METRE, about
from pieli.model.actions import Array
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
        note = say("Step {number}, on the area that is centred on the resultant.", number=number)
        size = None if analysis.is_strip else length, width
        if check := plain_block(basis, size, above, forces.reshape(6, -1), note):
            yield check
        else:
            unchecked.append(
                say("Step {number} needs a design of its own, as a column or a wall.", number=number)
            )
        level += height


def plain_block(
    basis: FootingBasis, size: tuple[float | None, float], height: float, forces: Array, note: str
) -> Check | None:
    """None where it does not hold as plain concrete. `forces` act on its top. A strip has no length."""
    length, width = size
    axial = np.maximum(forces[0], 1e-3)
    eccentricities = np.abs(forces[1:3] + height * forces[3:5]) / axial
    sides = np.maximum(np.array([[length or METRE], [width]]) - 2 * eccentricities, 1e-3)
    sides[0] = sides[0] if length else METRE
    worst, work = int((axial / sides.prod(axis=0)).argmax()), Working()
    work.note(note)
    loaded = float(sides[0, worst]), float(sides[1, worst])
    area = LoadedArea(basis.materials.concrete, loaded, loaded)
    resistance, names = basis.code.concrete.bearing_resistance(area, work), basis.ultimate.names
    check = work.check("pedestal", float(axial[worst]), resistance, "kN", names[worst % len(names)])
    is_stocky = height <= _STOCKY * min(length or width, width)
    return check if check.holds and (forces[0] > 0).all() and is_stocky else None
