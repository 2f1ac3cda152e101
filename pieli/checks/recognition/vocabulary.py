"""Understand the names of materials and elements."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple, get_args

from pieli.checks.recognition.compounds import Compounds
from pieli.checks.recognition.strength import is_class_name, is_only_a_class, light_kind, strength_class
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
_SHORT_WITH_ACCENTS = re.compile("(?=.*[à-ÿ])[a-zà-ÿ]{4,5}")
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
    strange_word: str | None = None
    """A compound of "concrete" in its name that the vocabulary does not have."""


UNKNOWN = Substance("unknown", "unknown", 25.0)


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "vocabulary.toml").read_text(encoding="utf-8"))


@cache
def _compounds() -> Compounds:
    data, concrete = _data(), _data()["concrete"]
    members = [word for words in data["names"].values() for word in words]
    return Compounds(
        stems=_bare(concrete["stems"]),
        endings=_bare(concrete["endings"]),
        ordinary=_bare((*concrete["ordinary"], *members)),
        qualifiers={kind: _bare(entry.get("qualifiers", ())) for kind, entry in data["materials"].items()},
        parts={kind: _bare(entry["parts"]) for kind, entry in data["materials"].items() if "parts" in entry},
    )


@cache
def _look_alikes() -> re.Pattern[str]:
    return re.compile("|".join(map(_plain, _data()["look_alikes"])))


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
            name: _search_terms((*lists[name], *settings.vocabulary.get(name, ())), strict=name in materials)
            for name in lists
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
        if substance is UNKNOWN and is_only_a_class(name):
            substance = substance_of("concrete", "model")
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
        if kind != "concrete":
            return UNKNOWN if kind is None else substance_of(kind, "model")
        return substance_of(kind, "model")._replace(strange_word=_compounds().strange_word(_plain(name)))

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
                kind for text in spellings for kind in self._lists_in(text)
            )
        return self._lists_by_spelling[spellings]

    def _lists_in(self, text: str) -> list[str]:
        text = _look_alikes().sub(" ", text)
        found = {kind for kind, words in self._words.items() if any(word in text for word in words)}
        if "concrete" in found:
            found.update(_compounds().kinds(text.partition("|")[0]))
        return [kind for kind in self._words if kind in found]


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
    """The name without and with its accents, then as it may have been before a wrong code page."""
    return tuple(f" {_plain(text)} | {_accented(text)} " for text in (name, *_other_readings(name)))


def _accented(text: str) -> str:
    return "" if text.isascii() else _NOT_LETTERS.sub(" ", unicodedata.normalize("NFKC", text).casefold())


def _bare(words: Iterable[str]) -> tuple[str, ...]:
    return tuple(_plain(word).strip() for word in words)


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


def _search_terms(words: tuple[str, ...], *, strict: bool = False) -> tuple[str, ...]:
    """The words in plain form, with a space at both ends of those so short that they must stand alone.

    With `strict`, a short word needs its accents to match inside another: "stål" is not in "pedestal".
    """
    terms: list[str] = []
    for word in words:
        plain = _plain(word)
        if strict and _SHORT_WITH_ACCENTS.fullmatch(word):
            terms += word, f" {plain} "
        elif plain.strip():
            terms.append(f" {plain} " if _SHORT.fullmatch(plain) else plain)
    return tuple(terms)
