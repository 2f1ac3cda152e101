"""Welded mesh: the sheets hold every bar that the same mesh would have as loose bars."""

import pytest

from pieli.checks.assessment import assess, sharing
from pieli.checks.assessment.validation import validate_settings
from pieli.checks.codes import design_code
from pieli.checks.members.wall import splicing
from pieli.model.errors import InputError
from pieli.model.meshes import mesh_sheets
from tests.support.walls import pier, random_wall, settings_of

WELDED = {"wall_mesh": "#8-150"}
LOOSE = {"wall_vertical": "T8 k150", "wall_horizontal": "T8 k150"}
LEAST_LAP = 200
"""EN 1992-1-1 (8.11), whatever the concrete."""


def lines(bars):
    """The pieces of mesh on each line, in order."""
    found = {}
    for row in (row for row in bars if row.role in ("vertical", "horizontal") and row.shape == "A"):
        along = int(row.role == "vertical")
        for offset in row.offsets():
            start, end = sorted(point[along] + offset[along] for point in row.points_mm)
            across, z = (round(row.points_mm[0][axis] + offset[axis] + 0.251) for axis in (1 - along, 2))
            found.setdefault((along, across, z), []).append((start, end))
    return {line: sorted(pieces) for line, pieces in found.items()}


def lapped_into_one(pieces):
    whole = [list(pieces[0])]
    for start, end in pieces[1:]:
        if start <= whole[-1][1] - LEAST_LAP or end <= whole[-1][1]:
            whole[-1][1] = max(whole[-1][1], end)
        else:
            whole.append([start, end])
    return [end for piece in whole for end in piece]


def assert_the_same_steel(welded, loose):
    sheets, bars = lines(welded), lines(loose)
    assert bars
    assert sheets.keys() == bars.keys()
    for line, pieces in bars.items():
        assert lapped_into_one(sheets[line]) == pytest.approx(lapped_into_one(pieces), abs=0.2), line
    for sheet in mesh_sheets(welded):
        assert sheet.size_mm[0] <= 2350
        assert sheet.size_mm[1] <= 5000
        assert {row.is_upright for row in sheet.rows} == {True, False}


@pytest.mark.parametrize(("width", "height", "count"), [(2300, 2800, 2), (6000, 2800, 8), (2300, 7000, 4)])
def test_a_panel_takes_as_few_sheets_as_its_laps_allow(width, height, count):
    """With a lap of 450 mm, a 2350 mm sheet covers 1800 mm. Each face has its own."""
    welded, loose = (
        pier(width, (500e3, 0, 0), height=height, thickness=300, reinforcement=given)
        for given in (WELDED, LOOSE)
    )
    assert len(mesh_sheets(welded.bars)) == count
    assert_the_same_steel(welded.bars, loose.bars)
    assert [part.utilisation for part in welded.parts] == [part.utilisation for part in loose.parts]


@pytest.mark.parametrize("seed", range(3))
def test_sheets_are_cut_round_any_openings(seed, monkeypatch):
    """As they are verified, before loose bars are recut for fewer marks and moved clear of one another."""
    monkeypatch.setattr(splicing, "_MANY_MARKS", 1000)
    monkeypatch.setattr(sharing, "joined", lambda elements, *_: (elements, []))

    def bars(given):
        settings = settings_of(reinforcement=given)
        results = assess(random_wall(seed), settings, design_code(settings), select=["W"])
        return next(element.bars for element in results.elements if element.key == "W")

    assert_the_same_steel(bars(WELDED), bars(LOOSE))


@pytest.mark.parametrize(("text", "cause"), [("#9-150", "stock_meshes"), ("T8 k150", "not a welded mesh")])
def test_a_mesh_that_cannot_be_had_is_refused(text, cause):
    settings = settings_of(reinforcement={"wall_mesh": text})
    with pytest.raises(InputError, match=f"reinforcement.wall_mesh.*{cause}"):
        validate_settings(settings, design_code(settings))
