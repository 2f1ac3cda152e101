"""What a run assumed, and what no run covers."""

from collections import Counter
from collections.abc import Sequence

from pieli.checks.codes import DesignCode
from pieli.checks.members.shared.materials import is_assumed_class
from pieli.model.forces import LoadPath
from pieli.model.results import Element
from pieli.model.settings import Settings
from pieli.model.structure import Structure
from pieli.text.messages import say
from pieli.text.whose_bars import bar_account

NOT_COVERED = (
    say("slabs"),
    say("free beams"),
    say("fire"),
    say("seismic and accidental design"),
    say("connections"),
    say("the piles themselves"),
    say("handling of precast units"),
)


def not_covered(elements: Sequence[Element]) -> tuple[str, ...]:
    """Handling leaves the list once every precast unit that passes has been checked for it."""
    units = [element.unit for element in elements if element.unit and element.status == "pass"]
    subjects = _but_for_fire(elements)
    if not (units and all(unit.handling for unit in units)):
        return subjects
    rest = say("transport, storage and propping of precast units")
    return tuple(rest if subject == NOT_COVERED[-1] else subject for subject in subjects)


def _but_for_fire(elements: Sequence[Element]) -> tuple[str, ...]:
    """Fire leaves the list once every wall and column that passes has been checked for it."""
    uprights = [element for element in elements if element.kind != "footing"]
    in_fire = [
        any(check.id == "fire" for part in element.parts for check in part.checks) for element in uprights
    ]
    if not any(in_fire):
        return NOT_COVERED
    left = any(element.status == "pass" and not done for element, done in zip(uprights, in_fire, strict=True))
    instead = [say("fire in elements with no fire class")] if left else []
    return tuple(text for subject in NOT_COVERED for text in (instead if subject == "fire" else [subject]))


def assumptions(
    structure: Structure, path: LoadPath, elements: Sequence[Element], settings: Settings, code: DesignCode
) -> tuple[str, ...]:
    """The ground, concrete, code and loads, then what most designs assumed, then the model's reading."""
    forced = [
        say("Every wall, column and footing is taken as load-bearing concrete, whatever the model says.")
    ]
    designed = Counter(sentence for element in elements for sentence in element.assumptions)
    sentences = [
        *filter(None, [bar_account(structure.bar_count, elements)]),
        *(forced if settings.recognition.assume_concrete else ()),
        *path.grounds[:1],
        *sorted(filter(is_assumed_class, designed)),
        *code.assumptions(),
        *path.grounds[1:],
        *path.assumptions,
        *sorted(designed, key=lambda sentence: (-designed[sentence], sentence)),
        *structure.assumptions,
    ]
    return tuple(dict.fromkeys(sentences))
