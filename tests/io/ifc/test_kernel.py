"""Geometry that needs OpenCASCADE, and what a failure there costs."""

import math

import pytest

import pieli
from pieli.io.ifc import kernel
from tests.support.ifc_builder import IfcModel
from tests.support.recognised import codes, structure_of

FAILING_WORKER = """
import os, sys, time
sys.path.insert(0, {folder!r})
import kernel_worker
del sys.path[0]
mesh = kernel_worker._mesh

def failing(geom, product):
    if getattr(product.Representation.Representations[0].Items[0].SweptArea, "SemiAxis1", 0) == 123:
        {failure}
    return mesh(geom, product)

kernel_worker._mesh = failing
kernel_worker.main()
"""


def ellipse(model, a, b, depth, position=None, scale=1.0):
    profile = model.new("IfcEllipseProfileDef", "AREA", None, model.axes_2d(), a * scale, b * scale)
    return model.extrusion(profile, depth, position)


@pytest.mark.parametrize(("schema", "unit", "scale"), [("IFC2X3", "ft", 1 / 304.8), ("IFC4", "mm", 1.0)])
def test_the_kernel_cuts_in_the_right_unit_and_place(schema, unit, scale):
    model = IfcModel(schema=schema, unit=unit, offset=(2.685e9, 1e9, 0))
    wall = model.wall((1000, 0), (6000, 0), bottom=500)
    model.opening(wall, [ellipse(model, 600, 400, 400, model.axes((2000, 200, 1500), z=(0, -1, 0)), scale)])
    (wall,) = structure_of(model).walls
    assert 5000 * 2800 - wall.volume / 200 == pytest.approx(math.pi * 600 * 400, rel=0.02)
    assert wall.runs[0].origin_mm == pytest.approx((2.685e9 + 1000, 1e9, 500), abs=0.2, rel=0)
    assert (len(wall.openings), wall.doubts) == (1, ())


@pytest.mark.parametrize(
    ("failure", "timeout", "reason"),
    [("os._exit(139)", 60, "crashes the geometry kernel"), ("time.sleep(600)", 1.5, "not ready in 1.5 s")],
    ids=["crash", "hang"],
)
def test_a_crash_or_a_hang_costs_one_element(tmp_path, monkeypatch, failure, timeout, reason):
    worker = tmp_path / "worker.py"
    worker.write_text(FAILING_WORKER.format(folder=str(kernel._WORKER.parent), failure=failure), "utf-8")
    monkeypatch.setattr(kernel, "_WORKER", worker)
    model = IfcModel()
    for name, axis, x in (("Bad", 123, 0), ("Next", 250, 5000)):
        model.element([ellipse(model, axis, 250, 2800)], ifc_class="IfcColumn", name=name, at=(x, 0, 0))
    model.column((10_000, 0), name="Plain")
    results = pieli.check(model.file, settings={"limits": {"geometry_timeout_s": timeout}})
    elements = {element.name: element for element in results.elements}
    assert elements["Bad"].status == "not_checked"
    assert reason in elements["Bad"].reason
    assert (elements["Next"].status, elements["Plain"].status) == ("pass", "pass")


def test_without_a_kernel_an_uncut_wall_still_weighs_but_cannot_pass(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel, "_WORKER", tmp_path / "missing.py")
    model = IfcModel()
    hole = ellipse(model, 600, 400, 400, model.axes((2000, 200, 1500), z=(0, -1, 0)))
    model.opening(model.wall((0, 0), (5000, 0)), [hole])
    structure = structure_of(model)
    assert structure.walls[0].weight == 70_000  # 5 × 2.8 × 0.2 m³ × 25 kN/m³
    assert structure.walls[0].doubts
    assert "unreadable-opening" in codes(structure)
