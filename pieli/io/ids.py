"""What Pieli needs from an IFC export, as a buildingSMART Information Delivery Specification (IDS 1.0).

It accepts every way of stating a thing that the reader does. An IDS cannot ask for one of several ways, nor
see a material's properties from its element, so it cannot require a strength class: it checks any given.
"""

from pathlib import Path
from typing import Any

from lxml import etree
from lxml.builder import ElementMaker

from pieli.io.ifc.properties import PLACEHOLDERS, PROPERTIES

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

_GENERAL = "Pset_ConcreteElementGeneral"
_READABLE = {"strength_class": r".*[0-9].*", "exposure": r".*[Xx]([0Oo]|[CDSFAcdsfa][ \-]?[0-4]).*"}
"""What the value of each field's properties must hold, unless it is a placeholder."""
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
    root = ids.ids(info, ids.specifications(*_structure(), *_materials(), *_statements(), *_flags()))
    root.set(f"{{{_XSI}}}schemaLocation", f"{_IDS} {_IDS}/1.0/ids.xsd")
    path.write_bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))


def _structure() -> list[Any]:
    in_storey = ids.partOf(_entity("IFCBUILDINGSTOREY"))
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
    ]


def _statements() -> list[Any]:
    return [
        _specification(
            "The classes of concrete can be read",
            'Give the strength class in the name of the material, as in "Concrete C30/37", '
            f"as StrengthClass in {_GENERAL}, or as the material's CompressiveStrength. "
            'Give the exposure classes as in "XC4, XF1".',
            [_entity(*_CHECKED)],
            [_readable(name, pattern) for field, pattern in _READABLE.items() for name in PROPERTIES[field]],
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
    """Of any data type, as exporters also write these as text."""
    return ids.property(ids.propertySet(ids.simpleValue(property_set)), ids.baseName(ids.simpleValue(name)))


def _readable(name: str, pattern: str) -> Any:
    blanks = "|".join(map(_however_written, ("", name.lower(), *PLACEHOLDERS)))
    return ids.property(
        ids.propertySet(ids.simpleValue(_GENERAL)),
        ids.baseName(ids.simpleValue(name)),
        ids.value(_pattern(f"{pattern}|{blanks}")),
        cardinality="optional",
    )


def _however_written(word: str) -> str:
    """A pattern for the word in any letter case and with any punctuation."""
    gap = "[^A-Za-z0-9]*"
    return gap + "".join(f"[{letter}{letter.upper()}]{gap}" for letter in word)
