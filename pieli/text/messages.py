"""Messages for the user. Each keeps its template and its values apart until it is written.

    say("A thickness of {thickness:.0f} mm would hold.", thickness=220.0)

A `Message` is also its own English text, so results hold it wherever they hold a `str`. Any other
`str` is the user's text or a name from the model, and is never translated. `+`, f-strings and
`str.join` give such a plain `str`: put messages together with `sentences`, `joined` and `arranged`.
"""

from collections.abc import Iterable, Mapping
from numbers import Real
from string import Formatter
from typing import Any, NamedTuple, Self

from pieli.model.language import Language
from pieli.text.catalogue import catalogue, decimal_mark


class Template(NamedTuple):
    text: str
    """In English, with named places for `str.format`."""
    plural: str = ""
    """The form for when the value `count` is not one."""
    has_words: bool = True
    """False for places and punctuation alone, which no catalogue holds."""

    def english(self, count: int) -> str:
        return self.plural if self.plural and count != 1 else self.text


class Message(str):
    """English text that knows the template and the values that it was made from."""

    __slots__ = ("template", "values")
    template: Template
    values: Mapping[str, Any]

    def __new__(cls, template: Template, values: Mapping[str, Any]) -> Self:
        english = template.english(values.get("count", 1))
        message = super().__new__(cls, english.format_map(values))
        message.template, message.values = template, values
        return message

    def __reduce__(self) -> tuple[type[Self], tuple[Template, Mapping[str, Any]]]:
        return type(self), (self.template, self.values)


def say(template: str, /, **values: object) -> Message:
    """A sentence or phrase. The template must be a literal, so that it can be extracted."""
    return Message(Template(template), values)


def say_plural(singular: str, plural: str, /, count: int, **values: object) -> Message:
    """As `say`, in the form that the language has for this count."""
    return Message(Template(singular, plural), {"count": count, **values})


def arranged(layout: str, /, **values: object) -> Message:
    """Messages, names and numbers in a layout that has no words, such as "{name}: {reason}"."""
    return Message(Template(layout, has_words=False), values)


def joined(separator: str, parts: Iterable[object]) -> Message:
    """As `separator.join(parts)`, keeping each part apart."""
    values = {f"p{index}": part for index, part in enumerate(parts)}
    return arranged(separator.join(f"{{{name}}}" for name in values), **values)


def sentences(*parts: str | None) -> Message:
    """One after another, leaving out those that are empty."""
    return joined(" ", filter(None, parts))


def message_of(error: Exception) -> str:
    """The message that an error was raised with. `str(error)` would keep only its English."""
    return error.args[0] if len(error.args) == 1 and isinstance(error.args[0], str) else str(error)


def translate(text: str, language: Language) -> str:
    """A message as it is written in this language. Any other text stays as it is."""
    if not isinstance(text, Message) or language == "en":
        return str(text)
    wording = wording_of(text.template, language, text.values.get("count", 1))
    return _Writer(language).vformat(wording, (), text.values)


def wording_of(template: Template, language: Language, count: int = 1) -> str:
    """The template in this language, with its places still open."""
    if language == "en" or not template.has_words:
        return template.english(count)
    if template.plural:
        return catalogue(language).ngettext(template.text, template.plural, count)
    return catalogue(language).gettext(template.text)


def numeral(number: float, format_spec: str = "g") -> Message:
    """A number on its own, which is written with the decimal mark of the language."""
    return arranged(f"{{number:{format_spec}}}", number=number)


class _Writer(Formatter):
    """Writes the values of a message: messages are translated, and numbers get the decimal mark."""

    def __init__(self, language: Language) -> None:
        self.language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, str):
            return format(translate(value, self.language), format_spec)
        written = format(value, format_spec)
        return written.replace(".", decimal_mark(self.language)) if isinstance(value, Real) else written
