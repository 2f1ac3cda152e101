"""From loads on bodies to loads on nodes, and the resultants of forces."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from pieli.checks.analysis.elastic.loading import BodyLoad
from pieli.checks.analysis.elastic.mesh import Indices, Mesh, Meshes, ShellMesh
from pieli.checks.idealisation.analytical import Body
from pieli.checks.idealisation.contacts import UprightNode
from pieli.checks.loads.cases import AreaLoad, PointLoads
from pieli.model.actions import Array


class NodalLoads:
    def __init__(self, loads: Sequence[BodyLoad], meshes: Meshes, cases: int) -> None:
        self.forces = np.zeros((len(meshes.points), 6, cases))
        self.on_faces: dict[Body, Array] = {}
        """For the walls and columns that are designed: elements by nodes by six by cases, in their own axes.
        It is the part of each element's nodal forces that does not pass through its edges."""
        groups: dict[tuple[Body, bool], list[PointLoads]] = defaultdict(list)
        for load in loads:
            points = _as_points(load, meshes) if isinstance(load, AreaLoad) else load
            groups[load.body, points.on_face].append(points)
        for (body, on_face), group in groups.items():
            mesh = meshes.of[body]
            local = _on_elements(mesh, group)
            if on_face:
                local[:, :, 3:] += mesh.fixed_end_moments(local[:, :, :3].sum(axis=1))
            if on_face and isinstance(body.node, UprightNode) and body.node.is_designed:
                self.on_faces[body] = local
            nodal = _gathered(mesh.elements.ravel(), len(mesh.points)) @ local.reshape(-1, 6 * cases)
            self.forces[meshes.nodes[body]] += np.kron(np.eye(2), body.axes.T) @ nodal.reshape(-1, 6, cases)


def applied(loads: Sequence[BodyLoad], at: Array) -> Array:
    """Six by cases: the resultant of the loads as they were given, whatever the mesh made of them."""
    points = [load.resultant() if isinstance(load, AreaLoad) else load for load in loads]
    places, directions, amounts = _rows(points)
    return np.asarray(moved(directions[..., None], places, at)[..., 0].T @ amounts)


def moved(forces: Array, points: Array, to: Array) -> Array:
    """Forces and moments, as points by six by cases, with the moments taken about other points."""
    result = forces.copy()
    result[:, 3:] += np.cross((points - to)[..., None], forces[:, :3], axis=1)
    return result


def resultant(forces: Array, points: Array, at: Array) -> Array:
    """Six by cases."""
    return np.asarray(moved(forces, points, at).sum(axis=0))


def _as_points(load: AreaLoad, meshes: Meshes) -> PointLoads:
    mesh = meshes.of[load.body]
    assert isinstance(mesh, ShellMesh)
    centres, areas = mesh.pieces(load.area)
    points = load.body.to_world(centres)
    return PointLoads(load.body, points, load.direction, np.outer(areas, load.pressure), on_face=True)


def _rows(loads: Sequence[PointLoads]) -> tuple[Array, Array, Array]:
    directions = np.repeat([load.direction for load in loads], [len(load.points) for load in loads], axis=0)
    return (
        np.concatenate([load.points for load in loads]),
        directions,
        np.concatenate([load.amounts for load in loads]),
    )


def _on_elements(mesh: Mesh, loads: Sequence[PointLoads]) -> Array:
    """Elements by nodes by six by cases, in the body's axes. A load off the mesh brings its moment along."""
    points, directions, amounts = _rows(loads)
    found = mesh.locate(points)
    local = moved(directions[..., None], points, found.points)[..., 0] @ np.kron(np.eye(2), mesh.body.axes.T)
    width = 6 * mesh.elements.shape[1]
    values = found.weights[:, :, None] * local[:, None, :]
    rows = width * found.elements[:, None] + np.arange(width)
    shares = sparse.csc_array(
        (values.ravel(), rows.ravel(), width * np.arange(len(points) + 1)),
        shape=(width * len(mesh.elements), len(points)),
    )
    return np.asarray(shares @ amounts).reshape(*mesh.elements.shape, 6, -1)


def _gathered(targets: Indices, count: int) -> sparse.csc_array:
    """The matrix that adds each row to its target."""
    return sparse.csc_array(
        (np.ones(len(targets)), targets, np.arange(len(targets) + 1)), (count, len(targets))
    )
