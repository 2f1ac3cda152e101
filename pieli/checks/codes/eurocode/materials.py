"""EN 1992-1-1 section 3: concrete and reinforcing steel."""

import math
import re

from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.members import Concrete, Steel
from pieli.checks.codes.section import Law
from pieli.checks.codes.working import Working
from pieli.model.errors import InputError
from pieli.text.messages import say

_CUBE_STRENGTHS = dict(
    zip(
        (12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90),
        (15, 20, 25, 30, 37, 45, 50, 55, 60, 67, 75, 85, 95, 105),
        strict=True,
    )
)
_CLASSES = {f"C{cylinder}/{cube}": cylinder for cylinder, cube in _CUBE_STRENGTHS.items()}
_BOTH_STRENGTHS = re.compile(r"C(\d+)/(\d+)(?:-[123])?")
_ONE_STRENGTH = re.compile(r"[BCK](\d+(?:\.\d+)?)(?:-[123])?|(\d+(?:\.\d+)?)(?:MPA|N/MM[2²])")


def concrete(code: Annexed, name: str) -> Concrete:
    """Table 3.1 and 3.1.6."""
    tidy = _tidy(name)
    if tidy not in _CLASSES:
        raise InputError(
            f"'{name}' is not a concrete class of {code.name}. Use one of: {', '.join(_CLASSES)}."
        )
    f_ck, gamma_c = float(_CLASSES[tidy]), code.choice("materials.gamma_c")
    f_ctm = mean_tensile_strength(f_ck)
    return Concrete(
        name=tidy,
        strength=f_ck,
        design_strength=code.choice("materials.alpha_cc") * f_ck / gamma_c,
        tensile_strength=f_ctm,
        design_tensile_strength=code.choice("materials.alpha_ct") * 0.7 * f_ctm / gamma_c,
        modulus=22_000 * ((f_ck + 8) / 10) ** 0.3,
    )


def weakest_reaching(code: Annexed, f_ck: float) -> Concrete:
    return concrete(code, next(name for name, strength in _CLASSES.items() if strength >= f_ck))


def map_concrete(code: Annexed, name: str) -> tuple[Concrete, str | None]:
    """The strongest class that the name is sure to reach."""
    cylinder, cube = _named_strengths(_tidy(name).replace(",", "."))
    reached = [
        grade for grade, f_ck in _CLASSES.items() if f_ck <= cylinder and _CUBE_STRENGTHS[f_ck] <= cube
    ]
    if not reached or _tidy(name) in _CLASSES:
        return concrete(code, name), None
    note = say(
        "The class {name} is taken as {taken}, the strongest that it is known to reach.",
        name=name,
        taken=reached[-1],
    )
    return concrete(code, reached[-1]), note


def _named_strengths(name: str) -> tuple[float, float]:
    """Cylinder and cube strength. A single number means either, by country, so it is read as the cube's."""
    if match := _BOTH_STRENGTHS.fullmatch(name):
        return float(match[1]), float(match[2])
    if match := _ONE_STRENGTH.fullmatch(name):
        return math.inf, float(match[1] or match[2])
    return 0.0, 0.0


def steel(code: Annexed, name: str | None = None, concrete: Concrete | None = None) -> Steel:
    grades = {_tidy(grade): grade for grade in code.names_in("steel_MPa")}
    grade = grades.get("B500B" if name is None else _tidy(name))
    if grade is None:
        raise InputError(f"'{name}' is not a steel grade of {code.name}. Use one of: {', '.join(grades)}.")
    f_yk = float(code.choice(f"steel_MPa.{grade}"))
    return Steel(grade, f_yk, f_yk / code.choice("materials.gamma_s"))


def law(code: Annexed, concrete: Concrete, steel: Steel) -> Law:
    """The parabola and rectangle of 3.1.7(1), and the level top branch of 3.2.7(2)."""
    f_ck, f_yd = concrete.strength, steel.design_strength
    eps_cu2 = ultimate_strain(f_ck)
    eps_c2 = min(2e-3 + 0.085e-3 * max(f_ck - 50, 0.0) ** 0.53, eps_cu2)
    n = 2.0 if f_ck <= 50 else 1.4 + 23.4 * ((90 - f_ck) / 100) ** 4
    return Law(concrete.design_strength, eps_c2, eps_cu2, n, eps_c2, f_yd, f_yd, steel.modulus)


def mean_tensile_strength(f_ck: float) -> float:
    return 0.30 * math.pow(f_ck, 2 / 3) if f_ck <= 50 else 2.12 * math.log(1 + (f_ck + 8) / 10)


def ultimate_strain(f_ck: float) -> float:
    return 3.5e-3 if f_ck <= 50 else 2.6e-3 + 35e-3 * ((90 - f_ck) / 100) ** 4


def block_depth(f_ck: float) -> float:
    """λ of the rectangular stress block, (3.19) and (3.20)."""
    return 0.8 - max(f_ck - 50, 0.0) / 400


def block_strength(f_ck: float) -> float:
    """η of the rectangular stress block, (3.21) and (3.22)."""
    return 1.0 - max(f_ck - 50, 0.0) / 200


def cracked_strength(concrete: Concrete, work: Working) -> float:
    """ν, the share of its strength that concrete keeps when cracked in shear (6.6N)."""
    return work("ν", 0.6 * (1 - work("f_ck", concrete.strength, "MPa") / 250), "", "0.6·(1 − f_ck/250)")


def _tidy(name: str) -> str:
    return "".join(name.split()).upper()
