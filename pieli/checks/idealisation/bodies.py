"""Each member as a shell, a bar or a rigid block, with its stiffness."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.codes import DesignCode
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import UP, Bar, Body, RigidBlock, Rigidities, Shell, level_axes
from pieli.checks.idealisation.contacts import BeamNode, ColumnNode, Node, SlabNode, WallNode
from pieli.checks.idealisation.contacts.plan import footprint
from pieli.checks.idealisation.split import ElevationBox
from pieli.geometry.sections import properties_of
from pieli.model.actions import Array
from pieli.model.errors import InputError, NotCheckedError
from pieli.model.structure import Column, Footing

POISSON = 0.2
_MODULI = {"steel": 210_000.0, "timber": 11_000.0}
_SHEAR_AREA = 5 / 6


def bodies_of(node: Node, code: DesignCode) -> list[Body]:
    """A wall has one for each straight run, and a slab one for each separate part."""
    if isinstance(node, WallNode):
        return list(_wall_shells(node, code))
    if isinstance(node, SlabNode):
        return list(_slab_shells(node, code))
    if isinstance(node, ColumnNode):
        return [_column_bar(node, code)]
    if isinstance(node, BeamNode):
        return [_beam_bar(node, code)]
    if isinstance(node.member, Footing) and node.member.form in ("strip", "ground_beam"):
        return [_strip_bar(node, node.member, code)]
    if isinstance(node.member, Footing) and node.member.form == "raft":
        return [raft_shell(node, node.member, concrete_modulus(node, code))]
    centre = (*footprint(node.member.plan).centroid.coords[0], (node.bottom + node.top) / 2)
    return [RigidBlock(node=node, origin=np.array(centre), axes=np.eye(3), weight=node.member.weight)]


def is_concrete(node: Node) -> bool:
    return node.member.material.family == "concrete" and node.member.carries


def is_precast(node: Node) -> bool:
    """As its design has it: the settings overrule the model."""
    if node.settings.source("concrete.precast") == "settings":
        return node.settings.concrete.precast
    return node.member.precast or (isinstance(node, SlabNode) and node.member.one_way)


def is_open_frame(node: Node) -> bool:
    """A column of no known shape that is as wide as a portal. No bar on its axis stands for it."""
    member = node.member
    is_unknown = isinstance(member, Column) and bool(member.blocked)
    return is_unknown and math.dist(node.bounds[:2], node.bounds[3:5]) > tolerances.WIDEST_COLUMN


def is_flight(slab: SlabNode) -> bool:
    return slab.member.use == "stair" and slab.slope > tolerances.LEVEL_FLOOR_SLOPE


def concrete_modulus(node: Node, code: DesignCode) -> float:
    """A class that the code does not have stops the member's own design, and not the building's analysis."""
    choices = node.settings.concrete
    with suppress(InputError, NotCheckedError):
        if name := choices.strength_class or node.member.material.strength_class:
            return code.concrete.map_concrete(name)[0].modulus
    return code.concrete.map_concrete(choices.default_strength_class)[0].modulus


def _wall_shells(node: WallNode, code: DesignCode) -> Iterator[Shell]:
    face = footprint(portion.region for portion in node.piece.portions)
    box, choices, concrete = node.piece.box, node.settings.analysis, is_concrete(node)
    lintels = tuple(
        ElevationBox(crossing.opening.x0, crossing.opening.y1, crossing.opening.x1, crossing.top)
        for crossing in node.piece.crossings
        if crossing.significant and crossing.portion and concrete
    )
    runs = [
        (segment, face.intersection(shapely.box(segment.x0, box.y0 - 1, segment.x1, box.y1 + 1)))
        for segment in node.segments
    ]
    parts = [(segment, part) for segment, shape in runs for part in _areas(shape)]
    area, thickness = sum(part.area for _, part in parts), node.member.thickness
    for segment, part in parts:
        yield Shell(
            node=node,
            origin=np.array((*segment.origin, node.datum)),
            axes=level_axes(segment.direction),
            weight=node.weight * part.area / area,
            shape=part,
            thickness=thickness if concrete else max(thickness, tolerances.NOMINAL_THICKNESS),
            modulus=concrete_modulus(node, code) if concrete else tolerances.NOMINAL_MODULUS,
            membrane_share=choices.wall_stiffness if concrete else 1.0,
            bending_share=choices.wall_bending_stiffness if concrete else 1.0,
            cell=tolerances.WALL_CELL if node.is_designed else tolerances.NOMINAL_CELL,
            lintels=lintels,
            lintel_share=choices.lintel_stiffness,
        )


def _slab_shells(node: SlabNode, code: DesignCode) -> Iterator[Shell]:
    slab, concrete = node.member, is_concrete(node)
    (dx, dy), (gx, gy) = node.span_direction or main_direction(node.suspended), slab.gradient
    along, normal = _unit(np.array((dx, dy, gx * dx + gy * dy))), _unit(np.array((-gx, -gy, 1.0)))
    axes = np.array((along, np.cross(normal, along), normal))
    centre = node.suspended.centroid.coords[0][:2]
    origin = np.array((*centre, node.underside(centre) + node.depth / 2))
    for part in _areas(node.suspended):
        yield Shell(
            node=node,
            origin=origin,
            axes=axes,
            weight=slab.weight * part.area / node.shape.area,
            shape=in_plane_of(origin, axes, part),
            thickness=slab.thickness if concrete else max(slab.thickness, tolerances.NOMINAL_THICKNESS),
            modulus=concrete_modulus(node, code) if concrete else tolerances.NOMINAL_MODULUS,
            membrane_share=tolerances.FLIGHT_MEMBRANE_SHARE if is_flight(node) else 1.0,
            bending_share=node.settings.analysis.slab_stiffness if concrete else 1.0,
            cell=tolerances.SLAB_CELL if concrete else tolerances.NOMINAL_CELL,
            spans_along_x=node.span_direction is not None,
        )


def raft_shell(node: Node, raft: Footing, modulus: float) -> Shell:
    """Its x is the footing's, and its y the opposite of the footing's z."""
    along = np.array((*raft.run.direction, 0.0))
    origin, axes = (
        np.array(raft.run.to_world(0.0, raft.height / 2)),
        np.array((along, np.cross(UP, along), UP)),
    )
    return Shell(
        node=node,
        origin=origin,
        axes=axes,
        weight=raft.weight,
        shape=in_plane_of(origin, axes, footprint(raft.plan)),
        thickness=raft.height,
        modulus=modulus,
        membrane_share=1.0,
        bending_share=node.settings.analysis.slab_stiffness,
        cell=tolerances.SLAB_CELL,
    )


def in_plane_of(origin: Array, axes: Array, plan: BaseGeometry) -> BaseGeometry:
    """An area in plan, lifted on to a plane and given in its axes."""
    shape = shapely.transform(plan, lambda points: (points - origin[:2]) @ np.linalg.inv(axes[:2, :2]))
    return shape if shape.is_valid else shapely.make_valid(shape, method="structure", keep_collapsed=False)


def main_direction(shape: BaseGeometry) -> tuple[float, float]:
    """That which most of an outline runs along or square to, as near to the world's x as it can be."""
    rings = shapely.get_rings(shapely.get_parts(shape))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    edges = np.diff(corners, axis=0)[np.diff(ring) == 0]
    lengths, turns = np.hypot(*edges.T), np.exp(4j * np.arctan2(edges[:, 1], edges[:, 0]))
    longest = np.argsort(-lengths.round(), kind="stable")[:50]
    support = (abs(turns[longest, None] - turns) < 0.05) @ lengths
    angle = float(np.angle(turns[longest[support.round().argmax()]])) / 4
    return math.cos(angle), math.sin(angle)


