"""The load that Pieli applies to ordinary buildings, against a sum from their dimensions alone.

    python -m validation.applied_loads [COUNT]

Each seed gives a building and, as it is put together, what each action should come to. The sums use no code
of Pieli, and the values of EC2-FI are written out here. The elastic analysis stops once it has its loads.
"""

import math
import random
import sys
from collections import Counter, defaultdict

import msgspec
import numpy as np
import shapely
from msgspec.structs import replace
from shapely.affinity import rotate

from pieli.checks.analysis.elastic.lumping import applied
from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.codes import design_code
from pieli.checks.idealisation.buildings import idealise, structural_nodes
from pieli.checks.idealisation.missing_floors import with_missing_floors
from pieli.model.actions import ROOF_UP, Action
from pieli.model.geometry import regions_of
from pieli.model.settings import Settings
from pieli.model.structure import Fitting, Material, Panel, Space
from tests.support import structures as made

IMPOSED = {"A": 2.0, "B": 2.5, "C1": 2.5, "C3": 4.0, "D1": 4.0, "E1": 7.5, "F": 2.5}
ROOMS = {
    "Toimisto": "B",
    "Classroom": "C1",
    "Ausstellung": "C3",
    "Butik": "D1",
    "Archives": "E1",
    "Garage": "F",
}
TOLERANCES = {"earth": 0.01, "wind": 0.05, "uplift": 0.05}
"""Pieli loads a building with wind in cells of half a metre. Any other action must agree to 0.1 %."""
TIMBER, PANELS = Material("timber", "Timber"), Material("insulation", "Sandwich panel")


