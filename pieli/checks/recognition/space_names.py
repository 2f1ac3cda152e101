"""What the name of a space says of its use."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files

BALCONY, VOID = "balcony", "void"


@lru_cache(maxsize=4096)
def meanings(label: str) -> frozenset[str]:
    """The lists of `space_names.toml` that have a word in it: use categories, `BALCONY` and `VOID`."""
    text = f" {_folded(label)} "
    found = frozenset(use for use, words in _words().items() if any(word in text for word in words))
    return found & {"A", BALCONY, VOID} if "A" in found else found


@cache
def _words() -> dict[str, list[str]]:
    lists = tomllib.loads((files(__package__) / "space_names.toml").read_text(encoding="utf-8"))
    return {use: [_folded(word) for word in words] for use, words in lists.items()}


def _folded(text: str) -> str:
    bare = (letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return re.sub(r"[\W\d_]+", " ", "".join(bare).casefold())
