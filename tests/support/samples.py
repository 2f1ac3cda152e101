"""A part of some results that is quick to draw and print."""

import re

from msgspec.structs import replace

from pieli.text.json_encoding import encode

_STRING = re.compile(rb'"([^"]*[A-Za-z]{3}[^"]*)"')


def one_of_each_wording(results):
    """Only as many elements as it takes to hold every word that any of them has."""
    kept, seen = [], set()
    for element in results.elements:
        wording = b" ".join(_STRING.findall(encode(replace(element, key="", global_id="", name=""))))
        if not (words := set(re.findall(rb"[A-Za-z_]{3,}", wording))) <= seen:
            kept.append(element)
            seen |= words
    return replace(results, elements=tuple(kept))
