"""Sliding, overturning, uplift and the eccentricity of the resultant, by EN 1997-1."""

import math

import numpy as np

from pieli.checks.members.footing.ground.base import Base, GroundCombinations, combined, on_tilted_base
from pieli.checks.members.footing.ground.soil import Ground
from pieli.checks.members.footing.ground.sweep import Sweep, Term
from pieli.model.actions import Array
from pieli.model.checks import OFF_SCALE
from pieli.text.messages import say


def sliding(base: Base, ground: Ground, rules: GroundCombinations) -> Sweep:
    """Passive pressure on the footing's side is not counted: the soil there may be dug away."""
    forces = base.forces(rules.ultimate, rules.permanent)
    horizontal = np.hypot(forces.horizontal_x, forces.horizontal_z)
    normal, along = on_tilted_base(forces.vertical, horizontal, ground.tilt)
    normal, unit = np.maximum(normal, 0.0), base.force_unit
    terms: list[Term] = [("H_d", along, unit), ("V′_d", normal, unit), ("γ_R", rules.gamma_sliding, "")]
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
            ("A′", area, "m²"),
            ("c_u", ground.undrained_strength, "kPa"),
            ("R_d", resistance, unit, "min(A′·c_u/γ_R, 0.4·V′_d)"),
        ]
    names = rules.ultimate.names
    return Sweep("sliding", "EN 1997-1 6.5.3", names, along, resistance, unit, terms, "", rules.unconfirmed)


def overturning(base: Base, rules: GroundCombinations) -> Sweep:
    """About the worse edge in each direction. A pad's two shares add up, and a strip tips only across."""
    vertical = _with_weight(base, rules)
    directions = slice(1 if base.is_strip else 0, 2)
    half = np.array([base.length / 2, base.width / 2])[directions, None, None]
    levers = base.levers[directions]
    applied = base.effects[1:3][directions] - levers
    sides = np.array([1.0, -1.0])[:, None, None, None]
    # Uplift lessens what holds the footing down in both directions, so it must not add up with itself.
    lifted = _split(-vertical * half, rules)[0]
    effects = np.array((sides * applied, sides * levers - vertical * half))
    turning, holding = (np.maximum(way * effects, 0.0).sum(axis=0) for way in (1, -1))
    destabilising = np.maximum(combined(turning, rules.destabilising) - lifted, 0.0)
    stabilising = np.maximum(combined(holding, rules.stabilising) - lifted, 0.0)
    ratios = np.minimum(destabilising / np.maximum(stabilising, 1e-9), OFF_SCALE)
    first = ratios[0] >= ratios[1]
    dst = np.where(first, destabilising[0], destabilising[1])
    stb = np.where(first, stabilising[0], stabilising[1])
    total, unit = np.maximum(ratios[0], ratios[1]).sum(axis=0), base.moment_unit
    terms: list[Term] = [("M_dst,z", dst[-1], unit), ("M_stb,z", stb[-1], unit)]
    names, clause = rules.equilibrium.names, "EN 1997-1 2.4.7.2 (EQU)"
    if base.is_strip:
        terms.append(("η", total, "", "M_dst,z/M_stb,z"))
        return Sweep("overturning", clause, names, dst[-1], stb[-1], unit, terms)
    terms += [
        ("M_dst,x", dst[0], unit),
        ("M_stb,x", stb[0], unit),
        ("η", total, "", "M_dst,x/M_stb,x + M_dst,z/M_stb,z"),
    ]
    return Sweep("overturning", clause, names, total, 1.0, "", terms)


def uplift(base: Base, rules: GroundCombinations) -> Sweep:
    lifting, holding = _split(-_with_weight(base, rules), rules)
    terms: list[Term] = [
        ("V_dst", lifting, base.force_unit),
        ("G_stb", holding, base.force_unit),
        ("V_net", holding - lifting, base.force_unit, "G_stb − V_dst"),
    ]
    names = rules.equilibrium.names
    return Sweep("uplift", "EN 1997-1 2.4.7.2 (EQU)", names, lifting, holding, base.force_unit, terms)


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


def _with_weight(base: Base, rules: GroundCombinations) -> Array:
    vertical: Array = base.effects[0].copy()
    vertical[:, rules.permanent] += base.weight
    return vertical


def _split(effects: Array, rules: GroundCombinations) -> tuple[Array, Array]:
    """The design values of what destabilises (positive effects) and of what stabilises, by combination."""
    turning, holding = np.maximum(effects, 0.0), np.maximum(-effects, 0.0)
    return combined(turning, rules.destabilising), combined(holding, rules.stabilising)
