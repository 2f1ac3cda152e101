"""Formulas as they are written in each language."""

import re

from pieli.model.language import Language
from pieli.text.catalogue import decimal_mark
from pieli.text.messages import Message, translate

_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)")
_PROSE = re.compile(
    r"(^|[ ,:])(?!mm |min |max )[a-z]{2,}[,:]? [A-Za-z]{2,}(?![\w(])"  # Two words in a row.
    r"|^[a-z]{6,}$|^table | and "
    r"|^[\w. ]+: "  # The name of a combination.
)


def is_prose(formula: str) -> bool:
    """Whether it is an explanation in words, not symbols. Its English decides for every language."""
    return bool(_PROSE.search(formula))


def translate_formula(formula: str, language: Language) -> str:
    """With a decimal comma, "max(0.3·l, 10·φ)" is "max(0,3·l; 10·φ)".

    A formula in words, such as "table 7.2N", is a message and reads as the catalogue has it.
    """
    written, mark = translate(formula, language), decimal_mark(language)
    if mark == "." or (isinstance(formula, Message) and formula.template.has_words):
        return written
    return _DECIMAL_POINT.sub(mark, written.replace(", ", "; "))
