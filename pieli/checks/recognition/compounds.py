"""What the words in and beside "concrete" make of it. All texts are in the vocabulary's plain form."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

_SHORTEST_START = 4
"""Letters. A shorter part, such as "gas" or "let", says nothing as the start of a longer one."""
_NO_COMPOUNDS = ("concret", "hormigon", "betao", "calcestruzzo")
"""These languages write no compounds, so letters against the word are only a name without spaces."""


def _any_of(words: Iterable[str]) -> str:
    longest_first = sorted(set(words), key=lambda word: (-len(word), word))
    return f"(?:{'|'.join(map(re.escape, longest_first)) or '(?!)'})"


class Compounds:
    def __init__(
        self,
        stems: Sequence[str],
        endings: Sequence[str],
        ordinary: Sequence[str],
        qualifiers: Mapping[str, Sequence[str]],
        parts: Mapping[str, Sequence[str]],
    ) -> None:
        """`qualifiers` and `parts` turn concrete into the substance of their list."""
        self._stem, ending = re.compile(_any_of(stems)), _any_of(endings) + "?"
        known = _any_of(word.replace(" ", "") for word in (*ordinary, *stems))
        self._ordinary = re.compile(f"{ending}(?:{known}{ending}){{0,4}}")
        self._qualifiers = {kind: re.compile(_any_of(words) + ending) for kind, words in qualifiers.items()}
        self._parts = {}
        for kind in parts:
            words = (*parts[kind], *qualifiers[kind])
            long = _any_of(word for word in words if len(word) >= _SHORTEST_START)
            self._parts[kind] = re.compile(f"{long}.*|{_any_of(words)}{ending}")

    def kinds(self, text: str) -> Iterator[str]:
        """The lists that have a part of a compound of concrete, or the nearest telling word to it."""
        words = text.split()
        for index, word in enumerate(words):
            if stem := self._stem.search(word):
                yield from self._within(word[: stem.start()])
                yield from self._within(word[stem.end() :])
                yield from self._nearest(reversed(words[:index]))
                yield from self._nearest(words[index + 1 :])

    def strange_word(self, text: str) -> str | None:
        """The first compound of concrete with a part that is not known to be ordinary."""
        for word in text.split():
            stem = self._stem.search(word)
            if stem is None or stem[0] in _NO_COMPOUNDS:
                continue
            if not all(map(self._ordinary.fullmatch, (word[: stem.start()], word[stem.end() :]))):
                return word
        return None

    def _within(self, side: str) -> Iterator[str]:
        """The lists that have the part which follows the ordinary ones."""
        if self._ordinary.fullmatch(side):
            return
        for start in range(len(side)):
            if self._ordinary.fullmatch(side[:start]):
                yield from (kind for kind, part in self._parts.items() if part.fullmatch(side, start))

    def _nearest(self, words: Iterable[str]) -> list[str]:
        for word in words:
            kinds = [kind for kind, qualifier in self._qualifiers.items() if qualifier.fullmatch(word)]
            if kinds or not (len(word) <= 2 or self._ordinary.fullmatch(word)):
                return kinds
        return []
