"""EN 1992-1-1 6.4: punching of a pad under a column."""

import math

import numpy as np
from msgspec import Struct

from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.eurocode.beams import concrete_shear_stress, size_factor
from pieli.checks.codes.eurocode.materials import cracked_strength
from pieli.checks.codes.members import PunchedSlab
from pieli.checks.codes.working import SILENT, Working
from pieli.model.actions import Array
from pieli.model.checks import Check

_DISTANCES = 40
_PIECES = 24
"""In each side and each corner of a perimeter."""


class _Perimeters(Struct, frozen=True, eq=False):
    """Control perimeters, cut off at the pad's edges. Pairs of rows are along x and z."""

    distance: Array
    length: Array
    area: Array
    modulus: Array
    """W of (6.40), about the perimeter's own centre."""
    centre: Array
    """From the column's."""

    def pick(self, index: int) -> "_Perimeters":
        return _Perimeters(*(getattr(self, name)[..., index : index + 1] for name in self.__struct_fields__))


def punching(
    code: Annexed, slab: PunchedSlab, axial: Array, moments: Array, pressure: Array, names: tuple[str, ...]
) -> tuple[Check, ...]:
    """6.4.4(2) on the worst perimeter within 2d, and 6.4.5(3) at the column's face.

    Once a perimeter reaches two opposite edges, the pad fails in one-way shear instead.
    """
    overhang = min(
        (size - side) / 2 + abs(off)
        for size, side, off in zip(slab.size, slab.column, slab.offset, strict=True)
    )
    if overhang < 1:
        return ()
    perimeters = _perimeters(
        slab.size, slab.column, slab.offset, slab.round, min(2 * slab.effective_depth, overhang, slab.reach)
    )
    forces = np.vstack([axial, moments, pressure])[:, :, None]
    stresses = _stress(slab, perimeters, forces, SILENT)
    # The resistance is inversely proportional to the distance.
    point, worst = divmod(int(np.argmax(stresses * perimeters.distance)), _DISTANCES)
    work = Working()
    work.cite("EN 1992-1-1 6.4.4(2)")
    v_ed = _stress(slab, perimeters.pick(worst), forces[:, point : point + 1], work).item()
    v_rd = _resistance(code, slab, float(perimeters.distance[worst]), work)
    within = work.check("punching", v_ed, v_rd, "MPa", names[point % len(names)])
    return within, _at_face(code, slab, perimeters.pick(_DISTANCES - 1), forces, names)


def _stress(slab: PunchedSlab, perimeters: _Perimeters, forces: Array, work: Working) -> Array:
    """(6.48) and (6.51), the two moments joined as in (6.43). Load points by perimeters.

    Pressure beyond the column's own force is that of other loads on the pad, and does not punch it.
    """
    v_ed, sigma = work("V_Ed", forces[0], "kN"), work("σ_gd", forces[3], "kPa")
    work("a", perimeters.distance, "mm")
    u, d = work("u", perimeters.length, "mm"), work("d", slab.effective_depth, "mm")
    v_red = np.maximum(v_ed - sigma * work("A", perimeters.area, "m²"), 0.0)
    work("V_Ed,red", v_red, "kN", "max(V_Ed − σ_gd·A, 0)")
    shares = []
    for axis, name in enumerate("xz"):
        ratio = slab.column[axis] / slab.column[1 - axis]
        k = work(f"k_{name}", float(np.interp(ratio, (0.5, 1, 2, 3), (0.45, 0.6, 0.7, 0.8))))
        moment = work(f"M_{name}", np.abs(forces[1 + axis] - v_red * perimeters.centre[axis]), "kNm")
        shares.append(k * moment / work(f"W_{name}", perimeters.modulus[axis], "m²"))
    stress: Array = (v_red / u + np.hypot(shares[0], shares[1])) / d
    formula = "(V_Ed,red/u + √((k_x·M_x/W_x)² + (k_z·M_z/W_z)²))/d"
    if slab.is_pile:  # No more than β of figure 6.21N at a corner.
        stress, formula = np.minimum(stress, 1.5 * v_red / (u * d)), f"min({formula}, 1.5·V_Ed,red/(u·d))"
    return work("v_Ed", stress, "MPa", formula)


