"""Results whose elements are still JSON, in which they take a quarter of the memory and cross processes."""

from collections.abc import Iterator

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from pieli.model.results import Element, Results

_DECODER = msgspec.json.Decoder(Element)
_UNMARKED = b',"mark":null,'
"""No text can hold this, as JSON escapes its quotes."""


class PackedResults(Struct, frozen=True):
    brief: Results
    """Its elements have their marks and verdicts, and nothing that is bulky."""
    texts: dict[str, bytes]
    """Each whole element by key, before it had a mark."""

    def lines(self) -> Iterator[bytes]:
        """Each element as JSON."""
        for each in self.brief.elements:
            yield self.texts[each.key].replace(_UNMARKED, b',"mark":%b,' % encode(each.mark), 1)

    def unpack(self) -> Results:
        """It uses up the texts, so that the two forms are never in memory together."""
        elements = (replace(decode(self.texts.pop(each.key)), mark=each.mark) for each in self.brief.elements)
        return replace(self.brief, elements=tuple(elements))


def brief_of(element: Element) -> Element:
    return replace(element, geometry=None, parts=(), bars=(), load_sources=(), inputs=(), evidence=())


def decode(text: bytes) -> Element:
    return _DECODER.decode(text)


def _plain(scalar: object) -> object:
    """A message as its English, and a numpy scalar as the Python number."""
    if isinstance(scalar, str):
        return str(scalar)
    return scalar.item()  # type: ignore[attr-defined]


encode = msgspec.json.Encoder(enc_hook=_plain).encode
