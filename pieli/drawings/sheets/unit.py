"""What makes the sheet of a precast unit a production sheet: its data, layers, loops, struts and joints."""

import math
from collections.abc import Iterator, Sequence

from pieli.drawings.context.junctions import junctions_of
from pieli.drawings.paper.dimensions import Side, dimension_inside, dimension_side
from pieli.drawings.paper.font import NORMAL, SMALL
from pieli.drawings.paper.labels import tag
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Circle, Line, Shading, Text
from pieli.drawings.paper.tables import TextTable
from pieli.drawings.paper.view import Block, View
from pieli.drawings.sheets.bars import Projection, is_spaced
from pieli.drawings.sheets.junction_view import junction_view
from pieli.drawings.sheets.subject import Subject
from pieli.model.geometry import Point2
from pieli.model.precast import Handling, LiftingLoop, PrecastUnit
from pieli.model.structure import WallLayer
from pieli.text.messages import say, sentences

_INDENT = 30.0
_CENTRE_RADIUS = 1.5
_LOOP_HEIGHT, _LOOP_HALF_WIDTH = 3.2, 1.1
_JOINT_SCALE = 20
_JOINT_REACH_MM = 450.0
_THINNEST_DRAWN_MM = 5.0
_AT_END_MM = 200.0
_SLOT_MM = 20.0


def unit_table(subject: Subject) -> list[Block]:
    unit, words = subject.element.unit, subject.words
    if unit is None:
        return []
    x, y, z = unit.centre_of_gravity_mm
    where = sentences(
        say("{x:.0f} from the left and {y:.0f} up.", x=x, y=y),
        say("{z:.0f} in front of the core's middle.", z=z) if z > 0 else None,
        say("{z:.0f} behind the core's middle.", z=-z) if z < 0 else None,
    )
    bent = say("Measured along and across its first leg.")
    areas = say("Gross {gross:.2f} m², net {net:.2f} m².", gross=unit.gross_area_m2, net=unit.net_area_m2)
    rows = {
        say("Unit"): ", ".join(subject.unit_marks),
        say(
            "Mass"
        ): f"{subject.figure(math.floor(unit.mass_kg / 100 + 0.5) / 10, '.1f')} t ({unit.mass_kg:.0f} kg)",
        say("Centre of gravity"): sentences(where, bent if len(subject.geometry.runs) > 1 else None),
        say("Area"): areas,
        say("Layers"): _layers(subject, unit),
        **(
            dict(_instructions(unit.handling, subject.element.kind))
            if unit.handling and subject.passes
            else {}
        ),
    }
    table = TextTable(words(say("Precast unit")), letters=NORMAL)
    for label, text in rows.items():
        if text:
            table.paragraph(words(label), words(text), _INDENT)
    namesakes = {mark for unit_mark in subject.unit_marks for mark in subject.site.unit_designs[unit_mark]}
    if others := sorted(namesakes - {subject.mark}):
        warning = say(
            "The model gives the same unit mark to {marks}, whose design differs. "
            "Label this unit {mark} too.",
            marks=", ".join(others),
            mark=subject.mark,
        )
        table.paragraph("", words(warning), _INDENT, Layer.NOT_FOR_CONSTRUCTION)
    return table.blocks


def _layers(subject: Subject, unit: PrecastUnit) -> str:
    if not (unit.layers_behind or unit.layers_in_front):
        return ""
    core = WallLayer(subject.words(say("structural core")), "concrete", subject.geometry.thickness_mm, 0.0)
    listed = "; ".join(
        f"{layer.material[:50] or subject.words(say('gap'))} {subject.figure(layer.thickness_mm)}"
        for layer in (*reversed(unit.layers_in_front), core, *unit.layers_behind)
    )
    leaves = any(layer.family == "concrete" for layer in (*unit.layers_behind, *unit.layers_in_front))
    outer = say("The outer leaf's mesh and its ties through the insulation are not designed here.")
    return sentences(say("From the front: {listed}.", listed=listed), outer if leaves else None)


