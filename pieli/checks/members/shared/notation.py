"""Bar notation: 2T16 is two 16 mm bars, and T8 k200 is 8 mm bars at 200 mm."""

import math
import re

from msgspec import Struct

from pieli.model.errors import InputError
from pieli.text.messages import say

_NUMBER = r"\d{1,6}(?:[.,]\d+)?"
_NOTATION = re.compile(
    rf"(?:(?P<count>\d{{1,6}})\s*[x×-]?\s*)?[tø⌀∅φϕdh]\s*(?P<diameter>{_NUMBER})\s*(?:mm)?\s*"
    rf"(?:-?\s*(?:k/k|c/c|cc|[k@/s-])\s*(?P<spacing>{_NUMBER})\s*(?:mm)?)?"
)
_MESH = re.compile(rf"#?\s*({_NUMBER})\s*[-–/k]\s*k?\s*({_NUMBER})")


class Notation(Struct, frozen=True):
    """Bars of one size, by their count, their spacing, or both."""

    diameter: float
    count: int | None = None
    spacing: float | None = None

    def __str__(self) -> str:
        spacing = f" k{self.spacing:g}" if self.spacing else ""
        return f"{self.count or ''}T{self.diameter:g}{spacing}"

    def count_over(self, length: float) -> int:
        """How many bars there are, with `length` between the centres of the outer ones."""
        return self.count or spaces_in(length, self.spacing or math.inf) + 1


def parse_bars(text: str, *, needs: str | None = None) -> Notation:
    """Read "2T16" or "T8 k200", in any letter case and spacing, and with Ø for T or @ for k.

    `needs` is "count" or "spacing" where only that form has a meaning.
    """
    match = _NOTATION.fullmatch(text.strip().lower())
    if not match or not (match["count"] or match["spacing"]):
        raise InputError(
            say(
                '"{text}" is not bar notation: write a count, as in "2T16", or a spacing, as in "T8 k200"',
                text=text,
            )
        )
    diameter = float(match["diameter"].replace(",", "."))
    count = int(match["count"]) if match["count"] else None
    spacing = float(match["spacing"].replace(",", ".")) if match["spacing"] else None
    if not 4 <= diameter <= 50:
        raise InputError(say('"{text}": the bar diameter must be from 4 to 50 mm', text=text))
    if count is not None and not 1 <= count <= 1000:
        raise InputError(say('"{text}": the number of bars must be from 1 to 1000', text=text))
    if spacing is not None and not diameter < spacing <= 5000:
        raise InputError(
            say('"{text}": the spacing must be more than the bar diameter and at most 5000 mm', text=text)
        )
    if needs == "count" and count is None:
        raise InputError(say('"{text}" needs a number of bars, as in "4T16"', text=text))
    if needs == "spacing" and spacing is None:
        raise InputError(say('"{text}" needs a spacing, as in "T8 k200"', text=text))
    return Notation(diameter, count, spacing)


def parse_mesh(text: str) -> Notation:
    """Read "#8-150": welded wires of 8 mm at 150 mm both ways."""
    match = _MESH.fullmatch(text.strip().lower())
    if not match:
        raise InputError(say('"{text}" is not a welded mesh: write it as "#8-150"', text=text))
    return parse_bars(f"T{match[1]} k{match[2]}")


def spaces_in(length: float, spacing: float) -> int:
    """The fewest equal spaces, none wider than `spacing`, that fill a length."""
    return max(math.ceil(length / spacing - 1e-6), 0)


def round_up(value: float, step: float = 10) -> float:
    return math.ceil(value / step - 1e-6) * float(step)


def round_down(value: float, step: float = 10) -> float:
    return math.floor(value / step + 1e-6) * float(step)
