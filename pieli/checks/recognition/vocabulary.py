"""Understand the names of materials and elements."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple, get_args

from pieli.checks.recognition.strength import is_class_name, light_kind, strength_class
from pieli.model.checks import Source
from pieli.model.errors import InputError
from pieli.model.settings import Recognition, name_matches
from pieli.model.structure import Family
from pieli.text.typed_tables import nearest

_IDEOGRAPHS = "\u3040-\u30ff\u3400-\u9fff"
_NOT_LETTERS = re.compile(r"[\W\d_]+")
_ACCENTS = re.compile("[\u0300-\u036f]")
_SCRIPT_CHANGE = re.compile(f"(?<=[a-z])(?=[{_IDEOGRAPHS}])|(?<=[{_IDEOGRAPHS}])(?=[a-z])")
_BUILDING_BLOCK = re.compile(
    r"\b(?:block|blok|bloque|bloc|blocco|блок)[ _-]+(?:[a-z]|[a-z]?\d\d?)\b", re.IGNORECASE
)
_SHORT = re.compile(f"[^ {_IDEOGRAPHS}]{{1,3}}")
_CODE_PAGES = ("utf-8", "cp1251", "gbk", "cp932")


class Substance(NamedTuple):
    kind: str
    """The vocabulary's list that it is in."""
    family: Family
    unit_weight: float
    """In kN/m³."""
    source: Source = "model"
    strength_class: str | None = None
    """From a mapping in the settings, or that which its list implies."""


UNKNOWN = Substance("unknown", "unknown", 25.0)


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "vocabulary.toml").read_text(encoding="utf-8"))


def substance_of(kind: str, source: Source) -> Substance:
    """The substance of a list of the vocabulary, or the usual one of a family."""
    entry = _data()["materials"].get(kind) or {"family": kind, "unit_weight": UNKNOWN.unit_weight}
    return Substance(kind, entry["family"], float(entry["unit_weight"]), source, entry.get("strength_class"))


class Vocabulary:
    """The built-in words, with the words, mappings and unit weights of the settings."""

    def __init__(self, settings: Recognition) -> None:
        materials, names = _data()["materials"], _data()["names"]
        lists = {name: entry["words"] for name, entry in materials.items()} | names
        for name in settings.vocabulary.keys() - lists.keys():
            raise InputError(f"recognition.vocabulary has no list '{name}'. {nearest(name, lists)}")
        self._words = {
            name: _search_terms((*lists[name], *settings.vocabulary.get(name, ()))) for name in lists
        }
        self._own = {
            name: _search_terms(tuple(words))
            for name, words in settings.vocabulary.items()
            if name in materials
        }
        self._mappings = {pattern: _mapped(pattern, value) for pattern, value in settings.materials.items()}
        self._weights = settings.unit_weights_kN_m3
        self._names = frozenset(names)
        self._lists_by_spelling: dict[tuple[str, ...], tuple[str, ...]] = {}

    def material(self, name: str) -> Substance:
        """What a material of this name is."""
        mapped = (substance for pattern, substance in self._mappings.items() if name_matches(pattern, name))
        substance = next(mapped, None) or self.mentioned(name)
        weights = (weight for pattern, weight in self._weights.items() if name_matches(pattern, name))
        return substance._replace(unit_weight=next(weights, self.weighed(substance).unit_weight))

    def weighed(self, substance: Substance) -> Substance:
        """The substance with the unit weight that the settings give its family, if they give one."""
        return substance._replace(unit_weight=self._weights.get(substance.family, substance.unit_weight))

    def mentioned(self, name: str) -> Substance:
        """The substance that any name mentions."""
        texts = _spellings(name) if self._own else ()
        for own, words in self._own.items():
            if any(word in text for text in texts for word in words):
                return substance_of(own, "settings")
        kind = next((found for found in self._lists_of(name) if found not in self._names), None)
        if kind in (None, "concrete"):
            kind = light_kind(name) or kind or ("concrete" if strength_class(name, certain=True) else None)
        return UNKNOWN if kind is None else substance_of(kind, "model")

    def mentions(self, name: str, kind: str) -> bool:
        """Whether a name has a word of this list, whatever else it has."""
        return kind in self._lists_of(name)

    def meanings(self, *names: str) -> frozenset[str]:
        """The lists under [names] that any of these matches."""
        return self._names.intersection(kind for name in names for kind in self._lists_of(name))

    def _lists_of(self, name: str) -> tuple[str, ...]:
        """The lists that have a word in the name, the likeliest first. Names repeat, so they are kept."""
        spellings = _spellings(_BUILDING_BLOCK.sub("", name))
        if spellings not in self._lists_by_spelling:
            self._lists_by_spelling[spellings] = tuple(
                kind
                for text in spellings
                for kind, words in self._words.items()
                if any(word in text for word in words)
            )
        return self._lists_by_spelling[spellings]


def _mapped(pattern: str, value: str) -> Substance:
    if value.strip().lower() in get_args(Family):
        return substance_of(value.strip().lower(), "settings")
    if is_class_name(value):
        return substance_of("concrete", "settings")._replace(strength_class=value.strip().upper())
    raise InputError(
        f"recognition.materials: '{pattern}' must be a strength class such as \"C30/37\" or a family, "
        f"not '{value}'. {nearest(value, get_args(Family))}"
    )


def _plain(text: str) -> str:
    """The text in small letters with no accents, and a space for everything else."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))
        text = _SCRIPT_CHANGE.sub(" ", text.casefold())
    return _NOT_LETTERS.sub(" ", text.lower())


def _spellings(name: str) -> tuple[str, ...]:
    """The name in plain form, then as it may have been before it went through the wrong code page."""
    return tuple(f" {_plain(reading)} " for reading in (name, *_other_readings(name)))


def _other_readings(name: str) -> Iterator[str]:
    if name.isascii():
        return
    raw = b"".join(
        bytes([ord(letter)]) if letter <= "\xff" else letter.encode("cp1252", "ignore") for letter in name
    )
    if len(raw) == len(name):
        for encoding in _CODE_PAGES:
            reading = raw.decode(encoding, "replace")
            if encoding == "utf-8" or re.search(rb"[\x80-\xff]{2}", raw):
                yield reading


def _search_terms(words: tuple[str, ...]) -> tuple[str, ...]:
    """The words in plain form, with a space at both ends of those so short that they must stand alone."""
    plain = [text for word in words if (text := _plain(word)).strip()]
    return tuple(f" {word} " if _SHORT.fullmatch(word) else word for word in plain)
