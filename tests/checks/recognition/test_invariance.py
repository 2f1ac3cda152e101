"""The same building gives the same structure however it is written."""

import math

import msgspec
import pytest

from tests.support.ifc_builder import IfcModel, rectangle
from tests.support.recognised import structure_of

PLACE = ("run", "runs", "plan", "start", "end", "bottom", "top", "entity_id", "key", "global_id")


def house(**options):
    model = IfcModel(**options)
    model.storey("Ground", 0)
    door, window = (4300, 0, 5214.4, 2133.6), (812.85, 900, 2400, 2300)
    model.wall((0, 0), (6000, 0), openings=[door, window], name="Front")
    model.wall((6000, 0), (6000, 4000), layers=[("Concrete", 150), ("Wool", 200), ("Brick", 85)], name="Side")
    model.wall((6000, 4000), (1000, 6000), outline=[(0, 0), (5000, 0), (5000, 3500), (0, 2500)], name="Gable")
    model.wall((0, 0), (0, 3000), openings=[(0, 0, 900, 2100)], name="Stub")
    model.column((3000, 2000), width=250, depth=400, name="Oblong")
    model.column((4000, 2000), diameter=350, name="Round")
    model.footing((3000, 2000), length=1200, width=1800, steps=[(600, 700, 300)])
    model.beam((0, 2000), (6000, 2000))
    model.slab(rectangle(0, 0, 6000, 4000), holes=[rectangle(1000, 1000, 2000, 1500)])
    return structure_of(model)


def local(structure):
    return {
        member.name: {
            name: value for name, value in msgspec.structs.asdict(member).items() if name not in PLACE
        }
        for member in structure.members
    }


@pytest.mark.parametrize(
    "options",
    [
        {"unit": "m"},
        {"unit": "cm"},
        {"unit": "ft", "schema": "IFC2X3"},
        {"schema": "IFC4X3"},
        {"brep": True},
        {"rotation": 90},
        {"rotation": 180, "brep": True},
        {"rotation": 217.3, "unit": "m"},
        {"rotation": 31, "offset": (2.685e9, -1.2e9, 450_000), "unit": "ft", "brep": True},
        {"rotation": -48, "offset": (2.5e7, 6.7e9, 0)},
    ],
    ids=str,
)
def test_members_are_equal_and_move_with_the_building(options):
    plain, other = house(), house(**options)
    assert local(other) == local(plain)
    angle, (dx, dy, dz) = math.radians(options.get("rotation", 0)), options.get("offset", (0, 0, 0))
    moved = {member.name: member for member in other.members}
    for member in (*plain.walls, *plain.columns, *plain.footings):
        twin = moved[member.name]
        run, twin_run = (getattr(version, "run", None) or version.runs[0] for version in (member, twin))
        x, y, z = run.to_world(700, 300, 50)
        expected = (
            dx + x * math.cos(angle) - y * math.sin(angle),
            dy + x * math.sin(angle) + y * math.cos(angle),
            dz + z,
        )
        assert twin_run.to_world(700, 300, 50) == pytest.approx(expected, abs=0.2, rel=0)


def test_a_wall_is_measured_from_where_it_was_drawn():
    model = IfcModel()
    model.wall((6000, 5000), (0, 5000), openings=[(4000, 900, 5500, 2300)])
    (wall,) = structure_of(model).walls
    assert wall.openings == (((4000, 900), (5500, 900), (5500, 2300), (4000, 2300)),)
    assert wall.runs[0].to_world(4000, 900) == pytest.approx((2000, 5000, 900))
