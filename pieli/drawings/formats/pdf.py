"""Sheets as the pages of one vector PDF."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import groupby, pairwise
from pathlib import Path
from typing import Final, NamedTuple

from anyascii import anyascii
from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfgen.canvas import Canvas

from pieli.drawings.paper.font import CAP_HEIGHT, font, letter_widths, text_width
from pieli.drawings.paper.layers import LINETYPES, Colour, Layer
from pieli.drawings.paper.shapes import Circle, Dimension, Line, Shading, Shape, Sheet, Text
from pieli.model.geometry import Point2

_INVISIBLE: Final = 3
"""A mode of rendering text."""


class Lettering(NamedTuple):
    text: str
    x: float
    y: float
    size: float
    bold: bool
    upright: bool
    ink: Colour


class Page(NamedTuple):
    """A sheet with all the work done that needs no shared font, which is what a worker process can do."""

    title: str
    size: Point2
    graphics: str
    lettering: list[Lettering]


def page_of(sheet: Sheet) -> Page:
    operators, lettering = ["1 J 1 j"], []
    for shapes, (dx, dy) in [
        *((viewport.shapes, viewport.shift) for viewport in sheet.viewports),
        (sheet.frame, (0, 0)),
    ]:
        operators.append(f"q 1 0 0 1 {dx:.3f} {dy:.3f} cm")
        layer = None
        for shape in _plain(shapes):
            if isinstance(shape, Text):
                (x, y), size = shape.start, shape.height / CAP_HEIGHT
                lettering.append(
                    Lettering(
                        shape.text, x + dx, y + dy, size, shape.bold, shape.upright, shape.layer.pen.ink
                    )
                )
                continue
            if shape.layer is not layer:
                layer = shape.layer
                operators.append(_pen(layer))
            operators.append(_operators(shape))
        operators.append("Q")
    return Page(sheet.title, sheet.size, "\n".join(operators), lettering)


def write_pdf(pages: Iterable[tuple[str, Page]], path: Path, title: str) -> None:
    """Each page comes with the heading that its bookmark goes under."""
    for bold in (False, True):
        pdfmetrics.registerFont(font(bold))
    canvas = Canvas(str(path), invariant=True, pageCompression=True)
    canvas.setTitle(title)
    canvas.setCreator("Pieli")
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setViewerPreference("PrintScaling", "None")
    previous = None
    for number, (heading, page) in enumerate(pages):
        canvas.setPageSize((page.size[0] * mm, page.size[1] * mm))
        if heading != previous:
            canvas.bookmarkPage(f"heading{number}")
            canvas.addOutlineEntry(heading, f"heading{number}")
        previous = heading
        canvas.bookmarkPage(f"sheet{number}")
        canvas.addOutlineEntry(page.title, f"sheet{number}", level=1)
        canvas.scale(mm, mm)
        canvas.addLiteral(page.graphics)
        _write_lettering(canvas, page.lettering)
        canvas.showPage()
    canvas.showOutline()
    with _binary_streams():
        canvas.save()


@contextmanager
def _binary_streams() -> Iterator[None]:
    """ReportLab's default, ASCII85, is larger and takes longer than drawing the pages."""
    default, rl_config.useA85 = rl_config.useA85, 0
    try:
        yield
    finally:
        rl_config.useA85 = default


def _write_lettering(canvas: Canvas, lettering: Sequence[Lettering]) -> None:
    writer, ink, current, foreign = canvas.beginText(), None, None, []
    for label in (piece for whole in lettering for piece in _by_script(whole)):
        if not _is_own(label.text[:1], label.bold):
            foreign.append(label)
            continue
        if label.ink != ink:
            ink = label.ink
            writer.setFillColorRGB(*(value / 255 for value in ink))
        writer.setTextTransform(*_turn(label), label.x, label.y)
        if (label.bold, label.size) != current:
            current = label.bold, label.size
            writer.setFont(font(label.bold).fontName, label.size)
        writer.textOut(label.text)
    canvas.drawText(writer)
    for label in foreign:
        _write_foreign(canvas, label)


def _turn(label: Lettering) -> tuple[int, int, int, int]:
    return (0, 1, -1, 0) if label.upright else (1, 0, 0, 1)


def _is_own(letter: str, bold: bool) -> bool:
    return letter.isascii() or letter in letter_widths(bold)


