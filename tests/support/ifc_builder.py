"""Build small IFC models. Sizes are given in mm, and x, y and z are the building's whatever the options.

    model = IfcModel(unit="ft", schema="IFC2X3", rotation=30, offset=(2e9, 1e9, 0), brep=True)
    model.storey("Ground floor", 0)
    wall = model.wall((0, 0), (6000, 0), openings=[(1000, 0, 2000, 2100)])
    model.slab(rectangle(0, -100, 6000, 4000), bottom=2800)
    model.write(tmp_path / "house.ifc")  # or use model.file

Each method returns the IFC element. The same calls give the same GlobalIds.
"""

import math
import uuid
from itertools import count

import ifcopenshell
import ifcopenshell.guid
import shapely

CONCRETE = "Concrete C30/37"
_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "ft": 304.8}


def rectangle(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


class IfcModel:
    def __init__(self, *, schema="IFC4", unit="mm", rotation=0.0, offset=(0, 0, 0), brep=False, seed=0):
        """`rotation` is in degrees. `brep` bakes walls and holes into faces. `seed` varies GlobalIds."""
        self.file = ifcopenshell.file(schema=schema)
        self._scale, self._brep = 1 / _MILLIMETRES[unit], brep
        self._ids, self._materials, self._storeys = count(1 + seed * 10**9), {}, []
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        project = self.rooted(
            "IfcProject",
            Name="Test house",
            RepresentationContexts=[self.context],
            UnitsInContext=self._units(unit),
        )
        turn = math.cos(math.radians(rotation)), math.sin(math.radians(rotation)), 0
        self._site = self.new("IfcLocalPlacement", None, self.axes(offset, x=turn))
        self._building = self.rooted("IfcBuilding", Name="Building", ObjectPlacement=self._site)
        self.aggregate(project, [self._building])

    def write(self, path):
        self.file.write(str(path))
        return path

    # Elements. Each takes the options of `element`.

    def storey(self, name, elevation):
        """Later elements go in the highest storey that is not above them."""
        storey = self.rooted(
            "IfcBuildingStorey",
            Name=name,
            ObjectPlacement=self.placement((0, 0, elevation)),
            Elevation=elevation * self._scale,
        )
        self.aggregate(self._building, [storey])
        self._storeys.append((elevation, storey))
        return storey

    def wall(self, start, end, *, bottom=0, height=2800, thickness=200, openings=(), outline=None, **options):
        """Centred on the line. An opening is (x0, y0, x1, y1) from the start and base, or a list of points.

        `outline` replaces the rectangular elevation. `layers` are listed from the right of the line to its
        left.
        """
        length = math.dist(start, end)
        if options.get("layers"):
            thickness = sum(size for _, size in options["layers"])
        holes = [rectangle(*each) if isinstance(each, tuple) else each for each in openings]
        if self._brep:
            face = shapely.Polygon(outline or rectangle(0, 0, length, height))
            face = face.difference(shapely.union_all([shapely.Polygon(hole) for hole in holes]))
            items, holes = [self.faceted(part, thickness) for part in shapely.get_parts(face)], []
        elif outline:
            items = [self.through(outline, -thickness / 2, thickness / 2)]
        else:
            items = [self.box(0, -thickness / 2, 0, length, thickness / 2, height)]
        along = end[0] - start[0], end[1] - start[1], 0
        wall = self.element(
            items, **{"ifc_class": "IfcWall", "name": "Wall", "at": (*start, bottom), "x": along} | options
        )
        for hole in holes:
            self.opening(wall, [self.through(hole, -thickness, thickness)])
        return wall

    def slab(self, outline, *, bottom=2800, thickness=200, holes=(), **options):
        if options.get("layers"):
            thickness = sum(size for _, size in options["layers"])
        defaults = {"ifc_class": "IfcSlab", "name": "Slab", "at": (0, 0, bottom)}
        slab = self.element([self.upright(outline, 0, thickness)], **defaults | options)
        for hole in holes:
            self.opening(slab, [self.upright(hole, -100, thickness + 100)])
        return slab

    def beam(self, start, end, *, bottom=2400, width=300, depth=400, **options):
        along = end[0] - start[0], end[1] - start[1], 0
        body = self.box(0, -width / 2, 0, math.dist(start, end), width / 2, depth)
        return self.element(
            [body], **{"ifc_class": "IfcBeam", "name": "Beam", "at": (*start, bottom), "x": along} | options
        )

    def column(self, centre, *, bottom=0, height=2800, width=300, depth=300, diameter=None, **options):
        if diameter:
            circle = self.new("IfcCircleProfileDef", "AREA", None, self.axes_2d(), diameter / 2 * self._scale)
            body = self.extrusion(circle, height)
        else:
            body = self.box(-width / 2, -depth / 2, 0, width / 2, depth / 2, height)
        return self.element(
            [body], **{"ifc_class": "IfcColumn", "name": "Column", "at": (*centre, bottom)} | options
        )

    def footing(self, centre, *, top=0, length=1500, width=1500, height=500, steps=(), **options):
        """Its length is along x. `steps` are (length, width, height) on the base, and `top` is above them."""
        items, level = [], 0
        for a, b, rise in ((length, width, height), *steps):
            items.append(self.box(-a / 2, -b / 2, level, a / 2, b / 2, level + rise))
            level += rise
        return self.element(
            items, **{"ifc_class": "IfcFooting", "name": "Footing", "at": (*centre, top - level)} | options
        )

    def element(
        self,
        items,
        *,
        ifc_class,
        name="",
        at=(0, 0, 0),
        x=(1, 0, 0),
        material=CONCRETE,
        layers=None,
        type_name=None,
        predefined_type=None,
        load_bearing=True,
        external=None,
        global_id=None,
    ):
        """`material` is a name, a list of names or None, and `layers` are (name, thickness)."""
        element = self.rooted(
            ifc_class, Name=name, ObjectPlacement=self.placement(at, x), Representation=self.shape(items)
        )
        element.GlobalId = global_id or element.GlobalId
        if predefined_type:
            element.PredefinedType = predefined_type
        if type_name:
            element.ObjectType = type_name
        self.assign(element, material, layers)
        self.properties(element, LoadBearing=load_bearing, IsExternal=external)
        if (
            below := [each for each in self._storeys if each[0] <= at[2]]
            or sorted(self._storeys, key=lambda each: each[0])[:1]
        ):
            storey = max(below, key=lambda each: each[0])[1]
            self.rooted(
                "IfcRelContainedInSpatialStructure", RelatedElements=[element], RelatingStructure=storey
            )
        return element

    def opening(self, host, items):
        """The items are in the host's axes."""
        placement = self.new("IfcLocalPlacement", host.ObjectPlacement, self.axes())
        opening = self.rooted(
            "IfcOpeningElement", ObjectPlacement=placement, Representation=self.shape(items)
        )
        self.rooted("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)
        return opening

    # Relationships

    def aggregate(self, whole, parts):
        self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)

    def assign(self, element, material, layers=None):
        if layers:
            sized = [
                self.new("IfcMaterialLayer", self.material(name), size * self._scale) for name, size in layers
            ]
            assigned = self.new("IfcMaterialLayerSet", sized)
        elif isinstance(material, list):
            assigned = self.new("IfcMaterialList", [self.material(name) for name in material])
        elif material is None:
            return
        else:
            assigned = self.material(material)
        self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=assigned)

    def material(self, name):
        if name not in self._materials:
            self._materials[name] = self.new("IfcMaterial", name)
        return self._materials[name]

    def properties(self, element, **values):
        singles = [
            self.new(
                "IfcPropertySingleValue",
                name,
                None,
                self.new("IfcBoolean" if isinstance(value, bool) else "IfcLabel", value),
            )
            for name, value in values.items()
            if value is not None
        ]
        if singles:
            group = self.rooted(
                "IfcPropertySet", Name=f"Pset_{element.is_a()[3:]}Common", HasProperties=singles
            )
            self.rooted(
                "IfcRelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=group
            )

    # Representation items, in the element's axes

    def box(self, x0, y0, z0, x1, y1, z1):
        centre = self.axes_2d(((x0 + x1) / 2, (y0 + y1) / 2))
        profile = self.new(
            "IfcRectangleProfileDef", "AREA", None, centre, (x1 - x0) * self._scale, (y1 - y0) * self._scale
        )
        return self.extrusion(profile, z1 - z0, self.axes((0, 0, z0)))

    def upright(self, plan, z0, z1):
        """An outline in x and y, extruded upwards."""
        return self.extrusion(self.profile(plan), z1 - z0, self.axes((0, 0, z0)))

    def through(self, elevation, y0, y1):
        """An outline in x and z, extruded along y."""
        return self.extrusion(self.profile(elevation), y1 - y0, self.axes((0, y1, 0), z=(0, -1, 0)))

    def faceted(self, elevation, thickness):
        """A shapely polygon in x and z as a BRep, centred on y = 0."""
        rings = [ring.coords[:-1] for ring in shapely.get_rings(shapely.orient_polygons(elevation))]
        front, back = (
            [[(x, y, z) for x, z in ring] for ring in rings] for y in (-thickness / 2, thickness / 2)
        )
        sides = [
            [[a[i], a[i - 1], b[i - 1], b[i]]]
            for a, b in zip(front, back, strict=True)
            for i in range(len(a))
        ]
        return self.brep([front, [ring[::-1] for ring in back], *sides])

    def brep(self, faces):
        """Each face is its outline and then its holes."""

        def bound(kind, loop):
            return self.new(kind, self.new("IfcPolyLoop", [self.point(each) for each in loop]), True)

        bounds = [
            [bound("IfcFaceOuterBound", outer), *(bound("IfcFaceBound", hole) for hole in holes)]
            for outer, *holes in faces
        ]
        return self.new(
            "IfcFacetedBrep", self.new("IfcClosedShell", [self.new("IfcFace", each) for each in bounds])
        )

    def clipped(self, item, point, normal):
        """Without what lies on the side of the plane that the normal points to."""
        across = (0, 1, 0) if normal[1] == 0 else (1, 0, 0)
        half = self.new("IfcHalfSpaceSolid", self.new("IfcPlane", self.axes(point, across, normal)), False)
        return self.new("IfcBooleanClippingResult", "DIFFERENCE", item, half)

    def mapped(self, items, *, to=(0, 0, 0), x=(1, 0, 0), y=None, scale=1.0):
        shown = self.new("IfcShapeRepresentation", self.context, "Body", "SweptSolid", items)
        target = self.new(
            "IfcCartesianTransformationOperator3D",
            self.direction(x),
            y and self.direction(y),
            self.point(to),
            scale,
            None,
        )
        return self.new("IfcMappedItem", self.new("IfcRepresentationMap", self.axes(), shown), target)

    def extrusion(self, profile, depth, position=None):
        return self.new(
            "IfcExtrudedAreaSolid",
            profile,
            position or self.axes(),
            self.direction((0, 0, 1)),
            depth * self._scale,
        )

    def profile(self, outline):
        points = [self.point(each) for each in outline]
        return self.new(
            "IfcArbitraryClosedProfileDef", "AREA", None, self.new("IfcPolyline", [*points, points[0]])
        )

    def shape(self, items):
        if not items:
            return None
        kinds = {
            "IfcFacetedBrep": "Brep",
            "IfcMappedItem": "MappedRepresentation",
            "IfcBooleanClippingResult": "Clipping",
        }
        body = self.new(
            "IfcShapeRepresentation", self.context, "Body", kinds.get(items[0].is_a(), "SweptSolid"), items
        )
        return self.new("IfcProductDefinitionShape", None, None, [body])

    # Plain entities

    def new(self, name, *values, **named):
        return self.file.create_entity(name, *values, **named)

    def rooted(self, name, **named):
        return self.new(
            name, GlobalId=ifcopenshell.guid.compress(uuid.UUID(int=next(self._ids)).hex), **named
        )

    def point(self, coordinates):
        return self.new("IfcCartesianPoint", [each * self._scale for each in coordinates])

    def direction(self, ratios):
        return self.new("IfcDirection", [each / math.hypot(*ratios) for each in ratios])

    def axes(self, origin=(0, 0, 0), x=(1, 0, 0), z=(0, 0, 1)):
        return self.new("IfcAxis2Placement3D", self.point(origin), self.direction(z), self.direction(x))

    def axes_2d(self, origin=(0, 0)):
        return self.new("IfcAxis2Placement2D", self.point(origin))

    def placement(self, origin, x=(1, 0, 0)):
        return self.new("IfcLocalPlacement", self._site, self.axes(origin, x))

    def _units(self, unit):
        length = self.new(
            "IfcSIUnit", UnitType="LENGTHUNIT", Prefix={"mm": "MILLI", "cm": "CENTI"}.get(unit), Name="METRE"
        )
        if unit == "ft":
            factor = self.new("IfcMeasureWithUnit", self.new("IfcLengthMeasure", 0.3048), length)
            exponents = self.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
            length = self.new("IfcConversionBasedUnit", exponents, "LENGTHUNIT", "FOOT", factor)
        return self.new(
            "IfcUnitAssignment", [length, self.new("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN")]
        )
