"""Walls for tests: random ones under real load paths, and single parts under given forces."""

import math
import random

import msgspec
import numpy as np
import shapely

from pieli.checks.codes import design_code
from pieli.checks.members.task import DesignTask
from pieli.checks.members.wall import choose, detail, verify
from pieli.model.actions import Action
from pieli.model.forces import BaseJoint, LoadedWall, PierForces, Span, WallCut, WallPart
from pieli.model.geometry import Region, area_of, rectangle
from pieli.model.settings import Settings
from pieli.model.structure import Material, Recess
from tests.support.structures import slab, structure, wall

# Random walls


def random_wall(seed):
    """A structure in which the wall "W" carries a floor on each of its storeys, with "B" behind it.

    It has doors, windows and round or small holes, and may be bent, sloping, recessed or two storeys high.
    """
    rng = random.Random(seed)
    length, storey = rng.randrange(2000, 14_000, 10), rng.randrange(2400, 3600, 50)
    form = rng.choice(["flat"] * 4 + ["sloping", "gable", "tall", "bent", "stacked"])
    levels = [0, storey + 200] if form == "tall" else [0]
    height = levels[-1] + storey
    openings = [opening for level in levels for opening in _openings(rng, length, level, storey)]
    outline = {
        "sloping": [(0, 0), (length, 0), (length, height + length // 6), (0, height)],
        "gable": [(0, 0), (length, 0), (length, height), (length / 2, height + length // 5), (0, height)],
    }.get(form)
    thickness, turn = (
        rng.choice([120, 150, 160, 180, 200, 200, 250, 300, 400]),
        length * rng.uniform(0.4, 0.8),
    )
    points = [(0, 0), (turn, 0), (turn, turn - length)] if form == "bent" else [(0, 0), (length, 0)]
    recesses = ()
    if rng.random() < 0.15:
        x = rng.randrange(200, length - 600, 10)
        recesses = (
            Recess(rectangle(x, 600, x + rng.choice([100, 400]), 1400), thickness - rng.choice([10, 60])),
        )
    grade = rng.choice(["C20/25", "C25/30", "C30/37", "C40/50"])
    kind = {
        "thickness": thickness,
        "material": Material("concrete", grade, strength_class=grade),
        "external": rng.random() < 0.4,
        "precast": rng.random() < 0.2,
    }
    depth, members = rng.randrange(3000, 12_000, 100), []
    members.append(
        wall("W", *points, height=height, openings=openings, outline=outline, recesses=recesses, **kind)
    )
    members.append(wall("B", (0, depth), (length, depth), height=height))
    floors = [level + storey for level in levels]
    if form == "stacked":
        above = _openings(rng, length, 0, storey)
        members.append(wall("U", *points, bottom=height + 200, height=storey, openings=above, **kind))
    for i, level in enumerate([] if outline else floors):
        members.append(slab(f"S{i}", (0, -100, length, depth), bottom=level, thickness=200))
    return structure(*members, storeys=[0, *(level + 200 for level in floors)])


def _openings(rng, length, floor, storey):
    openings, x = [], rng.choice([0, 200, 300, 450, 700, 1500])
    while (width := rng.choice([300, 700, 900, 1200, 1500, 2400, 3600])) < length - x - 200:
        head = floor + min(rng.choice([2000, 2100, 2300, 2500]), storey - 200)
        kind = rng.choice(["door", "window", "window", "round", "slot"]) if width > 300 else "hole"
        if kind == "round":
            width = min(width, 1200)
            centre = x + width / 2, head - width / 2
            turns = (math.tau * i / 24 for i in range(24))
            points = (
                (centre[0] + width / 2 * math.cos(a), centre[1] + width / 2 * math.sin(a)) for a in turns
            )
            ring = tuple((round(px, 1), round(py, 1)) for px, py in points)
            openings += [ring] if x else []
        else:
            sill = {
                "door": floor,
                "window": floor + rng.choice([500, 900]),
                "slot": head - 400,
                "hole": head - 300,
            }
            openings.append((x, sill[kind], x + width, head))
        x += width + rng.choice([250, 300, 400, 600, 800, 1200, 3000])
    return openings


def bars_out_of_place(geometry, bars, cover):
    """The sets with a bar that leaves the concrete or its cover. `geometry` has `face` and `thickness_mm`.

    Where a bar projects on purpose, what lies beyond the wall's own outline is left out.
    """
    concrete = shapely.union_all(shapely.get_parts(area_of(geometry.face)))
    deep = [
        recess
        for recess in geometry.recesses
        if geometry.thickness_mm - recess.remaining_mm > geometry.thickness_mm / 10
    ]
    concrete = concrete.difference(shapely.union_all([shapely.Polygon(recess.outline_mm) for recess in deep]))
    x0, y0, x1, y1 = concrete.bounds
    inside, misplaced = shapely.box(x0 + 2 * cover, y0 + 2 * cover, x1 - 2 * cover, y1 - 2 * cover), []
    for row in bars:
        lines = row.centre_line()[None] + row.offsets()[:, None]
        radius = row.diameter_mm / 2
        steel = shapely.buffer(shapely.linestrings(lines[:, :, :2]), radius, cap_style="flat")
        steel = shapely.union_all(shapely.intersection(steel, inside) if row.projects else steel)
        in_plane = steel.is_empty or (
            concrete.covers(steel) and concrete.boundary.distance(steel) >= cover - 0.6
        )
        depths = lines[:, :, 2]
        if row.projects:
            leaves_face = row.role in ("floor_tie", "corner") and row.shape != "D"
            depths = depths[(lines[:, :, 1] > y0) & (lines[:, :, 1] <= y1) & (not leaves_face)]
        if not in_plane or np.abs(depths).max(initial=0) + radius > geometry.thickness_mm / 2 - cover + 0.1:
            misplaced.append(row)
    return misplaced


# Single parts

ACTIONS = (Action("permanent"), Action("imposed", "A"), Action("wind", case="+"))


def settings_of(**tables):
    return msgspec.convert(tables, Settings)


def task_of(member, parts, actions=ACTIONS, loads=None, bearers=(), **tables):
    settings = settings_of(**tables)
    loaded = LoadedWall(reaction=np.zeros(len(actions)), parts=tuple(parts), openings=(), **(loads or {}))
    by_key = {bearer.key: bearer for bearer in bearers}
    return DesignTask(member, loaded, actions, design_code(settings), settings, bearers=by_key)


def designed(member, parts, actions=ACTIONS, loads=None, **tables):
    task = task_of(member, parts, actions, loads, **tables)
    choice = choose(task)
    return verify(task, choice, detail(task, choice))


def part(member, id, role, designed_as, box, **others):
    return WallPart(
        id=id,
        role=role,
        designed_as=designed_as,
        region=Region(rectangle(*box)),
        bounds=box,
        storey_bottom=0.0,
        storey_top=member.height,
        **{"thickness": member.thickness} | others,
    )


def upright(width, height, axial, *, eccentricity=0.0, pressure=(0, 0, 0), **others):
    """One strip with no weight of its own. `axial` is in N and `pressure` in MPa, by action."""
    force, across = np.array([axial], dtype=float), np.array([pressure], dtype=float) * width
    return PierForces(
        **{"clear_height": height, "held_top": True, "held_sides": 0, "held_length": 0.0} | others,
        widths=np.array([float(width)]),
        axial=force,
        top_axial=force,
        top_moment=force * eccentricity,
        span_moment=across * height**2 / 8,
        shear=across * height / 2,
        in_plane_moment=force * 0,
    )


def pier(width, axial, *, height=2800, thickness=200, member=None, loads=None, forces=None, **tables):
    """A wall that is one pier or panel, and its design."""
    member = wall("W", (0, 0), (width, 0), height=height, thickness=thickness, **(member or {}))
    kind = ("pier", "column") if width <= 4 * thickness else ("panel", "wall")
    body = upright(width, height, axial, **(forces or {}))
    return designed(
        member, [part(member, "P1", *kind, (0, 0, width, height), upright=body)], loads=loads, **tables
    )


def shear_wall(
    length,
    weight,
    *,
    push=0.0,
    moment=0.0,
    below=None,
    joint=None,
    forces=None,
    loads=None,
    member=None,
    **tables,
):
    """A weightless wall 2.8 m high under a permanent `weight`, and wind's `push` and `moment` at its base.

    `forces` replaces those of its strips, by name. It has a base joint if it stands on a member `below`.
    """
    member, height = wall("W", (0, 0), (length, 0), height=2800, **(member or {})), 2800
    axial, shear, wind = np.array([weight, 0.0, 0.0]), np.array([0.0, 0.0, push]), np.array([0.0, 0.0, 1.0])
    foot = {"x0": 0.0, "x1": length, "y": 0.0, "axial": axial, "shear": shear, "moment": moment * wind}
    head = foot | {"y": height, "moment": (moment - push * height) * wind}
    edges = np.linspace(0, length, max(round(length / 1000), 1) + 1)
    widths, arms = np.diff(edges), (edges[1:] + edges[:-1] - length) / 2
    base, top = (
        np.outer(widths / length, axial) + np.outer(12 * arms * widths / length**3, cut["moment"])
        for cut in (foot, head)
    )
    given = {"widths": widths, "edges": edges, "axial": base, "top_axial": top}
    given |= dict.fromkeys(("top_moment", "base_moment", "span_moment", "shear", "in_plane_moment"), 0 * base)
    given |= {"clear_height": height, "held_top": True, "held_sides": 0, "held_length": 0.0}
    body = PierForces(**given | {"cuts": (WallCut(**foot), WallCut(**head))} | (forces or {}))
    loads = dict(loads or {})
    if below:
        hinge = {"cross_shear": 0 * wind, "cross_moment": 0 * wind, "fixed": False, "monolithic": False}
        loads["base_joints"] = (BaseJoint(**foot | hinge | {"bearer": below.key} | (joint or {})),)
    kind = ("pier", "column") if length <= 4 * member.thickness else ("panel", "wall")
    parts = [part(member, "P1", *kind, (0, 0, length, height), upright=body)]
    return designed(member, parts, loads=loads, bearers=[below] if below else [], **tables)


def uniform_span(box, supports, load, *, hung=0.0, bearings=()):
    """Under a line load in N/mm by action, on the effective span of EN 1992-1-1."""
    x0, y0, x1, y1 = box
    left, right = (min(y1 - y0, support) / 2 for support in supports)
    length, q, stations = x1 - x0 + left + right, np.array(load, dtype=float), np.linspace(x0, x1, 9)
    x = (stations - x0 + left)[:, None]
    if right:
        moment, shear, reactions = (
            q * x * (length - x) / 2,
            q * (length / 2 - x),
            np.array([q, q]) * length / 2,
        )
    else:
        moment, shear = -q * (length - x) ** 2 / 2, q * (length - x)
        reactions = np.array([shear[0], 0 * q])
        moment[0] -= shear[0] * left
    return Span(
        x0=x0,
        x1=x1,
        y0=y0,
        y1=y1,
        left_support=supports[0],
        right_support=supports[1],
        length=length,
        stations=stations,
        moment=moment,
        shear=shear,
        reactions=reactions,
        hung=q * hung * (x1 - x0),
        bearings=bearings,
    )


def lintel(
    clear,
    depth,
    load,
    *,
    piers=(1000, 1000),
    thickness=200,
    holes=(),
    recesses=(),
    span=None,
    others=None,
    **tables,
):
    """A wall with one doorway, and the design of its lintel alone. A pier of zero leaves a cantilever."""
    height, x0, x1 = 2100 + depth, piers[0], piers[0] + clear
    openings = [(x0, 0, x1, 2100), *holes]
    member = wall(
        "W",
        (0, 0),
        (x1 + piers[1], 0),
        height=height,
        thickness=thickness,
        openings=openings,
        recesses=recesses,
    )
    box = (x0, 2100, x1, height)
    spans = (uniform_span(box, piers, load, **(span or {})),)
    return designed(
        member, [part(member, "L1", "lintel", "beam", box, spans=spans, **(others or {}))], **tables
    )


def check(design, id, index=0):
    return next(check for check in design.parts[index].checks if check.id == id)
