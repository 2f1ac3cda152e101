"""Recover the messages of a `results.json` that has no `messages`, by matching its English to templates."""

import re
from functools import cache
from string import Formatter

from pieli.io.stored_messages import with_texts
from pieli.model.language import Language
from pieli.model.results import Element, Other, Results
from pieli.text.catalogue import entries
from pieli.text.messages import Message, Template, joined, numeral

_MESSAGE_FIELDS = re.compile(
    r"(.*\.)?(reason|reinforcement|combination|clause|note|formula|title|decision|because|message|details"
    r"|assumptions|unconfirmed|not_covered|inputs\.name|inputs\.value)"
)
_SENTENCE_END = re.compile(r"(?<=[.!?]) (?=[A-ZÅÄÖ\d])")
_SEPARATORS = "; ", ": ", ", "
_NUMBER = r"[-+]?\d+(?:\.\d+)?(?:e[-+]\d+)?%?"
_COUNT = r"\d+"
_QUANTITY = re.compile(r"(?<![\w.])(\d+\.\d+)(?= (?:[GQHSWE]|kNm?|[kM]Pa|mm?[²³]?|%)(?!\w))")


def with_matched_messages(results: Results) -> Results:
    """A sentence that fits no template stays English. The names of members and storeys stay as they are."""
    members: list[Element | Other] = [*results.elements, *results.others]
    names = {name for member in members for name in (member.name, member.storey)}
    names |= {element.material for element in results.elements}
    match = cache(_Matcher(results.language, names).match)
    return with_texts(results, lambda field, text: match(text) if _MESSAGE_FIELDS.fullmatch(field) else text)


class _Matcher:
    def __init__(self, language: Language, names: set[str]) -> None:
        self._names = names
        self._templates: dict[str, Template] = {}
        """By their English, which makes two of a plural."""
        for entry in entries(language):
            template = Template(entry.id) if isinstance(entry.id, str) else Template(entry.id[0], entry.id[1])
            self._templates |= {form: template for form in (template.text, template.plural) if form}
        wordiest_first = sorted(self._templates, key=lambda form: -len(re.sub(r"\{.*?\}", "", form)))
        self._patterns = {form: _pattern(form) for form in wordiest_first}

    def match(self, text: str) -> str:
        """Sentence by sentence where each has a template, else as one message, else piece by piece."""
        if text in self._names:
            return text
        if not re.search("[a-z]{2}", text):
            return _with_numbers(text)
        sentences = _SENTENCE_END.split(text)
        if len(sentences) > 1 and text not in self._templates:
            messages = [self._whole(sentence) for sentence in sentences]
            if all(messages):
                return joined(" ", messages)
        if message := self._whole(text):
            return message
        splits = [(" ", sentences), *((separator, text.split(separator)) for separator in _SEPARATORS)]
        for separator, pieces in splits:
            if len(pieces) > 1:
                return joined(separator, map(self.match, pieces))
        return _with_numbers(text)

    def _whole(self, text: str) -> Message | None:
        for form, pattern in self._patterns.items():
            if found := pattern.fullmatch(text):
                places = ((name, spec) for _, name, spec, _ in Formatter().parse(form) if name)
                values = {name: self._value(found[name], spec) for name, spec in places}
                message = Message(self._templates[form], {"count": 1} | values)
                if message == text:
                    return message
        return None

    def _value(self, written: str, format_spec: str | None) -> str | float:
        if re.fullmatch(r"0|[1-9]\d*", written):
            return int(written)
        if format_spec:
            return float(written[:-1]) / 100 if written.endswith("%") else float(written)
        return self.match(written)


def _with_numbers(text: str) -> str:
    """With each decimal before a unit or an action's letter as a number. Others may be clauses."""
    pieces = _QUANTITY.split(text)
    for index in range(1, len(pieces), 2):
        decimals = len(pieces[index].partition(".")[2])
        pieces[index] = numeral(float(pieces[index]), f".{decimals}f")
    return joined("", pieces) if len(pieces) > 1 and "".join(pieces) == text else text


def _pattern(form: str) -> re.Pattern[str]:
    pattern = ""
    for literal, name, format_spec, _ in Formatter().parse(form):
        pattern += re.escape(literal)
        if name and f"(?P<{name}>" in pattern:
            pattern += ".*?"
        elif name:
            unformatted = _COUNT if name == "count" else ".*?"
            pattern += f"(?P<{name}>{_NUMBER if format_spec else unformatted})"
    return re.compile(pattern, re.DOTALL)
