"""Whether a member's concrete is strong enough for its exposure."""

from msgspec.structs import replace

from pieli.checks.codes import DesignCode
from pieli.checks.codes.exposure import ATTACK, exposure_classes
from pieli.checks.codes.working import Working
from pieli.checks.members.shared.materials import specify, stated_exposure
from pieli.model.errors import RuleMissingError
from pieli.model.results import Design, Part
from pieli.model.settings import Settings
from pieli.model.structure import Member
from pieli.text.messages import message_of, say, sentences


def with_durability(design: Design, member: Member, code: DesignCode, settings: Settings) -> Design:
    """The design with that check in each part. An exposure class that was only assumed fails nothing."""
    if stated_exposure(member, settings) is None:
        return design
    materials, work = specify(member, code, settings), Working()
    is_attacked = not set(ATTACK).isdisjoint(exposure_classes(materials.exposure))
    try:
        least = code.concrete.durable_concrete(materials.exposure, work)
    except RuleMissingError as error:
        if is_attacked:
            return replace(design, parts=tuple(_unchecked(part, message_of(error)) for part in design.parts))
        return replace(design, assumptions=(*design.assumptions, message_of(error)))
    check = work.check("strength_class", least.strength, materials.concrete.strength, "MPa", detailing=True)
    parts = [replace(part, checks=(*part.checks, check)) for part in design.parts]
    if not check.holds:
        reason = say(
            "The exposure class {exposure} asks for at least {least}, and the concrete is {name}.",
            exposure=materials.exposure,
            least=least.name,
            name=materials.concrete.name,
        )
        parts = [_failed(part, check.utilisation, reason) for part in parts]
    mix = say("The mix that frost or chemicals ask for, such as its air and cement, is not checked.")
    return replace(design, parts=tuple(parts), assumptions=(*design.assumptions, *[mix] * is_attacked))


def _failed(part: Part, utilisation: float, reason: str) -> Part:
    worst = max(part.utilisation or 0.0, utilisation)
    return replace(part, status="fail", utilisation=worst, reason=sentences(reason, part.reason))


def _unchecked(part: Part, reason: str) -> Part:
    status = "not_checked" if part.status == "pass" else part.status
    return replace(part, status=status, reason=sentences(part.reason, reason))
