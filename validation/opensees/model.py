"""A building in OpenSees, on one conforming grid, from its description and the stated idealisation alone.

Every offset and hinge is a short, stiff bar between two nodes. A slab is rigid over the head of a column.
"""

import math
import sys
from collections import defaultdict
from itertools import count, pairwise, product

import numpy as np
import shapely

from validation.opensees.grid import eccentricity_of, plan_lines, tributary, wall_levels, within
from validation.random_buildings import (
    FINISHES,
    FOOTING_HEIGHT,
    PAD_WIDTH,
    STOREY_HEIGHT,
    STRIP_WIDTH,
)

MODULUS, POISSON, UNIT_WEIGHT = 22e3 * 3.8**0.3, 0.2, 25e-6
"""Of C30/37."""
WALL, LINTEL, SLAB = 1, 2, 3
MEMBRANE_SHARES = {WALL: 0.5, LINTEL: 0.15, SLAB: 1.0}
BENDING_SHARE, COLUMN_SHARE, TORSION_SHARE = 0.35, 0.5, 0.1
SUBGRADE, SIDEWAYS_SHARE = 0.1, 2 / 3
_LINK = (1e6, 3e4, 3e4, 1e10, 1e10, 1e10)
"""A, E, G, J and the two I of a stiff bar."""
_BAND = 40.0
"""mm beyond a wall's top or end: the row of nodes from which what it meets there is linked."""
_SLACK = 1e-9
"""Of a stiff bar's rigidities: what it keeps of those that it should not have."""


