"""Bearing resistance: that of a soil report, or by EN 1997-1 annex D."""

import math

import numpy as np

from pieli.checks.members.footing.ground.base import Base, GroundCombinations, UndersideForces, on_tilted_base
from pieli.checks.members.footing.ground.soil import Ground
from pieli.checks.members.footing.ground.sweep import Sweep, Term
from pieli.model.actions import Array, Combinations
from pieli.text.messages import say

DEEPEST = 2.5
"""In effective widths. A deeper base fails by another mechanism, so soil above this is not counted."""
_LEAST_ANGLE = 1e-4
"""The drained formulas divide by tan φ′, and have their limit at zero."""


def bearing_factors(friction_angle: float) -> tuple[float, float, float]:
    """N_q, N_c and N_γ."""
    phi = max(friction_angle, _LEAST_ANGLE)
    n_q = math.exp(math.pi * math.tan(phi)) * math.tan(math.pi / 4 + phi / 2) ** 2
    return n_q, (n_q - 1) / math.tan(phi), 2 * (n_q - 1) * math.tan(phi)


class _EffectiveBase:
    """The part of the base that is centred on the resultant, and the forces on it."""

    def __init__(self, base: Base, forces: UndersideForces, ground: Ground) -> None:
        self.along_x, self.along_z = base.effective_sides(forces)
        self.area = self.along_x * self.along_z
        horizontal = np.hypot(forces.horizontal_x, forces.horizontal_z)
        self.vertical, self.horizontal = on_tilted_base(forces.vertical, horizontal, ground.tilt)
        if base.is_strip:
            self.short, self.ratio = self.along_z, np.zeros(1)
            across = forces.horizontal_z
        else:
            self.short = np.minimum(self.along_x, self.along_z)
            self.ratio = self.short / np.maximum(np.maximum(self.along_x, self.along_z), 1e-9)
            across = np.where(self.along_x < self.along_z, forces.horizontal_x, forces.horizontal_z)
        # Which way a tilted base dips is not known, so its slope is taken across the short side.
        worst = 1.0 if ground.tilt else 0.0
        self.share_across = np.maximum(across**2 / np.maximum(horizontal**2, 1e-9), worst)
        self.counted = np.minimum(DEEPEST * self.short / max(base.depth, 1e-9), 1.0)


def bearing_load(base: Base, ground: Ground, rules: GroundCombinations, combinations: Combinations) -> Array:
    """Undrained bearing is in total stresses, so there the water does not lighten the footing."""
    load = base.forces(combinations, rules.permanent).vertical
    if ground.undrained_strength is None:
        return load
    buoyancy = ground.water_pressure(base.depth) * base.length * base.width
    return load + buoyancy * combinations.factors[:, rules.permanent]


def bearing(base: Base, ground: Ground, rules: GroundCombinations) -> Sweep:
    """DA2 finds the resistance from design forces, DA2* from the same combination without its factors."""
    starred = rules.approach == "DA2*"
    forces = base.forces(rules.unfactored if starred else rules.ultimate, rules.permanent)
    effective = _EffectiveBase(base, forces, ground)
    load = bearing_load(base, ground, rules, rules.ultimate)
    force, moment = base.force_unit, base.moment_unit
    clause, resistance, terms = _resistance(effective, base, ground, rules.gamma_bearing)
    along: list[Term] = [
        ("L_x", base.length, "mm"),
        ("M_x", np.abs(forces.moment_x), moment),
        ("L′_x", effective.along_x, "mm", "L_x − 2·M_x/V"),
        ("L′_z", effective.along_z, "mm", "L_z − 2·M_z/V"),
        ("B′", effective.short, "mm", "min(L′_x, L′_z)"),
        ("r", effective.ratio, "", "B′/max(L′_x, L′_z)"),
        ("A′", effective.area, "m²", "L′_x·L′_z"),
    ]
    per_metre: list[Term] = [
        ("r", 0.0, ""),
        ("B′", effective.short, "mm", "L_z − 2·M_z/V"),
        ("A′", effective.area, "m²/m", "B′"),
    ]
    return Sweep(
        "bearing",
        f"EN 1997-1 {clause} ({rules.approach})",
        rules.ultimate.names,
        load,
        resistance,
        force,
        [
            ("V_d", load, force),
            ("V", forces.vertical, force),
            ("H", effective.horizontal, force),
            ("M_z", np.abs(forces.moment_z), moment),
            ("L_z", base.width, "mm"),
            ("D", base.depth, "mm"),
            ("α", ground.tilt, "rad"),
            *(per_metre if base.is_strip else along),
            *terms,
        ],
        note=say("V, H and the moments are characteristic, as DA2* has them.") if starred else "",
        unconfirmed=rules.unconfirmed,
    )


