"""Turn a table that a user typed into a typed value, or say which key is wrong and why."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

from pieli.model.errors import InputError

T = TypeVar("T")

_type_info: Callable[[type], inspect.Type] = cache(inspect.type_info)
_TYPE_WORDS = {
    "float": "a number",
    "int": "a whole number",
    "str": "text",
    "bool": "true or false",
    "array": "a list",
    "object": "a table",
}


def convert(table: object, kind: type[T], where: str, path: str = "") -> T:
    """Validate `table` as `kind`. `where` names the file or case, and `path` the table in it."""
    table = respelled(table, kind)
    _inspect(table, _type_info(kind), where, path)
    try:
        return msgspec.convert(table, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"{where}: {_explain(str(error), table, path)}") from None


def respelled(table: object, kind: type) -> Any:
    """With each key and each word from a fixed list in the letter case that `kind` has for it."""
    return _respelled(table, _type_info(kind))


def spelling(word: str, known: Iterable[object]) -> str:
    """The one known word that differs from this in letter case alone, or else the word as it is."""
    alike = {name for name in known if isinstance(name, str) and name.casefold() == word.strip().casefold()}
    return alike.pop() if len(alike) == 1 else word


def with_keys_spelled(table: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    """A key that is there twice stays as it was typed, to be refused as unknown."""
    spelled: dict[str, Any] = {}
    for key, value in table.items():
        name = spelling(str(key), known)
        spelled[key if name in table or name in spelled else name] = value
    return spelled


def _respelled(value: object, info: inspect.Type | None) -> object:
    options = _options(info)
    structs = [option for option in options if isinstance(option, inspect.StructType)]
    if isinstance(value, Mapping) and structs:
        fields = {field.encode_name: field.type for struct in structs for field in struct.fields}
        return {
            key: _respelled(item, fields.get(key)) for key, item in with_keys_spelled(value, fields).items()
        }
    if isinstance(value, list | tuple):
        return [_respelled(item, _item_type(options)) for item in value]
    return spelling(value, _choices(options)) if isinstance(value, str) else value


def _options(info: inspect.Type | None) -> list[inspect.Type | None]:
    return [_bare(option) for option in info.types] if isinstance(info, inspect.UnionType) else [_bare(info)]


def _item_type(options: Iterable[inspect.Type | None]) -> inspect.Type | None:
    return next((option.item_type for option in options if isinstance(option, inspect.CollectionType)), None)


def _choices(options: Iterable[inspect.Type | None]) -> list[object]:
    return [
        choice for option in options if isinstance(option, inspect.LiteralType) for choice in option.values
    ]


def nearest(word: str, known: Iterable[str]) -> str:
    """A sentence that suggests the known word most like this one, or lists them."""
    by_case = {name.casefold(): name for name in known}
    longer = [name for name in by_case if name.startswith(word.casefold() + "_")]
    shuffled = [name for name in by_case if sorted(name) == sorted(word.casefold())]
    if close := longer or shuffled or get_close_matches(word.casefold(), by_case, n=1):
        return f"Did you mean '{by_case[close[0]]}'?"
    return f"Use one of: {', '.join(by_case.values())}."


def _inspect(value: object, info: inspect.Type | None, where: str, path: str) -> None:
    """Refuse what msgspec would accept, or refuse without a suggestion."""
    options = _options(info)
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{where}: {path} must be a finite number, not {value}.")
    if isinstance(value, Mapping):
        _inspect_keys(
            value, [option for option in options if isinstance(option, inspect.StructType)], where, path
        )
    elif isinstance(value, list | tuple):
        for number, item in enumerate(value, 1):
            _inspect(item, _item_type(options), where, f"{path}[{number}]")
    elif not isinstance(value, str) or not any(isinstance(option, inspect.StrType) for option in options):
        allowed = _choices(options)
        if allowed and value is not None and value not in allowed:
            words = [str(choice) for choice in allowed]
            advice = f'Write it as "{value}".' if str(value) in words and isinstance(allowed[0], str) else ""
            raise InputError(f"{where}: {path} cannot be {value!r}. {advice or nearest(str(value), words)}")


def _inspect_keys(table: Mapping[str, Any], structs: list[inspect.StructType], where: str, path: str) -> None:
    fields = {field.encode_name: field.type for struct in structs for field in struct.fields}
    tags = {struct.tag_field for struct in structs}
    for key, value in table.items():
        if structs and key not in fields and key not in tags:
            advice = _elsewhere(key, fields) or nearest(key, fields)
            raise InputError(f"{where}: unknown key '{_join(path, key)}'. {advice}")
        _inspect(value, fields.get(key), where, _join(path, key))


def _elsewhere(key: str, fields: Mapping[str, inspect.Type]) -> str:
    """Point to the table that a misplaced key belongs in."""
    for name, info in fields.items():
        if isinstance(info, inspect.StructType) and any(field.encode_name == key for field in info.fields):
            return f"Did you mean '{name}.{key}'?"
    return ""


def _bare(info: inspect.Type | None) -> inspect.Type | None:
    return info.type if isinstance(info, inspect.Metadata) else info


def _join(path: str, key: str) -> str:
    return f"{path}.{key}" if path else key


def _explain(message: str, table: Any, path: str) -> str:
    """Reword msgspec's "Expected `float` >= 0.0 - at `$.a[0].b`"."""
    cause, _, location = message.partition(" - at `$")
    for key, index in re.findall(r"\.(\w+)|\[(\d+)\]", location.partition("[...]")[0]):
        path = _join(path, key) if key else f"{path}[{int(index) + 1}]"
        table = table[key or int(index)]
    if missing := re.fullmatch(r"Object missing required field `(.+)`", cause):
        return f"the key '{_join(path, missing[1])}' is missing."
    if "matching regex" in cause:  # The only pattern asks for some text.
        return f"{path} must not be blank."
    if expected := re.fullmatch(r"Expected `([^`]+)`([^,]*)(, got .*)?", cause):
        kinds = " or ".join(
            _TYPE_WORDS.get(name, name) for name in expected[1].split(" | ") if name != "null"
        )
        subject = f"each value of {path}" if "[...]" in location else path or "it"
        return f"{subject} must be {kinds}{expected[2]}, not {table!r}."
    return f"{path}: {cause}" if path else cause
