"""Chains of dimensions, with each figure where there is room for it."""

from collections.abc import Iterable, Iterator
from itertools import count, pairwise
from typing import Literal

from pieli.drawings.paper.font import NORMAL, SMALL, text_width
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import OVERSHOOT, Box, Dimension, Text
from pieli.drawings.paper.view import View

Side = Literal["left", "bottom", "right", "top"]
NEAR_SIDES: tuple[Side, Side] = "bottom", "left"
FAR_SIDES: tuple[Side, Side] = "top", "right"
"""For dimensions along x and along y."""

FIRST_GAP, CHAIN_GAP = 7.0, 6.0
TEXT_GAP = 0.9
_SAME_MM = 2.0
_INSIDE_OFFSETS = (2.5, -2.5, 4.0, -4.0, -5.5, 5.5, -7.0, 7.0, -9.0, 9.0)


def dimension_side(
    view: View, body: Box, side: Side, *chains: Iterable[float], gap: float = FIRST_GAP
) -> None:
    """Chains along one side of a box of the model, from the inside out. A repeated chain is left out."""
    upright, outward = side in ("left", "right"), -1 if side in ("left", "bottom") else 1
    foot: float = getattr(body, side)
    level = (view.at(foot, 0)[0] if upright else view.at(0, foot)[1]) + outward * gap
    drawn: list[list[float]] = []
    for chain in chains:
        stations = _distinct(chain)
        if len(stations) > 1 and stations not in drawn:
            drawn.append(stations)
            level += outward * (CHAIN_GAP + _chain(view, stations, foot, level, upright, outward))


def dimension_inside(view: View, axis: int, start: float, end: float, across: float) -> None:
    """One dimension along x or y, as near to `across` as its figure finds clear paper."""
    upright = bool(axis)
    first, last = (view.at(across, at) if upright else view.at(at, across) for at in (start, end))
    figure, foot = f"{end - start:.0f}", first[1 - axis]
    middle, past = (
        (first[axis] + last[axis]) / 2,
        (last[axis] - first[axis] + text_width(figure, SMALL)) / 2 + 1,
    )
    tries = [(foot + away, middle + slide) for slide in (0, -past, past) for away in _INSIDE_OFFSETS]
    for space in (view.ink, view.lettering):
        for level, position in tries:
            x, y = (level - TEXT_GAP, position) if upright else (position, level + TEXT_GAP)
            label = Text(Layer.DIMENSIONS, figure, x, y, SMALL, "centre", upright=upright)
            if space.is_free(_padded(label)):
                view.add(Dimension(first, last, level, label))
                return


def _distinct(values: Iterable[float]) -> list[float]:
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > _SAME_MM:
            kept.append(value)
    return kept


def _chain(
    view: View, stations: list[float], foot: float, level: float, upright: bool, outward: int
) -> float:
    """Returns how much more room its figures took. Long dimensions choose their place first."""
    points = [view.at(foot, station) if upright else view.at(station, foot) for station in stations]
    along, more = int(upright), 0.0
    outer_is_above = (outward < 0) == upright
    for start, end in sorted(pairwise(points), key=lambda pair: pair[0][along] - pair[1][along]):
        figure = f"{(end[along] - start[along]) * view.scale:.0f}"
        ends = start is points[0], end is points[-1]
        width = text_width(figure, NORMAL)
        for position, rise in _places(start[along], end[along], width, ends, outer_is_above):
            x, y = (level - rise, position) if upright else (position, level + rise)
            label = Text(Layer.DIMENSIONS, figure, x, y, NORMAL, "centre", upright=upright)
            if view.lettering.is_free(_padded(label)):
                view.add(Dimension(start, end, level, label))
                more = max(more, (rise if outer_is_above else -rise) - TEXT_GAP)
                break
    return more


def _places(
    start: float, end: float, width: float, ends: tuple[bool, bool], outer_is_above: bool
) -> Iterator[tuple[float, float]]:
    """Along the line, and above it: in the gap, past an end of the chain, then beyond the extension lines."""
    middle, (first, last) = (start + end) / 2, ends
    if width + 1 <= end - start:
        yield middle, TEXT_GAP
    if last:
        yield end + width / 2 + 1.5, TEXT_GAP
    if first:
        yield start - width / 2 - 1.5, TEXT_GAP
    for clear in count(OVERSHOOT + 0.5, 0.5):
        yield middle, clear if outer_is_above else -clear - NORMAL


def _padded(label: Text) -> Box:
    left, bottom, right, top = label.box
    if label.upright:
        return Box(left, bottom - 0.3, right, top + 0.3)
    return Box(left - 0.3, bottom, right + 0.3, top)
