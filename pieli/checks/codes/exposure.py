"""The exposure classes of EN 206. A member may have several, written as "XC4, XF1"."""

import re
from functools import lru_cache

from pieli.model.errors import InputError
from pieli.model.settings import Exposure

CORROSION = ("X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3")
"""These set the cover and the width of cracks."""
ATTACK = ("XF1", "XF2", "XF3", "XF4", "XA1", "XA2", "XA3")
"""Frost and chemicals, which harm the concrete itself."""
CLASSES = (*CORROSION, *ATTACK)

_IMPLIED = {"XF1": ("XC4",), "XF2": ("XC4", "XD1"), "XF3": ("XC4",), "XF4": ("XC4", "XD3")}
"""Frost needs wet concrete, and in XF2 and XF4 de-icing salt. Chemicals come from wet ground: XC2."""
_WRITTEN = re.compile(r"(?<![A-Z])X(?:[0O](?![A-Z\d])|([A-Z])[ -]?(\d(?:[,/+-]\d(?!\d))*)(?!\d))")


def named_classes(text: str) -> tuple[str, ...]:
    """All in a text that has the form of a class, known or not. "XC3,4" is two, and "XF0" is none."""
    found = []
    for letter, digits in _WRITTEN.findall(text.upper()):
        numbers = re.findall("[1-9]", digits)
        found += [f"X{letter}{number}" for number in numbers] or ["X0"] * (letter in ("", "C"))
    return tuple(dict.fromkeys(found))


@lru_cache(maxsize=256)
def exposure_classes(exposure: Exposure) -> tuple[str, ...]:
    """The classes in the order of the standard. Anything else in the text is an `InputError`."""
    named = named_classes(exposure)
    if (
        not named
        or not set(named) <= set(CLASSES)
        or re.search(r"[^\W_]", _WRITTEN.sub("", exposure.upper()))
    ):
        raise InputError(
            f"'{exposure}' is not an exposure class. Give one or more of {', '.join(CLASSES)}, "
            'such as "XC4, XF1".'
        )
    return tuple(name for name in CLASSES if name in named)


@lru_cache(maxsize=256)
def corrosion_classes(exposure: Exposure) -> tuple[str, ...]:
    """Those that the bars must be protected from: as given, or else as its frost or chemicals imply."""
    classes = exposure_classes(exposure)
    given = {name for name in classes if name in CORROSION}
    implied = {other for name in classes for other in _IMPLIED.get(name, ("XC2",))}
    return tuple(name for name in CORROSION if name in (given or implied))
