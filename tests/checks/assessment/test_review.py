import re
from pathlib import Path

import pytest

import pieli
from pieli.checks.assessment import assess
from pieli.checks.assessment.review.codes import FINDING_CODES
from pieli.checks.codes import design_code
from pieli.checks.idealisation.contacts import findings as takedown_findings
from pieli.checks.recognition.notes import FINDINGS
from pieli.io.settings_file import settings_from
from pieli.model.structure import Finding
from tests.support.structures import column, slab, structure, wall

NARROW = [(500, 0, 2400, 2100), (2650, 0, 4500, 2100)]


def findings(*members, **table):
    """Those on the model itself. These walls have no footing, and a narrow pier's bars are crowded."""
    settings = settings_from(table, "settings", Path())
    results = assess(structure(*members), settings, design_code(settings))
    return [finding for finding in results.findings if finding.code not in ("no-footing", "congested-bars")]


def test_an_ordinary_room_has_no_findings():
    corners = [(0, 0), (5000, 0), (5000, 4000), (0, 4000)]
    walls = [wall(str(i), corners[i - 1], corners[i], openings=[(1000, 900, 2500, 2300)]) for i in range(4)]
    assert findings(*walls, slab("roof", (-100, -100, 5100, 4100))) == []


@pytest.mark.parametrize(
    ("code", "options", "limit"),
    [
        ("narrow-pier", {"openings": NARROW}, {"min_pier_width_mm": 250}),
        ("shallow-lintel", {"openings": [(1000, 0, 2000, 2650)]}, {"min_lintel_depth_mm": 150}),
        ("thin-wall", {"thickness": 100, "height": 2400}, {"min_wall_thickness_mm": 100}),
        ("slender-wall", {"height": 5200}, {"max_wall_slenderness": 26}),
        ("precast-height", {"precast": True, "height": 3700}, {"max_precast_height_mm": 3700}),
        # 5 m × 2.8 m × 0.3 m × 2500 kg/m³ = 10 500 kg
        ("precast-weight", {"precast": True, "thickness": 300}, {"max_precast_mass_kg": 10_500.1}),
    ],
)
def test_a_size_past_its_limit_is_a_finding_and_the_limit_is_a_setting(code, options, limit):
    member = wall("w", (0, 0), (5000, 0), **options)
    assert [(finding.code, finding.global_ids) for finding in findings(member)] == [(code, ("w",))]
    assert findings(member, review=limit) == []


def test_only_precast_units_have_a_length_limit():
    member = wall("w", (0, 0), (9500, 0), height=2000)
    assert findings(member) == []
    assert [finding.code for finding in findings(member, concrete={"precast": True})] == ["precast-length"]


@pytest.mark.parametrize(
    ("members", "overlap"),
    [
        ((wall("a", (0, 0), (5000, 0)), wall("b", (2000, 0), (7000, 0))), True),
        ((column("a", (0, 0)), column("b", (100, 0))), True),
        ((wall("a", (0, 0), (5000, 0)), wall("b", (2500, -300), (2500, 300))), False),
        (
            (
                wall("a", (0, 0), (5000, 0), openings=[(1000, 0, 2000, 2100)]),
                wall("b", (1000, 0), (2000, 0), height=2100),
            ),
            False,
        ),
    ],
    ids=["along", "columns", "crossing", "infill"],
)
def test_members_in_the_same_space(members, overlap):
    found = [finding.global_ids for finding in findings(*members) if finding.code == "overlapping-members"]
    assert found == ([("a", "b")] if overlap else [])


def test_repeats_are_one_finding_and_a_waiver_takes_its_elements_out():
    walls = [wall(f"w{i}", (0, 3000 * i), (5000, 3000 * i), openings=NARROW) for i in range(3)]
    assert [finding.global_ids for finding in findings(*walls)] == [("w0", "w1", "w2")]
    waivers = [{"code": "narrow-pier", "element": "W1", "reason": "Agreed"}]
    assert [
        (finding.global_ids, finding.waived) for finding in findings(*walls, review={"waivers": waivers})
    ] == [
        (("w0", "w2"), None),
        (("w1",), "Agreed"),
    ]


def test_every_code_is_raised_somewhere_and_documented():
    package = Path(pieli.__file__).parent
    source = "".join(f.read_text("utf-8") for f in package.rglob("*.py") if f.name != "codes.py")
    manual = (Path(__file__).parents[3] / "docs" / "findings.md").read_text("utf-8")
    assert [code for code in FINDING_CODES if f'"{code}"' not in source] == []
    assert sorted(re.findall(r"^\| `([a-z-]+)` \|", manual, re.M)) == sorted(FINDING_CODES)


def test_every_code_that_is_raised_can_be_waived():
    of_takedown = {value.code for value in vars(takedown_findings).values() if isinstance(value, Finding)}
    assert (FINDINGS.keys() | of_takedown) - set(FINDING_CODES) == set()
