"""Small results built directly, and their sheets."""

import ezdxf
import shapely
from msgspec.structs import replace

from pieli.checks.members.shared import Bender, in_row
from pieli.drawings.write import write_drawings
from pieli.model.geometry import Run, rectangle, regions_of
from pieli.model.results import Element, Equilibrium, Geometry, Opening, Part, Results, Specification
from pieli.model.structure import Storey

BENDER = Bender("B500B", lambda diameter: 4.5 * diameter, lambda link: max(5 * link, 50.0))
WINDOW = (1000, 900, 2500, 2300)


def results(*elements, **fields):
    return Results(
        code="EC2-FI",
        elements=elements,
        equilibrium=Equilibrium(0, 0, 0),
        storeys=(Storey("Ground floor", 0), Storey("First floor", 3000)),
        not_covered=("overall stability", "fire design"),
        **fields,
    )


def _element(kind, mark, geometry, parts, bars, fields):
    shapes = {}
    bars = [replace(b, mark=shapes.setdefault((b.diameter_mm, b.legs_mm), len(shapes) + 1)) for b in bars]
    element = Element(
        key=mark,
        global_id=mark,
        name=f"Concrete {kind}",
        storey="Ground floor",
        mark=mark,
        kind=kind,
        status="pass",
        utilisation=0.62,
        specification=Specification("C30/37", "B500B", "XC1", 25, False),
        geometry=geometry,
        base_reaction_kN={"permanent": 476.1, "imposed": 49.6},
        parts=tuple(parts),
        bars=tuple(bars),
        drawing=f"drawings/{mark}.dxf",
    )
    return replace(element, **fields)


def _geometry(face, thickness, at=(0, 0), **fields):
    _, _, length, height = face.bounds
    geometry = Geometry(
        length_mm=length,
        height_mm=height,
        thickness_mm=thickness,
        overall_thickness_mm=thickness,
        net_area_m2=face.area / 1e6,
        volume_m3=face.area * thickness / 1e9,
        face=regions_of(face),
        runs=(Run((*at, 0), (1, 0), 0, length),),
    )
    return replace(geometry, **fields)


def _part(name, role, designed_as, box):
    return Part(
        id=name,
        role=role,
        designed_as=designed_as,
        outline_mm=rectangle(*box),
        status="pass",
        utilisation=0.62,
        design_forces={"N_Ed_kN": 412.0},
    )


def _mesh(x0, y0, x1, y1):
    across, up = int((x1 - x0 - 80) // 200) + 1, int((y1 - y0 - 80) // 200) + 1
    for z in (-1, 1):
        vertical = BENDER.straight("vertical", 10, (x0 + 40, y0 + 25, 62 * z), (x0 + 40, y1 - 25, 62 * z))
        horizontal = BENDER.straight("horizontal", 8, (x0 + 25, y0 + 40, 71 * z), (x1 - 25, y0 + 40, 71 * z))
        yield from (in_row(vertical, across, (200, 0, 0)), in_row(horizontal, up, (0, 200, 0)))


def _lintel_bars(x0, y0, x1, y1):
    for role, size, y in (("bottom", 16, y0 + 45), ("top", 10, y1 - 45)):
        yield in_row(BENDER.straight(role, size, (x0 - 400, y, -55), (x1 + 400, y, -55)), 2, (0, 0, 110))
    link = BENDER.link(8, "yz", x0 + 50, (y0 + 29, -71), (y1 - 29, 71))
    yield in_row(link, int((x1 - x0 - 100) // 200) + 1, (200, 0, 0))


def wall(mark="W-1", length=4000, height=2800, openings=(WINDOW,), at=(0, 0), **fields):
    """200 mm thick, with mesh in its piers and a beam over each opening. Openings go from left to right."""
    face = shapely.box(0, 0, length, height) - shapely.union_all([shapely.box(*box) for box in openings])
    edges = [0, *(x for box in openings for x in box[::2]), length]
    parts, bars = [], []
    for i, (x0, x1) in enumerate(zip(edges[::2], edges[1::2], strict=True), 1):
        parts.append(_part(f"P{i}", "pier", "wall", (x0, 0, x1, height)))
        bars += _mesh(x0, 0, x1, height)
    for i, (x0, y0, x1, y1) in enumerate(openings, 1):
        parts.append(_part(f"L{i}", "lintel", "beam", (x0, y1, x1, height)))
        parts += [_part(f"S{i}", "sill", None, (x0, 0, x1, y0))] if y0 else []
        bars += _lintel_bars(x0, y1, x1, height)
    geometry = _geometry(face, 200, at, openings=tuple(Opening(rectangle(*box), True) for box in openings))
    return _element("wall", mark, geometry, parts, bars, fields)


def column(mark="C-1", round=False, **fields):
    """400 by 400 by 3000 mm, with 4T20 and links T8 k200."""
    main = [BENDER.straight("main", 20, (90, 25, z), (90, 3700, z)) for z in (-110, 110)]
    link = BENDER.link(8, "xz", 100, (29, -171), (371, 171))
    if round:
        ring = BENDER.ring(8, 100, 171, 300)
        link = replace(ring, points_mm=tuple((x + 200, y, z) for x, y, z in ring.points_mm))
    bars = [*(in_row(bar, 2, (220, 0, 0)) for bar in main), in_row(link, 15, (0, 200, 0))]
    geometry = _geometry(shapely.box(0, 0, 400, 3000), 400, (0, 4000), round=round)
    return _element(
        "column", mark, geometry, [_part("C", "column", "column", (0, 0, 400, 3000))], bars, fields
    )


def footing(mark="F-1", **fields):
    """2000 by 1600 by 500 mm, with a step of 800 by 700 by 300 mm and four starters."""
    along = BENDER.bent("bottom", 16, [(60, 300, -700), (60, 60, -700), (1940, 60, -700), (1940, 300, -700)])
    across = BENDER.straight("bottom", 12, (100, 75, -750), (100, 75, 750))
    bars = [in_row(along, 8, (0, 0, 200)), in_row(across, 10, (200, 0, 0))]
    for x, toe in ((860, 560), (1140, 1440)):
        starter = BENDER.bent("starter", 20, [(toe, 95, -140), (x, 95, -140), (x, 1600, -140)])
        bars.append(in_row(starter, 2, (0, 0, 280)))
    face = shapely.box(0, 0, 2000, 500) | shapely.box(600, 500, 1400, 800)
    geometry = _geometry(
        face, 1600, (4000, 4000), steps_mm=((800, 700, 300),), carried=(rectangle(800, -200, 1200, 200),)
    )
    return _element(
        "footing", mark, geometry, [_part("F", "footing", "pad", (0, 0, 2000, 500))], bars, fields
    )


def drawn(folder, *elements, **fields):
    """The DXF of the first element."""
    write_drawings(results(*elements, **fields), folder, dxf=True, pdf=False)
    return ezdxf.readfile(folder / elements[0].drawing)
