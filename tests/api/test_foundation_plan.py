"""From a model to its foundation plan, as data, as a sheet and in the workbook."""

import ezdxf
import pytest

import pieli
from pieli.model.geometry import rectangle
from tests.support.ifc_builder import IfcModel
from tests.support.workbook import read_workbook

LOADS = "element;action;axial_kN\nLight;permanent;200\nHeavy;permanent;600\nPost;permanent;400\n"


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """Two like walls with no footings, a column on a cap, and a wall on a raft. No wind blows."""
    folder, model = tmp_path_factory.mktemp("foundations"), IfcModel()
    model.wall((0, 0), (4000, 0), name="Light", height=2800, thickness=200)
    model.wall((0, 3000), (4000, 3000), name="Heavy", height=2800, thickness=200)
    model.column((8000, 0), name="Post", width=400, depth=400, height=2500)
    model.footing((8000, 0), length=2000, width=2000, height=800, name="Cap")
    for at in ((x, y) for x in (7400, 8600) for y in (-600, 600)):
        model.column(at, bottom=-6750, height=6000, ifc_class="IfcPile", name="Pile")
    model.wall((12_000, 0), (16_000, 0), name="Rafted", height=2000)
    model.slab(rectangle(11_500, -2500, 16_500, 2500), bottom=-300, thickness=300, name="Raft")
    (folder / "loads.csv").write_text(LOADS)
    settings = {"wind": {"speed_m_s": 0}, "slabs": {"assumed_thickness_mm": 0}}
    results = pieli.check(model.write(folder / "model.ifc"), settings=settings, loads=folder / "loads.csv")
    pieli.write(results, folder / "out", outputs=["dxf", "xlsx"])
    return {element.name: element for element in results.elements}, folder / "out"


def test_a_wall_has_its_load_per_metre(checked):
    """600/4 + 2.8·0.2·25 = 164 kN/m, and 1.35 and 0.9 times that."""
    (load,) = checked[0]["Heavy"].foundation_loads
    assert load.by_action_kN == {"permanent": 656.0}
    expected = {"permanent": 164.0, "characteristic": 164.0, "design": 221.4, "least_design": 147.6}
    assert {name: load.along_wall_kN_m[name] for name in expected} == pytest.approx(expected, rel=0.03)


def test_a_proposal_does_not_split_like_walls(checked):
    light, heavy = checked[0]["Light"], checked[0]["Heavy"]
    assert light.proposal.size_mm < heavy.proposal.size_mm
    assert light.mark == heavy.mark


def test_the_workbook_lists_walls_columns_and_piles(checked):
    """A pile carries (400 + 10 + 80)/4 = 122.5 kN."""
    book = read_workbook(checked[1] / "schedule.xlsx")
    heading, *rows = book["Foundation loads"]
    piles = [dict(zip(heading, row, strict=True)) for row in rows if row[1] == "pile"]
    assert [(pile["No."], pile["Permanent"]) for pile in piles] == [(f"P{n}", 122.5) for n in (1, 2, 3, 4)]
    assert sorted(row[1] for row in rows if row[0].startswith("L")) == ["column", "wall", "wall", "wall"]


@pytest.mark.parametrize(
    ("name", "shown"), [("foundations-01", "P4"), ("Cap", "Pile cap"), ("Raft", "Top bars across")]
)
def test_each_has_a_sheet(checked, name, shown):
    elements, folder = checked
    drawing = ezdxf.readfile(folder / "drawings" / f"{elements[name].mark if name in elements else name}.dxf")
    assert shown in {text.dxf.text for layout in drawing.layouts for text in layout.query("TEXT")}
