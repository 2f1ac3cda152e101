"""Bending of a rectangular beam by the modular ratio, with a triangular to trapezoidal stress block.

After Tupamäki and Niemelä (1987), whose equation numbers these modules cite. The paper works on a beam of
unit width; here areas and moments are those of the whole width. As in the paper, steel tension is positive.
"""

from pieli.checks.aids.modular_ratio.design import SteelLayout, design
from pieli.checks.aids.modular_ratio.resistance import least_plastic_fraction, resistance
from pieli.checks.aids.modular_ratio.section import (
    ModularBeam,
    State,
    SteelRow,
    elastic_state,
    ratio_from_cube_strength,
)

__all__ = [
    "ModularBeam",
    "State",
    "SteelLayout",
    "SteelRow",
    "design",
    "elastic_state",
    "least_plastic_fraction",
    "ratio_from_cube_strength",
    "resistance",
]
