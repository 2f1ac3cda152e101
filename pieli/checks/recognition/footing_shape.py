"""A footing as a rectangular base with centred steps, or else as blocks."""

from collections.abc import Sequence

import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.recognition.blocks import (
    BoundingBox,
    SolidTier,
    box_of,
    is_rectangle,
    tiers_of,
)
from pieli.checks.recognition.candidate import Candidate
from pieli.checks.recognition.footing_blocks import SolidBlock, blocks_in
from pieli.checks.recognition.outlines import tenth
from pieli.model.geometry import Bounds
from pieli.model.structure import Footing, FootingBlock, FootingForm, Unshaped, Upstand
from pieli.text.messages import say

_STRIP_LENGTH = 3.0
"""A footing longer than this many widths is a strip, until what stands on it tells otherwise."""
_LEVEL = 50.0
_SAME = 2.0
_BEDDING = ("insulation", "lean_concrete", "membrane", "soil")
"""Layers of these lie under a footing, in whichever order the exporter lists them."""
_SHALLOW = 0.25
_NOTCH = 300.0
"""What sticks out further than this from a strip's notched end is a block of its own."""
_WIDER = 1.05
"""Its whole plan, over its widest section. More means that it climbs in steps."""
_MOST = 0.97
"""Of its plan. Blocks that hold less leave concrete out, so a failure proves nothing."""


def footing_of(candidate: Candidate, form: FootingForm | None = None) -> Footing | Unshaped:
    """`form` is a raft or a pile cap, where its surroundings show that. Those keep their real plan."""
    box, notes = box_of(candidate.makeup.core, candidate.product.x_axis), candidate.notes
    tiers = tiers_of(candidate.makeup.core, box)
    if not tiers:
        return candidate.unshaped("footing", say("Its shape is not that of a footing."))
    base = max(tiers, key=lambda tier: round(tier.section.area, -3))
    if form == "raft":
        return _raft(candidate, box, base, tiers)
    rectangle, raised = _rectangle(base.section), base.bottom - box.low[2]
    is_cap = "pile_cap" in candidate.says or candidate.product.predefined_type == "PILE_CAP"
    plan = shapely.union_all([tier.section for tier in tiers])
    is_stepped = raised > max(_LEVEL, _SHALLOW * box.size[2]) or plan.area > _WIDER * base.section.area
    is_cap = is_cap or form == "pile_cap"
    is_whole = is_cap and not is_stepped and plan.area > _MOST * plan.convex_hull.area
    if is_cap:
        notes.decide(
            say("A pile cap"), say("It rests on piles.") if form else say("Its name or type says so.")
        )
    if (rectangle is None or is_stepped) and not is_whole and (blocks := blocks_in(tiers)):
        return replace(_in_blocks(candidate, box, plan, blocks), form="pile_cap" if is_cap else "pad")
    if is_whole and not is_rectangle(base.section):
        rectangle = base.section.bounds
    if raised > _LEVEL and not is_stepped:
        notes.decide(
            say("Taken as {thickness:.0f} mm thick", thickness=base.size[2]),
            say("Its underside is uneven below that."),
        )
        box = box._replace(low=(*box.low[:2], base.bottom))
    x0, y0, x1, y1 = bounds = rectangle or base.section.bounds
    upper = tiers[tiers.index(base) + 1 :]
    steps = tuple(_step(tier, bounds) for tier in upper)
    if any(min(step) <= 0 for step in steps) and tiers[-1].top - base.top < _SHALLOW * base.size[2]:
        notes.decide(
            say("Taken as {thickness:.0f} mm thick", thickness=base.size[2]),
            say("Its top is uneven above that."),
        )
        steps = ()
    upstands = _upstands(upper, bounds, box.low[2]) if any(min(step) <= 0 for step in steps) else ()
    if upstands:
        notes.reduce((x1 - x0, y1 - y0), say("It has a socket, or a step that is off its centre."))
        steps = ()
    form = "pile_cap" if is_cap else "strip" if _is_long(bounds) else "pad"
    if reason := _irregularity(base.bottom - box.low[2], rectangle, steps):
        form, steps = "other", ()
        notes.block(reason)
    elif steps:
        notes.decide(
            say("A stepped footing"), say("Its solid narrows upwards in {count} steps.", count=len(steps) + 1)
        )
    if rectangle not in (None, base.section.bounds) and not notes.reduced:
        notes.decide(
            say("Taken as {length:.0f} mm long", length=x1 - x0), say("Its ends are mitred or notched.")
        )
    whole, run = tenth(base.top - box.low[2]), box.run(*bounds)
    height = _core_height(candidate, whole, is_plain=not (steps or upstands))
    x, y, z = run.origin_mm
    return Footing(
        **candidate.designed("footing"),
        plan=box.in_world(base.section),
        run=replace(run, origin_mm=(x, y, z + min(_bedding(candidate), whole - height))),
        form=form,
        length=tenth(x1 - x0),
        width=tenth(y1 - y0),
        height=height,
        steps=steps,
        upstands=upstands,
    )


