"""What would help a footing that fails."""

from pieli.checks.members.footing.joints import OVERHANGS
from pieli.model.checks import Check
from pieli.model.settings import Settings
from pieli.text.messages import say, sentences

_WIDER_OR_CENTRED = say("A wider footing, or one that is centred under its load, would help.")
_MORE_PILES = say("More piles, or stronger ones, would help.")
_ACROSS_THE_ROW = say("A second row of piles, or a ground beam across this one, would help.")
_ON_THE_GROUND = {
    "bearing": say("A larger or deeper footing would help, or better soil values from a site investigation."),
    "sliding": say("More weight on the footing, or a floor that props it, would help."),
    "overturning": _WIDER_OR_CENTRED,
    "eccentricity": _WIDER_OR_CENTRED,
    "uplift": say("A heavier or deeper footing would help."),
    "pile_compression": _MORE_PILES,
    "pile_under_sway": _MORE_PILES,
    "pile_tension": say("Anchor the piles and set piles.tension_resistance_kN, or set them further apart."),
    "pile_shear": say("More piles, or raked ones, would help."),
    "pile_bending": _ACROSS_THE_ROW,
    "pile_head": sentences(
        _ACROSS_THE_ROW, say("Or fix the piles in it, and set piles.moment_resistance_kNm.")
    ),
    "settlement": say("A larger footing would help, or stiffer soil layers from a site investigation."),
}


def advice(worst: Check | None, settings: Settings, overhangs: bool) -> str:
    """`overhangs` tells whether the wall or column that presses hardest stands partly off the footing."""
    if worst is None:
        return ""
    if worst.id in _ON_THE_GROUND:
        return _ON_THE_GROUND[worst.id]
    if worst.id == "local_compression" and overhangs:
        return sentences(OVERHANGS, say("A footing under all of it would help."))
    if worst.id == "local_compression":
        return say("A higher strength class, or more concrete round the column or wall, would help.")
    if worst.id == "starter_anchorage":
        return say("A thicker footing, or a larger column with thinner bars, would help.")
    if settings.reinforcement.footing_x or settings.reinforcement.footing_y:
        return say("Other bars than those given, a thicker footing or a higher strength class would help.")
    return say("A thicker footing or a higher strength class would help.")