def _instructions(handling: Handling, kind: str) -> Iterator[tuple[str, str]]:
    loops = [loop for loop in handling.loops if not loop.for_erection]
    force, capacity = max(loop.force_kN for loop in loops), handling.loop_capacity_kN
    yield (
        say("Lifting loops"),
        sentences(
            say(
                "{number} × {force:.0f} kN, with a dynamic factor of {factor:g}.",
                number=len(loops),
                force=force,
                factor=handling.dynamic_factor,
            ),
            say("Safe load of each at least {capacity:g} kN.", capacity=capacity or force),
            say("Anchor them as their maker asks."),
        ),
    )
    table = handling.tilting_table_deg
    flat = say("It may be raised from flat by its loops.") if kind == "wall" else None
    if handling.cast_standing:
        flat = say("Cast it standing, and strike the mould's sides before lifting. Never lay it flat.")
    yield (
        say("Demoulding"),
        sentences(
            say("Not before the concrete has reached {concrete}.", concrete=handling.concrete),
            say("Raise it to {slope:g}° on a tilting table first. Never lay it flat.", slope=table)
            if table
            else flat,
        ),
    )
    slings = say("Slings at most {angle:g}° from the vertical.", angle=handling.sling_angle_deg)
    beam = say("Use a lifting beam that shares the load equally between the loops.")
    erection = (
        say(
            "Stand it up by the point at {height:.0f}, which takes {force:.0f} kN.",
            height=loop.at_mm[1],
            force=loop.force_kN,
        )
        for loop in handling.loops
        if loop.for_erection
    )
    rig = [beam if handling.spreader else slings]
    if handling.pieces > 1:
        own = say(
            "Hang each of its {number} straight pieces from its own loops. "
            "Pieces that are joined hang from one frame, with a hook over the middle of each.",
            number=handling.pieces,
        )
        shared = say("A piece with more than two loops in a row needs a beam that shares its load equally.")
        rig = [own, slings, *[shared] * handling.spreader]
    yield say("Lifting"), sentences(*rig, *erection)
    if handling.oversize:
        yield say("Transport"), say("It is too large for a lorry: cast it on site, or have it divided.")
    if kind == "column":
        yield say("Connections"), say("Its shoes, bolts and corbels are not designed here.")
    if handling.struts:
        force = max(strut.force_kN for strut in handling.struts)
        text = say(
            "Bolt a strut across each door shown, for {force:.0f} kN either way. "
            "Leave it until the unit is fixed.",
            force=math.ceil(force),
        )
        yield say("Strut"), text


def draw_lifting(view: View, subject: Subject, project: Projection, body: Box) -> None:
    """The centre of gravity, the loops with their forces, and any struts, each dimensioned."""
    unit = subject.element.unit
    if unit is None:
        return
    centre = project(unit.centre_of_gravity_mm)
    _draw_centre(view, view.at(*centre))
    handling = unit.handling if subject.passes else None
    loops = handling.loops if handling else ()
    spots = {project(loop.at_mm): loop for loop in loops}
    for (x, y), loop in spots.items():
        _draw_loop(view, view.at(x, y), loop, on_edge=subject.element.kind == "wall")
    for strut in handling.struts if handling else ():
        (x0, y), (x1, _) = view.on_paper((strut.from_mm, strut.to_mm))
        view.add(Line(Layer.LIFTING, Box(x0, y - 0.7, x1, y + 0.7).corners, closed=True))
        tag(
            view,
            [((x0 + x1) / 2, y)],
            [subject.words(say("Strut"))],
            Layer.LIFTING,
            Box(x0, y + 0.8, x1, y + 6.5),
        )
        dimension_inside(view, 1, body.bottom, strut.from_mm[1], strut.from_mm[0])
    stations = [[*body[axis::2], centre[axis], *(spot[axis] for spot in spots)] for axis in (0, 1)]
    right, top = view.at(body.right, body.top)
    if subject.element.kind != "column":
        dimension_side(view, body, "top", stations[0], gap=max(view.box.top - top, 3) + 3)
    if subject.element.kind == "wall":
        dimension_inside(view, 1, body.bottom, centre[1], centre[0])
    else:
        dimension_side(view, body, "right", stations[1], gap=max(view.box.right - right, 3) + 6)


def dimension_joint_bars(view: View, subject: Subject, body: Box) -> None:
    """Where each dowel and joint loop leaves a wall's mould, along the edge that it crosses.

    A row whose call-out gives its spacing needs only its first and last bar.
    """
    if subject.element.unit is None or not subject.passes:
        return
    chains: dict[Side, list[float]] = {}
    for bars in (bars for bars in subject.element.bars if bars.projects and not bars.sheet):
        box = Box.around([point[:2] for point in bars.points_mm])
        offsets = bars.offsets()[[0, -1]] if is_spaced(bars) else bars.offsets()
        if bars.role == "starter":
            side: Side = "top" if box.top > body.top else "bottom"
            chains.setdefault(side, []).extend(box.centre[0] + offsets[:, 0])
        elif bars.role == "corner" and min(box.left - body.left, body.right - box.right) < _AT_END_MM:
            side = "right" if box.centre[0] > body.centre[0] else "left"
            chains.setdefault(side, []).extend(box.centre[1] + offsets[:, 1])
    edges = Box(*view.at(body.left, body.bottom), *view.at(body.right, body.top))
    for side, places in chains.items():
        ends = body[::2] if side in ("top", "bottom") else body[1::2]
        taken = abs(getattr(view.box, side) - getattr(edges, side))
        dimension_side(
            view, body, side, [*ends, *_apart(places)], gap=taken + (3 if side in ("top", "left") else 5)
        )


