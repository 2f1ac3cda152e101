"""Where the spaces are, and where curtain walls, coverings and railings are and what they weigh."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from pieli.checks.recognition.outlines import footprint, union_of, volume_of
from pieli.checks.recognition.vocabulary import Vocabulary
from pieli.model.building import Building, Outlined
from pieli.model.geometry import Region, regions_of
from pieli.model.settings import Settings
from pieli.model.structure import Fitting, FittingKind, Panel, Space

_KILONEWTONS_PER_M3 = 1e-6
_UNKNOWN_UNIT_WEIGHTS = {"flooring": 22.0, "cladding": 18.0, "ceiling": 9.0}
"""In kN/m³: as screed, as brick or render, and as plasterboard."""
_THICKEST_SHEETS = {"steel": 3.0, "metal": 3.0, "unknown": 100.0}
"""In mm. A covering that is modelled thicker is profiled, or hangs under a void."""
_HEAVIEST_CEILING = 0.5e-3
"""In MPa. A ceiling that is modelled heavier has its void in its solid."""
_THICKEST_FLAT_COVERING = 600.0
"""In mm. A covering that is wider than this in plan lies flat or slopes, however high it reaches."""
_LOWEST_CLADDING = 300.0
"""In mm. A lower upright covering is a skirting or a moulding."""
_THICKEST_PARAPET = 250.0
"""In mm. The box round a wider one is that of a bent or curved railing."""
_HALF_LINE = 10.0


def spaces_of(building: Building) -> tuple[Space, ...]:
    """One that has no shape has no plan, and is at the level of its storey."""
    levels = {storey.name: storey.elevation_mm for storey in building.storeys}
    spaces = []
    for space in sorted(building.spaces, key=lambda space: (space.global_id, space.name)):
        if panels := _panels(space):
            bottom, top = min(panel.bottom for panel in panels), max(panel.top for panel in panels)
        elif space.storey in levels:
            bottom = top = levels[space.storey]
        else:
            continue
        labels = (*space.labels, *(["parking"] if space.predefined_type == "PARKING" else []))
        spaces.append(Space(labels, _plan(panels), bottom, top, space.stated_uses))
    return tuple(spaces)


def fittings_of(building: Building, settings: Settings) -> tuple[Fitting, ...]:
    """Those that have a shape. One that is in two files counts once."""
    words = Vocabulary(settings.recognition)
    distinct = {found.global_id: found for found in building.fittings}
    fittings = (_fitting(distinct[global_id], words, settings) for global_id in sorted(distinct))
    return tuple(fitting for fitting in fittings if fitting is not None)


def _fitting(found: Outlined, words: Vocabulary, settings: Settings) -> Fitting | None:
    if "removed" in words.meanings(found.status) or not (panels := _panels(found)):
        return None
    plan = _plan(panels)
    area = union_of(plan)
    bottom, top = min(panel.bottom for panel in panels), max(panel.top for panel in panels)
    kind = _kind(found, area, top - bottom)
    loads = settings.for_element(found.global_id, found.name, found.storey).loads
    if kind == "curtain_wall":
        weight = loads.curtain_wall_kPa / 1000 * _elevation_area(panels)
    elif kind == "railing":
        weight = max(loads.railing_kN_m * area.length / 2, _parapet_weight(found, panels, words))
    else:
        weight = _covering_weight(found, kind, panels, words)
    return Fitting(
        key=found.global_id,
        global_id=found.global_id,
        name=found.name or found.ifc_class,
        ifc_class=found.ifc_class,
        storey=found.storey,
        kind=kind,
        carries=False,
        weight=round(weight, 1),
        plan=plan,
        bottom=bottom,
        top=top,
        panels=panels,
    )


def _kind(found: Outlined, area: BaseGeometry, height: float) -> FittingKind:
    if found.ifc_class != "IfcCovering":
        return "curtain_wall" if found.ifc_class == "IfcCurtainWall" else "railing"
    width = 2 * area.area / area.length
    if found.predefined_type == "CEILING":
        return "ceiling"
    is_flat = width > min(height, _THICKEST_FLAT_COVERING)
    return "flooring" if is_flat or found.predefined_type in ("FLOORING", "ROOFING") else "cladding"


def _panels(found: Outlined) -> tuple[Panel, ...]:
    pieces = [solid.points for solid in found.solids] or list(found.boxes)
    panels = []
    for index, piece in enumerate(pieces):
        points = np.array(piece)
        plan = _exact_plan(found, index) or regions_of(_outline(shapely.MultiPoint(points[:, :2])))
        panels.append(Panel(plan, round(float(points[:, 2].min()), 1), round(float(points[:, 2].max()), 1)))
    return tuple(panel for panel in panels if panel.plan)


def _exact_plan(found: Outlined, index: int) -> tuple[Region, ...]:
    try:
        return footprint([found.solids[index]]) if found.solids else ()
    except (ShapelyError, ArithmeticError, LookupError, ValueError):
        return ()


def _outline(points: BaseGeometry) -> BaseGeometry:
    """A sheet with no thickness is given a little."""
    hull = points.convex_hull
    return hull if hull.area > hull.length else hull.buffer(_HALF_LINE, cap_style="square", quad_segs=1)


def _plan(panels: Sequence[Panel]) -> tuple[Region, ...]:
    if len(panels) < 2:
        return panels[0].plan if panels else ()
    return regions_of(union_of(list({region: None for panel in panels for region in panel.plan})))


def _elevation_area(panels: Sequence[Panel]) -> float:
    """Panes that lie behind each other, and the frames round them, count once."""
    levels = sorted({round(level, -2) for panel in panels for level in (panel.bottom, panel.top)})
    plans = shapely.buffer([union_of(panel.plan) for panel in panels], 100.0, join_style="mitre")
    bottoms, tops = np.array([(panel.bottom, panel.top) for panel in panels]).T
    area = 0.0
    for low, high in pairwise(levels):
        cut = shapely.union_all(plans[(bottoms < (low + high) / 2) & (tops > (low + high) / 2)])
        area += (high - low) * cut.buffer(-100.0, join_style="mitre").length / 2
    return area


def _parapet_weight(found: Outlined, panels: Sequence[Panel], words: Vocabulary) -> float:
    """That of a railing of concrete or masonry alone."""
    substances = [words.material(name) for name in found.materials.names]
    if not substances or any(substance.family not in ("concrete", "masonry") for substance in substances):
        return 0.0
    plans = [union_of(panel.plan) for panel in panels]
    areas = (min(plan.area, _THICKEST_PARAPET * plan.length / 2) for plan in plans)
    volume = sum(area * (panel.top - panel.bottom) for area, panel in zip(areas, panels, strict=True))
    return float(volume * max(substance.unit_weight for substance in substances) * _KILONEWTONS_PER_M3)


def _covering_weight(found: Outlined, kind: FittingKind, panels: Sequence[Panel], words: Vocabulary) -> float:
    plans = [union_of(panel.plan) for panel in panels]
    volume = sum(plan.area * (panel.top - panel.bottom) for plan, panel in zip(plans, panels, strict=True))
    volume = volume_of(found.solids) if found.solids else volume
    if kind == "cladding":
        heights = [panel.top - panel.bottom for panel in panels]
        face = sum(plan.length / 2 * height for plan, height in zip(plans, heights, strict=True))
        if max(heights) < _LOWEST_CLADDING:
            return 0.0
    else:
        face = union_of(_plan(panels)).area
    layers = [(layer.material, layer.thickness) for layer in found.materials.layers if layer.thickness > 0]
    layers = layers or [(name, 1.0) for name in found.materials.names or (found.name,)]
    pressure, whole = 0.0, sum(share for _, share in layers)
    for name, share in layers:
        substance = words.material(name)
        unit_weight = _UNKNOWN_UNIT_WEIGHTS[kind] if substance.family == "unknown" else substance.unit_weight
        thickness = volume / max(face, 1.0) * share / whole
        thickness = min(thickness, _THICKEST_SHEETS.get(substance.kind, thickness))
        pressure += thickness * unit_weight * _KILONEWTONS_PER_M3
    return float(face * (min(pressure, _HEAVIEST_CEILING) if kind == "ceiling" else pressure))