def _column_bar(node: ColumnNode, code: DesignCode) -> Bar:
    column, segment = node.member, node.segments[0]
    across = np.array((*segment.direction, 0.0))
    share = node.settings.analysis.column_stiffness
    rigidities = _rigidities(node, code, (column.width, column.depth, column.height), share, column.round)
    return Bar(
        node=node,
        origin=np.array((*segment.point(column.width / 2), node.bottom)),
        axes=np.array((UP, across, np.cross(UP, across))),
        weight=column.weight * (node.top - node.bottom) / column.height,
        length=node.top - node.bottom,
        rigidities=_of_polygon(rigidities, column) if column.section and is_concrete(node) else rigidities,
        cell=tolerances.SLAB_CELL,
    )


def _of_polygon(rectangle: Rigidities, column: Column) -> Rigidities:
    """Those of its extent, scaled to its section. The product of inertia is left out."""
    area, _, (i_xx, i_zz), _ = properties_of(column.section)
    whole = column.width * column.depth
    solid, modulus = area / whole, rectangle.axial / whole
    # Saint-Venant's torsion constant goes with A⁴/I_p.
    torsion = solid**4 * whole * (column.width**2 + column.depth**2) / (12 * (i_xx + i_zz))
    return Rigidities(
        axial=modulus * area,
        torsion=torsion * rectangle.torsion,
        bending_y=modulus * i_zz,
        bending_z=modulus * i_xx,
        shear_y=solid * rectangle.shear_y,
        shear_z=solid * rectangle.shear_z,
    )


