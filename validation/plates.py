"""Slab reactions against a Kirchhoff plate in scikit-fem: `python -m validation.plates`.

The plate has Morley triangles and Poisson's ratio 0.2, and rests on rigid walls and columns. Where they are
close, it is also solved on ones that shorten. Pieli's reaction is the tributary share with the surplus that
design adds for continuity.
"""

import random
from itertools import accumulate, product
from typing import NamedTuple

import numpy as np
import skfem
from skfem.helpers import dd, ddot, eye, trace

from tests.support.structures import column, slab, structure, taken_down, wall
from validation.spread import report

POISSON = 0.2
STEP = 250.0
PRESSURE = 2e-3
SMALL = 0.1


class Floor(NamedTuple):
    form: str
    size: tuple
    supports: list
    """As (start, end), which are equal for a column."""
    held: bool = False
    """Whether the supports hold it down, as they do under the walls of the next storey."""


def random_floor(seed, spans=(4000, 7000), overhangs=(0,), held=False):
    rng = random.Random(seed)
    form = ("cross walls", "all walls", "flat slab")[seed % 3]
    xs, ys = (
        [0.0, *accumulate(rng.randrange(spans[0], spans[1] + 1, 500) for _ in range(count))]
        for count in (rng.randint(2, 4), 1 if form == "cross walls" else rng.randint(2, 3))
    )
    size = xs[-1] + rng.choice(overhangs), ys[-1] + rng.choice(overhangs) * (form != "cross walls")
    if form == "flat slab":
        return Floor(form, size, [(point, point) for point in product(xs, ys)], held)
    supports = [((x, 0.0), (x, ys[-1])) for x in xs]
    if form == "all walls":
        supports += [((0.0, y), (xs[-1], y)) for y in ys]
    return Floor(form, size, supports, held)


def uneven_floor(seed):
    floor = random_floor(seed, (2000, 8000), (0, 0, 1500, 2500), held=seed % 2 == 0)
    return floor._replace(form=f"{floor.form}, uneven")


def irregular_floor(seed):
    """Columns and short walls, up to 1.5 m off a grid and some left out, inside edge columns or walls."""
    rng = random.Random(seed)
    xs, ys = (
        [0.0, *accumulate(rng.randrange(4000, 7001, 500) for _ in range(rng.randint(2, 4)))] for _ in "xy"
    )
    supports = []
    for x, y in product(xs[1:-1], ys[1:-1]):
        x, y = (coordinates + rng.randrange(-1500, 1501, 250) for coordinates in (x, y))
        dx, dy = rng.sample((0, rng.choice((0, 0, 750, 1500))), 2)
        supports += [((x - dx, y - dy), (x + dx, y + dy))] * (rng.random() > 0.15)
    if seed % 2:
        supports += [((x, 0.0), (x, ys[-1])) for x in (0.0, xs[-1])]
        supports += [((0.0, y), (xs[-1], y)) for y in (0.0, ys[-1])]
    else:
        supports += [((x, y), (x, y)) for x, y in product(xs, ys) if x in (0, xs[-1]) or y in (0, ys[-1])]
    return Floor("irregular", (xs[-1], ys[-1]), supports, held=seed % 4 < 2)


def close_floor(seed):
    """Inside four walls, a wall with another wall or a column that is close to its end but does not touch."""
    rng = random.Random(seed)
    width, depth = (rng.randrange(12_000, 16_001, 500) for _ in "xy")
    x, y = (side / 2 + rng.randrange(-1500, 1501, 250) for side in (width, depth))
    u, v = x + rng.randrange(-1000, 501, 250), y + rng.choice((250, 500))
    if seed % 3:
        other = (u, v), (u + rng.randrange(1500, 3001, 250), v)
    else:
        other = (rng.choice(((x + 500, y), (min(u, x), y + 500), (x + 250, y + 250))),) * 2
    supports = [((x - rng.randrange(1500, 3001, 250), y), (x, y)), other]
    supports += [((x, 0.0), (x, depth)) for x in (0.0, width)] + [
        ((0.0, y), (width, y)) for y in (0.0, depth)
    ]
    return Floor("close supports", (width, depth), supports, held=seed % 2 == 0)


@skfem.BilinearForm
def _bending(u, v, _):
    return ddot(dd(u) + POISSON / (1 - POISSON) * eye(trace(dd(u)), 2), dd(v))


def _plate(floor):
    """Its stiffness and load, the deflections among its unknowns, and supports by the nodes on them."""
    mesh = skfem.MeshTri.init_tensor(*(np.arange(0, side + 1, STEP) / 1000 for side in floor.size))
    basis = skfem.Basis(mesh, skfem.ElementTriMorley())
    stiffness = _bending.assemble(basis)
    load = skfem.LinearForm(lambda v, _: PRESSURE * 1e6 * v).assemble(basis)
    x, y = mesh.p * 1000
    owners = np.array(
        [(ax - 1 < x) & (x < bx + 1) & (ay - 1 < y) & (y < by + 1) for (ax, ay), (bx, by) in floor.supports]
    )
    return stiffness, load, basis.nodal_dofs[0], owners


def plate_reactions(floor):
    stiffness, load, deflections, owners = _plate(floor)
    bearing = owners.any(axis=0)
    for _ in range(30):
        solution = skfem.solve(*skfem.condense(stiffness, load, D=deflections[bearing]))
        reactions = (load - stiffness @ solution)[deflections] * bearing
        touching = owners.any(axis=0) & np.where(bearing, reactions >= 0, solution[deflections] > 0)
        if floor.held or (touching == bearing).all():
            break
        bearing = touching
    return (owners / np.maximum(owners.sum(axis=0), 1)) @ reactions


def sprung_reactions(floor):
    """Of a 200 mm slab held by 200 mm walls and 300 mm columns that are 2.8 m high and shorten."""
    stiffness, load, deflections, owners = _plate(floor)
    areas = np.array([0.3**2 if start == end else 0.2 * STEP / 1000 for start, end in floor.supports])
    springs = owners * areas[:, None] / 2.8
    stiffness *= 0.2**3 / 12 / (1 + POISSON)
    stiffness[deflections, deflections] += springs.sum(axis=0)
    return springs @ skfem.solve(stiffness, load)[deflections]


def pieli_reactions(floor):
    members = [
        column(f"S{i}", start) if start == end else wall(f"S{i}", start, end)
        for i, (start, end) in enumerate(floor.supports)
    ]
    path = taken_down(structure(*members, slab("Floor", (0, 0, *floor.size))))
    snow = np.array([action.type == "snow" for action in path.actions])
    return np.array([(path.walls | path.columns)[member.key].reaction @ snow for member in members])


def ratios(floors, small=SMALL, reference=plate_reactions):
    """Pieli over the plate, by kind of support. One that is all but lifted is left out."""
    found = {}
    for floor in floors:
        ours, theirs = pieli_reactions(floor), reference(floor)
        width, depth = floor.size
        for (start, end), our, their in zip(floor.supports, ours, theirs, strict=True):
            x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
            place = "inner" if 0 < x < width and 0 < y < depth else "outer"
            if their > small * theirs.max():
                found.setdefault(f"{floor.form}, {place}", []).append(float(our / their))
    return found


if __name__ == "__main__":
    # The margins were chosen on seeds below 6000.
    kinds = random_floor, uneven_floor, irregular_floor, close_floor
    found = ratios(floor(seed) for floor in kinds for seed in range(6000, 6090))
    sprung = (close_floor(seed)._replace(form="close supports that shorten") for seed in range(6000, 6090))
    report(found | ratios(sprung, reference=sprung_reactions))
