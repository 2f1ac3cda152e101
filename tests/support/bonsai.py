"""A stand-in for Bonsai in real Blender. In what Pieli uses, it behaves as Bonsai 0.8.1 does.

- An element with no shape is an empty, and each part of an element has an object of its own.
- A model at map coordinates is shown about a false origin, which the scene holds in the model's units.
- A move or an edit reaches the model only through the two operators. The edit of a wall with openings cannot.
"""

import math
import sys
import types
from contextlib import contextmanager

import bpy
import ifcopenshell
import ifcopenshell.api
import ifcopenshell.geom
import numpy as np
from ifcopenshell.util.placement import get_local_placement
from ifcopenshell.util.unit import calculate_unit_scale
from mathutils import Matrix

_OFFSETS = ("blender_offset_x", "blender_offset_y", "blender_offset_z")
_AXIS = ("blender_x_axis_abscissa", "blender_x_axis_ordinate")


class Store:
    """What `bonsai.tool.Ifc` answers."""

    def __init__(self, path, false_origin, turn):
        self._path, self._model = str(path), ifcopenshell.open(str(path))
        self._metres, self._objects, self._saved = calculate_unit_scale(self._model), {}, {}
        self._to_model = np.array(Matrix.Rotation(turn, 4, "Z"))
        self._to_model[:3, 3] = np.multiply(false_origin, self._metres)
        for element in self._model.by_type("IfcElement"):
            if not element.is_a("IfcOpeningElement"):
                self._show(element)

    def get(self):
        return self._model

    def get_path(self):
        return self._path

    def get_object(self, element):
        return self._objects.get(element.id())

    def get_entity(self, shape):
        return next((self._model.by_id(id) for id, own in self._objects.items() if own == shape), None)

    def is_moved(self, shape):
        return not np.allclose(shape.matrix_world, self._saved[shape.name], atol=1e-4)

    def is_edited(self, shape):
        return not np.allclose(shape.scale, 1)

    def write_placement(self, shape):
        matrix = self._to_model @ np.array(shape.matrix_world)
        ifcopenshell.api.run(
            "geometry.edit_object_placement", self._model, product=self.get_entity(shape), matrix=matrix
        )
        self._saved[shape.name] = shape.matrix_world.copy()

    def write_shape(self, shape):
        element = self.get_entity(shape)
        if element.HasOpenings:
            return
        shape.data.transform(Matrix.Diagonal((*shape.scale, 1)))
        shape.scale = 1, 1, 1
        body = ifcopenshell.api.run(
            "geometry.add_mesh_representation",
            self._model,
            context=element.Representation.Representations[0].ContextOfItems,
            vertices=[[tuple(vertex.co) for vertex in shape.data.vertices]],
            faces=[[tuple(face.vertices) for face in shape.data.polygons]],
        )
        element.Representation.Representations = [body]

    def _show(self, element):
        mesh = None
        if element.Representation:
            found = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
            points, faces = (
                np.reshape(flat, (-1, 3)) for flat in (found.geometry.verts, found.geometry.faces)
            )
            mesh = bpy.data.meshes.new(element.GlobalId)
            mesh.from_pydata(points.tolist(), [], faces.tolist())
        placement = get_local_placement(element.ObjectPlacement)
        placement[:3, 3] *= self._metres
        shape = self._objects[element.id()] = bpy.data.objects.new(f"{element.is_a()}/{element.Name}", mesh)
        shape.matrix_world = self._saved[shape.name] = Matrix(np.linalg.inv(self._to_model) @ placement)
        bpy.context.scene.collection.objects.link(shape)


def _operator(name, action):
    def execute(self, context):
        action(bpy.data.objects[self.obj])
        return {"FINISHED"}

    members = {"bl_idname": f"bim.{name}", "bl_label": name, "execute": execute}
    return type(
        name, (bpy.types.Operator,), members | {"__annotations__": {"obj": bpy.props.StringProperty()}}
    )


@contextmanager
def opened(path, false_origin, turn):
    """A model, with this point of it at Blender's origin. Gives `bonsai.tool.Ifc`."""
    store = Store(path, false_origin, turn)
    texts = dict(zip((*_OFFSETS, *_AXIS), (*false_origin, math.cos(turn), math.sin(turn)), strict=True))
    fields = {name: bpy.props.StringProperty(default=str(value)) for name, value in texts.items()}
    fields["has_blender_offset"] = bpy.props.BoolProperty(default=True)
    georeference = type("Georeference", (bpy.types.PropertyGroup,), {"__annotations__": fields})
    classes = (
        georeference,
        _operator("edit_object_placement", store.write_placement),
        _operator("update_representation", store.write_shape),
    )
    for made in classes:
        bpy.utils.register_class(made)
    bpy.types.Scene.BIMGeoreferenceProperties = bpy.props.PointerProperty(type=georeference)
    sys.modules["bonsai.tool"] = types.SimpleNamespace(Ifc=store)
    yield store
    # Blender does not exit while these are left.
    del sys.modules["bonsai.tool"], bpy.types.Scene.BIMGeoreferenceProperties
    for made in classes:
        bpy.utils.unregister_class(made)
