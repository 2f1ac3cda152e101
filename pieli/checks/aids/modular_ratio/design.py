"""The steel for a moment, in up to three rows (chapters 4.2, 4.3 and 5).

The paper iterates on the areas. With the outer row at its limit stress the only unknown is the neutral axis,
so the same equations are solved for that.
"""

import math

from msgspec import Struct

from pieli.checks.aids.modular_ratio.section import ModularBeam, State, SteelRow, root, state_at
from pieli.model.errors import InputError


class SteelLayout(Struct, frozen=True):
    """Where steel may go."""

    h_1: float
    first_row_area: float = math.inf
    """The most that the outer row holds. The rest goes to the second."""
    h_2: float | None = None
    h_3: float | None = None
    """The depth of compression steel. Without it the concrete's stress may pass its limit."""


def design(
    beam: ModularBeam, layout: SteelLayout, moment: float, sigma_s: float, sigma_c_limit: float = math.inf
) -> State:
    """Tension steel in one row if that holds it, else in two, and compression steel where it is needed."""
    state = _design(beam, layout, (), moment, sigma_s, sigma_c_limit)
    if state.rows[0].area <= layout.first_row_area:
        return state
    if layout.h_2 is None:
        raise InputError("The first row cannot hold the steel: give the depth of a second row.")
    full = SteelRow(layout.first_row_area, layout.h_1, sigma_s)
    return _design(beam, layout, (full,), moment, sigma_s, sigma_c_limit)


def _design(
    beam: ModularBeam,
    layout: SteelLayout,
    full: tuple[SteelRow, ...],
    moment: float,
    sigma_s: float,
    sigma_c_limit: float,
) -> State:
    h_1 = layout.h_1
    h_open = layout.h_2 if full and layout.h_2 else h_1
    n_full = sum(row.area for row in full) * sigma_s

    def carried(x: float) -> float:
        """Eq. 4.6, about the row whose area is sought."""
        n_c = beam.concrete_force(x, beam.concrete_stress(h_1, x, sigma_s))
        return n_c * (h_open - beam.resultant_depth(x)) + n_full * (h_1 - h_open)

    x = root(lambda x: carried(x) - moment, 0.0, h_1)
    h_3 = layout.h_3 if beam.concrete_stress(h_1, x, sigma_s) > sigma_c_limit else None
    if h_3 is not None:
        x = h_1 / (1 + sigma_s * (1 - beam.k) / (beam.n * sigma_c_limit))  # Eq. 2.10
    if x >= h_open:
        raise InputError(f"The second row lies in the compression zone, which is {x:.0f} mm deep.")
    if h_3 is not None and h_3 >= x:
        raise InputError(f"The compression steel lies below the neutral axis, which is {x:.0f} mm deep.")

    sigma_c = beam.concrete_stress(h_1, x, sigma_s)
    n_3 = 0.0 if h_3 is None else (moment - carried(x)) / (h_open - h_3)
    n_open = beam.concrete_force(x, sigma_c) + n_3 - n_full  # Eq. 4.16 and 4.18
    rows = [*full, SteelRow(n_open / beam.steel_stress(h_open, x, sigma_c), h_open, sigma_s)]
    if h_3 is not None:
        rows.append(
            SteelRow(n_3 / min(sigma_s, -beam.steel_stress(h_3, x, sigma_c)), h_3, sigma_s)
        )  # Eq. 4.17
    return state_at(beam, rows, x, sigma_c)
