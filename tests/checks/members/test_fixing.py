"""What must hold for the bars of any building, taken together in the world's axes."""

import random
from collections import Counter
from functools import cache

import numpy as np
import pytest
import shapely

import pieli
from pieli.checks.idealisation.tolerances import BAR_OVERLAP
from pieli.geometry.clashes import find_clashes
from pieli.model.geometry import area_of, run_at
from tests.io.test_steel_mass import in_bvbs, in_ifc, in_schedule, on_sheets
from tests.support.ifc_builder import IfcModel, rectangle
from tests.support.walls import settings_of

PULLS = ("end_tie", "joint_bending")
BOND_LENGTH = 0.7 * 40.3
"""In diameters, for C25/30 and B500: 435/(4·2.7), with the most credit that (8.5) gives for cover."""


def random_building(seed):
    """Two storeys of walls round a room, a column, and a parapet that stands by its starters."""
    pick = random.Random(seed)
    model = IfcModel(rotation=pick.uniform(0, 90), seed=seed)
    length, width = pick.randrange(3600, 4800, 100), pick.randrange(2400, 3200, 100)
    thickness = pick.choice([180, 200, 250])
    half = thickness / 2
    sides = {
        "S": ((-half, 0), (length + half, 0)),
        "N": ((-half, width), (length + half, width)),
        "W": ((0, half), (0, width - half)),
    }
    for storey in range(2):
        model.storey(f"Storey {storey}", 3000 * storey)
        left = pick.randrange(500, 1200, 10)
        opening = (left, pick.choice([0, 900]), left + pick.randrange(900, 1800, 10), 2150)
        for name, ends in sides.items():
            openings = [opening] if name == "S" else []
            model.wall(
                *ends, bottom=3000 * storey, thickness=thickness, openings=openings, name=f"{name}{storey}"
            )
        side = pick.choice([300, 400]) if storey == 0 else 300
        model.column(
            (length + 1500, width / 2), bottom=3000 * storey, width=side, depth=side, name=f"C{storey}"
        )
        model.slab(
            rectangle(-half, -half, length + 1800, width + half),
            bottom=3000 * storey + 2800,
            name=f"Floor {storey}",
        )
    model.footing((length + 1500, width / 2), name="Pad")
    for y, name in ((0, "Strip"), (width, "Far strip")):
        model.footing((length / 2, y), length=length + 1000, width=1000, name=name)
    model.wall(*sides["N"], bottom=6000, height=1500, thickness=thickness, name="Parapet")
    return model


@cache
def checked(seed, folder):
    source = random_building(seed).write(folder / f"{seed}.ifc")
    mesh = {"wall_vertical": "T10 k200", "wall_horizontal": "T8 k200"}
    overrides = [{"element": ("*1", "S0", "N*")[seed % 3], "reinforcement": mesh}]
    settings = settings_of(overrides=overrides, method={"tie_class": "2b"})
    return source, pieli.check(source, settings=settings)


@pytest.fixture(params=range(3))
def run(request, tmp_path_factory):
    return checked(request.param, tmp_path_factory.getbasetemp())


def placed(element):
    """Each of its bars, and that bar's centre line in the world."""
    for row in element.bars:
        for offset in row.offsets():
            x, y, z = (row.centre_line() + offset).T
            yield row, np.column_stack(run_at(element.geometry.runs, x.mean()).to_world(x, y, z))


def is_in(member, points):
    if not hasattr(member, "geometry"):
        within = shapely.contains_xy(area_of(member.plan), *points[:, :2].T)
        return within & (member.bottom_mm <= points[:, 2]) & (points[:, 2] <= member.top_mm)
    geometry = member.geometry
    x, y, z = geometry.runs[0].to_local(*points.T)
    return shapely.intersects_xy(area_of(geometry.face).buffer(0.1), x, y) & (
        abs(z) < geometry.thickness_mm / 2
    )