class Building:
    """Members in mm, and `expected` in kN by action. The ground is at zero."""

    def __init__(self, seed):
        self.random = draw = random.Random(seed)
        self.members, self.fittings, self.spaces, self.storeys = [], [], [], [0]
        self.expected, self.least, self.slabs = Counter(), {}, {}
        self.length, self.width = draw.randrange(9000, 24_001, 600), draw.randrange(6000, 12_001, 600)
        self.angle = draw.choice((0, draw.uniform(-40, 40)))
        self.loads = {
            "finishes_kPa": draw.choice((0.5, 1.5, 2.0)),
            "roof_finishes_kPa": draw.choice((0.3, 1.0)),
            "ground_snow_kPa": draw.choice((2.0, 2.5, 3.0)),
            "partitions_kPa": draw.choice((0.0, 0.0, 0.8)),
        }
        self.kind = KINDS[seed % len(KINDS)].__name__.replace("_", " ")
        KINDS[seed % len(KINDS)](self)

    def add(self, member, volume, unit_weight=25):
        self.members.append(replace(member, weight=volume * unit_weight * 1e-6))
        self.expected["permanent"] += volume * unit_weight * 1e-9

    def ring(self, bottom, height, thickness=200, windows=False, unit_weight=25, outset=0, **others):
        """Walls whose outer faces are on the outline, or `outset` beyond it."""
        (x0, y0), (x1, y1), half = (
            (-outset, -outset),
            (self.length + outset, self.width + outset),
            thickness / 2,
        )
        lines = [((x0, y), (x1, y)) for y in (y0 + half, y1 - half)]
        lines += [((x, y0 + thickness), (x, y1 - thickness)) for x in (x0 + half, x1 - half)]
        for ends in lines:
            length = math.dist(*ends)
            holes = [(x, 900, x + 1200, 2100) for x in range(1200, int(length) - 2400, 3600) if windows]
            key = f"wall {len(self.members)}"
            wall = made.wall(
                key, *ends, bottom=bottom, height=height, thickness=thickness, openings=holes, **others
            )
            self.add(wall, (length * height - len(holes) * 1200**2) * thickness, unit_weight)
        return lines

    def strips(self, lines, top):
        for index, ends in enumerate(lines):
            length, centre = math.dist(*ends) + (400 if index < 2 else -400), tuple(np.mean(ends, axis=0))
            size = {"length": length, "width": 600, "height": 300, "angle": 90 * (index > 1)}
            self.add(
                made.footing(f"strip {index}", centre, top=top, form="strip", **size), length * 600 * 300
            )

    def columns(self, bottom, height, rows):
        count = round(self.length / 6000) + 1
        xs, ys = np.linspace(200, self.length - 200, count), np.linspace(200, self.width - 200, rows)
        for centre in ((float(x), float(y)) for x in xs for y in ys):
            key = f"column {len(self.members)}"
            self.add(
                made.column(key, centre, bottom=bottom, height=height, width=400, depth=400), 400**2 * height
            )
            if bottom <= 0:
                self.add(made.footing(f"pad of {key}", centre, top=bottom), 1500**2 * 400)
        return xs.tolist()

    def floor(self, top, thickness=220):
        """One of its ends may have another use."""
        area, outline = self.length * self.width / 1e6, (0, 0, self.length, self.width)
        self.add(
            made.slab(f"floor {top}", outline, bottom=top - thickness, thickness=thickness),
            area * 1e6 * thickness,
        )
        name, end = self.random.choice([*ROOMS, *[None] * 6]), self.random.randrange(3000, 6001, 600)
        used = end * self.width / 1e6 if name else 0.0
        if name:
            self.spaces.append(Space((name,), self.plan((0, 0, end, self.width)), top, top + 2500))
            self.expected[f"imposed {ROOMS[name]}"] += used * (
                IMPOSED[ROOMS[name]] + self.loads["partitions_kPa"]
            )
        self.expected["imposed A"] += (area - used) * (IMPOSED["A"] + self.loads["partitions_kPa"])
        self.expected["permanent"] += area * self.loads["finishes_kPa"]
        if self.random.random() < 0.3:
            self.fitting("ceiling", (500, 500, 5500, 5500), top - 600, top - 580, 25 * 0.2)

    def roof(self, top, thickness=220, unit_weight=25, eave=0, is_closed=True, **others):
        area, outline = self.length * (self.width + eave) / 1e6, (0, -eave, self.length, self.width)
        slab = made.slab("roof", outline, bottom=top - thickness, thickness=thickness, use="roof", **others)
        self.add(slab, area * 1e6 * thickness, unit_weight)
        self.on_roof(top, area, is_closed)

    def on_roof(self, top, area, is_closed=True):
        self.expected["permanent"] += area * self.loads["roof_finishes_kPa"]
        self.expected["roof"] += area * 0.4
        self.expected["snow"] += area * 0.8 * self.loads["ground_snow_kPa"]
        length, width, height = self.length / 1000, self.width / 1000, top / 1000
        edge = min(math.hypot(length, width), 2 * height) / 10
        middle = (length - 2 * edge) * (width - 2 * edge)
        on_rooms = 0.9 * middle + 1.4 * (length * width - middle) + 1.3 * (area - length * width)
        self.expected["uplift"] = peak_pressure(height) * (on_rooms if is_closed else 1.3 * area)

    def wind(self, top, outset=0, bare=0, eave=0):
        """Balconies are neither open nor closed, so with them it lies between the sums for both."""
        length, width = (self.length + 2 * outset) / 1000, (self.width + 2 * outset) / 1000
        h, foot, closed = top / 1000, bare / 1000, width + eave / 1000
        for axis, order in (("X", -1), ("Y", 1)):
            self.expected[f"wind {axis}"] = wind_force(*(length, closed)[::order], h, foot)
            if eave:
                self.least[f"wind {axis}"] = wind_force(*(length, width)[::order], h, 1.5)

    def plan(self, box):
        return regions_of(rotate(shapely.box(*box), self.angle, origin=(0, 0)))

    def fitting(self, kind, box, bottom, top, kN):
        plan, key = self.plan(box), f"{kind} {len(self.fittings)}"
        names = {"key": key, "global_id": key, "name": key, "ifc_class": kind}
        shape = {"plan": plan, "bottom": bottom, "top": top, "panels": (Panel(plan, bottom, top),)}
        self.fittings.append(Fitting(kind=kind, weight=1000 * kN, carries=False, **names, **shape))
        self.expected["permanent"] += kN

    def storeys_of_walls(self, count, eave=0):
        for level in range(0, 3000 * count, 3000):
            lines = self.ring(level, 2780, windows=True)
            self.storeys.append(level + 3000)
            if level + 3000 < 3000 * count:
                self.floor(level + 3000)
        self.roof(3000 * count, eave=eave)
        self.wind(3000 * count, eave=eave)
        return lines

    def structure(self):
        building = made.moved(made.structure(*self.members, storeys=sorted(self.storeys)), self.angle)
        return replace(building, fittings=tuple(self.fittings), spaces=tuple(self.spaces))


def peak_pressure(height):
    """EN 1991-1-4 (4.8) in kPa, for 21 m/s in terrain II."""
    roughness = math.log(max(height, 2.0) / 0.05)
    return (1 + 7 / roughness) * 0.625e-3 * (0.19 * roughness * 21) ** 2


