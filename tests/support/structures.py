"""Small structures made in code, in mm and N. Concrete weighs 25 kN/m³; other keywords go to the member."""

import math
from itertools import pairwise

import msgspec
import shapely

from pieli.checks.analysis.statics import take_down
from pieli.checks.codes import design_code
from pieli.checks.idealisation.contacts import Graph, buildings_of
from pieli.checks.loads import addressed, building_loads
from pieli.model.geometry import Run, rectangle, regions_of
from pieli.model.settings import Settings
from pieli.model.structure import Beam, Column, Footing, Material, Slab, Storey, Structure, Wall

CONCRETE = Material("concrete", "Concrete C30/37", strength_class="C30/37")
UNIT_WEIGHT = 25e-6


def _member(key, ifc_class, volume, plan, bottom, top, others):
    return {
        "key": key,
        "global_id": key,
        "name": key,
        "ifc_class": ifc_class,
        "material": CONCRETE,
        "volume": volume,
        "weight": volume * UNIT_WEIGHT,
        "plan": regions_of(plan),
        "bottom": bottom,
        "top": top,
    } | others


def _ring(shape):
    """A ring of points as it is, or (x0, y0, x1, y1) as a rectangle."""
    return tuple(shape) if isinstance(shape[0], tuple) else rectangle(*shape)


def _block(centre, length, width, bottom, angle):
    dx, dy = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    run = Run((centre[0] - dx * length / 2, centre[1] - dy * length / 2, bottom), (dx, dy), 0, length)
    corners = rectangle(0, -width / 2, length, width / 2)
    return run, shapely.Polygon([run.to_world(x, 0, z)[:2] for x, z in corners])


def wall(key, *points, bottom=0, height=2800, thickness=200, openings=(), outline=None, **others):
    """Along two or more points in plan. Openings are (x0, y0, x1, y1) or rings, in its elevation."""
    runs, length = [], 0.0
    for (ax, ay), (bx, by) in pairwise(points):
        step = math.hypot(bx - ax, by - ay)
        runs.append(Run((ax, ay, bottom), ((bx - ax) / step, (by - ay) / step), length, length + step))
        length += step
    rings = tuple(_ring(opening) for opening in openings)
    face = shapely.Polygon(outline or rectangle(0, 0, length, height))
    height = face.bounds[3]
    face = face.difference(shapely.union_all([shapely.Polygon(ring) for ring in rings])) if rings else face
    plan = shapely.LineString(points).buffer(thickness / 2, cap_style="flat", join_style="mitre")
    return Wall(
        runs=tuple(runs),
        length=length,
        height=height,
        thickness=thickness,
        overall_thickness=thickness,
        face=regions_of(face),
        openings=rings,
        **_member(key, "IfcWall", face.area * thickness, plan, bottom, bottom + height, others),
    )


def slab(key, outline, *, bottom=2800, thickness=200, holes=(), gradient=(0.0, 0.0), **others):
    """The outline and holes are (x0, y0, x1, y1) or rings. `bottom` is the lowest point of the underside."""
    plan = shapely.Polygon(_ring(outline), [_ring(hole) for hole in holes])
    rises = [gradient[0] * x + gradient[1] * y for x, y in plan.exterior.coords]
    depth = thickness * math.hypot(1, *gradient)
    top = bottom + max(rises) - min(rises) + depth
    fields = _member(key, "IfcSlab", plan.area * depth, plan, bottom, top, others)
    return Slab(thickness=thickness, gradient=gradient, **fields)


def column(key, centre, *, bottom=0, height=2800, width=300, depth=300, angle=0, round=False, **others):
    run, plan = _block(centre, width, width if round else depth, bottom, angle)
    area = math.pi * width**2 / 4 if round else width * depth
    plan = shapely.Point(centre).buffer(width / 2) if round else plan
    fields = _member(key, "IfcColumn", area * height, plan, bottom, bottom + height, others)
    return Column(run=run, width=width, depth=width if round else depth, height=height, round=round, **fields)


