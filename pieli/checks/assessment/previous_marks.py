"""The marks of a previous run, as names for their elements in selections, settings and the load table."""

from collections.abc import Sequence

from msgspec.structs import replace

from pieli.model.forces import GivenLoad
from pieli.model.results import Results
from pieli.model.settings import Settings, name_matches
from pieli.model.structure import Structure


class PreviousMarks:
    """Rewrites a mark as the GlobalIds of its elements. A name in the model comes before a mark."""

    def __init__(self, previous: Results | None, structure: Structure) -> None:
        self._groups = previous.by_mark() if previous else {}
        self._names = {member.name for member in structure.members}

    def pattern(self, typed: str) -> str:
        group = self._groups.get(typed.strip().upper())
        if group is None or any(name_matches(typed, name) for name in self._names):
            return typed
        return " ".join(dict.fromkeys(element.global_id for element in group))

    def settings(self, settings: Settings) -> Settings:
        overrides = (replace(o, element=o.element and self.pattern(o.element)) for o in settings.overrides)
        accepted = (replace(a, element=self.pattern(a.element)) for a in settings.accepted)
        waivers = (replace(w, element=self.pattern(w.element)) for w in settings.review.waivers)
        review = replace(settings.review, waivers=tuple(waivers))
        return replace(settings, overrides=tuple(overrides), accepted=tuple(accepted), review=review)

    def loads(self, rows: Sequence[GivenLoad]) -> list[GivenLoad]:
        return [replace(row, element=self.pattern(row.element)) for row in rows]
