"""Curtain walls and upright coverings, as the flat walls that the wind meets."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely
from msgspec import Struct

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.contacts import AxisSegment, Graph, WallNode
from pieli.checks.idealisation.contacts.plan import footprint, joined
from pieli.checks.idealisation.split import split_wall
from pieli.model.geometry import Point2, Run, rectangle, regions_of
from pieli.model.structure import Fitting, Wall

_THICKNESS = 50.0


class _Plane(Struct):
    """The edges of panels that lie in one upright plane."""

    line: AxisSegment
    edges: list[tuple[float, float, float, float]]
    """The ends along the line, the bottom and the top of each."""

    def holds(self, *points: Point2) -> bool:
        return all(abs(self.line.local(point)[1]) <= tolerances.CLADDING_REACH / 2 for point in points)


def curtain_walls(fittings: Sequence[Fitting], graph: Graph) -> list[WallNode]:
    """They are in no graph and weigh nothing. Each has the key of the nearest member, and so its building."""
    upright = [fitting for fitting in fittings if fitting.kind in ("curtain_wall", "cladding")]
    members = [node.member for node in graph.nodes if node.member.carries] if upright else []
    tree, walls = shapely.STRtree([footprint(member.plan) for member in members]), []
    for fitting in upright:
        for index in tree.query_nearest(footprint(fitting.plan), tolerances.FACADE_DEPTH, all_matches=False):
            for plane in _planes(fitting):
                for wall in _walls(plane, fitting, members[index].key):
                    pieces = split_wall(wall, [], (), [])[0]
                    walls += [WallNode(wall, graph.settings, piece, 0.0) for piece in pieces if piece.slices]
    return walls


def _planes(fitting: Fitting) -> list[_Plane]:
    """The longest edges come first and set the planes. Those across a pane or a mullion are too short."""
    edges = [
        (a, b, panel)
        for panel in fitting.panels
        for region in panel.plan
        for a, b in pairwise((*region.outline_mm, region.outline_mm[0]))
        if math.dist(a, b) > tolerances.CLADDING_REACH / 2
    ]
    planes: list[_Plane] = []
    for a, b, panel in sorted(edges, key=lambda edge: -round(math.dist(*edge[:2]))):
        plane = next((plane for plane in planes if plane.holds(a, b)), None)
        if plane is None:
            length = math.dist(a, b)
            direction = (b[0] - a[0]) / length, (b[1] - a[1]) / length
            planes.append(plane := _Plane(AxisSegment(a, direction, 0.0, length, _THICKNESS / 2), []))
        x0, x1 = sorted(plane.line.local(point)[0] for point in (a, b))
        plane.edges.append((x0, x1, panel.bottom, panel.top))
    return planes


def _walls(plane: _Plane, fitting: Fitting, key: str) -> Iterator[Wall]:
    """One rectangle for each stretch of panels."""
    for x0, x1 in joined((edge[:2] for edge in plane.edges), tolerances.CLADDING_REACH):
        own = [edge for edge in plane.edges if x0 <= edge[0] <= x1]
        bottom, top = min(edge[2] for edge in own), max(edge[3] for edge in own)
        if min(x1 - x0, top - bottom) > tolerances.WIND_CELL:
            yield Wall(
                key=key,
                global_id=fitting.global_id,
                name=fitting.name,
                ifc_class=fitting.ifc_class,
                storey=fitting.storey,
                carries=False,
                out_of_scope=fitting.kind,
                bottom=bottom,
                top=top,
                runs=(Run((*plane.line.point(x0), bottom), plane.line.direction, 0.0, x1 - x0),),
                length=x1 - x0,
                height=top - bottom,
                thickness=_THICKNESS,
                overall_thickness=_THICKNESS,
                face=regions_of(shapely.Polygon(rectangle(0.0, 0.0, x1 - x0, top - bottom))),
            )
