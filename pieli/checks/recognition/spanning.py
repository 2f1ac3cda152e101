"""Slabs and beams as members."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from pieli.checks.recognition.blocks import box_of
from pieli.checks.recognition.candidate import Candidate
from pieli.checks.recognition.makeup import KILONEWTONS_PER_M3, family_word
from pieli.checks.recognition.outlines import (
    footprint,
    heights,
    net_area,
    plan_view,
    points_of,
    regions,
    ring_of,
    shadow,
    tenth,
    volume_of,
)
from pieli.geometry.projection import Projection
from pieli.geometry.vectors import dot
from pieli.model.geometry import Point2, Region
from pieli.model.solids import Face, Solid
from pieli.model.structure import Beam, Slab, Unshaped
from pieli.text.messages import say

_THINNEST_SLAB = 40.0
_LEAST_FINISHES = 0.5e-3
"""Finish layers that weigh this much, in MPa, are the whole floor or roof finish."""
_LEAST_FOLD = 0.03
"""The share of a slab that a part at another slope or level must have to be a slab of its own."""
_OTHER_LEVEL = 800.0


def slabs_of(candidate: Candidate) -> list[Slab] | list[Unshaped]:
    """One slab, or one for each plane of a folded roof."""
    solids = [body.solid for body in candidate.product.bodies]
    plan = footprint(solids)
    if net_area(plan) <= 0:
        return [candidate.unshaped("slab", say("It has no area in plan."))]
    view, use = plan_view(solids[0].points[0]), _use(candidate)
    thickness = volume_of(solids) / net_area(plan)
    if not all(solid.closed for solid in solids):
        thickness = min(thickness, _thickness_across(solids))
    carries = _carries(candidate, thickness, use)
    on_ground = _is_on_ground(candidate)
    common = candidate.common(carries=carries, thickness=thickness)
    common["weight"] = tenth(thickness * net_area(plan) * candidate.makeup.unit_weight(thickness))
    common |= {
        "thickness": tenth(thickness),
        "one_way": "hollow_core" in candidate.says,
        "on_ground": on_ground,
        "has_finishes": carries and _finishes(candidate, thickness) >= _LEAST_FINISHES,
        "use": use,
    }
    planes = _undersides(solids, view)
    folds = [] if use == "stair" else _folds(planes, view, net_area(plan))
    if len(folds) < 2:
        gradient = _fitted_gradient(planes, view) if use == "stair" else _main_gradient(planes, view)
        return [Slab(**common, plan=plan, gradient=gradient)]
    whole = sum(net_area(area) for _, area in folds)
    return [
        Slab(
            **common | _fold_fields(common, number, faces, net_area(area) / whole),
            plan=area,
            gradient=_gradient(faces[0], view),
        )
        for number, (faces, area) in enumerate(folds, 1)
    ]


def _fold_fields(common: dict[str, Any], number: int, faces: Sequence[Face], share: float) -> dict[str, Any]:
    levels = [point[2] for face in faces for point in face.loops[0]]
    return {
        "key": f"{common['key']}/{number}",
        "weight": tenth(common["weight"] * share),
        "volume": round(common["volume"] * share, -2),
        "bottom": tenth(min(levels)),
        "top": tenth(max(levels) + common["thickness"]),
    }


def _use(candidate: Candidate) -> Literal["floor", "roof", "balcony", "stair"]:
    product = candidate.product
    if product.category == "stair" or product.predefined_type == "LANDING":
        return "stair"
    if product.category == "roof" or product.predefined_type == "ROOF":
        return "roof"
    if "balcony" in candidate.says:
        return "balcony"
    return "stair" if "stair" in candidate.says else "roof" if "roof" in candidate.says else "floor"


def _carries(candidate: Candidate, thickness: float, use: str) -> bool:
    makeup, notes, stated = candidate.makeup, candidate.notes, candidate.settings.recognition.load_bearing
    family = makeup.material.family
    if stated is not None:
        notes.decide((say("Carries load") if stated else say("Only weighs")), say("The settings say so."))
        return stated
    if use == "stair" or (use == "roof" and candidate.product.category == "roof"):
        return True
    if (family in ("insulation", "finish") or makeup.substance.kind == "air") and not makeup.may_be_concrete(
        thickness
    ):
        notes.decide(say("Only weighs"), say("It is made of {material}.", material=family_word(family)))
        return False
    if thickness < _THINNEST_SLAB and use != "roof" and family != "steel":
        notes.decide(
            say("Only weighs"), say("It is a finish, {thickness:.0f} mm thick.", thickness=thickness)
        )
        return False
    return True


def _is_on_ground(candidate: Candidate) -> bool:
    by_type = candidate.product.predefined_type in (
        "BASESLAB",
        "PAVING",
        "SIDEWALK",
        "APPROACH_SLAB",
        "TRACKSLAB",
    )
    if by_type or candidate.says & {"ground", "footing"}:
        candidate.notes.decide(say("Bears on the ground"), say("Its name or type says so."))
        return True
    return False


def _finishes(candidate: Candidate, thickness: float) -> float:
    shares = candidate.makeup.shares
    weight = sum(
        share.amount * share.substance.unit_weight for share in shares if share.substance.family == "finish"
    )
    return thickness * weight / sum(share.amount for share in shares) * KILONEWTONS_PER_M3


def _thickness_across(solids: Sequence[Solid]) -> float:
    """The vertical distance between the planes that enclose the solids square to their largest face."""
    normal = max(
        (face for solid in solids for face in solid.faces), key=lambda face: face.area * abs(face.normal[2])
    ).normal
    depths = [dot(point, normal) for point in points_of(solids)]
    return (max(depths) - min(depths)) / max(abs(normal[2]), 0.05)


def _undersides(solids: Sequence[Solid], view: Projection) -> list[list[Face]]:
    """The faces that look down, by plane, with the largest in plan first."""
    planes: dict[tuple[float, float, int], list[Face]] = {}
    for solid in solids:
        for face in solid.faces:
            if face.normal[2] < -0.05 or (not solid.closed and face.normal[2] > 0.05):
                a, b, c = view.plane(face)
                planes.setdefault((round(a, 3), round(b, 3), round(c / 10)), []).append(face)
    return sorted(planes.values(), key=lambda faces: -round(_plan_area(faces)))


def _plan_area(faces: Sequence[Face]) -> float:
    return sum(face.area * abs(face.normal[2]) for face in faces)


def _gradient(face: Face, view: Projection) -> Point2:
    a, b, _ = view.plane(face)
    return (round(a, 7) + 0.0, round(b, 7) + 0.0) if math.hypot(a, b) > 1e-4 else (0.0, 0.0)


def _main_gradient(planes: list[list[Face]], view: Projection) -> Point2:
    total = sum(map(_plan_area, planes))
    if planes and _plan_area(planes[0]) > 0.1 * total:
        return _gradient(planes[0][0], view)
    return _fitted_gradient(planes, view)


def _fitted_gradient(planes: list[list[Face]], view: Projection) -> Point2:
    """The gradient of the plane that best fits an underside of steps or facets."""
    faces = [face for plane in planes for face in plane]
    if len(planes) < 2:
        return _gradient(faces[0], view) if faces else (0.0, 0.0)
    points = np.array([point for face in faces for point in face.loops[0]]) - view.origin
    weights = np.sqrt([_plan_area([face]) / len(face.loops[0]) for face in faces for _ in face.loops[0]])
    design = np.column_stack([points[:, :2], np.ones(len(points))]) * weights[:, None]
    a, b, _ = np.linalg.lstsq(design, points[:, 2] * weights, rcond=None)[0].tolist()
    return (round(a, 7), round(b, 7)) if math.hypot(a, b) > 0.02 else (0.0, 0.0)


def _folds(
    planes: list[list[Face]], view: Projection, area: float
) -> list[tuple[list[Face], tuple[Region, ...]]]:
    """The underside's planes with their plans, where they differ in slope or by much in level."""
    large = [faces for faces in planes if _plan_area(faces) > _LEAST_FOLD * area]
    if len(large) < 2 or not 0.9 * area < sum(map(_plan_area, large)) < 1.02 * area:
        return []
    slopes, levels = (
        [_gradient(faces[0], view) for faces in large],
        [view.plane(faces[0])[2] for faces in large],
    )
    if (
        max(math.dist(slopes[0], slope) for slope in slopes) < 0.1
        and max(levels) - min(levels) < _OTHER_LEVEL
    ):
        return []
    x, y, _ = view.origin
    return [(faces, plan) for faces in large if (plan := regions(shadow(faces, view), -x, -y))]


