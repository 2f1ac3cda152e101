"""Footings that are no plain block, from the model to their verdicts."""

import pytest
from msgspec.structs import astuple

import pieli
from tests.support.ifc_builder import IfcModel
from tests.support.recognised import structure_of

BASE = (-1000, -1000, 0, 1000, 1000, 500)


def model_of(*boxes):
    model = IfcModel()
    model.storey("Ground", 0)
    model.element([model.box(*box) for box in boxes], ifc_class="IfcFooting", name="F", at=(0, 0, -1000))
    return model


def footings_of(model, folder):
    model.write(folder / "model.ifc")
    return {element.name: element for element in pieli.check(folder / "model.ifc").elements}


def test_a_bent_strip_is_two_blocks():
    (footing,) = structure_of(model_of((0, 0, 0, 6000, 1000, 500), (0, 1000, 0, 1000, 3000, 500))).footings
    sizes = [(block.x1 - block.x0, block.z1 - block.z0) for block in footing.blocks]
    assert (sizes, footing.blocked, footing.reduced) == ([(6000, 1000), (1000, 2000)], None, None)


def test_a_stepped_underside_is_a_block_at_each_level():
    (footing,) = structure_of(model_of((0, 0, 0, 4000, 800, 500), (4000, 0, 300, 7000, 800, 800))).footings
    assert [astuple(block) for block in footing.blocks] == [
        (0, 4000, -400, 400, 0, 500),
        (4000, 7000, -400, 400, 300, 800),
    ]


def test_a_pedestal_off_the_centre_is_checked(tmp_path):
    model = model_of(BASE, (50, -300, 500, 650, 300, 1000))
    model.column((350, 0), height=1000)
    footing = footings_of(model, tmp_path)["F"]
    assert footing.status == "pass"
    assert "pedestal" in {check.id for check in footing.parts[0].checks}


def test_a_socket_is_checked_with_its_base(tmp_path):
    walls = [(-400, -400, 400, -200), (-400, 200, 400, 400), (-400, -200, -200, 200), (200, -200, 400, 200)]
    model = model_of(BASE, *((x0, y0, 500, x1, y1, 1000) for x0, y0, x1, y1 in walls))
    model.column((0, 0), bottom=-450, height=3000)
    footing = footings_of(model, tmp_path)["F"]
    assert footing.status == "pass"
    assert {"bearing", "punching", "tie", "socket_depth"} <= {check.id for check in footing.parts[0].checks}


def test_a_squat_stub_weighs_and_is_not_checked_on_the_ground(tmp_path):
    """The column, the stub and the pad weigh 2.25 + 8 + 50 kN."""
    model = model_of(BASE)
    model.footing((0, 0), length=800, width=800, height=500, name="Stub")
    model.column((0, 0), height=1000)
    found = footings_of(model, tmp_path)
    assert (found["Stub"].status, [check.id for check in found["Stub"].parts[0].checks]) == (
        "pass",
        ["pedestal"],
    )
    assert found["F"].base_reaction_kN["permanent"] == pytest.approx(60.25, abs=0.01)
