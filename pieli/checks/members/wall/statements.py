"""What the design of a wall rests on: its inputs with their sources, and its assumptions."""

from collections.abc import Sequence
from operator import attrgetter

from pieli.checks.members.wall.choice import PartChoice
from pieli.checks.members.wall.job import Job
from pieli.checks.members.wall.kerbs import KerbTrial
from pieli.checks.members.wall.mesh import MeshTrial
from pieli.checks.members.wall.piers import PierTrial
from pieli.model.bars import BarSet
from pieli.model.checks import Input
from pieli.text.messages import say

_GIVEN = {
    "wall_vertical": say("Given vertical mesh"),
    "wall_horizontal": say("Given horizontal mesh"),
    "pier_bars": say("Given bars of piers"),
    "pier_links": say("Given links of piers"),
    "lintel_bottom": say("Given bottom bars of lintels"),
    "lintel_top": say("Given top bars of lintels"),
    "lintel_links": say("Given links of lintels"),
}
_METHOD = {
    "method.buckling_factor": (say("Buckling length factor"), ""),
    "method.creep_eccentricity_mm": (say("Creep eccentricity"), "mm"),
    "method.lintel_slab_depth_mm": (say("Depth of slab in lintels"), "mm"),
}


def inputs_of(job: Job, parts: Sequence[PartChoice]) -> tuple[Input, ...]:
    settings = job.settings
    inputs = [
        *job.materials.inputs,
        Input(say("Wall thickness"), round(job.wall.thickness, 1), "mm", "model"),
    ]
    if any(isinstance(chosen.body, (MeshTrial, PierTrial)) for chosen in parts):
        source = settings.source("concrete.creep_ratio")
        inputs.append(Input(say("Effective creep ratio"), settings.concrete.creep_ratio, "", source))
    for key, (name, unit) in _METHOD.items():
        if value := attrgetter(key)(settings):
            inputs.append(Input(name, value, unit, "settings"))
    for key, name in _GIVEN.items():
        if text := getattr(settings.reinforcement, key):
            inputs.append(Input(name, text, "", "settings"))
    return tuple(inputs)


def assumptions_of(job: Job, parts: Sequence[PartChoice], bars: Sequence[BarSet]) -> tuple[str, ...]:
    sentences, soil = [*job.materials.assumptions], job.settings.soil
    if job.buried:
        sentences.append(
            say(
                "Earth pressure is for drained backfill of {unit_weight_kn_m3:g} kN/m³ and "
                "{friction_angle_deg:g}° under {surcharge_kpa:g} kPa, which the model does not confirm.",
                unit_weight_kn_m3=soil.unit_weight_kN_m3,
                friction_angle_deg=soil.friction_angle_deg,
                surcharge_kpa=soil.surcharge_kPa,
            )
        )
    uprights = [chosen.part.upright for chosen in parts if chosen.part.upright]
    if any(upright.held_sides and upright.held_top for upright in uprights):
        sentences.append(say("Cross walls are taken to be tied to the wall and to hold its edges."))
    if any(_needs_starters(chosen) for chosen in parts):
        sentences.append(
            say(
                "Its vertical bars are in tension at its base, and need starters of the same size from below."
            )
        )
    if any(isinstance(chosen.body, KerbTrial) for chosen in parts):
        sentences.append(say("A part too low for vertical bars is taken to be bonded to what it stands on."))
    if len(job.wall.runs) > 1:
        sentences.append(say("Corner bars at its bends in plan are a connection, and are not drawn."))
    if any(bar.projects and bar.role in ("top", "bottom") for bar in bars):
        sentences.append(say("The bars of a lintel are anchored in the cross wall that it bears on."))
    if any(span.frame.slab for chosen in parts for span in chosen.spans):
        sentences.append(say("The slab is taken to be tied to the lintels and to bend with them."))
    return tuple(sentences)


def _needs_starters(chosen: PartChoice) -> bool:
    upright, body = chosen.part.upright, chosen.body
    if not isinstance(body, (MeshTrial, PierTrial)):
        return False
    return upright is None or not upright.held_top or any(check.id == "tension" for check in body.checks)
