"""One element's geometry as a STEP file of its own, for the kernel.

The products and placements are written afresh, and what the kernel reads otherwise than Pieli is spelt out.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from pieli.io.ifc.curves import must_be_degrees
from pieli.io.ifc.frames import Entity, UnsupportedError, axes_of
from pieli.io.ifc.placements import Placements
from pieli.model.geometry import Point3

_HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('{}'));
ENDSEC;
DATA;"""
_LOCATED = ("IfcCartesianPoint", "IfcAxis2Placement2D", "IfcAxis2Placement3D")


class Placed(NamedTuple):
    """The geometry of one product or opening."""

    placement: Entity
    items: Sequence[Entity]


def excerpt(
    model: Any, project: Entity, placements: Placements, body: Placed, openings: Sequence[Placed]
) -> tuple[str, list[int]]:
    """The file, and the numbers of the body and of each opening in it."""
    roots = [root for placed in (body, *openings) for root in (placed.placement, *placed.items)]
    records = {
        record.id(): record
        for root in (project.UnitsInContext, *roots)
        if root is not None
        for record in model.traverse(root)
        if record.id()
    }
    file = _Writer(max(records), placements)
    for record in records.values():
        file.copy(record)
    context = file.project(project.UnitsInContext, in_degrees=any(map(must_be_degrees, records.values())))
    products = [file.product("IFCBUILDINGELEMENTPROXY", body, context, "$")]
    for opening in openings:
        predefined_type = [] if model.schema == "IFC2X3" else ["$"]
        products.append(file.product("IFCOPENINGELEMENT", opening, context, *predefined_type))
        file.rooted("IFCRELVOIDSELEMENT", products[0], products[-1])
    text = "\n".join([_HEADER.format(model.schema_identifier), *file.lines, "ENDSEC;", "END-ISO-10303-21;"])
    return text, [int(reference[1:]) for reference in products]


class _Writer:
    """Each method that adds a record returns the reference to it."""

    def __init__(self, last_number: int, placements: Placements) -> None:
        self.lines: list[str] = []
        self._number, self._placements = last_number, placements

    def copy(self, record: Entity) -> None:
        if record.is_a() in _LOCATED and record[0] is None:
            raise ValueError("The kernel would put it at the origin.")
        if record.is_a() == "IfcAxis2Placement3D" and record[1] is not None and record[2] is None:
            along = self._vector("IFCDIRECTION", axes_of(record).x)
            self.lines.append(
                f"#{record.id()}=IFCAXIS2PLACEMENT3D(#{record[0].id()},#{record[1].id()},{along});"
            )
        else:
            self.lines.append(f"{record.to_string(True)};")

    def project(self, units: Entity, *, in_degrees: bool) -> str:
        """Returns its context."""
        named = [unit for unit in units.Units if getattr(unit, "UnitType", None) != "PLANEANGLEUNIT"]
        assignment = f"#{units.id()}"
        if in_degrees:
            radian = self._add("IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)")
            factor = self._add(f"IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE({math.radians(1)}),{radian})")
            exponents = self._add("IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0)")
            degree = self._add(f"IFCCONVERSIONBASEDUNIT({exponents},.PLANEANGLEUNIT.,'DEGREE',{factor})")
            assignment = self._add(f"IFCUNITASSIGNMENT(({_listed(named)},{degree}))")
        origin = self._add(f"IFCAXIS2PLACEMENT3D({self._vector('IFCCARTESIANPOINT', (0.0, 0.0, 0.0))},$,$)")
        context = self._add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{origin},$)")
        self.rooted("IFCPROJECT", "$", "$", "$", f"({context})", assignment)
        return context

    def product(self, name: str, placed: Placed, context: str, *rest: str) -> str:
        body = self._add(f"IFCSHAPEREPRESENTATION({context},'Body','SolidModel',({_listed(placed.items)}))")
        shape = self._add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        return self.rooted(name, "$", self._placement(placed.placement), shape, "$", *rest)

    def rooted(self, name: str, *values: str) -> str:
        return self._add(f"{name}('{self._number:022d}',$,$,$,{','.join(values)})")

    def _placement(self, placement: Entity) -> str:
        try:
            frame = self._placements.in_file(placement)
        except UnsupportedError:
            return f"#{placement.id()}"
        origin = self._vector("IFCCARTESIANPOINT", frame.origin)
        z, x = self._vector("IFCDIRECTION", frame.z), self._vector("IFCDIRECTION", frame.x)
        return self._add(f"IFCLOCALPLACEMENT($,{self._add(f'IFCAXIS2PLACEMENT3D({origin},{z},{x})')})")

    def _vector(self, name: str, values: Point3) -> str:
        return self._add(f"{name}(({','.join(f'{value:.16E}' for value in values)}))")

    def _add(self, record: str) -> str:
        self._number += 1
        self.lines.append(f"#{self._number}={record};")
        return f"#{self._number}"


def _listed(records: Sequence[Entity]) -> str:
    return ",".join(f"#{record.id()}" for record in records)
