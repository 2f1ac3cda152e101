"""Time the elastic analysis of one building in Pieli, and its shells in PyNite."""

import time
from pathlib import Path

from pieli.api.arguments import as_sources
from pieli.checks.analysis.elastic.mesh import Meshes, ShellMesh
from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.analysis.statics import take_down
from pieli.checks.codes import design_code
from pieli.checks.idealisation.buildings import idealise, structural_nodes
from pieli.checks.idealisation.contacts import Graph, buildings_of
from pieli.checks.loads import addressed, building_loads
from pieli.checks.recognition import recognise, worth_reading
from pieli.io.ifc import read_model
from pieli.model.settings import Settings
from pieli.runtime.progress import silent

_WEIGHT = 1e5
"""N on each member. It only sizes the springs of footings that are not modelled."""


def solution_seconds(model: Path) -> tuple[float, float]:
    """Pieli meshes, assembles and solves every load case. PyNite gets that mesh, and one case."""
    settings = Settings()
    building = read_model(as_sources(model), settings, silent, worth_reading(settings), 1)
    structure, code = recognise(building, settings, 1), design_code(settings)
    graph = Graph(structure, buildings_of(structure), settings)
    loads = building_loads(graph, structure, settings, code, addressed((), structure))
    takedown = take_down(graph, loads, structure, code)
    (nodes,) = structural_nodes(graph)
    analytical = idealise(nodes, graph, code, dict.fromkeys(nodes, _WEIGHT))
    start = time.perf_counter()
    solution = Solution(analytical, graph, loads, takedown, code)
    ours = time.perf_counter() - start
    return ours, _pynite_seconds(solution.meshes)


def _pynite_seconds(meshes: Meshes) -> float:
    """It has no joints between unlike meshes, so each shell is held alone, which is quicker to solve."""
    from Pynite import FEModel3D

    start, model = time.perf_counter(), FEModel3D()
    model.add_material("concrete", 33e3, 13.75e3, 0.2, 25e-6)
    for index, mesh in enumerate(mesh for mesh in meshes.of.values() if isinstance(mesh, ShellMesh)):
        names = [model.add_node(f"{index}.{n}", *point) for n, point in enumerate(mesh.points.tolist())]
        for number, corners in enumerate(mesh.elements.tolist()):
            name = model.add_quad(
                f"{index}.{number}", *(names[corner] for corner in corners), mesh.body.thickness, "concrete"
            )
            model.add_quad_surface_pressure(name, 1e-3)
        for name in names:
            for way in ("DX", "DY", "DZ"):
                model.def_support_spring(name, way, 1.0)
    model.analyze_linear(check_stability=False)
    return time.perf_counter() - start
