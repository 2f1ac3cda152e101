"""K grades, structural classes and steels (Lehtonen 2008, appendix)."""

import math
import re

from pieli.checks.codes.members import Concrete, Steel
from pieli.checks.codes.national.data import Data
from pieli.checks.codes.working import SILENT, Working
from pieli.model.errors import InputError

DATA = Data("B4", "pieli.checks.codes.b4")
USUAL_CLASS = "2"
GRADE = re.compile(r"K ?(\d+)(?:-(\d))?")


class Grade(Concrete, frozen=True):
    structural_class: str
    """It sets the partial factors of the steel too."""


def concrete(name: str) -> Grade:
    """Such as "K30-2". Without a structural class it is 2."""
    match = GRADE.fullmatch(name.strip().upper())
    if not match:
        raise InputError(f"concrete: {name!r} is not a grade of B4. Write one such as 'K30-2'.")
    k, structural_class, grades = int(match[1]), match[2] or USUAL_CLASS, DATA("grades")
    if not grades["lowest"] <= k <= grades["highest"]:
        raise InputError(f"concrete: {name!r} is outside K{grades['lowest']} to K{grades['highest']}.")
    if structural_class not in DATA.rows("factors")["concrete"]:
        raise InputError(f"concrete: {name!r} must be of structural class 1 or 2, as in 'K{k}-2'.")
    gamma_c = DATA.rows("factors")["concrete"][structural_class]
    f_ck, f_ctk = 0.7 * k, 0.2 * k ** (2 / 3)
    strengths = f_ck, f_ck / gamma_c, f_ctk, f_ctk / gamma_c
    return Grade(f"K{k}-{structural_class}", *strengths, 5000 * math.sqrt(k), structural_class)


def steel(name: str | None, structural_class: str = USUAL_CLASS) -> Steel:
    grade, steels = (name or "A500HW").strip().upper(), DATA.rows("steels")
    if grade not in steels:
        raise InputError(f"steel: {name!r} is not a grade of B4. Use one of: {', '.join(steels)}.")
    f_yk = float(steels[grade]["strength"])
    return Steel(grade, f_yk, f_yk / DATA.rows("factors")["steel"][structural_class])


def is_ribbed(bar: Steel) -> bool:
    return bool(DATA.rows("steels")[bar.name]["ribbed"])


def yield_strength(grade: Concrete, bar: Steel, work: Working = SILENT) -> float:
    """f_yd, in the structural class of the concrete."""
    gamma_s: float = work("γ_s", DATA.rows("factors", work)["steel"][concrete(grade.name).structural_class])
    return work("f_yd", work("f_yk", bar.strength, "MPa") / gamma_s, "MPa", "f_yk/γ_s")


def plain_factor(grade: Concrete, work: Working = SILENT) -> float:
    """γ_c of plain concrete."""
    return work("γ_c", DATA("plain", work)[concrete(grade.name).structural_class])
