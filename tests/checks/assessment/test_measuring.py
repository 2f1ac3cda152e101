"""Pieli's own bars, measured in the model's solids."""

from functools import cache

import pytest
from msgspec.structs import replace

from pieli.api.arguments import as_settings
from pieli.checks.assessment import assess
from pieli.checks.assessment.measuring import with_bars_measured
from pieli.checks.codes import design_code
from pieli.checks.recognition import recognise
from pieli.geometry.solids import prism
from pieli.io.ifc import read_model
from pieli.model.bars import BarSet
from tests.support.house import named
from tests.support.ifc_builder import IfcModel

SETTINGS = as_settings(None)


@cache
def designed():
    """A wall indoors, with 20 mm of cover and a window, and a cross wall that is as high at its left end."""
    model = IfcModel(rotation=30)
    model.wall((0, 0), (3000, 0), openings=[(1000, 900, 2000, 2100)], name="Wall", external=False)
    model.wall((-100, -100), (-100, 2000), name="Cross", external=False)
    structure = recognise(read_model([model.file], SETTINGS), SETTINGS)
    return structure, named(assess(structure, SETTINGS, design_code(SETTINGS), select=["Wall"]), "Wall")


@pytest.mark.parametrize(
    ("start", "end", "projects", "fault"),
    [
        ((20, 500, 75), (2980, 500, 75), False, None),
        ((20, 500, 80), (2980, 500, 80), False, "has 15 mm of cover"),  # 100 − 80 − 5
        ((20, 500, 0), (2990, 500, 0), False, "has 10 mm of cover at x = 2990 mm, y = 500 mm"),
        ((20, 885, 0), (2980, 885, 0), False, "has 10 mm of cover"),  # 900 − 885 − 5, under the window
        ((20, 1500, 0), (2980, 1500, 0), False, "leaves the concrete"),
        ((-170, 2200, 0), (2500, 2200, 0), True, None),
        ((500, 2200, 0), (3170, 2200, 0), True, "leaves the concrete"),
    ],
    ids=["sound", "at a face", "at an end", "at a sill", "in a window", "in a cross wall", "in the air"],
)
def test_a_bar_that_lacks_cover_or_concrete_costs_the_pass(start, end, projects, fault):
    structure, wall = designed()
    assert wall.status == "pass"
    bar = BarSet("bottom", "", 10.0, "B500B", "A", (start, end), 1, projects=projects)
    (measured,), _ = with_bars_measured(
        [replace(wall, bars=(bar,))], structure, design_code(SETTINGS), SETTINGS
    )
    assert measured.status == ("not_checked" if fault else "pass")
    assert (fault or "") in (measured.reason or "")
    assert sum(part.status == "not_checked" for part in measured.parts) == bool(fault)


@pytest.mark.parametrize(("spacing", "codes"), [(30, []), (22, ["congested-bars"])])
def test_a_row_with_less_than_the_clear_gap_is_reported(spacing, codes):
    """The least gap is 20 mm, EN 1992-1-1 8.2."""
    structure, wall = designed()
    row = BarSet("main", "", 10.0, "B500B", "A", ((300, 20, 70), (300, 2780, 70)), 3, (spacing, 0, 0))
    _, findings = with_bars_measured([replace(wall, bars=(row,))], structure, design_code(SETTINGS), SETTINGS)
    assert [finding.code for finding in findings] == codes


@pytest.mark.parametrize(("role", "status"), [("vertical", "pass"), ("top", "not_checked")])
def test_a_bevel_that_bares_a_bar_is_reported_and_costs_the_pass_only_at_a_chord(role, status):
    """The top falls by 100 mm across the wall, so a bar 20 mm under its ridge is in the air at one face."""
    structure, wall = designed()
    run, height = wall.geometry.runs[0], wall.geometry.height_mm
    section = (0, -100), (height, -100), (height - 100, 100), (0, 100)
    ends = ([[run.to_world(x, y, z) for y, z in section]] for x in (0, 3000))
    bevelled = replace(
        structure, solids={**structure.solids, wall.key: (prism(*ends, (*run.direction, 0.0)),)}
    )
    (member,) = (each for each in structure.walls if each.key == wall.key)
    bevelled = bevelled.with_members(
        [
            replace(each, volume=3000 * 200 * (height - 50)) if each is member else each
            for each in structure.members
        ]
    )
    bar = BarSet(role, "", 10.0, "B500B", "A", ((500, 20, 70), (500, height - 20, 70)), 1)
    (measured,), findings = with_bars_measured(
        [replace(wall, bars=(bar,))], bevelled, design_code(SETTINGS), SETTINGS
    )
    assert measured.status == status
    assert [finding.code for finding in findings] == ["bars-to-trim"] * (status == "pass")
