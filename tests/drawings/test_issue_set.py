"""What the issue set says, and the surroundings on every view."""

import math

import ezdxf
import pytest
import shapely
from msgspec.structs import replace

from pieli.drawings.context.site import Site
from pieli.drawings.sheets.sections import cut_wall
from pieli.drawings.write import write_drawings
from pieli.model.geometry import Region, Run, rectangle
from pieli.model.precast import Handling, LiftingLoop, PrecastUnit
from pieli.model.results import Earth, FoundationLoad, Other
from pieli.model.structure import Grid, GridLine, Recess, WallLayer
from tests.support.sheets import BENDER, column, drawn, footing, results, wall
from validation.sheets import texts

GRID = Grid(
    "",
    (
        GridLine("1", ((-150, -2000), (-150, 9000))),
        GridLine("2", ((3600, -2000), (3600, 9000))),
        GridLine("KA", ((-2000, 40), (9000, 40))),
    ),
)
FLOOR = Other(
    key="slab",
    global_id="slab",
    name="Slab",
    storey="Ground floor",
    kind="slab",
    plan=(Region(rectangle(0, -20, 4000, 5000)),),
    bottom_mm=2800,
    top_mm=3000,
    thickness_mm=200,
)


def turned(element, origin, direction):
    run = Run(origin, direction, 0, element.geometry.length_mm)
    return replace(element, geometry=replace(element.geometry, runs=(run,)))


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    """W-2 stands against the end of W-1. W-3 has a recess, and W-4 fails."""
    folder, plain = tmp_path_factory.mktemp("set"), wall("W-3", openings=(), at=(0, 6000))
    recessed = replace(plain.geometry, recesses=(Recess(rectangle(500, 500, 900, 900), 120, 1),))
    elements = (
        wall(openings=(), assumptions=("Everywhere.", "Only here.")),
        turned(wall("W-2", openings=(), assumptions=("Everywhere.",)), (3900, 100, 0), (0, 1)),
        replace(plain, geometry=recessed, assumptions=("Everywhere.",)),
        wall("W-4", at=(5000, 6000), status="fail", reason="Too thin.", assumptions=("Everywhere.",)),
        column(),
        footing(),
    )
    assumptions = ("Of the run.", "Everywhere.", "Only here.")
    write_drawings(
        results(*elements, grids=(GRID,), others=(FLOOR,), assumptions=assumptions),
        folder,
        dxf=True,
        pdf=False,
    )
    return {path.stem: ezdxf.readfile(path) for path in folder.glob("*/*.dxf")}


def said(sheets, number):
    return texts(sheets[number].modelspace())


def test_the_list_names_every_sheet_and_each_is_sound(sheets):
    numbers = {number for number in sheets if number.startswith("S-")}
    assert numbers == {"S-001", "S-101", "S-201", "S-301", "S-401"}
    assert numbers <= set(said(sheets, "S-001"))
    for number in numbers:
        audit = sheets[number].audit()
        assert (audit.errors, audit.fixes) == ([], [])
        assert not any("NOT DRAWN" in text for text in said(sheets, number))


def test_a_note_that_holds_everywhere_stands_once(sheets):
    def holding(note):
        return [number for number in sheets if note in " ".join(said(sheets, number))]

    assert holding("Everywhere.") == holding("Of the run.") == ["S-001"]
    assert holding("Only here.") == ["W-1"]


def test_the_plan_has_the_grid_the_types_and_what_is_held(sheets):
    assert {"1", "2", "KA", "W-1 WT1", "W-2 WT1", "W-4 HOLD"} <= set(said(sheets, "S-101"))


def test_the_tables_give_bars_and_places_but_none_of_what_fails(sheets):
    found = said(sheets, "S-201")
    assert {"T10 k200", "T8 k200", "KA-40/1+150 (+0.000)", "Main bars 4T20 L=3675", "Too thin."} <= set(found)
    assert not [text for text in found if "W-4/" in text]