def polygonal_column(key, corners, *, height=3000, **others):
    """`corners` are anticlockwise in its x and z, which are the world's x and -y."""
    x0, z0, x1, z1 = shapely.Polygon(corners).bounds
    section = tuple((float(x - x0), z - (z0 + z1) / 2) for x, z in corners)
    plan = shapely.Polygon([(x, -z) for x, z in section])
    fields = _member(key, "IfcColumn", plan.area * height, plan, 0, height, others)
    run = Run((0, 0, 0), (1, 0), 0, x1 - x0)
    return Column(run=run, width=x1 - x0, depth=z1 - z0, height=height, section=section, **fields)


def beam(key, start, end, *, bottom=2800, width=300, depth=500, **others):
    plan = shapely.LineString([start, end]).buffer(width / 2, cap_style="flat")
    axis = bottom + depth / 2
    fields = _member(key, "IfcBeam", plan.area * depth, plan, bottom, bottom + depth, others)
    return Beam(start=(*start, axis), end=(*end, axis), width=width, depth=depth, **fields)


def footing(key, centre, *, top=0, length=1500, width=1500, height=400, angle=0, form="pad", **others):
    run, plan = _block(centre, length, width, top - height, angle)
    fields = _member(key, "IfcFooting", plan.area * height, plan, top - height, top, others)
    return Footing(run=run, form=form, length=length, width=width, height=height, **fields)


def structure(*members, storeys=(0,)):
    """`storeys` are elevations."""
    levels = tuple(Storey(f"Level {number}", level) for number, level in enumerate(storeys))
    return Structure(storeys=levels).with_members(members)


def moved(original, degrees=0.0, offset=(0.0, 0.0)):
    """The same structure turned about the origin and then shifted in plan."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    replace = msgspec.structs.replace

    def turn(x, y):
        return cos * x - sin * y, sin * x + cos * y

    def point(x, y, *z):
        x, y = turn(x, y)
        return x + offset[0], y + offset[1], *z

    def ring(points):
        return tuple(point(*corner) for corner in points)

    def run(old):
        return replace(old, origin_mm=point(*old.origin_mm), direction=turn(*old.direction))

    changes = {
        "plan": lambda plan: tuple(
            replace(region, outline_mm=ring(region.outline_mm), holes_mm=tuple(map(ring, region.holes_mm)))
            for region in plan
        ),
        "runs": lambda runs: tuple(map(run, runs)),
        "run": run,
        "gradient": lambda gradient: turn(*gradient),
        "start": lambda start: point(*start),
        "end": lambda end: point(*end),
    }
    members = [
        replace(
            member, **{name: f(getattr(member, name)) for name, f in changes.items() if hasattr(member, name)}
        )
        for member in original.members
    ]
    return replace(structure(*members), storeys=original.storeys)


def statics_of(building, given=(), **tables):
    """The graph, the loads and the takedown, under settings given as the tables of a settings file."""
    settings = msgspec.convert(tables, Settings)
    code, graph = design_code(settings), Graph(building, buildings_of(building), settings)
    loads = building_loads(graph, building, settings, code, addressed(given, building))
    return graph, loads, take_down(graph, loads, building, code)


def taken_down(building, given=(), **tables):
    """The load path by statics alone."""
    return statics_of(building, given, **tables)[2].path


def of_action(path, forces, action_type):
    """The sum over the actions of one type, which are along the last axis."""
    return forces @ [action.type == action_type for action in path.actions]


def box(length, width, **front):
    """Four walls on these centre lines under a roof whose top is at 3 m. Keywords go to the wall "front"."""
    return [
        wall("front", (0, 0), (length, 0), **front),
        wall("right", (length, 100), (length, width - 100)),
        wall("back", (length, width), (0, width)),
        wall("left", (0, width - 100), (0, 100)),
        slab("roof", (-100, -100, length + 100, width + 100)),
    ]