def _resistance(code: Annexed, slab: PunchedSlab, a: float, work: Working) -> float:
    """(6.50)."""
    d, f_ck = slab.effective_depth, work("f_ck", slab.concrete.strength, "MPa")
    factor, gamma_c = code.choice("punching.c_rd", work), work("γ_c", code.choice("materials.gamma_c"))
    c_rd, formula = factor / gamma_c, f"{factor:g}/γ_c"
    if code.choices["punching.by_column_size"]:
        size = work("D", math.sqrt(slab.column[0] * slab.column[1]), "mm")
        c_rd, formula = c_rd * (size / d + 1.5) / (size / d + 4), f"{formula}·(D/d + 1.5)/(D/d + 4)"
    work("C_Rd,c", c_rd, "", formula)
    rho = math.sqrt(work("ρ_x", slab.steel_ratios[0]) * work("ρ_z", slab.steel_ratios[1]))
    rho = work("ρ_l", min(rho, 0.02), "", "min(√(ρ_x·ρ_z), 0.02)")
    stress = concrete_shear_stress(
        c_rd, code.choice("punching.v_min", work), size_factor(d, work), rho, f_ck, work
    )
    return work("v_Rd", stress * 2 * d / a, "MPa", "v_Rd,c·2·d/a")


def _at_face(
    code: Annexed, slab: PunchedSlab, outer: _Perimeters, forces: Array, names: tuple[str, ...]
) -> Check:
    """(6.53), with β of (6.39) on the outermost perimeter."""
    unrelieved = forces * np.array([1.0, 1.0, 1.0, 0.0])[:, None, None]
    raised = _stress(slab, outer, unrelieved, SILENT)[:, 0] * outer.length * slab.effective_depth
    point = int(np.argmax(raised))
    work = Working()
    work.cite("EN 1992-1-1 6.4.5(3)")
    force = work("βV_Ed", float(raised[point]), "kN")
    u_0, d = work("u_0", _face_length(slab), "mm"), work("d", slab.effective_depth, "mm")
    v_ed = work("v_Ed", force / (u_0 * d), "MPa", "βV_Ed/(u_0·d)")
    factor, f_cd = code.choice("punching.v_max", work), work("f_cd", slab.concrete.design_strength, "MPa")
    v_max = work(
        "v_Rd,max", factor * cracked_strength(slab.concrete, work) * f_cd, "MPa", f"{factor:g}·ν·f_cd"
    )
    return work.check("punching_face", v_ed, v_max, "MPa", names[point % len(names)])


def _face_length(slab: PunchedSlab) -> float:
    """u_0: a side at the pad's edge is left out, and those that lead to it count 1.5d at most."""
    d = slab.effective_depth
    at_edge = [
        (size - side) / 2 - abs(off) < d / 2 and abs(off) > d / 4
        for size, side, off in zip(slab.size, slab.column, slab.offset, strict=True)
    ]
    c_1, c_2 = slab.column if at_edge[0] else slab.column[::-1]
    length = (2 * (c_1 + c_2), c_2 + min(3 * d, 2 * c_1), min(3 * d, c_1 + c_2))[sum(at_edge)]
    return length * (math.pi / 4 if slab.round else 1.0)


def _perimeters(
    size: tuple[float, float],
    column: tuple[float, float],
    offset: tuple[float, float],
    round: bool,
    reach: float,
) -> _Perimeters:
    distance = reach * np.arange(1, _DISTANCES + 1) / _DISTANCES * (1 - 1e-9)
    half = 0j if round else complex(*column) / 2
    radius = (distance + (column[0] / 2 if round else 0.0))[:, None]
    steps = np.arange(_PIECES) / _PIECES
    corners = (half, -half.conjugate(), -half, half.conjugate())
    pieces = []
    for i, corner in enumerate(corners):
        pieces.append(corner + radius * 1j**i * np.exp(0.5j * np.pi * steps))
        pieces.append(corner + (corners[(i + 1) % 4] - corner) * steps + radius * 1j ** (i + 1))
    points = np.hstack(pieces)
    xz = np.stack([points.real, points.imag])
    low, high = ((sign * np.array(size) / 2 - np.array(offset))[:, None, None] for sign in (-1, 1))
    following = np.roll(xz, -1, axis=2)
    middles = (xz + following) / 2
    lengths = np.hypot(*(following - xz)) * ((low <= middles) & (middles <= high)).all(axis=0)
    length = np.maximum(lengths.sum(axis=1), 1e-6)
    centre = (middles * lengths).sum(axis=2) / length
    modulus = np.maximum((np.abs(middles - centre[:, :, None]) * lengths).sum(axis=2), 1e-6)
    start, end = np.clip(xz, low, high), np.clip(following, low, high)
    area = (start[0] * end[1] - start[1] * end[0]).sum(axis=1) / 2
    return _Perimeters(distance, length, area, modulus, centre)
