"""Pier and lintel forces against plane-stress finite elements in scikit-fem: `python -m validation.walls`.

Each wall is two to four storeys of uncracked concrete on a rigid base, with a line load at every floor and
sometimes a point load. Its openings are stacked or staggered. Forces are sums of nodal forces over a cut.
A wall that bends in plan is a folded plate: its legs move up and down together, and each sideways on its own.
"""

import math
import random
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
import skfem
from scipy.sparse import coo_matrix
from skfem.models.elasticity import lame_parameters, linear_elasticity

from pieli.model._actions import Action
from pieli.model._forces import GivenLoad
from tests.support.structures import structure, taken_down, wall
from validation.spread import report

STOREY, STEP, POISSON = 3000, 100, 0.2
LINE_LOAD = 40.0
SMALL = 0.25
"""A force under this share of its wall's greatest one of the same kind governs nothing, and is left out."""


class Case(NamedTuple):
    length: int
    openings: list
    """For each storey from the bottom up, as (x0, y0, x1, y1)."""
    points: list
    """Storey, x and force."""
    stacked: bool
    bends: tuple = ()
    """The x of each, and the turn in degrees."""

    @property
    def kind(self):
        return "bent in plan" if self.bends else "stacked" if self.stacked else "staggered"

    @property
    def plan(self):
        points, heading = [(0.0, 0.0)], 0.0
        for (start, turn), (end, _) in pairwise(((0, 0), *self.bends, (self.length, 0))):
            heading += math.radians(turn)
            x, y = points[-1]
            points.append((x + (end - start) * math.cos(heading), y + (end - start) * math.sin(heading)))
        return points


def random_case(seed):
    rng = random.Random(seed)
    length, storeys, stacked = rng.randrange(5000, 10_001, 500), rng.randint(2, 4), seed % 2 == 0
    first = _openings(rng, length)
    openings = [first, *(first if stacked else _openings(rng, length) for _ in range(storeys - 1))]
    points = [
        (level, rng.randrange(500, length - 400, STEP), rng.randrange(50, 151) * 1000.0)
        for level in range(storeys)
        if rng.random() < 0.25
    ]
    return Case(length, openings, points, stacked)


def bent_case(seed):
    """Two or three legs, each with its own openings."""
    rng = random.Random(seed)
    legs = [rng.randrange(3000, 7001, 500) for _ in range(rng.randint(2, 3))]
    *starts, length = accumulate(legs, initial=0)

    def openings():
        found = [(x, each) for x, leg in zip(starts, legs, strict=True) for each in _openings(rng, leg)]
        return [(x + x0, y0, x + x1, y1) for x, (x0, y0, x1, y1) in found]

    first, stacked = openings(), seed % 2 == 0
    storeys = [first, *(first if stacked else openings() for _ in range(rng.randint(1, 3)))]
    bends = tuple((x, rng.choice([-90, -45, 30, 90])) for x in starts[1:])
    return Case(length, storeys, [], stacked, bends)


def _openings(rng, length):
    found, x = [], rng.randrange(400, 1600, STEP)
    while (width := rng.randrange(900, 2500, STEP)) <= length - x - 400:
        found.append((x, rng.choice([0, 700, 900]), x + width, rng.randrange(2100, 2601, STEP)))
        x += width + rng.randrange(400, 2500, STEP)
    return found