def _raft(
    candidate: Candidate, box: BoundingBox, base: SolidTier, tiers: Sequence[SolidTier]
) -> Footing | Unshaped:
    """A plate of even thickness. Its thickenings and upstands are left out."""
    if shapely.union_all([tier.section for tier in tiers]).area > _WIDER * base.section.area:
        return candidate.unshaped("footing", say("Its underside is stepped or sloping."))
    x0, y0, x1, y1 = base.section.bounds
    whole, run = tenth(base.size[2]), box._replace(low=(*box.low[:2], base.bottom)).run(x0, y0, x1, y1)
    if is_uneven := box.size[2] - whole > _LEVEL:
        candidate.notes.reduce((x1 - x0, y1 - y0), say("It is not of one thickness."))
    height, (x, y, z) = _core_height(candidate, whole, is_plain=not is_uneven), run.origin_mm
    return Footing(
        **candidate.designed("footing"),
        plan=box.in_world(base.section),
        run=replace(run, origin_mm=(x, y, z + min(_bedding(candidate), whole - height))),
        form="raft",
        length=tenth(x1 - x0),
        width=tenth(y1 - y0),
        height=height,
    )


def _bedding(candidate: Candidate) -> float:
    return sum(share.amount for share in candidate.makeup.shares if share.substance.kind in _BEDDING)


def _in_blocks(
    candidate: Candidate, box: BoundingBox, plan: BaseGeometry, found: Sequence[SolidBlock]
) -> Footing:
    notes, (x0, y0, x1, y1) = candidate.notes, plan.bounds
    notes.decide(
        say("Blocks that are cast together: {count}", count=len(found)),
        say("Its plan is not a rectangle, or its underside is not level."),
    )
    if sum(shapely.box(*block.bounds).area for block in found) < _MOST * plan.area:
        left, near, right, far = found[0].bounds
        notes.reduce((right - left, far - near), say("Its plan is not a rectangle."))
    if candidate.makeup.layers and abs(box.size[2] - candidate.makeup.layers[1]) >= _SAME:
        candidate.doubt_layers()
    middle, level = (y0 + y1) / 2, box.low[2]
    blocks = tuple(
        FootingBlock(
            *map(tenth, (left - x0, right - x0, middle - far, middle - near, bottom - level, top - level))
        )
        for (left, near, right, far), bottom, top in found
    )
    return Footing(
        **candidate.designed("footing"),
        plan=box.in_world(plan),
        run=box.run(x0, y0, x1, y1),
        form="pad",
        length=tenth(x1 - x0),
        width=tenth(y1 - y0),
        height=box.size[2],
        blocks=blocks,
    )


