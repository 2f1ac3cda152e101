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

from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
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
    kind: str
    bends: tuple = ()
    """The x of each, and the turn in degrees."""
    joints: tuple = ()
    """The bends at which the model has two walls that meet."""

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
    return Case(length, openings, points, "stacked" if stacked else "staggered")


def bent_case(seed):
    """Two or three legs, each with its own openings."""
    rng = random.Random(seed)
    legs = [rng.randrange(3000, 7001, 500) for _ in range(rng.randint(2, 3))]
    *starts, length = accumulate(legs, initial=0)

    def openings():
        found = [(x, opening) for x, leg in zip(starts, legs, strict=True) for opening in _openings(rng, leg)]
        return [(x + x0, y0, x + x1, y1) for x, (x0, y0, x1, y1) in found]

    first, stacked = openings(), seed % 2 == 0
    storeys = [first, *(first if stacked else openings() for _ in range(rng.randint(1, 3)))]
    bends = tuple((x, rng.choice([-90, -45, 30, 90])) for x in starts[1:])
    return Case(length, storeys, [], "bent in plan", bends)


def jointed_case(seed):
    """Each leg is a wall of its own. In a third of them the first is solid."""
    case = bent_case(seed)
    joints = tuple(x for x, _ in case.bends)
    kept = [[opening for opening in level if seed % 3 or opening[0] > joints[0]] for level in case.openings]
    return case._replace(kind="separate walls at corners", joints=joints, openings=kept)


def solid_case(seed):
    case = random_case(seed)
    solid = seed // 2 % len(case.openings)
    openings = [[] if level == solid else row for level, row in enumerate(case.openings)]
    return case._replace(kind="one storey solid", openings=openings)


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


def _walls(case):
    """With the storey of each, and the x at which it begins."""
    xs = [0, *(x for x, _ in case.bends), case.length]
    for level, openings in enumerate(case.openings):
        for start, end in pairwise((0, *case.joints, case.length)):
            plan = case.plan[xs.index(start) : xs.index(end) + 1]
            own = [(x0 - start, y0, x1 - start, y1) for x0, y0, x1, y1 in openings if start < x0 < end]
            member = wall(f"W{level}-{start}", *plan, bottom=level * STOREY, height=STOREY, openings=own)
            yield member, level, start, end


def pieli_parts(case):
    """Each with its floor and its wall's first x; and what picks the applied load from their forces."""
    walls = list(_walls(case))
    rows = [(member.key, LINE_LOAD * (end - start), None) for member, _, start, end in walls]
    rows += [(f"W{level}-0", force, x) for level, x, force in case.points]
    given = [
        GivenLoad(where="", element=key, action=Action("snow"), axial=n, position=x) for key, n, x in rows
    ]
    path = taken_down(structure(*(member for member, *_ in walls)), given=given)
    parts = [
        (part, level * STOREY, x) for member, level, x, _ in walls for part in path.walls[member.key].parts
    ]
    return parts, np.array([action.type == "snow" for action in path.actions])


def compared(case, membrane):
    """By quantity: Pieli's force and the membrane's, for each pier or lintel."""
    parts, applied = pieli_parts(case)
    found = {"pier force": [], "worst metre": [], "lintel moment": [], "lintel shear": []}
    for part, floor, start in parts:
        xs = [round(start + x) for x, _ in part.region.outline_mm]
        if part.upright and len(part.upright.widths) > 1:
            found["worst metre"].append(_worst_metre(part.upright, applied, membrane, min(xs), floor))
        if part.role == "pier":
            force = membrane.axial(min(xs), max(xs), floor + STOREY / 2)
            found["pier force"].append((part.upright.axial.sum(axis=0) @ applied, force))
        elif part.role == "lintel":
            (span,) = part.spans
            cuts = np.arange(round(start + span.x0) + STEP, round(start + span.x1), STEP)
            forces = [membrane.beam_forces(x, floor + span.y0, floor + span.y1) for x in cuts]
            shears, moments = np.array(forces).T
            found["lintel moment"].append(((span.moment @ applied).max(), moments.max()))
            found["lintel shear"].append((abs(span.shear @ applied).max(), abs(shears).max()))
    return found


def _worst_metre(upright, applied, membrane, start, floor):
    """The greatest force per length over the strips of a pier or panel, each of about a metre."""
    edges = STEP * np.round((start + np.cumsum([0, *upright.widths])) / STEP)
    theirs = [membrane.axial(x0, x1, floor + STOREY / 2) / (x1 - x0) for x0, x1 in pairwise(edges)]
    return (upright.axial @ applied / upright.widths).max(), max(theirs)


def ratios(cases):
    found = {}
    for case in cases:
        for name, pairs in compared(case, Membrane(case)).items():
            least = SMALL * max(theirs for _, theirs in pairs) if name.startswith("lintel") else 0.0
            key = f"{name}, {case.kind}"
            found.setdefault(key, []).extend(float(ours / theirs) for ours, theirs in pairs if theirs > least)
    return found


if __name__ == "__main__":
    # Pieli's grid was chosen on seeds below 400.
    counts = {random_case: 100, solid_case: 50, bent_case: 50, jointed_case: 50}
    report(ratios(case(seed) for case, count in counts.items() for seed in range(1000, 1000 + count)))
