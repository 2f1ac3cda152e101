"""A building in OpenSees, on one conforming grid, from its description and the stated idealisation alone.

Every offset and hinge is a short, stiff bar between two nodes. A slab is rigid over the head of a column.
"""

import ctypes
import importlib
import importlib.util
import math
import sys
from itertools import count, pairwise, product
from pathlib import Path

import numpy as np
import shapely

from validation.random_buildings import (
    CASES,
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
CELL, CORNER_CELL = 400.0, 90.0
"""mm. The largest cell, and that on each side of a jamb or a soffit."""
END_LINES = (45.0, 130.0)
"""mm inside each edge of a wall. Without them the moment at the foot of a corner is a quarter too high."""
DISTURBED = 300.0
"""mm from a wall's foot or top. There its corners hold a peak that grows with each finer mesh, so a pier's
forces are carried on to its ends from the sections beyond."""
_LINK = (1e6, 3e4, 3e4, 1e10, 1e10, 1e10)
"""A, E, G, J and the two I of a stiff bar."""
_BAND = 40.0
"""mm above a wall: the node, in the depth of the slab, from which the slab and the next wall are linked."""


def load_opensees():
    """Its Linux wheel holds the BLAS that it needs, but does not look for it there."""
    try:
        return importlib.import_module("openseespy.opensees")
    except RuntimeError as error:
        wheel = importlib.util.find_spec("openseespylinux") if sys.platform == "linux" else None
        if wheel is None:
            raise ImportError(str(error)) from error
    try:
        for name in ("libquadmath.so.0", "libgfortran.so.4", "libblas.so.3"):
            ctypes.CDLL(str(Path(wheel.origin).with_name("lib") / name))
        return importlib.import_module("openseespy.opensees")
    except (OSError, RuntimeError) as error:
        raise ImportError(str(error)) from error


def reference_forces(building, refinement=1):
    """By case, and then by kind, member and place. `refinement` divides each side of every cell."""
    model = _Model(load_opensees(), building, refinement)
    return {case: model.solve(case) for case in CASES}


def _divided(edges, refinement):
    edges = np.unique(np.round(edges, 1))
    counts = refinement * np.ceil(np.diff(edges) / CELL - 0.01).astype(int)
    parts = (np.linspace(*ends, n, endpoint=False) for ends, n in zip(pairwise(edges), counts, strict=True))
    return np.concatenate([*parts, edges[-1:]]).round(1)


def _within(lines, low, high):
    return lines[(lines > low - 0.5) & (lines < high + 0.5)]


def _tributary(lines):
    return np.diff([lines[0], *(lines[1:] + lines[:-1]) / 2, lines[-1]])


def _ends(middles, values, ends):
    """Values at the middles of some cells, carried straight on to the two ends."""
    return [
        values[i] + (values[j] - values[i]) * (end - middles[i]) / (middles[j] - middles[i])
        for end, i, j in ((ends[0], 0, 1), (ends[1], -1, -2))
    ]


class _Model:
    def __init__(self, ops, building, refinement):
        self.ops, self.building, self.refinement = ops, building, refinement
        self.tags, self.nodes, self.places, self.orientations = count(1), {}, {}, {}
        self.weights, self.cells, self.bars, self.springs = {}, {}, {}, {}
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.timeSeries("Constant", 1)
        for tag, share in MEMBRANE_SHARES.items():
            thickness = float(building.slab_thickness if tag == SLAB else building.wall_thickness)
            section = share * MODULUS, POISSON, thickness, 0.0, BENDING_SHARE / share
            ops.section("ElasticMembranePlateSection", tag, *section)
        self.lines, self.levels = [self._plan_lines(axis) for axis in (0, 1)], self._levels()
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

    # The grid

    def _plan_lines(self, axis):
        building = self.building
        edges = [edge for box in (building.floor, *building.shafts) for edge in box[axis::2]]
        edges += [
            centre[axis] + side * building.column_width / 2 for centre in building.columns for side in (-1, 1)
        ]
        for wall in building.walls:
            across = [wall.line, wall.line + self._eccentricity(wall)]
            edges += [wall.start, wall.end] if wall.axis == axis else across
            for opening in wall.openings if wall.axis == axis else ():
                edges += [jamb + step * CORNER_CELL for jamb in opening[::2] for step in (-1, 0, 1)]
        lines = _divided(edges, 1)
        ends = (
            end
            for wall in building.walls
            for step in END_LINES * (wall.axis == axis)
            for end in (wall.start + step, wall.end - step)
        )
        return _divided([*lines, *(end for end in ends if abs(lines - end).min() > 20)], self.refinement)

    def _levels(self):
        top = self.building.clear_height
        edges = [0.0, *END_LINES, 300.0, *(top - step for step in END_LINES)]
        for opening in {opening for wall in self.building.walls for opening in wall.openings}:
            edges += [opening.sill, opening.head - CORNER_CELL, opening.head]
            edges += np.linspace(opening.head + CORNER_CELL, top - END_LINES[-1], 3).tolist()
        return _divided([*edges, top], self.refinement)

    def _eccentricity(self, wall):
        """A slab that ends on a wall presses it as a triangle."""
        thickness, middle = self.building.wall_thickness, (wall.start + wall.end) / 2
        left, right = (shapely.contains_xy(self.building.plan, *wall.point(middle, z)) for z in (-500, 500))
        return (int(right) - int(left)) * thickness / 6

    # Nodes and elements

    def _node(self, member, *place):
        place = tuple(round(float(value), 1) for value in place)
        if (member, place) not in self.nodes:
            tag = self.nodes[member, place] = next(self.tags)
            self.places[tag] = np.array(place)
            self.ops.node(tag, *place)
        return self.nodes[member, place]

    def _found(self, member, *place):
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
        """Rigid, but for turning about these of X and Y at each end. It must be square to them, or nearly."""
        run = abs(self.places[second] - self.places[first])
        z_axis = min((*free_second, *free_first), key=run.item, default=run.argmin())
        codes = {
            name: (axis in free_first) + 2 * (axis in free_second)
            for name, axis in (("-releasez", z_axis), ("-releasey", 1 - z_axis))
        }
        orientation = self._orientation(tuple(np.eye(3)[z_axis].tolist()))
        releases = (word for name, code in codes.items() if code for word in (name, code))
        self.ops.element("elasticBeamColumn", next(self.tags), first, second, *_LINK, orientation, *releases)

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

    def _slab_level(self, storey):
        return (storey + 1) * STOREY_HEIGHT - self.building.slab_thickness / 2

    def _slab(self, storey):
        plan, level = self.building.plan, self._slab_level(storey)
        pressure = UNIT_WEIGHT * self.building.slab_thickness + FINISHES
        for (x0, x1), (y0, y1) in product(*map(pairwise, self.lines)):
            if shapely.contains_xy(plan, (x0 + x1) / 2, (y0 + y1) / 2):
                nodes = [self._node("slab", *at, level) for at in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
                self._shell(nodes, SLAB, pressure * (x1 - x0) * (y1 - y0))

    def _stations(self, wall):
        return _within(self.lines[wall.axis], wall.start, wall.end)

    def _wall(self, wall):
        base, stations = wall.storey * STOREY_HEIGHT, self._stations(wall)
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
        inner = _within(self.lines[strip.axis], strip.start + 20, strip.end - 20)
        stations = np.array([strip.start, *inner, strip.end])
        nodes = [self._node(strip.name, *strip.point(x), -FOOTING_HEIGHT / 2) for x in stations]
        for first, second in pairwise(nodes):
            self._bar(first, second, STRIP_WIDTH, FOOTING_HEIGHT, BENDING_SHARE, (0.0, 0.0, 1.0))
        for node, length in zip(nodes, _tributary(stations), strict=True):
            turning = np.eye(3)[strip.axis] * length * STRIP_WIDTH**3 / 12
            self._ground(strip.name, node, length * STRIP_WIDTH, turning)

    def _joints(self, wall):
        """No link holds a wall's rotation in its own plane, which is no true unknown of a membrane."""
        base, top = wall.storey * STOREY_HEIGHT, wall.storey * STOREY_HEIGHT + self.building.clear_height
        eccentricity, along, across = self._eccentricity(wall), wall.axis, 1 - wall.axis
        for x in self._stations(wall):
            slab = self._found("slab", *wall.point(x, eccentricity), self._slab_level(wall.storey))
            band = self._node((wall.name, "band"), *wall.point(x), top + _BAND)
            head = self._found(wall.name, *wall.point(x), top)
            self._link(head, band, free_first=[across])
            self._link(band, slab, free_second=[along])
            if foot := self._found(wall.name, *wall.point(x), base):
                self._link(self._under(wall, x), foot, free_second=[along, across])
        for other in self.building.walls if wall.axis == 1 else ():
            if other.axis == 0 and other.storey == wall.storey:
                self._corner(wall, other)

    def _corner(self, wall, through):
        """A wall along Y ends against one along X. The link runs along Y, and so must have no torsion."""
        end = wall.start if through.line < wall.start else wall.end
        for level in wall.storey * STOREY_HEIGHT + self.levels:
            first = self._found(through.name, wall.line, through.line, level)
            second = self._found(wall.name, *wall.point(end), level)
            section = (*_LINK[:3], 1.0, *_LINK[4:], self._orientation((1.0, 0.0, 0.0)))
            self.ops.element("elasticBeamColumn", next(self.tags), first, second, *section, "-releasez", 2)

    def _under(self, wall, x):
        """The node that a point of a wall stands on: over the wall below, or else of the slab or a strip."""
        base, point = wall.storey * STOREY_HEIGHT, wall.point(x)
        if wall.storey:
            below = self._found((wall.name, "band"), *point, base - self.building.slab_thickness + _BAND)
            level = self._slab_level(wall.storey - 1)
            return below or self._found("slab", *wall.point(x, self._eccentricity(wall)), level)
        if on_own_strip := self._found(f"F{wall.name}", *point, -FOOTING_HEIGHT / 2):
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
            _within(self.lines[axis], at - width / 2, at + width / 2) for axis, at in enumerate(centre)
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
                self._link(head, self._found("slab", *point, self._slab_level(storey)))
            below = head

    # Forces

    def solve(self, case):
        ops = self.ops
        ops.pattern("Plain", 1, 1)
        for node, weight in self.weights.items() if case == "gravity" else ():
            ops.load(node, 0.0, 0.0, -weight, 0.0, 0.0, 0.0)
        for wall, force in self.building.pushes(case).items():
            stations, top = self._stations(wall), wall.storey * STOREY_HEIGHT + self.building.clear_height
            for x, length in zip(stations, _tributary(stations), strict=True):
                load = np.eye(6)[wall.axis] * force * length / (wall.end - wall.start)
                ops.load(self._found(wall.name, *wall.point(x), top), *load.tolist())
        if ops.analyze(1):
            raise RuntimeError(f"OpenSees could not solve the case {case}")
        forces = dict((*self._column_forces(case), *self._footing_forces(case), *self._sway(case)))
        for wall in self.building.walls:
            middles = self._cell_forces(wall)
            forces |= (*self._pier_forces(wall, middles[0]), *self._lintel_forces(wall, middles[1]))
        ops.remove("loadPattern", 1)
        return forces

    def _cell_forces(self, wall):
        """Across the level and the upright line through each cell's middle: what the upper and the right
        half put on the other, as the forces along the wall and upward and their moment about that middle."""
        cells = self.cells[wall]
        nodal = np.zeros((*cells.shape, 4, 6))
        nodal[cells > 0] = np.reshape([self.ops.eleForce(int(tag)) for tag in cells[cells > 0]], (-1, 4, 6))
        along, upward = nodal[..., wall.axis], nodal[..., 2]
        x = np.diff(self._stations(wall))[:, None, None] * (-0.5, 0.5, 0.5, -0.5)
        y = np.diff(self.levels)[:, None] * (-0.5, -0.5, 0.5, 0.5)
        moment = (nodal[..., 3] if wall.axis else -nodal[..., 4]) + x * upward - y * along
        forces = np.stack((along, upward, moment), axis=-1)
        return forces[:, :, [2, 3]].sum(axis=2), forces[:, :, [1, 2]].sum(axis=2)

    def _pier_forces(self, wall, cells):
        stations, top = self._stations(wall), self.building.clear_height
        x, y = ((lines[1:] + lines[:-1]) / 2 for lines in (stations, self.levels))
        for left, right in pairwise((None, *wall.openings, None)):
            x0, x1 = left.end if left else wall.start, right.start if right else wall.end
            foot = max((opening.sill for opening in (left, right) if opening), default=0)
            head = min((opening.head for opening in (left, right) if opening), default=top)
            columns, rows = (x0 < x) & (x < x1), (foot < y) & (y < head)
            own = cells[columns][:, rows]
            sections = own.sum(axis=0)
            sections[:, 2] += (x[columns] - (x0 + x1) / 2) @ own[..., 1]
            clear = (y[rows] > DISTURBED) & (y[rows] < top - DISTURBED)
            ends = _ends(y[rows][clear], sections[clear], (foot, head))
            for level, (along, upward, moment) in zip((foot, head), ends, strict=True):
                place = wall.key, round(x0 - wall.start), round(level)
                yield ("pier axial force", *place), -upward
                yield ("pier shear", *place), along
                yield ("pier moment", *place), -moment

    def _lintel_forces(self, wall, cells):
        stations, top = self._stations(wall), self.building.clear_height
        x, y = ((lines[1:] + lines[:-1]) / 2 for lines in (stations, self.levels))
        for x0, _, x1, head in wall.openings:
            columns, rows = (x0 < x) & (x < x1), head < y
            own = cells[columns][:, rows]
            sections = own.sum(axis=1)
            sections[:, 2] -= own[..., 0] @ (y[rows] - top - self.building.slab_thickness / 2)
            place = wall.key, round(x0 - wall.start)
            for end, (_, upward, moment) in zip(
                ("left", "right"), _ends(x[columns], sections, (x0, x1)), strict=True
            ):
                yield ("lintel shear", *place, end), -upward
                yield ("lintel moment", *place, end), moment
            middle = np.polyval(np.polyfit(x[columns] - (x0 + x1) / 2, sections[:, 2], 3), 0.0)
            yield ("lintel moment", *place, "middle"), middle

    def _column_forces(self, case):
        building = self.building
        half_weight = UNIT_WEIGHT * building.column_width**2 * building.clear_height / 2 * (case == "gravity")
        for key, tag in self.bars.items():
            foot, head = np.reshape(self.ops.eleForce(tag), (2, 6))
            yield ("column axial force", key), foot[2] + half_weight
            for end, forces in (("foot", -foot), ("head", head)):
                yield ("column moment", key, end, "X"), forces[4]
                yield ("column moment", key, end, "Y"), -forces[3]

    def _footing_forces(self, case):
        """What the ground receives, less the footing's own weight."""
        strips = {strip.name: strip for strip in self.building.strips}
        for key, springs in self.springs.items():
            received = sum(stiffness * self.ops.nodeDisp(node)[:3] for node, stiffness in springs)
            strip = strips.get(key)
            area = (strip.end - strip.start) * STRIP_WIDTH if strip else PAD_WIDTH**2
            weight = UNIT_WEIGHT * FOOTING_HEIGHT * area * (case == "gravity")
            yield ("footing vertical force", key), -received[2] - weight
            for axis, force in zip("XY", received, strict=False):
                yield ("footing horizontal force", key, axis), force

    def _sway(self, case):
        """The furthest that a corner of each floor moves in plan."""
        x0, y0, x1, y1 = self.building.floor
        for storey in range(self.building.storeys) if case != "gravity" else ():
            corners = (
                self._found("slab", *at, self._slab_level(storey)) for at in product((x0, x1), (y0, y1))
            )
            yield (
                ("sway", f"slab.{storey}"),
                max(math.hypot(*self.ops.nodeDisp(node)[:2]) for node in corners),
            )