def _beam_bar(node: BeamNode, code: DesignCode) -> Bar:
    beam = node.member
    start, end = np.array(beam.start), np.array(beam.end)
    length = float(np.linalg.norm(end - start))
    along = (end - start) / length
    across = _unit(np.cross(UP, along))
    share = node.settings.analysis.slab_stiffness
    return Bar(
        node=node,
        origin=start,
        axes=np.array((along, across, np.cross(along, across))),
        weight=beam.weight,
        length=length,
        rigidities=_rigidities(node, code, (beam.width, beam.depth, length), share),
        cell=tolerances.SLAB_CELL,
    )


def _strip_bar(node: Node, strip: Footing, code: DesignCode) -> Bar:
    along = np.array((*strip.run.direction, 0.0))
    share = node.settings.analysis.slab_stiffness
    return Bar(
        node=node,
        origin=np.array(strip.run.to_world(0.0, strip.height / 2)),
        axes=np.array((along, np.cross(UP, along), UP)),
        weight=strip.weight,
        length=strip.length,
        rigidities=_rigidities(node, code, (strip.width, strip.height, strip.length), share),
        cell=tolerances.FINE_CELL,
    )


def _rigidities(
    node: Node, code: DesignCode, size: tuple[float, float, float], share: float, round: bool = False
) -> Rigidities:
    """`size` is the width, depth and length of the whole member. `share` is left after cracking."""
    b, h, length = (max(side, tolerances.LEAST_SUPPORT_LENGTH) for side in size)
    family = node.member.material.family
    if node.member.blocked and 0 < node.member.volume < tolerances.LEAST_FILL_OF_OUTLINE * b * h * length:
        b = h = math.sqrt(node.member.volume / length)
    if is_concrete(node):
        modulus = share * concrete_modulus(node, code)
    else:
        modulus = _MODULI.get(family, tolerances.NOMINAL_MODULUS)
    area = b * h * (math.pi / 4 if round else 1.0)
    gyration = 1 / 16 if round else 1 / 12
    thin, wide = sorted((b, h))
    torsion = area * thin**2 * (1 / 3 - 0.21 * thin / wide)
    if family == "steel":
        # The steel of a rolled or hollow section lies far from its centre.
        solid = min(max(node.member.volume / length / area, tolerances.LEAST_SOLID_SHARE), 1.0)
        area, torsion, gyration = solid * area, solid * torsion, gyration * (2 - solid)
    shear_modulus = modulus / (2 * (1 + POISSON))
    return Rigidities(
        axial=modulus * area,
        torsion=tolerances.CRACKED_TORSION_SHARE * shear_modulus * torsion,
        bending_y=modulus * area * gyration * h**2,
        bending_z=modulus * area * gyration * b**2,
        shear_y=_SHEAR_AREA * shear_modulus * area,
        shear_z=_SHEAR_AREA * shear_modulus * area,
    )


def _areas(shape: BaseGeometry) -> list[BaseGeometry]:
    return [part for part in shapely.get_parts(shape) if part.area > 1.0]


def _unit(vector: Array) -> Array:
    return vector / np.linalg.norm(vector)
