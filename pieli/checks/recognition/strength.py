"""Find a concrete strength class in a name."""

import re
from collections.abc import Iterator, Sequence

_CLASSES = {
    8: 10, 12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 53: 65,
    55: 67, 60: 75, 70: 85, 80: 95, 90: 105, 100: 115,
}  # fmt: skip
"""Cylinder and cube strengths in MPa."""
_NATIONAL = (28, 32, 53)
_ONLY_CUBES = (37, 67)
_CUBE_GRADES = frozenset((5, 7.5, 12.5, 22.5, 27.5, *range(10, 85, 5)))
_MARKS = frozenset((50, 75, *range(100, 650, 50)))
"""The older Russian marks, a mean cube strength in kgf/cm²."""
_MARK_TO_CUBE = 0.0765
_PSI_IN_MPA = 0.00689476

_START = r"(?<![A-Za-zА-Яа-я\d])"
_END = r"(?!\d|[.,]\d|\s?(?:[cm]m|мм|см)\b|\s?[xX×х*]\s?\d)"
"""What follows a size rather than a class."""
_NO_CODE = r"(?:(?![^\W\d_])|(?=[WFPXП][A-Z]?\d))"
"""Letters after the number make it a type code, such as C10AF, unless they are a further class: B25W6."""
_PAIR = re.compile(rf"{_START}([CС]\s?)?(\d{{1,3}})\s?([/_\\ -])\s?(\d{{2,3}})(?!\d)", re.IGNORECASE)
_GRADE = re.compile(rf"{_START}([BKCMВКСМ])[ -]?(\d{{1,3}}(?:[.,]5)?){_END}{_NO_CODE}(?:/(\d\d)(?!\d))?")
_CYLINDER = re.compile(
    rf"{_START}(?:((?:1[0-2]\d|\d\d?)(?:[.,]\d+)?)\s?(?:MPa|N/mm)|(?:H[AM]-|F'?ck?\s?=?\s?)(\d\d){_END})",
    re.IGNORECASE,
)
_CUBE = re.compile(rf"{_START}(?:Rck|fcu)\s?=?\s?(\d\d)(?!\d)", re.IGNORECASE)
_POUNDS = re.compile(rf"{_START}(?:(\d,?\d00)\s?psi|(\d(?:\.\d)?)\s?ksi)", re.IGNORECASE)
_LIGHT_CLASS = re.compile(rf"{_START}LC\s?\d\d?\s?[/_-]\s?\d\d?(?!\d)")
_DENSITY = re.compile(rf"{_START}[DД]\s?(\d\d?[05]0){_END}")


def is_class_name(value: str) -> bool:
    """Whether a setting has the form of a class of any code. The code says whether it has that class."""
    return re.fullmatch(r"C\d+/\d+|B\d+(\.5)?|K\d+(-\d)?", value.strip().upper()) is not None


def is_standard_class(value: str) -> bool:
    """Whether some code has a class of this name."""
    name = value.replace(" ", "").replace(",", ".").upper()
    if pair := re.fullmatch(r"C(\d+)/(\d+)", name):
        return _CLASSES.get(int(pair[1])) == int(pair[2])
    grade = re.fullmatch(r"[BВKК](\d+(?:\.5)?)(-[123])?", name)
    return grade is not None and float(grade[1]) in _CUBE_GRADES


def strength_class(name: str, *, certain: bool = False) -> str | None:
    """The weakest class in it, such as "C30/37", "B35" or "K40". With `certain`, only a form like "C30/37".

    A single number after C is a cube strength in China and a cylinder strength elsewhere, so it is read as
    the weaker. A strength gives the strongest class that it reaches.
    """
    pairs = [
        f"C{int(cylinder)}/{cube}"
        for letter, cylinder, between, cube in _PAIR.findall(name)
        if _CLASSES.get(int(cylinder)) == int(cube)
        and (letter or (between == "/" and not certain and int(cylinder) <= 20))
    ]
    found = pairs or ([] if certain else list(_strengths(name)) or list(_grades(name)))
    return weakest(found) if found else None


def is_only_a_class(name: str) -> bool:
    """Whether a material's name is a class and next to nothing else, as "C30", "K40-2" or "B35 M45"."""
    words = set(re.findall(r"[^\W\d_]{3,}", name.lower())) - {"mpa", "psi", "ksi", "fck", "fcu", "rck"}
    # M20 is as likely a bolt or a mortar.
    starts_so = re.match(r"\W*(?:[BCKВСК][ -]?\d|\d|H[AM]-|[FR]'?c)", name, re.IGNORECASE)
    return bool(starts_so and not words and strength_class(name.upper()))


def stated_class(text: str) -> str | None:
    """The class in a text that can be nothing else, such as a StrengthClass of "30/37" or "c30"."""
    return strength_class(text) or strength_class(text.upper()) or strength_class(f"C{text}")


def light_kind(name: str) -> str | None:
    """The vocabulary's list for a concrete whose class or density grade shows that it is light."""
    if _LIGHT_CLASS.search(name):
        return "lightweight_concrete"
    density = _DENSITY.search(name)
    # D300 alone is as likely a diameter.
    if density and int(density[1]) <= 2000 and re.search(rf"{_START}[BВ]\s?\d", name):
        return "aerated" if int(density[1]) <= 1200 else "lightweight_concrete"
    return None


def weakest(classes: Sequence[str]) -> str:
    return min(classes, key=lambda name: float(re.findall(r"[\d.]+", name.partition("-")[0])[-1]))


def _strengths(name: str) -> Iterator[str]:
    if cubes := _CUBE.findall(name):
        yield from (_reached(float(cube), by_cube=True) for cube in cubes)
        return
    for before, after in _CYLINDER.findall(name):
        strength = float((before or after).replace(",", "."))
        yield _reached(strength, by_cube=strength in _ONLY_CUBES)
    for psi, ksi in _POUNDS.findall(name):
        yield _reached(
            (float(psi.replace(",", "")) if psi else 1000 * float(ksi)) * _PSI_IN_MPA, by_cube=False
        )


def _grades(name: str) -> Iterator[str]:
    for letter, number, second in _GRADE.findall(name):
        strength = float(number.replace(",", "."))
        if second and not 0 < int(second) - strength <= 15:
            continue  # A section in cm, such as 40/40.
        if letter in "MМ" and strength in _MARKS and (strength >= 100 or letter == "М"):
            yield _reached(strength * _MARK_TO_CUBE + 1, by_cube=True)
        elif letter in "BВ" and strength in _CUBE_GRADES:
            yield f"B{strength:g}"
        elif letter in "KК" and strength in _CUBE_GRADES and strength >= 10:
            yield f"K{strength:g}"
        elif strength in _CUBE_GRADES and 10 <= strength <= (30 if letter in "MМ" else 80):
            yield _reached(strength, by_cube=True)  # M45 and M60 are Norwegian durability classes.


def _reached(strength: float, *, by_cube: bool) -> str:
    """The weakest class stands for all below it: no code designs with it."""
    reached = [
        cylinder
        for cylinder, cube in _CLASSES.items()
        if cylinder not in _NATIONAL and (cube if by_cube else cylinder) <= strength
    ]
    cylinder = max(reached, default=8)
    return f"C{cylinder}/{_CLASSES[cylinder]}"
