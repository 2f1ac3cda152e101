"""Read lists and ranges of sizes, and lists of bars, as they are typed."""

import math
from collections.abc import Mapping
from typing import Any, get_args

from pieli.checks.members.shared import parse_bars
from pieli.model.aids import Request, Sizes, TopicName
from pieli.model.errors import InputError
from pieli.text.typed_tables import nearest

_MOST_VALUES = 60
_RANGES = {
    "thicknesses": (50, 2000),
    "heights": (500, 30_000),
    "eccentricities": (0, 1000),
    "spans": (300, 15_000),
    "depths": (100, 3000),
    "widths": (100, 8000),
    "diameters": (4, 50),
}
_NOTATIONS = {"meshes": "spacing", "lintel_bars": "count", "pier_bars": "count", "lintel_links": "spacing"}


def parse_request(options: Mapping[str, str | None]) -> Request:
    """The keys are those of a `Request`. A complaint names the option as the command line spells it."""
    found: dict[str, Any] = {"topics": get_args(TopicName)}
    for key, text in options.items():
        try:
            if text is not None:
                found[key] = _parse(key, [word.strip() for word in text.split(",")])
        except InputError as error:
            raise InputError(f"--{key.replace('_', '-')}: {str(error).rstrip('.')}.") from None
    return Request(**found)


def _parse(key: str, words: list[str]) -> object:
    if key in _RANGES:
        return _sizes(words, *_RANGES[key])
    if key == "topics":
        return _topics([word.lower() for word in words])
    bars = [parse_bars(word, needs=_NOTATIONS[key]) for word in words]
    if key == "lintel_links":
        if len(bars) > 1:
            raise InputError("give one set of links")
        return str(bars[0])
    if key == "pier_bars" and any(
        (notation.count or 0) < 4 or (notation.count or 0) % 2 for notation in bars
    ):
        raise InputError("a pier has an even number of bars, at least four")
    return tuple(dict.fromkeys(map(str, bars)))


def _topics(names: list[str]) -> tuple[str, ...]:
    known = get_args(TopicName)
    for name in names:
        if name not in known:
            raise InputError(f"there is no topic '{name}'. {nearest(name, known)}")
    return tuple(name for name in known if name in names)


def _sizes(words: list[str], least: float, most: float) -> Sizes:
    sizes = sorted({size for word in words for size in _range(word)})
    if sizes[0] < least or sizes[-1] > most:
        raise InputError(f"sizes are in mm, from {least} to {most}")
    if len(sizes) > _MOST_VALUES:
        raise InputError(f"give at most {_MOST_VALUES} sizes")
    return tuple(sizes)


def _range(word: str) -> list[float]:
    """One size, or first:last:step."""
    try:
        numbers = [float(part) for part in word.split(":")]
    except ValueError:
        numbers = []
    if len(numbers) not in (1, 3) or not all(map(math.isfinite, numbers)):
        raise InputError(f"'{word}' is neither a size such as 200 nor a range such as 2400:3600:300")
    if len(numbers) == 1:
        return numbers
    first, last, step = numbers
    if step <= 0 or last < first:
        raise InputError(f"'{word}' must rise from its first size to its last, by a step above zero")
    count = int(min((last - first) / step + 1e-9, _MOST_VALUES)) + 1
    return [round(first + i * step, 6) for i in range(count)]
