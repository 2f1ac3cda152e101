"""The lettering. The bundled font has Arial's widths, so text takes the same room in the PDF and in CAD."""

import re
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from io import BytesIO

from reportlab.pdfbase.ttfonts import TTFont

CAP_HEIGHT = 0.688
"""Of an em. Text heights are those of a capital letter, as in CAD."""
DESCENT = 0.31
ASCENT = 1.1
"""How far letters reach below and above the baseline, in text heights."""

SMALL, NORMAL, LARGE, HUGE = 1.8, 2.0, 3.0, 5.0
"""Text heights on paper."""

NO_BREAK = "\N{NO-BREAK SPACE}"
_UNPRINTABLE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff]+")
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:mm|m|kNm?|[kM]Pa|kg|%)(?![a-zäö]))")


@cache
def font(bold: bool) -> TTFont:
    name = "PieliSans-Bold" if bold else "PieliSans-Regular"
    return TTFont(name, BytesIO((files(__package__) / "fonts" / f"{name}.ttf").read_bytes()))


@cache
def letter_widths(bold: bool) -> dict[str, float]:
    """Of every letter that the font has, in text heights."""
    return {chr(code): width / 1000 / CAP_HEIGHT for code, width in font(bold).face.charWidths.items()}


@lru_cache(maxsize=16384)
def text_width(text: str, height: float, bold: bool = False) -> float:
    """A letter that the font lacks, such as a Chinese one, takes a whole em."""
    widths = letter_widths(bold)
    return height * sum(widths.get(letter, 1 / CAP_HEIGHT) for letter in text)


def one_line(text: str) -> str:
    return _UNPRINTABLE.sub(" ", unicodedata.normalize("NFC", text)).strip()


def shortened(text: str, width: float, height: float, bold: bool = False) -> str:
    """On one line, cut short with an ellipsis where it is too wide."""
    text = one_line(text)
    if text_width(text, height, bold) <= width:
        return text
    return text[: _fitting(text, width - text_width("…", height, bold), height, bold)].rstrip() + "…"


def wrapped(text: str, width: float, height: float, bold: bool = False) -> tuple[str, ...]:
    """Broken at spaces (not `NO_BREAK`, nor before a unit), and inside a word wider than a line."""
    lines, rest = [], _BEFORE_UNIT.sub(NO_BREAK, NO_BREAK.join(map(one_line, text.split(NO_BREAK))))
    while (end := _fitting(rest, width, height, bold)) < len(rest):
        space = rest.rfind(" ", 0, end + 1)
        end = space if space > 0 else max(end, 1)
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return tuple(line.replace(NO_BREAK, " ") for line in (*lines, rest) if line)


def _fitting(text: str, width: float, height: float, bold: bool) -> int:
    widths, room = letter_widths(bold), width / height
    for count, letter in enumerate(text):
        room -= widths.get(letter, 1 / CAP_HEIGHT)
        if room < 0:
            return count
    return len(text)
