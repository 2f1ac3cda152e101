"""Welded mesh weighs the same in the results, the workbook, BVBS and IFC."""

import math
import re

import ifcopenshell
import numpy as np
import pytest

import pieli
from pieli.model.meshes import mesh_sheets
from tests.io.test_reinforced import errors, vertices_mm
from tests.support.house import house
from tests.support.workbook import read_workbook


@pytest.fixture(scope="module", params=["IFC2X3", "IFC4"])
def run(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("mesh")
    model = house(1, schema=request.param).write(folder / "house.ifc")
    results = pieli.check(model, settings={"reinforcement": {"wall_mesh": "#8-150"}})
    pieli.write(results, folder, outputs="xlsx,bvbs,ifc", model=model)
    sheets = [(e, sheet) for e in results.elements if e.is_cleared for sheet in mesh_sheets(e.bars)]
    assert sheets
    return folder, sheets, model


def test_the_wires_of_each_bvbs_record_add_up_to_its_mass(run):
    """The last figure of `e` counts the gaps, as in the guideline's drawn mesh."""
    folder, sheets, _ = run
    total = 0.0
    for line in (line for line in (folder / "bars.abs").read_text().splitlines() if line.startswith("BFMA@")):
        number, mass = re.search(r"@n(\d+)@e([\d.]+)@", line).groups()
        wires = re.findall(r"[XY]d8@x\d+@y\d+@l(\d+)@e\d+,(\d+)@", line)
        length = sum(int(each) * (int(gaps) + 1) for each, gaps in wires)
        assert length * math.pi * 16 * 7.85e-6 == pytest.approx(float(mass), rel=0.003)
        total += int(number) * float(mass)
    assert total == pytest.approx(sum(sheet.mass_kg for _, sheet in sheets))


def test_the_workbook_lists_sheets_and_not_their_wires(run):
    folder, sheets, _ = run
    book = read_workbook(folder / "schedule.xlsx")
    mesh, bars = (sum(row[-1] or 0 for row in book[name][1:]) for name in ("Welded mesh", "Bars"))
    assert mesh == pytest.approx(sum(sheet.mass_kg for _, sheet in sheets), abs=0.01)
    assert mesh + bars == pytest.approx(
        next(row for row in book["Totals"] if row[0] == "Total")[-1], abs=0.01
    )


def test_each_sheet_is_an_ifc_mesh_in_its_place(run):
    folder, sheets, model = run
    copy = ifcopenshell.open(folder / "reinforced.ifc")
    meshes = copy.by_type("IfcReinforcingMesh")
    assert len(meshes) == len(sheets)
    assert len(errors(folder / "reinforced.ifc")) == len(errors(model))
    element, sheet = sheets[0]
    x0, y0, x1, y1 = sheet.bounds
    local = np.array([element.geometry.runs[0].to_local(*point) for point in vertices_mm(meshes[0])])
    assert [*local.min(axis=0)[:2], *local.max(axis=0)[:2]] == pytest.approx([x0, y0, x1, y1], abs=5)
