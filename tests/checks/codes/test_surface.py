import math

import numpy as np
import pytest
import shapely

pytest.importorskip("structuralcodes")

from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
from structuralcodes.sections import BeamSection as TheirSection

from pieli.checks.codes import ColumnSection, bar_area, rectangle_bars
from pieli.checks.codes.section import diagram
from pieli.checks.codes.surface import surface
from pieli.geometry.sections import inset_corners, properties_of
from pieli.model.geometry import rectangle
from tests.support.eurocode import B500, C30, FI

LAW = FI.concrete.law(C30, B500)
ELL = (0, 0), (700, 0), (700, 250), (250, 250), (250, 500), (0, 500)
TEE = (0, 0), (600, 0), (600, 200), (400, 200), (400, 600), (200, 600), (200, 200), (0, 200)
TRIANGLE = (0, 0), (600, 0), (200, 500)


def polygonal(corners):
    """About its centroid, with a T20 in each corner."""
    outline = tuple(map(tuple, (np.array(corners) - properties_of(corners).centroid).tolist()))
    bars = tuple((x, z, bar_area(20)) for x, z in inset_corners(outline, 45).tolist())
    return ColumnSection(C30, B500, *np.ptp(outline, axis=0).tolist(), bars, outline=outline)


def their_contour(section, axial):
    geometry = SurfaceGeometry(shapely.Polygon(section.outline), ConcreteEC2_2004(30, alpha_cc=0.85))
    steel = ReinforcementEC2_2004(500, 200_000, 500, 0.5, constitutive_law="elasticperfectlyplastic")
    for x, z, _ in section.bars:
        geometry = add_reinforcement(geometry, (x, z), 20, steel)
    calculator = TheirSection(geometry).section_calculator
    angles = np.linspace(0, math.tau, 36, endpoint=False)
    found = [calculator.calculate_bending_strength(theta=angle, n=-axial, tol=10.0) for angle in angles]
    return np.abs([(point.m_z, point.m_y) for point in found])


@pytest.mark.parametrize("axis", [0, 1])
def test_a_rectangle_as_a_polygon_has_the_rectangle_s_diagram(axis):
    bars = rectangle_bars(300, 500, 45, 20, 2, 3)
    plain = diagram(ColumnSection(C30, B500, 300, 500, bars), axis, LAW)
    section = ColumnSection(C30, B500, 300, 500, bars, outline=rectangle(-150, -250, 150, 250))
    curve, forces = surface(section, LAW).diagram(axis), np.linspace(-700e3, 3100e3, 20)
    assert curve.moment_resistance(forces) == pytest.approx(plain.moment_resistance(forces), rel=0.01)
    assert curve.key_forces == pytest.approx(plain.key_forces, rel=0.005)


@pytest.mark.parametrize(
    ("corners", "axial"), [(ELL, 1500e3), (ELL, -200e3), (TEE, 500e3), (TRIANGLE, 900e3)]
)
def test_the_moments_that_structuralcodes_resists_are_on_the_surface_or_in_a_stronger_sense(corners, axial):
    section = polygonal(corners)
    moments = their_contour(section, axial)
    ratios = surface(section, LAW).utilisation(np.full(len(moments), axial), *moments.T)
    assert 0.998 < ratios.min() < 1.012


def test_bars_off_the_centroid_cannot_all_yield_under_a_centric_pull():
    section = polygonal(TEE)
    assert -0.97 * section.steel_area * B500.design_strength < surface(section, LAW).axial[0] < 0
