"""Shapes as DXF entities, scaled up from the paper to the model."""

import math
import re
from collections.abc import Iterable, Sequence

from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf import const
from ezdxf.lldxf.tagwriter import AbstractTagWriter

from pieli.drawings.paper.font import one_line
from pieli.drawings.paper.layers import LINETYPES, Layer
from pieli.drawings.paper.shapes import Circle, Dimension, Line, Shading, Shape, Text
from pieli.model.geometry import Point2

TEXT_STYLES = {False: "UNICODE", True: "UNICODE-BOLD"}
"""Regular and bold. LibreCAD picks a font by the style's name, and only "unicode" has Cyrillic."""

_ALIGNMENTS = {"left": 0, "centre": 1, "right": 2}
_CONTROL_CODES = re.compile(r"\\[UM]\+|\^|%[%<]", re.IGNORECASE)
"""Those of TEXT, to which MTEXT's own codes are plain letters."""
_ESCAPES = re.compile(r"[\\{}^]|%(?=[%<])")
_OWN_BLOCK, _TEXT_PLACED = 32, 128


def dimension_style(scale: int) -> str:
    return f"PIELI-{scale}"


class _Formatted(DXFGraphic):
    """Entities as their finished tags. As ezdxf objects, those of a sheet take ten times as long to write."""

    tags = ""

    def export_dxf(self, tagwriter: AbstractTagWriter) -> None:
        tagwriter.write_str(self.tags)


class DxfPen:
    """Writes into one space of a document."""

    def __init__(self, space: BaseLayout, scale: int, origin: Point2) -> None:
        self._space, self._scale, self._origin = space, scale, origin
        self._new_handle = space.doc.entitydb.next_handle
        self._owner = f"330\n{space.block_record_handle}\n100\nAcDbEntity\n"
        self._owner += " 67\n1\n" if space.is_any_paperspace else ""
        self._tags: list[str] = []

    def at(self, point: Point2) -> Point2:
        (x, y), scale = self._origin, self._scale
        return round(x + point[0] * scale, 2), round(y + point[1] * scale, 2)

    def draw(self, shapes: Sequence[Shape]) -> None:
        for shape in shapes:
            match shape:
                case Line():
                    self._line(shape)
                case Text():
                    self._text(shape)
                case Circle():
                    self._circle(shape)
                case Dimension():
                    self._dimension(shape)
                case Shading():
                    self._shading(shape)
        formatted = _Formatted.new()
        formatted.tags, self._tags = "".join(self._tags), []
        self._space.add_entity(formatted)

    def _entity(self, kind: str, layer: Layer, tags: str) -> None:
        dashes = f" 48\n{self._scale}\n" if layer.pen.linetype in LINETYPES else ""
        self._tags.append(
            f"  0\n{kind}\n  5\n{self._new_handle()}\n{self._owner}  8\n{layer.title}\n{dashes}{tags}"
        )

    def _point(self, x: float, y: float, code: int = 10) -> str:
        (x0, y0), scale = self._origin, self._scale
        return f" {code}\n{x0 + x * scale:.2f}\n {code + 10}\n{y0 + y * scale:.2f}\n"

    def _line(self, line: Line) -> None:
        if len(line.points) == 2 and not line.width:
            start, end = line.points
            self._entity("LINE", line.layer, f"100\nAcDbLine\n{self._point(*start)}{self._point(*end, 11)}")
        else:
            self._polyline(line.layer, line.vertices(), line.closed, line.width)

    def _polyline(
        self, layer: Layer, vertices: Iterable[tuple[float, float, float]], closed: bool, width: float
    ) -> None:
        points = [
            self._point(x, y) + (f" 42\n{math.tan(turn / 4):.6f}\n" if turn else "")
            for x, y, turn in vertices
        ]
        head = f"100\nAcDbPolyline\n 90\n{len(points)}\n 70\n{closed:d}\n"
        head += f" 43\n{width * self._scale:.2f}\n" if width else ""
        self._entity("LWPOLYLINE", layer, head + "".join(points))

    def _circle(self, circle: Circle) -> None:
        layer, (x, y), radius, filled = circle
        if filled:
            self._polyline(layer, [(x + side * radius / 2, y, math.pi) for side in (-1, 1)], True, radius)
        else:
            self._entity(
                "CIRCLE", layer, f"100\nAcDbCircle\n{self._point(x, y)} 40\n{radius * self._scale:.2f}\n"
            )

    def _shading(self, shading: Shading) -> None:
        hatch = self._space.add_hatch(const.BYLAYER, dxfattribs={"layer": shading.layer.title})
        for ring in shading.rings:
            hatch.paths.add_polyline_path([self.at(point) for point in ring])

    def _text(self, text: Text) -> None:
        words = text.text if text.text.isprintable() else one_line(text.text)
        height, angle = round(text.height * self._scale, 2), 90 * text.upright
        style = TEXT_STYLES[text.bold and max(words, default="") <= "ÿ"]
        if _CONTROL_CODES.search(words):
            # TEXT has no escape that every reader undoes. MTEXT has.
            attributes = {"layer": text.layer.title, "style": style, "char_height": height}
            self._space.add_mtext(_ESCAPES.sub(_escape, words), attributes).set_location(
                self.at((text.x, text.y)), angle, const.MTEXT_BOTTOM_LEFT + _ALIGNMENTS[text.align]
            )
            return
        tags = f"100\nAcDbText\n{self._point(*text.start)} 40\n{height}\n"
        tags += f"  1\n{words}\n 50\n{angle}\n  7\n{style}\n"
        if text.align != "left":
            tags += f" 72\n{_ALIGNMENTS[text.align]}\n{self._point(text.x, text.y, 11)}"
        self._entity("TEXT", text.layer, tags + "100\nAcDbText\n")

    def _dimension(self, dimension: Dimension) -> None:
        """With its own picture, so that the figure stands where the sheet found room for it."""
        start, end, level, label = dimension
        picture = self._space.doc.blocks.new_anonymous_block("D")
        DxfPen(picture, self._scale, self._origin).draw([dimension.line, label])
        half = label.height / 2
        on_line = (level, end[1]) if label.upright else (end[0], level)
        figure = (label.x - half, label.y) if label.upright else (label.x, label.y + half)
        tags = (
            f"100\nAcDbDimension\n280\n0\n  2\n{picture.name}\n  3\n{dimension_style(self._scale)}\n"
            f"{self._point(*on_line)}{self._point(*figure, 11)}"
            f" 70\n{_OWN_BLOCK | _TEXT_PLACED}\n 71\n5\n  1\n<>\n"
            f"100\nAcDbAlignedDimension\n{self._point(*start, 13)}{self._point(*end, 14)}"
            f" 50\n{90 * label.upright}\n100\nAcDbRotatedDimension\n"
        )
        self._entity("DIMENSION", Layer.DIMENSIONS, tags)


def _escape(code: re.Match[str]) -> str:
    """An empty group splits the codes that are read before MTEXT's own: %%c, %<field>% and \\U+0041."""
    if code[0] == "^":
        return "^ "
    if code[0] == "%":
        return "%{}"
    splits = code[0] == "\\" and code.string[code.end() + 1 : code.end() + 2] == "+"
    return f"\\{code[0]}{{}}" if splits else f"\\{code[0]}"
