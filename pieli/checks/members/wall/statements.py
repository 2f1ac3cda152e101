"""What the design of a wall rests on: its inputs with their sources, and its assumptions."""

from collections.abc import Sequence

from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.choice import PartChoice
from pieli.checks.members.wall.joints import passes_into_floor
from pieli.checks.members.wall.kerbs import KerbTrial
from pieli.checks.members.wall.mesh import MeshTrial
from pieli.checks.members.wall.piers import PierTrial
from pieli.model.bars import BarSet
from pieli.model.checks import Input
from pieli.text.messages import say

_GIVEN = {
    "wall_vertical": say("Given vertical mesh"),
    "wall_horizontal": say("Given horizontal mesh"),
    "wall_mesh": say("Given welded mesh"),
    "pier_bars": say("Given bars of piers"),
    "pier_links": say("Given links of piers"),
    "lintel_bottom": say("Given bottom bars of lintels"),
    "lintel_top": say("Given top bars of lintels"),
    "lintel_links": say("Given links of lintels"),
}
_METHOD = {
    "buckling_factor": (say("Buckling length factor"), ""),
    "creep_eccentricity_mm": (say("Creep eccentricity"), "mm"),
    "lintel_slab_depth_mm": (say("Depth of slab in lintels"), "mm"),
}


def inputs_of(basis: WallBasis, parts: Sequence[PartChoice]) -> tuple[Input, ...]:
    settings = basis.settings
    inputs = [
        *basis.materials.inputs,
        Input(say("Wall thickness"), round(basis.wall.thickness, 1), "mm", "model"),
    ]
    if any(isinstance(chosen.body, (MeshTrial, PierTrial)) for chosen in parts):
        source = settings.source("concrete.creep_ratio")
        inputs.append(Input(say("Effective creep ratio"), settings.concrete.creep_ratio, "", source))
    for key, (name, unit) in _METHOD.items():
        if value := getattr(settings.method, key):
            inputs.append(Input(name, value, unit, "settings"))
    for key, name in _GIVEN.items():
        if text := getattr(settings.reinforcement, key):
            inputs.append(Input(name, text, "", "settings"))
    return tuple(inputs)


def assumptions_of(basis: WallBasis, parts: Sequence[PartChoice], bars: Sequence[BarSet]) -> tuple[str, ...]:
    assumptions, soil = [*basis.materials.assumptions], basis.settings.soil
    if basis.buried:
        assumptions.append(
            say(
                "Earth pressure is for drained backfill of {unit_weight:g} kN/m³ and "
                "{friction_angle:g}° under {surcharge:g} kPa, which the model does not confirm.",
                unit_weight=soil.unit_weight_kN_m3,
                friction_angle=soil.friction_angle_deg,
                surcharge=soil.surcharge_kPa,
            )
        )
    all_forces = [chosen.part.upright for chosen in parts if chosen.part.upright]
    if any(pier_forces.held_sides and pier_forces.held_top for pier_forces in all_forces):
        assumptions.append(say("Cross walls are taken to be tied to the wall and to hold its edges."))
    if any(_needs_starters(basis, chosen) for chosen in parts):
        assumptions.append(
            say(
                "Its vertical bars are in tension at its base, and need starters of the same size from below."
            )
        )
    if passes_into_floor(bars):
        assumptions.append(say("The floor that its bars are bent into is taken to be as thick as the wall."))
    if basis.materials.specification.precast and any(row.role == "starter" and row.projects for row in bars):
        assumptions.append(
            say("The dowels at its base are taken to be grouted in on both sides of the joint.")
        )
    if any(not joint.cast for joint in basis.loads.side_joints):
        assumptions.append(
            say("Its precast upright joints are taken to be keyed, grouted and tied by the floors.")
        )
    if any(isinstance(chosen.body, KerbTrial) for chosen in parts):
        assumptions.append(
            say("A part too low for vertical bars is taken to be bonded to what it stands on.")
        )
    if len(basis.wall.runs) > 1:
        assumptions.append(say("Corner bars at its bends in plan are a connection, and are not drawn."))
    if any(
        end.projects for chosen in parts for span in chosen.spans for end in span.main_ends + span.other_ends
    ):
        assumptions.append(say("The bars of a lintel are anchored in the cross wall that it bears on."))
    if any(span.beam.slab for chosen in parts for span in chosen.spans):
        assumptions.append(say("The slab is taken to be tied to the lintels and to bend with them."))
    return tuple(assumptions)


def _needs_starters(basis: WallBasis, chosen: PartChoice) -> bool:
    """Whether its bars are in tension at a base where the model has nothing to draw starters in."""
    pier_forces, (x0, _, x1, _) = chosen.part.upright, chosen.part.bounds
    if not chosen.relies_on_bars:
        return False
    if pier_forces is None:
        return True
    joints = [joint for joint in basis.loads.base_joints if joint.x0 < x1 and x0 < joint.x1]
    is_pulled = not pier_forces.held_top or any(
        check.id in ("tension", "end_tie") for check in chosen.body.checks
    )
    return is_pulled and not any(joint.bearer for joint in joints)