def wind_force(b, d, h, foot):
    """EN 1991-1-4 7.2.2 and 7.5, from m to kN. That on the lowest `foot` goes straight to the ground."""
    front, back = (np.interp(h / d, (0.25, 1, 5), zone) for zone in ((0.7, 0.8, 0.8), (0.3, 0.5, 0.7)))
    low = min(b, h)
    pushed = front * ((low - foot) * peak_pressure(low) + (h - low) * peak_pressure(h))
    pulled = back * (h - foot) * peak_pressure(h)
    friction = 0.02 * max(d - min(2 * b, 4 * h), 0) * (b + 2 * h) * peak_pressure(h)
    return np.interp(h / d, (1, 5), (0.85, 1)) * (pushed + pulled) * b + friction


def flats(b):
    b.strips(b.storeys_of_walls(b.random.randint(1, 5)), 0)


def basement(b):
    """Soil of 18 kN/m³ at rest, with an angle of friction of 34°, presses on all four walls."""
    depth = b.random.randrange(2800, 4001, 200)
    lines = b.ring(-depth, depth - 220)
    b.storeys.append(-depth)
    b.strips(lines, -depth)
    b.floor(0)
    b.storeys_of_walls(b.random.randint(1, 3))
    per_metre = (1 - math.sin(math.radians(34))) * 18 * ((depth / 1000) ** 2 - 0.22**2) / 2
    b.expected["earth"] = per_metre * sum(math.dist(*ends) for ends in lines) / 1000


def crawl_space(b):
    """The floor is too narrow to need the fill, which is level on both sides of the plinths."""
    b.width = min(b.width, 8400)
    b.strips(b.ring(-1000, 780), -1000)
    b.floor(0)
    b.storeys_of_walls(b.random.randint(1, 2))


def balconies(b):
    """They lean on the floors, under an eave that keeps the snow off."""
    count, depth = b.random.randint(2, 4), b.random.choice((1500, 2100))
    b.strips(b.storeys_of_walls(count, eave=depth), 0)
    for top in range(3000, 3000 * count, 3000):
        balcony = made.slab(
            f"balcony {top}", (0, -depth, b.length, 0), bottom=top - 220, thickness=220, use="balcony"
        )
        area = b.length * depth / 1e6
        b.add(balcony, area * 1e6 * 220)
        b.fitting("railing", (0, -depth, b.length, 50 - depth), top, top + 1100, 0.5 * b.length / 1000)
        b.expected["imposed A"] += 2.5 * area
        b.expected["permanent"] += area * b.loads["finishes_kPa"]


def frame(b):
    """Flat slabs, with a curtain wall from the first floor up."""
    count = b.random.randint(2, 4)
    for level in range(0, 3600 * count, 3600):
        b.columns(level, 3380, 2 + (b.width > 9000))
        b.storeys.append(level + 3600)
        if level + 3600 < 3600 * count:
            b.floor(level + 3600)
    b.roof(3600 * count)
    b.fitting(
        "curtain_wall",
        (0, -100, b.length, -50),
        3600,
        3600 * count,
        0.75 * b.length * 3.6 * (count - 1) / 1000,
    )
    b.wind(3600 * count, bare=1800)


def hall(b, is_clad=True):
    """A timber deck on timber beams, and walls of sandwich panels."""
    height = b.random.randrange(4200, 8401, 600) if is_clad else 3000
    for x in b.columns(0, height, 2):
        beam = made.beam(
            f"beam {x}", (x, 0), (x, b.width), bottom=height, width=200, depth=600, material=TIMBER
        )
        b.add(beam, 200 * 600 * b.width, 5)
    b.roof(height + 660, 60, 5, is_closed=is_clad, material=TIMBER)
    if is_clad:
        others = {"material": PANELS, "carries": False, "out_of_scope": "cladding"}
        b.ring(0, height + 600, 150, unit_weight=1, outset=150, **others)
        b.wind(height + 660, outset=150)


def canopy(b):
    hall(b, is_clad=False)


def no_slabs(b):
    """The settings add its floors, which are set into the walls."""
    count, b.slabs = b.random.randint(1, 4), {"assumed_thickness_mm": 200}
    area = b.length * b.width / 1e6
    within_walls = (b.length - 400) * (b.width - 400) / 1e6
    for level in range(0, 3000 * count, 3000):
        lines = b.ring(level, 3000)
        b.storeys.append(level + 3000)
        b.expected["permanent"] += 25 * 0.2 * within_walls + area * b.loads["finishes_kPa"] * (level > 0)
        b.expected["imposed A"] += area * (2.0 + b.loads["partitions_kPa"]) * (level > 0)
    b.strips(lines, 0)
    b.on_roof(3000 * count, area)
    b.wind(3000 * count)


