"""What Pieli needs from an IFC export, as a buildingSMART Information Delivery Specification (IDS 1.0)."""

from pathlib import Path
from typing import Any

from lxml import etree
from lxml.builder import ElementMaker

_IDS = "http://standards.buildingsmart.org/IDS"
_XS = "http://www.w3.org/2001/XMLSchema"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_NAMESPACES: Any = {None: _IDS, "xs": _XS, "xsi": _XSI}
ids = ElementMaker(namespace=_IDS, nsmap=_NAMESPACES)
xs = ElementMaker(namespace=_XS, nsmap=_NAMESPACES)

_WALLS = "IFCWALL", "IFCWALLSTANDARDCASE"
_COLUMNS = "IFCCOLUMN", "IFCCOLUMNSTANDARDCASE"
_CHECKED = *_WALLS, *_COLUMNS, "IFCFOOTING"
_CARRYING = *_CHECKED, "IFCSLAB", "IFCSLABSTANDARDCASE", "IFCBEAM", "IFCBEAMSTANDARDCASE"

_CONCRETE = r".*([Cc]oncrete|CONCRETE|[Bb][eé]ton|BETON|[Hh]ormig[oó]n|[Cc]alcestruzzo|[Бб]етон).*"
_STRENGTH_CLASS = r".*(C ?[0-9]{2,3}[/_\-][0-9]{2,3}|[BKВ] ?[0-9]{2}|[0-9]{2} ?MPa).*"
_MASONRY = r".*([Mm]asonry|[Bb]lock|[Mm]auerwerk|[Pp]oren|[Bb]loque|[Hh]arkko|[Aa]erated).*"
_A_REAL_NAME = r"[^<].*"


def write_ids(path: Path) -> None:
    """Write the specification, for the engineer to send to whoever exports the model."""
    info = ids.info(
        ids.title("Export requirements for the structural check with Pieli"),
        ids.version("1"),
        ids.description(
            "What an IFC model needs so that its concrete walls, columns and footings can be checked "
            "without guesses. Export the whole building, as loads are taken down from the roof."
        ),
        ids.purpose("Structural design of concrete"),
    )
    root = ids.ids(info, ids.specifications(*_structure(), *_materials(), *_flags()))
    root.set(f"{{{_XSI}}}schemaLocation", f"{_IDS} {_IDS}/1.0/ids.xsd")
    path.write_bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))


def _structure() -> list[Any]:
    in_storey = ids.partOf(_entity("IFCBUILDINGSTOREY"), relation="IFCRELCONTAINEDINSPATIALSTRUCTURE")
    return [
        _specification(
            "The model has named storeys",
            "Results, plans and overrides go by storey.",
            [_entity("IFCBUILDINGSTOREY")],
            [_attribute("Name")],
            must_exist=True,
        ),
        _specification(
            "Walls, columns and footings are named and lie in a storey",
            "Export them as IfcWall, IfcColumn and IfcFooting, split by storey, and not as proxies.",
            [_entity(*_CHECKED)],
            [_attribute("Name"), in_storey],
            must_exist=True,
        ),
        _specification(
            "Openings have a shape",
            "A wall with an opening that cannot be read is left unchecked.",
            [_entity("IFCOPENINGELEMENT", "IFCOPENINGSTANDARDCASE")],
            [_attribute("Representation")],
        ),
    ]


def _materials() -> list[Any]:
    return [
        _specification(
            "Members have a material",
            "Give each member or its type a named material. Keep the layers of walls and slabs.",
            [_entity(*_CARRYING)],
            [ids.material(ids.value(_pattern(_A_REAL_NAME)))],
        ),
        _specification(
            "Concrete names its strength class",
            'Write the class in the name of the material, as in "Concrete C30/37". Blockwork needs none.',
            [_entity(*_CHECKED), ids.material(ids.value(_pattern(_CONCRETE)))],
            [ids.material(ids.value(_pattern(f"({_STRENGTH_CLASS})|({_MASONRY})")))],
        ),
    ]


def _flags() -> list[Any]:
    return [
        _specification(
            "Walls say whether they bear load and whether they are external",
            "Export the common property sets. IsExternal decides the wind load and the exposure class.",
            [_entity(*_WALLS)],
            [_flag("Pset_WallCommon", "LoadBearing"), _flag("Pset_WallCommon", "IsExternal")],
        ),
        _specification(
            "Columns say whether they bear load",
            "Export the common property sets.",
            [_entity(*_COLUMNS)],
            [_flag("Pset_ColumnCommon", "LoadBearing")],
        ),
    ]


def _specification(
    name: str, instructions: str, applies_to: list[Any], requires: list[Any], *, must_exist: bool = False
) -> Any:
    return ids.specification(
        ids.applicability(*applies_to, minOccurs=str(int(must_exist)), maxOccurs="unbounded"),
        ids.requirements(*requires),
        name=name,
        ifcVersion="IFC2X3 IFC4 IFC4X3_ADD2",
        instructions=instructions,
    )


def _entity(*classes: str) -> Any:
    if len(classes) == 1:
        return ids.entity(ids.name(ids.simpleValue(classes[0])))
    return ids.entity(ids.name(xs.restriction(*(xs.enumeration(value=c) for c in classes), base="xs:string")))


def _pattern(pattern: str) -> Any:
    return xs.restriction(xs.pattern(value=pattern), base="xs:string")


def _attribute(name: str) -> Any:
    return ids.attribute(ids.name(ids.simpleValue(name)))


def _flag(property_set: str, name: str) -> Any:
    return ids.property(
        ids.propertySet(ids.simpleValue(property_set)),
        ids.baseName(ids.simpleValue(name)),
        dataType="IFCBOOLEAN",
    )
