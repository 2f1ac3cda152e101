"""The geometry of each kind of member, as the results state it."""

from pieli.model.forces import LoadedFooting, LoadedWall
from pieli.model.geometry import Region, Ring, rectangle
from pieli.model.results import Geometry, Opening
from pieli.model.structure import Column, Footing, Wall


def wall_geometry(wall: Wall, loads: LoadedWall | None) -> Geometry:
    area = sum(_area(region.outline_mm) - sum(map(_area, region.holes_mm)) for region in wall.face)
    return Geometry(
        length_mm=round(wall.length, 1),
        height_mm=round(wall.height, 1),
        thickness_mm=round(wall.thickness, 1),
        overall_thickness_mm=round(wall.overall_thickness, 1),
        net_area_m2=round(area / 1e6, 4),
        volume_m3=round(wall.volume / 1e9, 4),
        face=wall.face,
        openings=loads.openings if loads else tuple(Opening(outline, True) for outline in wall.openings),
        recesses=wall.recesses,
        runs=wall.runs,
    )


def column_geometry(column: Column) -> Geometry:
    width, height, depth = (round(size, 1) for size in (column.width, column.height, column.depth))
    return Geometry(
        length_mm=width,
        height_mm=height,
        thickness_mm=depth,
        overall_thickness_mm=depth,
        net_area_m2=round(width * height / 1e6, 4),
        volume_m3=round(column.volume / 1e9, 4),
        round=column.round,
        face=(Region(rectangle(0.0, 0.0, width, height)),),
        runs=(column.run,),
    )


def footing_geometry(footing: Footing, loads: LoadedFooting | None) -> Geometry:
    length, height, width = (round(size, 1) for size in (footing.length, footing.height, footing.width))
    right, top = [(length, 0.0), (length, height)], height
    for step_length, _, step_height in footing.steps:
        edge = round((length + step_length) / 2, 1)
        right += [(edge, top), (edge, top := round(top + step_height, 1))]
    outline = tuple(dict.fromkeys([*right, *((round(length - x, 1), y) for x, y in reversed(right))]))
    carried = [
        (seat.x - seat.length / 2, seat.z - seat.width / 2, seat.x + seat.length / 2, seat.z + seat.width / 2)
        for seat in (loads.seats if loads else ())
    ]
    return Geometry(
        length_mm=length,
        height_mm=top,
        thickness_mm=width,
        overall_thickness_mm=width,
        net_area_m2=round(_area(outline) / 1e6, 4),
        volume_m3=round(footing.volume / 1e9, 4),
        face=(Region(outline),),
        runs=(footing.run,),
        steps_mm=footing.steps,
        carried=tuple(sorted(rectangle(*(round(float(edge), 1) + 0.0 for edge in box)) for box in carried)),
    )


def _area(ring: Ring) -> float:
    return (
        abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in zip(ring, ring[1:] + ring[:1], strict=True))) / 2
    )
