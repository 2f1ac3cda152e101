"""One way to handle a unit, with its checks."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from pieli.checks.members.precast.young import Verified, YoungUnit
from pieli.checks.members.shared import round_up
from pieli.model.precast import Handling, LiftingLoop
from pieli.text.messages import say


class Handled(NamedTuple):
    handling: Handling
    verified: Sequence[Verified]
    notes: Sequence[str] = ()

    @property
    def usage(self) -> float:
        return max(check.utilisation for check, _ in self.verified)


def together(pieces: Sequence[Handled]) -> Handled:
    """A unit whose pieces each hang from their own loops. The worst check of each kind stands for all."""
    if len(pieces) == 1:
        return pieces[0]
    ways = [piece.handling for piece in pieces]
    handling = replace(
        max(ways, key=lambda way: way.sling_angle_deg),
        loops=tuple(loop for way in ways for loop in way.loops),
        struts=tuple(strut for way in ways for strut in way.struts),
        spreader=any(way.spreader for way in ways),
        tilting_table_deg=max(way.tilting_table_deg or 0.0 for way in ways) or None,
        pieces=len(pieces),
    )
    rising = sorted(
        (one for piece in pieces for one in piece.verified), key=lambda one: one.check.utilisation
    )
    notes = dict.fromkeys(note for piece in pieces for note in piece.notes)
    return Handled(handling, list({one.check.id: one for one in rising}.values()), list(notes))


def handling_of(young: YoungUnit, loops: Sequence[LiftingLoop], *, spreader: bool = False) -> Handling:
    """Places are to the millimetre, and forces are rounded up."""

    def rounded(loop: LiftingLoop) -> LiftingLoop:
        x, y, z = (float(round(mm)) for mm in loop.at_mm)
        return replace(loop, at_mm=(x, y, z), force_kN=round_up(loop.force_kN, 1))

    choices = young.choices
    return Handling(
        loops=tuple(map(rounded, loops)),
        concrete=young.concrete.name,
        sling_angle_deg=0.0 if spreader or len(loops) == 1 else float(choices.sling_angle_deg),
        dynamic_factor=float(choices.dynamic_factor),
        loop_capacity_kN=choices.loop_capacity_kN and float(choices.loop_capacity_kN),
        spreader=spreader,
    )


def loop_check(young: YoungUnit, loops: Sequence[LiftingLoop], weight: float) -> list[Verified]:
    """Against the maker's safe working load, where the settings give that."""
    capacity = young.choices.loop_capacity_kN
    if capacity is None:
        return []
    loop = max((loop for loop in loops if not loop.for_erection), key=lambda loop: loop.force_kN)
    work = young.working(weight)
    work.clause = say("The loop's maker")
    work("ψ_dyn", young.choices.dynamic_factor)
    work("β", young.choices.sling_angle_deg, "°")
    force = work("F", loop.force_kN * 1000, "kN", say("its share of ψ_dyn·G, along a sling at β"))
    return [
        Verified(work.check("lifting_loop", force, capacity * 1000, "kN"), (loop.at_mm[0], loop.at_mm[1] - 1))
    ]
