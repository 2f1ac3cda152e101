"""Spans whose compressed edge no floor holds, EN 1992-1-1 5.9."""

import pytest
from msgspec.structs import replace

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.model.geometry import rectangle
from pieli.model.structure import Recess
from tests.support.calculator import wrong_steps
from tests.support.elastic import CALM, analysed, house
from tests.support.structures import column, slab, structure, wall
from tests.support.walls import check, designed, part, settings_of, uniform_span


def lintel(clear, depth, thickness, load, unheld=(1.0, 1.0), recesses=(), **tables):
    """Between piers of 1 m, under a permanent load in kN/m."""
    box = (1000, 2100, 1000 + clear, 2100 + depth)
    opening = (1000, 0, box[2], 2100)
    member = wall(
        "W",
        (0, 0),
        (clear + 2000, 0),
        height=box[3],
        thickness=thickness,
        openings=[opening],
        recesses=recesses,
    )
    span = replace(uniform_span(box, (1000, 1000), (load, 0, 0)), unheld=unheld)
    return designed(member, [part(member, "L1", "lintel", "beam", box, spans=(span,))], **tables)


def test_a_stocky_lintel_meets_the_limits():
    """200 × 400 over 4.4 m: 22 against 50/∛2 = 39.7."""
    found = check(lintel(4000, 400, 200, 10), "lateral_buckling")
    assert (found.demand, found.capacity) == pytest.approx((22.0, 39.7), rel=0.002)


def test_a_deep_one_passes_while_its_second_order_is_small():
    """150 × 1200 of C30/37 over 9 m, under M = 1.35 × 5 × 9²/8 = 68.3 kNm.

    E = 0.25 × 32,837/(1.2 × 2.5) = 2736 and G = 1140 MPa; I_y = 3.375e8 and I_t = 1.244e9 mm⁴.
    N_cr = 112.5 kN and a = 330 mm, so M_cr = 112.5 × (√(12.60 + 0.109) − 0.33) = 364 kNm.
    """
    design = lintel(8000, 1200, 150, 5)
    assert design.parts[0].status == "pass"
    assert check(design, "lateral_buckling").demand == pytest.approx((68.3 / 364) ** 2, rel=0.01)


@pytest.mark.parametrize("code", ["EC2-FI", "B4", "SP52"])
def test_under_three_times_that_load_it_does_not_pass(code):
    """(205/364)² = 0.32."""
    (found,) = lintel(8000, 1200, 150, 15, code=code).parts
    assert found.status == "not_checked"
    assert "buckle sideways" in found.reason


@pytest.mark.parametrize(("depth", "unheld"), [(350, (1.0, 1.0)), (1200, (1.0, 1.0)), (1200, (1.0, 0.0))])
def test_its_formulas_give_its_figures(depth, unheld):
    found = check(lintel(4000, depth, 150, 5, unheld), "lateral_buckling")
    assert wrong_steps(found.inputs + found.steps) == []


def test_a_small_recess_costs_little_stiffness():
    """10 mm deep over a twentieth of it: 1/b³ = 0.9/150³ + 0.1/140³."""
    recess = Recess(rectangle(4000, 2400, 4800, 3000), 140)
    found = check(lintel(8000, 1200, 150, 5, recesses=(recess,)), "lateral_buckling")
    assert next(step.value for step in found.inputs if step.symbol == "b") == pytest.approx(148.9, abs=0.1)


def test_a_floor_on_it_holds_it():
    (found,) = lintel(8000, 1200, 150, 15, unheld=(0.0, 1.0)).parts
    assert found.status == "pass"
    assert "lateral_buckling" not in {check.id for check in found.checks}


def test_a_floor_under_it_helps():
    """M_cr = 1140 × 1.244e9/(1.5 × 1200) = 788 kNm."""
    design = lintel(8000, 1200, 150, 15, unheld=(1.0, 0.0))
    assert check(design, "lateral_buckling").demand == pytest.approx((205 / 788) ** 2, rel=0.01)


GATE = wall("wall", (0, 0), (8000, 0), height=3200, openings=[(2000, 0, 6000, 2700)])
BEHIND = wall("behind", (0, 4000), (8000, 4000), height=3200)


@pytest.mark.parametrize(
    ("others", "unheld"),
    [
        ([], (1, 1)),
        ([BEHIND, slab("roof", (0, -100, 8000, 4100), bottom=3200)], (0, 1)),
        ([BEHIND, slab("roof", (0, -100, 5000, 4100), bottom=3200)], (0.2, 1)),
        ([slab("canopy", (3000, -1500, 5000, 100), bottom=3200)], (1, 1)),
    ],
)
def test_what_holds_a_lintel(others, unheld):
    """A floor reaches 200 mm past its edge, as any contact does."""
    (span,) = (span for part in analysed([GATE, *others]).walls["wall"].parts for span in part.spans)
    assert span.unheld == pytest.approx(unheld, abs=0.03)


def test_a_floor_does_not_hold_the_strip_between_two_openings():
    path = analysed(house(openings=[(1000, 0, 3000, 1500), (1000, 1800, 3000, 2400)]))
    spans = sorted((span.y0, span.unheld[0]) for part in path.walls["S0"].parts for span in part.spans)
    assert spans == [(1500, 1.0), (2400, 0.0)]


@pytest.mark.parametrize(("thickness", "buckles"), [(120, True), (350, False)])
def test_a_girder_buckles_as_a_whole(thickness, buckles):
    """Its weight gives M = 200 or 580 kNm, and its chords, 700 deep, an M_cr of 130 or 2700 kNm."""
    windows = [(x, 700, x + 1500, 1800) for x in range(1250, 13_000, 2500)]
    members = [
        wall(
            "girder",
            (-300, 0),
            (14_300, 0),
            bottom=3000,
            height=2500,
            thickness=thickness,
            openings=[(a + 300, b, c + 300, d) for a, b, c, d in windows],
        ),
        *(column(f"C{x}", (x, 0), height=3000, width=600, depth=600) for x in (0, 14_000)),
    ]
    settings = settings_of(**CALM)
    results = assess(structure(*members), settings, design_code(settings))
    parts = next(element for element in results.elements if element.key == "girder").parts
    assert any("buckle sideways" in (part.reason or "") for part in parts) == buckles
