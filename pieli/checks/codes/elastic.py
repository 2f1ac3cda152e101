"""A section in service: linear concrete that takes no tension, and one layer of bars."""

import math

from pieli.checks.codes.members import BeamSection


def cracked_section(
    section: BeamSection, ratio: float, moment: float, axial: float = 0.0
) -> tuple[float, float]:
    """The compressed depth and the stress in the bars, for a modular `ratio` and forces at mid-height."""
    b, d, a_s = section.width, section.effective_depth, section.area
    about_bars = moment + axial * (d - section.height / 2)
    if not axial:
        rho = ratio * a_s / (b * d)
        x = d * (math.sqrt(rho * (rho + 2)) - rho)
    elif about_bars <= 0:
        # The pull lies between the faces' bars, and these are taken to carry all of it.
        return 0.0, max(-axial, 0.0) / a_s
    else:
        low, x = 0.0, d
        for _ in range(50):
            middle = (low + x) / 2
            push = about_bars / (d - middle / 3)
            if (push - axial) * b * middle**2 > 2 * ratio * a_s * push * (d - middle):
                x = middle
            else:
                low = middle
    return x, max(about_bars / (d - x / 3) - axial, 0.0) / a_s


def cracked_stiffness(section: BeamSection, modulus: float) -> float:
    """EI in pure bending, for this modulus of the concrete."""
    if section.area <= 0:
        return 0.0
    x, _ = cracked_section(section, section.steel.modulus / modulus, 0.0)
    d = section.effective_depth
    return section.steel.modulus * section.area * (d - x) * (d - x / 3)
