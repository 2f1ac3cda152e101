"""Find what is not Finnish in an output."""

import re
from functools import cache

from pieli.text.catalogue import entries

_WORD = re.compile(r"(?<![\w$])[^\W\d_][a-zäöå]{2,}(?![\w$])")
_SYMBOL_OR_FILE = re.compile(r"\S*_\S*|\S+\.(?:ifc|dxf|csv)\b|(?:plan|foundations)-\d+|\w+(?:,\w+)*=")
_INTERNATIONAL = {"min", "max", "sin", "cos", "tan", "cot", "atan", "exp", "esc", "rad"}


@cache
def _finnish_words():
    wordings = [entry.string for entry in entries("fi") if entry.id]
    text = " ".join(wording if isinstance(wording, str) else " ".join(wording) for wording in wordings)
    return {word.lower() for word in _WORD.findall(re.sub(r"\{.*?\}", " ", text))}


def names_in(results):
    """What comes from the model, and so stays as it is written. The longest first."""
    names = {results.project, *results.files}
    for member in (*results.elements, *results.others):
        names |= {member.name, member.storey, member.global_id, getattr(member, "material", "")}
    return sorted(filter(None, names), key=len, reverse=True)


def foreign_words(text, names=()):
    """The words that are in no Finnish translation, and are neither names nor symbols."""
    for name in names:
        text = text.replace(name, " ")
    words = {word.lower() for word in _WORD.findall(_SYMBOL_OR_FILE.sub(" ", text))}
    return words - _finnish_words() - _INTERNATIONAL
