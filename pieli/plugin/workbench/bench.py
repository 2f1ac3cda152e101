"""The state of the workbench: the last results, the work in hand, and what the engineer can do next."""

import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec

from pieli.checks.assessment.acceptance import acceptance_of
from pieli.io.printable import Speaker, speaker
from pieli.model.errors import InputError
from pieli.model.language import Language
from pieli.model.results import Element, Other, Results
from pieli.model.settings import Settings
from pieli.plugin.workbench import fields
from pieli.plugin.workbench.changes import changes_between
from pieli.plugin.workbench.fields import FieldError
from pieli.plugin.workbench.members import Members
from pieli.plugin.workbench.page import page_of
from pieli.plugin.workbench.project import Project
from pieli.plugin.workbench.remedies import remedies_for
from pieli.plugin.workbench.settings_document import SettingsDocument, accepting, setting, withdrawing
from pieli.plugin.workbench.worker import CancelledError, CheckJob, Worker, WriteJob
from pieli.text.messages import message_of, say


class Bench:
    def __init__(self, project: Project, workers: int = 1, previous: Path | None = None) -> None:
        self.project, self.document = project, SettingsDocument(project.settings)
        self.members = Members(project.cases, self._settings)
        self.results: Results | None = None
        self._worker = Worker(workers, previous)
        self._thread: threading.Thread | None = None
        self._progress: tuple[str, int, int] | None = None
        self._error = self._page = ""
        self._revision = 0
        self._written_revision = -1
        self._checked_stamp: object = None
        self._changes: list[dict[str, Any]] = []

    def page(self) -> str:
        return self._page or page_of(None, self._language(), self._revision)

    def state(self) -> dict[str, Any]:
        is_busy = self._progress is not None
        return {
            "revision": self._revision,
            "progress": self._progress,
            "error": self.said(self._error),
            "models": [model.name for model in self.project.models],
            "is_stale": not is_busy and self._checked_stamp != self.project.stamp(),
            "can_undo": self.document.can_undo,
            "changes": self._changes,
            "outputs": list(self.project.outputs()) if self._written_revision == self._revision else None,
        }

    @property
    def said(self) -> Speaker:
        return speaker(self._language())

    def form(self, key: str | None) -> dict[str, Any]:
        """The fields of the project or of one member, and the remedies for that member."""
        member, said = self._member(key), self.said
        groups = fields.fields_of(member)
        emptied = setting({field.key: None for group in groups.values() for field in group}, member)
        present, inherited = (_resolved(self.document.settings(edit), member) for edit in (None, emptied))
        remedies, inputs = (remedies_for(member), member.inputs) if isinstance(member, Element) else ([], ())
        return {
            "groups": [
                (said(title), [fields.described(field, present, inherited, said, inputs) for field in group])
                for title, group in groups.items()
            ],
            "remedies": [said(remedy.text) for remedy in remedies],
        }

    def decide(self, key: str | None, typed: Mapping[str, str]) -> None:
        """All the fields are saved, or none."""
        member, values, errors = self._member(key), {}, {}
        self.document.settings()
        for field in (field for group in fields.fields_of(member).values() for field in group):
            try:
                if field.key in typed:
                    values[field.key] = fields.value_from(field.key, typed[field.key], self.said(field.label))
                    self.document.settings(setting({field.key: values[field.key]}, member))
            except InputError as error:
                errors[field.key] = self.said(message_of(error)).rpartition(f"{self.document.path.name}: ")[2]
        if errors:
            raise FieldError(errors)
        self.document.apply(setting(values, member))
        self.check()

    def apply_remedy(self, key: str, text: str) -> None:
        element = self._element(key)
        values = next((dict(r.values) for r in remedies_for(element) if self.said(r.text) == text), None)
        if values is None:
            raise InputError(say("The results have changed. Load the page again."))
        if isinstance(new := values.get("geometry.openings"), list):
            earlier = msgspec.to_builtins(_resolved(self.document.settings(), element).geometry.openings)
            stated = [
                {name: size for name, size in opening.items() if size is not None} for opening in earlier
            ]
            values["geometry.openings"] = [*stated, *new]
        self.document.apply(setting(values, element))
        self.check()

    def accept(self, key: str, part: str | None, reason: str) -> None:
        if not reason.strip():
            raise FieldError({"reason": self.said(say("Give the reason. It is printed on the outputs."))})
        element = self._element(key)
        self.document.apply(accepting(element, acceptance_of(element, part, reason.strip())))
        self.check()

    def withdraw(self, key: str) -> None:
        self.document.apply(withdrawing(self._element(key)))
        self.check()

    def undo(self) -> None:
        self.document.undo()
        self.check()

    def check(self) -> None:
        """In place of any work in hand."""
        self.cancel()
        if self.project.models:
            self._start(self._check)

    def write(self) -> None:
        if self.results is None or self._progress or self._checked_stamp != self.project.stamp():
            raise InputError(say("The results are not up to date. Check again first."))
        self._start(self._write)

    def cancel(self) -> None:
        # A thread that has only just begun may start the worker after it was stopped.
        while self._thread and self._thread.is_alive():
            self._worker.stop()
            self._thread.join(0.1)

    def close(self) -> None:
        self.cancel()
        self._worker.stop()

    def _start(self, work: Callable[[], None]) -> None:
        def run() -> None:
            try:
                work()
            except CancelledError:
                pass
            except InputError as error:
                self._error = message_of(error)
            finally:
                self._progress = None

        self._error, self._progress = "", ("", 0, 0)
        self._thread = threading.Thread(target=run, daemon=True)
        self._thread.start()

    def _check(self) -> None:
        project, stamp = self.project, self.project.stamp()
        job = CheckJob(project.models, project.settings if project.settings.exists() else None, project.loads)
        results = self._worker.run(job, self._report)
        page = page_of(results, results.language, self._revision + 1)
        self._changes = changes_between(self.results, results) if self.results else []
        self.results, self._page, self._checked_stamp = results, page, stamp
        self._revision += 1

    def _write(self) -> None:
        assert self.results is not None
        self._worker.run((WriteJob(self.project.models, self.project.out), self.results), self._report)
        self._written_revision = self._revision

    def _report(self, stage: str, done: int, total: int) -> None:
        self._progress = stage, done, total

    def _language(self) -> Language:
        return self.results.language if self.results else self._settings().language

    def _settings(self) -> Settings:
        """The defaults while the file cannot be used."""
        with suppress(InputError):
            return self.document.settings()
        return Settings()

    def _member(self, key: str | None) -> Element | Other | None:
        if key is None:
            return None
        members: list[Element | Other] = (
            [*self.results.elements, *self.results.others] if self.results else []
        )
        for member in members:
            if member.key == key:
                return member
        raise InputError(say("The results have changed. Load the page again."))

    def _element(self, key: str) -> Element:
        if not isinstance(element := self._member(key), Element):
            raise InputError(say("The results have changed. Load the page again."))
        return element


def _resolved(settings: Settings, member: Element | Other | None) -> Settings:
    return settings.for_element(member.global_id, member.name, member.storey) if member else settings
