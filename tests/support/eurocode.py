"""The two shipped Eurocodes, their usual materials, and a reader of recorded formulas."""

import math
import re

from pieli.checks.codes import design_code
from pieli.model.settings import Settings

EC2, FI = design_code(Settings(code="EC2")), design_code(Settings(code="EC2-FI"))
C25, C30, C40 = (FI.concrete.strength_class(name) for name in ("C25/30", "C30/37", "C40/50"))
B500 = FI.concrete.steel("B500B")

_IN_N_AND_MM = {
    "kN": 1e3, "kNm": 1e6, "kPa": 1e-3, "m": 1e3, "m²": 1e6, "mm²/m": 1e-3, "%": 1e-2, "‰": 1e-3,
    "°": math.pi / 180, "kN/m³": 1e-6, "m/s": 1e-3, "mm": 1.0, "MPa": 1.0,
}  # fmt: skip
_QUANTITY = re.compile(r"(\d) ?(mm²/m|mm|MPa|%|°|m)(?![\w²])")
_FUNCTIONS = {
    "min": min, "max": max, "sqrt": math.sqrt, "ln": math.log, "exp": math.exp, "abs": abs,
    "sin": math.sin, "cot": lambda angle: 1 / math.tan(angle),
}  # fmt: skip
_SIGNS = {"·": "*", "−": "-", "^": "**", "²": "**2", "√": "sqrt"}


def wrong_steps(steps):
    """The steps whose formula, worked out from the steps before, does not give their value."""
    known, wrong = {"π": math.pi}, []
    for step in steps:
        value = step.value * _IN_N_AND_MM.get(step.unit, 1.0)
        in_words = re.search(r"[a-z]{3} [a-z\d]|\d and \d|^\d\.\d+\w*( EQU)?: ", step.formula)
        if step.formula and not in_words:
            found = _worked_out(step.formula, known)
            rounding = 2e-4 * _IN_N_AND_MM.get(step.unit, 1.0)
            if not math.isclose(found, value, rel_tol=3e-3, abs_tol=rounding):
                wrong.append((step, found))
        known[step.symbol] = value
    return wrong


def _worked_out(formula, known):
    text = _QUANTITY.sub(lambda match: f"{match[1]}·{_IN_N_AND_MM[match[2]]}", formula)
    symbols = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    text = re.sub(rf"(?<![^\W²])({symbols})(?![^\W²]|,\w|′)", lambda match: f"({known[match[1]]!r})", text)
    for sign, python in _SIGNS.items():
        text = text.replace(sign, python)
    return eval(text, {"__builtins__": {}}, _FUNCTIONS)
