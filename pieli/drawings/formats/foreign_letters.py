"""Letters that the sheets' own font lacks, such as Chinese ones, as outlines from a font of this computer."""

import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

from pieli.model.geometry import Point2

_FOLDERS = (
    Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts",
    Path("/System/Library/Fonts"),
    Path("/Library/Fonts"),
    Path("/usr/share/fonts"),
    Path("/usr/local/share/fonts"),
)
_FONTS = (
    *("notosanscjk-regular", "sourcehansans", "wqy-", "droidsansfallback"),
    *("msyh.", "simsun.", "yugothr", "msgothic", "malgun."),
    *("arial unicode", "hiragino sans gb", "pingfang"),
    *("dejavusans.", "arial."),
)
"""How the names of files begin on Linux, Windows and macOS, the best first."""


@cache
def _font_files() -> list[Path]:
    files = sorted(
        file
        for folder in _FOLDERS
        for file in folder.rglob("*")
        if file.suffix.lower() in (".ttf", ".ttc", ".otf")
    )
    return [file for name in _FONTS for file in files if file.name.lower().startswith(name)]


@cache
def _font(file: Path) -> tuple[dict[int, str], Any, int] | None:
    """Its glyph names by code, its glyphs, and its units to the em."""
    try:
        font = TTFont(file, fontNumber=0)
        return font.getBestCmap() or {}, font.getGlyphSet(), font["head"].unitsPerEm
    except Exception:  # A font that cannot be read is as good as none.
        return None


class _PdfPen(BasePen):  # type: ignore[misc]
    """Writes PDF's path operators, in ems."""

    def __init__(self, glyphs: Any, units: int) -> None:
        super().__init__(glyphs)
        self.operators: list[str] = []
        self._units = units

    def _write(self, operator: str, *points: Point2) -> None:
        self.operators += [*(f"{x / self._units:.3f} {y / self._units:.3f}" for x, y in points), operator]

    def _moveTo(self, point: Point2) -> None:
        self._write("m", point)

    def _lineTo(self, point: Point2) -> None:
        self._write("l", point)

    def _curveToOne(self, *points: Point2) -> None:
        self._write("c", *points)


def _fonts() -> Iterator[tuple[dict[int, str], Any, int]]:
    return filter(None, map(_font, _font_files()))


@cache
def outline_of(letter: str) -> str | None:
    """A PDF path one em wide, or None where no font has the letter."""
    for names, glyphs, units in _fonts():
        if ord(letter) in names:
            pen = _PdfPen(glyphs, units)
            glyphs[names[ord(letter)]].draw(pen)
            return " ".join(pen.operators)
    return None
