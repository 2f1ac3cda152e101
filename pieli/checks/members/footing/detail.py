"""The real bars of a footing, in its own axes: x from its left end, y up, z from its middle."""

from collections.abc import Iterator

from msgspec.structs import replace

from pieli.checks.members.column import lap_length
from pieli.checks.members.footing.choose import FootingChoice, FootingTask
from pieli.checks.members.footing.geometry import PART
from pieli.checks.members.footing.mat import PlacedLayer
from pieli.checks.members.shared import in_row, lapped, round_down, round_up
from pieli.model.bars import BarSet
from pieli.model.geometry import Point3

_POOR_BOND = 0.7


def detail_block(task: FootingTask, choice: FootingChoice) -> tuple[BarSet, ...]:
    """The layers of the mat and its links, and then the starters."""
    if choice.mat is None:
        return ()
    in_mat = [bar for placed in choice.mat.layers for bar in _layer_bars(placed)]
    links = choice.mat.web.link_bars(PART) if choice.mat.web else ()
    in_socket = choice.socket.bars(PART) if choice.socket else ()
    return *in_mat, *links, *in_socket, *(bar for starters in choice.starters for bar in starters.bars())


def _layer_bars(placed: PlacedLayer) -> Iterator[BarSet]:
    place, layer, _ = placed
    basis, body = place.basis, place.body
    materials, half = basis.materials, body.size[place.axis] / 2 - basis.cover(layer.bar)
    level, inwards = (body.height - layer.inset, -1.0) if place.top else (layer.inset, 1.0)
    first = -(layer.count - 1) * layer.spacing / 2

    def point(along: float, y: float) -> Point3:
        x, z = (first, along) if place.axis else (along, first)
        return x + body.size[0] / 2, y, z

    before, after = place.duties[0].direction.run_on if place.duties else (0.0, 0.0)
    if layer.leg:
        end, tip = half - layer.bar / 2, level + inwards * layer.leg
        points = [point(-end - before, y) for y in (tip, level)] + [
            point(end + after, y) for y in (level, tip)
        ]
    else:
        end = half if place.duties else round_down(half, 5)
        points = [point(-end - before, level), point(end + after, level)]
    bar = layer.bender(materials, PART).bent("top" if place.top else "bottom", layer.bar, points)
    lap = lap_length(basis.code, materials.concrete, materials.steel, layer.bar)
    step = (layer.spacing, 0.0, 0.0) if place.axis else (0.0, 0.0, layer.spacing)
    stock = basis.settings.bars.stock_length_mm
    for piece in lapped(bar, stock, round_up(lap / _POOR_BOND) if place.top else lap):
        yield replace(in_row(piece, layer.count, step), projects=bool(before or after))