class Model:
    def __init__(self, ops, building, refinement):
        self.ops, self.building = ops, building
        self.tags, self.nodes, self.places, self.orientations = count(1), {}, {}, {}
        self.weights, self.cells, self.bars, self.springs, self.heads = {}, {}, {}, {}, {}
        self.arms, self.corners = defaultdict(list), defaultdict(list)
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.timeSeries("Constant", 1)
        for tag, share in MEMBRANE_SHARES.items():
            thickness = float(building.slab_thickness if tag == SLAB else building.wall_thickness)
            section = share * MODULUS, POISSON, thickness, 0.0, BENDING_SHARE / share
            ops.section("ElasticMembranePlateSection", tag, *section)
        self.lines, self.levels = (
            [plan_lines(building, axis, refinement) for axis in (0, 1)],
            wall_levels(building, refinement),
        )
        for storey in range(building.storeys):
            self._slab(storey)
        for wall in building.walls:
            self._wall(wall)
        for strip in building.strips:
            self._strip(strip)
        for wall in building.walls:
            self._joints(wall)
        for number, centre in enumerate(building.columns):
            self._column(number, centre)
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("Mumps", "-matrixType", 1) if sys.platform == "linux" else ops.system("UmfPack")
        ops.algorithm("Linear", "-factorOnce")
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")

    # Nodes and elements

    def _node(self, member, *place):
        place = tuple(round(float(value), 1) for value in place)
        if (member, place) not in self.nodes:
            tag = self.nodes[member, place] = next(self.tags)
            self.places[tag] = np.array(place)
            self.ops.node(tag, *place)
        return self.nodes[member, place]

    def found(self, member, *place):
        return self.nodes.get((member, tuple(round(float(value), 1) for value in place)))

    def _weigh(self, nodes, weight):
        for node in nodes:
            self.weights[node] = self.weights.get(node, 0.0) + weight / len(nodes)

    def _shell(self, nodes, section, weight):
        tag = next(self.tags)
        self.ops.element("ASDShellQ4", tag, *nodes, section)
        self._weigh(nodes, weight)
        return tag

    def _orientation(self, z_axis):
        if z_axis not in self.orientations:
            self.orientations[z_axis] = next(self.tags)
            self.ops.geomTransf("Linear", self.orientations[z_axis], *z_axis)
        return self.orientations[z_axis]

    def _link(self, first, second, free_first=(), free_second=()):
        """Rigid, but for turning about these of X and Y at each end. It must be square to them, or nearly.

        One whose second end is free does not twist either.
        """
        run = abs(self.places[second] - self.places[first])
        z_axis = min((*free_second, *free_first), key=run.item, default=run.argmin())
        codes = {
            name: (axis in free_first) + 2 * (axis in free_second)
            for name, axis in (("-releasez", z_axis), ("-releasey", 1 - z_axis))
        }
        orientation = self._orientation(tuple(np.eye(3)[z_axis].tolist()))
        releases = (word for name, code in codes.items() if code for word in (name, code))
        section = np.multiply(_LINK, (1, 1, 1, _SLACK if free_second else 1, 1, 1)).tolist()
        tag = next(self.tags)
        self.ops.element("elasticBeamColumn", tag, first, second, *section, orientation, *releases)
        return tag

    def _band(self, wall, edge, outward):
        """A row of nodes beside an edge of a wall, on links that stay square to that edge as it bends.

        A membrane's own rotation in its plane cannot hold them so. Two arms that meet at a hinge between
        each two nodes do, and add no stiffness to the edge.
        """
        across = 1 - wall.axis
        band = [
            self._node(("band", node, tuple(outward)), *self.places[node] + _BAND * outward) for node in edge
        ]
        for on_edge, node in zip(edge, band, strict=True):
            self._link(on_edge, node, free_first=[across])
        section = np.multiply(_LINK, (_SLACK, 1, 1, _SLACK, _SLACK, 1)).tolist()
        arm = *section, self._orientation(tuple(np.eye(3)[across].tolist()))
        for first, second in pairwise(band):
            hinge = self._node(("hinge", first), *(self.places[first] + self.places[second]) / 2)
            self.arms[wall, tuple(outward)].append(tag := next(self.tags))
            self.ops.element("elasticBeamColumn", tag, first, hinge, *arm)
            self.ops.element("elasticBeamColumn", next(self.tags), hinge, second, *arm, "-releasez", 1)
        return band

    def _bar(self, first, second, width, depth, share, z_axis):
        tag, modulus, area = next(self.tags), share * MODULUS, float(width * depth)
        thin, wide = sorted((width, depth))
        torsion = TORSION_SHARE * area * thin**2 * (1 / 3 - 0.21 * thin / wide)
        section = area, torsion, area * depth**2 / 12, area * width**2 / 12, area * 5 / 6, area * 5 / 6
        moduli = modulus, modulus / (2 + 2 * POISSON)
        self.ops.element(
            "ElasticTimoshenkoBeam", tag, first, second, *moduli, *section, self._orientation(z_axis)
        )
        self._weigh((first, second), UNIT_WEIGHT * area * math.dist(self.places[first], self.places[second]))
        return tag

    def _ground(self, footing, node, area, turning):
        """Under a node of a footing. `turning` are the ground's moments of area about X, Y and Z."""
        x, y, _ = self.places[node]
        underside, soil = (
            self._node((footing, name), x, y, -FOOTING_HEIGHT) for name in ("underside", "soil")
        )
        self._link(node, underside)
        self.ops.fix(soil, *[1] * 6)
        shares = np.array((SIDEWAYS_SHARE, SIDEWAYS_SHARE, 1, 1, 1, SIDEWAYS_SHARE))
        stiffness = SUBGRADE * shares * (area, area, area, *turning)
        materials = [next(self.tags) for _ in stiffness]
        for material, value in zip(materials, stiffness.tolist(), strict=True):
            self.ops.uniaxialMaterial("Elastic", material, value)
        self.ops.element(
            "zeroLength", next(self.tags), soil, underside, "-mat", *materials, "-dir", *range(1, 7)
        )
        self.springs.setdefault(footing, []).append((underside, stiffness[:3]))

    # Members

    def slab_level(self, storey):
        return (storey + 1) * STOREY_HEIGHT - self.building.slab_thickness / 2

    def _slab(self, storey):
        plan, level = self.building.plan, self.slab_level(storey)
        pressure = UNIT_WEIGHT * self.building.slab_thickness + FINISHES
        for (x0, x1), (y0, y1) in product(*map(pairwise, self.lines)):
            if shapely.contains_xy(plan, (x0 + x1) / 2, (y0 + y1) / 2):
                nodes = [self._node("slab", *at, level) for at in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
                self._shell(nodes, SLAB, pressure * (x1 - x0) * (y1 - y0))

    def stations(self, wall):
        return within(self.lines[wall.axis], wall.start, wall.end)

    def _wall(self, wall):
        base, stations = wall.storey * STOREY_HEIGHT, self.stations(wall)
        cells = self.cells[wall] = np.zeros((len(stations) - 1, len(self.levels) - 1), dtype=int)
        for (i, (x0, x1)), (j, (y0, y1)) in product(
            enumerate(pairwise(stations)), enumerate(pairwise(self.levels))
        ):
            x, y = (x0 + x1) / 2, (y0 + y1) / 2
            opening = next((opening for opening in wall.openings if opening.start < x < opening.end), None)
            if opening is None or not opening.sill < y < opening.head:
                corners = (x0, y0), (x1, y0), (x1, y1), (x0, y1)
                nodes = [self._node(wall.name, *wall.point(x), base + y) for x, y in corners]
                weight = UNIT_WEIGHT * self.building.wall_thickness * (x1 - x0) * (y1 - y0)
                cells[i, j] = self._shell(nodes, LINTEL if opening and y > opening.head else WALL, weight)

    def _strip(self, strip):
        inner = within(self.lines[strip.axis], strip.start + 20, strip.end - 20)
        stations = np.array([strip.start, *inner, strip.end])
        nodes = [self._node(strip.name, *strip.point(x), -FOOTING_HEIGHT / 2) for x in stations]
        for first, second in pairwise(nodes):
            self._bar(first, second, STRIP_WIDTH, FOOTING_HEIGHT, BENDING_SHARE, (0.0, 0.0, 1.0))
        for node, length in zip(nodes, tributary(stations), strict=True):
            turning = np.eye(3)[strip.axis] * length * STRIP_WIDTH**3 / 12
            self._ground(strip.name, node, length * STRIP_WIDTH, turning)

    def _joints(self, wall):
        base, top = wall.storey * STOREY_HEIGHT, wall.storey * STOREY_HEIGHT + self.building.clear_height
        stations, eccentricity = self.stations(wall), eccentricity_of(self.building, wall)
        hinge = wall.axis, 1 - wall.axis
        edge = [self.found(wall.name, *wall.point(x), top) for x in stations]
        for x, head in zip(stations, self._band(wall, edge, np.eye(3)[2]), strict=True):
            self.heads[wall.name, wall.storey, x] = head
            slab = self.found("slab", *wall.point(x, eccentricity), self.slab_level(wall.storey))
            self._link(head, slab, free_second=hinge)
            if foot := self.found(wall.name, *wall.point(x), base):
                self._link(self._under(wall, x), foot, free_second=hinge)
        for other in self.building.walls if wall.axis == 1 else ():
            if other.axis == 0 and other.storey == wall.storey:
                self._corner(wall, other)

    def _corner(self, wall, through):
        """A wall along Y ends against one along X, and is joined to its middle plane."""
        end, sense = (wall.start, -1) if through.line < wall.start else (wall.end, 1)
        levels = wall.storey * STOREY_HEIGHT + self.levels
        edge = [self.found(wall.name, *wall.point(end), level) for level in levels]
        links = [
            self._link(node, self.found(through.name, wall.line, through.line, level), free_second=[0])
            for level, node in zip(levels, self._band(wall, edge, sense * np.eye(3)[1]), strict=True)
        ]
        self.corners[wall].append((end, -1, links))
        self.corners[through].append((wall.line, 1, links))

    def _under(self, wall, x):
        """The node that a point of a wall stands on: over the wall below, or else of the slab or a strip."""
        point = wall.point(x)
        if wall.storey:
            below = self.heads.get((wall.name, wall.storey - 1, x))
            level = self.slab_level(wall.storey - 1)
            return below or self.found("slab", *wall.point(x, eccentricity_of(self.building, wall)), level)
        if on_own_strip := self.found(f"F{wall.name}", *point, -FOOTING_HEIGHT / 2):
            return on_own_strip
        strip = next(
            strip
            for strip in self.building.strips
            if strip.start <= point[strip.axis] <= strip.end
            and abs(point[1 - strip.axis] - strip.line) <= STRIP_WIDTH / 2
        )
        on_axis = [node for (member, _), node in self.nodes.items() if member == strip.name]
        seat = self._node("seat", *point, -FOOTING_HEIGHT / 2)
        self._link(min(on_axis, key=lambda node: math.dist(self.places[node], self.places[seat])), seat)
        return seat

    def _column(self, number, centre):
        building, width = self.building, self.building.column_width
        below = self._node("pad", *centre, -FOOTING_HEIGHT / 2)
        self._weigh([below], UNIT_WEIGHT * PAD_WIDTH**2 * FOOTING_HEIGHT)
        self._ground(f"P{number}", below, PAD_WIDTH**2, np.array((1, 1, 2)) * PAD_WIDTH**4 / 12)
        head_lines = [
            within(self.lines[axis], at - width / 2, at + width / 2) for axis, at in enumerate(centre)
        ]
        for storey in range(building.storeys):
            foot, head = (
                self._node("column", *centre, storey * STOREY_HEIGHT + y) for y in (0, building.clear_height)
            )
            self._link(below, foot)
            self.bars[f"C{number}.{storey}"] = self._bar(
                foot, head, width, width, COLUMN_SHARE, (1.0, 0.0, 0.0)
            )
            for point in product(*head_lines):
                self._link(head, self.found("slab", *point, self.slab_level(storey)))
            below = head

    # Loads

    def solve(self, case):
        ops = self.ops
        ops.pattern("Plain", 1, 1)
        for node, weight in self.weights.items() if case == "gravity" else ():
            ops.load(node, 0.0, 0.0, -weight, 0.0, 0.0, 0.0)
        for wall, force in self.building.pushes(case).items():
            stations, top = self.stations(wall), wall.storey * STOREY_HEIGHT + self.building.clear_height
            for x, length in zip(stations, tributary(stations), strict=True):
                load = np.eye(6)[wall.axis] * force * length / (wall.end - wall.start)
                ops.load(self.found(wall.name, *wall.point(x), top), *load.tolist())
        if ops.analyze(1):
            raise RuntimeError(f"OpenSees could not solve the case {case}")
        ops.remove("loadPattern", 1)