def _by_script(label: Lettering) -> Iterator[Lettering]:
    """In pieces that the sheets' font has, and pieces that it lacks."""
    if label.text.isascii():
        yield label
        return
    along = 0.0
    for _, letters in groupby(label.text, partial(_is_own, bold=label.bold)):
        text = "".join(letters)
        x, y = (label.x, label.y + along) if label.upright else (label.x + along, label.y)
        yield label._replace(text=text, x=x, y=y)
        along += text_width(text, label.size * CAP_HEIGHT, label.bold)


def _write_foreign(canvas: Canvas, label: Lettering) -> None:
    """As outlines, which every reader shows, or else in Latin letters. Searching finds the real text."""
    from pieli.drawings.formats.foreign_letters import outline_of

    outlines = [outline_of(letter) for letter in label.text]
    canvas.saveState()
    canvas.setFillColorRGB(*(value / 255 for value in label.ink))
    a, b, c, d = (label.size * entry for entry in _turn(label))
    canvas.transform(a, b, c, d, label.x, label.y)
    is_outlined = None not in outlines
    for i, outline in enumerate(outlines if is_outlined else ()):
        canvas.addLiteral(f"q 1 0 0 1 {i} 0 cm {outline} f Q" if outline else "")
    latin, writer = anyascii(label.text).strip() or "?", canvas.beginText()
    writer.setFont(font(label.bold).fontName, 1)
    writer.setTextRenderMode(_INVISIBLE if is_outlined else 0)
    writer.setHorizScale(
        100 * len(label.text) / max(text_width(latin, CAP_HEIGHT, label.bold), len(label.text))
    )
    writer.textOut(latin)
    canvas.addLiteral(f"/Span <</ActualText <feff{label.text.encode('utf-16-be', 'replace').hex()}>>> BDC")
    canvas.drawText(writer)
    canvas.addLiteral("EMC")
    canvas.restoreState()


def _plain(shapes: Iterable[Shape]) -> Iterator[Line | Circle | Shading | Text]:
    for shape in shapes:
        if isinstance(shape, Dimension):
            yield shape.line
            yield shape.label
        else:
            yield shape


def _pen(layer: Layer) -> str:
    pen = layer.pen
    colour = " ".join(f"{value / 255:.3f}" for value in pen.ink)
    dashes = " ".join(map(str, LINETYPES.get(pen.linetype, ())))
    return f"{colour} RG {colour} rg {pen.weight} w [{dashes}] 0 d"


def _operators(shape: Line | Circle | Shading) -> str:
    if isinstance(shape, Shading):
        return " ".join(f"{_polyline(ring)} h" for ring in shape.rings) + " f*"
    if isinstance(shape, Circle):
        (x, y), r, quarter = shape.centre, shape.radius, math.pi / 2
        corners = [(x + r, y), (x, y + r), (x - r, y), (x, y - r), (x + r, y)]
        return _curve([(*corner, quarter) for corner in corners]) + (" f" if shape.filled else " s")
    path = _curve(list(shape.vertices())) if shape.radius else _polyline(shape.points)
    path += " s" if shape.closed else " S"
    return f"q 0 J {shape.width:.2f} w {path} Q" if shape.width else path


def _polyline(points: Sequence[Point2]) -> str:
    return " ".join(f"{x:.2f} {y:.2f} {'l' if i else 'm'}" for i, (x, y) in enumerate(points))


def _curve(vertices: Sequence[tuple[float, float, float]]) -> str:
    """Straight pieces, and a Bézier curve for each arc."""
    pieces = [f"{vertices[0][0]:.2f} {vertices[0][1]:.2f} m"]
    for (x0, y0, turn), (x1, y1, _) in pairwise(vertices):
        if not turn:
            pieces.append(f"{x1:.2f} {y1:.2f} l")
            continue
        start, end = complex(x0, y0), complex(x1, y1)
        handle = (end - start) / (3 * math.cos(turn / 4) ** 2)
        half_turn = complex(math.cos(turn / 2), math.sin(turn / 2))
        controls = start + handle / half_turn, end - handle * half_turn, end
        pieces.append(" ".join(f"{point.real:.2f} {point.imag:.2f}" for point in controls) + " c")
    return " ".join(pieces)
