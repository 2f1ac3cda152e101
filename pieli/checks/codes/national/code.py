"""How B4 and SP52 are put together from their own rules and those of the fallback code."""

from pieli.checks.codes.interface import DesignCode
from pieli.checks.codes.national.actions import NationalActions
from pieli.checks.codes.national.concrete import NationalConcrete
from pieli.checks.codes.national.ground import BorrowedGround
from pieli.checks.codes.registry import design_code
from pieli.model.errors import InputError
from pieli.model.settings import Settings
from pieli.text.messages import say


def fallback_code(settings: Settings) -> DesignCode:
    """The code that gives the characteristic loads and the rules for the ground."""
    return design_code(Settings(code="EC2-FI", consequence_class=settings.consequence_class))


def national_code(actions: NationalActions, concrete: NationalConcrete, settings: Settings) -> DesignCode:
    """These rules with the fallback code's for the ground, and the statements of what is borrowed."""
    name = concrete.name
    ground = BorrowedGround(name, fallback_code(settings).ground)
    return DesignCode(name, actions, concrete, ground, _statements(name, settings.consequence_class))


def refuse_annex(name: str, settings: Settings) -> None:
    if settings.annex:
        raise InputError(f"annex: {name} has no national annex. Remove the table, or choose a Eurocode.")


def _statements(name: str, consequence_class: str) -> tuple[str, ...]:
    borrowed = (
        say(
            "{code} gives the load factors, but the characteristic imposed, snow and wind loads "
            "and the lean of the building follow EN 1991 and EN 1992 with the Finnish annexes.",
            code=name,
        ),
        say(
            "Under {code} the ground is checked to EN 1997, with the load factors of EC2-FI.",
            code=name,
        ),
        say(
            "Under {code} a lintel spans 1.05 clear spans at most, as the textbook BY 203 gives.",
            code=name,
        ),
    )
    if consequence_class == "CC2":
        return borrowed
    return *borrowed, say("{code} has no consequence classes: the class bears only on the ground.", code=name)
