"""The grid on a plan: its lines and tags, and its spacings where it is square to the sheet."""

import math

import shapely

from pieli.drawings.context.site import Site
from pieli.drawings.context.symbols import grid_line
from pieli.drawings.paper.dimensions import NEAR_SIDES, dimension_side
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Line
from pieli.drawings.paper.view import View

_NEAR_MM = 3000.0
"""A line that passes further than this from the members is left out."""
_SQUARE_MM = 5.0


def draw_plan_grid(view: View, site: Site, extent: Box) -> None:
    """Round all that the view holds, with the tags at the top and on the right."""
    (x0, y0), scale = view.origin, view.scale
    left, bottom, right, top = view.box.grown(3)
    drawn = Box(x0 + left * scale, y0 + bottom * scale, x0 + right * scale, y0 + top * scale)
    frame = Box.around([*drawn.corners, *extent.grown(min(_NEAR_MM, 8 * scale)).corners])
    stations: tuple[list[float], list[float]] = ([], [])
    for line in site.grid_lines:
        path = shapely.LineString(line.points_mm)
        if not path.length or not path.intersects(shapely.box(*extent.grown(_NEAR_MM))):
            continue
        if len(line.points_mm) == 2:
            (ax, ay), (bx, by) = line.points_mm
            reach = (frame.width + frame.height) / path.length
            dx, dy = (bx - ax) * reach, (by - ay) * reach
            path = shapely.LineString([(ax - dx, ay - dy), (bx + dx, by + dy)])
        for piece in shapely.get_parts(shapely.clip_by_rect(path, *frame)):
            points = [(x, y) for x, y in shapely.get_coordinates(piece).tolist()]
            points = points[::-1] if sum(points[0]) > sum(points[-1]) else points
            if math.dist(*points[-2:]) < 1:
                continue
            if len(points) > 2:
                view.add_faint(Line(Layer.GRID, view.on_paper(points[:-1])))
            grid_line(view, view.at(*points[-2]), view.at(*points[-1]), line.tag)
            box = Box.around(points)
            for axis, width in enumerate((box.width, box.height)):
                if width < _SQUARE_MM:
                    stations[axis].append(box.centre[axis])
    for axis, side in enumerate(NEAR_SIDES):
        lines = stations[axis]
        chains = [lines, (min(lines), max(lines))] if len(lines) > 1 else [extent[axis::2]]
        dimension_side(view, frame, side, *chains, gap=2)
