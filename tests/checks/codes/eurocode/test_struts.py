import pytest

from pieli.checks.codes import LoadedArea
from tests.support.eurocode import C30, FI


def test_struts_and_nodes():
    reduced = (1 - 30 / 250) * 17
    assert (FI.concrete.strut_strength(C30, False), FI.concrete.strut_strength(C30)) == pytest.approx(
        (17, 0.6 * reduced)
    )
    assert [FI.concrete.node_strength(C30, ties) / reduced for ties in range(3)] == pytest.approx(
        [1, 0.85, 0.75]
    )


@pytest.mark.parametrize(("span", "arm"), [(500, 300), (1500, 700), (2900, 900)])
def test_the_lever_arm_of_a_deep_beam_follows_its_span_up_to_a_beams(span, arm):
    assert FI.concrete.deep_beam_lever_arm(span, 1000) == pytest.approx(arm)


@pytest.mark.parametrize(
    ("spread", "height", "gain"),
    [
        pytest.param((100, 200), None, 1, id="no room"),
        pytest.param((200, 400), None, 2, id="the same shape"),
        pytest.param((900, 300), None, 1.5, id="the narrow side sets the shape"),
        pytest.param((900, 900), None, 3, id="three times at most"),
        pytest.param((900, 900), 100, 1.5, id="too shallow to spread"),
    ],
)
def test_partially_loaded_areas(spread, height, gain):
    assert FI.concrete.bearing_resistance(LoadedArea(C30, (100, 200), spread, height)) == pytest.approx(
        gain * 340e3
    )


def test_splitting_along_each_side():
    assert FI.concrete.splitting_force(LoadedArea(C30, (100, 200), (400, 200)), 400e3) == pytest.approx(
        (75e3, 0)
    )