def _apart(places: Sequence[float]) -> list[float]:
    """Bars that lie side by side leave the mould by one slot."""
    kept: list[float] = []
    for place in sorted(map(float, places)):
        if not kept or place - kept[-1] >= _SLOT_MM:
            kept.append(place)
    return kept


def _draw_centre(view: View, centre: Point2) -> None:
    (x, y), radius = centre, _CENTRE_RADIUS
    quarters = [
        [
            centre,
            *(
                (x + radius * math.cos(a), y + radius * math.sin(a))
                for a in (start + i * math.pi / 12 for i in range(7))
            ),
        ]
        for start in (0.0, math.pi)
    ]
    view.add(Shading(Layer.LIFTING, quarters))
    view.add(Circle(Layer.LIFTING, centre, radius))
    view.reserve(Box(x, y, x, y).grown(radius))


def _draw_loop(view: View, at: Point2, loop: LiftingLoop, on_edge: bool) -> None:
    x, y = at
    figure = f"{loop.force_kN:.0f} kN"
    if on_edge:
        legs = [
            (x + side * _LOOP_HALF_WIDTH, height)
            for side, height in ((-1, y - 5), (-1, y + _LOOP_HEIGHT), (1, y + _LOOP_HEIGHT), (1, y - 5))
        ]
        view.add(Line(Layer.LIFTING, legs, radius=_LOOP_HALF_WIDTH))
        label = Text(Layer.LIFTING, figure, x + _LOOP_HALF_WIDTH + 1, y - SMALL - 1.2, SMALL, bold=True)
        while not view.lettering.is_free(label.box):
            label = label._replace(y=label.y - 1)
        view.add(label)
        return
    view.add(Circle(Layer.LIFTING, at, _LOOP_HALF_WIDTH, filled=not loop.for_erection))
    tag(view, [at], [figure], Layer.LIFTING)


def layer_faces(subject: Subject) -> list[tuple[float, float, WallLayer]]:
    """The z of both faces of each layer beside the core."""
    unit, faces = subject.element.unit, []
    for sign, layers in ((-1, unit.layers_behind), (1, unit.layers_in_front)) if unit else ():
        reached = subject.geometry.thickness_mm / 2
        for layer in layers:
            faces.append((sign * reached, sign * (reached + layer.thickness_mm), layer))
            reached += layer.thickness_mm
    return faces


def draw_layers(view: View, subject: Subject, spans: Sequence[Point2], in_plan: bool) -> None:
    """Beside each stretch of the core that a section cuts."""

    def placed(along: float, z: float) -> Point2:
        return (along, -z) if in_plan else (z, along)

    for near, far, layer in layer_faces(subject):
        for start, end in spans if layer.material and layer.thickness_mm >= _THINNEST_DRAWN_MM else ():
            ring = [placed(start, near), placed(end, near), placed(end, far), placed(start, far)]
            view.draw(Layer.BEYOND, ring, closed=True)
            if layer.family == "concrete":
                view.shade(Layer.CONCRETE_FILL, [ring])
            elif layer.family == "insulation":
                count = max(round((end - start) / max(layer.thickness_mm / 2, view.scale)), 1)
                zigzag = (
                    placed(start + (end - start) * i / count, (near, far)[i % 2]) for i in range(count + 1)
                )
                view.draw(Layer.OPENINGS, zigzag)


def joint_views(subject: Subject) -> list[View]:
    """How the unit bears and how it joins its neighbours, as it stands where the sheet shows it."""
    if subject.element.unit is None or not subject.passes:
        return []
    junctions = junctions_of(subject.surroundings.element, subject.site, _JOINT_REACH_MM)
    joined = (junction for junction in junctions if len(junction.seen) > 1)
    return [junction_view(junction, _JOINT_SCALE, subject.results.language) for junction in joined]
