"""Works out a recorded formula as a reader of the report does: from the four figures that it shows."""

import math
import re

from pieli.io.report.calculations import figures
from pieli.text.formulas import is_prose

_IN_N_AND_MM = {
    "kN": 1e3, "kNm": 1e6, "kNm/m": 1e3, "kPa": 1e-3, "GPa": 1e3, "m": 1e3, "m²": 1e6, "1/m": 1e-3,
    "mm²/m": 1e-3, "%": 1e-2, "‰": 1e-3, "°": math.pi / 180, "kN/m³": 1e-6, "m/s": 1e-3, "kNm²": 1e9,
    "m²/m": 1e3, "m³": 1e9,
}  # fmt: skip
# As in the report's formula.js.
_LETTER = r"[^\W\d_²³⁴]"
_WORD = r"[^\W_²³⁴]"
_SYMBOL = rf"{_LETTER}(?:{_WORD}|[′'])*(?:_{_WORD}+(?:,{_WORD}+)*[′']?)?"
_CONSTANT = rf"(\d+(?:\.\d+)?)(?:(°)| (mm²/m|mm|m|MPa|kPa|kN|%)(?!{_LETTER}|_))?"
_TOKEN = re.compile(rf"{_CONSTANT}|({_SYMBOL})|(.)")
_FUNCTIONS = {
    "min": min, "max": max, "ln": math.log, "log": math.log10, "exp": math.exp, "abs": abs, "sqrt": math.sqrt,
    "sin": math.sin, "cos": math.cos, "tan": math.tan, "cot": lambda angle: 1 / math.tan(angle),
    "atan": math.atan, "arctan": math.atan, "π": math.pi,
}  # fmt: skip
_SIGNS = {"·": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "⁴": "**4", "√": "sqrt"}
_PLAY = 2e-3
"""Besides the rounding of its symbols: some formulas have rounded numbers written into them."""


def wrong_steps(steps):
    """Each step whose formula does not give its value, with what it gives or why it gives nothing."""
    known, wrong = {step.symbol: step for step in steps}, []
    for step in steps:
        if step.formula and not is_prose(step.formula) and (fault := _fault(step, known)) is not None:
            wrong.append((step, fault))
        known[step.symbol] = step
    return wrong


def _fault(step, known):
    used = {match[4] for match in _TOKEN.finditer(step.formula) if match[4]} - _FUNCTIONS.keys()
    if missing := used - known.keys():
        return f"no number for {', '.join(sorted(missing))}"
    values = {symbol: _in_base(known[symbol], figures(known[symbol].value)) for symbol in used}
    try:
        code = compile(_as_python(step.formula), "formula", "eval")
        found = eval(code, {"__builtins__": {}, "given": values}, _FUNCTIONS)
        rounding = sum(
            abs(eval(code, {"__builtins__": {}, "given": values | {symbol: exact}}, _FUNCTIONS) - found)
            for symbol in used
            if (exact := _in_base(known[symbol], known[symbol].value)) != values[symbol]
        )
        gap = abs(found - _in_base(step, step.value))
    except (ArithmeticError, SyntaxError, TypeError, ValueError) as error:
        return f"cannot be worked out: {error}"
    allowed = 1.1 * rounding + _in_base(step, _PLAY * abs(step.value) + 2e-4)
    return None if gap <= allowed else found / _in_base(step, 1.0)


def _in_base(step, value):
    return value * _IN_N_AND_MM.get(step.unit, 1.0)


def _as_python(formula):
    def written(match):
        number, degree, unit, symbol, sign = match.groups()
        if number:
            return f"({number}*{_IN_N_AND_MM.get(degree or unit, 1)})"
        if symbol:
            return symbol if symbol in _FUNCTIONS else f"(given[{symbol!r}])"
        return _SIGNS.get(sign, sign)

    return _TOKEN.sub(written, re.sub(r"\|([^|]+)\|", r"abs(\1)", formula))
