"""A proposal where the model has no footing, or no piles. It is on piles if the settings give those."""

from collections.abc import Mapping, Sequence

from pieli.checks.codes import DesignCode
from pieli.checks.members.footing.basis import UNMODELLED
from pieli.checks.members.footing.choose import FootingTask
from pieli.checks.members.footing.ground import PERMANENT, soil_assumptions
from pieli.checks.members.footing.piled.proposal import PiledSizing
from pieli.checks.members.footing.proposal import USUAL_DEPTH, FootingSizing, Form, ProposalBasis
from pieli.checks.members.shared import specify
from pieli.model.actions import Action
from pieli.model.errors import NotCheckedError
from pieli.model.forces import FootingLoad
from pieli.model.results import Design, Proposal
from pieli.model.settings import Settings
from pieli.model.structure import Member
from pieli.text.messages import say, sentences


def propose_footing(
    footing_loads: Sequence[FootingLoad],
    actions: tuple[Action, ...],
    code: DesignCode,
    settings: Settings,
    *,
    carried: Mapping[str, Design],
    members: Mapping[str, Member] | None = None,
) -> Proposal | None:
    """A footing for a wall or column that has none, or None where none would do."""
    if not footing_loads or PERMANENT not in actions:
        return None
    try:
        basis = ProposalBasis(specify(UNMODELLED, code, settings, in_ground=True), actions, settings)
    except NotCheckedError:
        return None

    if settings.piles.resistance_kN:
        return PiledSizing(basis, footing_loads, carried, members or {}).smallest()

    def smallest(form: Form) -> Proposal | None:
        return FootingSizing(
            basis, form, footing_loads, carried, depth=settings.soil.founding_depth_mm, members=members
        ).smallest()

    if not footing_loads[0].is_wall:
        return smallest("pad")
    strip = smallest("strip")
    return smallest("pad") if strip and strip.size_mm[1] > strip.size_mm[0] else strip


def proposal_assumptions(settings: Settings) -> tuple[str, ...]:
    """What a proposal for a missing footing rests on that the engineer has not stated."""
    strength = settings.concrete.strength_class or settings.concrete.default_strength_class
    depth = say(
        "Its underside is taken {usual_depth:.0f} mm below the ground or floor beside it, or "
        "its thickness if that is more.",
        usual_depth=USUAL_DEPTH,
    )
    built = say("A proposed footing is of {strength} and centred under its load.", strength=strength)
    is_depth_given = settings.soil.founding_depth_mm is not None
    ground = () if settings.piles.resistance_kN else soil_assumptions(settings)
    return *ground, built if is_depth_given else sentences(built, depth)


def propose_piles(task: FootingTask) -> Proposal | None:
    """In place of a modelled footing that has none."""
    if task.member.piles or not (task.settings.piles.resistance_kN and task.loads.seats):
        return None
    materials = specify(task.member, task.code, task.settings, in_ground=True)
    basis = ProposalBasis(materials, task.actions, task.settings)
    return PiledSizing(
        basis, task.loads.seats, task.carried_designs, task.carried_members, task.member.run
    ).smallest()