KINDS = flats, basement, crawl_space, balconies, frame, hall, canopy, no_slabs


class _HasLoadsError(Exception):
    """Carries the loads out of an analysis that is to go no further."""


class _Unsolved(Solution):
    def _apply(self, loads):
        raise _HasLoadsError(self, loads)


def totals(building):
    """In kN by action: what statics brings to the ground, and what is put on the elastic model."""
    tables = {"loads": building.loads, "slabs": building.slabs, "soil": {"ground_level_mm": 0}}
    settings = msgspec.convert(tables, Settings)
    graph, loads, takedown = made.statics_of(with_missing_floors(building.structure(), settings), **tables)
    grounded = sum(takedown.totals[node] for node in graph.nodes if node.grounded or node.is_footing)
    statics, elastic, code = Counter(), Counter(), design_code(settings)
    for action, force in zip(loads.actions, grounded, strict=False):
        statics[_name(action)] += force / 1000
    for nodes in structural_nodes(graph):
        try:
            _Unsolved(idealise(nodes, graph, code, dict.fromkeys(nodes, 1e5)), graph, loads, takedown, code)
        except _HasLoadsError as stop:
            elastic.update(_elastic(*stop.args))
    elastic["permanent"] += sum(node.member.weight for node in graph.walls if node.grounded) / 1000
    return statics, elastic


def _name(action):
    return f"imposed {action.category}" if action.type == "imposed" else action.type


def _elastic(solution, loads):
    cases, found = solution.cases, defaultdict(float)
    forces = applied(loads, solution.centre) / 1000
    for action, force in zip(cases.actions, forces[2], strict=True):
        found[f"bays {action.case[0]}" if action.type == "relief" else _name(action)] -= force
    found["uplift"] = forces[2] @ cases.unit(ROOF_UP)
    for index, axis in enumerate("XY"):
        found[f"wind {axis}"] = (
            solution.axes[index] @ forces[:2] @ cases.unit(Action("wind", case=f"+{axis}"))
        )
    found["earth"] = 0.0
    for load in (load for load in loads if load.body.node.kind == "wall"):
        found["earth"] += np.hypot(*applied([load], solution.centre)[:2] @ cases.of_type("earth")) / 1000
    return found


def deviations(seed):
    """Its kind, and by analysis and action the share by which Pieli differs from the sum."""
    building = Building(seed)
    expected, (statics, elastic) = building.expected, totals(building)
    for name, least in building.least.items():
        expected[name] = min(max(elastic[name], least), expected[name])
    gravity = ["permanent", "roof", "snow", *(f"imposed {category}" for category in IMPOSED)]
    compared = [("statics", name, statics[name], expected[name]) for name in gravity]
    sideways = ["earth", "uplift", *(name for name in expected if name.startswith("wind"))]
    compared += [("elastic", name, elastic[name], expected[name]) for name in (*gravity, *sideways)]
    imposed = sum(load for name, load in expected.items() if name.startswith("imposed"))
    compared += [("elastic", name, elastic[name], imposed) for name in elastic if name.startswith("bays")]
    return building.kind, [
        (analysis, name.split()[0], (found - wanted) / max(wanted, 1.0))
        for analysis, name, found, wanted in compared
        if wanted or abs(found) > 0.01
    ]


def faults(found):
    return [row for row in found if not abs(row[2]) <= TOLERANCES.get(row[1], 0.001)]


def main(count):
    shares, failed = defaultdict(list), 0
    for seed in range(count):
        kind, found = deviations(seed)
        for analysis, action, share in found:
            shares[action, analysis].append(share)
        if wrong := faults(found):
            failed += 1
            print(seed, kind, [(analysis, action, f"{share:+.2%}") for analysis, action, share in wrong])
    for (action, analysis), found in sorted(shares.items()):
        print(f"| {action} | {analysis} | {len(found)} | {min(found):+.2%} | {max(found):+.2%} |")
    print(f"{count - failed} of {count} buildings agree.")
    return failed


if __name__ == "__main__":
    sys.exit(bool(main(int(sys.argv[1]) if sys.argv[1:] else 500)))
