"""A sheet as DXF: the views full size in model space, and a layout that shows them to scale."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ezdxf import units
from ezdxf._options import options
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Paperspace
from ezdxf.lldxf import const

from pieli.drawings.formats.dxf_pen import TEXT_STYLES, DxfPen, dimension_style
from pieli.drawings.paper.dimensions import TEXT_GAP
from pieli.drawings.paper.font import NORMAL
from pieli.drawings.paper.layers import LINETYPES, Layer
from pieli.drawings.paper.shapes import EXTENSION, OVERSHOOT, TICK, Box, Sheet, Viewport
from pieli.model.geometry import Point2

_VIEWPORTS = "VIEWPORTS"
_DIMENSION_STYLE = {
    "dimtxt": NORMAL,
    "dimgap": TEXT_GAP,
    "dimtsz": TICK,
    "dimasz": 2 * TICK,
    "dimexe": OVERSHOOT,
    "dimexo": 0.0,
    "dimfxlon": 1,
    "dimfxl": EXTENSION,
    "dimlfac": 1.0,
    "dimdec": 0,
    "dimtad": 1,
    "dimtih": 0,
    "dimtoh": 0,
    "dimtofl": 1,
    "dimtmove": 2,
}


def write_dxf(sheet: Sheet, path: Path) -> None:
    """The same sheet always gives the same bytes."""
    with _undated():
        document = _document(sheet)
        document.classes.add_required_classes(document.dxfversion)
        # ezdxf lists these in the order of a set.
        document.classes.classes = dict(sorted(document.classes.classes.items()))
        document.saveas(path)


@contextmanager
def _undated() -> Iterator[None]:
    """Without the time of writing and a random id, which ezdxf would put in the file."""
    before, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def _document(sheet: Sheet) -> Drawing:
    """Model space is arranged like the sheet, tables included, so it can be read on its own."""
    document = _new_document([viewport.scale for viewport in sheet.viewports])
    paper = _new_layout(document, sheet)
    corners: list[Point2] = []
    for viewport in sheet.viewports:
        pen = DxfPen(document.modelspace(), viewport.scale, _model_origin(viewport, sheet))
        pen.draw(viewport.shapes)
        box, (dx, dy) = viewport.box, viewport.shift
        paper.add_viewport(
            center=(box.centre[0] + dx, box.centre[1] + dy),
            size=(box.width, box.height),
            view_center_point=pen.at(box.centre),
            view_height=box.height * viewport.scale,
            dxfattribs={"layer": _VIEWPORTS, "flags": const.VSF_VIEWPORT_ZOOM_LOCKING},
        )
        corners += map(pen.at, box.corners)
    DxfPen(paper, 1, (0.0, 0.0)).draw(sheet.frame)
    extents = Box.around(corners)
    document.modelspace().reset_extents((*extents[:2], 0), (*extents[2:], 0))
    document.set_modelspace_vport(max(extents.height, extents.width / 1.6) * 1.05, extents.centre)
    return document


def _model_origin(viewport: Viewport, sheet: Sheet) -> Point2:
    """The views stand apart as on the sheet, at the smallest of their scales, so none meets another."""
    main, spread = sheet.viewports[0], max(viewport.scale for viewport in sheet.viewports)

    def along(axis: int) -> float:
        centre, main_centre = viewport.box.centre[axis], main.box.centre[axis]
        apart = centre + viewport.shift[axis] - main_centre - main.shift[axis]
        return round(sheet.datum[axis] + main_centre * main.scale + apart * spread - centre * viewport.scale)

    return along(0), along(1)


def _new_document(scales: list[int]) -> Drawing:
    """The first scale is the one that new dimensions get in CAD."""
    document = new("R2010", units=units.MM)
    document.styles.add(TEXT_STYLES[False], font="arial.ttf")
    document.styles.add(TEXT_STYLES[True], font="arialbd.ttf")
    for name, pattern in LINETYPES.items():
        lengths = [length * (-1) ** i for i, length in enumerate(pattern)]
        document.linetypes.add(name, [sum(pattern), *lengths], description=name.capitalize())
    for layer in Layer:
        pen = layer.pen
        entry = document.layers.add(
            layer.title, color=pen.colour_index, linetype=pen.linetype, lineweight=round(pen.weight * 100)
        )
        entry.description = pen.description
        if layer in (Layer.CONCRETE_FILL, Layer.ADJOINING_FILL):
            entry.rgb = pen.ink  # A monochrome plot style turns an indexed colour black, but not this.
    document.layers.add(_VIEWPORTS, color=8, lineweight=13, plot=False)
    for scale in dict.fromkeys(scales):
        style = _DIMENSION_STYLE | {"dimscale": scale, "dimtxsty": TEXT_STYLES[False]}
        document.dimstyles.add(dimension_style(scale), dxfattribs=style)
    header = {"lwdisplay": 1, "psltscale": 0, "dimstyle": dimension_style(scales[0]), "dimscale": scales[0]}
    for name, value in (header | _DIMENSION_STYLE).items():
        document.header[f"${name.upper()}"] = value
    return document


def _new_layout(document: Drawing, sheet: Sheet) -> Paperspace:
    document.layouts.rename("Layout1", sheet.paper.replace("×", "x"))
    paper = document.layouts.active_layout()
    paper.page_setup(size=sheet.size, margins=(0, 0, 0, 0), units="mm", scale=(1, 1), name=paper.name)
    return paper
