"""The design of one part of a wall: its body, the spans in it and the loads that bear on it."""

from collections.abc import Sequence

from msgspec.structs import replace

from pieli.checks.members.shared import Notation, all_hold, noting
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.bearings import verify_bearings
from pieli.checks.members.wall.choice import PartChoice
from pieli.checks.members.wall.in_plane import in_plane_of
from pieli.checks.members.wall.kerbs import is_kerb, verify_kerb
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import SpanTrial, design_span
from pieli.checks.members.wall.mesh import ReinforcedWall
from pieli.checks.members.wall.piers import ColumnPier
from pieli.checks.members.wall.plain import PlainTrial, verify_plain
from pieli.checks.members.wall.recesses import check_crushing, is_cut_by_recess
from pieli.checks.members.wall.restraint import needs_mesh
from pieli.checks.members.wall.sill_coupling import check_fixed_to, check_uncracked
from pieli.checks.members.wall.sills import EDGE_BARS_ONLY, design_sill
from pieli.checks.members.wall.strips import METRE, strips_of
from pieli.checks.members.wall.through_bars import floor_cast_on
from pieli.checks.members.wall.trial import Trial
from pieli.checks.members.wall.twisting import doubts_on_plain_pier
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.forces import PierForces, Span, WallPart
from pieli.text.messages import message_of, say

_HEAVIER_CAGE = 1.5
_FLAT = 100.0
"""A lower piece of wall holds no bars and cannot bend."""
_SLIVER = 25.0


def design_body(
    basis: WallBasis, layers: Layers, part: WallPart, horizontal: Notation | None, wider: float = 0.0
) -> Trial:
    """The part as a pier, panel or sill. `horizontal` is the mesh of the whole storey, if it has one."""
    try:
        if part.upright is None and part.role == "lintel":
            return Trial(unchecked=[] if part.spans else [say("The load on this lintel is not known.")])
        if part.upright is None:
            return design_sill(basis, layers, part, horizontal)
        if is_flat(part):
            strips = strips_of(basis, part, part.upright, basis.ultimate, METRE, as_wall=True)
            in_plane = in_plane_of(basis, part, part.upright)
            checks = check_crushing(basis, part, strips) + (
                [in_plane.check_plain_shear()] if in_plane else []
            )
            return Trial(checks=checks, summary=say("plain concrete"))
        if part.designed_as == "column":
            return _design_as_column(basis, layers, part, part.upright, wider)
        return _design_as_wall(basis, layers, part, part.upright, horizontal)
    except NotCheckedError as error:
        return Trial(unchecked=[message_of(error)])


def is_flat(part: WallPart) -> bool:
    """Whether its storey is that low, or it is a sliver that a sloping floor has cut off."""
    x0, y0, x1, y1 = part.bounds
    is_sliver = x1 - x0 > y1 - y0 and y1 - y0 >= _FLAT and part.region.polygon().buffer(-_SLIVER / 2).is_empty
    return (part.storey_top - part.storey_bottom < _FLAT or is_sliver) and not part.spans


def _design_as_wall(
    basis: WallBasis, layers: Layers, part: WallPart, pier_forces: PierForces, horizontal: Notation | None
) -> Trial:
    """As plain concrete if that holds, else with a mesh. A given mesh that is too light is not counted."""
    choices = basis.settings.reinforcement
    is_given = choices.wall_vertical or choices.wall_horizontal or choices.wall_mesh
    plain = verify_plain(basis, part, pier_forces, layers)
    if plain.passes and pier_forces.bearings:
        crushed = verify_bearings(basis, layers, part, plain=True).failures
        plain.checks += [check for check in crushed if check.id == "bearing"]
    wants_mesh = (needs_mesh(basis) or not plain.is_under(basis.cap)) and not is_cut_by_recess(basis, part)
    if plain.passes and (not plain.tie if is_kerb(basis, part) else not (is_given or wants_mesh)):
        return plain
    if is_kerb(basis, part):
        return _design_as_kerb(basis, layers, part, pier_forces, horizontal)
    reinforced = ReinforcedWall(basis, part, pier_forces).design(layers, horizontal)
    if plain.passes and not (
        is_given or ((needs_mesh(basis) or reinforced.is_under(basis.cap)) and reinforced.passes)
    ):
        return plain
    if (
        reinforced.passes
        or not plain.passes
        or plain.tie
        or any(check.id in ("cover", "room_for_bars") for check in reinforced.failures)
    ):
        return reinforced
    summary = say("plain concrete, with {summary}", summary=reinforced.summary)
    return replace(
        reinforced,
        checks=plain.checks,
        unchecked=[],
        forces=plain.forces,
        sums=plain.sums,
        charts=(),
        summary=summary,
    )


