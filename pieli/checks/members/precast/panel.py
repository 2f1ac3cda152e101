"""A precast wall as a grid of cells, each with its thickness and weight."""

from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely

from pieli.model.actions import Array
from pieli.model.geometry import Point3, area_of
from pieli.model.structure import Wall

_CELL = 100.0
_CONCRETE_WEIGHT = 25e-6
_FINEST = 5.0
"""Corners that are closer than this share a line of the grid."""


class Chord(NamedTuple):
    """An unbroken height of concrete in an upright cut."""

    bottom: float
    top: float
    thickness: float
    """The least."""
    area: float
    centre: float
    inertia: float

    @property
    def depth(self) -> float:
        return self.top - self.bottom


class Panel:
    """Arrays are by column and row. The other layers, and all that is no part of the core, weigh evenly."""

    def __init__(self, wall: Wall) -> None:
        self.wall, face = wall, shapely.make_valid(area_of(wall.face))
        recesses = [
            (shapely.make_valid(shapely.Polygon(r.outline_mm)), r.remaining_mm) for r in wall.recesses
        ]
        corners = shapely.get_coordinates([face, *(area for area, _ in recesses)])
        self.x_edges, self.y_edges = (_lines(corners[:, axis], *face.bounds[axis::2]) for axis in (0, 1))
        self.x, self.y = ((edges[:-1] + edges[1:]) / 2 for edges in (self.x_edges, self.y_edges))
        self.length, self.height = (float(edges[-1] - edges[0]) for edges in (self.x_edges, self.y_edges))
        points = np.meshgrid(self.x, self.y, indexing="ij")
        self.thickness = shapely.contains_xy(face, *points) * wall.thickness
        for area, remaining in recesses:
            self.thickness = np.minimum(
                self.thickness, np.where(shapely.contains_xy(area, *points), remaining, np.inf)
            )
        self.area = np.outer(np.diff(self.x_edges), np.diff(self.y_edges)) * (self.thickness > 0)
        core = self.area * self.thickness * _CONCRETE_WEIGHT
        core *= min(wall.weight / core.sum(), 1.0)
        self._core_weight = float(core.sum())
        self.weight = core + (wall.weight - self._core_weight) * self.area / self.area.sum()
        self.chords = [self._chords(column) for column in self.thickness]

    @cached_property
    def centre_of_gravity(self) -> Point3:
        wall, moment, layered = self.wall, 0.0, 0.0
        for sign, layers in ((-1, wall.layers_behind), (1, wall.layers_in_front)):
            reached = wall.thickness / 2
            for layer in layers:
                weight = layer.thickness_mm * layer.unit_weight_kN_m3
                moment += sign * weight * (reached + layer.thickness_mm / 2)
                layered, reached = layered + weight, reached + layer.thickness_mm
        z = moment / layered * (1 - self._core_weight / wall.weight) if layered else 0.0
        x, y = (self.weight.sum(axis=1) @ self.x, self.weight.sum(axis=0) @ self.y)
        return float(x / wall.weight), float(y / wall.weight), z

    def column_at(self, x: float) -> int:
        return int(np.clip(np.searchsorted(self.x_edges, x) - 1, 0, len(self.x) - 1))

    def _chords(self, thickness: Array) -> list[Chord]:
        """From the bottom up."""
        chords, heights = [], np.diff(self.y_edges)
        for is_solid, run in groupby(range(len(thickness)), lambda row: bool(thickness[row] > 0)):
            rows = list(run)
            if is_solid:
                areas = thickness[rows] * heights[rows]
                centre = float(areas @ self.y[rows] / areas.sum())
                inertia = float(areas @ ((self.y[rows] - centre) ** 2 + heights[rows] ** 2 / 12))
                bottom, top = self.y_edges[[rows[0], rows[-1] + 1]].tolist()
                chords.append(
                    Chord(bottom, top, float(thickness[rows].min()), float(areas.sum()), centre, inertia)
                )
        return chords


def _lines(corners: Array, low: float, high: float) -> Array:
    """Through every corner, and between them no further apart than a cell."""
    kept = [low]
    for corner in np.unique(corners).tolist():
        if kept[-1] + _FINEST < corner < high - _FINEST:
            kept.append(corner)
    spans = zip(kept, [*kept[1:], high], strict=True)
    pieces = [np.linspace(start, end, int(np.ceil((end - start) / _CELL)) + 1)[:-1] for start, end in spans]
    return np.append(np.concatenate(pieces), high)