def _resistance(
    effective: _EffectiveBase, base: Base, ground: Ground, gamma_r: float
) -> tuple[str, Array, list[Term]]:
    """The clause, the design resistance and its working."""
    if ground.resistance is not None:
        given = ground.resistance * effective.area
        terms: list[Term] = [("p_Rd", ground.resistance, "kPa"), ("R_d", given, base.force_unit, "p_Rd·A′")]
        return "6.7" if ground.is_rock else "6.5.2.4", given, terms
    if ground.undrained_strength is None:
        annex, (pressure, terms) = "D.4", _drained(effective, base.depth, ground)
    else:
        annex, (pressure, terms) = "D.3", _undrained(effective, base.depth, ground, ground.undrained_strength)
    resistance = pressure * effective.area / gamma_r
    terms += [("γ_R", gamma_r, ""), ("R_d", resistance, base.force_unit, "p·A′/γ_R")]
    return f"6.5.2, {annex}", resistance, terms


def _drained(base: _EffectiveBase, depth: float, ground: Ground) -> tuple[Array, list[Term]]:
    phi, c = max(ground.friction_angle, _LEAST_ANGLE), ground.cohesion
    tan = math.tan(phi)
    n_q, n_c, n_gamma = bearing_factors(phi)
    q = ground.effective_stress(depth) * base.counted
    to_water, heavier = ground.weight_under(depth)
    gamma = ground.submerged_unit_weight + heavier * np.minimum(to_water / np.maximum(base.short, 1e-9), 1.0)
    b_q = (1 - ground.tilt * tan) ** 2
    s_q, s_gamma = 1 + base.ratio * math.sin(phi), 1 - 0.3 * base.ratio
    m_b = (2 + base.ratio) / (1 + base.ratio)
    m = m_b * base.share_across + (3 - m_b) * (1 - base.share_across)  # m_L = 3 − m_B
    held = np.maximum(base.vertical + base.area * (c / tan), 1e-9)
    upright = np.maximum(1 - base.horizontal / held, 0.0)
    i_q = upright**m
    i_gamma = i_q * upright
    pressure = b_q * (q * n_q * s_q * i_q + 0.5 * gamma * base.short * n_gamma * s_gamma * i_gamma)
    formula = "q′·N_q·b_q·s_q·i_q + 0.5·γ′·B′·N_γ·b_q·s_γ·i_γ"
    terms: list[Term] = [
        ("φ′", math.degrees(ground.friction_angle), "°"),
        ("c′", c, "kPa"),
        ("q′", q, "kPa", say("effective overburden, from at most 2.5 widths of soil")),
        ("γ′", gamma, "kN/m³", say("mean effective weight over one width under the base")),
        ("N_q", n_q, "", "exp(π·tan(φ′))·tan(45° + φ′/2)²"),
        ("N_γ", n_gamma, "", "2·(N_q − 1)·tan(φ′)"),
        ("b_q", b_q, "", "(1 − α·tan(φ′))²"),
        ("s_q", s_q, "", "1 + r·sin(φ′)"),
        ("s_γ", s_gamma, "", "1 − 0.3·r"),
        ("m", m, "", say("between m_L and m_B, by the direction of H")),
        ("i_q", i_q, "", "(1 − H/(V + A′·c′/tan(φ′)))^(m)"),
        ("i_γ", i_gamma, "", "(1 − H/(V + A′·c′/tan(φ′)))^(m + 1)"),
    ]
    if c:
        b_c = max(b_q - (1 - b_q) / (n_c * tan), 0.0)
        s_c = (s_q * n_q - 1) / (n_q - 1)
        i_c = np.maximum(i_q - (1 - i_q) / (n_c * tan), 0.0)
        pressure = pressure + c * n_c * b_c * s_c * i_c
        formula = f"c′·N_c·b_c·s_c·i_c + {formula}"
        terms += [
            ("N_c", n_c, "", "(N_q − 1)/tan(φ′)"),
            ("b_c", b_c, "", "b_q − (1 − b_q)/(N_c·tan(φ′))"),
            ("s_c", s_c, "", "(s_q·N_q − 1)/(N_q − 1)"),
            ("i_c", i_c, "", "i_q − (1 − i_q)/(N_c·tan(φ′))"),
        ]
    return pressure, [*terms, ("p", pressure, "kPa", formula)]


def _undrained(base: _EffectiveBase, depth: float, ground: Ground, c_u: float) -> tuple[Array, list[Term]]:
    q = (ground.effective_stress(depth) + ground.water_pressure(depth)) * base.counted
    b_c = 1 - 2 * ground.tilt / (math.pi + 2)
    s_c = 1 + 0.2 * base.ratio
    left = 1 - base.horizontal / np.maximum(base.area * c_u, 1e-9)
    i_c = (1 + np.sqrt(np.maximum(left, 0.0))) / 2
    pressure = np.where(left < 0, 0.0, (math.pi + 2) * c_u * b_c * s_c * i_c + q)
    return pressure, [
        ("c_u", c_u, "kPa"),
        ("q", q, "kPa", say("total overburden, from at most 2.5 widths of soil")),
        ("b_c", b_c, "", "1 − 2·α/(π + 2)"),
        ("s_c", s_c, "", "1 + 0.2·r"),
        ("i_c", i_c, "", "(1 + √(1 − H/(A′·c_u)))/2"),
        ("p", pressure, "kPa", "(π + 2)·c_u·b_c·s_c·i_c + q"),
    ]