def beam_of(candidate: Candidate) -> Beam | Unshaped:
    solids = [body.solid for body in candidate.product.bodies]
    box = box_of(solids, candidate.product.x_axis)
    (x0, y0, _), (x1, y1, _) = box.low, box.high
    if min(box.size) <= 0:
        return candidate.unshaped("beam", say("Its shape is not that of a beam."))
    side = Projection(box.view.origin, box.view.x, box.view.z, (-box.view.y[0], -box.view.y[1], 0.0))
    slope, points = _slope(solids, side), side.flatten(points_of(solids))
    offsets = [z - slope * x for x, z in points]
    middle, (bottom, top) = (max(offsets) + min(offsets)) / 2, heights(solids)
    start, end = (
        (tenth(x), tenth(y), tenth(min(max(z, bottom), top)))
        for x, y, z in box.view.lift([(x0, (y0 + y1) / 2), (x1, (y0 + y1) / 2)], (slope, 0.0, middle))
    )
    is_box = len(solids) == 1 and solids[0].volume > 0.999 * math.prod(box.size)
    if is_box or (box.size[1] < 0.1 * box.size[0] and box.size[1] < 400):
        corners = box.view.lift([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], (0.0, 0.0, 0.0))
        plan: tuple[Region, ...] = (Region(ring_of([corner[:2] for corner in corners])),)
    else:
        plan = footprint(solids)
    stated = candidate.settings.recognition.load_bearing
    carries = candidate.makeup.material.family not in ("insulation", "finish") if stated is None else stated
    width, depth = box.size[1], tenth(max(offsets) - min(offsets))
    return Beam(
        **candidate.common(carries=carries), plan=plan, start=start, end=end, width=width, depth=depth
    )


def _slope(solids: Sequence[Solid], side: Projection) -> float:
    """The slope of the largest face that runs along the beam and is not upright."""
    lying = [face for solid in solids for face in solid.faces if abs(face.normal[2]) > 0.05]
    if not lying:
        return 0.0
    normal = max(lying, key=lambda face: round(face.area)).normal
    slope = -dot(normal, side.x) / normal[2]
    return slope if abs(slope) > 1e-4 else 0.0
