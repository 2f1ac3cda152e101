"""A footing's geometry, as the results state it."""

from collections.abc import Sequence

import shapely
from msgspec.structs import astuple
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.grillage import in_axes_of
from pieli.checks.members.shared import ring_area
from pieli.model.forces import FootingLoad, LoadedFooting
from pieli.model.geometry import Region, Ring, area_of, rectangle, regions_of
from pieli.model.results import Geometry
from pieli.model.structure import Footing, FootingBlock, Pile

PART = "F1"
"""A footing of one block has one part, whatever the number of its steps."""


def elevation(length: float, height: float, steps: Sequence[tuple[float, float, float]]) -> Ring:
    """The outline from the side. `height` is that of the lowest step."""
    level, right = 0.0, []
    for step_length, _, step_height in ((length, 0.0, height), *steps):
        edge, top = round((length + step_length) / 2, 1), round(level + step_height, 1)
        right += [(edge, level), (edge, top)]
        level = top
    left = [(round(length - x, 1), y) for x, y in reversed(right)]
    return tuple(dict.fromkeys([*right, *left]))


def geometry(footing: Footing, loads: LoadedFooting | None) -> Geometry:
    length, height, width = (round(size, 1) for size in (footing.length, footing.height, footing.width))
    outline = elevation(length, height, footing.steps)
    blocks = _blocks(footing)
    sides = [shapely.box(block.x0, block.bottom, block.x1, block.top) for block in blocks]
    face = regions_of(shapely.union_all(sides).simplify(0)) if sides else (Region(outline),)
    return Geometry(
        length_mm=length,
        height_mm=max(y for region in face for _, y in region.outline_mm),
        thickness_mm=width,
        overall_thickness_mm=width,
        net_area_m2=round(sum(ring_area(region.outline_mm) for region in face) / 1e6, 4),
        volume_m3=round(footing.volume / 1e9, 4),
        face=face,
        runs=(footing.run,),
        steps_mm=footing.steps,
        blocks_mm=tuple(map(astuple, blocks)),
        carried=tuple(sorted(_footprint(load) for load in (loads.seats if loads else ()))),
        plan_mm=() if footing.blocks or is_rectangular(footing) else regions_of(_plan(footing)),
        piles_mm=tuple(sorted(_head(footing, pile) for pile in footing.piles)),
    )


def is_rectangular(footing: Footing) -> bool:
    """Only a raft or a footing on piles is checked on a plan that is not."""
    is_polygon = footing.is_piled or footing.form == "raft"
    return not is_polygon or area_of(footing.plan).area > 0.999 * footing.length * footing.width


def _plan(footing: Footing) -> BaseGeometry:
    return shapely.orient_polygons(in_axes_of(footing, area_of(footing.plan)))


def _head(footing: Footing, pile: Pile) -> Ring:
    """A square pile is drawn square to the footing."""
    x, _, z = footing.run.to_local(*pile.at, 0.0)
    outline = shapely.Point(round(x), round(z)).buffer(
        pile.size / 2, quad_segs=4, cap_style="round" if pile.round else "square"
    )
    return regions_of(outline)[0].outline_mm


def _blocks(footing: Footing) -> tuple[FootingBlock, ...]:
    if not footing.upstands:
        return footing.blocks
    base = FootingBlock(0.0, footing.length, -footing.width / 2, footing.width / 2, 0.0, footing.height)
    return base, *(upstand.block for upstand in footing.upstands)


def _footprint(load: FootingLoad) -> Ring:
    if load.outline:
        return tuple((round(x, 1) + 0.0, round(z, 1) + 0.0) for x, z in load.outline)
    edges = (
        load.x - load.length / 2,
        load.z - load.width / 2,
        load.x + load.length / 2,
        load.z + load.width / 2,
    )
    return rectangle(*(round(float(edge), 1) + 0.0 for edge in edges))