def _core_height(candidate: Candidate, whole: float, *, is_plain: bool) -> float:
    """The thickness without the other layers, such as blinding or insulation."""
    layers = candidate.makeup.layers
    if layers is None or abs(whole - layers[1]) < _SAME:
        return whole
    if not is_plain or abs(whole - sum(layers)) >= _SAME:
        candidate.doubt_layers()
        return whole
    candidate.notes.decide(
        say("Taken as {thickness:.0f} mm thick", thickness=layers[1]), say("Its other layers do not carry.")
    )
    return tenth(layers[1])


def _is_long(bounds: Bounds) -> bool:
    x0, y0, x1, y1 = bounds
    return x1 - x0 > _STRIP_LENGTH * (y1 - y0)


def _rectangle(section: BaseGeometry) -> Bounds | None:
    """The section if it is a rectangle, or one of the same area if it is a strip with uneven ends."""
    x0, y0, x1, y1 = bounds = section.bounds
    width = y1 - y0
    if _is_long(bounds):
        middle = shapely.box(x0 + 1.2 * width, y0, x1 - 1.2 * width, y1)
        if (
            shapely.intersection(section, middle).area > 0.98 * middle.area
            and section.area < 0.999 * (x1 - x0) * width
        ):
            centre, half = section.centroid.x, section.area / width / 2
            start, end = max(centre - half, x0), min(centre + half, x1)
            is_mitred = section.area > 0.999 * section.convex_hull.area
            return (start, y0, end, y1) if is_mitred or max(start - x0, x1 - end) <= _NOTCH else None
    return bounds if is_rectangle(section) else None


def _step(tier: SolidTier, base: Bounds) -> tuple[float, float, float]:
    """The rectangle in a step that is centred on the base. A socket leaves none."""
    if shapely.get_num_interior_rings(shapely.get_parts(tier.section)).any():
        return 0.0, 0.0, tier.size[2]
    x0, y0, x1, y1 = _rectangle(tier.section) or _inside(tier.section)
    x, y = (base[0] + base[2]) / 2, (base[1] + base[3]) / 2
    length, width = 2 * min(x - max(x0, base[0]), x1 - x), 2 * min(y - max(y0, base[1]), y1 - y)
    return tenth(length), tenth(width), tier.size[2]


def _upstands(tiers: Sequence[SolidTier], base: Bounds, underside: float) -> tuple[Upstand, ...]:
    """Each separate piece of each tier, if all are rectangles or have a hole, which is a socket."""
    found, middle = [], (base[1] + base[3]) / 2
    for tier in tiers:
        for piece in shapely.get_parts(tier.section):
            left, near, right, far = piece.bounds
            levels = tier.bottom - underside, tier.top - underside
            block = FootingBlock(
                *map(tenth, (left - base[0], right - base[0], middle - far, middle - near, *levels))
            )
            is_socket = bool(shapely.get_num_interior_rings(piece))
            if not (is_socket or is_rectangle(piece)):
                return ()
            wall = min((piece.exterior.distance(hole) for hole in piece.interiors), default=0.0)
            found.append(Upstand(block, max(tenth(wall), float(is_socket))))
    return tuple(found)


def _inside(section: BaseGeometry) -> Bounds:
    """Its bounds, shrunk until it fills them."""
    x0, y0, x1, y1 = section.bounds
    for share in (0.05, 0.1, 0.15, 0.2, 0.3, 0.4):
        dx, dy = share * (x1 - x0), share * (y1 - y0)
        if section.covers(shapely.box(x0 + dx, y0 + dy, x1 - dx, y1 - dy)):
            return x0 + dx, y0 + dy, x1 - dx, y1 - dy
    return x0, y0, x0, y0


def _irregularity(
    raised: float, rectangle: Bounds | None, steps: tuple[tuple[float, float, float], ...]
) -> str | None:
    if raised > _LEVEL:
        return say("Its underside is stepped or sloping.")
    if rectangle is None:
        return say("Its plan is not a rectangle.")
    if any(min(step) <= 0 for step in steps):
        return say("It has a socket, or a step that is off its centre.")
    return None
