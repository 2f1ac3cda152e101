"""What a run assumed."""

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
