"""Solids cut by plane arithmetic are those that OpenCASCADE gives."""

import pytest
import shapely

from pieli.geometry.projection import view_along
from pieli.io.ifc.pieces import Slicer, SolidPiece
from tests.support.ifc_builder import IfcModel
from tests.support.real_models import real_model
from validation.geometry import compare


@pytest.mark.parametrize("start", range(7))
def test_a_tail_with_no_width_does_not_stretch_a_solid(start):
    ring = [(0, 0), (900, 0), (900, 500), (400, 500), (400, 800), (400 - 1e-9, 800), (400 - 1e-9, 500)]
    area = shapely.Polygon([*ring, (0, 500)][start:] + ring[:start])
    slicer = Slicer(view_along((0.0, -1.0, 0.0), (0.0, 0.0, 0.0)))
    (solid,) = slicer.solids([SolidPiece(area, (0.0, 0.0, 0.0), (0.0, 0.0, 200.0))], 0.0, 200.0)
    assert max(z for _, _, z in solid.points) == 500
    assert solid.volume == pytest.approx(900 * 500 * 200)


def test_generated_solids(tmp_path):
    model = IfcModel(unit="ft", rotation=25, offset=(5e5, 2e5, 0))
    gable = model.clipped(model.box(0, 0, 0, 5000, 200, 6000), (0, 0, 2500), (-1, 0, 5))
    model.opening(model.element([gable], ifc_class="IfcWall"), [model.box(900, 120, 800, 2000, 300, 4000)])
    model.element([model.mapped([model.box(0, 0, 0, 300, 400, 2800)], y=(0, -1, 0))], ifc_class="IfcColumn")
    model.column((3000, 3000), diameter=400)
    found = compare(model.write(tmp_path / "a.ifc"))
    assert (len(found.volumes), found.differing) == (3, [])


@pytest.mark.real_models
def test_the_solids_of_a_real_model():
    found = compare(real_model("revit-2x3-schependomlaan-structural-nl"))
    assert len(found.volumes) > 500
    assert found.differing == []
