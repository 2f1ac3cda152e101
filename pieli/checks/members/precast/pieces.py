"""The flat pieces of a wall: each straight leg of one that bends, and each part that stands apart."""

import shapely
from msgspec.structs import replace

from pieli.model.geometry import area_of, regions_of
from pieli.model.structure import Wall

_SLIVER = 20.0
"""A cut at a bend may leave a piece narrower than this, which its neighbours carry."""


def pieces_of(wall: Wall) -> list[Wall]:
    """In the wall's own axes, each with the run that it stands on and its share of the weight."""
    if len(wall.runs) == len(wall.face) == 1:
        return [wall]
    face = shapely.union_all(shapely.make_valid(shapely.get_parts(area_of(wall.face))))
    cut = [
        (run, region)
        for run in wall.runs
        for region in regions_of(face.intersection(shapely.box(run.start_mm, -1e7, run.end_mm, 1e7)))
        if not region.polygon().buffer(-_SLIVER / 2).is_empty
    ]
    area = sum(region.polygon().area for _, region in cut)
    return [
        replace(wall, runs=(run,), face=(region,), weight=wall.weight * region.polygon().area / area)
        for run, region in cut
    ]
