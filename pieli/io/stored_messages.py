"""The templates and values behind the English sentences of `results.json`, so that they can be translated."""

from collections.abc import Callable, Iterable
from itertools import cycle
from numbers import Integral, Real
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from pieli.model.results import Results
from pieli.text.messages import Message, Template


class StoredMessage(Struct, frozen=True, omit_defaults=True):
    """One message."""

    template: str
    values: "dict[str, StoredMessage | str | int | float | None]" = {}
    plural: str = ""
    has_words: bool = True


class StoredText(Struct, frozen=True):
    """What one English text stands for in one field of the results."""

    field: str
    """The keys that lead to it, such as "elements.parts.reason"."""
    text: str
    wordings: tuple[StoredMessage | None, ...]
    """One for all its occurrences, or else one for each. None where it is the user's text, not a message."""


def stored_messages(results: Results) -> tuple[StoredText, ...]:
    occurrences: dict[tuple[str, str], list[StoredMessage | None]] = {}

    def record(field: str, text: str) -> str:
        wording = _wording(text) if isinstance(text, Message) else None
        occurrences.setdefault((field, str(text)), []).append(wording)
        return text

    with_texts(results, record)
    return tuple(
        StoredText(field, text, tuple(wordings[:1] if _all_equal(wordings) else wordings))
        for (field, text), wordings in occurrences.items()
        if any(wordings)
    )


def with_messages(results: Results, stored: Iterable[StoredText]) -> Results:
    """Results as they were read, with each sentence a message again."""
    messages = {
        (entry.field, entry.text): cycle([_restored(entry.text, wording) for wording in entry.wordings])
        for entry in stored
    }
    return with_texts(results, lambda field, text: next(messages.get((field, text), iter(())), text))


def with_texts(results: Results, change: Callable[[str, str], str]) -> Results:
    """With `change(field, text)` in place of every text, in the order of the file."""

    def visit(value: Any, field: str) -> Any:
        if isinstance(value, str):
            return change(field, value)
        if isinstance(value, tuple) and value and not isinstance(value[0], Real):
            return tuple(visit(item, field) for item in value)
        if isinstance(value, Struct):
            prefix = field and f"{field}."
            keys = value.__struct_fields__
            return replace(value, **{key: visit(getattr(value, key), prefix + key) for key in keys})
        return value

    changed: Results = visit(results, "")
    return changed


def _all_equal(wordings: list[StoredMessage | None]) -> bool:
    return wordings.count(wordings[0]) == len(wordings)


def _wording(message: Message) -> StoredMessage:
    values = {name: _stored_value(value) for name, value in message.values.items()}
    return StoredMessage(message.template.text, values, message.template.plural, message.template.has_words)


def _stored_value(value: object) -> StoredMessage | str | int | float | None:
    if value is None:
        return None
    if isinstance(value, Message):
        return _wording(value)
    if isinstance(value, Real) and not isinstance(value, bool):
        return int(value) if isinstance(value, Integral) else float(value)
    return str(value)


def _restored(text: str, wording: StoredMessage | None) -> str:
    """The text counts, so a wording that does not give it is passed over: the file may have been edited."""
    try:
        return message if wording and (message := _message(wording)) == text else text
    except (AttributeError, LookupError, TypeError, ValueError):
        return text


def _message(wording: StoredMessage) -> Message:
    values = {
        name: _message(value) if isinstance(value, StoredMessage) else value
        for name, value in wording.values.items()
    }
    return Message(Template(wording.template, wording.plural, wording.has_words), values)
