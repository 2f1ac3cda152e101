"""Sliding, overturning, uplift and the eccentricity of the resultant, by EN 1997-1."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pieli.checks.members.footing.ground.base import (
    Base,
    GroundCombinations,
    RigidBase,
    UndersideForces,
    on_tilted_base,
)
from pieli.checks.members.footing.ground.soil import Ground
from pieli.checks.members.footing.ground.sweep import Sweep, Term
from pieli.model.actions import Array
from pieli.model.checks import OFF_SCALE
from pieli.text.messages import say

_FURTHEST = 0.45
"""Of a side. A resultant further from the centre fails other checks. In sliding it acts here."""
_NO_FORCE = 0.01
"""N. What rounding leaves of forces that cancel."""


class SlidingForce(NamedTuple):
    horizontal: Array
    torsion: Array
    """About the centre of pressure."""
    length: Array
    """The longer side of the effective base."""
    along: Array
    """The one force along the base that stands for the horizontal force and the torsion."""


def sliding_force(base: Base, forces: UndersideForces, ground: Ground) -> SlidingForce:
    """Torsion enters as for friction that is fully used along a line, which is safe for any rectangle."""
    vertical = np.maximum(forces.vertical, 1e-3)
    sides = np.array([base.length, base.width])[:, None, None]
    e_x, e_z = np.clip(np.array(forces[1:3]) / vertical, -_FURTHEST * sides, _FURTHEST * sides)
    length = np.maximum(base.length - 2 * np.abs(e_x), base.width - 2 * np.abs(e_z))
    horizontal = np.hypot(forces.horizontal_x, forces.horizontal_z)
    torsion = np.abs(forces.torsion - e_z * forces.horizontal_x + e_x * forces.horizontal_z)
    torsion = torsion * (not base.is_strip)
    couple = 2 * torsion / length
    along = on_tilted_base(forces.vertical, couple + np.hypot(horizontal, couple), ground.tilt)[1]
    return SlidingForce(horizontal, torsion, length, np.where(along < _NO_FORCE, 0.0, along))


def sliding(base: Base, ground: Ground, rules: GroundCombinations) -> Sweep:
    """Passive pressure on the footing's side is not counted: the soil there may be dug away.

    The weight that gives friction is never factored up, though a thrust of the same action is.
    """
    forces = base.forces(rules.ultimate, rules.permanent)
    push, unit = sliding_force(base, forces, ground), base.force_unit
    vertical = np.minimum(forces.vertical, base.forces(rules.unfactored, rules.permanent).vertical)
    normal = np.maximum(on_tilted_base(vertical, push.horizontal, ground.tilt)[0], 0.0)
    terms: list[Term] = [("H_d", push.along, unit)]
    if push.torsion.max() > 1 and not ground.tilt:
        terms = [
            ("H", push.horizontal, unit),
            ("T", push.torsion, base.moment_unit),
            ("L′", push.length, "mm"),
            ("H_d", push.along, unit, "2·T/L′ + √(H² + (2·T/L′)²)"),
        ]
    terms += [("V′_d", normal, unit), ("γ_R", rules.gamma_sliding, "")]
    if ground.undrained_strength is None:
        resistance = normal * math.tan(ground.base_friction_angle) / rules.gamma_sliding
        terms += [
            ("δ_k", math.degrees(ground.base_friction_angle), "°"),
            ("R_d", resistance, unit, "V′_d·tan(δ_k)/γ_R"),
        ]
    else:
        area = np.multiply(*base.effective_sides(forces))
        resistance = np.minimum(area * ground.undrained_strength / rules.gamma_sliding, 0.4 * normal)
        terms += [
            ("A′", area, "m²/m" if base.is_strip else "m²"),
            ("c_u", ground.undrained_strength, "kPa"),
            ("R_d", resistance, unit, "min(A′·c_u/γ_R, 0.4·V′_d)"),
        ]
    names, clause = rules.ultimate.names, "EN 1997-1 6.5.3"
    note = say("V′_d is no more than the vertical force without partial factors.")
    return Sweep("sliding", clause, names, push.along, resistance, unit, terms, note, rules.unconfirmed)


def overturning(base: RigidBase, rules: GroundCombinations, axes: Sequence[int] = (0, 1)) -> Sweep:
    """About the worse edge along each of the axes. The shares of two axes add up."""
    vertical = _with_weight(base, rules)
    half = np.array([base.length / 2, base.width / 2])[list(axes), None, None]
    levers = base.levers[list(axes)]
    applied = base.effects[1:3][list(axes)] - levers
    sides = np.array([1.0, -1.0])[:, None, None, None]
    # Uplift lessens what holds the footing down in both directions, so it must not add up with itself.
    lifted = rules.split(-vertical * half)[0]
    effects = np.array((sides * applied, sides * levers - vertical * half))
    destabilising, stabilising = (np.maximum(part.sum(axis=0) - lifted, 0.0) for part in rules.split(effects))
    ratios = np.minimum(destabilising / np.maximum(stabilising, 1e-9), OFF_SCALE)
    first = ratios[0] >= ratios[1]
    dst = np.where(first, destabilising[0], destabilising[1])
    stb = np.where(first, stabilising[0], stabilising[1])
    total, unit = np.maximum(ratios[0], ratios[1]).sum(axis=0), base.moment_unit
    letters = ["xz"[axis] for axis in axes]
    terms: list[Term] = []
    for letter, turning, holding in zip(letters, dst, stb, strict=True):
        terms += [(f"M_dst,{letter}", turning, unit), (f"M_stb,{letter}", holding, unit)]
    terms.append(("η", total, "", " + ".join(f"M_dst,{letter}/M_stb,{letter}" for letter in letters)))
    names, clause = rules.equilibrium.names, "EN 1997-1 2.4.7.2 (EQU)"
    if len(axes) == 1:
        return Sweep("overturning", clause, names, dst[0], stb[0], unit, terms)
    return Sweep("overturning", clause, names, total, 1.0, "", terms)


def uplift(base: RigidBase, rules: GroundCombinations) -> list[Sweep]:
    """The check, if anything lifts."""
    lifting, holding = rules.split(-_with_weight(base, rules))
    if not lifting.any():
        return []
    terms: list[Term] = [
        ("V_dst", lifting, base.force_unit),
        ("G_stb", holding, base.force_unit),
        ("V_net", holding - lifting, base.force_unit, "G_stb − V_dst"),
    ]
    names = rules.equilibrium.names
    return [Sweep("uplift", "EN 1997-1 2.4.7.2 (EQU)", names, lifting, holding, base.force_unit, terms)]


def eccentricity(base: Base, rules: GroundCombinations) -> Sweep:
    """The characteristic resultant stays in the ellipse whose half axes are a third of the sides."""
    forces = base.forces(rules.unfactored, rules.permanent)
    e_x, e_z = forces.eccentricities()
    e_x, e_z = np.minimum(e_x, OFF_SCALE * base.length), np.minimum(e_z, OFF_SCALE * base.width)
    relative = np.hypot(e_x / base.length, e_z / base.width)
    terms: list[Term] = [
        ("V", forces.vertical, base.force_unit),
        ("M_z", np.abs(forces.moment_z), base.moment_unit),
        ("L_z", base.width, "mm"),
        ("e_z", e_z, "mm", "M_z/V"),
    ]
    if base.is_strip:
        terms.append(("e_rel", relative, "", "e_z/L_z"))
    else:
        terms += [
            ("M_x", np.abs(forces.moment_x), base.moment_unit),
            ("L_x", base.length, "mm"),
            ("e_x", e_x, "mm", "M_x/V"),
            ("e_rel", relative, "", "√((e_x/L_x)² + (e_z/L_z)²)"),
        ]
    note = say("The combination is taken without its partial factors.")
    return Sweep("eccentricity", "EN 1997-1 6.5.4", rules.unfactored.names, relative, 1 / 3, "", terms, note)


def _with_weight(base: RigidBase, rules: GroundCombinations) -> Array:
    vertical: Array = base.effects[0].copy()
    vertical[:, rules.permanent] += base.weight
    return vertical
