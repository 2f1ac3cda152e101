"""The verdict on a wall with the model's bars, part by part."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from pieli.checks.members.placed.bearing import splitting_ties
from pieli.checks.members.placed.joints import verify_placed_joints
from pieli.checks.members.placed.legs import LocalBars, Y
from pieli.checks.members.placed.mesh import PlacedMesh, verify_tied_plain
from pieli.checks.members.placed.pier import PlacedPier
from pieli.checks.members.placed.sill import PlacedSill
from pieli.checks.members.placed.span import verify_placed_span
from pieli.checks.members.placed.verdicts import as_placed
from pieli.checks.members.placed.wall_bars import WallBars
from pieli.checks.members.shared import Notation, noting
from pieli.checks.members.shared.fire import fire_assumptions, fire_inputs
from pieli.checks.members.task import DesignTask
from pieli.checks.members.wall.basis import WallBasis, basis_of, recess_depths
from pieli.checks.members.wall.bearings import verify_bearings
from pieli.checks.members.wall.choice import PartChoice, StoreyChoice, WallChoice
from pieli.checks.members.wall.floor_ties import TiesToFloors
from pieli.checks.members.wall.kerbs import is_kerb, verify_kerb
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.mesh import MeshTrial
from pieli.checks.members.wall.parts import bears_on, design_body, is_flat, on_concrete_alone
from pieli.checks.members.wall.plain import PlainTrial
from pieli.checks.members.wall.recesses import is_cut_by_recess
from pieli.checks.members.wall.restraint import is_restrained, needs_mesh
from pieli.checks.members.wall.sills import design_sill
from pieli.checks.members.wall.statements import assumptions_of, inputs_of
from pieli.checks.members.wall.through_bars import floor_cast_on
from pieli.checks.members.wall.trial import Trial
from pieli.checks.members.wall.verify import part_verdict
from pieli.model.errors import NotCheckedError
from pieli.model.forces import LoadedWall, PierForces, WallPart
from pieli.model.results import Design
from pieli.model.settings import Reinforcement
from pieli.model.structure import Wall
from pieli.text.messages import message_of

_NO_MESH = 1e6
"""The spacing of horizontal bars that are not there."""


class _Body(NamedTuple):
    """A part's trial, with the basis and the layers that put a design's bars where the model's are."""

    trial: Trial
    basis: WallBasis
    layers: Layers


def verify_wall(task: DesignTask[Wall, LoadedWall], bars: LocalBars) -> Design:
    """A wall that does not pass as a whole may do so on the thickness and the bars behind a recess."""
    usual = _verify_behind(task, bars, 0.0)
    designs = chain([usual], (_verify_behind(task, bars, depth) for depth in recess_depths(task.member)))
    return next((design for design in designs if all(part.status == "pass" for part in design.parts)), usual)


def _verify_behind(task: DesignTask[Wall, LoadedWall], bars: LocalBars, recess_depth: float) -> Design:
    settings = replace(task.settings, reinforcement=Reinforcement())
    basis = basis_of(
        task.member, task.loads, task.actions, task.code, settings, recess_depth, neighbours=task.bearers
    )
    in_whole, ties = WallBars(basis, bars), TiesToFloors(basis)
    wall = in_whole
    if recess_depth:
        (run,) = task.member.runs
        middle = replace(run, origin_mm=run.to_world(run.start_mm, 0.0, basis.middle))
        wall = WallBars(basis, bars.in_axes_of(middle), basis.thickness)
    given = task.settings.reinforcement
    counts_mesh = needs_mesh(basis) or bool(given.wall_vertical or given.wall_horizontal or given.wall_mesh)
    bodies = {part.id: _body(wall, part, counts_mesh=counts_mesh) for part in task.loads.parts}
    plain = [part for part in task.loads.parts if isinstance(bodies[part.id].trial, PlainTrial)]
    storeys = [
        StoreyChoice((_part(wall, part, bodies[part.id].trial, plain),), _against_restraint(wall, part))
        for part in task.loads.parts
    ]
    joints, parts = list(verify_placed_joints(in_whole, task.bearers, ties)), []
    for storey in storeys:
        (chosen,) = storey.parts
        _, own, layers = bodies[chosen.part.id]
        own_joints = [trial for part_id, trial in joints if part_id == chosen.part.id]
        choice = WallChoice(own, layers, (storey,), ties)
        parts.append(part_verdict(choice, storey, chosen, own_joints, advises=False))
    whole = WallChoice(basis, basis.layers(), tuple(storeys), ties)
    return Design(
        parts=tuple(parts),
        specification=basis.materials.specification,
        inputs=(*inputs_of(basis, whole.parts), *fire_inputs(task.member, settings)),
        assumptions=(
            *assumptions_of(whole, ()),
            *(said for _, trial in joints for said in trial.assumptions),
            *fire_assumptions(task.member, settings),
        ),
    )


