"""Slab reactions against a Kirchhoff plate in scikit-fem: `python -m validation.plates`.

The plate has Morley triangles and Poisson's ratio 0.2, and rests on rigid walls and columns. Its corners are
not held down. Pieli's reaction is the tributary share with the surplus that design adds for continuity.
"""

import random
from itertools import accumulate, product

import numpy as np
import skfem
from skfem.helpers import dd, ddot, eye, trace

from tests.support.structures import column, slab, structure, taken_down, wall
from validation.spread import report

POISSON = 0.2
STEP = 250.0
PRESSURE = 2e-3


def random_floor(seed):
    """Grid lines in x and y, and supports as (start, end), which are equal for a column."""
    rng = random.Random(seed)
    form = ("cross walls", "all walls", "flat slab")[seed % 3]
    xs, ys = (
        [0.0, *accumulate(rng.randrange(4000, 7001, 500) for _ in range(count))]
        for count in (rng.randint(2, 4), 1 if form == "cross walls" else rng.randint(2, 3))
    )
    if form == "flat slab":
        return form, xs, ys, [(point, point) for point in product(xs, ys)]
    supports = [((x, 0.0), (x, ys[-1])) for x in xs]
    if form == "all walls":
        supports += [((0.0, y), (xs[-1], y)) for y in ys]
    return form, xs, ys, supports


@skfem.BilinearForm
def _bending(u, v, _):
    return ddot(dd(u) + POISSON / (1 - POISSON) * eye(trace(dd(u)), 2), dd(v))


def plate_reactions(xs, ys, supports, step=STEP):
    mesh = skfem.MeshTri.init_tensor(*(np.arange(0, each[-1] + 1, step) / 1000 for each in (xs, ys)))
    basis = skfem.Basis(mesh, skfem.ElementTriMorley())
    stiffness = _bending.assemble(basis)
    load = skfem.LinearForm(lambda v, _: PRESSURE * 1e6 * v).assemble(basis)
    x, y = mesh.p * 1000
    owners = np.array(
        [(ax - 1 < x) & (x < bx + 1) & (ay - 1 < y) & (y < by + 1) for (ax, ay), (bx, by) in supports]
    )
    deflections, bearing = basis.nodal_dofs[0], owners.any(axis=0)
    for _ in range(30):
        solution = skfem.solve(*skfem.condense(stiffness, load, D=deflections[bearing]))
        reactions = (load - stiffness @ solution)[deflections] * bearing
        touching = owners.any(axis=0) & np.where(bearing, reactions >= 0, solution[deflections] > 0)
        if (touching == bearing).all():
            break
        bearing = touching
    return (owners / np.maximum(owners.sum(axis=0), 1)) @ reactions


def pieli_reactions(xs, ys, supports):
    members = [
        column(f"S{i}", start) if start == end else wall(f"S{i}", start, end)
        for i, (start, end) in enumerate(supports)
    ]
    path = taken_down(structure(*members, slab("Floor", (0, 0, xs[-1], ys[-1]))))
    snow = np.array([action.type == "snow" for action in path.actions])
    return np.array([(path.walls | path.columns)[each.key].reaction @ snow for each in members])


def ratios(seeds):
    """Pieli over the plate, by kind of support."""
    found = {}
    for seed in seeds:
        form, xs, ys, supports = random_floor(seed)
        both = pieli_reactions(xs, ys, supports) / plate_reactions(xs, ys, supports)
        for (start, end), ratio in zip(supports, both, strict=True):
            x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
            place = "inner" if 0 < x < xs[-1] and 0 < y < ys[-1] else "outer"
            found.setdefault(f"{form}, {place}", []).append(float(ratio))
    return found


if __name__ == "__main__":
    report(ratios(range(60)))
