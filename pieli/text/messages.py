"""Sentences for the user are written in English and translated where they are shown."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Literal

Language = Literal["en", "fi"]

_SENTENCE_END = re.compile(r"(?<=[.!?]) (?=[A-ZÅÄÖ\d])")


def say(sentence: str) -> str:
    """Mark a literal or an f-string as one sentence or phrase that the catalogue must translate."""
    return sentence


@lru_cache(maxsize=16384)
def translate(text: str, language: Language) -> str:
    """Translate text made of `say` sentences. What the catalogue lacks stays as it is."""
    if language == "en":
        return text
    fixed, templates = _catalogue(language)
    if text in fixed:
        return fixed[text]
    sentences = _SENTENCE_END.split(text)
    if len(sentences) > 1:
        translated = [translate(sentence, language) for sentence in sentences]
        if all(new != old for new, old in zip(translated, sentences, strict=True)):
            return " ".join(translated)
    for pattern, template in templates:
        if match := pattern.fullmatch(text):
            return template.format(*(translate(value, language) for value in match.groups()))
    return " ".join(translated) if len(sentences) > 1 else text


@cache
def _catalogue(language: Language) -> tuple[dict[str, str], list[tuple[re.Pattern[str], str]]]:
    """Whole sentences, and those with `{}` for values, the most specific first."""
    entries: dict[str, str] = {}
    for file in sorted((files("pieli.model") / "_catalogues" / language).iterdir(), key=lambda f: f.name):
        entries |= tomllib.loads(file.read_text(encoding="utf-8"))
    templates = [
        (re.compile("(.*?)".join(map(re.escape, english.split("{}"))), re.DOTALL), entries[english])
        for english in sorted(entries, key=len, reverse=True)
        if "{}" in english
    ]
    return {english: text for english, text in entries.items() if "{}" not in english}, templates