def test_only_what_the_tables_leave_out_has_views_of_its_own(sheets):
    titles = {text for text in said(sheets, "S-401") if text.startswith(("Wall ", "Column ", "Footing "))}
    assert titles == {"Wall W-3", "Footing F-1"}


def test_details_are_cut_through_the_real_joints(sheets):
    assert {"Corner of walls", "Free end of a wall", "Top of a wall", "Typical wall with mesh"} <= set(
        said(sheets, "S-301")
    )
    bearings = {round(line.get_measurement()) for line in sheets["S-301"].modelspace().query("DIMENSION")}
    assert 120 in bearings, "the slab reaches 20 mm past the middle of a 200 mm wall"


def test_an_elevation_has_grid_lines_levels_and_its_floor(sheets):
    space = sheets["W-1"].modelspace()
    assert {"1", "2", "KA", "+0.000", "+2.800", "+3.000"} <= set(texts(space))
    assert {150, 3600, 400} <= {round(line.get_measurement()) for line in space.query("DIMENSION")}
    assert space.query("HATCH[layer=='ADJOINING-FILL']")


def test_soil_is_shown_unless_equal_walls_have_it_on_different_faces(tmp_path):
    behind, in_front = (wall(key=str(side), earth=(Earth(side, 2000, 0, 4000),)) for side in (-1, 1))
    assert "Soil on the far face up to +2.000." in texts(drawn(tmp_path, behind).modelspace())
    assert not drawn(tmp_path, behind, in_front).modelspace().query("*[layer=='SOIL']")


@pytest.mark.parametrize(("side", "left"), [(1, (-100, 20)), (-1, (-20, 100)), (0, (-60, 60))])
def test_a_section_shows_what_a_recess_leaves(side, left):
    geometry = replace(
        wall(openings=()).geometry, recesses=(Recess(rectangle(500, 500, 900, 900), 120, side),)
    )
    assert cut_wall(geometry, 0, 700).intersection(shapely.box(-500, 600, 500, 800)).bounds[::2] == left


def test_a_lap_a_projection_and_the_end_of_a_lone_bar_are_dimensioned(tmp_path):
    ends = (
        ((50, 100), (2650, 100)),
        ((2000, 100), (3950, 100)),
        ((60, 30), (60, 3370)),
        ((570, 2350), (2900, 2350)),
    )
    bars = [
        replace(BENDER.straight(role, 10, (*start, 0), (*end, 0)), mark=mark)
        for mark, (role, (start, end)) in enumerate(
            zip(("edge", "edge", "edge", "bottom"), ends, strict=True), 1
        )
    ]
    found = drawn(tmp_path, wall(bars=tuple(bars))).modelspace().query("DIMENSION")
    assert {650, 570, 430} <= {round(line.get_measurement()) for line in found}


def test_a_place_on_a_turned_grid():
    """The point is 300 mm along and 50 mm beside the line B."""
    c, s = math.cos(0.5), math.sin(0.5)
    grid = Grid(
        "", (GridLine("B", ((0, 0), (9000 * c, 9000 * s))), GridLine("3", ((0, 0), (-9000 * s, 9000 * c))))
    )
    assert Site(results(grids=(grid,))).place((300 * c - 50 * s, 300 * s + 50 * c)) == "B+50/3+300"


def test_a_fault_in_the_set_is_shown_and_costs_no_other_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr("pieli.drawings.issue.assembly.tabled", lambda subject: 1 / 0)
    assert "Elevation" in texts(drawn(tmp_path, wall()).modelspace())
    assert "NOT DRAWN - NOT FOR CONSTRUCTION" in texts(
        ezdxf.readfile(tmp_path / "issue-set/S-001.dxf").modelspace()
    )


def test_a_section_counts_a_lapped_bar_once(tmp_path):
    """Two bars are cut, and the piece that laps one of them shares its centre line."""
    places = (-50, 600, 2900), (50, 600, 2900), (50, 1400, 3700)
    bars = [
        replace(BENDER.straight("bottom", 16, (x0, 2350, z), (x1, 2350, z)), mark=1) for z, x0, x1 in places
    ]
    found = texts(drawn(tmp_path, wall(bars=tuple(bars))).modelspace())
    assert ("2T16" in found, "3T16" in found) == (True, False)


