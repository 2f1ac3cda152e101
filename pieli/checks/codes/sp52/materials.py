"""Classes, working conditions, creep and stress-strain diagrams (Lehtonen 2008, chapter 4)."""

import math
from functools import cache
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes.members import Concrete, Steel
from pieli.checks.codes.national.data import Data
from pieli.checks.codes.national.mechanics import OutOfRangeError
from pieli.model.errors import InputError
from pieli.text.messages import say

DATA = Data("SP52", "pieli.checks.codes.sp52")
CLASSES: list[int] = DATA.rows("concrete")["classes"]
STEEL_STRAIN_LIMIT = 0.025

Humidity = Literal["humid", "normal", "dry"]
Duration = Humidity | Literal["short"]
"""Short-term load, or long-term load in air of this humidity."""

_LATIN = str.maketrans("АВ", "AB", " ")


class Bar(Steel, frozen=True, kw_only=True):
    link_strength: float
    compressive_strengths: tuple[float, float]
    """Under long-term and under short-term load."""
    bond_factor: float
    ribbed: bool
    diameters: tuple[float, float]


def _column(name: str) -> int:
    names = [f"B{number}" for number in CLASSES]
    if (latin := name.strip().upper().translate(_LATIN)) not in names:
        raise InputError(f"concrete: {name!r} is not a class of SP52. Use one of: {', '.join(names)}.")
    return names.index(latin)


def concrete(name: str) -> Concrete:
    """The tabulated values, before any working-condition factor."""
    i, table = _column(name), DATA.rows("concrete")
    return Concrete(
        f"B{CLASSES[i]}", *(float(table[key][i]) for key in ("R_bn", "R_b", "R_btn", "R_bt", "E_b"))
    )


def with_tensile_class(grade: Concrete, name: str) -> Concrete:
    """Such as "Bt2.0", for concrete that is specified by its strength in tension too."""
    table, key = DATA("tensile_classes"), name.strip().upper().translate(_LATIN).replace(",", ".")
    if not key.startswith("BT") or key[2:] not in table:
        known = ", ".join(f"Bt{number}" for number in table)
        raise InputError(f"tensile_class: {name!r} is not a class of SP52. Use one of: {known}.")
    return replace(grade, tensile_strength=float(key[2:]), design_tensile_strength=table[key[2:]])


class Conditions(Struct, frozen=True):
    """What table 8 reduces the concrete's strength for. Rules for plain concrete apply γ_b2 themselves."""

    long_term: bool = False
    cast_upright: bool = False
    frost: float = 1.0
    tensile_class: str | None = None


def in_conditions(grade: Concrete, conditions: Conditions) -> Concrete:
    """γ_b3 bears on compression only."""
    gamma = DATA("conditions")
    if conditions.tensile_class:
        grade = with_tensile_class(grade, conditions.tensile_class)
    both = (gamma["long_term"] if conditions.long_term else 1.0) * conditions.frost
    compression = both * (gamma["cast_upright"] if conditions.cast_upright else 1.0)
    return replace(
        grade,
        design_strength=grade.design_strength * compression,
        design_tensile_strength=grade.design_tensile_strength * both,
    )


def require_reinforceable(grade: Concrete) -> None:
    if grade.name == "B10":
        raise OutOfRangeError(say("SP52 allows B10 only as plain concrete."))


@cache
def steel(name: str | None) -> Bar:
    """The usual class is A400: A500 is not made in the 6 and 8 mm bars of links and mesh."""
    key, steels = (name or "A400").strip().upper().translate(_LATIN), DATA.rows("steels")
    key = DATA.rows("old_steels").get(key, key)
    if key not in steels:
        raise InputError(f"steel: {name!r} is not a class of SP52. Use one of: {', '.join(steels)}.")
    row = steels[key]
    return Bar(
        key,
        float(row["R_sn"]),
        float(row["R_s"]),
        link_strength=float(row["R_sw"]),
        compressive_strengths=tuple(row["R_sc"]),
        bond_factor=row["eta_1"],
        ribbed=row["ribbed"],
        diameters=tuple(row["bars"]),
    )


def humidity_band(percent: float) -> Humidity:
    return "humid" if percent > 75 else "normal" if percent >= 40 else "dry"


def creep_coefficient(grade: Concrete, humidity: Humidity) -> float:
    """Table 13."""
    return float(DATA.rows("creep")[humidity][_column(grade.name)])


def modulus(grade: Concrete, duration: Duration) -> float:
    """Eq. 6."""
    return grade.modulus if duration == "short" else grade.modulus / (1 + creep_coefficient(grade, duration))


def strains(duration: Duration, tension: bool = False) -> tuple[float, float, float]:
    """ε_b0, ε_b2 and ε_b1,red."""
    peak, ultimate, reduced = DATA.rows("tension_strains" if tension else "compression_strains")[duration]
    return peak / 1000, ultimate / 1000, reduced / 1000


def reduced_modulus(grade: Concrete, duration: Duration = "short") -> float:
    """Eq. 41, in service."""
    return grade.strength / strains(duration)[2]


def concrete_stress(grade: Concrete, strain: float, duration: Duration = "short", lines: int = 2) -> float:
    """Eq. 7 to 12: the diagram of two or of three lines. Past the ultimate strain there is no stress."""
    r = grade.design_strength if strain >= 0 else grade.design_tensile_strength
    eps, (eps_0, eps_2, eps_1_red) = abs(strain), strains(duration, strain < 0)
    eps_1 = 0.6 * r / modulus(grade, duration)
    if eps > eps_2:
        return 0.0
    if lines == 2:
        share = eps / eps_1_red
    else:
        share = 0.6 * eps / eps_1 if eps <= eps_1 else 0.6 + 0.4 * (eps - eps_1) / (eps_0 - eps_1)
    return math.copysign(r * min(share, 1.0), strain)


def steel_stress(bar: Bar, strain: float, long_term: bool = False) -> float:
    """Eq. 13 and 14, compression positive."""
    if abs(strain) > STEEL_STRAIN_LIMIT:
        return 0.0
    return max(-bar.design_strength, min(strain * bar.modulus, bar.compressive_strengths[not long_term]))
