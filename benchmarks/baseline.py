"""What any IFC tool pays first: open a model and mesh its members. `baseline.py MODEL`"""

import sys

import ifcopenshell
import ifcopenshell.geom

CLASSES = ("IfcWall", "IfcSlab", "IfcColumn", "IfcBeam", "IfcFooting")
THREADS = 2


def mesh_members(path: str) -> int:
    model = ifcopenshell.open(path)
    members = [member for name in CLASSES for member in model.by_type(name)]
    iterator = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, THREADS, include=members)
    meshed, more = 0, iterator.initialize()
    while more:
        iterator.get()
        meshed, more = meshed + 1, iterator.next()
    return meshed


if __name__ == "__main__":
    print(mesh_members(sys.argv[1]))
