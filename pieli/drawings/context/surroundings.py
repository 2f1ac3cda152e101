"""Put an element's view in its place: among its neighbours, on the grid and at its level."""

from collections.abc import Iterable, Sequence
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.drawings.context.site import Seen, Site
from pieli.drawings.context.symbols import (
    SOIL_WIDTH,
    draw_edges,
    draw_neighbour,
    grid_line,
    level_marks,
    soil_band,
)
from pieli.drawings.paper.dimensions import dimension_side
from pieli.drawings.paper.font import SMALL
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Line, Text
from pieli.drawings.paper.view import View
from pieli.model.geometry import Run, run_at
from pieli.model.results import Earth, Element, Other
from pieli.text.messages import numeral, say, translate

REACH = 6.5
"""How far neighbours are shown past the element, on paper."""
_TOUCHING_MM = 30.0
_NEAR_GRID = 25.0
"""On paper. A grid line further than this from the element is not drawn beside it."""
_SAME_LEVEL_MM = 5.0


class Surroundings:
    """Those of one element. `earth` is the soil that its views show."""

    def __init__(self, site: Site, element: Element, earth: Sequence[Earth] = ()) -> None:
        assert element.geometry is not None
        self.site, self.element, self.geometry, self.earth = site, element, element.geometry, earth
        self.base = self.geometry.runs[0].origin_mm[2]

    def level(self, y: float) -> str:
        return translate(numeral(round(self.base + y) / 1000 + 0.0, "+.3f"), self.site.results.language)

    def behind_elevation(self, view: View, body: Box) -> list[float]:
        """What touches the element, and dashed what abuts its faces. Returns the tops of the floors."""
        half, floors = self.geometry.thickness_mm / 2 + _TOUCHING_MM, []
        for run in self.geometry.runs:
            window = self._window(view, body, run)
            seen = self._others(self.site.upright_cut(run, 2, (-half, half), window))
            floors += _floor_levels(seen, window)
            for area in _merged(seen):
                draw_neighbour(view, area, window, shapely.box(*body))
                draw_edges(view, area, body.grown(-_TOUCHING_MM / 3), layer=Layer.ADJOINING_HIDDEN)
        return floors

    def behind_section(self, view: View, body: Box, axis: Literal[0, 2], position: float) -> list[float]:
        """What an upright cut meets. Returns the tops of the floors."""
        run = run_at(self.geometry.runs, position if axis == 0 else 0.0)
        window = body.grown(REACH * view.scale)
        seen = self._others(self.site.upright_cut(run, axis, (position - 1, position + 1), window))
        for area in _merged(seen):
            draw_neighbour(view, area, window, shapely.box(*body))
        return _floor_levels(seen, window)

    def behind_plan(self, view: View, body: Box, y: float) -> None:
        """What a level cut meets."""
        for run in self.geometry.runs:
            window = self._window(view, body, run)
            for area in _merged(self._others(self.site.level_cut(run, y, window))):
                draw_neighbour(view, area, window, shapely.box(*body))

    def levels(self, view: View, body: Box, floors: Iterable[float] = ()) -> None:
        """Of the element's underside and top, and of the floors, to the right of it."""
        heights: list[float] = []
        for y in (body.bottom, body.top, *sorted(floors)):
            if all(abs(y - other) > _SAME_LEVEL_MM for other in heights):
                heights.append(y)
        x = view.at(body.right, 0)[0] + REACH + 1
        level_marks(view, x, ((y, self.level(y)) for y in heights))

    def grid(
        self, view: View, body: Box, axis: Literal[0, 2], at: float = 0.0, *, dimensioned: bool = True
    ) -> None:
        """The lines across the view's own x, which is the element's x or z, with their tags on top."""
        found = []
        for run in self.geometry.runs if axis == 0 else [run_at(self.geometry.runs, at)]:
            window = (
                self._window(view, body, run, _NEAR_GRID)
                if axis == 0
                else body.grown(_NEAR_GRID * view.scale)
            )
            lines = self.site.grid_across(run, axis, at)
            found += [(x, tag) for x, tag in lines if window.left <= x <= window.right]
        if not found:
            return
        foot, top = view.at(0, body.bottom)[1] - REACH, view.at(0, body.top)[1]
        if dimensioned:
            stations = [*body[::2], *(x for x, _ in found)]
            dimension_side(view, body, "top", stations, gap=max(view.box.top - top, REACH) + 2)
        head = max(view.box.top, top + 2) + 0.5
        for x, tag in found:
            grid_line(view, (view.at(x, 0)[0], foot), (view.at(x, 0)[0], head), tag)

    def grid_along(self, view: View, body: Box) -> None:
        """In a plan, the lines along the element, with their tags on the right."""
        if len(self.geometry.runs) > 1:
            return
        window = body.grown(_NEAR_GRID / 2 * view.scale)
        lines = self.site.grid_across(self.geometry.runs[0], 2, body.centre[0])
        found = [(-z, tag) for z, tag in lines if window.bottom <= -z <= window.top]
        if not found:
            return
        left, right = view.at(body.left, 0)[0] - REACH, view.at(body.right, 0)[0]
        stations = [*body[1::2], *(y for y, _ in found)]
        dimension_side(view, body, "right", stations, gap=max(view.box.right - right, REACH) + 5)
        end = view.box.right + 0.5
        for y, tag in found:
            grid_line(view, (left, view.at(0, y)[1]), (end, view.at(0, y)[1]), tag)

    def soil_in_section(self, view: View, body: Box, x: float) -> None:
        cut = [soil for soil in self.earth if soil.from_mm <= x <= soil.to_mm]
        for soil in {soil.side: soil for soil in sorted(cut, key=lambda soil: soil.level_mm)}.values():
            if soil.level_mm - self.base > body.bottom:
                face, top = (
                    soil.side * self.geometry.thickness_mm / 2,
                    min(soil.level_mm - self.base, body.top),
                )
                (left, y), side = view.at(face, top), soil.side
                soil_band(view, view.at(face, body.bottom), (left, y), (side, 0))
                if top < body.top:
                    view.add(Line(Layer.SOIL, [(left, y), (left + side * REACH, y)]))
                middle = (y + view.at(0, body.bottom)[1]) / 2
                baseline = left + side * (SOIL_WIDTH + 0.8) + (SMALL if side > 0 else 0)
                view.add(
                    Text(
                        Layer.SOIL, self._words(say("Soil")), baseline, middle, SMALL, "centre", upright=True
                    )
                )

    def soil_in_plan(self, view: View) -> None:
        for soil in self.earth:
            y = -soil.side * self.geometry.thickness_mm / 2
            soil_band(view, view.at(soil.from_mm, y), view.at(soil.to_mm, y), (0, -soil.side))

    def soil_note(self) -> str:
        """For the title of an elevation."""
        highest = {side: [soil.level_mm for soil in self.earth if soil.side == side] for side in (1, -1)}
        notes = [
            say("Soil on this face up to {level}.", level=self.level(max(levels) - self.base))
            if side > 0
            else say("Soil on the far face up to {level}.", level=self.level(max(levels) - self.base))
            for side, levels in highest.items()
            if levels
        ]
        return " ".join(map(self._words, notes))

    def _words(self, text: str) -> str:
        return translate(text, self.site.results.language)

    def _others(self, seen: Iterable[Seen]) -> list[Seen]:
        return [neighbour for neighbour in seen if neighbour.member.key != self.element.key]

    def _window(self, view: View, body: Box, run: Run, reach: float = REACH) -> Box:
        """Round the body, but only as far as a bend in the wall."""
        window, runs = body.grown(reach * view.scale), self.geometry.runs
        return window._replace(
            left=window.left if run is runs[0] else run.start_mm,
            right=window.right if run is runs[-1] else run.end_mm,
        )


def _merged(seen: Sequence[Seen]) -> list[BaseGeometry]:
    """One area for all the floors and beams, whose joints do not matter here, and one for each other."""
    floors = [area.buffer(1, join_style="mitre") for member, area in seen if isinstance(member, Other)]
    joined = [shapely.union_all(floors).buffer(-1, join_style="mitre")] if floors else []
    return [*joined, *(area for member, area in seen if isinstance(member, Element))]


def _floor_levels(seen: Sequence[Seen], window: Box) -> list[float]:
    """The top of the widest level slab within each metre of height."""
    slabs = [
        Box(*area.bounds)
        for member, area in seen
        if isinstance(member, Other) and member.thickness_mm and not any(member.gradient)
    ]
    levels: list[float] = []
    for slab in sorted(slabs, key=lambda slab: -slab.width * slab.height):
        if slab.top < window.top - 1 and all(abs(slab.top - level) > 1000 for level in levels):
            levels.append(slab.top)
    return levels
