"""A house small enough to calculate by hand: slabs that span 6 m between two walls 8 m long."""

from tests.support.ifc_builder import IfcModel, rectangle

WINDOW = (3000, 900, 5000, 2300)
DOOR = (6000, 0, 7000, 2100)


def house(storeys=2, openings=(WINDOW,), **options):
    """Walls are 200 thick and 2800 high, and slabs 200 thick. Each wall carries 3.1 m × 8 m of each slab."""
    model = IfcModel(**options)
    for level in range(storeys):
        model.storey(f"Floor {level + 1}", 3000 * level)
        model.wall((0, 0), (8000, 0), bottom=3000 * level, openings=openings, name=f"Front {level + 1}")
        model.wall((0, 6000), (8000, 6000), bottom=3000 * level, name=f"Back {level + 1}")
        model.slab(rectangle(0, -100, 8000, 6100), bottom=3000 * level + 2800, name=f"Slab {level + 1}")
    return model


def named(results, name):
    (element,) = (each for each in results.elements if each.name == name)
    return element


def check_of(element, role, check_id):
    checks = [c for part in element.parts if part.role == role for c in part.checks if c.id == check_id]
    return max(checks, key=lambda check: check.demand)
