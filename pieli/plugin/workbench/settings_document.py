"""Decisions written into `pieli.toml`, with its comments and its layout kept."""

import os
from collections.abc import Callable, Mapping, MutableMapping
from pathlib import Path
from typing import Any

import msgspec
import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Table

from pieli.api.rechecking import validated
from pieli.io.settings_file import settings_from
from pieli.io.text import decode, read_bytes, read_toml
from pieli.model.errors import InputError
from pieli.model.results import Element, Other
from pieli.model.settings import Acceptance, Settings
from pieli.text.messages import say
from pieli.text.typed_tables import spelling

Edit = Callable[[tomlkit.TOMLDocument], None]


class SettingsDocument:
    """Each edit is made on the file as it is then, so what a text editor saved meanwhile stays."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._history: list[tuple[bytes, bytes]] = []

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def settings(self, edit: Edit | None = None) -> Settings:
        """As they are, or as they would be after the edit."""
        return self._validated(self._edited(self._stored(), edit))

    def apply(self, edit: Edit) -> None:
        before = self._stored()
        text = self._edited(before, edit)
        self._validated(text)
        after = text.replace("\n", "\r\n" if b"\r\n" in before else "\n").encode("utf-8")
        if after != before:
            store(self.path, after)
            self._history.append((before, after))

    def undo(self) -> None:
        if not self._history:
            return
        before, after = self._history[-1]
        if self._stored() != after:
            self._history.clear()
            raise InputError(say("pieli.toml has been edited elsewhere since, so nothing was undone."))
        store(self.path, before)
        self._history.pop()

    def _stored(self) -> bytes:
        return read_bytes(self.path) if self.path.exists() else b""

    def _edited(self, stored: bytes, edit: Edit | None) -> str:
        try:
            document = tomlkit.parse(decode(stored, self.path))
        except TOMLKitError as error:
            read_toml(self.path)  # It names the line, and the usual causes.
            raise InputError(f"{self.path} is not valid TOML: {error}.") from None
        if edit:
            self._validated(document.as_string())
            edit(document)
        return document.as_string()

    def _validated(self, text: str) -> Settings:
        return validated(settings_from(tomlkit.parse(text).unwrap(), self.path.name, self.path.parent))


def store(path: Path, contents: bytes) -> None:
    """Whole, or not at all."""
    unfinished = path.with_name(f".{path.name}.part")
    unfinished.write_bytes(contents)
    unfinished.replace(os.path.realpath(path))


def setting(values: Mapping[str, object], member: Element | Other | None = None) -> Edit:
    """Sets dotted keys for the project or for one member. None takes a key out."""

    def edit(document: tomlkit.TOMLDocument) -> None:
        if member is None:
            for key, value in values.items():
                _put(document, key.split("."), value)
            return
        overrides = _list_of_tables(document, "overrides")
        own = [table for table in overrides if _is_only_for(table, member.global_id)]
        if not own:
            own.append(_table_for(member))
            overrides.append(own[0])
        for key, value in values.items():
            _put(own[-1], key.split("."), value, dotted=True)
        _remove(document, "overrides", lambda table: table is own[-1] and len(table) == 1)

    return edit


def accepting(element: Element, acceptance: Acceptance) -> Edit:
    def edit(document: tomlkit.TOMLDocument) -> None:
        withdrawing(element, acceptance.part)(document)
        table = _table_for(element)
        for key, value in msgspec.structs.asdict(acceptance).items():
            if value and key != "element":
                table[key] = _inline(value)
        _list_of_tables(document, "accepted").append(table)

    return edit


def withdrawing(element: Element, part: str | None = None) -> Edit:
    """The acceptance of that part, or all those that name the element by its GlobalId or its whole name."""

    def is_meant(table: Table) -> bool:
        return table.get("element") in (element.global_id, element.name) and part in (None, table.get("part"))

    return lambda document: _remove(document, "accepted", is_meant)


def _is_only_for(table: Table, global_id: str) -> bool:
    return table.get("element") == global_id and "storey" not in table


def _table_for(member: Element | Other) -> Table:
    table = tomlkit.table()
    table.trivia.indent = "\n"
    label = " ".join(
        "".join(c if c.isprintable() else " " for c in f"{member.name}, {member.storey}").split()
    )
    table["element"] = tomlkit.string(member.global_id).comment(label.strip(", "))
    return table


def _list_of_tables(document: tomlkit.TOMLDocument, name: str) -> AoT:
    """One that was typed as an inline list becomes a list of tables."""
    name = spelling(name, document)
    if not isinstance(document.get(name), AoT):
        tables, inline = tomlkit.aot(), document.pop(name, tomlkit.array())
        for entry in inline:
            tables.append(tomlkit.item(entry.unwrap()))
        if tables and inline.trivia.comment:
            tables[0].comment(inline.trivia.comment)
        document[name] = tables
    found = document[name]
    assert isinstance(found, AoT)
    return found


def _remove(document: tomlkit.TOMLDocument, name: str, is_meant: Callable[[Table], bool]) -> None:
    tables = _list_of_tables(document, name)
    for index in reversed([index for index, table in enumerate(tables) if is_meant(table)]):
        del tables[index]
    if not tables:
        del document[spelling(name, document)]


def _put(table: MutableMapping[Any, Any], path: list[str], value: object, *, dotted: bool = False) -> None:
    name = spelling(path[0], table)
    if len(path) == 1 and value is None:
        table.pop(name, None)
    elif len(path) == 1:
        table[name] = _inline(value)
    elif name in table:
        _put(table[name], path[1:], value)
        if dotted and not table[name]:
            del table[name]
    elif value is not None:
        table[name] = tomlkit.inline_table() if dotted else tomlkit.table()
        _put(table[name], path[1:], value)


def _inline(value: object) -> object:
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update(value)
        return table
    if isinstance(value, list | tuple):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array
    return int(value) if isinstance(value, float) and value.is_integer() else value
