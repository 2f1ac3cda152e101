"""Property sets for an `IfcModel`. A list is an enumerated value, and a float a length in the file's unit."""


def _property(model, name, value):
    if isinstance(value, list):
        return model.new(
            "IfcPropertyEnumeratedValue", name, None, [model.new("IfcLabel", one) for one in value]
        )
    kind = {bool: "IfcBoolean", float: "IfcPositiveLengthMeasure", str: "IfcLabel"}[type(value)]
    return model.new("IfcPropertySingleValue", name, None, model.new(kind, value))


def _set(model, name, values):
    return model.rooted(
        "IfcPropertySet", Name=name, HasProperties=[_property(model, *item) for item in values.items()]
    )


def state(model, element, set_name, **values):
    group = _set(model, set_name, values)
    model.rooted("IfcRelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=group)


def on_type(model, wall, set_name, **values):
    its_type = model.rooted("IfcWallType", HasPropertySets=[_set(model, set_name, values)])
    model.rooted("IfcRelDefinesByType", RelatedObjects=[wall], RelatingType=its_type)


def on_material(model, name, strength):
    material = model.material(name)
    if model.file.schema == "IFC2X3":
        model.new("IfcMechanicalConcreteMaterialProperties", Material=material, CompressiveStrength=strength)
        return
    value = model.new(
        "IfcPropertySingleValue", "CompressiveStrength", None, model.new("IfcPressureMeasure", strength)
    )
    model.new("IfcMaterialProperties", "Pset_MaterialConcrete", None, [value], material)