class Membrane:
    def __init__(self, case):
        xs, ys = (
            np.arange(0, size + 1, STEP, dtype=float) for size in (case.length, STOREY * len(case.openings))
        )
        mesh = skfem.MeshQuad.init_tensor(xs, ys)
        x, y = mesh.p[:, mesh.t].mean(axis=1)
        void = np.zeros(len(x), dtype=bool)
        for level, openings in enumerate(case.openings):
            for x0, y0, x1, y1 in openings:
                void |= (x0 < x) & (x < x1) & (y0 < y - level * STOREY) & (y - level * STOREY < y1)
        self.mesh = mesh = mesh.restrict(np.flatnonzero(~void))
        self.centres = mesh.p[:, mesh.t].mean(axis=1)
        self.basis = basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementQuad1()))
        lam, mu = lame_parameters(30_000.0, POISSON)
        form = linear_elasticity(2 * lam * mu / (lam + 2 * mu), mu)
        local, dofs = form.elemental(basis).tolocal(), self._unknowns(case)
        rows, columns = np.broadcast_arrays(dofs.T[:, :, None], dofs.T[:, None, :])
        stiffness = coo_matrix((local.ravel(), (rows.ravel(), columns.ravel()))).tocsr()
        self.loads = self._element_loads(case)
        load = np.bincount(dofs.ravel(), self.loads.ravel())
        held = np.unique(dofs[(mesh.p[1, mesh.t] == 0).repeat(2, axis=0)])
        moved = skfem.solve(*skfem.condense(stiffness, load, D=held))
        self.forces = np.einsum("eij,je->ie", local, moved[dofs]) - self.loads
        """What the rest of the wall does to each element: two rows for each of its corners."""

    def _unknowns(self, case):
        """Of each element. The leg after a bend has sideways ones of its own there."""
        dofs, corners = self.basis.element_dofs.copy(), self.mesh.p[0, self.mesh.t]
        for x, _ in case.bends:
            dofs[0::2][(corners == x) & (self.centres[0] > x)] += self.basis.N
        return np.unique(dofs, return_inverse=True)[1].reshape(dofs.shape)

    def _element_loads(self, case):
        """On the upper corners of the row of elements under each floor."""
        (x, y), loads = self.centres, np.zeros(self.basis.element_dofs.shape)
        for level in range(len(case.openings)):
            top = (level + 1) * STOREY
            row = LINE_LOAD * STEP * (abs(y + STEP / 2 - top) < 1)
            for at, middle, force in case.points:
                row = row + (at == level) * force / 2 * (abs(y + STEP / 2 - top) < 1) * (
                    abs(x - middle) < STEP
                )
            loads[1::2] -= row / 2 * (self.mesh.p[1, self.mesh.t] == top)
        return loads

    def axial(self, x0, x1, level):
        (x, y), corners = self.centres, self.mesh.p[1, self.mesh.t]
        above = (x0 < x) & (x < x1) & (abs(y - STEP / 2 - level) < 1)
        return float((self.forces[1::2] * (corners == level) * above).sum())

    def beam_forces(self, at, y0, y1):
        """The shear, and the sagging moment about the middle of the section, just left of x = `at`."""
        (x, y), (cx, cy) = self.centres, self.mesh.p[:, self.mesh.t]
        on_cut = (cx == at) * ((y0 < y) & (y < y1) & (abs(x + STEP / 2 - at) < 1))
        pull, lift = self.forces[0::2] * on_cut, self.forces[1::2] * on_cut
        return -float(lift.sum()), float((pull * ((y0 + y1) / 2 - cy)).sum())


def pieli_parts(case):
    """For each storey, its parts and the vector that picks the applied load from their forces."""
    walls = [
        wall(f"W{level}", *case.plan, bottom=level * STOREY, height=STOREY, openings=openings)
        for level, openings in enumerate(case.openings)
    ]
    rows = [(each.key, LINE_LOAD * case.length, None) for each in walls]
    rows += [(f"W{level}", force, x) for level, x, force in case.points]
    given = [
        GivenLoad(where="", element=key, action=Action("snow"), axial=n, position=x) for key, n, x in rows
    ]
    path = taken_down(structure(*walls), given=given)
    return [path.walls[each.key].parts for each in walls], np.array([a.type == "snow" for a in path.actions])


def compared(case, membrane):
    """By quantity: Pieli's force and the membrane's, for each pier or lintel."""
    storeys, applied = pieli_parts(case)
    found = {"pier force": [], "lintel moment": [], "lintel shear": []}
    for level, parts in enumerate(storeys):
        floor = level * STOREY
        for part in parts:
            xs = [x for x, _ in part.region.outline_mm]
            if part.role == "pier":
                force = membrane.axial(min(xs), max(xs), floor + STOREY / 2)
                found["pier force"].append((part.upright.axial.sum(axis=0) @ applied, force))
            elif part.role == "lintel":
                (span,) = part.spans
                cuts = np.arange(span.x0 + STEP, span.x1, STEP)
                shears, moments = np.array(
                    [membrane.beam_forces(x, floor + span.y0, floor + span.y1) for x in cuts]
                ).T
                found["lintel moment"].append(((span.moment @ applied).max(), moments.max()))
                found["lintel shear"].append((abs(span.shear @ applied).max(), abs(shears).max()))
    return found


def ratios(cases):
    found = {}
    for case in cases:
        for name, pairs in compared(case, Membrane(case)).items():
            least = 0.0 if name == "pier force" else SMALL * max(theirs for _, theirs in pairs)
            key = f"{name}, {case.kind}"
            found.setdefault(key, []).extend(float(ours / theirs) for ours, theirs in pairs if theirs > least)
    return found


if __name__ == "__main__":
    # Pieli's grid was chosen on seeds below 400.
    report(ratios([*map(random_case, range(1000, 1100)), *map(bent_case, range(1000, 1050))]))