def along(line, step=10.0):
    lengths = np.r_[0, np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum()]
    at = np.arange(step / 2, lengths[-1], step)
    return np.column_stack([np.interp(at, lengths, coordinate) for coordinate in line.T])


def test_it_passes_and_no_two_bars_clash(run):
    _, results = run
    assert {element.status for element in results.elements} == {"pass"}
    rows, lines = zip(*(bar for element in results.elements for bar in placed(element)), strict=True)
    assert find_clashes(lines, [row.diameter_mm for row in rows], BAR_OVERLAP + 0.02) == []
    assert "congested-bars" not in {finding.code for finding in results.findings}


def test_every_bar_lies_in_concrete(run):
    """But for the starters of walls that the model gives no footing."""
    _, results = run
    for element in results.elements:
        for row, line in (bar for bar in placed(element) if bar[0].projects):
            points = along(line, 50.0)
            held = np.any([is_in(member, points) for member in (*results.elements, *results.others)], axis=0)
            assert (held | (points[:, 2] < 0)).all(), (element.name, row)


def test_links_fill_their_sections(run):
    """Those of a lintel lie inside the horizontal mesh, which is at most 12 mm here."""
    for element in run[1].elements:
        for row in (row for row in element.bars if row.role == "link" and element.kind != "footing"):
            room = element.geometry.thickness_mm - 2 * element.specification.cover_mm
            assert room - 2 * 12 <= np.ptp(row.centre_line()[:, 2]) + row.diameter_mm <= room + 0.1


def test_every_joint_has_bars_that_are_anchored_on_both_sides(run):
    """At its base they have the area of its vertical ties, and that of the bars that hold it down."""
    _, results = run
    bars = [
        (row, along(line)) for element in results.elements for row, line in placed(element) if row.projects
    ]
    for element in (element for element in results.elements if element.kind != "footing"):
        base, areas = element.geometry.runs[0].origin_mm[2], Counter()
        for row, points in bars:
            inside = is_in(element, points)
            beyond = points[:, 2] < base if row.role != "corner" else ~inside
            if min(inside.sum(), beyond.sum()) * 10 >= BOND_LENGTH * row.diameter_mm:
                areas[row.role == "corner"] += np.pi * row.diameter_mm**2 / 4
        checks = [check for part in element.parts for check in part.checks]
        (tie,) = (check for check in checks if check.id == "vertical_tie")
        pulled = [check for check in checks if check.id in PULLS and "At the base" in check.note]
        assert pulled or element.name != "Parapet"
        counted = [step.value for check in pulled for step in check.inputs if step.symbol == "A_s"]
        assert areas[False] >= max([tie.demand * 1e3 / 500, *counted]) - 1, element.name
        assert areas[True] > 0 or element.name in ("C0", "C1", "Parapet"), element.name


def test_a_bar_between_two_elements_is_scheduled_below_and_dashed_above(run):
    _, results = run
    named = {element.name: element for element in results.elements}
    for below, above in (("Strip", "S0"), ("S0", "S1"), ("N0", "N1"), ("Pad", "C0"), ("C0", "C1")):
        (dashed,) = (other.bars for other in named[above].adjoining_bars if other.key == named[below].key)
        assert {row.mark for row in dashed} <= {row.mark for row in named[below].bars if row.projects}
    for name in ("C0", "C1", "N1"):
        assert all(row.points_mm[0][1] > 0 for row in named[name].bars)


def test_every_output_orders_the_same_steel(run, tmp_path):
    source, results = run
    pieli.write(results, tmp_path, outputs="dxf,xlsx,bvbs,ifc", model=source)
    expected = Counter()
    for element in results.elements:
        expected[element.mark] += sum(row.mass_kg for row in element.bars)
    for read in (on_sheets, in_schedule, in_bvbs, in_ifc):
        assert read(tmp_path) == pytest.approx(expected, abs=0.051), read.__name__
