"""Pier and lintel forces against plane-stress finite elements in scikit-fem: `python -m validation.walls`.

Each wall is two to four storeys of uncracked concrete on a rigid base, with a line load at every floor and
sometimes a point load. Its openings are stacked or staggered. Forces are sums of nodal forces over a cut.
"""

import random
from typing import NamedTuple

import numpy as np
import skfem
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
        elemental = form.elemental(basis)
        self.loads = self._element_loads(case)
        load = basis.zeros()
        np.add.at(load, basis.element_dofs, self.loads)
        held = basis.nodal_dofs[:, mesh.p[1] == 0].ravel()
        moved = skfem.solve(*skfem.condense(elemental.todefault(), load, D=held))
        self.forces = np.einsum("eij,je->ie", elemental.tolocal(), moved[basis.element_dofs]) - self.loads
        """What the rest of the wall does to each element: two rows for each of its corners."""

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
        wall(f"W{level}", (0, 0), (case.length, 0), bottom=level * STOREY, height=STOREY, openings=openings)
        for level, openings in enumerate(case.openings)
    ]
    rows = [(each.key, LINE_LOAD * case.length, None) for each in walls]
    rows += [(f"W{level}", force, x) for level, x, force in case.points]
    given = [
        GivenLoad(where="", element=key, action=Action("snow"), axial=n, position=x) for key, n, x in rows
    ]
    path = taken_down(structure(*walls), given=given)
    return [path.walls[each.key].parts for each in walls], np.array([a.type == "snow" for a in path.actions])


def compared(case):
    """By quantity: Pieli's force and the membrane's, for each pier or lintel."""
    membrane, (storeys, applied) = Membrane(case), pieli_parts(case)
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


def ratios(seeds):
    found = {}
    for seed in seeds:
        case = random_case(seed)
        for name, pairs in compared(case).items():
            least = 0.0 if name == "pier force" else SMALL * max(theirs for _, theirs in pairs)
            key = f"{name}, {'stacked' if case.stacked else 'staggered'}"
            found.setdefault(key, []).extend(float(ours / theirs) for ours, theirs in pairs if theirs > least)
    return found


if __name__ == "__main__":
    report(ratios(range(1000, 1100)))  # Pieli's grid was chosen on seeds below 400.