def _design_as_kerb(
    basis: WallBasis, layers: Layers, part: WallPart, pier_forces: PierForces, horizontal: Notation | None
) -> Trial:
    """Uncracked, or else with bars that pass right through it into a floor."""
    try:
        return verify_kerb(basis, part, pier_forces)
    except NotCheckedError:
        if floor_cast_on(basis, part):
            trial = ReinforcedWall(basis, part, pier_forces).design(layers, horizontal)
            if trial.passes and not trial.mesh.links:
                return trial
        raise


def _design_as_column(
    basis: WallBasis, layers: Layers, part: WallPart, pier_forces: PierForces, wider: float
) -> Trial:
    """With a cage of bars. A pier too small for one may still hold as plain concrete."""
    pier = ColumnPier(basis, part, pier_forces, wider)
    if not (pier.takes_links or basis.settings.reinforcement.pier_bars or wider):
        plain = verify_plain(basis, part, pier_forces, layers, as_wall=False)
        if plain.passes:
            return plain
    return pier.design(layers)


def choose_part(
    basis: WallBasis,
    layers: Layers,
    part: WallPart,
    body: Trial,
    horizontal: Notation | None,
    plain_piers: Sequence[WallPart],
) -> PartChoice:
    """Adds a part's spans and bearings to its body. A span bears less on one of the `plain_piers`."""
    spans: list[SpanTrial] = []
    body, to_design, unchecked = on_concrete_alone(basis, part, body)
    for span in to_design:
        with noting(unchecked):
            on_plain = any(bears_on(span, pier) for pier in plain_piers)
            spans.append(design_span(basis, layers, part, span, horizontal, on_plain=on_plain))
    if spans and body.summary == EDGE_BARS_ONLY:
        body = replace(body, summary="")
    bearings = verify_bearings(basis, layers, part, plain=isinstance(body, PlainTrial))
    return PartChoice(part, body, tuple(spans), bearings, tuple(unchecked))


def on_concrete_alone(basis: WallBasis, part: WallPart, body: Trial) -> tuple[Trial, list[Span], list[str]]:
    """The body with the checks that count on no bars, the spans that need bars, and what is unchecked."""
    checks: list[Check] = []
    spans, unchecked = [*part.spans], list[str]()
    with noting(unchecked):
        if all_hold(uncracked := check_uncracked(basis, part)):
            checks += uncracked
        elif part.coupling:
            spans.append(part.coupling)
    with noting(unchecked):
        checks += [check for check in check_fixed_to(basis, part) if check.holds]
    unchecked += doubts_on_plain_pier(basis, part) if isinstance(body, PlainTrial) else ()
    return replace(body, checks=[*body.checks, *checks]) if checks else body, spans, unchecked


def with_shared_cages(
    basis: WallBasis, layers: Layers, parts: Sequence[PartChoice], mesh: Notation | None
) -> list[PartChoice]:
    """Lintels of one depth take the heaviest of their cages that holds in them, if it is not much heavier."""
    plain_piers = [chosen.part for chosen in parts if isinstance(chosen.body, PlainTrial)]
    passing = [span for chosen in parts for span in chosen.spans if span.passes]
    passing.sort(key=_steel, reverse=True)

    def shared(part: WallPart, own: SpanTrial) -> SpanTrial:
        beam = own.beam
        like = (
            span.cage
            for span in passing
            if (round(span.beam.height), span.beam.cantilever, span.beam.deep)
            == (round(beam.height), beam.cantilever, beam.deep)
            and _steel(own) < _steel(span) <= _HEAVIER_CAGE * _steel(own)
        )
        for cage in dict.fromkeys(like) if own.passes and part.role == "lintel" else ():
            on_plain = any(bears_on(beam.span, pier) for pier in plain_piers)
            with noting([]):
                trial = design_span(basis, layers, part, beam.span, mesh, on_plain=on_plain, like=cage)
                if trial.passes and trial.is_under(basis.cap):
                    return trial
        return own

    return [
        replace(chosen, spans=tuple(shared(chosen.part, span) for span in chosen.spans)) for chosen in parts
    ]


def _steel(span: SpanTrial) -> float:
    """Of its chords and links, as an area."""
    cage = span.cage
    return (
        cage.main.area
        + cage.other.area
        + (cage.links.area_per_length * span.beam.height if cage.links else 0)
    )


def bears_on(span: Span, pier: WallPart) -> bool:
    x0, _, x1, _ = pier.bounds
    return x0 - 2 <= span.x1 and span.x0 <= x1 + 2