def test_a_production_sheet_gives_the_unit_its_mass_and_its_loops(tmp_path):
    loops = tuple(LiftingLoop((x, 2800, 0), 35) for x in (850, 3150))
    handling = Handling(
        loops=loops, concrete="C16/20", sling_angle_deg=30, dynamic_factor=1.3, tilting_table_deg=80
    )
    unit = PrecastUnit(
        mark="S-1",
        prefix="S",
        mass_kg=4550,
        centre_of_gravity_mm=(2000, 1380, 0),
        gross_area_m2=11.2,
        net_area_m2=9.1,
        layers_in_front=(WallLayer("Wool", "insulation", 220, 1.0),),
        handling=handling,
    )
    document = drawn(tmp_path, wall(unit=unit))
    found = " ".join(texts(document.modelspace()))
    assert all(text in found for text in ("4.6 t", "2 × 35 kN", "tilting table", "Wool 220", "C16/20"))
    assert {850, 1150, 1380, 220} <= {
        round(line.get_measurement()) for line in document.modelspace().query("DIMENSION")
    }
    assert "Wall S-1 (W-1)" in texts(document.paperspace())


def test_walls_that_differ_only_in_their_edge_bars_are_one_type(tmp_path):
    def edged(mark, bar, y):
        edge = BENDER.straight("edge", bar, (50, 50, 0), (50, 2750, 0))
        return replace(wall(mark, openings=(), at=(0, y)), bars=(edge,))

    walls = edged("W-1", 10, 0), edged("W-2", 10, 3000), edged("W-3", 12, 6000)
    write_drawings(results(*walls), tmp_path, dxf=True, pdf=False)
    found = texts(ezdxf.readfile(tmp_path / "issue-set/S-201.dxf").modelspace())
    assert ("WT2" in found, "1T10" in found, "Edge bars 1T12" in found) == (False, True, True)


def test_a_unit_mark_that_two_designs_share_is_pointed_out(tmp_path):
    unit = PrecastUnit(
        mark="P/1",
        prefix="V",
        mass_kg=5600,
        centre_of_gravity_mm=(2000, 1400, 0),
        gross_area_m2=11,
        net_area_m2=11,
    )
    walls = (replace(wall(mark, at=(0, y)), unit=unit) for mark, y in (("W-1", 0), ("W-2", 3000)))
    write_drawings(results(*walls), tmp_path, dxf=True, pdf=False)
    found = texts(ezdxf.readfile(tmp_path / "drawings/W-1.dxf").modelspace())
    assert "the same unit mark to W-2" in " ".join(found)


def test_the_foundation_plan_follows_a_wall_round_its_bend(tmp_path):
    runs = Run((0, 0, 0), (1, 0), 0, 2500), Run((2500, 0, 0), (0, 1), 2500, 4000)
    figures = ("characteristic_kN", "design_kN", "least_design_kN", "moment_design_kNm")
    figures += ("horizontal_characteristic_kN", "horizontal_design_kN")
    load = FoundationLoad(
        kind="wall",
        key="W",
        start_mm=(0, 0, 0),
        end_mm=(2500, 1500, 0),
        by_action_kN={},
        **dict.fromkeys(figures, 1.0),
    )
    straight = wall(openings=())
    bent = replace(straight, geometry=replace(straight.geometry, runs=runs), foundation_loads=(load,))
    write_drawings(results(bent), tmp_path, dxf=True, pdf=False)
    space = ezdxf.readfile(tmp_path / "issue-set/S-051.dxf").modelspace()
    (foot,) = space.query("LWPOLYLINE[layer=='CONCRETE-CUT']")
    assert shapely.LineString(foot.get_points("xy")).length == pytest.approx(4000, abs=1)
