"""Users' text, made fit for XML and HTML."""

import re
from collections.abc import Callable

from pieli.model.language import Language
from pieli.text.messages import translate

Speaker = Callable[[str], str]

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """With a replacement character for each control character or stray surrogate."""
    return text if text.isprintable() else _UNPRINTABLE.sub("\ufffd", text)


def speaker(language: Language) -> Speaker:
    """What turns a sentence of the results into printable text in the language."""
    return lambda sentence: sentence and printable(translate(sentence, language))
