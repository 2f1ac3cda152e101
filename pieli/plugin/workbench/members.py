"""The members that are checked without a model. They are the cases of a file that `pieli calc` reads too."""

import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import tomlkit
from msgspec.structs import replace

from pieli.api.calculating import run_cases, write_cases
from pieli.checks.aids.calc.members import is_whole_member
from pieli.io.printable import printable, speaker
from pieli.io.report.cases import cases_page
from pieli.io.report.page import Addition
from pieli.io.settings_file import read_cases
from pieli.io.text import decode, read_bytes
from pieli.model.cases import CaseFile
from pieli.model.checks import CaseResult
from pieli.model.errors import InputError
from pieli.model.settings import Settings, TitleBlock
from pieli.plugin.workbench.fields import FieldError
from pieli.plugin.workbench.member_form import STARTS, blamed_field, case_from, form_of, texts_of
from pieli.plugin.workbench.page import FOLDER
from pieli.plugin.workbench.settings_document import store
from pieli.text.messages import message_of, say

Table = dict[str, Any]


class Members:
    def __init__(self, path: Path, settings: Callable[[], Settings]) -> None:
        self._path, self._settings = path, settings
        self._last: tuple[CaseFile, list[CaseResult]] | None = None

    def page(self, name: str, kind: str) -> str:
        """Of the member with this name, or else of a new one of this kind."""
        file, saved, answers, error = self._file([]), {}, [], ""
        try:
            saved = self._saved()
            file = self._file([saved[name]] if name in saved else [])
            answers = self._answers(file)
        except InputError as fault:
            error = message_of(fault)
        kind = saved[name]["kind"].strip().lower() if name in saved else kind if kind in STARTS else "wall"
        said = speaker(file.language)
        data = {
            "members": [*map(printable, saved)],
            "saved": printable(name) if name in saved else "",
            "kind": kind,
            "form": form_of(kind, said),
            "texts": dict(texts_of(saved.get(name) or self._new(kind))),
            "error": said(error),
        }
        file = file if answers else replace(file, case=())
        return cases_page(file, answers, Addition(FOLDER, "member_page", lambda _: data))

    def save(self, former: str, kind: str, typed: Mapping[str, str]) -> None:
        """In place of the member that had the `former` name. One that cannot be checked is not saved."""
        saved, name = self._saved(), typed.get("name", "").strip()
        if kind not in STARTS:
            raise InputError(f"There is no member of the kind '{kind}'.")
        if not name or (name in saved and name != former):
            raise FieldError({"name": say("Give it a name that no other member has.")})
        case = {"name": "", "kind": ""} | case_from(kind, typed, saved.get(former, {}))
        case |= {"name": name, "kind": kind}
        try:
            self._answers(self._file([case]))
        except InputError as error:
            complaint = str(error).removeprefix(f"case {name!r}: ")
            raise FieldError({blamed_field(complaint, typed): complaint}) from None
        self._store(case, former if former in saved else None)

    def output(self, name: str, suffix: str) -> bytes | None:
        """The member's sheet as DXF or PDF, or its calculation as HTML."""
        if name not in (saved := self._saved()):
            return None
        file = self._file([saved[name]])
        with tempfile.TemporaryDirectory() as folder:
            written = write_cases(file, self._answers(file), Path(folder))
            return next((path.read_bytes() for path in written if path.suffix == suffix), None)

    def _new(self, kind: str) -> Table:
        settings = self._settings()
        return STARTS[kind] | {
            "code": settings.code,
            "consequence_class": settings.consequence_class,
            "concrete": settings.concrete.strength_class or settings.concrete.default_strength_class,
            "loads": [{"type": "permanent"}, {"type": "imposed"}],
        }

    def _stored(self) -> CaseFile:
        return read_cases(self._path) if self._path.exists() else CaseFile(())

    def _saved(self) -> dict[str, Table]:
        """Cases of other kinds are left as they are."""
        return {str(case["name"]): case for case in self._stored().case if is_whole_member(case)}

    def _file(self, cases: list[Table]) -> CaseFile:
        """The project's title block and language hold unless the file has its own."""
        settings, own = self._settings(), self._stored() if cases else CaseFile(())
        block = settings.title_block if own.title_block == TitleBlock() else own.title_block
        return CaseFile(tuple(cases), settings.language if own.language == "en" else own.language, block)

    def _answers(self, file: CaseFile) -> list[CaseResult]:
        last = self._last
        if last is None or last[0] != file:
            last = self._last = file, run_cases(file)
        return last[1]

    def _store(self, case: Table, former: str | None) -> None:
        """Only what has changed is written, so that comments stay."""
        document = tomlkit.parse(decode(read_bytes(self._path), self._path) if self._path.exists() else "")
        tables = document.setdefault("case", tomlkit.aot())
        if not isinstance(tables, list):
            raise InputError(f"{self._path}: start each case with [[case]].")
        names = [str(stored["name"]) for stored in self._stored().case]
        if former is None:
            tables.append(tomlkit.table())
        table = tables[-1 if former is None else len(names) - 1 - names[::-1].index(former)]
        for key in [key for key in table if key not in case]:
            del table[key]
        for key, value in case.items():
            if key not in table or table[key] != value:
                table[key] = _inline(value)
        store(self._path, document.as_string().encode("utf-8"))


def _inline(value: object) -> object:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(item) for key, item in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array.multiline(any(isinstance(item, dict) for item in value))
    return value
