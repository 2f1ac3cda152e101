"""A footing as a beam."""

import numpy as np
import pytest

from pieli.checks.members.footing.loading import LoadPatches
from pieli.checks.members.footing.statics import FootingBeam


def strip(*axial):
    """2 m wide under a 200 mm wall, with a case for each force."""
    forces = np.zeros((6, len(axial), 1, 1))
    forces[0, :, 0, 0] = axial
    loads = LoadPatches(np.zeros((1, 2)), np.array([[1000.0, 200.0]]), forces)
    return FootingBeam(2000.0, loads, 1, 400.0, np.zeros(1))


def test_the_peak_is_found_in_whichever_batch_it_lies():
    beam, sections = strip(*[100e3] * 9000, 200e3), [*range(900, 100, -25), 100.0]
    sagging, hogging = beam.peak_moments(sections)
    assert len(beam.batches(sections)) > 1
    assert sagging == (pytest.approx(100 * 900**2 / 2), 100, 9000, 0)
    assert (hogging.value, beam.peak_shear(sections).value) == (0, pytest.approx(100 * 900))


def test_a_moment_can_be_taken_about_a_point_further_in():
    assert strip(200e3).moments([600.0], [530.0]).item() == pytest.approx(100 * 400 * (200 + 530))
