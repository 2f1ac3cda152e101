"""The cases of `pieli calc`, as a whole."""

from typing import Any

from msgspec import Struct

from pieli.model.checks import CaseResult
from pieli.model.language import Language
from pieli.model.results import Element, Results
from pieli.model.settings import TitleBlock


class CaseFile(Struct, frozen=True, forbid_unknown_fields=True):
    case: tuple[dict[str, Any], ...]
    """Each as it was typed, with a name."""
    language: Language = "en"
    title_block: TitleBlock = TitleBlock()


class MemberResult(CaseResult, frozen=True, kw_only=True):
    """The answer to a case that designs a whole member. Its `checks` are those of all the parts."""

    results: Results
    """With that member as the one element."""

    @property
    def element(self) -> Element:
        return self.results.elements[0]