def _against_restraint(wall: WallBars, part: WallPart) -> Notation | None:
    """The horizontal bars at each face of a part that may crack as it shrinks."""
    basis = wall.basis
    if part.upright is None or not is_restrained(basis) or is_kerb(basis, part):
        return None
    if faces := wall.horizontal_faces(part):
        bars, share = faces.lighter.notation, len(faces.layers) / 2 / basis.layers().share
        return replace(bars, spacing=(bars.spacing or _NO_MESH) / share)
    is_field = part.designed_as == "wall" and not is_cut_by_recess(basis, part)
    return Notation(basis.edge_bar, None, _NO_MESH) if is_field else None


def _body(wall: WallBars, part: WallPart, *, counts_mesh: bool) -> _Body:
    basis, layers = wall.basis, wall.basis.layers()
    try:
        if part.upright is None and part.role != "lintel":
            return _Body(design_sill(basis, layers, part, None, PlacedSill.of(wall)), basis, layers)
        if part.upright is None or is_flat(part):
            return _Body(design_body(basis, layers, part, None), basis, layers)
        return _upright(wall, part, part.upright, counts_mesh=counts_mesh)
    except NotCheckedError as error:
        return _Body(Trial(unchecked=[message_of(error)]), basis, layers)


def _upright(wall: WallBars, part: WallPart, forces: PierForces, *, counts_mesh: bool) -> _Body:
    """It holds if it does as plain concrete or with its bars. What a design would count on is tried first."""
    basis, is_column = wall.basis, part.designed_as == "column"
    trial = verify_tied_plain(wall, part, forces, as_wall=not is_column)
    if trial.passes and forces.bearings:
        crushed = verify_bearings(basis, basis.layers(), part, plain=True, tie=splitting_ties(wall)).failures
        trial.checks += [check for check in crushed if check.id == "bearing"]
    plain = _Body(trial, basis, basis.layers())
    if is_kerb(basis, part) and not is_column:
        return plain if trial.passes and not trial.tie else _kerb(wall, part, forces)
    if trial.passes and not (is_column or counts_mesh or not trial.is_under(basis.cap)):
        return plain
    try:
        if is_column:
            reinforced = _Body(*PlacedPier(wall, part, forces).verified())
        elif found := _with_mesh(wall, part, forces):
            reinforced = _Body(found[0], basis, found[1])
        else:
            return plain
    except NotCheckedError:
        if trial.passes:
            return plain
        raise
    return plain if trial.passes and not reinforced.trial.passes else reinforced


def _kerb(wall: WallBars, part: WallPart, forces: PierForces) -> _Body:
    """Uncracked, or else with the bars that pass through it."""
    basis = wall.basis
    try:
        return _Body(verify_kerb(basis, part, forces), basis, basis.layers())
    except NotCheckedError:
        found = floor_cast_on(basis, part) and PlacedMesh(wall, part, forces).verified()
        if found and found[0].passes:
            return _Body(found[0], basis, found[1])
        raise


def _with_mesh(wall: WallBars, part: WallPart, forces: PierForces) -> tuple[MeshTrial, Layers] | None:
    """The links of a span in it count as upright bars only where it needs them.

    So do starters that lap all of a low wall's height, since more upright steel asks for more level steel.
    """

    (lows, highs), links = wall.bars.boxes[:, :, Y].T, wall.bars.is_link
    from_below = links | (lows < 0)
    standing, found = [leg.number for leg in wall.standing(part)], None
    extras = links, from_below, from_below | (highs > wall.basis.wall.height), np.zeros_like(links)
    for left_out in dict.fromkeys(frozenset(n for n in standing if extra[n]) for extra in extras):
        trial = PlacedMesh(wall, part, forces, left_out=left_out).verified()
        if trial and trial[0].passes:
            return trial
        found = found if left_out else trial
    return found


def _part(wall: WallBars, part: WallPart, body: Trial, plain_piers: Sequence[WallPart]) -> PartChoice:
    basis, spans = wall.basis, []
    body, to_verify, unchecked = on_concrete_alone(basis, part, body)
    for span in to_verify:
        with noting(unchecked):
            on_plain = any(bears_on(span, pier) for pier in plain_piers)
            spans.append(verify_placed_span(wall, part, span, on_plain=on_plain))
    is_plain = isinstance(body, PlainTrial)
    bearings = verify_bearings(basis, basis.layers(), part, plain=is_plain, tie=splitting_ties(wall))
    return PartChoice(part, as_placed(body), tuple(spans), bearings, tuple(unchecked))
