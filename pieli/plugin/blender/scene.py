"""The results as Blender needs them: text, colours, meshes and curves, in metres."""

from typing import Any

import numpy as np
import shapely

from pieli.checks.assessment import NOT_SELECTED
from pieli.io.solids import Prism, prisms_of
from pieli.model.actions import Array
from pieli.model.geometry import run_at
from pieli.model.results import Element, Results, Status
from pieli.text.stability import stability_warnings
from pieli.text.utilisations import in_percent

_FAR_MM = 1e6
"""Blender's coordinates are single precision, so a model further out is shown at the origin."""

_STATUS_COLOURS = {
    "fail": (0.8, 0.02, 0.02),
    "not_checked": (0.35, 0.15, 0.6),
    "out_of_scope": (0.6, 0.6, 0.6),
}
_PASS_COLOURS = {0.0: (0.05, 0.3, 0.8), 0.5: (0.05, 0.6, 0.2), 1.0: (0.9, 0.7, 0.02)}
_ORDER: tuple[Status, ...] = ("fail", "not_checked", "pass", "out_of_scope")


def scene_of(results: Results) -> dict[str, Any]:
    places = [element.geometry.runs[0].origin_mm for element in results.elements if element.geometry]
    centre = np.median(places or [(0.0, 0.0, 0.0)], axis=0).round(-3)
    origin = np.where(np.abs(centre) > _FAR_MM, centre, 0.0)
    elements = sorted(results.elements, key=lambda e: (_ORDER.index(e.status), -(e.utilisation or 0)))
    counts = (f"{results.count(status)} {status.replace('_', ' ')}" for status in _ORDER)
    return {
        "summary": " ".join([f"{results.code}: {', '.join(counts)}.", *stability_warnings(results)]),
        "origin": (origin / 1000).tolist(),
        "elements": [_element(element, origin) for element in elements],
        "findings": [finding for finding in results.findings if not finding.waived],
    }


def _element(element: Element, origin: Array) -> dict[str, Any]:
    vertices: list[list[float]] = []
    faces: list[list[int]] = []
    for prism in prisms_of(element):
        points, polygons = _mesh(prism)
        faces += [[index + len(vertices) for index in polygon] for polygon in polygons]
        vertices += ((points - origin) / 1000).round(4).tolist()
    return {
        "key": element.key,
        "global_id": element.global_id,
        "name": element.name,
        "mark": element.mark or "",
        "status": element.status,
        "selected": element.reason != NOT_SELECTED,
        "reason": element.reason or "",
        "utilisation": in_percent(element.utilisation or 0.0) / 100,
        "drawing": element.drawing or "",
        "colour": (*_colour(element), 1.0),
        "vertices": vertices,
        "faces": faces,
        "bars": _bars(element, origin),
    }


def _colour(element: Element) -> tuple[float, ...]:
    if element.status != "pass":
        return _STATUS_COLOURS[element.status]
    channels = zip(*_PASS_COLOURS.values(), strict=True)
    return tuple(
        float(np.interp(element.utilisation or 0.0, list(_PASS_COLOURS), channel)) for channel in channels
    )


def _mesh(prism: Prism) -> tuple[Array, list[list[int]]]:
    flat = [point for ring in prism.rings for point in ring]
    index, count = {point: i for i, point in enumerate(flat)}, len(flat)
    face = shapely.Polygon(prism.rings[0], prism.rings[1:])
    triangles = list(shapely.get_parts(shapely.constrained_delaunay_triangles(face))) if face.is_valid else []
    caps = [
        [index[x, y] for x, y in shapely.get_coordinates(triangle)[:3].tolist()] for triangle in triangles
    ]
    edges = [
        (index[a], index[b]) for ring in prism.rings for a, b in zip(ring, ring[1:] + ring[:1], strict=True)
    ]
    base = np.vstack(prism.base())
    sides = [[a, b, b + count, a + count] for a, b in edges]
    return np.vstack([base, base + prism.sweep]), [
        *caps,
        *([i + count for i in cap[::-1]] for cap in caps),
        *sides,
    ]


def _bars(element: Element, origin: Array) -> list[dict[str, Any]]:
    """Only bars that passed, as in the other outputs. The model's own are in the scene already."""
    if not element.is_cleared or element.geometry is None or element.bars_from == "model":
        return []
    rows = []
    for bars in element.bars:
        line = bars.centre_line(4)
        run = run_at(element.geometry.runs, float(line[:, 0].mean()) + bars.step_mm[0] * (bars.count - 1) / 2)
        points = np.array([run.to_world(*point) for point in line.tolist()])
        step = np.array(run.to_world(*(line[0] + bars.step_mm).tolist())) - points[0]
        rows.append(
            {
                "radius": bars.diameter_mm / 2000,
                "points": ((points - origin) / 1000).round(4).tolist(),
                "step": (step / 1000).tolist(),
                "count": bars.count,
            }
        )
    return rows
